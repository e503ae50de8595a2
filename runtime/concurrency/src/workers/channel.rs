//! Queues that several heaps can have.
//!
//! Who will take a value is not known when it is put. So the original stays in its heap, for a thread there;
//! and while any other heap has the channel, a copy is packed too.

use std::collections::VecDeque;
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use cargo_scheme_core::machine::{Cx, Lease};
use cargo_scheme_core::value::Value;

use super::message::Message;
use super::output;
use super::parcel::Uncopyable;
use crate::events::Waiter;
use crate::events::mailbox::{Letter, Mailbox, lock};
use crate::threads::{self, Source};

pub struct Channel {
    state: Mutex<State>,
    capacity: usize,
    /// The identity of the heap that made it.
    home: usize,
    /// How many [`Visa`]s it has.
    visas: AtomicUsize,
}

#[derive(Default)]
struct State {
    items: VecDeque<Item>,
    /// The bytes of their copies, and the most that the heap's limit has been found to allow.
    size: usize,
    allowed: usize,
    is_closed: bool,
    getters: Waiters,
    putters: Waiters,
}

struct Item {
    original: Lease,
    copy: Option<Box<Message>>,
}

impl Item {
    fn size(&self) -> usize {
        self.copy.as_ref().map_or(0, |copy| copy.size())
    }
}

#[derive(Default)]
struct Waiters(VecDeque<(Arc<Mailbox>, Waiter)>);

impl Waiters {
    fn wake(&mut self, most: usize) {
        let woken = self.0.drain(..most.min(self.0.len()));
        woken.for_each(|(mailbox, waiter)| mailbox.post(Letter::Wake(waiter)));
    }

    /// Tells whether it was there.
    fn remove(&mut self, mailbox: &Arc<Mailbox>, waiter: Waiter) -> bool {
        let found = self.0.iter().position(|it| Arc::ptr_eq(&it.0, mailbox) && it.1 == waiter);
        found.and_then(|index| self.0.remove(index)).is_some()
    }
}

/// What an operation on a channel has come to.
pub enum Attempt<T> {
    Done(T),
    Closed,
    /// The thread has begun a wait, after which it is to try again.
    MustWait,
}

impl Channel {
    pub fn new(cx: &Cx, capacity: usize) -> Arc<Channel> {
        Arc::new(Channel {
            state: Mutex::default(),
            capacity,
            home: cx.identity(),
            visas: 0.into(),
        })
    }

    pub fn is_at_home(&self, cx: &Cx) -> bool {
        self.home == cx.identity()
    }

    /// Gives it the list of values that it starts with.
    pub fn take_over(&self, cx: &mut Cx, values: Value, is_closed: bool) {
        let items = values.items().map(|value| Item { original: cx.lease(value), copy: None });
        *lock(&self.state) = State { items: items.collect(), is_closed, ..State::default() };
    }

    pub fn is_shared(&self) -> bool {
        self.visas.load(Ordering::SeqCst) > 0
    }

    /// The lock is not held meanwhile, since an earlier wait of this thread may have to be withdrawn.
    fn wait<T>(
        self: &Arc<Channel>,
        cx: &mut Cx,
        what: &str,
        waiters_if_blocked: impl FnOnce(&mut State) -> Option<&mut Waiters>,
    ) -> Option<Attempt<T>> {
        let (mailbox, waiter) = threads::with(cx, |threads, cx| {
            (Arc::clone(&threads.mailbox), threads.wait_for(cx, what, Arc::<Channel>::clone(self)))
        });
        let state = &mut *lock(&self.state);
        match Some(state).filter(|state| !state.is_closed).and_then(waiters_if_blocked) {
            Some(waiters) => waiters.0.push_back((mailbox, waiter)),
            None => mailbox.post(Letter::Wake(waiter)),
        }
        Some(Attempt::MustWait)
    }

