//! What `(cargo-scheme parallel)` is made of.
//!
//! One that would have to wait begins a wait, and gives back its first argument. The caller then parks the
//! thread, and tries again.

use std::num::NonZero;
use std::sync::Arc;
use std::thread;

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Argument, Value};

use super::channel::{Attempt, Channel};
use super::endpoint::Endpoint;
use super::life::Role;
use super::message::{Late, Message};
use super::parcel::Uncopyable;
use super::{Ending, Seed, Worker, output};
use crate::events::mailbox::{Letter, lock};
use crate::threads;

/// A foreign object, and the value that stands for it.
struct Handle<T: 'static>(&'static T, Value);

impl<T> Argument for Handle<T> {
    const EXPECTED: &'static str = "the handle of a channel or a worker";

    #[inline]
    fn accept(value: Value) -> Option<Handle<T>> {
        Some(Handle(value.as_foreign()?, value))
    }
}

// Channels

fn make_channel(cx: &mut Cx, capacity: usize, local_queue: Value) -> Outcome {
    let channel = Channel::new(cx, capacity);
    Some(Endpoint::make(cx, &channel, Some(local_queue)))
}

/// It is `#f` once the channel has been copied, and only then are the next three called.
#[inline(always)]
fn local_queue(_: &mut Cx, Handle(endpoint, handle): Handle<Endpoint>) -> Outcome {
    Some(handle.companion().filter(|_| endpoint.is_local.get()).unwrap_or(Value::FALSE))
}

fn channel_put(cx: &mut Cx, Handle(endpoint, handle): Handle<Endpoint>, value: Value) -> Outcome {
    match endpoint.channel.put(cx, value)? {
        Attempt::Done(()) => Some(Value::UNSPECIFIED),
        Attempt::Closed => cx.fail("the channel is closed", &[]),
        Attempt::MustWait => Some(handle),
    }
}

fn channel_get(cx: &mut Cx, Handle(endpoint, handle): Handle<Endpoint>) -> Outcome {
    Some(match endpoint.channel.get(cx, "a value in a channel")? {
        Attempt::Done(value) => value,
        Attempt::Closed => Value::EOF,
        Attempt::MustWait => handle,
    })
}

fn channel_close(cx: &mut Cx, Handle(endpoint, _): Handle<Endpoint>) -> Option<()> {
    if endpoint.channel.is_shared() {
        output::flush(cx);
    }
    endpoint.channel.close();
    Some(())
}

/// Makes of anything that has been raised a value that can be sent, with stand-ins for what cannot be copied.
fn seal(cx: &mut Cx, value: Value) -> Outcome {
    fn make(cx: &mut Cx, message: Arc<Message>) -> Value {
        cx.allow_copies::<Arc<Message>>(|_, object| {
            let message = Arc::clone(object.as_foreign()?);
            Some(Box::new(move |cx| Some(make(cx, Arc::clone(&message)))))
        });
        cx.new_foreign(message)
    }
    Message::pack(cx, value, Uncopyable::GetsStandIn).map(|message| make(cx, Arc::new(message)))
}

fn unseal(cx: &mut Cx, Handle(message, _): Handle<Arc<Message>>) -> Outcome {
    message.unpack(cx)
}

// Workers

/// A list of `count` workers that each call `thunk`. `exit` is what ends the program.
fn spawn_workers(cx: &mut Cx, thunk: Value, count: usize, exit: Value) -> Outcome {
    let seed = Arc::new(Seed::new(cx, thunk)?);
    if cx.state::<Role>().exit.is_none() {
        cx.state::<Role>().exit = Some(cx.new_root(exit));
    }
    output::set_by_line(cx, true);
    let mut workers =
        Vec::from_iter(Worker::spawn(cx, Arc::clone(&seed)).map(|it| it.into_value(cx)));
    workers.first()?;
    // If the system gives no more threads, those that it has given do the work.
    while workers.len() < count
        && let Some(worker) = Worker::spawn(cx, Arc::clone(&seed))
    {
        workers.push(worker.into_value(cx));
    }
    cx.dismiss_fault();
    Some(cx.list(&workers))
}

/// Gives a pair of whether the worker has returned, and what it has returned or raised.
fn join_worker(cx: &mut Cx, Handle(worker, handle): Handle<Arc<Worker>>) -> Outcome {
    if let Attempt::MustWait = worker.done.get(cx, &format!("worker {}", worker.number))? {
        return Some(handle);
    }
    let family = &worker.mailbox.family;
    lock(&family.unreported).retain(|(number, _)| *number != worker.number);
    if family.worker_count() == 0 {
        output::set_by_line(cx, false);
        *cx.state() = Late::default();
    }
    let (has_returned, value) = match worker.ending.get()? {
        Ending::Returned(message) => (true, message.unpack(cx)?),
        Ending::Raised(message) => (false, message.unpack(cx)?),
        Ending::Failed(reason) => return cx.fail(reason.clone(), &[]),
    };
    Some(cx.cons(Value::boolean(has_returned), value))
}

fn stop_worker(_: &mut Cx, Handle(worker, _): Handle<Arc<Worker>>) -> Option<()> {
    worker.mailbox.post(Letter::Stop);
    Some(())
}

/// How many more workers it takes to keep every core busy while this heap waits. It is at least one.
fn spare_cores(cx: &mut Cx) -> Option<usize> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    Some(threads::with(cx, |threads, _| match threads.mailbox.is_of_program() {
        true => cores,
        false => (cores + 1).saturating_sub(threads.mailbox.family.worker_count()).max(1),
    }))
}

cargo_scheme_core::primitives! {
    inline {
        "%local-queue" => local_queue(channel): Reads;
    }
    checked {
        "%make-channel" => make_channel(capacity queue): Writes;
        "channel-put!" => channel_put(channel value): Opens;
        "channel-get" => channel_get(channel): Opens;
        "%close-channel" => channel_close(channel): Writes;
        "%seal" => seal(value): Writes;
        "%unseal" => unseal(sealed): Writes;
        "%spawn-workers" => spawn_workers(thunk count exit): Writes;
        "%join-worker" => join_worker(worker): Writes;
        "%stop-worker" => stop_worker(worker): Writes;
        "%spare-cores" => spare_cores(): Writes;
    }
}
