//! What ends an expansion that would not end by itself.

use cargo_scheme_runtime::evaluation;
use cargo_scheme_runtime::syntax::{MAX_NESTING, MAX_PIECES, Syntax, Tally};

use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Expander;
use crate::interpret::SECONDS_VARIABLE;
use crate::source::show;

/// How often one form may be rewritten.
const MAX_STEPS: usize = 100_000;

/// The work that one top-level form may take. Its unit is that of putting one item in a list.
const MAX_EFFORT: usize = 50_000_000;
const STEP_EFFORT: usize = 50;
const EXPRESSION_EFFORT: usize = 12;
/// For a syntax object that passes through a transformer's heap.
pub(crate) const OBJECT_EFFORT: usize = 8;

/// About what a unit of it may leave in memory, and how often that is compared with the heap's limit.
const BYTES_PER_EFFORT: usize = 32;
const MEASURED_EFFORT: usize = 1 << 14;

const ENDLESS: &str = "a macro may be expanding into itself without end";

impl Expander<'_> {
    pub fn descend(&mut self) -> Result<()> {
        self.context.depth += 1;
        if self.context.depth <= MAX_NESTING {
            return self.spend(EXPRESSION_EFFORT);
        }
        let message = format!("the expansion nests more than {MAX_NESTING} deep");
        Err(Diagnostic::new(message, self.context.span).help(ENDLESS).fatal())
    }

    /// Counts one more of the `steps` that a form has taken, by the macro or splice `form`.
    pub fn count_step(&mut self, form: &Syntax, steps: &mut usize) -> Result<()> {
        *steps += 1;
        if *steps <= MAX_STEPS {
            return self.spend(STEP_EFFORT);
        }
        let keyword = show(&form.head().unwrap_or_else(|| form.clone()));
        let message = format!("the expansion of `{keyword}` has not ended after {MAX_STEPS} steps");
        Err(Diagnostic::new(message, self.context.span).help(ENDLESS).fatal())
    }

    pub fn spend(&mut self, effort: usize) -> Result<()> {
        self.check_cancellation()?;
        self.unit.effort = self.unit.effort.saturating_add(effort);
        if self.registry.instances.is_embedded() {
            self.spend_from_the_call(effort)?;
        }
        if self.unit.effort <= MAX_EFFORT {
            return Ok(());
        }
        let error =
            Diagnostic::new("the expansion of this form has grown too large", self.context.span);
        Err(error.help("a macro may be growing without end; if not, split the form").fatal())
    }

    /// In a Rust program, an expansion is under the limits of the call that it is part of.
    fn spend_from_the_call(&mut self, effort: usize) -> Result<()> {
        let (cx, total) = (&mut self.registry.instances.cx, self.unit.effort);
        let has_passed = |interval| total / interval - (total - effort) / interval;
        let message = if !evaluation::spend_steps(cx, has_passed(EXPRESSION_EFFORT) as i64) {
            "the call has been stopped"
        } else if has_passed(MEASURED_EFFORT) > 0
            && !evaluation::has_room(cx, total.saturating_mul(BYTES_PER_EFFORT))
        {
            "out of memory: the expansion of this form would not fit the heap"
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(message, self.context.span).fatal())
    }

    /// Counts the syntax that the macro `keyword` has just built.
    pub fn count_output(&mut self, keyword: &Syntax) -> Result<()> {
        match Tally::take() {
            Tally { longest, .. } if longest > MAX_PIECES => Err(self.overgrown(keyword)),
            Tally { items, .. } => self.spend(items),
        }
    }

    pub fn overgrown(&self, keyword: &Syntax) -> Box<Diagnostic> {
        let message =
            format!("the output of `{}` has grown past {MAX_PIECES} parts", show(keyword));
        Diagnostic::new(message, self.context.span)
            .help("the macro may be growing without end")
            .fatal()
    }

    /// The error for expand-time code that the watchdog has stopped. `what` it ran for.
    pub fn timed_out(&self, what: &str) -> Box<Diagnostic> {
        let seconds = self.registry.watchdog.seconds();
        let message = format!("the code for {what} has not returned after {seconds} s");
        Diagnostic::new(message, self.context.span)
            .help(format!(
                "it may be in a loop without end; if not, set `{SECONDS_VARIABLE}` higher"
            ))
            .fatal()
    }
}
