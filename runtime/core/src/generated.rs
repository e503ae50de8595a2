//! All that generated code names. Each generated crate imports this module whole.

pub use crate::fast::Attempt::Done;
pub use crate::fast::data::*;
pub use crate::fast::{fixnums as fx, flonums as fl, mixed};
pub use crate::io::Notation;
pub use crate::machine::suspend::*;
pub use crate::machine::{Code, Cx, Module, Outcome, Prefix, Procedure, Resume};
pub use crate::primitives::total::*;
pub use crate::primitives::{inline, outline as prim, procedure};
pub use crate::program::run_main;
pub use crate::value::Value;
use crate::value::{Closure, Location, Record};
pub use crate::{__parts as parts, __slots as slots, __support as support};

/// The functions that this module itself defines, and those of [`support`].
pub const FUNCTIONS: &str = "apply apply_values assign boolean call call0 call1 call2 \
    call3 call4 call_more captured character closure contents fail field finish fixnum flonum is_true \
    locate location only run_main run_main_with_rust supply save set_captured set_field suspend0 suspend1 \
    suspend2 suspend3 suspend4 suspend5 then to_float to_value";

/// Defines the functions of a crate that need its `MODULE`, to know which table a site is in.
#[doc(hidden)]
#[macro_export]
macro_rules! __support {
    () => {
        /// Says where a primitive, or a procedure that is never resumed, has failed.
        #[cold]
        #[inline(never)]
        fn fail(cx: &mut Cx, site: u32) -> Outcome {
            cx.fail_at(MODULE.site(site))
        }

        /// Saves the caller's frame, because the call at `site` is unwinding.
        #[cold]
        #[inline(never)]
        fn save<const N: usize>(cx: &mut Cx, site: u32, resume: Resume<{ N }>, saved: &[Value; N]) -> Outcome {
            cx.save(resume, MODULE.site(site), saved)
        }

        /// Goes on with `resume` after a call: now if it returned, or from the heap if it is unwinding.
        #[inline(never)]
        fn then<const N: usize>(outcome: Outcome, cx: &mut Cx, site: u32, resume: Resume<{ N }>, saved: &[Value; N]) -> Outcome {
            match outcome {
                Some(result) => resume(cx, result, saved),
                None => save(cx, site, resume, saved),
            }
        }

        /// Passes on the outcome of a tail call, and says where it was if it failed without saying so.
        #[inline]
        fn locate(outcome: Outcome, cx: &mut Cx, site: u32) -> Outcome {
            match outcome {
                Some(_) => outcome,
                None => MODULE.locate_failure(cx, site),
            }
        }

        #[inline(always)]
        fn finish(prefix: Prefix, cx: &mut Cx, site: u32, outcome: Outcome) -> Outcome {
            prefix.finish(cx, MODULE.site(site), outcome)
        }

        /// Calls an unknown procedure, out of line.
        #[inline(always)]
        fn call(cx: &mut Cx, site: u32, callee: Value, arguments: &[Value]) -> Outcome {
            MODULE.call(cx, site, callee, arguments)
        }

        /// The same in line, for `count` arguments of which all but four have been passed.
        #[inline(always)]
        fn call_more(cx: &mut Cx, site: u32, callee: Value, count: usize, a: Value, b: Value, c: Value, d: Value) -> Outcome {
            let (own_count, mut enter) = callee.code().more;
            if own_count != count {
                cx.call_from(&MODULE, site, Some(count));
                enter = Cx::otherwise_more;
            }
            enter(cx, callee, a, b, c, d)
        }

        #[inline(never)]
        fn apply(cx: &mut Cx, site: u32, callee: Value, count: usize, list: Value) -> Outcome {
            cx.call_spread(MODULE.site(site), callee, count, list)
        }

        #[inline(never)]
        fn apply_values(cx: &mut Cx, site: u32, callee: Value, values: Value) -> Outcome {
            cx.call_with_values(MODULE.site(site), callee, values)
        }

        support! {
            call0 args0 otherwise0() call1 args1 otherwise1(a) call2 args2 otherwise2(a b)
            call3 args3 otherwise3(a b c) call4 args4 otherwise4(a b c d)
        }
    };
    ($($name:ident $entry:ident $otherwise:ident($($argument:ident)*))*) => {$(
        /// Calls an unknown procedure, with the arguments in registers.
        #[inline(always)]
        fn $name(cx: &mut Cx, site: u32, callee: Value $(, $argument: Value)*) -> Outcome {
            let enter = match callee.code().$entry {
                Some(enter) => enter,
                None => {
                    cx.call_from(&MODULE, site, None);
                    Cx::$otherwise
                }
            };
            enter(cx, callee $(, $argument)*)
        }
    )*};
}

