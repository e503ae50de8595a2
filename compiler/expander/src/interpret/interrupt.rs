//! Stopping interpreted code from another thread: for Ctrl-C, and when it has taken too long.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;
use std::{env, thread};

/// A flag that all the interpreted code of one session polls.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes the code stop at its next call or loop, as if by `exit`.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been raised. Code may run again after this.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }

    #[inline(always)]
    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

pub(crate) const SECONDS_VARIABLE: &str = "CARGO_SCHEME_MACRO_SECONDS";
const DEFAULT_SECONDS: u64 = 10;
const TICKS_A_SECOND: u64 = 10;

/// Raises an interrupt when a call has taken too long. Counting the interpreter's steps would
/// miss a loop around a slow primitive.
#[derive(Clone)]
pub(crate) struct Watchdog {
    interrupt: Interrupt,
    seconds: u64,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    /// How many calls are under way, one inside another.
    calls: usize,
    /// Since the outermost began.
    ticks: u64,
    has_thread: bool,
    has_expired: bool,
}

/// One call is timed for as long as this lives.
pub(crate) struct Watch(Watchdog);

impl Watchdog {
    pub fn new() -> Watchdog {
        let given = env::var(SECONDS_VARIABLE).ok().and_then(|text| text.parse().ok());
        let seconds = given.filter(|&seconds| seconds > 0).unwrap_or(DEFAULT_SECONDS);
        Watchdog { interrupt: Interrupt::default(), seconds, state: Arc::default() }
    }

    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    /// How long one call may take.
    pub fn seconds(&self) -> u64 {
        self.seconds
    }

    pub fn watch(&self) -> Watch {
        let mut state = self.state();
        if state.calls == 0 {
            state.ticks = 0;
        }
        state.calls += 1;
        if !state.has_thread {
            let watchdog = self.clone();
            state.has_thread = thread::Builder::new().spawn(move || watchdog.tick()).is_ok();
        }
        Watch(self.clone())
    }

    /// Ticks are counted, and not time, so a process that was suspended is not late.
    fn tick(&self) {
        loop {
            thread::sleep(Duration::from_millis(1000 / TICKS_A_SECOND));
            let mut state = self.state();
            state.ticks += 1;
            if state.calls == 0 {
                state.has_thread = false;
                return;
            } else if state.ticks > self.seconds.saturating_mul(TICKS_A_SECOND) {
                state.has_expired = true;
                self.interrupt.raise();
            }
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

impl Watch {
    /// Whether the call had to be stopped.
    pub fn has_expired(self) -> bool {
        self.0.state().has_expired
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let mut state = self.0.state();
        state.calls -= 1;
        if state.calls == 0 && std::mem::take(&mut state.has_expired) {
            self.0.interrupt.take();
        }
    }
}
