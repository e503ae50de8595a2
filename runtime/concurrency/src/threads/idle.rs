//! What wakes threads from outside, and what the scheduler does while none can run.

use std::time::Duration;

use cargo_scheme_core::io::parking::{self, Request};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::platform;
use cargo_scheme_core::value::{Text, Value};

use super::context::{Context, Field};
use super::{Threads, Wait, Wakening, awaited};
use crate::events::Waiter;
use crate::events::mailbox::Letter;
use crate::workers;

/// The longest sleep. A signal or a stop flag does not end every kind, and is seen within this time.
const NAP: Duration = Duration::from_millis(50);

impl Threads {
    /// Parks the running thread for a primitive that would have had to wait.
    pub(super) fn park_for(&mut self, cx: &mut Cx, request: Request) -> Outcome {
        // That of a descriptor which was closed must not be taken for this one's.
        self.wake_stirred();
        let (waiter, mut deadline) =
            (self.begin_wait(cx, Value::FALSE, Value::FALSE), request.deadline);
        for &watch in &request.watches {
            let is_current = |it: Waiter| self.all[it.thread].serial == it.serial;
            if !self.reactor.add(watch, waiter, is_current) {
                deadline = Some(platform::uptime() + Duration::from_millis(2));
            }
        }
        self.park(
            cx,
            Wait { deadline, is_for_device: !request.watches.is_empty(), ..Wait::default() },
        )
    }

    /// Acts on what can be known without asking the system.
    #[inline]
    pub(super) fn take_news(&mut self, cx: &mut Cx) {
        self.wake_stirred();
        if self.mailbox.has_letters() {
            self.read_letters(cx);
        }
    }

    #[inline]
    pub(super) fn wake_stirred(&mut self) {
        while let Some(watch) = parking::take_stirred() {
            self.reactor.take(watch).into_iter().for_each(|waiter| self.wake(waiter));
        }
    }

    fn read_letters(&mut self, cx: &mut Cx) {
        for letter in self.mailbox.take_letters() {
            let thunk = match letter {
                Letter::Wake(waiter) => {
                    self.wake(waiter);
                    continue;
                }
                Letter::Deadlock => {
                    self.report_deadlock(cx);
                    continue;
                }
                Letter::Exit(status) => workers::exiting(cx, status),
                Letter::Stop => workers::stopping(),
            };
            self.interrupt(cx, self.caller, thunk);
        }
    }

    pub(super) fn expire_timers(&mut self, now: Duration) {
        while let Some(&(_, number)) = self.timers.first().filter(|(deadline, _)| *deadline <= now)
        {
            self.wake_thread(number, Wakening::TimedOut);
        }
    }

    pub(super) fn await_devices(&mut self, patience: Duration) {
        self.reactor.wait(patience, &self.mailbox).into_iter().for_each(|waiter| self.wake(waiter));
        self.last_look = platform::uptime();
    }

    /// Waits until a thread may be ready. If that is for the Rust program to do, it gives for how long.
    pub(super) fn idle(&mut self, cx: &mut Cx) -> Option<Duration> {
        let is_stuck = self.timers.is_empty()
            && self.watching + self.awaiting + self.suspended_calls == 0
            && !cx.handles_signals()
            && !awaited::may_get_other_calls(cx);
        if let Some(stop) = cx.stopper() {
            self.interrupt(cx, self.anchor(cx), stop);
        } else if cx.is_signalled() {
            cx.heap.request_collection();
            self.disturb(self.anchor(cx));
        } else if is_stuck && self.mailbox.family.worker_count() == 0 {
            // The last worker sends its letters after it has left the list.
            self.mailbox.doze(Vec::new);
            self.mailbox.wait(NAP);
            self.mailbox.rouse();
        } else if self.may_suspend_call(cx) {
            self.await_devices(Duration::ZERO);
            let patience = self.patience();
            self.expire_timers(platform::uptime());
            if is_stuck && !self.mailbox.has_letters() {
                self.mailbox.doze(Vec::new);
                self.mailbox.rouse();
            }
            return (self.ready.is_empty() && !self.mailbox.has_letters()).then_some(patience);
        } else {
            self.sleep(cx, is_stuck);
        }
        None
    }

    /// The time until the next timer, or a nap.
    fn patience(&self) -> Duration {
        let until = |&(deadline, _): &(Duration, _)| deadline.saturating_sub(platform::uptime());
        self.timers.first().map_or(NAP, until).min(NAP)
    }

    fn sleep(&mut self, cx: &mut Cx, is_stuck: bool) {
        match self.watching {
            0 => self.mailbox.wait(self.patience()),
            _ => self.await_devices(self.patience()),
        }
        self.expire_timers(platform::uptime());
        // To describe the waits takes time, so that is left until a whole nap has passed.
        if is_stuck && !self.mailbox.has_letters() {
            self.mailbox.doze(|| self.waits(cx).map(|it| describe_in_worker(cx, it)).collect());
            while !self.mailbox.has_letters() && !cx.is_signalled() && cx.stopper().is_none() {
                self.mailbox.wait(NAP);
            }
            self.mailbox.rouse();
        }
    }

    /// The contexts of the threads that wait with a reason.
    fn waits<'a>(&'a self, cx: &'a Cx) -> impl Iterator<Item = Context> + 'a {
        let waiting = (0..self.all.len()).filter(|&number| self.all[number].wait.is_some());
        waiting.map(|number| Context::of(cx, number)).filter(|it| it.get(Field::Reason).is_true())
    }

    /// Wakes the anchor with a list of the waits. For a thread of this heap there is a list of its object, its
    /// position or `#f`, its reason and its subject. For one of a worker there is a string.
    fn report_deadlock(&mut self, cx: &mut Cx) {
        let anchor = self.anchor(cx);
        if !self.ready.is_empty() || self.all[anchor].wait.is_none() {
            return;
        }
        self.mailbox.family.report_failures(|_| true);
        let mut rows = Vec::new();
        for context in Vec::from_iter(self.waits(cx)) {
            let at =
                position(cx, context).map_or(Value::FALSE, |it| Text::from_str(cx, &it).value());
            let [object, reason, subject] =
                [Field::Object, Field::Reason, Field::Subject].map(|it| context.get(it));
            rows.push(cx.list(&[object, at, reason, subject]));
        }
        let others = self.mailbox.family.waits_of_workers();
        rows.extend(others.iter().map(|line| Text::from_str(cx, line).value()));
        let report = cx.list(&rows);
        Context::of(cx, anchor).set(cx, Field::Subject, report);
        self.disturb(anchor);
        self.all[anchor].wakening = Wakening::Deadlock;
    }
}

/// Where in the program's source a thread has been parked.
fn position(cx: &Cx, context: Context) -> Option<String> {
    let calls = cx.backtrace_of(context.get(Field::Frames), context.get(Field::Winders));
    calls.into_iter().next().map(|(site, _)| site.position)
}

fn describe_in_worker(cx: &Cx, context: Context) -> String {
    let what = context.get(Field::Reason).as_pair().and_then(|it| it.car().as_text());
    let what = what.map(String::from).unwrap_or_default();
    let at = position(cx, context).map(|it| format!(" at {it}")).unwrap_or_default();
    format!("{} waits for {what}{at}", workers::own_name(cx))
}
