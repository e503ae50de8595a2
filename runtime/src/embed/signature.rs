//! How rustc infers the conversions of a Rust function from its type.
//!
//! The function is bounded twice. As a plain `Fn` it yields its parameter types. As a [`Call`] for every
//! lifetime, it can be lent its arguments, and may return a part of one.

use std::cell::RefCell;
use std::rc::Rc;

use super::callback::{Borrowing, Function};
use super::parameter::{Parameter, has_rest};
use super::{Callback, Error, IntoScheme, Scheme, Scope};
use crate::machine::Cx;
use crate::value::Value;

/// What [`Callback::new`] takes. `Signature` is inferred.
#[diagnostic::on_unimplemented(
    message = "this cannot be a Scheme procedure",
    label = "not a function whose types all convert",
    note = "it needs at most eight parameters, each with a written type that is `FromScheme` or \
            borrows one, and a result that is `IntoScheme`",
    note = "`Opaque<T>` carries any other type"
)]
pub trait RustFunction<Signature>: 'static {
    #[doc(hidden)]
    fn into_callback(self) -> Callback;
}

/// What [`Lender::callback`](crate::Lender::callback) takes: a [`RustFunction`], but that it may borrow.
#[diagnostic::on_unimplemented(
    message = "this cannot be a Scheme procedure",
    label = "not a function whose types all convert"
)]
pub trait BorrowingFunction<'env, Signature> {
    #[doc(hidden)]
    fn into_borrowing(self) -> Borrowing<'env>;
}

#[diagnostic::do_not_recommend]
impl<S, F: BorrowingFunction<'static, S> + 'static> RustFunction<S> for F {
    fn into_callback(self) -> Callback {
        Callback(self.into_borrowing())
    }
}

/// So the text of a `define-rust` may make a callback in any of the ways that there are.
impl<'env> BorrowingFunction<'env, Callback> for Callback {
    fn into_borrowing(self) -> Borrowing<'env> {
        self.0
    }
}

/// Calls a function and converts its result, whose type may depend on the lifetimes in `Arguments`.
pub trait Call<Arguments> {
    fn call(&mut self, cx: &mut Cx, arguments: Arguments) -> Result<Value, Error>;
}

/// The same for a function that takes the [`Scheme`].
pub trait Reenter<Arguments> {
    fn reenter(&self, scheme: &mut Scheme, arguments: Arguments) -> Result<Value, Error>;
}

/// Binds `$all` to a tuple of what each parameter is lent.
macro_rules! read_all {
    ($all:ident = $cx:expr, $values:ident: $($index:tt $type:ident)*) => {
        let mut _owners = ($(None::<$type::Owner>,)*);
        let mut _guards = ($(None::<$type::Guard<'_>>,)*);
        let $all = ($($type::read($cx, &$values[$index..], &mut _owners.$index, &mut _guards.$index)?,)*);
    };
}

macro_rules! functions {
    ($($count:literal ($($index:tt $argument:ident $type:ident $passing:ident)*))*) => {$(
        impl<Func: FnMut($($type),*) -> R, R: IntoScheme, $($type),*> Call<($($type,)*)> for Func {
            #[inline]
            fn call(&mut self, cx: &mut Cx, ($($argument,)*): ($($type,)*)) -> Result<Value, Error> {
                Ok(Scope::new(cx).make(self($($argument),*))?.0)
            }
        }

        impl<Func, R: IntoScheme, $($type),*> Reenter<($($type,)*)> for Func
        where
            Func: Fn(&mut Scheme $(, $type)*) -> R,
        {
            #[inline]
            fn reenter(&self, scheme: &mut Scheme, ($($argument,)*): ($($type,)*)) -> Result<Value, Error> {
                let result = self(scheme $(, $argument)*);
                Ok(Scope::new(&mut scheme.cx).make(result)?.0)
            }
        }

        impl<'env, Func, R, $($type, $passing),*> BorrowingFunction<'env, fn($($type, $passing),*) -> R> for Func
        where
            Func: FnMut($($type),*) -> R + 'env,
            $($type: Parameter<$passing>,)*
            Func: for<'a> Call<($($type::Lent<'a>,)*)>,
        {
            fn into_borrowing(self) -> Borrowing<'env> {
                let own = RefCell::new(self);
                let function = move |cx: &mut Cx, _values: &[Value]| {
                    read_all!(arguments = cx, _values: $($index $type)*);
                    // Only by way of a second `Scheme` can it be running already.
                    let mut own = own.try_borrow_mut().map_err(|_| Error::new("the callback has called itself"))?;
                    Call::call(&mut *own, cx, arguments)
                };
                let has_rest = const { has_rest(&[$($type::IS_REST),*]) };
                let function = Function::Converting(Rc::new(function));
                Borrowing { required: $count - usize::from(has_rest), has_rest, function }
            }
        }

        impl<'env, Func, R, $($type, $passing),*> BorrowingFunction<'env, (Scheme, fn($($type, $passing),*) -> R)> for Func
        where
            Func: Fn(&mut Scheme $(, $type)*) -> R + 'env,
            $($type: Parameter<$passing>,)*
            Func: for<'a> Reenter<($($type::Lent<'a>,)*)>,
        {
            fn into_borrowing(self) -> Borrowing<'env> {
                let function = move |scheme: &mut Scheme, _values: &[Value]| {
                    read_all!(arguments = &mut scheme.cx, _values: $($index $type)*);
                    self.reenter(scheme, arguments)
                };
                let has_rest = const { has_rest(&[$($type::IS_REST),*]) };
                let function = Function::Reentering(Rc::new(function));
                Borrowing { required: $count - usize::from(has_rest), has_rest, function }
            }
        }
    )*};
}

/// Gives the macro `$each` the parameter lists that a callback may have.
macro_rules! with_parameter_lists {
    ($each:ident) => {
        $each! {
            0 ()
            1 (0 a A Pa)
            2 (0 a A Pa 1 b B Pb)
            3 (0 a A Pa 1 b B Pb 2 c C Pc)
            4 (0 a A Pa 1 b B Pb 2 c C Pc 3 d D Pd)
            5 (0 a A Pa 1 b B Pb 2 c C Pc 3 d D Pd 4 e E Pe)
            6 (0 a A Pa 1 b B Pb 2 c C Pc 3 d D Pd 4 e E Pe 5 f F Pf)
            7 (0 a A Pa 1 b B Pb 2 c C Pc 3 d D Pd 4 e E Pe 5 f F Pf 6 g G Pg)
            8 (0 a A Pa 1 b B Pb 2 c C Pc 3 d D Pd 4 e E Pe 5 f F Pf 6 g G Pg 7 h H Ph)
        }
    };
}

pub(super) use with_parameter_lists;

with_parameter_lists!(functions);
