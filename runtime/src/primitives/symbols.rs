//! Symbols and gensyms.

use std::hash::{BuildHasher, RandomState};

use super::equivalence::chain;
use crate::data::symbol::Spelling;
use crate::machine::{Cx, Outcome};
use crate::value::{Symbol, Text, Value};

#[inline(always)]
fn is_symbol(x: Value) -> bool {
    x.as_symbol().is_some()
}

fn symbols_equal(cx: &mut Cx, first: Symbol, second: Symbol, rest: &[Value]) -> Option<bool> {
    Some(chain(cx, second, rest, |a, b| a == b)? && first == second)
}

fn symbol_to_string(cx: &mut Cx, symbol: Symbol) -> Option<Text> {
    Some(Text::from_utf8(cx, symbol.spelling().text.as_bytes()))
}

fn string_to_symbol(cx: &mut Cx, name: Text) -> Option<Symbol> {
    Some(name.with_str(|name| Symbol::spelled(cx, name)))
}

#[inline(always)]
fn is_gensym(x: Value) -> bool {
    x.as_symbol().is_some_and(|symbol| symbol.spelling().unique.is_some())
}

fn gensym(cx: &mut Cx, text: Option<Text>, unique: Option<Text>) -> Option<Symbol> {
    let text = text.map(|text| text.iter().collect()).unwrap_or_else(|| {
        cx.gensym_count += 1;
        format!("g{}", cx.gensym_count - 1)
    });
    let is_secret = unique.is_none();
    let unique = unique.map_or_else(|| fresh_name(cx), |unique| unique.iter().collect());
    let symbol = Symbol::gensym(cx, &text, &unique);
    symbol.set_secret(is_secret);
    Some(symbol)
}

/// An expansion's names follow from its source, so that it is the same each time. A run's must
/// differ from those of any other run, whose gensyms it may read.
fn fresh_name(cx: &mut Cx) -> String {
    let mark = cx.marks.fresh();
    if cx.settings.expanding {
        mark.to_string()
    } else {
        format!("{mark}{:08x}", RandomState::new().hash_one(0) as u32)
    }
}

fn gensym_to_unique_string(cx: &mut Cx, x: Value) -> Outcome {
    match x.as_symbol().and_then(|symbol| Spelling::of(symbol.disclose()).unique) {
        Some(unique) => Some(Text::from_str(cx, unique).value()),
        None => cx.wrong_type("a gensym", x),
    }
}

primitives! {
    predicates {
        "symbol?" => is_symbol(x): Tests;
        "gensym?" => is_gensym(x): Tests;
    }
    checked {
        "symbol=?" => symbols_equal(first second ..rest): Tests;
        "symbol->string" => symbol_to_string(symbol): Allocates;
        "string->symbol" => string_to_symbol(name): Allocates;
        "gensym" => gensym([text unique]): Writes;
        "gensym->unique-string" => gensym_to_unique_string(x): Allocates;
    }
}
