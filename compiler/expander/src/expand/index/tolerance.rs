//! Going on where a compilation would stop, so that the index of a file with errors is as full as it can be.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::Syntax;

use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Expander, Job};
use crate::module::{LibraryName, Unit};

impl Job {
    /// Goes on without a part of a declaration, if there are notes to keep its error in.
    pub fn pass_over(&mut self, error: Box<Diagnostic>) -> Result<()> {
        let Some(notes) = &mut self.notes else { return Err(error) };
        notes.misreadings.extend(error.separate());
        Ok(())
    }
}

impl Expander<'_> {
    /// What stands in for an import that has failed with `error`. No name is then reported as unbound.
    pub fn without_import(&mut self, error: Box<Diagnostic>) -> Result<Rc<Unit>> {
        let recovers = self.unit.recovery.is_on;
        let Some(notes) = self.notes().filter(|_| recovers) else { return Err(error) };
        notes.errors.extend(error.separate());
        self.unit.recovery.is_blind = true;
        Ok(Rc::new(Unit::empty(LibraryName::new(&["a failed import"]))))
    }

    /// Indexes operands that need not be expressions, and so have no errors of their own.
    pub fn index_doubtful(&mut self, operands: &[Syntax]) {
        if self.notes().is_some() {
            let was_blind = std::mem::replace(&mut self.unit.recovery.is_blind, true);
            let _ = self.expressions(operands);
            self.unit.recovery.is_blind = was_blind;
        }
    }

    /// Hands the errors in a unit's `outcome` to the notes, if there are any.
    pub fn tolerate(&mut self, outcome: Result<()>, is_finished: bool) -> Result<()> {
        let Some(notes) = self.notes() else { return outcome };
        notes.resolve_mentions();
        match outcome {
            Err(errors) if is_finished => notes.errors.extend(errors.separate()),
            outcome => return outcome,
        }
        Ok(())
    }

    /// An editor has no more use for an expansion once the text has changed.
    pub fn check_cancellation(&mut self) -> Result<()> {
        if self.registry.watchdog.interrupt().is_raised() && self.notes().is_some() {
            return Err(Diagnostic::new("the expansion was cancelled", self.context.span).fatal());
        }
        Ok(())
    }
}
