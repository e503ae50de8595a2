//! Sorting by the standard orders, which needs no call of a procedure.

use std::cmp::Ordering;

use cargo_scheme_core::machine::{Cx, Outcome, Procedure};
use cargo_scheme_core::number::Real;
use cargo_scheme_core::primitives::procedure as numbers;
use cargo_scheme_core::value::{Value, Vector};
use cargo_scheme_text::procedure as text;

#[derive(Clone, Copy)]
enum Domain {
    Numbers,
    Characters,
    Strings,
}

/// What `less` compares, and whether it puts the greater first.
fn order_of(less: Value) -> Option<(Domain, bool)> {
    static ORDERS: [(&Procedure, Domain, bool); 6] = [
        (&numbers::all_less, Domain::Numbers, false),
        (&numbers::all_greater, Domain::Numbers, true),
        (&text::chars_lt, Domain::Characters, false),
        (&text::chars_gt, Domain::Characters, true),
        (&text::strings_lt, Domain::Strings, false),
        (&text::strings_gt, Domain::Strings, true),
    ];
    let &(_, domain, descends) = ORDERS.iter().find(|order| order.0.value() == less)?;
    Some((domain, descends))
}

fn compare_numbers(a: Value, b: Value) -> Option<Ordering> {
    match (a.as_flonum(), b.as_flonum()) {
        (Some(x), Some(y)) => x.partial_cmp(&y),
        _ => Real::of(a)?.compare(Real::of(b)?),
    }
}

fn compare_strings(a: Value, b: Value) -> Option<Ordering> {
    Some(a.as_text()?.cells().cmp(b.as_text()?.cells()))
}

/// Does nothing, and gives `None`, unless the order holds among all the items.
fn sort(items: &mut [Value], domain: Domain, descends: bool) -> Option<()> {
    let are_words = match domain {
        Domain::Numbers => items.iter().all(|item| item.is_fixnum()),
        Domain::Characters => items.iter().all(|item| item.as_char().is_some()),
        Domain::Strings => false,
    };
    if are_words {
        // Equal ones are the same, so stability cannot be seen.
        let flip = -i64::from(descends);
        items.sort_unstable_by_key(|item| item.bits() as i64 ^ flip);
        return Some(());
    }
    let compare = match domain {
        Domain::Numbers => compare_numbers,
        Domain::Characters => return None,
        Domain::Strings => compare_strings,
    };
    items.iter().try_for_each(|&item| compare(item, item).map(drop))?;
    items.sort_by(|&a, &b| {
        if descends { compare(b, a) } else { compare(a, b) }.unwrap_or(Ordering::Equal)
    });
    Some(())
}

/// A sorted copy of a vector or a proper list, or `#f` if that takes calls of `less`.
fn sorted_by_standard_order(cx: &mut Cx, less: Value, sequence: Value) -> Outcome {
    let Some((domain, descends)) = order_of(less) else { return Some(Value::FALSE) };
    let mut items: Vec<_> = match sequence.as_vector() {
        Some(vector) => vector.iter().collect(),
        None => sequence
            .items()
            .take(cargo_scheme_core::primitives::lists::length(cx, sequence)?)
            .collect(),
    };
    Some(match (sort(&mut items, domain, descends), sequence.as_vector()) {
        (None, _) => Value::FALSE,
        (Some(()), Some(_)) => Vector::new(cx, &items).value(),
        (Some(()), None) => cx.list(&items),
    })
}

cargo_scheme_core::primitives! {
    checked {
        "%sorted" => sorted_by_standard_order(less sequence): Allocates;
    }
}
