//! Vectors, strings, bytevectors and boxes that cannot be changed.

use crate::machine::Cx;
use crate::value::Value;

#[inline(always)]
fn is_immutable(x: Value) -> bool {
    x.is_immutable()
}

/// For an object that nothing else has yet.
fn freeze(_: &mut Cx, x: Value) -> Option<Value> {
    x.freeze();
    Some(x)
}

primitives! {
    predicates {
        "%immutable?" => is_immutable(x): Reads;
    }
    checked {
        "%freeze!" => freeze(x): Writes;
    }
}