/// Adds the primitives of these parts of the runtime to those of the core.
#[doc(hidden)]
#[macro_export]
macro_rules! __parts {
    ($($part:ident)*) => {
        $(#[allow(unused_imports)] pub use ::$part::total::*;)*
        parts! { @module prim outline $($part)* }
        parts! { @module inline inline $($part)* }
        parts! { @module procedure procedure $($part)* }
    };
    (@module $name:ident $entries:ident $($part:ident)*) => {
        #[allow(unused_imports)]
        pub mod $name {
            pub use $crate::primitives::$entries::*;
            $(pub use ::$part::$entries::*;)*
        }
    };
}

/// Names the slots of a crate's `MODULE`, in order. It is `first` if [`run_main`] loads it.
#[doc(hidden)]
#[macro_export]
macro_rules! __slots {
    (first: $($name:ident,)*) => { slots!(true; $($name,)*); };
    ($($name:ident,)*) => { slots!(false; $($name,)*); };
    ($is_first:literal; $($name:ident,)*) => {
        #[allow(non_camel_case_types)]
        pub enum Slot { $($name,)* }
        pub use Slot::*;

        impl Slot {
            #[inline]
            pub fn get(self, cx: &Cx) -> Value {
                MODULE.get::<$is_first>(cx, self as usize)
            }

            #[inline]
            pub fn set(self, cx: &mut Cx, value: Value) {
                MODULE.set::<$is_first>(cx, self as usize, value)
            }
        }
    };
}

pub const FALSE: Value = Value::FALSE;
pub const TRUE: Value = Value::TRUE;
pub const NULL: Value = Value::NULL;
pub const UNSPECIFIED: Value = Value::UNSPECIFIED;
pub const EOF: Value = Value::EOF;
pub const UNDEFINED: Value = Value::UNDEFINED;

/// The code of a closure that only carries the free variables of procedures, and is never called.
pub static ENVIRONMENT: Code = Code { name: "environment", ..Code::NONE };

#[inline]
pub const fn fixnum(n: i64) -> Value {
    Value::fixnum(n)
}

#[inline]
pub const fn character(c: char) -> Value {
    Value::char(c)
}

/// The compiler writes this only for numbers that need no heap.
#[inline]
pub fn flonum(x: f64) -> Value {
    Value::immediate_flonum(x).unwrap_or(UNDEFINED)
}

#[inline]
pub const fn boolean(truth: bool) -> Value {
    Value::boolean(truth)
}

#[inline]
pub const fn is_true(value: Value) -> bool {
    value.is_true()
}

#[inline]
pub fn closure(cx: &mut Cx, code: &'static Code, captured: &[Value]) -> Value {
    Closure::new(cx, code, captured).value()
}

#[inline]
pub fn captured(closure: Value, index: usize) -> Value {
    Closure::assume(closure).captured_unchecked(index)
}

/// Ties the knot of closures that capture each other.
#[inline]
pub fn set_captured(cx: &mut Cx, index: usize, closure: Value, value: Value) {
    Closure::assume(closure).set_captured(cx, index, value);
}

#[inline]
pub fn location(cx: &mut Cx, value: Value) -> Value {
    Location::new(cx, value).value()
}

#[inline]
pub fn contents(location: Value) -> Value {
    Location::assume(location).contents()
}

#[inline]
pub fn assign(cx: &mut Cx, location: Value, value: Value) {
    Location::assume(location).set(cx, value);
}

/// A copy of a closure that holds only the values whose bits are set, 32 to a fixnum, in `kept`.
#[inline(never)]
pub fn only(cx: &mut Cx, closure: Value, kept: &[Value]) -> Value {
    let closure = Closure::assume(closure);
    let is_kept = |index: usize| {
        kept[index / 32].as_fixnum().is_some_and(|bits| bits >> (index % 32) & 1 == 1)
    };
    let value = |index| if is_kept(index) { closure.captured(index) } else { FALSE };
    Closure::from_fn(cx, closure.code(), closure.count(), value).value()
}

/// A field that the type of `record` is known to have.
#[inline]
pub fn field(record: Value, index: usize) -> Value {
    Record::assume(record).field_unchecked(index).get()
}

#[inline]
pub fn set_field(cx: &mut Cx, record: Value, index: usize, value: Value) -> Value {
    cx.heap.store(Record::assume(record).field_unchecked(index), value);
    UNSPECIFIED
}

#[inline]
pub fn to_value(cx: &mut Cx, x: f64) -> Value {
    Value::flonum(cx, x)
}

/// For a value that is known to be a flonum.
#[inline]
pub fn to_float(flonum: Value) -> f64 {
    flonum.assume_flonum()
}
