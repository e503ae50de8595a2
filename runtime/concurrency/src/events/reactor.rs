//! Which threads wait for which descriptors.

use std::io::{self, PipeReader, PipeWriter, Read};
use std::mem;
use std::os::fd::{AsRawFd, RawFd};
use std::sync::Arc;
use std::time::Duration;

use cargo_scheme_core::io::port::Direction;
use cargo_scheme_core::io::waiting::Watch;

use super::Waiter;
use super::mailbox::Mailbox;
use super::poller::Poller;

#[derive(Default)]
pub struct Reactor {
    /// It takes three descriptors, so it is made only when a thread waits for one.
    system: Option<System>,
    /// By descriptor.
    waiters: Vec<Vec<(Waiter, Direction)>>,
}

struct System {
    poller: Poller,
    /// A letter comes with a byte in this pipe, if the poller is waiting.
    bell: (PipeReader, Arc<PipeWriter>),
}

impl System {
    fn new() -> io::Result<System> {
        let (mut poller, (reader, writer)) = (Poller::new()?, io::pipe()?);
        poller.arm(reader.as_raw_fd(), true, false)?;
        Ok(System { poller, bell: (reader, Arc::new(writer)) })
    }
}

impl Reactor {
    /// Tells whether `waiter` will hear of `watch`. `is_current` tells which of the others still wait.
    pub fn add(
        &mut self,
        watch: Watch,
        waiter: Waiter,
        is_current: impl Fn(Waiter) -> bool,
    ) -> bool {
        if self.system.is_none() {
            self.system = System::new().ok();
        }
        let (Some(system), index) = (&mut self.system, watch.descriptor() as usize) else {
            return false;
        };
        self.waiters.resize_with(self.waiters.len().max(index + 1), Vec::new);
        let waiters = &mut self.waiters[index];
        waiters.retain(|(other, _)| is_current(*other));
        waiters.push((waiter, watch.direction()));
        let wants = |direction| waiters.iter().any(|it| it.1 == direction);
        system.poller.arm(watch.descriptor(), wants(Direction::In), wants(Direction::Out)).is_ok()
    }

    /// Those who wait for the descriptor of `watch`, and will not hear of it any more.
    pub fn take(&mut self, watch: Watch) -> Vec<Waiter> {
        self.take_of(watch.descriptor()).collect()
    }

    fn take_of(&mut self, descriptor: RawFd) -> impl Iterator<Item = Waiter> + use<> {
        let waiters = self.waiters.get_mut(descriptor as usize).map(mem::take);
        waiters.into_iter().flatten().map(|(waiter, _)| waiter)
    }

    /// Waits for a descriptor, a letter or a signal, and gives those whose descriptors are ready.
    pub fn wait(&mut self, patience: Duration, mailbox: &Mailbox) -> Vec<Waiter> {
        let Some(System { poller, bell: (reader, writer) }) = &mut self.system else {
            mailbox.wait(patience);
            return Vec::new();
        };
        let ready = match patience.as_micros().div_ceil(1000) as i32 {
            0 => poller.wait(0),
            time => mailbox.with_bell(writer, || poller.wait(time)).unwrap_or_default(),
        };
        if ready.contains(&reader.as_raw_fd()) {
            // If either fails, a letter is read when the wait runs out.
            let _ = reader.read(&mut [0; 64]).and(poller.arm(reader.as_raw_fd(), true, false));
        }
        ready.into_iter().flat_map(|descriptor| self.take_of(descriptor)).collect()
    }
}
