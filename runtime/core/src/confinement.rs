//! Running code that nobody has asked to run, as an editor does with the macros of a file that it opens.
//!
//! Confined code may compute, read ordinary files and print. Each primitive that could do more asks
//! [`permit`] first. It is a fact about the process, so no heap or thread can be left out.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::machine::{Cx, FaultKind};

static IS_CONFINED: AtomicBool = AtomicBool::new(false);

/// Confines all the Scheme code of this process, for good.
pub fn confine() {
    IS_CONFINED.store(true, Ordering::SeqCst);
}

pub fn is_confined() -> bool {
    IS_CONFINED.load(Ordering::SeqCst)
}

/// Fails if the code is confined. `deed` is what it was about to do, such as "delete a file".
pub fn permit(cx: &mut Cx, deed: &str) -> Option<()> {
    if is_confined() {
        let message = format!("in an editor, expand-time code may not {deed}");
        return cx.fail_as(FaultKind::Restriction, message, &[]);
    }
    Some(())
}
