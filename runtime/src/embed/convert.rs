//! The conversions between Rust's standard types and Scheme's.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};

use super::{Error, Local, Scope};
use crate::number::{Integer, Real};
use crate::value::{Bytevector, Text, Value};

/// A Rust value that can be given to Scheme.
///
/// | Rust | Scheme |
/// |---|---|
/// | integers, `f32`, `f64`, `bool`, `char` | the same |
/// | `&str`, `String`, paths; [`Symbol`](crate::Symbol) | a string; a symbol |
/// | `&[u8]`, [`Bytes`](crate::Bytes) | a bytevector |
/// | `Vec`, `VecDeque`, sets, arrays, other slices, tuples | a list |
/// | `HashMap`, `BTreeMap` | an association list |
/// | [`Generator`](crate::Generator) | a procedure that gives the next item |
/// | `Option` | the value, or `#f` |
/// | `Result` | the value; an `Err` is raised |
/// | `&T`, `Box<T>` | as `T` |
/// | `()` | the unspecified value |
/// | [`Callback`](crate::Callback), [`Opaque`](crate::Opaque), [`Handle`](crate::Handle) | a procedure, an object, any value |
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given to Scheme",
    note = "implement `IntoScheme`, or wrap the value in `Opaque` or `Serde`"
)]
pub trait IntoScheme {
    /// Makes the Scheme value, usually by [`Scope::make`] of some simpler one.
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error>;

    /// The same for the value of a variable, whose name a procedure takes.
    #[doc(hidden)]
    fn into_named<'s>(self, _name: &str, scope: &mut Scope<'s>) -> Result<Local<'s>, Error>
    where
        Self: Sized,
    {
        self.into_scheme(scope)
    }

    /// Lets a slice of bytes differ from all others.
    #[doc(hidden)]
    fn slice_into_scheme<'s>(items: &[Self], scope: &mut Scope<'s>) -> Result<Local<'s>, Error>
    where
        Self: Clone,
    {
        make_list(items.iter().cloned(), scope)
    }
}

/// A Rust value that can be had from Scheme. The types are those of [`IntoScheme`] that own their data.
///
/// An integer must be exact and in range, and a float may be any real number. A `Vec` or a tuple
/// also takes a vector, a bytevector or several values. A map also takes a hashtable, or a record by
/// the names of its fields. `()` takes anything.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be had from Scheme",
    note = "implement `FromScheme`, or ask for a `Handle`, an `Opaque` or a `Serde`"
)]
pub trait FromScheme: Sized {
    /// Whether a call with this for its result is not to be made yet.
    #[doc(hidden)]
    const IS_DEFERRED: bool = false;

    /// Reads the Scheme value, usually by [`Scope::read`] as some simpler type.
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error>;
}

/// The arguments of a call: a tuple of [`IntoScheme`] values, or a [`Spread`].
///
/// No other type can implement it:
///
/// ```compile_fail,E0277
/// struct Forged;
/// impl cargo_scheme_runtime::Arguments for Forged {}
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of arguments",
    note = "write a tuple, such as `()`, `(a,)` or `(a, b)`, or `Spread(items)`"
)]
pub trait Arguments: IntoValues {}

/// Other crates cannot name this. One that implemented it could pass off a value of another heap.
pub trait IntoValues {
    #[doc(hidden)]
    fn convert(self, scope: &mut Scope) -> Result<impl AsRef<[Value]> + use<Self>, Error>;
}

/// Each item of an iterator as one argument.
#[derive(Clone, Debug)]
pub struct Spread<I>(pub I);

impl<I: IntoIterator<Item: IntoScheme>> Arguments for Spread<I> {}

impl<I: IntoIterator<Item: IntoScheme>> IntoValues for Spread<I> {
    fn convert(self, scope: &mut Scope) -> Result<impl AsRef<[Value]> + use<I>, Error> {
        make_all(self.0, scope)
    }
}

fn make_all(
    items: impl IntoIterator<Item: IntoScheme>,
    scope: &mut Scope,
) -> Result<Vec<Value>, Error> {
    items.into_iter().map(|item| Ok(scope.make(item)?.0)).collect()
}

fn make_list<'s>(
    items: impl IntoIterator<Item: IntoScheme>,
    scope: &mut Scope<'s>,
) -> Result<Local<'s>, Error> {
    let items = make_all(items, scope)?;
    let list = scope.cx.list(&items);
    Ok(scope.local(list))
}

