//! Linux's way to wait for many descriptors, at a cost that does not grow with the idle ones.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};

const BATCH: usize = 256;

pub struct Poller(OwnedFd);

fn checked(result: i32) -> io::Result<i32> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

impl Poller {
    pub fn new() -> io::Result<Poller> {
        // SAFETY: the call takes no pointer, and nothing else owns the descriptor that it gives.
        unsafe {
            checked(libc::epoll_create1(libc::EPOLL_CLOEXEC))
                .map(|it| Poller(OwnedFd::from_raw_fd(it)))
        }
    }

    /// Has `descriptor` reported once, when it is ready in one of these ways or has ended.
    pub fn arm(&mut self, descriptor: RawFd, reads: bool, writes: bool) -> io::Result<()> {
        let ways = [(reads, libc::EPOLLIN), (writes, libc::EPOLLOUT)].into_iter();
        let events = ways.filter(|way| way.0).fold(libc::EPOLLONESHOT, |all, way| all | way.1);
        let mut event = libc::epoll_event { events: events as u32, u64: descriptor as u64 };
        // SAFETY: the call only reads the event.
        let mut control = |operation| unsafe {
            checked(libc::epoll_ctl(self.0.as_raw_fd(), operation, descriptor, &mut event))
        };
        control(libc::EPOLL_CTL_MOD).or_else(|_| control(libc::EPOLL_CTL_ADD)).map(drop)
    }

    /// A signal ends the wait early.
    pub fn wait(&mut self, milliseconds: i32) -> Vec<RawFd> {
        let mut events = [libc::epoll_event { events: 0, u64: 0 }; BATCH];
        // SAFETY: the call writes no more events than there is room for.
        let count = unsafe {
            libc::epoll_wait(self.0.as_raw_fd(), events.as_mut_ptr(), BATCH as i32, milliseconds)
        };
        events[..count.max(0) as usize].iter().map(|event| event.u64 as RawFd).collect()
    }
}
