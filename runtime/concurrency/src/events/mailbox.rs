//! How one heap's scheduler is reached from another.
//!
//! A program and its workers are a *family*. A member is *dormant* while only a letter can give it work, so
//! if all are dormant at once, that is a deadlock.

use std::io::{PipeWriter, Write};
use std::mem;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use cargo_scheme_core::platform;

use super::Waiter;

pub enum Letter {
    Wake(Waiter),
    /// To the program: a worker has called `exit`.
    Exit(i32),
    /// To the program: all the family is dormant.
    Deadlock,
    /// To a worker: no one wants its result.
    Stop,
}

pub struct Mailbox {
    inbox: Mutex<Inbox>,
    has_letters: AtomicBool,
    arrival: Condvar,
    pub family: Arc<Family>,
}

#[derive(Default)]
struct Inbox {
    letters: Vec<Letter>,
    sleep: Sleep,
    /// If it is dormant, what each of its threads waits for.
    dormancy: Option<Vec<String>>,
}

/// How the owner is to be woken.
#[derive(Default)]
enum Sleep {
    #[default]
    Awake,
    OnCondvar,
    #[allow(dead_code, reason = "not every target has a poller")]
    InPoller(Arc<PipeWriter>),
}

pub struct Family {
    program: Weak<Mailbox>,
    /// Those that have not ended.
    workers: Mutex<Vec<Arc<Mailbox>>>,
    /// How many members are not dormant.
    active: AtomicUsize,
    /// How many workers there have been.
    pub count: AtomicUsize,
    /// The reports of the workers that have failed, and that no one has joined. Each has its number.
    pub unreported: Mutex<Vec<(usize, String)>>,
}

/// No code of the user's runs under these locks, so what they guard is whole even after a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Mailbox {
    fn of(family: Arc<Family>) -> Mailbox {
        Mailbox {
            inbox: Mutex::default(),
            has_letters: false.into(),
            arrival: Condvar::new(),
            family,
        }
    }

    pub fn of_program() -> Arc<Mailbox> {
        Arc::new_cyclic(|program| {
            let (workers, count, unreported) = Default::default();
            let (program, active) = (Weak::clone(program), 1.into());
            Mailbox::of(Arc::new(Family { program, workers, active, count, unreported }))
        })
    }

    pub fn is_of_program(&self) -> bool {
        std::ptr::eq(self.family.program.as_ptr(), self)
    }

    pub fn post(&self, letter: Letter) {
        let mut inbox = lock(&self.inbox);
        inbox.letters.push(letter);
        self.has_letters.store(true, Ordering::Release);
        self.end_dormancy(&mut inbox);
        let sleep = mem::take(&mut inbox.sleep);
        drop(inbox);
        match sleep {
            Sleep::Awake => {}
            Sleep::OnCondvar => self.arrival.notify_one(),
            Sleep::InPoller(bell) => _ = (&*bell).write(&[0]),
        }
    }

    #[inline]
    pub fn has_letters(&self) -> bool {
        self.has_letters.load(Ordering::Acquire)
    }

    pub fn take_letters(&self) -> Vec<Letter> {
        let mut inbox = lock(&self.inbox);
        self.has_letters.store(false, Ordering::Relaxed);
        mem::take(&mut inbox.letters)
    }

    /// Waits for a letter.
    pub fn wait(&self, patience: Duration) {
        if cfg!(target_family = "wasm") {
            // There is no other thread, and no way to wait for one.
            let _ = cargo_scheme_core::io::waiting::sleep(patience);
            return;
        }
        // An answer often comes in less time than it takes to fall asleep and be woken.
        let end_of_spin = platform::uptime() + patience.min(Duration::from_micros(20));
        while self.family.active.load(Ordering::Relaxed) > 1 && platform::uptime() < end_of_spin {
            if self.has_letters() {
                return;
            }
            std::thread::yield_now();
        }
        let mut inbox = lock(&self.inbox);
        if inbox.letters.is_empty() {
            inbox.sleep = Sleep::OnCondvar;
            let woken = self.arrival.wait_timeout(inbox, patience);
            woken.unwrap_or_else(PoisonError::into_inner).0.sleep = Sleep::Awake;
        }
    }

    /// Calls `wait`, during which a letter writes to `bell`, unless there is a letter already.
    #[allow(dead_code, reason = "not every target has a poller")]
    pub fn with_bell<T>(&self, bell: &Arc<PipeWriter>, wait: impl FnOnce() -> T) -> Option<T> {
        let mut inbox = Some(lock(&self.inbox)).filter(|inbox| inbox.letters.is_empty())?;
        inbox.sleep = Sleep::InPoller(Arc::clone(bell));
        drop(inbox);
        let result = wait();
        lock(&self.inbox).sleep = Sleep::Awake;
        Some(result)
    }

    /// Makes it dormant until the next letter, or until [`Mailbox::rouse`].
    pub fn doze(&self, describe_waits: impl FnOnce() -> Vec<String>) {
        let mut inbox = lock(&self.inbox);
        if inbox.letters.is_empty() && inbox.dormancy.is_none() {
            inbox.dormancy = Some(describe_waits());
            drop(inbox);
            self.family.lose_active_member();
        }
    }

    pub fn rouse(&self) {
        self.end_dormancy(&mut lock(&self.inbox));
    }

    fn end_dormancy(&self, inbox: &mut Inbox) {
        if inbox.dormancy.take().is_some() {
            self.family.active.fetch_add(1, Ordering::SeqCst);
        }
    }
}

impl Family {
    pub fn add_worker(self: &Arc<Family>) -> Arc<Mailbox> {
        let mailbox = Arc::new(Mailbox::of(Arc::clone(self)));
        self.active.fetch_add(1, Ordering::SeqCst);
        lock(&self.workers).push(Arc::clone(&mailbox));
        mailbox
    }

    /// Takes a worker off the list, and calls `last_act` before it stops counting as active.
    pub fn remove_worker(&self, mailbox: &Arc<Mailbox>, last_act: impl FnOnce()) {
        lock(&self.workers).retain(|other| !Arc::ptr_eq(other, mailbox));
        last_act();
        self.lose_active_member();
    }

    fn lose_active_member(&self) {
        if self.active.fetch_sub(1, Ordering::SeqCst) == 1 {
            self.tell_program(Letter::Deadlock);
        }
    }

    pub fn tell_program(&self, letter: Letter) {
        self.program.upgrade().inspect(|program| program.post(letter));
    }

    pub fn worker_count(&self) -> usize {
        lock(&self.workers).len()
    }

    pub fn stop_workers(&self) {
        let workers = lock(&self.workers).clone();
        workers.iter().for_each(|worker| worker.post(Letter::Stop));
    }

    /// What the threads of the dormant workers wait for.
    pub fn waits_of_workers(&self) -> Vec<String> {
        let workers = lock(&self.workers).clone();
        workers.iter().flat_map(|it| lock(&it.inbox).dormancy.clone()).flatten().collect()
    }

    /// Writes the reports of the workers that pass `test` to standard error, unless that has been done.
    pub fn report_failures(&self, test: impl Fn(usize) -> bool) {
        for (_, report) in lock(&self.unreported).extract_if(.., |(number, _)| test(*number)) {
            let _ = std::io::stderr().write_all(report.as_bytes());
        }
    }
}
