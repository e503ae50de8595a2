//! The scheduler: which thread of a heap runs, and what wakes the others.
//!
//! It knows only that a thread waits, and until when. Mutexes, joins and the like are Scheme, in the
//! libraries under `(cargo-scheme threads)`.
//!
//! The *caller* is the thread that Rust started, whose end is the end of the run. Rust's frames can only be
//! returned to in order. So a thread that has any under it is *held* while another's lie above those.

pub mod awaited;
mod context;
mod hooks;
mod idle;
mod parameters;
pub mod primitives;
mod queues;
mod slices;

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::mem;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use cargo_scheme_core::io::parking::{self, Request};
use cargo_scheme_core::machine::{Continuation, Cx, Outcome};
use cargo_scheme_core::value::{Text, Value};

use self::context::{Context, Field};
use self::slices::Turn;
use crate::events::mailbox::Mailbox;
use crate::events::{Reactor, Waiter};

/// Threads that keep giving way never come to the end of a slice. So timers and devices are also looked at
/// after so many switches.
const SWITCHES_BETWEEN_LOOKS: u32 = 128;

pub struct Threads {
    /// By number.
    all: Vec<Thread>,
    free: Vec<usize>,
    ready: VecDeque<Waiter>,
    held: Vec<Waiter>,
    caller: usize,
    /// The last that a wait, or a place in the queue, was given.
    serial: u64,
    timers: BTreeSet<(Duration, usize)>,
    reactor: Reactor,
    /// How many threads wait for a device, and how many for a future of the Rust program.
    watching: usize,
    awaiting: usize,
    /// How many calls from Rust have been suspended.
    suspended_calls: usize,
    pub mailbox: Arc<Mailbox>,
    turn: Turn,
    switches: u32,
    last_look: Duration,
}

#[derive(Default)]
struct Thread {
    state: State,
    serial: u64,
    /// A wait begins while its thread is running, and may be over before that is parked.
    wait: Option<Wait>,
    /// What the primitive that is about to park it waits for.
    request: Option<Box<Request>>,
    /// What may be about to wake it, from another heap.
    source: Option<Arc<dyn Source>>,
    wakening: Wakening,
    /// The steps of its next slice.
    stride: u32,
    is_caller: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Free,
    Running,
    Parked,
    Ready,
}

#[derive(Clone, Copy, Default)]
struct Wait {
    deadline: Option<Duration>,
    is_for_device: bool,
    is_for_future: bool,
}

/// Why a wait is over.
#[derive(Clone, Copy, Default)]
enum Wakening {
    /// It is worth looking again at what the thread waits for.
    #[default]
    Woken,
    Served,
    TimedOut,
    Deadlock,
}

/// What wakes one of its waiters at a time, and cannot see whether that one still waits.
pub trait Source: Send + Sync {
    /// Forgets `waiter`. If that has been woken already, it wakes another.
    fn withdraw(&self, mailbox: &Arc<Mailbox>, waiter: Waiter);
}

/// Lends `work` the scheduler of `cx`, which starts when it is first needed.
#[inline]
pub fn with<T>(cx: &mut Cx, work: impl FnOnce(&mut Threads, &mut Cx) -> T) -> T {
    let threads = cx.state::<Option<Rc<RefCell<Threads>>>>().clone();
    let threads = threads.unwrap_or_else(|| start(cx, Mailbox::of_program()));
    work(&mut threads.borrow_mut(), cx)
}

/// Makes the code that is running, or that is about to, the first thread of a scheduler.
#[cold]
pub fn start(cx: &mut Cx, mailbox: Arc<Mailbox>) -> Rc<RefCell<Threads>> {
    // A worker has copies of its maker's queues, whose entries must not pass for its own.
    static SCHEDULERS: AtomicU64 = AtomicU64::new(0);
    let serial = SCHEDULERS.fetch_add(0x9e37_79b9_7f4a_7c15, Ordering::Relaxed) >> 3;
    let mut threads = Threads {
        all: Vec::new(),
        free: Vec::new(),
        ready: VecDeque::new(),
        held: Vec::new(),
        caller: 0,
        serial,
        timers: BTreeSet::new(),
        reactor: Default::default(),
        watching: 0,
        awaiting: 0,
        suspended_calls: 0,
        mailbox,
        turn: Turn::default(),
        switches: 0,
        last_look: Duration::ZERO,
    };
    let caller = threads.add(cx, Value::NULL);
    (threads.all[caller].is_caller, threads.all[caller].state) = (true, State::Running);
    cx.fuel.set_slice(threads.all[caller].stride);
    cx.scheduler = Some(&hooks::Hooks);
    parking::set_on(true);
    Rc::clone(cx.state::<Option<_>>().insert(Rc::new(RefCell::new(threads))))
}

// Coming and going

