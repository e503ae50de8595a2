//! Shortcuts as functions of values, by which the tests compare them with their primitives.

use crate::machine::{Cx, Outcome};
use crate::value::Value;

pub type Boxed = fn(&mut Cx, &[Value]) -> Outcome;

/// An operand, as a shortcut takes it.
pub trait Unboxed {
    fn of(value: Value) -> Self;
}

impl Unboxed for Value {
    fn of(value: Value) -> Value {
        value
    }
}

impl Unboxed for f64 {
    fn of(value: Value) -> f64 {
        value.assume_flonum()
    }
}