    pub fn put(self: &Arc<Channel>, cx: &mut Cx, value: Value) -> Option<Attempt<()>> {
        let is_full = |state: &State| state.items.len() >= self.capacity;
        let with_room =
            || Some(lock(&self.state)).filter(|state| state.is_closed || !is_full(state));
        let wait =
            |cx| self.wait(cx, "room in a channel", |it| is_full(it).then_some(&mut it.putters));
        let mut copy = None;
        if self.is_shared() {
            if with_room().is_none() {
                return wait(cx);
            }
            copy = Some(Box::new(Message::pack(cx, value, Uncopyable::Fails)?));
            output::flush(cx);
        }
        match with_room() {
            None => wait(cx),
            Some(state) if state.is_closed => Some(Attempt::Closed),
            Some(state) => {
                add(Item { original: cx.lease(value), copy }, state, cx).map(Attempt::Done)
            }
        }
    }

    /// `what` is the channel in the words of the report of a deadlock.
    pub fn get(self: &Arc<Channel>, cx: &mut Cx, what: &str) -> Option<Attempt<Value>> {
        let mut state = lock(&self.state);
        let Some(item) = state.items.pop_front() else {
            if state.is_closed {
                return Some(Attempt::Closed);
            }
            drop(state);
            return self.wait(cx, what, |it| it.items.is_empty().then_some(&mut it.getters));
        };
        state.size -= item.size();
        state.putters.wake(1);
        drop(state);
        let value = match (cx.leased(&item.original), &item.copy) {
            (Some(original), _) => original,
            (None, Some(copy)) => copy.unpack(cx)?,
            (None, None) => {
                return cx.fail("the next value cannot be copied to another worker", &[]);
            }
        };
        Some(Attempt::Done(value))
    }

    pub fn close(&self) {
        let mut state = lock(&self.state);
        state.is_closed = true;
        state.getters.wake(usize::MAX);
        state.putters.wake(usize::MAX);
    }

    /// Packs the values that were put while only its home had it. No other has it yet.
    fn copy_items(&self, cx: &mut Cx) {
        let mut items = mem::take(&mut lock(&self.state).items);
        for item in items.iter_mut().filter(|item| item.copy.is_none()) {
            let original = cx.leased(&item.original);
            item.copy =
                original.and_then(|it| Message::pack(cx, it, Uncopyable::Fails)).map(Box::new);
            cx.dismiss_fault();
        }
        let mut state = lock(&self.state);
        (state.size, state.items) = (items.iter().map(Item::size).sum(), items);
    }
}

/// The copies are in no heap, but may take no more than one is allowed.
fn add(item: Item, mut state: MutexGuard<State>, cx: &mut Cx) -> Option<()> {
    let size = state.size + item.size();
    if size > state.allowed {
        cx.reserve(size, 1)?;
        state.allowed = size + size / 8;
    }
    state.size = size;
    state.items.push_back(item);
    state.getters.wake(1);
    Some(())
}

impl Source for Channel {
    fn withdraw(&self, mailbox: &Arc<Mailbox>, waiter: Waiter) {
        let state = &mut *lock(&self.state);
        if !state.getters.remove(mailbox, waiter) && !state.putters.remove(mailbox, waiter) {
            state.getters.wake(1);
            state.putters.wake(1);
        }
    }
}

/// A channel has one for each place outside its home where it is, or where it is going.
pub struct Visa(Arc<Channel>);

impl Visa {
    pub fn new(cx: &mut Cx, channel: &Arc<Channel>) -> Visa {
        if channel.visas.fetch_add(1, Ordering::SeqCst) == 0 {
            channel.copy_items(cx);
        }
        Visa(Arc::clone(channel))
    }

    pub fn channel(&self) -> &Arc<Channel> {
        &self.0
    }
}

impl Drop for Visa {
    fn drop(&mut self) {
        self.0.visas.fetch_sub(1, Ordering::SeqCst);
    }
}
