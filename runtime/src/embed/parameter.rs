//! The ways in which a callback can take an argument.

use std::borrow::Borrow;
use std::cell::{Ref, RefMut};

use super::{Error, FromScheme, Object, SchemeType, Scope};
use crate::machine::Cx;
use crate::value::Value;

/// As the last parameter of a callback, all the arguments that are left.
///
/// ```
/// use cargo_scheme_runtime::{Callback, Rest};
///
/// Callback::new(|separator: &str, Rest(words): Rest<String>| words.join(separator));
/// ```
///
/// It can stand nowhere else:
///
/// ```compile_fail,E0080
/// # use cargo_scheme_runtime::{Callback, Rest};
/// Callback::new(|Rest(words): Rest<String>, separator: &str| words.join(separator));
/// ```
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Rest<T>(pub Vec<T>);

/// Whether parameters end in [`Rest`], given which of them are that.
pub(super) const fn has_rest(parameters: &[bool]) -> bool {
    match parameters {
        [] => false,
        [last] => *last,
        [true, ..] => panic!("only the last parameter of a callback can be `Rest`"),
        [false, others @ ..] => has_rest(others),
    }
}

/// The type of a parameter. `Passing` only keeps the implementations apart.
pub trait Parameter<Passing> {
    const IS_REST: bool = false;
    /// What the caller holds during the call, and its borrow of that.
    type Owner;
    type Guard<'a>;
    type Lent<'a>;

    /// `values` are the arguments from its own on.
    fn read<'o: 'g, 'g>(
        cx: &mut Cx,
        values: &[Value],
        owner: &'o mut Option<Self::Owner>,
        guard: &'g mut Option<Self::Guard<'o>>,
    ) -> Result<Self::Lent<'g>, Error>;
}

pub struct ByValue;
pub struct ByReference;
pub struct InPlace;
pub struct Gathered;

impl<T: FromScheme> Parameter<ByValue> for T {
    type Owner = ();
    type Guard<'a> = ();
    type Lent<'a> = T;

    #[inline]
    fn read<'o: 'g, 'g>(
        cx: &mut Cx,
        values: &[Value],
        _: &'o mut Option<()>,
        _: &'g mut Option<()>,
    ) -> Result<T, Error> {
        Scope::convert(cx, values[0])
    }
}

impl<T: FromScheme> Parameter<Gathered> for Rest<T> {
    const IS_REST: bool = true;
    type Owner = ();
    type Guard<'a> = ();
    type Lent<'a> = Rest<T>;

    fn read<'o: 'g, 'g>(
        cx: &mut Cx,
        values: &[Value],
        _: &'o mut Option<()>,
        _: &'g mut Option<()>,
    ) -> Result<Rest<T>, Error> {
        values.iter().map(|&value| Scope::convert(cx, value)).collect::<Result<_, _>>().map(Rest)
    }
}

impl<T: ToOwned<Owned: FromScheme> + ?Sized + 'static> Parameter<ByReference> for &T {
    type Owner = T::Owned;
    type Guard<'a> = ();
    type Lent<'a> = &'a T;

    fn read<'o: 'g, 'g>(
        cx: &mut Cx,
        values: &[Value],
        owner: &'o mut Option<T::Owned>,
        _: &'g mut Option<()>,
    ) -> Result<&'g T, Error> {
        Ok((*owner.insert(Scope::convert(cx, values[0])?)).borrow())
    }
}

impl<T: SchemeType> Parameter<InPlace> for &T {
    type Owner = Object<T>;
    type Guard<'a> = Ref<'a, T>;
    type Lent<'a> = &'a T;

    fn read<'o: 'g, 'g>(
        cx: &mut Cx,
        values: &[Value],
        owner: &'o mut Option<Object<T>>,
        guard: &'g mut Option<Ref<'o, T>>,
    ) -> Result<&'g T, Error> {
        let object: &Object<T> = owner.insert(Scope::convert(cx, values[0])?);
        Ok(guard.insert(object.get()?))
    }
}

impl<T: SchemeType> Parameter<InPlace> for &mut T {
    type Owner = Object<T>;
    type Guard<'a> = RefMut<'a, T>;
    type Lent<'a> = &'a mut T;

    fn read<'o: 'g, 'g>(
        cx: &mut Cx,
        values: &[Value],
        owner: &'o mut Option<Object<T>>,
        guard: &'g mut Option<RefMut<'o, T>>,
    ) -> Result<&'g mut T, Error> {
        let object: &Object<T> = owner.insert(Scope::convert(cx, values[0])?);
        Ok(guard.insert(object.get_mut()?))
    }
}
