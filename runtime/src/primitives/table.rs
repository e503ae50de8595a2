//! A row of the table of primitives, and the macros that make the table.

use crate::machine::{Cx, Outcome, Procedure};
use crate::value::Value;

/// The most that a primitive does, besides failing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Effect {
    /// Its result depends on the arguments alone, and it allocates nothing.
    Tests,
    /// The same, but it may allocate a number.
    Computes,
    /// It reads mutable data, and allocates nothing.
    Reads,
    /// It may read mutable data, and makes a new object.
    Allocates,
    /// It changes data, or deals with the world outside.
    Writes,
    /// It needs a file descriptor. If none is left, it has the driver collect and call it again, so its
    /// caller must be ready to be resumed. It has no rest argument.
    Opens,
    /// It works on a port. For a custom port it has the driver call a procedure, so where there may
    /// be one, its caller must be ready to be resumed. It has no rest argument.
    Transfers,
    /// It never returns.
    Raises,
    /// It tail-calls a procedure or a continuation, so its caller must be ready to be resumed.
    Calls,
}

impl Effect {
    pub fn may_call(self) -> bool {
        matches!(self, Effect::Opens | Effect::Transfers | Effect::Calls)
    }
}

/// The Rust signature of a primitive's entries.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Returns {
    /// `fn(arguments…) -> bool`
    Bool,
    /// `fn(cx, arguments…) -> Value`
    Value,
    /// `fn(cx, arguments…) -> Option<Value>`: the only kind that can fail.
    Outcome,
}

/// In its entries, each required argument is a `Value`, each optional one an `Option<Value>`, and
/// the rest a `&[Value]`.
pub struct Primitive {
    /// Rows may share a name. The one that takes the most argument counts is the procedure, and
    /// the others are faster ways to call it with a certain count.
    pub name: &'static str,
    /// Its name in the modules `outline` and `procedure`, and in `inline` if it is there.
    pub function: &'static str,
    pub required: usize,
    pub optional: usize,
    pub has_rest: bool,
    pub effect: Effect,
    pub returns: Returns,
    pub is_inline: bool,
    pub procedure: &'static Procedure,
    pub apply: fn(&mut Cx, &[Value]) -> Outcome,
}

impl Primitive {
    pub fn accepts(&self, count: usize) -> bool {
        count >= self.required && (self.has_rest || count <= self.required + self.optional)
    }
}

/// Gathers what the tables of these modules made.
macro_rules! areas {
    ($($($area:ident)::+)*) => {
        /// The entries that optimised code inlines: a fast path, and a call for the rest.
        pub mod inline {
            $(#[allow(unused_imports)] pub use super::$($area)::+::inline::*;)*
        }

        /// Every primitive as an ordinary function.
        pub mod outline {
            $(pub use super::$($area)::+::outline::*;)*
        }

        /// Every primitive as a procedure.
        pub mod procedure {
            $(pub use super::$($area)::+::procedure::*;)*
        }

        /// The whole table.
        pub fn all() -> impl Iterator<Item = &'static Primitive> {
            [$($($area)::+::TABLE),*].into_iter().flatten()
        }
    };
}

