"""The jobs of json.scm, with Python's `json`."""

import sys

# This file's folder comes first in the path, where the file would hide the module of its name.
del sys.path[0]

import json
import math
import time
from collections.abc import Callable
from typing import TypeAlias, TypeVar

Json: TypeAlias = "None | bool | int | float | str | list[Json] | dict[str, Json]"
Result = TypeVar("Result")

SCALE = int(sys.argv[1])
ROUNDS = 8

PLAIN_WORDS = ["alder", "birch", "cedar", "elm", "hawthorn", "juniper", "larch", "oak"]
AWKWARD_WORDS = ['"quoted"', "C:\\trees", "line\n", "\ttab", "café", "森林", "🌲", "\x01"]

state = 1


def random(bound: int) -> int:
    global state
    state = state * 48271 % 2147483647
    return state % bound


def word(words: list[str]) -> str:
    return words[random(len(words))]


def record(index: int) -> Json:
    name = word(PLAIN_WORDS)
    return {
        "id": index,
        "name": name,
        "price": random(100000) / 100,
        "active": random(2) == 0,
        "tags": [word(PLAIN_WORDS) for _ in range(random(4))],
        "owner": {"email": name + "@example.org", "zip": random(100000), "phone": None},
    }


def row(_index: int) -> Json:
    cells: list[Json] = []
    for _ in range(4):
        cells += [random(2000000) - 1000000, random(1000000) / 1000, 1 + random(1000000) / 7919]
    return cells


def paragraph(_index: int) -> Json:
    return "".join(word(AWKWARD_WORDS if random(5) == 0 else PLAIN_WORDS) + " " for _ in range(40))


def checksum(value: Json) -> int:
    if isinstance(value, list):
        return 1 + sum(map(checksum, value))
    if isinstance(value, dict):
        return 1 + sum(map(checksum, value.values()))
    if isinstance(value, str):
        return len(value)
    return 0 if value is None else math.floor(value)


def job(name: str, work: Callable[[], Result], check: Callable[[Result], int]) -> Result:
    start = time.process_time()
    for _ in range(ROUNDS - 1):
        work()
    result = work()
    milliseconds = round(1000 * (time.process_time() - start))
    print(name, milliseconds, check(result), sep="\t")
    return result


def measure(name: str, count: int, make: Callable[[int], Json]) -> None:
    document = [make(index) for index in range(SCALE * count)]
    encoder = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))
    text = job(f"write-{name}", lambda: encoder.encode(document), len)
    job(f"read-{name}", lambda: json.loads(text), checksum)


measure("records", 12000, record)
measure("numbers", 12000, row)
measure("text", 12000, paragraph)
