//! The fast paths that optimised code inlines.
//!
//! An *attempt* does what the primitive of the same name does in the common case, and calls nothing.
//! In any other case, an error or a full nursery too, it declines and has changed nothing that a
//! program can see; the caller then goes to a copy of its code that calls the primitives. Since no
//! slow path comes back, LLVM learns each type at its first check, and saves no register for one.
//!
//! An attempt takes `cx` if its primitive allocates an object or writes.

use crate::value::Value;

/// Unlike an `Option<Value>` it has a tag, so LLVM never tests a computed value for zero.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Attempt {
    Done(Value),
    Declined,
}

/// Defines attempts, and the list of their names. In a body, `ensure!` declines.
macro_rules! attempts {
    ($($name:ident($($parameter:ident $(: $type:ty)?),*) => $result:expr;)*) => {
        $(#[inline(always)]
        pub fn $name($($parameter: attempts!(@type $($type)?)),*) -> $crate::fast::Attempt {
            $crate::fast::Attempt::Done($result)
        })*

        pub const ATTEMPTS: &[&str] = &[$(stringify!($name)),*];
    };
    (@type) => { $crate::value::Value };
    (@type $type:ty) => { $type };
}

/// What is in an `Option`; if nothing is, the attempt declines.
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

/// The float of a flonum that is not on the heap.
macro_rules! float {
    ($x:ident) => {
        ensure!($x.as_immediate_flonum())
    };
}

/// The flonum of a float that needs no heap.
macro_rules! flonum {
    ($x:expr) => {
        ensure!($crate::value::Value::immediate_flonum($x))
    };
}

mod data;
mod numbers;
#[cfg(test)]
mod tests;

pub use data::*;
pub use numbers::{fixnums, flonums, mixed, reals};
