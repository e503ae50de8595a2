//! A child process, which a thread reaps as soon as it ends. So none stays a zombie, whether the
//! program waits for it, drops it or only forgets it.

use std::io::{self, PipeReader, PipeWriter};
use std::process::{self, Command};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use cargo_scheme_core::io::parking;
use cargo_scheme_core::io::port::Direction;
use cargo_scheme_core::io::waiting::Watch;

use crate::os::{self, Signal};

const REAPER_STACK: usize = 128 << 10;

pub struct Child {
    pub id: u32,
    shared: Arc<Shared>,
    /// Reaches its end when the child has ended. It is made only for a program that has to wait.
    notice: Option<PipeReader>,
}

struct Shared {
    /// It is reaped and signalled only under this lock, so no signal goes to an id that is reused.
    child: Mutex<process::Child>,
    /// The other end of the notice, which the reaper closes.
    notifier: Mutex<Option<PipeWriter>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    fn reap(&self) {
        os::await_end(&self.child);
        // `Child::status` finds the status, or the same error.
        let _ = lock(&self.child).try_wait();
        lock(&self.notifier).take();
    }
}

impl Child {
    pub fn spawn(mut command: Command) -> io::Result<Child> {
        let child = command.spawn()?;
        let id = child.id();
        let shared = Arc::new(Shared { child: child.into(), notifier: None.into() });
        let reaper = Arc::clone(&shared);
        if let Err(error) =
            thread::Builder::new().stack_size(REAPER_STACK).spawn(move || reaper.reap())
        {
            let mut child = lock(&shared.child);
            let _ = child.kill().and_then(|()| child.wait());
            return Err(error);
        }
        Ok(Child { id, shared, notice: None })
    }

    /// Its status, if it has ended.
    pub fn status(&mut self) -> io::Result<Option<i32>> {
        let status = lock(&self.shared.child).try_wait()?;
        if status.is_some() {
            self.drop_notice();
        }
        Ok(status.map(os::status_code))
    }

    /// What is ready when the child ends. It may have ended already, so ask `status` before waiting.
    pub fn watch(&mut self) -> io::Result<Watch> {
        let notice = match &mut self.notice {
            Some(notice) => notice,
            absent => {
                let (notice, notifier) = io::pipe()?;
                *lock(&self.shared.notifier) = Some(notifier);
                absent.insert(notice)
            }
        };
        Ok(Watch::new(notice, Direction::In))
    }

    /// A child that has ended is left alone.
    pub fn signal(&self, signal: Signal) -> io::Result<()> {
        let mut child = lock(&self.shared.child);
        if child.try_wait()?.is_some() { Ok(()) } else { os::send_signal(&mut child, signal) }
    }

    fn drop_notice(&mut self) {
        self.notice.take().inspect(|notice| parking::stir(Watch::new(notice, Direction::In)));
        lock(&self.shared.notifier).take();
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.drop_notice();
    }
}
