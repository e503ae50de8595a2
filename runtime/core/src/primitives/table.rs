//! The macros that make the table of primitives.

/// Makes the crate a part of the runtime, with the tables of these modules.
#[macro_export]
macro_rules! part {
    ($($area:ident)*) => {
        $crate::areas! { $($area)* }

        /// Where the compiler's build script finds the source that it carries.
        pub const PACKAGE_DIR: &str = env!("CARGO_MANIFEST_DIR");
    };
}

/// Gathers what the tables of these modules made.
#[macro_export]
macro_rules! areas {
    ($($($area:ident)::+)*) => {
        /// The entries that optimised code inlines: a fast path, and a call for the rest.
        pub mod inline {
            $(#[allow(unused_imports)] pub use super::$($area)::+::inline::*;)*
        }

        /// Those of them that cannot fail.
        pub mod total {
            $(#[allow(unused_imports)] pub use super::$($area)::+::total::*;)*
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
        pub fn all() -> impl Iterator<Item = &'static $crate::primitives::Primitive> {
            [$($($area)::+::TABLE),*].into_iter().flatten()
        }
    };
}

/// The table of one module. A row is `"name" => function(required… [optional…] ..rest): Effect;`.
/// The types of its parameters and result come from the function's signature. After the effect may
/// come the methods of [`super::Primitive`] that say more, as in `Reads.always(&data::car)`. A checked
/// row with a rest argument may end in `or function`, which its procedure calls for two arguments.
///
/// | section | the function is | |
/// |---|---|---|
/// | `predicates` | `fn(Value…) -> bool` | inlined; no optional or rest arguments |
/// | `total` | `fn(cx, Value…, &[Value]) -> impl IntoValue` | inlined; no optional arguments |
/// | `inline` | `fn(cx, impl Argument…) -> Option<impl IntoValue>` | no optional or rest arguments |
/// | `checked` | `fn(cx, impl Argument…, Option<impl Argument>…, &[Value]) -> Option<impl IntoValue>` | |
///
/// Mark the functions of the first three `#[inline(always)]`, and keep them to a fast path.
#[doc(hidden)]
#[macro_export]
macro_rules! primitives {
    (
        $(predicates { $($p_name:literal => $p:ident($($p_arg:ident)*): $p_effect:ident $(.$p_trait:ident $p_value:tt)*;)* })?
        $(total { $($t_name:literal => $t:ident($($t_arg:ident)* $(..$t_rest:ident)?): $t_effect:ident $(.$t_trait:ident $t_value:tt)*;)* })?
        $(inline { $($i_name:literal => $i:ident($($i_arg:ident)*): $i_effect:ident $(.$i_trait:ident $i_value:tt)*;)* })?
        $(checked { $($c_name:literal => $c:ident(
            $($c_arg:ident)* $([$($c_optional:ident)+])? $(..$c_rest:ident)?
        ): $c_effect:ident $(.$c_trait:ident $c_value:tt)* $(or $c_two:ident)?;)* })?
    ) => {
        #[allow(dead_code)]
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

        #[allow(unused_imports)]
        pub(crate) mod total {
            $(pub use super::inline::{$($p),*};)?
            $(pub use super::inline::{$($t),*};)?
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

            $($($crate::primitives!(@checked $i_name $i $i_effect ($($i_arg)*) () ());)*)?
            $($($crate::primitives!(@checked $c_name $c $c_effect ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?));)*)?
        }

        mod apply {
            use $crate::primitives::table::scope::*;

            $($($crate::primitives!(@apply Bool $p ($($p_arg)*) () ());)*)?
            $($($crate::primitives!(@apply Value $t ($($t_arg)*) () ($($t_rest)?));)*)?
            $($($crate::primitives!(@apply Outcome $i ($($i_arg)*) () ());)*)?
            $($($crate::primitives!(@apply Outcome $c ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?));)*)?
        }

        #[allow(non_upper_case_globals)]
        pub(crate) mod procedure {
            use $crate::primitives::table::scope::*;

            $($($crate::primitives!(@procedure Bool $p_name $p ($($p_arg)*) () ());)*)?
            $($($crate::primitives!(@procedure Value $t_name $t ($($t_arg)*) () ($($t_rest)?));)*)?
            $($($crate::primitives!(@procedure Outcome $i_name $i ($($i_arg)*) () ());)*)?
            $($($crate::primitives!(@procedure Outcome $c_name $c ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?) $($c_two)?);)*)?
        }

        pub(crate) static TABLE: &[$crate::primitives::Primitive] = {
            #[allow(unused_imports)]
            use $crate::primitives::table::scope::{Effect, Primitive, Returns, Type, data, fl, fx};
            &[
                $($($crate::primitives!(@row Bool true $p_name $p $p_effect ($($p_arg)*) () ())$(.$p_trait $p_value)*,)*)?
                $($($crate::primitives!(@row Value true $t_name $t $t_effect ($($t_arg)*) () ($($t_rest)?))$(.$t_trait $t_value)*,)*)?
                $($($crate::primitives!(@row Outcome true $i_name $i $i_effect ($($i_arg)*) () ())$(.$i_trait $i_value)*,)*)?
                $($($crate::primitives!(@row Outcome false $c_name $c $c_effect
                    ($($c_arg)*) ($($($c_optional)+)?) ($($c_rest)?))$(.$c_trait $c_value)*,)*)?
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
                ($(Some($arg),)* None,) => $crate::primitives!(@call $returns $f cx $($arg,)* $($optional,)* $($rest,)?),
                _ => cx.wrong_count(super::procedure::$f.value(), arguments.len()),
            }
        }
    };

    (@procedure $returns:ident $name:literal $f:ident $($parameters:tt)*) => {
        pub static $f: Procedure = Procedure::new(&$crate::primitives!(@code $returns $name $f $($parameters)*));
    };
    (@code $returns:ident $name:literal $f:ident ($a:ident) () ()) => {
        Code { name: $name, args1: Some(|cx, _, $a| $crate::primitives!(@call $returns $f cx $a,)), ..Code::NONE }
    };
    (@code $returns:ident $name:literal $f:ident ($a:ident $b:ident) () ()) => {
        Code {
            name: $name,
            args2: Some(|cx, _, $a, $b| $crate::primitives!(@call $returns $f cx $a, $b,)),
            ..Code::NONE
        }
    };
    (@code $returns:ident $name:literal $f:ident ($a:ident $b:ident $c:ident) () ()) => {
        Code {
            name: $name,
            args3: Some(|cx, _, $a, $b, $c| $crate::primitives!(@call $returns $f cx $a, $b, $c,)),
            ..Code::NONE
        }
    };
    (@code $returns:ident $name:literal $f:ident $required:tt $optional:tt $rest:tt $two:ident) => {
        Code {
            args2: Some(|cx, _, a, b| super::outline::$two(cx, a, b)),
            ..$crate::primitives!(@code $returns $name $f $required $optional $rest)
        }
    };
    (@code $returns:ident $name:literal $f:ident ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {
        Code {
            name: $name,
            any: |cx, _, count| cx.with_arguments(count, &super::apply::$f),
            arity: arity(
                $crate::primitives!(@count $($arg)*),
                $crate::primitives!(@count $($optional)*),
                $crate::primitives!(@present $($rest)?),
            ),
            ..Code::NONE
        }
    };

    (@row $returns:ident $is_inline:literal $name:literal $f:ident $effect:ident
        ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {{
        let (parameters, result) = $crate::primitives!(@types $returns $f ($($arg)*) ($($optional)*) ($($rest)?));
        Primitive {
            name: $name,
            function: stringify!($f),
            package: env!("CARGO_PKG_NAME"),
            required: $crate::primitives!(@count $($arg)*),
            optional: $crate::primitives!(@count $($optional)*),
            has_rest: $crate::primitives!(@present $($rest)?),
            effect: Effect::$effect,
            returns: Returns::$returns,
            is_inline: $is_inline,
            parameters,
            result,
            tested: None,
            shortcuts: &[],
            is_covered: false,
            is_scaling: false,
            procedure: &procedure::$f,
            apply: apply::$f,
        }
    }};

    (@types Bool $($ignored:tt)*) => { (&[], Type::BOOLEAN) };
    // Each parameter lends its name to a type parameter, which Rust infers from the function.
    (@types $returns:ident $f:ident ($($arg:ident)*) ($($optional:ident)*) ($($rest:ident)?)) => {{
        #[allow(non_camel_case_types, clippy::type_complexity)]
        const fn types<$($arg: $crate::value::Argument,)* $($optional,)* R: $crate::value::IntoValue>(
            _: fn(&mut $crate::machine::Cx $(, $arg)* $(, Option<$optional>)* $(, $crate::primitives!(@slice $rest))?)
                -> $crate::primitives!(@result $returns R),
        ) -> (&'static [Type], Type) {
            (const { &[$($arg::TYPE),*] }, R::TYPE)
        }
        types($f)
    }};
    (@slice $rest:ident) => { &[$crate::value::Value] };
    (@result Value $type:ty) => { $type };
    (@result Outcome $type:ty) => { Option<$type> };

    (@count $($item:ident)*) => { <[&str]>::len(&[$(stringify!($item)),*]) };
    (@present) => { false };
    (@present $item:ident) => { true };
}

/// What the code that `primitives!` writes can see.
pub mod scope {
    pub use crate::fast::data::rows as data;
    pub use crate::fast::fixnums::rows as fx;
    pub use crate::fast::flonums::rows as fl;
    pub use crate::hint::unlikely;
    pub use crate::machine::{Code, Cx, Outcome, Procedure, arity};
    pub use crate::primitives::{Effect, Primitive, Returns};
    pub use crate::value::{Argument, IntoValue, Type, Value};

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
