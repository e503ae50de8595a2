//! Between Scheme values and the Rust types in a primitive's signature.

use super::{Bytevector, Closure, Pair, Record, RecordType, Symbol, Text, Value, Vector};
use crate::machine::Cx;

/// A type that a primitive can ask for as a parameter.
pub trait Argument: Sized {
    /// Completes "expected …".
    const EXPECTED: &'static str;

    fn accept(value: Value) -> Option<Self>;
}

impl Cx {
    /// Converts `value`, or fails as a parameter of that type would.
    #[inline(always)]
    pub fn expect<T: Argument>(&mut self, value: Value) -> Option<T> {
        T::accept(value).or_else(|| self.wrong_type(T::EXPECTED, value))
    }
}

/// A type that a primitive can return.
pub trait IntoValue {
    fn into_value(self, cx: &mut Cx) -> Value;
}

macro_rules! arguments {
    ($($type:ty, $expected:literal, $accept:expr;)*) => {$(
        impl Argument for $type {
            const EXPECTED: &'static str = $expected;

            #[inline(always)]
            fn accept(value: Value) -> Option<Self> {
                $accept(value)
            }
        }
    )*};
}

/// On a 32-bit target, a fixnum that is larger than any object counts as the largest `isize`. So it
/// is out of range, or no limit, as it is elsewhere, and two indices can be added.
#[inline(always)]
fn index(value: Value) -> Option<usize> {
    usize::try_from(value.as_fixnum()?.min(isize::MAX as i64)).ok()
}

arguments! {
    Value, "a value", Some;
    Pair, "a pair", Value::as_pair;
    Vector, "a vector", Value::as_vector;
    Text, "a string", Value::as_text;
    Bytevector, "a bytevector", Value::as_bytevector;
    Symbol, "a symbol", Value::as_symbol;
    Closure, "a procedure", Value::as_closure;
    Record, "a record", Value::as_record;
    RecordType, "a record type", Value::as_record_type;
    bool, "a boolean", Value::as_boolean;
    char, "a character", Value::as_char;
    i64, "a fixnum", Value::as_fixnum;
    f64, "a flonum", Value::as_flonum;
    usize, "an index", index;
    u8, "a byte", |value: Value| u8::try_from(value.as_fixnum()?).ok();
}

macro_rules! results {
    ($($($type:ty),+ => |$it:pat_param, $cx:pat_param| $value:expr;)*) => {$($(
        impl IntoValue for $type {
            #[inline(always)]
            fn into_value(self, $cx: &mut Cx) -> Value {
                let $it = self;
                $value
            }
        }
    )+)*};
}

results! {
    Value => |value, _| value;
    Pair, Vector, Text, Bytevector, Symbol, Closure, Record, RecordType => |view, _| view.value();
    () => |(), _| Value::UNSPECIFIED;
    bool => |truth, _| Value::boolean(truth);
    char => |c, _| Value::char(c);
    usize, u8 => |n, _| Value::fixnum(n as i64);
    f64 => |x, cx| Value::flonum(cx, x);
    String => |text, cx| Text::from_utf8(cx, text.as_bytes()).value();
}