impl Threads {
    /// A parked thread with no continuation.
    fn add(&mut self, cx: &mut Cx, bindings: Value) -> usize {
        let number = self.free.pop().unwrap_or_else(|| {
            Context::add(cx, self.all.len());
            self.all.push(Thread::default());
            self.all.len() - 1
        });
        (self.all[number].state, self.all[number].stride) =
            (State::Parked, slices::first_stride(cx));
        Context::of(cx, number).set(cx, Field::Bindings, bindings);
        number
    }

    /// Has a thread that is not running call `thunk`, in place of all that it had to do.
    fn restart(&mut self, cx: &mut Cx, number: usize, thunk: Value) {
        let frames = cx.frames_calling(thunk);
        Context::of(cx, number).keep(cx, Continuation { frames, ..Continuation::EMPTY });
        self.enqueue(number);
    }

    /// Ends a thread that is not running.
    fn remove(&mut self, cx: &mut Cx, number: usize) {
        self.cancel_wait(number);
        self.all[number] = Thread::default();
        Context::of(cx, number).clear();
        self.free.push(number);
    }

    fn count(&self) -> usize {
        self.all.len() - self.free.len()
    }

    /// The thread that the innermost Rust code waits for.
    fn anchor(&self, cx: &Cx) -> usize {
        cx.paused_threads().next_back().unwrap_or(self.caller)
    }

    /// Whether any Rust code waits for it.
    fn is_pinned(&self, cx: &Cx, number: usize) -> bool {
        self.all[number].is_caller || cx.paused_threads().any(|other| other == number)
    }
}

// Waiting

impl Threads {
    fn renew_serial(&mut self, thread: usize) -> Waiter {
        self.serial += 1;
        self.all[thread].serial = self.serial;
        Waiter { thread, serial: self.serial }
    }

    /// Begins a wait of the running thread.
    #[inline]
    fn begin_wait(&mut self, cx: &mut Cx, reason: Value, subject: Value) -> Waiter {
        let context = Context::of(cx, cx.thread);
        context.set(cx, Field::Reason, reason);
        context.set(cx, Field::Subject, subject);
        self.cancel_wait(cx.thread);
        let thread = &mut self.all[cx.thread];
        (thread.wait, thread.wakening) = (Some(Wait::default()), Wakening::Woken);
        self.renew_serial(cx.thread)
    }

    /// Begins a wait that `source` will end.
    pub fn wait_for(&mut self, cx: &mut Cx, what: &str, source: Arc<dyn Source>) -> Waiter {
        let what = Text::from_str(cx, what).value();
        let reason = cx.cons(what, Value::FALSE);
        let waiter = self.begin_wait(cx, reason, Value::FALSE);
        self.all[cx.thread].source = Some(source);
        waiter
    }

    /// Tells whether there was one.
    #[inline]
    fn end_wait(&mut self, number: usize) -> bool {
        let Some(wait) = self.all[number].wait.take() else { return false };
        wait.deadline.inspect(|&deadline| _ = self.timers.remove(&(deadline, number)));
        self.watching -= usize::from(wait.is_for_device);
        self.awaiting -= usize::from(wait.is_for_future);
        true
    }

    /// The same, when the thread may not act on having been woken.
    #[inline]
    fn cancel_wait(&mut self, thread: usize) -> bool {
        if let Some(source) = self.all[thread].source.take() {
            source.withdraw(&self.mailbox, Waiter { thread, serial: self.all[thread].serial });
        }
        self.end_wait(thread)
    }

    #[inline]
    fn is_waiting(&self, Waiter { thread, serial }: Waiter) -> bool {
        self.all.get(thread).is_some_and(|it| it.serial == serial && it.wait.is_some())
    }

    fn wake(&mut self, waiter: Waiter) {
        if self.is_waiting(waiter) {
            self.wake_thread(waiter.thread, Wakening::Woken);
        }
    }

    /// For one that is waiting.
    #[inline]
    fn wake_thread(&mut self, number: usize, wakening: Wakening) {
        self.end_wait(number);
        self.all[number].wakening = wakening;
        if self.all[number].state == State::Parked {
            self.enqueue(number);
        }
    }

    /// Makes a thread look again at what it waits for, if it waits.
    fn disturb(&mut self, number: usize) {
        if self.cancel_wait(number) && self.all[number].state == State::Parked {
            self.enqueue(number);
        }
    }

    /// Has a thread call `thunk` soon, but not in the middle of a standard procedure.
    fn interrupt(&mut self, cx: &mut Cx, number: usize, thunk: Value) {
        let context = Context::of(cx, number);
        let thunks = cx.cons(thunk, context.get(Field::Interrupts));
        context.set(cx, Field::Interrupts, thunks);
        self.disturb(number);
        cx.fuel.set_slice(0);
    }

