"""The jobs of regex.scm."""

import re
import sys
import time
from collections.abc import Callable

LINE_COUNT: int = 150000 * int(sys.argv[1])

seed: int = 1


def random(below: int) -> int:
    global seed
    seed = seed * 48271 % 2147483647
    return seed % below


def one_of(*choices: str) -> str:
    return choices[random(len(choices))]


def log_line() -> str:
    host = f"10.0.{random(256)}.{random(256)}"
    user = one_of("ada", "grace", "edsger", "józef", "barbara")
    method = one_of("GET", "GET", "POST", "PUT")
    page = one_of("index", "search", "cart", "account/orders", "static/logo")
    request = f"{method} /{page}?id={random(100000)}"
    status = one_of("200", "200", "200", "304", "404", "500")
    size = random(50000)
    note = one_of(
        "served from the cache",
        "upstream timeout after retry",
        "all is well",
        "connection refused by by peer",
        "slow query in the database",
    )
    return f'{host} {user}@example.org "{request}" {status} {size} {note}'


LINES: list[str] = [log_line() for _ in range(LINE_COUNT)]
TEXT: str = "\n".join(LINES) + "\n"


def job(name: str, pattern: str, work: Callable[[re.Pattern[str]], int]) -> None:
    start = time.process_time()
    result = work(re.compile(pattern))
    print(name, round((time.process_time() - start) * 1000), result, sep="\t")


def search(regexp: re.Pattern[str]) -> int:
    start = total = 0
    while match := regexp.search(TEXT, start):
        start = match.end()
        total += len(match[2]) + int(match[4])
    return total


def extract(regexp: re.Pattern[str]) -> int:
    return sum(map(len, regexp.findall(TEXT)))


job("search", r'"([A-Z]+) ([^ "]+)" ([0-9]{3}) ([0-9]+)', search)
job("extract", r"[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+", extract)
job("split", r"[ \n]+", lambda regexp: len(regexp.split(TEXT)))
job("replace", r"([a-zó]+)@([a-z.]+)", lambda regexp: len(regexp.sub(r"\2: \1", TEXT)))
job(
    "validate",
    r'[0-9.]+ [^ ]+ "(?:GET|PUT) [^"]*" [23][0-9]{2} [0-9]+ .*',
    lambda regexp: sum(1 for line in LINES if regexp.fullmatch(line)),
)
job("alternation", r"timeout|refused|denied|panic|slow|corrupt|overflow|deadlock", extract)
job(
    "backreference",
    r" ([a-z]+) \1(?= )",
    lambda regexp: sum(len(match[0]) for match in regexp.finditer(TEXT)),
)