/// Implements [`IntoScheme`] from an expression that gives a `Value`.
macro_rules! into_scheme {
    ($($($type:ty),+ => |$it:pat_param, $cx:pat_param| $value:expr;)*) => {$($(
        impl IntoScheme for $type {
            #[inline]
            fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
                let ($it, $cx) = (self, &mut *scope.cx);
                let value = $value;
                Ok(scope.local(value))
            }
        }
    )+)*};
}

/// Implements [`FromScheme`] from a description, and an expression that gives an `Option`.
macro_rules! from_scheme {
    ($($($type:ty),+ => $expected:expr, |$value:pat_param| $read:expr;)*) => {$($(
        impl FromScheme for $type {
            #[inline]
            fn from_scheme<'s>(value: Local<'s>, _: &mut Scope<'s>) -> Result<Self, Error> {
                let $value = value.0;
                $read.ok_or_else(|| value.mismatch(&$expected))
            }
        }
    )+)*};
}

pub(super) use {from_scheme, into_scheme};

into_scheme! {
    i8, i16, i32, u16, u32 => |n, cx| Integer::new(cx, n.into()).value();
    i64 => |n, cx| Integer::new(cx, n).value();
    isize => |n, cx| Integer::new(cx, n as i64).value();
    u64, usize => |n, cx| Integer::from_wide(cx, false, n as u128).value();
    u128 => |n, cx| Integer::from_wide(cx, false, n).value();
    i128 => |n, cx| Integer::from_wide(cx, n < 0, n.unsigned_abs()).value();
    f32 => |x, cx| Value::flonum(cx, x.into());
    f64 => |x, cx| Value::flonum(cx, x);
    bool => |truth, _| Value::boolean(truth);
    char => |c, _| Value::char(c);
    () => |(), _| Value::UNSPECIFIED;
    &str => |text, cx| Text::from_str(cx, text).value();
    String, Box<str>, Cow<'_, str> => |text, cx| Text::from_str(cx, &text).value();
    &Path, PathBuf => |path, cx| Text::from_str(cx, &path.to_string_lossy()).value();
}

impl IntoScheme for u8 {
    #[inline]
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        scope.make(u32::from(self))
    }

    fn slice_into_scheme<'s>(bytes: &[u8], scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let bytevector = Bytevector::new(scope.cx, bytes).value();
        Ok(scope.local(bytevector))
    }
}

impl<T: IntoScheme + Clone> IntoScheme for &[T] {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        T::slice_into_scheme(self, scope)
    }
}

impl<T: IntoScheme + Clone> IntoScheme for &T {
    #[inline]
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        scope.make(T::clone(self))
    }
}

impl<T: IntoScheme> IntoScheme for Box<T> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        scope.make(*self)
    }
}

impl<T: FromScheme> FromScheme for Box<T> {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        scope.read(value).map(Box::new)
    }
}

from_scheme! {
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
        => format!("an exact integer from {} to {}", Self::MIN, Self::MAX), |value| integer(value);
    f32 => "a real number", |value| Real::of(value).map(|x| x.to_f64() as f32);
    f64 => "a real number", |value| Real::of(value).map(Real::to_f64);
    bool => "a boolean", |value| value.as_boolean();
    char => "a character", |value| value.as_char();
    () => "anything", |_| Some(());
    String => "a string", |value| value.as_text().map(|text| text.iter().collect());
    PathBuf => "a string", |value| value.as_text().map(|text| String::from_iter(text.iter()).into());
}

#[inline]
fn integer<T: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>>(value: Value) -> Option<T> {
    if let Some(n) = value.as_fixnum() {
        return T::try_from(n).ok();
    }
    match Integer::of(value)?.to_wide()? {
        (true, magnitude) => T::try_from(0i128.checked_sub_unsigned(magnitude)?).ok(),
        (false, magnitude) => T::try_from(magnitude).ok(),
    }
}

impl<T: IntoScheme> IntoScheme for Option<T> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        self.map_or(Ok(scope.local(Value::FALSE)), |value| scope.make(value))
    }
}

impl<T: FromScheme> FromScheme for Option<T> {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        value.0.is_true().then(|| scope.read(value)).transpose()
    }
}

impl<T: IntoScheme, E: Into<Box<dyn std::error::Error>>> IntoScheme for Result<T, E> {
    #[inline]
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        scope.make(self.map_err(Error::wrap)?)
    }
}

