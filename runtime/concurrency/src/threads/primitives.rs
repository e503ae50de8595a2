//! What the libraries under `(cargo-scheme threads)` are made of.

use std::io::Write;
use std::time::Duration;

use cargo_scheme_core::machine::{Cx, FaultKind, Outcome, Uncaught};
use cargo_scheme_core::value::{Text, Value};

use super::context::{Context, Field};
use super::queues::Queue;
use super::{State, Threads, Wait, parameters, with};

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
        if threads.count() == 1 {
            threads.shorten_slices(cx);
        }
        let number = threads.add(cx, bindings);
        Context::of(cx, number).set(cx, Field::Object, object);
        Context::of(cx, number).set(cx, Field::Ending, ending);
        threads.restart(cx, number, thunk);
        Some(number)
    })
}

impl Threads {
    /// Whether `object` is that of the thread of this number. A worker's copy of one is no thread's.
    fn has(&self, cx: &Cx, number: usize, object: Value) -> bool {
        number < self.all.len() && Context::of(cx, number).get(Field::Object) == object
    }
}

/// Fails unless the thread can be ended.
fn check_stoppable(cx: &mut Cx, number: usize, object: Value) -> Option<()> {
    let is_pinned = with(cx, |it, cx| it.has(cx, number, object) && it.is_pinned(cx, number));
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
        if !threads.has(cx, number, object) {
            // It is a worker's copy.
        } else if threads.all[number].state == State::Running {
            return cx.on_empty_stack(|cx, _| with(cx, end_running), Value::FALSE);
        } else {
            threads.remove(cx, number);
        }
        Some(Value::UNSPECIFIED)
    })
}

fn yield_turn(cx: &mut Cx) -> Outcome {
    cx.on_empty_stack(|cx, _| with(cx, Threads::give_way), Value::FALSE)
}

fn begin_wait(cx: &mut Cx, reason: Value, subject: Value) -> Option<()> {
    with(cx, |threads, cx| threads.begin_wait(cx, reason, subject));
    Some(())
}

fn join_queue(cx: &mut Cx, queue: Queue, data: Value, tag: Value) -> Option<()> {
    with(cx, |threads, cx| threads.join_queue(cx, queue, data, tag));
    Some(())
}

/// Parks the thread until the wait that it has begun is over, or until the jiffy `deadline` unless that is
/// `#f`. It gives what the thread is served. Otherwise it gives a pair of the reason for the wait and: `#f` for
/// the deadline, a list for a deadlock, or `#t` if it is worth looking again.
///
/// The compiler looks for this primitive in a program, since its code must be ready for threads.
fn park(cx: &mut Cx, deadline: Value) -> Outcome {
    fn on_empty_stack(cx: &mut Cx, deadline: Value) -> Outcome {
        let deadline = deadline.as_fixnum().map(|jiffy| Duration::from_micros(jiffy.max(0) as u64));
        with(cx, |threads, cx| threads.park(cx, Wait { deadline, ..Wait::default() }))
    }
    cx.on_empty_stack(on_empty_stack, deadline)
}

/// The last three in one.
fn wait_in(
    cx: &mut Cx,
    queue: Queue,
    data: Value,
    deadline: Value,
    reason: Value,
    subject: Value,
) -> Outcome {
    with(cx, |threads, cx| {
        threads.begin_wait(cx, reason, subject);
        threads.join_queue(cx, queue, data, Value::FALSE);
    });
    park(cx, deadline)
}

/// Gives the data of the thread that it has served, or else `queue`.
fn serve(cx: &mut Cx, queue: Value, value: Value) -> Outcome {
    let waiting = Some(cx.expect::<Queue>(queue)?).filter(|it| !it.is_empty());
    Some(
        waiting
            .and_then(|it| with(cx, |threads, cx| threads.serve(cx, it, value)))
            .unwrap_or(queue),
    )
}

pub fn wake_all(cx: &mut Cx, queue: Queue) -> Option<()> {
    if !queue.is_empty() {
        with(cx, |threads, cx| threads.wake_all(cx, queue));
    }
    Some(())
}

fn tidy_queue(cx: &mut Cx, queue: Queue) -> Option<()> {
    with(cx, |threads, cx| threads.tidy(cx, queue));
    Some(())
}

/// Writes the report of `payload` to standard error, with the calls that are under way.
fn report_uncaught(cx: &mut Cx, heading: Text, payload: Value) -> Outcome {
    fn report(cx: &mut Cx, both: Value) -> Outcome {
        let (heading, payload) = both.as_pair().map(|it| (it.car(), it.cdr()))?;
        let uncaught = Uncaught { payload, backtrace: cx.backtrace() };
        let report = uncaught.report_as(cx, &String::from(heading.as_text()?));
        let _ = std::io::stderr().write_all(report.as_bytes());
        Some(Value::UNSPECIFIED)
    }
    let both = cx.cons(heading.value(), payload);
    cx.on_empty_stack(report, both)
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
        "%begin-wait" => begin_wait(reason subject): Writes;
        "%join-queue" => join_queue(queue data tag): Writes;
        "%park" => park(deadline): Calls;
        "%wait-in" => wait_in(queue data deadline reason subject): Calls;
        "%serve" => serve(queue value): Writes;
        "%wake-all" => wake_all(queue): Writes;
        "%tidy-queue" => tidy_queue(queue): Writes;
        "%report-uncaught" => report_uncaught(heading payload): Calls;
    }
}
