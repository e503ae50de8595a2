//! What can be asked of one of MzScheme's regular expressions without compiling it.

use cargo_scheme_core::data::regexp::Regexp;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Bytevector, Symbol, Text, Value};

/// The name of the procedure that makes such a one, or `#f` if `x` is none.
fn regexp_kind(cx: &mut Cx, x: Value) -> Outcome {
    let Some(regexp) = Regexp::of(x) else { return Some(Value::FALSE) };
    let name = match (regexp.is_of_bytes, regexp.is_extended) {
        (false, false) => "regexp",
        (false, true) => "pregexp",
        (true, false) => "byte-regexp",
        (true, true) => "byte-pregexp",
    };
    Some(Symbol::intern(cx, name).value())
}

/// A string or a byte string, or `#f` if `x` is no regular expression.
fn regexp_source(cx: &mut Cx, x: Value) -> Outcome {
    Some(match Regexp::of(x) {
        Some(Regexp { source, is_of_bytes: true, .. }) => {
            Bytevector::new(cx, &Vec::from_iter(source.chars().map(|c| c as u8))).value()
        }
        Some(Regexp { source, .. }) => Text::from_str(cx, source).value(),
        None => Value::FALSE,
    })
}

cargo_scheme_core::primitives! {
    checked {
        "%regexp-kind" => regexp_kind(x): Reads;
        "%regexp-source" => regexp_source(x): Allocates;
    }
}
