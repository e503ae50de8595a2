//! Rust types that Scheme knows by name.

use std::any::Any;
use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use super::types::Guest;
use super::{Callback, Error, FromScheme, IntoScheme, Local, Scope};
use crate::data::named::Named;

/// A Rust type whose values Scheme holds as they are, and uses through its methods.
/// [`scheme_type!`](crate::scheme_type) implements it.
pub trait SchemeType: Sized + 'static {
    /// Its values print as `#<NAME>`, and its predicate is `NAME?`.
    const NAME: &'static str;

    /// Its procedures, under their names in Scheme.
    fn methods() -> Vec<(&'static str, Callback)>;

    /// The procedure that tells its values from all others.
    fn predicate() -> Callback {
        Callback::new(|Maybe(object): Maybe<Self>| object.is_some())
    }
}

/// Gives a Rust type its printed name, predicate and methods in Scheme, and makes it [`IntoScheme`].
///
/// A method is anything that [`Callback::new`] takes, and so is any function that borrows the type.
///
/// ```
/// struct Account(u32);
///
/// impl Account {
///     fn deposit(&mut self, amount: u32) {
///         self.0 += amount;
///     }
/// }
///
/// cargo_scheme_runtime::scheme_type!(Account as "account" {
///     "make-account" => Account,
///     "account-balance" => |account: &Account| account.0,
///     "deposit!" => Account::deposit,
/// });
/// ```
///
/// Scheme keeps the value, so no function can take it away:
///
/// ```compile_fail,E0277
/// struct Account;
/// cargo_scheme_runtime::scheme_type!(Account as "account" { "close!" => |_: Account| () });
/// ```
#[macro_export]
macro_rules! scheme_type {
    ($type:ty as $name:literal { $($method:literal => $function:expr),* $(,)? }) => {
        impl $crate::SchemeType for $type {
            const NAME: &'static str = $name;

            fn methods() -> ::std::vec::Vec<(&'static str, $crate::Callback)> {
                ::std::vec![$(($method, $crate::Callback::new($function))),*]
            }
        }

        impl $crate::IntoScheme for $type {
            fn into_scheme<'s>(
                self,
                scope: &mut $crate::Scope<'s>,
            ) -> ::std::result::Result<$crate::Local<'s>, $crate::Error> {
                scope.make($crate::Object::new(self))
            }
        }
    };
}

/// A value of a [`SchemeType`], which Rust and Scheme share. It lives as an [`Opaque`](crate::Opaque) does.
#[derive(Debug)]
pub struct Object<T>(Rc<RefCell<T>>);

impl<T: SchemeType> Object<T> {
    /// Shares `value`.
    pub fn new(value: T) -> Object<T> {
        Object(Rc::new(RefCell::new(value)))
    }

    /// Borrows the value, unless it is being changed.
    pub fn get(&self) -> Result<Ref<'_, T>, Error> {
        self.0.try_borrow().map_err(|_| Error::new(format!("the {} is being changed", T::NAME)))
    }

    /// Borrows it to change it, unless it is borrowed already.
    pub fn get_mut(&self) -> Result<RefMut<'_, T>, Error> {
        self.0.try_borrow_mut().map_err(|_| Error::new(format!("the {} is in use", T::NAME)))
    }

    fn held_by(value: Local) -> Option<Object<T>> {
        let contents: &dyn Any = &*value.0.as_foreign::<Named>()?.contents;
        contents.downcast_ref::<Guest<Object<T>>>()?.get().cloned()
    }
}

impl<T> Clone for Object<T> {
    fn clone(&self) -> Object<T> {
        Object(Rc::clone(&self.0))
    }
}

impl<T: SchemeType> IntoScheme for Object<T> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let named = Named { type_name: T::NAME, contents: Box::new(Guest::new(self)) };
        let object = scope.cx.new_foreign(named);
        Ok(scope.local(object))
    }
}

impl<T: SchemeType> FromScheme for Object<T> {
    fn from_scheme<'s>(value: Local<'s>, _: &mut Scope<'s>) -> Result<Self, Error> {
        Object::held_by(value)
            .ok_or_else(|| value.mismatch(&format!("an object of type {}", T::NAME)))
    }
}

/// Any value, with its object if it has one.
struct Maybe<T>(Option<Object<T>>);

impl<T: SchemeType> FromScheme for Maybe<T> {
    fn from_scheme<'s>(value: Local<'s>, _: &mut Scope<'s>) -> Result<Self, Error> {
        Ok(Maybe(Object::held_by(value)))
    }
}
