//! What a conversion works with.

use std::marker::PhantomData;

use super::{Error, FromScheme, IntoScheme};
use crate::machine::Cx;
use crate::value::Value;

/// Keeps `'s` from being made longer or shorter, so that no two scopes have the same; and keeps its owner
/// on the thread of its heap, whose objects have no locks.
type Brand<'s> = PhantomData<*mut &'s ()>;

/// The heap of a [`Scheme`](crate::Scheme), for the length of one conversion. No code runs meanwhile.
pub struct Scope<'s> {
    pub(super) cx: &'s mut Cx,
    brand: Brand<'s>,
}

/// A Scheme value that is being converted. To keep one, read it as a [`Handle`](crate::Handle):
///
/// ```compile_fail
/// use cargo_scheme_runtime::{Error, FromScheme, Local, Scope};
///
/// struct Kept(Local<'static>);
///
/// impl FromScheme for Kept {
///     fn from_scheme<'s>(value: Local<'s>, _: &mut Scope<'s>) -> Result<Kept, Error> {
///         Ok(Kept(value))
///     }
/// }
/// ```
///
/// It stays on its thread:
///
/// ```compile_fail,E0277
/// fn send(value: impl Send) {}
/// fn misuse(value: cargo_scheme_runtime::Local) { send(value) }
/// ```
///
/// ```compile_fail,E0277
/// fn share(value: impl Sync) {}
/// fn misuse(value: cargo_scheme_runtime::Local) { share(value) }
/// ```
#[derive(Clone, Copy)]
pub struct Local<'s>(pub(super) Value, Brand<'s>);

impl<'s> Scope<'s> {
    #[inline]
    pub(super) fn new(cx: &'s mut Cx) -> Scope<'s> {
        Scope { cx, brand: PhantomData }
    }

    #[inline]
    pub(super) fn local(&self, value: Value) -> Local<'s> {
        Local(value, PhantomData)
    }

    /// Makes a Scheme value.
    #[inline]
    pub fn make(&mut self, value: impl IntoScheme) -> Result<Local<'s>, Error> {
        value.into_scheme(self)
    }

    /// Reads a Scheme value as a `T`.
    #[inline]
    pub fn read<T: FromScheme>(&mut self, value: Local<'s>) -> Result<T, Error> {
        T::from_scheme(value, self)
    }

    /// Makes a list of values that need not be of one type.
    pub fn list(&mut self, items: &[Local<'s>]) -> Local<'s> {
        let list = items.iter().rfold(Value::NULL, |rest, item| self.cx.cons(item.0, rest));
        self.local(list)
    }

    /// The items of a list, a vector or a bytevector, or each of several values.
    pub fn items(&mut self, sequence: Local<'s>) -> Result<Vec<Local<'s>>, Error> {
        let local = |value| self.local(value);
        if let Some(vector) = sequence.0.as_vector() {
            Ok(vector.iter().map(local).collect())
        } else if let Some(bytes) = sequence.0.as_bytevector() {
            Ok(bytes.iter().map(|byte| local(Value::fixnum(byte.into()))).collect())
        } else if let Some(values) = sequence.0.as_multiple_values() {
            Ok(values.iter().map(local).collect())
        } else if sequence.0.list_length().is_some() {
            Ok(sequence.0.items().map(local).collect())
        } else {
            Err(sequence.mismatch("a list"))
        }
    }

    /// The `T` that `value` converts to, with no scope of the caller's own.
    #[inline]
    pub(super) fn convert<T: FromScheme>(cx: &mut Cx, value: Value) -> Result<T, Error> {
        T::from_scheme(Local(value, PhantomData), &mut Scope::new(cx))
    }
}

impl Local<'_> {
    /// The error for a value that is not what `expected` describes, as in "a colour".
    pub fn mismatch(self, expected: &str) -> Error {
        Error::mismatch(expected, self.0)
    }
}
