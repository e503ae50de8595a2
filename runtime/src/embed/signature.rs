//! How rustc infers the conversions of a Rust function from its type.
//!
//! The function is bounded twice. As a plain `Fn` it yields its parameter types. As a [`Call`] for every
//! lifetime, it can be lent its arguments, and may return a part of one.

use std::borrow::Borrow;
use std::cell::RefCell;
use std::rc::Rc;

use super::callback::Function;
use super::{Callback, Error, FromScheme, IntoScheme, Scheme, Scope};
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

/// The type of a parameter. `Passing` only keeps the two implementations apart.
pub trait Parameter<Passing> {
    type Owner;
    type Lent<'a>;

    fn read<'a>(
        cx: &mut Cx,
        value: Value,
        owner: &'a mut Option<Self::Owner>,
    ) -> Result<Self::Lent<'a>, Error>;
}

pub struct ByValue;
pub struct ByReference;

impl<T: FromScheme> Parameter<ByValue> for T {
    type Owner = ();
    type Lent<'a> = T;

    #[inline]
    fn read(cx: &mut Cx, value: Value, _: &mut Option<()>) -> Result<T, Error> {
        Scope::convert(cx, value)
    }
}

impl<T: ToOwned<Owned: FromScheme> + ?Sized + 'static> Parameter<ByReference> for &T {
    type Owner = T::Owned;
    type Lent<'a> = &'a T;

    fn read<'a>(
        cx: &mut Cx,
        value: Value,
        owner: &'a mut Option<T::Owned>,
    ) -> Result<&'a T, Error> {
        Ok((*owner.insert(Scope::convert(cx, value)?)).borrow())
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

macro_rules! functions {
    ($($arity:literal ($($index:literal $argument:ident $type:ident $passing:ident)*))*) => {$(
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

        impl<Func, R, $($type, $passing),*> RustFunction<fn($($type, $passing),*) -> R> for Func
        where
            Func: FnMut($($type),*) -> R + 'static,
            $($type: Parameter<$passing>,)*
            Func: for<'a> Call<($($type::Lent<'a>,)*)>,
        {
            fn into_callback(self) -> Callback {
                let own = RefCell::new(self);
                let function = move |cx: &mut Cx, _values: &[Value]| {
                    $(let mut $argument = None;)*
                    let arguments = ($($type::read(cx, _values[$index], &mut $argument)?,)*);
                    // Only by way of a second `Scheme` can it be running already.
                    let mut own = own.try_borrow_mut().map_err(|_| Error::new("the callback has called itself"))?;
                    Call::call(&mut *own, cx, arguments)
                };
                Callback { arity: $arity, function: Function::Converting(Rc::new(function)) }
            }
        }

        impl<Func, R, $($type, $passing),*> RustFunction<(Scheme, fn($($type, $passing),*) -> R)> for Func
        where
            Func: Fn(&mut Scheme $(, $type)*) -> R + 'static,
            $($type: Parameter<$passing>,)*
            Func: for<'a> Reenter<($($type::Lent<'a>,)*)>,
        {
            fn into_callback(self) -> Callback {
                let function = move |scheme: &mut Scheme, _values: &[Value]| {
                    $(let mut $argument = None;)*
                    let arguments = ($($type::read(&mut scheme.cx, _values[$index], &mut $argument)?,)*);
                    self.reenter(scheme, arguments)
                };
                Callback { arity: $arity, function: Function::Reentering(Rc::new(function)) }
            }
        }
    )*};
}

functions! {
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
