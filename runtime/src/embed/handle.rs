//! Scheme values that Rust keeps.

use std::fmt;
use std::rc::Rc;

use super::{Arguments, Error, ErrorKind, FromScheme, IntoScheme, Local, Scheme, Scope};
use crate::machine::{Cx, Lease};
use crate::value::Value;

/// Any Scheme value, kept alive for as long as this or a clone of it is.
///
/// It belongs to the [`Scheme`] that made it; any other refuses it with an error.
#[derive(Clone)]
pub struct Handle(Rc<Lease>);

impl Handle {
    pub(super) fn new(cx: &mut Cx, value: Value) -> Handle {
        Handle(Rc::new(cx.lease(value)))
    }

    #[inline]
    pub(super) fn value(&self, cx: &mut Cx) -> Result<Value, Error> {
        let foreign = || Error::of(ErrorKind::Conversion, "the value belongs to another `Scheme`");
        cx.leased(&self.0).ok_or_else(foreign)
    }

    /// Reads the value as a `T`.
    pub fn get<T: FromScheme>(&self, scheme: &mut Scheme) -> Result<T, Error> {
        let value = self.value(&mut scheme.cx)?;
        Scope::convert(&mut scheme.cx, value)
    }

    /// The value as `write` shows it.
    pub fn written(&self, scheme: &mut Scheme) -> Result<String, Error> {
        self.value(&mut scheme.cx).map(crate::io::printer::written)
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").finish_non_exhaustive()
    }
}

impl IntoScheme for Handle {
    #[inline]
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        self.value(scope.cx).map(|value| scope.local(value))
    }
}

impl FromScheme for Handle {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        Ok(Handle::new(scope.cx, value.0))
    }
}

/// A [`Handle`] to a procedure.
#[derive(Clone, Debug)]
pub struct Procedure(Handle);

impl Procedure {
    /// Calls it, as in `procedure.call(&mut scheme, (1, "two"))`.
    #[inline]
    pub fn call<R: FromScheme>(
        &self,
        scheme: &mut Scheme,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        let callee = self.0.value(&mut scheme.cx)?;
        scheme.call(callee, arguments)
    }
}

impl IntoScheme for Procedure {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        scope.make(self.0)
    }
}

impl FromScheme for Procedure {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        value.0.as_closure().ok_or_else(|| value.mismatch("a procedure"))?;
        scope.read(value).map(Procedure)
    }
}
