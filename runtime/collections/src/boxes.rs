//! Boxes.

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Value, ValueBox};

#[inline(always)]
fn is_box(x: Value) -> bool {
    x.as_box().is_some()
}

#[inline(always)]
fn make_box(cx: &mut Cx, contents: Value) -> Value {
    ValueBox::new(cx, contents).value()
}

#[inline(always)]
fn unbox(_: &mut Cx, container: ValueBox) -> Outcome {
    Some(container.contents())
}

#[inline(always)]
fn set_box(cx: &mut Cx, container: ValueBox, contents: Value) -> Option<()> {
    container.check_mutable(cx)?;
    container.set(cx, contents);
    Some(())
}

cargo_scheme_core::primitives! {
    predicates {
        "box?" => is_box(x): Tests;
    }
    total {
        "box" => make_box(contents): Allocates;
    }
    inline {
        "unbox" => unbox(container): Reads;
        "set-box!" => set_box(container contents): Writes;
    }
}
