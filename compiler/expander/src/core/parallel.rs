//! Parallel bindings, as the sequential `Let`s that core has.
//!
//! A `let` or a call evaluates all its operands, and only then makes its variables. A `Let` makes its
//! variable at once. A program can tell the two apart if that variable is assigned, and a continuation
//! returns twice into a later operand:
//!
//! ```scheme
//! (let ((total 0) (x (choose)))   ; each return from `choose` gets a `total` of its own
//!   (set! total (+ total x)))
//! ```
//!
//! So the value of such a variable waits in a temporary, and the variable is bound after all the others.

use super::{Expr, Var};

/// The bindings to make, in order. `temporary_for` gives a new variable for one that is assigned.
pub fn sequence(
    bindings: impl IntoIterator<Item = (Var, Expr)>,
    mut temporary_for: impl FnMut(Var) -> Option<Var>,
) -> Vec<(Var, Expr)> {
    let (mut bindings, mut postponed) = (Vec::from_iter(bindings), Vec::new());
    let mut last_call = None;
    for index in 0..bindings.len().saturating_sub(1) {
        let Some(temporary) = temporary_for(bindings[index].0) else { continue };
        let find = || bindings.iter().rposition(|(_, value)| value.may_call()).unwrap_or(0);
        if index >= *last_call.get_or_insert_with(find) {
            break;
        }
        let var = std::mem::replace(&mut bindings[index].0, temporary);
        postponed.push((var, Expr::local(temporary)));
    }
    bindings.extend(postponed);
    bindings
}