/// Implements both traits for collections, each with its further parameters and what it asks of them.
macro_rules! lists {
    ($($type:ident<T $(, $more:ident)?> { $($bounds:tt)* })*) => {$(
        impl<T: IntoScheme $(, $more)?> IntoScheme for $type<T $(, $more)?> {
            fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
                make_list(self, scope)
            }
        }

        impl<T: FromScheme $(, $more)?> FromScheme for $type<T $(, $more)?> where $($bounds)* {
            fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
                scope.items(value)?.into_iter().map(|item| scope.read::<T>(item)).collect()
            }
        }
    )*};
}

lists! {
    Vec<T> {}
    VecDeque<T> {}
    BTreeSet<T> { T: Ord }
    HashSet<T, S> { T: Eq + Hash, S: BuildHasher + Default }
}

impl<T: IntoScheme, const N: usize> IntoScheme for [T; N] {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        make_list(self, scope)
    }
}

impl<T: FromScheme, const N: usize> FromScheme for [T; N] {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        let items: Vec<T> = scope.read(value)?;
        items.try_into().map_err(|_| value.mismatch(&format!("a list of length {N}")))
    }
}

/// An entry of an association list.
struct Association<K, V>(K, V);

impl<K: IntoScheme, V: IntoScheme> IntoScheme for Association<K, V> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let (key, value) = (scope.make(self.0)?, scope.make(self.1)?);
        let pair = scope.cx.cons(key.0, value.0);
        Ok(scope.local(pair))
    }
}

/// The entries from last to first, so that in a map the first for a key counts, as for `assoc`.
fn associations<'s, K: FromScheme, V: FromScheme, M: FromIterator<(K, V)>>(
    list: Local<'s>,
    scope: &mut Scope<'s>,
) -> Result<M, Error> {
    let entries =
        scope.entries(list)?.into_iter().rev().map(|(key, value)| {
            Ok((scope.read(scope.local(key))?, scope.read(scope.local(value))?))
        });
    entries.collect()
}

impl<K: IntoScheme, V: IntoScheme, S> IntoScheme for HashMap<K, V, S> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        make_list(self.into_iter().map(|(key, value)| Association(key, value)), scope)
    }
}

impl<K: IntoScheme, V: IntoScheme> IntoScheme for BTreeMap<K, V> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        make_list(self.into_iter().map(|(key, value)| Association(key, value)), scope)
    }
}

impl<K: FromScheme + Eq + Hash, V: FromScheme, S: BuildHasher + Default> FromScheme
    for HashMap<K, V, S>
{
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        associations(value, scope)
    }
}

impl<K: FromScheme + Ord, V: FromScheme> FromScheme for BTreeMap<K, V> {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        associations(value, scope)
    }
}

impl Arguments for () {}

impl IntoValues for () {
    #[inline]
    fn convert(self, _: &mut Scope) -> Result<impl AsRef<[Value]> + use<>, Error> {
        Ok([])
    }
}

macro_rules! tuples {
    ($($count:literal ($($item:ident $type:ident)+))*) => {$(
        impl<$($type: IntoScheme),+> Arguments for ($($type,)+) {}

        impl<$($type: IntoScheme),+> IntoValues for ($($type,)+) {
            #[inline]
            fn convert(self, scope: &mut Scope) -> Result<impl AsRef<[Value]> + use<$($type),+>, Error> {
                let ($($item,)+) = self;
                Ok([$(scope.make($item)?.0),+])
            }
        }

        impl<$($type: IntoScheme),+> IntoScheme for ($($type,)+) {
            fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
                let ($($item,)+) = self;
                let items = [$(scope.make($item)?),+];
                Ok(scope.list(&items))
            }
        }

        impl<$($type: FromScheme),+> FromScheme for ($($type,)+) {
            fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
                let [$($item),+] = scope.items(value)?[..] else {
                    return Err(value.mismatch(concat!("a list of length ", $count)));
                };
                Ok(($(scope.read($item)?,)+))
            }
        }
    )*};
}

tuples! {
    1 (a A)
    2 (a A b B)
    3 (a A b B c C)
    4 (a A b B c C d D)
    5 (a A b B c C d D e E)
    6 (a A b B c C d D e E f F)
    7 (a A b B c C d D e E f F g G)
    8 (a A b B c C d D e E f F g G h H)
}
