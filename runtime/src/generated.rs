//! All that generated code names. Each generated crate imports this module whole.

pub use crate::embed::program::{answer_callback, run_main_with_rust};
pub use crate::fast::Attempt::Done;
pub use crate::fast::{self, fixnums, flonums, mixed, reals};
pub use crate::io::Notation;
pub use crate::machine::suspend::*;
pub use crate::machine::{Code, Cx, Module, Outcome, Procedure, run_main};
pub use crate::primitives::{inline, outline, procedure};
pub use crate::value::Value;
use crate::value::{Closure, Location};

/// What the text of a `define-rust` sees without a `use`: the public API, and nothing that is hidden.
pub mod prelude {
    #[cfg(feature = "serde")]
    pub use crate::Serde;
    pub use crate::{
        Arguments, Builder, Bytes, Callback, Error, ErrorKind, FromScheme, Handle, Interrupter,
        IntoScheme, Local, Opaque, Procedure, RustFunction, Scheme, Scope, Spread, Symbol,
    };
}

pub const FALSE: Value = Value::FALSE;
pub const TRUE: Value = Value::TRUE;
pub const NULL: Value = Value::NULL;
pub const UNSPECIFIED: Value = Value::UNSPECIFIED;
pub const EOF: Value = Value::EOF;
pub const UNDEFINED: Value = Value::UNDEFINED;

/// The code of a closure that only carries the free variables of procedures, and is never called.
pub static ENVIRONMENT: Code = Code { name: "environment", ..Code::NONE };

#[inline]
pub const fn fixnum(n: i64) -> Value {
    Value::fixnum(n)
}

#[inline]
pub const fn character(c: char) -> Value {
    Value::char(c)
}

/// The compiler writes this only for numbers that need no heap.
#[inline]
pub fn flonum(x: f64) -> Value {
    Value::immediate_flonum(x).unwrap_or(UNDEFINED)
}

#[inline]
pub const fn boolean(truth: bool) -> Value {
    Value::boolean(truth)
}

#[inline]
pub const fn is_true(value: Value) -> bool {
    value.is_true()
}

#[inline]
pub fn closure(cx: &mut Cx, code: &'static Code, captured: &[Value]) -> Value {
    Closure::new(cx, code, captured).value()
}

#[inline]
pub fn captured(closure: Value, index: usize) -> Value {
    Closure::assume(closure).captured_unchecked(index)
}

/// Ties the knot of closures that capture each other.
#[inline]
pub fn set_captured(cx: &mut Cx, index: usize, closure: Value, value: Value) {
    Closure::assume(closure).set_captured(cx, index, value);
}

#[inline]
pub fn location(cx: &mut Cx, value: Value) -> Value {
    Location::new(cx, value).value()
}

#[inline]
pub fn contents(location: Value) -> Value {
    Location::assume(location).contents()
}

#[inline]
pub fn assign(cx: &mut Cx, location: Value, value: Value) {
    Location::assume(location).set(cx, value);
}