/// The table of one module. A row is `"name" => function(required… [optional…] ..rest): Effect;`.
///
/// | section | the function is | |
/// |---|---|---|
/// | `predicates` | `fn(Value…) -> bool` | inlined; no optional or rest arguments |
/// | `total` | `fn(cx, Value…, &[Value]) -> impl IntoValue` | inlined; no optional arguments |
/// | `inline` | `fn(cx, impl Argument…) -> Option<impl IntoValue>` | no optional or rest arguments |
/// | `checked` | `fn(cx, impl Argument…, Option<impl Argument>…, &[Value]) -> Option<impl IntoValue>` | |
///
/// Mark the functions of the first three `#[inline(always)]`, and keep them to a fast path.
macro_rules! primitives {
    (
        $(predicates { $($p_name:literal => $p:ident($($p_arg:ident)*): $p_effect:ident;)* })?
        $(total { $($t_name:literal => $t:ident($($t_arg:ident)* $(..$t_rest:ident)?): $t_effect:ident;)* })?
        $(inline { $($i_name:literal => $i:ident($($i_arg:ident)*): $i_effect:ident;)* })?
        $(checked { $($c_name:literal => $c:ident(
            $($c_arg:ident)* $([$($c_optional:ident)+])? $(..$c_rest:ident)?
        ): $c_effect:ident;)* })?
    ) => {
        pub(crate) mod inline {
            #[allow(unused_imports)]
            use $crate::primitives::table::scope::*;

            $($(#[inline(always)]
            pub fn $p($($p_arg: Value),*) -> bool {
                super::$p($($p_arg),*)
            })*)?

            $($(#[inline(always)]
            pub fn $t(cx: &mut Cx $(, $t_arg: Value)* $(, $t_rest: &[Value])?) -> Value {
                super::$t(cx $(, $t_arg)* $(, $t_rest)?).into_value(cx)
            })*)?

            $($(#[inline(always)]
            pub fn $i(cx: &mut Cx $(, $i_arg: Value)*) -> Outcome {
                // A refusal does not rejoin the fast path, so LLVM knows the types from here on.
                let ($(Some($i_arg),)*) = ($(Argument::accept($i_arg),)*) else {
                    unlikely();
                    super::outline::$i(cx $(, $i_arg)*);
                    return None;
                };
                let result = super::$i(cx $(, $i_arg)*);
                finish(cx, &$i_name, Effect::$i_effect, result)
            })*)?
        }

        pub(crate) mod outline {
            #[allow(unused_imports)]
            use $crate::primitives::table::scope::*;

            $($(#[inline(never)]
            pub fn $p($($p_arg: Value),*) -> bool {
                super::$p($($p_arg),*)
            })*)?

            $($(#[inline(never)]
            pub fn $t(cx: &mut Cx $(, $t_arg: Value)* $(, $t_rest: &[Value])?) -> Value {
                super::inline::$t(cx $(, $t_arg)* $(, $t_rest)?)
            })*)?

            $($(primitives!(@checked $i_name $i $i_effect ($($i_arg)*) () ());)*)?
            $($(primitives!(@checked $c_name $c $c_effect ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?));)*)?
        }

        mod apply {
            use $crate::primitives::table::scope::*;

            $($(primitives!(@apply Bool $p ($($p_arg)*) () ());)*)?
            $($(primitives!(@apply Value $t ($($t_arg)*) () ($($t_rest)?));)*)?
            $($(primitives!(@apply Outcome $i ($($i_arg)*) () ());)*)?
            $($(primitives!(@apply Outcome $c ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?));)*)?
        }

        #[allow(non_upper_case_globals)]
        pub(crate) mod procedure {
            use $crate::primitives::table::scope::*;

            $($(primitives!(@procedure Bool $p_name $p ($($p_arg)*) () ());)*)?
            $($(primitives!(@procedure Value $t_name $t ($($t_arg)*) () ($($t_rest)?));)*)?
            $($(primitives!(@procedure Outcome $i_name $i ($($i_arg)*) () ());)*)?
            $($(primitives!(@procedure Outcome $c_name $c ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?));)*)?
        }

        pub(crate) static TABLE: &[$crate::primitives::Primitive] = {
            use $crate::primitives::table::scope::{Effect, Primitive, Returns};
            &[
                $($(primitives!(@row Bool true $p_name $p $p_effect ($($p_arg)*) () ()),)*)?
                $($(primitives!(@row Value true $t_name $t $t_effect ($($t_arg)*) () ($($t_rest)?)),)*)?
                $($(primitives!(@row Outcome true $i_name $i $i_effect ($($i_arg)*) () ()),)*)?
                $($(primitives!(@row Outcome false $c_name $c $c_effect
                    ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?)),)*)?
            ]
        };
    };

    (@checked $name:literal $f:ident $effect:ident ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {
        #[inline(never)]
        pub fn $f(
            cx: &mut Cx $(, $arg: Value)* $(, $optional: Option<Value>)* $(, $rest: &[Value])?
        ) -> Outcome {
            #[allow(unused_labels)]
            let result = 'checks: {
                $(let Some($arg) = cx.expect($arg) else { break 'checks None };)*
                $(let Some($optional) = expect_optional(cx, $optional) else { break 'checks None };)*
                super::$f(cx $(, $arg)* $(, $optional)* $(, $rest)?)
            };
            let outcome = finish(cx, &$name, Effect::$effect, result);
            if const { matches!(Effect::$effect, Effect::Opens | Effect::Transfers) } && outcome.is_none() {
                let arguments = [$(Some($arg),)* $($optional,)*];
                return cx.save_retry(super::procedure::$f.value(), &arguments);
            }
            outcome
        }
    };

    (@call Bool $f:ident $cx:ident $($arg:ident,)*) => {
        Some(super::inline::$f($($arg),*).into_value($cx))
    };
    (@call Value $f:ident $cx:ident $($arg:ident,)*) => { Some(super::outline::$f($cx $(, $arg)*)) };
    (@call Outcome $f:ident $cx:ident $($arg:ident,)*) => { super::outline::$f($cx $(, $arg)*) };

    (@apply $returns:ident $f:ident ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {
        pub fn $f(cx: &mut Cx, arguments: &[Value]) -> Outcome {
            let mut more = arguments.iter();
            $(let $arg = more.next().copied();)*
            $(let $optional = more.next().copied();)*
            $(let $rest = std::mem::take(&mut more).as_slice();)?
            match ($($arg,)* more.next(),) {
                ($(Some($arg),)* None,) => primitives!(@call $returns $f cx $($arg,)* $($optional,)* $($rest,)?),
                _ => cx.wrong_count(super::procedure::$f.value(), arguments),
            }
        }
    };

    (@procedure $returns:ident $name:literal $f:ident $($parameters:tt)*) => {
        pub static $f: Procedure = Procedure::new(&primitives!(@code $returns $name $f $($parameters)*));
    };
    (@code $returns:ident $name:literal $f:ident ($a:ident) () ()) => {
        Code { name: $name, args1: Some(|cx, _, $a| primitives!(@call $returns $f cx $a,)), ..Code::NONE }
    };
    (@code $returns:ident $name:literal $f:ident ($a:ident $b:ident) () ()) => {
        Code {
            name: $name,
            args2: Some(|cx, _, $a, $b| primitives!(@call $returns $f cx $a, $b,)),
            ..Code::NONE
        }
    };
    // `+`, `<` and their kin are mostly passed to code that calls them with two arguments.
    (@code $returns:ident $name:literal $f:ident ($($a:ident)?) () ($rest:ident)) => {
        Code {
            name: $name,
            args2: Some(|cx, _, a, b| super::apply::$f(cx, &[a, b])),
            any: |cx, _, arguments| super::apply::$f(cx, arguments),
            arity: arity(primitives!(@count $($a)?), 0, true),
            ..Code::NONE
        }
    };
    (@code $returns:ident $name:literal $f:ident ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {
        Code {
            name: $name,
            any: |cx, _, arguments| super::apply::$f(cx, arguments),
            arity: arity(
                primitives!(@count $($arg)*),
                primitives!(@count $($optional)*),
                primitives!(@present $($rest)?),
            ),
            ..Code::NONE
        }
    };

    (@row $returns:ident $is_inline:literal $name:literal $f:ident $effect:ident
        ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {
        Primitive {
            name: $name,
            function: stringify!($f),
            required: primitives!(@count $($arg)*),
            optional: primitives!(@count $($optional)*),
            has_rest: primitives!(@present $($rest)?),
            effect: Effect::$effect,
            returns: Returns::$returns,
            is_inline: $is_inline,
            procedure: &procedure::$f,
            apply: apply::$f,
        }
    };

    (@count $($item:ident)*) => { <[&str]>::len(&[$(stringify!($item)),*]) };
    (@present) => { false };
    (@present $item:ident) => { true };
}

/// What the code that `primitives!` writes can see.
pub(super) mod scope {
    pub use super::{Effect, Primitive, Returns};
    pub use crate::hint::unlikely;
    pub use crate::machine::{Code, Cx, Outcome, Procedure, arity};
    pub use crate::value::Value;
    pub use crate::value::{Argument, IntoValue};

    #[inline(always)]
    pub fn expect_optional<T: Argument>(cx: &mut Cx, value: Option<Value>) -> Option<Option<T>> {
        value.map_or(Some(None), |value| cx.expect(value).map(Some))
    }

    #[inline(always)]
    pub fn finish(
        cx: &mut Cx,
        name: &'static &'static str,
        effect: Effect,
        result: Option<impl IntoValue>,
    ) -> Outcome {
        // The faults that pass through a primitive that calls are not its own.
        if result.is_none() && !matches!(effect, Effect::Calls) {
            cx.blame(name);
        }
        result.map(|result| result.into_value(cx))
    }
}
