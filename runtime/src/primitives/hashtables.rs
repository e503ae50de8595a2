//! The hash functions, and the stores that `(rnrs hashtables)` is made of.

use super::{Argument, IntoValue};
use crate::data::hashtable::{Equivalence, Table};
use crate::data::{hash, unicode};
use crate::machine::{Cx, Outcome};
use crate::value::{Symbol, Text, Value, Vector};

/// A capacity is only a hint, and one above this is not taken.
const MOST_INITIAL_CAPACITY: usize = 1 << 16;

impl Argument for Table {
    const EXPECTED: &'static str = "the store of a hashtable";

    #[inline(always)]
    fn accept(value: Value) -> Option<Table> {
        Table::of(value)
    }
}

impl IntoValue for Table {
    fn into_value(self, _: &mut Cx) -> Value {
        self.value()
    }
}

impl Argument for Equivalence {
    const EXPECTED: &'static str = "eq?, eqv? or equal?";

    fn accept(value: Value) -> Option<Equivalence> {
        match value.as_symbol()?.name() {
            "eq?" => Some(Equivalence::Eq),
            "eqv?" => Some(Equivalence::Eqv),
            "equal?" => Some(Equivalence::Equal),
            _ => None,
        }
    }
}

fn make_table(cx: &mut Cx, equivalence: Equivalence, capacity: usize) -> Option<Table> {
    Table::new(cx, equivalence, capacity.min(MOST_INITIAL_CAPACITY))
}

fn table_count(_: &mut Cx, table: Table) -> Option<usize> {
    Some(table.count())
}

fn table_ref(cx: &mut Cx, table: Table, key: Value, default: Value) -> Outcome {
    Some(table.get(cx, key).unwrap_or(default))
}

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
    table.copy(cx, 0)
}

fn table_keys(cx: &mut Cx, table: Table) -> Option<Vector> {
    Some(table.keys(cx))
}

fn table_values(cx: &mut Cx, table: Table) -> Option<Vector> {
    Some(table.values(cx))
}

fn hash_value(hash: u64) -> Outcome {
    Some(Value::fixnum(hash as i64 & Value::FIXNUM_MAX))
}

fn equal_hash(_: &mut Cx, x: Value) -> Outcome {
    hash_value(hash::of_structure(x))
}

fn string_hash(_: &mut Cx, text: Text) -> Outcome {
    hash_value(hash::of_text(text))
}

fn string_ci_hash(_: &mut Cx, text: Text) -> Outcome {
    hash_value(hash::of_name(&unicode::fold_case(&text.iter().collect::<String>())))
}

fn symbol_hash(_: &mut Cx, symbol: Symbol) -> Outcome {
    hash_value(hash::of_name(symbol.name()))
}

primitives! {
    checked {
        "%make-table" => make_table(equivalence capacity): Allocates;
        "%table-count" => table_count(table): Reads;
        "%table-ref" => table_ref(table key default): Reads;
        "%table-set!" => table_set(table key value): Writes;
        "%table-delete!" => table_delete(table key): Writes;
        "%table-clear!" => table_clear(table capacity): Writes;
        "%table-copy" => table_copy(table): Allocates;
        "%table-keys" => table_keys(table): Allocates;
        "%table-values" => table_values(table): Allocates;
        "equal-hash" => equal_hash(x): Reads;
        "string-hash" => string_hash(text): Reads;
        "string-ci-hash" => string_ci_hash(text): Reads;
        "symbol-hash" => symbol_hash(symbol): Reads;
    }
}