    /// Parks the running thread until its wait is over. The native stack is empty.
    #[inline]
    fn park(&mut self, cx: &mut Cx, wait: Wait) -> Outcome {
        let (number, context) = (cx.thread, Context::of(cx, cx.thread));
        if self.all[number].wait.is_none() || context.get(Field::Interrupts).is_true() {
            self.cancel_wait(number);
            return Some(self.go_on(cx, context));
        }
        self.all[number].wait = Some(wait);
        wait.deadline.inspect(|&deadline| _ = self.timers.insert((deadline, number)));
        self.watching += usize::from(wait.is_for_device);
        self.awaiting += usize::from(wait.is_for_future);
        self.put_aside(cx);
        self.dispatch(cx)
    }
}

// Switching

impl Threads {
    #[inline]
    fn enqueue(&mut self, thread: usize) {
        self.all[thread].state = State::Ready;
        let waiter = self.renew_serial(thread);
        self.ready.push_back(waiter);
    }

    /// Leaves no thread running.
    #[inline]
    fn put_aside(&mut self, cx: &mut Cx) {
        cx.suspend_timer();
        Context::of(cx, cx.thread).save(cx);
        self.all[cx.thread].state = State::Parked;
    }

    /// Sends the running thread to the back of the queue.
    fn give_way(&mut self, cx: &mut Cx) -> Outcome {
        self.put_aside(cx);
        self.enqueue(cx.thread);
        self.dispatch(cx)
    }

    /// Makes the next thread the running one, and gives the value for its continuation.
    fn dispatch(&mut self, cx: &mut Cx) -> Outcome {
        self.switches += 1;
        if self.switches >= SWITCHES_BETWEEN_LOOKS {
            self.look_around(cx);
        }
        loop {
            self.take_news(cx);
            if let Some(number) = self.next_ready(cx) {
                let context = self.switch_to(cx, number);
                return Some(self.go_on(cx, context));
            } else if let Some(patience) = self.idle(cx) {
                return self.suspend_call(cx, patience);
            }
        }
    }

    #[inline]
    fn next_ready(&mut self, cx: &Cx) -> Option<usize> {
        if !self.held.is_empty() {
            self.release_anchor(cx);
        }
        loop {
            let next @ Waiter { thread, serial } = self.ready.pop_front()?;
            if self.all[thread].serial != serial {
                // It has been ended, or has run out of turn.
            } else if self.is_pinned(cx, thread) && thread != self.anchor(cx) {
                self.held.push(next);
            } else {
                return Some(thread);
            }
        }
    }

    fn release_anchor(&mut self, cx: &Cx) {
        let anchor = self.anchor(cx);
        self.ready.extend(self.held.extract_if(.., |held| held.thread == anchor));
    }

    #[inline]
    fn switch_to(&mut self, cx: &mut Cx, number: usize) -> Context {
        let (thread, context) = (&mut self.all[number], Context::of(cx, number));
        (thread.state, thread.source, cx.thread) = (State::Running, None, number);
        cx.fuel.set_slice(thread.stride);
        self.turn = Turn::default();
        context.load(cx);
        context
    }

    /// The value with which the running thread goes on, after its interrupts.
    #[inline]
    fn go_on(&mut self, cx: &mut Cx, context: Context) -> Value {
        let (reason, subject) = (context.take(Field::Reason), context.take(Field::Subject));
        let value = match mem::take(&mut self.all[cx.thread].wakening) {
            Wakening::Served => subject,
            _ if !reason.is_true() => Value::UNSPECIFIED,
            Wakening::Woken => cx.cons(reason, Value::TRUE),
            Wakening::TimedOut => cx.cons(reason, Value::FALSE),
            Wakening::Deadlock => cx.cons(reason, subject),
        };
        context.take(Field::Interrupts).items().for_each(|thunk| cx.call_before(thunk, value));
        value
    }

    /// Makes the anchor the running thread. If another was running, that is to end.
    fn return_to_anchor(&mut self, cx: &mut Cx) {
        let (running, anchor) = (cx.thread, self.anchor(cx));
        self.cancel_wait(running);
        if running != anchor {
            self.put_aside(cx);
            self.restart(cx, running, Context::of(cx, running).get(Field::Ending));
            self.seize(cx, anchor);
        }
    }

    /// Makes a thread the running one, whatever it was waiting for.
    fn seize(&mut self, cx: &mut Cx, number: usize) {
        self.cancel_wait(number);
        self.renew_serial(number);
        self.all[number].wakening = Wakening::Woken;
        let context = self.switch_to(cx, number);
        [Field::Reason, Field::Subject].into_iter().for_each(|field| _ = context.take(field));
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        (0..self.all.len()).for_each(|number| _ = self.cancel_wait(number));
        if self.mailbox.is_of_program() {
            self.mailbox.family.report_failures(|_| true);
            self.mailbox.family.stop_workers();
        }
    }
}
