//! The thunks that a program has for signals. The driver calls one as if the code that polled had.
//!
//! ```scheme
//! (set-signal-handler! 'hangup (lambda () (set! settings (read-settings))))
//! ```

use super::signals::{self, Signal};
use super::{Cx, FaultKind, Singleton, StackLimit};
use crate::value::{Value, Vector};

impl Cx {
    /// Lets this `Cx` have handlers. A process has one such, which runs on one thread.
    pub fn own_signals(&mut self) {
        self.heap.stack_limit = StackLimit::of_program();
    }

    /// `#f` is none.
    pub fn set_signal_handler(&mut self, signal: Signal, thunk: Value) -> Option<()> {
        let refuse = |cx: &mut Cx, why| cx.fail_as(FaultKind::Restriction, why, &[]);
        if !self.heap.stack_limit.is_of_program() {
            return refuse(self, "only a program or the REPL can handle signals");
        } else if !signals::set_handled(signal, thunk.is_true()) {
            return refuse(self, "this target has no signals");
        }
        self.signal_handlers()?.set(self, signal as usize, thunk);
        Some(())
    }

    fn signal_handlers(&mut self) -> Option<Vector> {
        let make = |cx: &mut Cx| Vector::new(cx, &Signal::ALL.map(|_| Value::FALSE)).value();
        self.singleton(Singleton::SignalHandlers, make).as_vector()
    }

    #[inline]
    pub(super) fn has_signals_to_handle(&self) -> bool {
        signals::have_arrived() && self.heap.stack_limit.is_of_program()
    }

    /// Has their handlers called before the continuation gets `value`.
    pub(super) fn handle_signals(&mut self, value: Value) {
        signals::take_cut_wait();
        for signal in Signal::ALL.into_iter().filter(|signal| signal.take()) {
            let thunk = self.signal_handlers().and_then(|thunks| thunks.get(signal as usize));
            if let Some(thunk) = thunk.filter(|thunk| thunk.is_true())
                && self.scheduler.is_none_or(|scheduler| !scheduler.takes_handler(self, thunk))
            {
                self.call_before(thunk, value);
            }
        }
    }
}
