//! Vectors, strings, bytevectors and boxes that cannot be changed.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::Value;

#[inline(always)]
fn is_immutable(x: Value) -> bool {
    x.is_immutable()
}

/// For an object that nothing else has yet.
fn freeze(_: &mut Cx, x: Value) -> Option<Value> {
    x.freeze();
    Some(x)
}

cargo_scheme_core::primitives! {
    predicates {
        "%immutable?" => is_immutable(x): Reads;
    }
    checked {
        "%freeze!" => freeze(x): Writes;
    }
}
