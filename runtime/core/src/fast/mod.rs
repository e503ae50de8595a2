//! The shortcuts that optimised code inlines.
//!
//! A *shortcut* does what a primitive does, for operands whose types the compiler has made sure of,
//! and it cannot fail. A *partial* one may decline instead, as for an overflow or an index that is out
//! of range, and has then changed nothing. Flonums and booleans are passed as `f64` and `bool`.
//!
//! The rows of the table of primitives say which shortcuts serve them.

use crate::value::{Bytevector, Pair, Text, Type, Value, Vector};

/// What the compiler knows of a shortcut.
#[derive(PartialEq, Eq, Hash, Debug)]
pub struct Shortcut {
    /// How generated code names it.
    pub path: &'static str,
    pub takes_cx: bool,
    pub parameters: &'static [Type],
    pub result: Type,
    pub is_partial: bool,
}

/// What a partial shortcut gives. Unlike an `Option<Value>` it has a tag, so LLVM never tests a
/// computed value for zero.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Attempt<T> {
    Done(T),
    Declined,
}

/// A type that a shortcut takes or gives, and how generated code holds it.
trait Operand {
    const TYPE: Type;
    type Held;

    fn assume(held: Self::Held) -> Self;
    fn hold(self) -> Self::Held;
}

/// The tagged word of a fixnum. Words compare as their numbers do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fixnum(i64);

impl Fixnum {
    #[inline(always)]
    fn new(n: i64) -> Fixnum {
        Fixnum(n << 1 | 1)
    }

    #[inline(always)]
    fn checked(n: i64) -> Option<Fixnum> {
        n.checked_mul(2).map(|word| Fixnum(word | 1))
    }

    #[inline(always)]
    fn get(self) -> i64 {
        self.0 >> 1
    }
}

/// A value that should be an index. If it is no fixnum or is negative, this is too large for any
/// sequence, so the test of the bounds is the only one.
struct Index(u64);

macro_rules! operands {
    ($($type:ty: $known:expr, $held:ty, $assume:expr, $hold:expr;)*) => {$(
        impl Operand for $type {
            const TYPE: Type = $known;
            type Held = $held;

            #[inline(always)]
            fn assume(held: $held) -> $type {
                $assume(held)
            }

            #[inline(always)]
            fn hold(self) -> $held {
                $hold(self)
            }
        }
    )*};
}

operands! {
    Value: Type::ANY, Value, |it| it, |it| it;
    f64: Type::FLONUM, f64, |it| it, |it| it;
    bool: Type::BOOLEAN, bool, |it| it, |it| it;
    (): Type::OTHER, Value, |_| (), |()| Value::UNSPECIFIED;
    Fixnum: Type::FIXNUM, Value, |it: Value| Fixnum(it.bits() as i64), |Fixnum(word)| Value::from_fixnum_word(word);
    Index: Type::ANY, Value, |it: Value| Index((it.bits() ^ 1).rotate_right(1)), |Index(n)| Value::fixnum(n as i64);
    char: Type::CHAR, Value, Value::assume_char, Value::char;
    Pair: Type::PAIR, Value, Pair::assume, Pair::value;
    Vector: Type::VECTOR, Value, Vector::assume, Vector::value;
    Text: Type::STRING, Value, Text::assume, Text::value;
    Bytevector: Type::BYTEVECTOR, Value, Bytevector::assume, Bytevector::value;
}

/// Defines the shortcuts of a module, and their descriptions in its `rows`. `prefix` is how generated
/// code names the module. One that begins with `[cx]` gets the `Cx`.
macro_rules! shortcuts {
    (
        prefix $prefix:literal;
        total { $($([$t_cx:ident])? $t:ident($($t_arg:ident: $t_type:tt),*) -> $t_result:tt = $t_body:expr;)* }
        partial { $($([$p_cx:ident])? $p:ident($($p_arg:ident: $p_type:tt),*) -> $p_result:tt = $p_body:expr;)* }
    ) => {
        $(#[inline(always)]
        pub fn $t($($t_cx: &mut Cx,)? $($t_arg: shortcuts!(@held $t_type)),*) -> shortcuts!(@held $t_result) {
            $(let $t_arg = <$t_type as Operand>::assume($t_arg);)*
            <$t_result as Operand>::hold($t_body)
        })*

        $(#[inline(always)]
        pub fn $p($($p_cx: &mut Cx,)? $($p_arg: shortcuts!(@held $p_type)),*) -> Attempt<shortcuts!(@held $p_result)> {
            $(let $p_arg = <$p_type as Operand>::assume($p_arg);)*
            Attempt::Done(<$p_result as Operand>::hold($p_body))
        })*

        #[allow(non_upper_case_globals)]
        pub mod rows {
            use super::*;

            $(shortcuts!(@row $prefix false [$($t_cx)?] $t ($($t_type)*) $t_result);)*
            $(shortcuts!(@row $prefix true [$($p_cx)?] $p ($($p_type)*) $p_result);)*

            /// Each shortcut as a function of values, for the tests.
            pub const BOXED: &[(&$crate::fast::Shortcut, $crate::fast::boxed::Boxed)] = &[
                $((&$t, shortcuts!(@boxed [$($t_cx)?] $t ($($t_arg)*) Attempt::Done)),)*
                $((&$p, shortcuts!(@boxed [$($p_cx)?] $p ($($p_arg)*) std::convert::identity)),)*
            ];
        }
    };
    (@held f64) => { f64 };
    (@held bool) => { bool };
    (@held $other:tt) => { Value };
    (@row $prefix:literal $is_partial:literal [$($cx:ident)?] $name:ident ($($type:tt)*) $result:tt) => {
        pub const $name: $crate::fast::Shortcut = $crate::fast::Shortcut {
            path: concat!($prefix, stringify!($name)),
            takes_cx: !stringify!($($cx)?).is_empty(),
            parameters: &[$(<$type as Operand>::TYPE),*],
            result: <$result as Operand>::TYPE,
            is_partial: $is_partial,
        };
    };
    (@boxed [$($cx:ident)?] $name:ident ($($arg:ident)*) $attempt:path) => {
        |cx, operands| {
            use $crate::fast::boxed::Unboxed;
            let &[$($arg),*] = operands else { panic!("a row has a shortcut of another arity") };
            let Attempt::Done(result) = $attempt(super::$name($({ let $cx = &mut *cx; $cx },)? $(Unboxed::of($arg)),*)) else {
                return None;
            };
            Some($crate::value::IntoValue::into_value(result, cx))
        }
    };
}

/// What is in an `Option`; if nothing is, the shortcut declines.
macro_rules! ensure {
    ($option:expr) => {
        match $option {
            Some(inner) => inner,
            None => {
                $crate::hint::unlikely();
                return $crate::fast::Attempt::Declined;
            }
        }
    };
}

pub mod boxed;
pub mod data;
pub mod fixnums;
pub mod flonums;
pub mod mixed;
