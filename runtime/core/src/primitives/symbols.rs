//! Symbols, gensyms and keywords.

use super::equivalence::chain;
use crate::data::keyword::Keyword;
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
    let symbol = match (text, unique) {
        (Some(text), Some(unique)) => {
            Symbol::gensym(cx, &String::from(text), &String::from(unique))
        }
        (Some(text), None) => text.with_str(|text| Symbol::fresh(cx, text, false)),
        (None, _) => {
            let prefix = cx.gensyms.prefix.take();
            let symbol = Symbol::fresh(cx, prefix.as_deref().unwrap_or("g"), true);
            cx.gensyms.prefix = prefix;
            symbol
        }
    };
    symbol.set_secret(unique.is_none());
    Some(symbol)
}

fn gensym_count(cx: &mut Cx, new: Option<usize>) -> Option<usize> {
    cx.gensyms.next_number = new.unwrap_or(cx.gensyms.next_number);
    Some(cx.gensyms.next_number)
}

fn gensym_prefix(cx: &mut Cx, new: Option<Text>) -> Option<String> {
    cx.gensyms.prefix = new.map(String::from).or(cx.gensyms.prefix.take());
    Some(cx.gensyms.prefix.clone().unwrap_or("g".into()))
}

fn gensym_to_unique_string(cx: &mut Cx, x: Value) -> Outcome {
    match x.as_symbol().and_then(|symbol| Spelling::of(symbol.disclose()).unique) {
        Some(unique) => Some(Text::from_str(cx, unique).value()),
        None => cx.wrong_type("a gensym", x),
    }
}

fn is_keyword(x: Value) -> bool {
    Keyword::name_of(x).is_some()
}

fn string_to_keyword(cx: &mut Cx, name: Text) -> Outcome {
    Some(name.with_str(|name| Keyword::intern(cx, name)))
}

fn keyword_to_string(cx: &mut Cx, x: Value) -> Option<Text> {
    let Some(name) = Keyword::name_of(x) else { return cx.wrong_type("a keyword", x) };
    Some(Text::from_str(cx, name))
}

primitives! {
    predicates {
        "keyword?" => is_keyword(x): Tests;
        "symbol?" => is_symbol(x): Tests.tests(Type::SYMBOL);
        "gensym?" => is_gensym(x): Tests;
    }
    checked {
        "symbol=?" => symbols_equal(first second ..rest): Tests;
        "symbol->string" => symbol_to_string(symbol): Allocates;
        "string->symbol" => string_to_symbol(name): Allocates;
        "string->keyword" => string_to_keyword(name): Allocates;
        "keyword->string" => keyword_to_string(x): Allocates;
        "gensym" => gensym([text unique]): Writes;
        "%gensym-count" => gensym_count([new]): Writes;
        "%gensym-prefix" => gensym_prefix([new]): Writes;
        "gensym->unique-string" => gensym_to_unique_string(x): Allocates;
    }
}
