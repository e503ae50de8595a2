//! The Rust types that stand for Scheme's where no standard one does.

use std::any::{Any, type_name};
use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::convert::{from_scheme, into_scheme};
use super::{Callback, Error, FromScheme, IntoScheme, Local, Scope};
use crate::value::{self, Bytevector, Value};

/// A symbol, by its name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Symbol(pub String);

/// A bytevector. A plain `Vec<u8>` becomes a list.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Bytes(pub Vec<u8>);

impl From<&str> for Symbol {
    fn from(name: &str) -> Symbol {
        Symbol(name.into())
    }
}

into_scheme! {
    Symbol => |name, cx| value::Symbol::spelled(cx, &name.0).value();
    Bytes => |bytes, cx| Bytevector::new(cx, &bytes.0).value();
}

from_scheme! {
    Symbol => "a symbol", |value| value.as_symbol().map(|symbol| symbol.spelling().text.into());
    Bytes => "a bytevector", |value| value.as_bytevector().map(|bytes| Bytes(bytes.iter().collect()));
}

/// An iterator, as a generator of SRFI 158: a procedure that gives the next item at each call, and after
/// the last the end-of-file object.
#[derive(Clone, Debug)]
pub struct Generator<I>(pub I);

impl<I: IntoIterator<Item: IntoScheme, IntoIter: 'static>> IntoScheme for Generator<I> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let mut items = self.0.into_iter().fuse();
        Callback::new(move || Next(items.next())).into_named("generator", scope)
    }
}

struct Next<T>(Option<T>);

impl<T: IntoScheme> IntoScheme for Next<T> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        self.0.map_or(Ok(scope.local(Value::EOF)), |item| scope.make(item))
    }
}

/// A Rust value that Scheme can hold and hand back, but not look into.
///
/// It is shared, and dropped when the last `Opaque` is gone and the collector has taken each object
/// that stood for it. The collector does not look inside either: a [`Handle`](crate::Handle) in it
/// keeps its value alive, even if that leads back here.
#[derive(Debug)]
pub struct Opaque<T>(pub Rc<T>);

impl<T> Opaque<T> {
    /// Shares `value`.
    pub fn new(value: T) -> Opaque<T> {
        Opaque(Rc::new(value))
    }
}

impl<T> Clone for Opaque<T> {
    fn clone(&self) -> Opaque<T> {
        Opaque(Rc::clone(&self.0))
    }
}

impl<T> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Any> IntoScheme for Opaque<T> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let object = scope.cx.new_foreign(Guest::new(self));
        Ok(scope.local(object))
    }
}

impl<T: Any> FromScheme for Opaque<T> {
    fn from_scheme<'s>(value: Local<'s>, _: &mut Scope<'s>) -> Result<Self, Error> {
        let held = value.0.as_foreign::<Guest<Opaque<T>>>().and_then(Guest::get);
        held.cloned().ok_or_else(|| value.mismatch(&format!("a Rust `{}`", type_name::<T>())))
    }
}

/// A value of the user's that the heap owns. The collector drops it, and must not be unwound.
pub(super) struct Guest<T>(Option<T>);

impl<T> Guest<T> {
    pub fn new(value: T) -> Guest<T> {
        Guest(Some(value))
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut()
    }
}

impl<T> Drop for Guest<T> {
    fn drop(&mut self) {
        let value = self.0.take();
        // The hook has reported the panic. Dropping its payload could start another.
        std::mem::forget(catch_unwind(AssertUnwindSafe(|| drop(value))));
    }
}
