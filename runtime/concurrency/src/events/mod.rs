//! What comes to a scheduler from outside its heap: the readiness of descriptors, and letters from other
//! threads of the process.

pub mod mailbox;

#[cfg(all(target_os = "linux", not(cargo_scheme_portable)))]
#[path = "epoll.rs"]
mod poller;
#[cfg(all(unix, not(target_os = "linux"), not(cargo_scheme_portable)))]
#[path = "poll.rs"]
mod poller;

#[cfg(all(unix, not(cargo_scheme_portable)))]
mod reactor;
#[cfg(not(all(unix, not(cargo_scheme_portable))))]
#[path = "no_reactor.rs"]
mod reactor;

pub use reactor::Reactor;

/// One wait of one thread. To wake it when it is over does nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Waiter {
    pub thread: usize,
    pub serial: u64,
}
