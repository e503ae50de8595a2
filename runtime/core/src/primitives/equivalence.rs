//! The equivalence predicates, and booleans.

use crate::data::equivalence::{equal, eqv};
use crate::machine::Cx;
use crate::value::{Argument, Value};

#[inline(always)]
fn is_eq(a: Value, b: Value) -> bool {
    a == b
}

#[inline(always)]
fn not(x: Value) -> bool {
    !x.is_true()
}

#[inline(always)]
fn is_boolean(x: Value) -> bool {
    x.as_boolean().is_some()
}

/// Whether each argument is `related` to the next. All are checked, whatever the answer.
pub fn chain<T: Argument + Copy>(
    cx: &mut Cx,
    first: T,
    rest: &[Value],
    related: fn(T, T) -> bool,
) -> Option<bool> {
    let (mut previous, mut holds) = (first, true);
    for &next in rest {
        let next = cx.expect(next)?;
        holds = holds && related(previous, next);
        previous = next;
    }
    Some(holds)
}

fn booleans_equal(cx: &mut Cx, first: bool, second: bool, rest: &[Value]) -> Option<bool> {
    Some(chain(cx, second, rest, |a, b| a == b)? && first == second)
}

primitives! {
    predicates {
        "eq?" => is_eq(a b): Tests;
        "eqv?" => eqv(a b): Tests;
        "equal?" => equal(a b): Reads;
        "not" => not(x): Tests.tests(Type::FALSE);
        "boolean?" => is_boolean(x): Tests.tests(Type::BOOLEAN);
    }
    checked {
        "boolean=?" => booleans_equal(first second ..rest): Tests;
    }
}
