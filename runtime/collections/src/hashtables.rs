//! The hash functions, and the stores that `(rnrs hashtables)` is made of.

use cargo_scheme_core::data::hashtable::{Equivalence, Table};
use cargo_scheme_core::data::{folding, hash, range};
use cargo_scheme_core::heap::Weakness;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Argument, Symbol, Text, Value, Vector};

/// A capacity is only a hint, and one above this is not taken.
const MOST_INITIAL_CAPACITY: usize = 1 << 16;

fn make_table(
    cx: &mut Cx,
    equivalence: Equivalence,
    capacity: usize,
    weakness: Option<Option<Weakness>>,
) -> Option<Table> {
    Table::new(cx, equivalence, weakness.flatten(), capacity.min(MOST_INITIAL_CAPACITY))
}

fn table_count(cx: &mut Cx, table: Table) -> Option<usize> {
    Some(table.count(cx))
}

#[inline(always)]
fn table_ref(cx: &mut Cx, table: Table, key: Value, default: Value) -> Outcome {
    Some(table.get(cx, key).unwrap_or(default))
}

#[inline(always)]
fn table_set(cx: &mut Cx, table: Table, key: Value, value: Value) -> Option<()> {
    table.set(cx, key, value)
}

fn table_delete(cx: &mut Cx, table: Table, key: Value) -> Option<()> {
    table.delete(cx, key)
}

fn table_clear(cx: &mut Cx, table: Table, capacity: usize) -> Option<()> {
    table.clear(cx, capacity.min(MOST_INITIAL_CAPACITY))
}

fn table_copy(cx: &mut Cx, table: Table) -> Option<Table> {
    table.copy(cx)
}

fn table_empty_copy(cx: &mut Cx, table: Table) -> Option<Table> {
    table.empty_copy(cx, 0)
}

fn table_keys(cx: &mut Cx, table: Table, most: Option<usize>) -> Option<Vector> {
    Some(table.keys(cx, most.unwrap_or(usize::MAX)))
}

fn table_values(cx: &mut Cx, table: Table, most: Option<usize>) -> Option<Vector> {
    Some(table.values(cx, most.unwrap_or(usize::MAX)))
}

fn hash_value(hash: u64) -> Outcome {
    Some(Value::fixnum(hash as i64 & Value::FIXNUM_MAX))
}

fn equal_hash(_: &mut Cx, x: Value) -> Outcome {
    hash_value(hash::of_structure(x))
}

/// What a hash must be below. The bound and the range are those of SRFI 13 and SRFI 69.
struct Bound(u64);

impl Argument for Bound {
    const EXPECTED: &'static str = "a bound that is not negative";

    fn accept(value: Value) -> Option<Bound> {
        match usize::accept(value) {
            // SRFI 13 lets zero stand for the default.
            Some(0) => Some(Bound(u64::MAX)),
            Some(bound) => Some(Bound(bound as u64)),
            None => value.as_bignum().filter(|big| !big.is_negative()).map(|_| Bound(u64::MAX)),
        }
    }
}

fn bounded(hash: u64, bound: Option<Bound>) -> Outcome {
    hash_value(bound.map_or(hash, |Bound(bound)| hash % bound))
}

fn string_hash(
    cx: &mut Cx,
    text: Text,
    bound: Option<Bound>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome {
    let part = &text.cells()[range::selected(cx, text.value(), text.len(), start, end)?];
    bounded(hash::of_text(part), bound)
}

fn string_ci_hash(
    cx: &mut Cx,
    text: Text,
    bound: Option<Bound>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome {
    let part = &text.cells()[range::selected(cx, text.value(), text.len(), start, end)?];
    let part: String = part.iter().map(|c| c.get()).collect();
    bounded(hash::of_name(&folding::fold_case(&part)), bound)
}

fn symbol_hash(_: &mut Cx, symbol: Symbol) -> Outcome {
    hash_value(hash::of_name(symbol.name()))
}

cargo_scheme_core::primitives! {
    checked {
        "%make-table" => make_table(equivalence capacity [weakness]): Allocates;
        "%table-count" => table_count(table): Reads;
        "%table-ref" => table_ref(table key default): Reads;
        "%table-set!" => table_set(table key value): Writes;
        "%table-delete!" => table_delete(table key): Writes;
        "%table-clear!" => table_clear(table capacity): Writes;
        "%table-copy" => table_copy(table): Allocates;
        "%table-empty-copy" => table_empty_copy(table): Allocates;
        "%table-keys" => table_keys(table [most]): Allocates;
        "%table-values" => table_values(table [most]): Allocates;
        "equal-hash" => equal_hash(x): Reads;
        "string-hash" => string_hash(text [bound start end]): Reads;
        "string-ci-hash" => string_ci_hash(text [bound start end]): Reads;
        "symbol-hash" => symbol_hash(symbol): Reads;
    }
}
