//! What ends an expansion that would not end by itself.

use std::sync::{LazyLock, Mutex, MutexGuard};
use std::time::Duration;
use std::{env, thread};

use cargo_scheme_runtime::syntax::{MAX_NESTING, MAX_PIECES, Syntax, Tally};

use super::Expander;
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret;
use crate::source::show;

/// How often one form may be rewritten.
const MAX_STEPS: usize = 100_000;

/// The work that one top-level form may take. Its unit is that of putting one item in a list.
const MAX_EFFORT: usize = 50_000_000;
const STEP_EFFORT: usize = 50;
const EXPRESSION_EFFORT: usize = 12;
/// For a syntax object that passes through a transformer's heap.
pub(super) const OBJECT_EFFORT: usize = 8;

const ENDLESS: &str = "a macro may be expanding into itself without end";

impl Expander<'_, '_, '_> {
    pub(super) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return self.spend(EXPRESSION_EFFORT);
        }
        let message = format!("the expansion nests more than {MAX_NESTING} deep");
        Err(Diagnostic::new(message, self.span).help(ENDLESS).fatal())
    }

    /// Counts one more of the `steps` that a form has taken, by the macro or splice `form`.
    pub(super) fn count_step(&mut self, form: &Syntax, steps: &mut usize) -> Result<()> {
        *steps += 1;
        if *steps <= MAX_STEPS {
            return self.spend(STEP_EFFORT);
        }
        let keyword = show(&form.head().unwrap_or_else(|| form.clone()));
        let message = format!("the expansion of `{keyword}` has not ended after {MAX_STEPS} steps");
        Err(Diagnostic::new(message, self.span).help(ENDLESS).fatal())
    }

    pub(super) fn spend(&mut self, effort: usize) -> Result<()> {
        self.effort = self.effort.saturating_add(effort);
        if self.effort <= MAX_EFFORT {
            return Ok(());
        }
        let error = Diagnostic::new("the expansion of this form has grown too large", self.span);
        Err(error.help("a macro may be growing without end; if not, split the form").fatal())
    }

    /// Counts the syntax that the macro `keyword` has just built.
    pub(super) fn count_output(&mut self, keyword: &Syntax) -> Result<()> {
        match Tally::take() {
            Tally { longest, .. } if longest > MAX_PIECES => Err(self.overgrown(keyword)),
            Tally { items, .. } => self.spend(items),
        }
    }

    pub(super) fn overgrown(&self, keyword: &Syntax) -> Box<Diagnostic> {
        let message =
            format!("the output of `{}` has grown past {MAX_PIECES} parts", show(keyword));
        Diagnostic::new(message, self.span).help("the macro may be growing without end").fatal()
    }

    /// The error for expand-time code that the watchdog has stopped. `what` it ran for.
    pub(super) fn timed_out(&self, what: &str) -> Box<Diagnostic> {
        let message = format!("the code for {what} has not returned after {} s", *SECONDS);
        Diagnostic::new(message, self.span)
            .help(format!(
                "it may be in a loop without end; if not, set `{SECONDS_VARIABLE}` higher"
            ))
            .fatal()
    }
}

const SECONDS_VARIABLE: &str = "CARGO_SCHEME_MACRO_SECONDS";
const TICKS_A_SECOND: u64 = 10;

/// How long one call of expand-time code may take.
static SECONDS: LazyLock<u64> = LazyLock::new(|| {
    let given = env::var(SECONDS_VARIABLE).ok().and_then(|text| text.parse().ok());
    given.filter(|&seconds| seconds > 0).unwrap_or(10)
});

/// Interrupts the interpreter when a call has taken too long. Counting the interpreter's steps
/// would slow all that it runs, and would miss a loop around a slow primitive.
struct Watchdog {
    /// How many calls are under way, one inside another.
    calls: usize,
    /// Since the outermost began.
    ticks: u64,
    has_thread: bool,
    has_barked: bool,
}

static WATCHDOG: Mutex<Watchdog> =
    Mutex::new(Watchdog { calls: 0, ticks: 0, has_thread: false, has_barked: false });

fn watchdog() -> MutexGuard<'static, Watchdog> {
    WATCHDOG.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// Makes `call`, and gives `None` if it had to be stopped.
pub(super) fn in_time<T>(call: impl FnOnce() -> T) -> Option<T> {
    let mut dog = watchdog();
    if dog.calls == 0 {
        dog.ticks = 0;
    }
    dog.calls += 1;
    if !dog.has_thread {
        dog.has_thread = thread::Builder::new().spawn(keep_watch).is_ok();
    }
    drop(dog);

    let result = call();

    let mut dog = watchdog();
    let was_stopped = dog.has_barked;
    dog.calls -= 1;
    if dog.calls == 0 && std::mem::take(&mut dog.has_barked) {
        interpret::take_interrupt();
    }
    (!was_stopped).then_some(result)
}

/// Ticks are counted, and not time, so a process that was suspended is not late.
fn keep_watch() {
    loop {
        thread::sleep(Duration::from_millis(1000 / TICKS_A_SECOND));
        let mut dog = watchdog();
        dog.ticks += 1;
        if dog.calls == 0 {
            dog.has_thread = false;
            return;
        } else if dog.ticks > SECONDS.saturating_mul(TICKS_A_SECOND) {
            dog.has_barked = true;
            interpret::interrupt();
        }
    }
}
