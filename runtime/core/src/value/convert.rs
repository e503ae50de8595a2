//! Between Scheme values and the Rust types in a primitive's signature.

use super::{Bytevector, Closure, Pair, Record, RecordType, Symbol, Text, Type, Value, Vector};
use crate::machine::Cx;

/// A type that a primitive can ask for as a parameter.
pub trait Argument: Sized {
    /// Completes "expected …".
    const EXPECTED: &'static str;
    /// It accepts nothing outside this.
    const TYPE: Type = Type::ANY;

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
    const TYPE: Type = Type::ANY;

    fn into_value(self, cx: &mut Cx) -> Value;
}

macro_rules! arguments {
    ($($type:ty: $known:ident, $expected:literal, $accept:expr;)*) => {$(
        impl Argument for $type {
            const TYPE: Type = Type::$known;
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
    Value: ANY, "a value", Some;
    Pair: PAIR, "a pair", Value::as_pair;
    Vector: VECTOR, "a vector", Value::as_vector;
    Text: STRING, "a string", Value::as_text;
    Bytevector: BYTEVECTOR, "a bytevector", Value::as_bytevector;
    Symbol: SYMBOL, "a symbol", Value::as_symbol;
    Closure: PROCEDURE, "a procedure", Value::as_closure;
    Record: OTHER, "a record", Value::as_record;
    RecordType: OTHER, "a record type", Value::as_record_type;
    bool: BOOLEAN, "a boolean", Value::as_boolean;
    char: CHAR, "a character", Value::as_char;
    i64: FIXNUM, "a fixnum", Value::as_fixnum;
    f64: FLONUM, "a flonum", Value::as_flonum;
    usize: FIXNUM, "an index", index;
    u8: FIXNUM, "a byte", |value: Value| u8::try_from(value.as_fixnum()?).ok();
}

macro_rules! results {
    ($($($type:ty: $known:ident),+ => |$it:pat_param, $cx:pat_param| $value:expr;)*) => {$($(
        impl IntoValue for $type {
            const TYPE: Type = Type::$known;

            #[inline(always)]
            fn into_value(self, $cx: &mut Cx) -> Value {
                let $it = self;
                $value
            }
        }
    )+)*};
}

results! {
    Value: ANY => |value, _| value;
    Pair: PAIR, Vector: VECTOR, Text: STRING, Bytevector: BYTEVECTOR, Symbol: SYMBOL, Closure: PROCEDURE,
        Record: OTHER, RecordType: OTHER => |view, _| view.value();
    (): OTHER => |(), _| Value::UNSPECIFIED;
    bool: BOOLEAN => |truth, _| Value::boolean(truth);
    char: CHAR => |c, _| Value::char(c);
    usize: FIXNUM, u8: FIXNUM => |n, _| Value::fixnum(n as i64);
    f64: FLONUM => |x, cx| Value::flonum(cx, x);
    String: STRING => |text, cx| Text::from_utf8(cx, text.as_bytes()).value();
}
