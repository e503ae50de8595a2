//! Workers: each is a Scheme of its own on a thread of the process, which starts as a copy of its maker.

mod channel;
mod endpoint;
mod life;
mod message;
mod output;
mod parcel;
pub mod primitives;
mod replicas;

use std::collections::BTreeSet;
use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};
use std::thread;

use cargo_scheme_core::data::condition::Standard;
use cargo_scheme_core::machine::{Cx, FaultKind, Global, Outline, Singleton};
use cargo_scheme_core::value::Value;

pub use self::life::answer_callbacks_by;
pub(crate) use self::life::{exiting, own_name, stopping};

use self::channel::Channel;
use self::message::{Late, Message};
use self::parcel::{Parcel, Uncopyable};
use crate::events::mailbox::Mailbox;
use crate::threads;

/// A deep recursion moves to the heap, so many workers need not reserve what one program does.
const STACK_BUDGET: usize = 8 << 20;

pub struct Worker {
    number: usize,
    mailbox: Arc<Mailbox>,
    /// It is closed when there is an ending.
    done: Arc<Channel>,
    ending: OnceLock<Ending>,
}

enum Ending {
    Returned(Message),
    Raised(Message),
    /// Not even what went wrong could be copied.
    Failed(String),
}

/// What a worker starts from.
struct Seed {
    outline: Outline,
    globals: Vec<Global>,
    /// Their values, and then its thunk.
    values: Parcel,
    late: BTreeSet<Global>,
    keeps_origins: bool,
}

impl Seed {
    fn new(cx: &mut Cx, thunk: Value) -> Option<Seed> {
        // These must be the same in both heaps, so neither may make its own later.
        Standard::Condition.record_type(cx);
        output::flush(cx);
        let (mut outline, globals) = (cx.outline(), cx.globals());
        outline.settings.stack_budget = outline.settings.stack_budget.min(STACK_BUDGET);
        let values = globals.iter().map(|&it| cx.global(it).unwrap_or(Value::FALSE)).chain([thunk]);
        let values = Vec::from_iter(values);
        Late::note(cx, &globals);
        let values = Parcel::pack(cx, &values, Uncopyable::GetsStandIn)?;
        let late = cx.state::<Late>().variables.clone();
        Some(Seed {
            outline,
            globals,
            values,
            late,
            keeps_origins: cx.hook(Singleton::Origins).is_some(),
        })
    }

    /// Gives the thunk.
    fn plant(&self, cx: &mut Cx) -> Option<Value> {
        let mut values = self.values.unpack(cx)?;
        let thunk = values.pop();
        self.globals.iter().zip(values).for_each(|(&global, value)| cx.set_global(global, value));
        cx.state::<Late>().variables.clone_from(&self.late);
        output::set_by_line(cx, true);
        if self.keeps_origins {
            cx.keep_origins()?;
        }
        thunk
    }
}

impl Worker {
    fn spawn(cx: &mut Cx, seed: Arc<Seed>) -> Option<Arc<Worker>> {
        let family = threads::with(cx, |threads, _| Arc::clone(&threads.mailbox.family));
        let worker = Arc::new(Worker {
            number: family.count.fetch_add(1, Ordering::Relaxed) + 1,
            mailbox: family.add_worker(),
            done: Channel::new(cx, 1),
            ending: OnceLock::new(),
        });
        let (own, stack) =
            (Arc::clone(&worker), 4 * seed.outline.settings.stack_budget.max(1 << 20));
        let builder = thread::Builder::new().name(format!("worker {}", worker.number));
        match builder.stack_size(stack).spawn(move || own.live(seed)) {
            Ok(_) => Some(worker),
            Err(error) => {
                family.remove_worker(&worker.mailbox, || ());
                let reason = cargo_scheme_core::io::port::reason(&error);
                cx.fail_as(FaultKind::Restriction, format!("cannot start a worker ({reason})"), &[])
            }
        }
    }

    fn into_value(self: Arc<Worker>, cx: &mut Cx) -> Value {
        cx.allow_copies::<Arc<Worker>>(|_, object| {
            let worker = Arc::clone(object.as_foreign::<Arc<Worker>>()?);
            Some(Box::new(move |cx| Some(Arc::clone(&worker).into_value(cx))))
        });
        cx.new_foreign(self)
    }
}
