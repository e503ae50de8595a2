//! What the libraries under `(cargo-scheme threads)` are made of.

use std::io::Write;
use std::time::Duration;

use cargo_scheme_core::machine::{Cx, FaultKind, Outcome, Uncaught};
use cargo_scheme_core::value::{Pair, Text, Value, Vector};

use super::context::{Context, Field};
use super::{State, Threads, Wait, Wakening, parameters, with};

fn thread_object(cx: &mut Cx) -> Outcome {
    Some(if cx.scheduler.is_some() {
        Context::of(cx, cx.thread).get(Field::Object)
    } else {
        Value::FALSE
    })
}

/// For the caller, which no program has made.
fn adopt_thread(cx: &mut Cx, object: Value) -> Option<()> {
    with(cx, |_, cx| Context::of(cx, cx.thread).set(cx, Field::Object, object));
    Some(())
}

fn inherit_parameters(cx: &mut Cx) -> Outcome {
    Some(with(cx, |_, cx| parameters::inheritance(cx)))
}

/// Gives its number. It must not return from `thunk`, or from `ending`.
fn start_thread(
    cx: &mut Cx,
    object: Value,
    bindings: Value,
    thunk: Value,
    ending: Value,
) -> Option<usize> {
    with(cx, |threads, cx| {
        let number = threads.add(cx, bindings);
        Context::of(cx, number).set(cx, Field::Object, object);
        Context::of(cx, number).set(cx, Field::Ending, ending);
        threads.restart(cx, number, thunk);
        Some(number)
    })
}

impl Threads {
    /// Whether this is the context of such a thread. A worker's copy of an object or a ticket has none.
    fn has(&self, cx: &Cx, number: usize, field: Field, value: Value) -> bool {
        number < self.all.len() && Context::of(cx, number).get(field) == value
    }
}

/// Fails unless the thread can be ended.
fn check_stoppable(cx: &mut Cx, number: usize, object: Value) -> Option<()> {
    let is_pinned =
        with(cx, |it, cx| it.has(cx, number, Field::Object, object) && it.is_pinned(cx, number));
    if is_pinned {
        let message = "a thread cannot be ended while Rust or C waits for it";
        return cx.fail_as(FaultKind::Restriction, message, &[]);
    }
    Some(())
}

/// It does not return to the thread that it ends.
fn end_thread(cx: &mut Cx, number: usize, object: Value) -> Outcome {
    fn end_running(threads: &mut Threads, cx: &mut Cx) -> Outcome {
        threads.put_aside(cx);
        threads.remove(cx, cx.thread);
        threads.dispatch(cx)
    }
    check_stoppable(cx, number, object)?;
    with(cx, |threads, cx| {
        if !threads.has(cx, number, Field::Object, object) {
            // It is a worker's copy.
        } else if threads.all[number].state == State::Running {
            return cx.on_empty_stack(|cx, _, []| with(cx, end_running), &[]);
        } else {
            threads.remove(cx, number);
        }
        Some(Value::UNSPECIFIED)
    })
}

fn yield_turn(cx: &mut Cx) -> Outcome {
    cx.on_empty_stack(|cx, _, []| with(cx, Threads::give_way), &[])
}

/// Gives the ticket of the wait.
fn begin_wait(cx: &mut Cx, what: Value, more: Value) -> Outcome {
    Some(with(cx, |threads, cx| threads.begin_wait(cx, what, more).1))
}

/// Tells whether the wait of `ticket` was not over yet.
fn wake(cx: &mut Cx, ticket: Vector) -> Option<bool> {
    let number = cx.expect(ticket.get(0).unwrap_or(Value::FALSE))?;
    Some(with(cx, |threads, cx| {
        threads.has(cx, number, Field::Ticket, ticket.value())
            && threads.wake_thread(number, Wakening::Woken)
    }))
}

/// Has all the threads in a queue of `(cargo-scheme threads waiting)` look again, and empties it.
pub fn wake_all(cx: &mut Cx, queue: Pair) -> Option<()> {
    const TICKET: usize = 0;
    const NEXT: usize = 1;
    let waiters = std::iter::successors(queue.car().as_record(), |it| it.get(NEXT)?.as_record());
    for ticket in waiters.filter_map(|waiter| waiter.get(TICKET)?.as_vector()) {
        wake(cx, ticket)?;
    }
    queue.set_car(cx, Value::FALSE);
    queue.set_cdr(cx, Value::FALSE);
    Some(())
}

/// Parks the thread until the wait that it has begun is over, or until the jiffy `deadline` unless that is
/// `#f`. It gives `#f` for the deadline, a list for a deadlock, and otherwise `#t`, which may come early.
///
/// The compiler looks for this primitive in a program, since its code must be ready for threads.
fn park(cx: &mut Cx, deadline: Value) -> Outcome {
    fn on_empty_stack(cx: &mut Cx, _: Value, &[deadline]: &[Value; 1]) -> Outcome {
        let deadline = deadline.as_fixnum().map(|jiffy| Duration::from_micros(jiffy.max(0) as u64));
        with(cx, |threads, cx| threads.park(cx, Wait { deadline, ..Wait::default() }))
    }
    cx.on_empty_stack(on_empty_stack, &[deadline])
}

/// Writes the report of `payload` to standard error, with the calls that are under way.
fn report_uncaught(cx: &mut Cx, heading: Text, payload: Value) -> Outcome {
    fn report(cx: &mut Cx, _: Value, &[heading, payload]: &[Value; 2]) -> Outcome {
        let uncaught = Uncaught { payload, backtrace: cx.backtrace() };
        let report = uncaught.report_as(cx, &String::from(heading.as_text()?));
        let _ = std::io::stderr().write_all(report.as_bytes());
        Some(Value::UNSPECIFIED)
    }
    cx.on_empty_stack(report, &[heading.value(), payload])
}

cargo_scheme_core::primitives! {
    checked {
        "%thread-object" => thread_object(): Writes;
        "%adopt-thread" => adopt_thread(object): Writes;
        "%inherit-parameters" => inherit_parameters(): Writes;
        "%start-thread" => start_thread(object bindings thunk ending): Writes;
        "%check-stoppable" => check_stoppable(number object): Writes;
        "%end-thread" => end_thread(number object): Calls;
        "%yield" => yield_turn(): Calls;
        "%begin-wait" => begin_wait(what more): Writes;
        "%wake" => wake(ticket): Writes;
        "%wake-all" => wake_all(queue): Writes;
        "%park" => park(deadline): Calls;
        "%report-uncaught" => report_uncaught(heading payload): Calls;
    }
}
