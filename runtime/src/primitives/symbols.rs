//! Symbols.

use super::equivalence::chain;
use crate::machine::Cx;
use crate::value::{Symbol, Text, Value};

#[inline(always)]
fn is_symbol(x: Value) -> bool {
    x.as_symbol().is_some()
}

fn symbols_equal(cx: &mut Cx, first: Symbol, second: Symbol, rest: &[Value]) -> Option<bool> {
    Some(chain(cx, second, rest, |a, b| a == b)? && first == second)
}

fn symbol_to_string(cx: &mut Cx, symbol: Symbol) -> Option<Text> {
    Some(Text::from_str(cx, symbol.name()))
}

fn string_to_symbol(cx: &mut Cx, name: Text) -> Option<Symbol> {
    Some(Symbol::intern(cx, &name.iter().collect::<String>()))
}

primitives! {
    predicates {
        "symbol?" => is_symbol(x): Tests;
    }
    checked {
        "symbol=?" => symbols_equal(first second ..rest): Tests;
        "symbol->string" => symbol_to_string(symbol): Allocates;
        "string->symbol" => string_to_symbol(name): Allocates;
    }
}
