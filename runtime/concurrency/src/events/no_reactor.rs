//! Where nothing tells when a device is ready, a thread that waits for one tries again in a moment. The
//! methods are those of `reactor.rs`.

use std::time::Duration;

use cargo_scheme_core::io::waiting::Watch;

use super::Waiter;
use super::mailbox::Mailbox;

#[derive(Default)]
pub struct Reactor;

impl Reactor {
    pub fn add(&mut self, _: Watch, _: Waiter, _is_current: impl Fn(Waiter) -> bool) -> bool {
        false
    }

    pub fn take(&mut self, _: Watch) -> Vec<Waiter> {
        Vec::new()
    }

    pub fn wait(&mut self, patience: Duration, mailbox: &Mailbox) -> Vec<Waiter> {
        mailbox.wait(patience);
        Vec::new()
    }
}
