//! What the libraries are built on. They check the arguments, and make the records of matches.

pub(crate) mod mzscheme;
pub(crate) mod srfi;

use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::value::{Value, Vector};

use crate::engine::{Found, Slot};
use crate::limits::Excess;

/// `#f`, or a vector of the start and the end of each group, counted from `origin`.
#[inline]
fn positions(cx: &mut Cx, found: Found<'_>, origin: usize) -> Outcome {
    let position =
        |slot: Slot| slot.get().map_or(Value::FALSE, |at| Value::fixnum((origin + at) as i64));
    match found {
        Ok(Some(slots)) => {
            Some(Vector::from_fn(cx, slots.len(), |index| position(slots[index])).value())
        }
        Ok(None) => Some(Value::FALSE),
        Err(excess) => give_up(cx, excess),
    }
}

#[cold]
fn give_up<T>(cx: &mut Cx, excess: Excess) -> Option<T> {
    cx.fail_as(FaultKind::Restriction, excess.to_string(), &[])
}
