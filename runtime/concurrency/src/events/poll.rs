//! The way to wait for many descriptors that every Unix has. Its methods are those of `epoll.rs`.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::RawFd;

pub struct Poller(Vec<libc::pollfd>);

impl Poller {
    pub fn new() -> io::Result<Poller> {
        Ok(Poller(Vec::new()))
    }

    pub fn arm(&mut self, descriptor: RawFd, reads: bool, writes: bool) -> io::Result<()> {
        let ways = [(reads, libc::POLLIN), (writes, libc::POLLOUT)].into_iter();
        let events = ways.filter(|way| way.0).fold(0, |all, way| all | way.1);
        self.0.retain(|armed| armed.fd != descriptor);
        self.0.push(libc::pollfd { fd: descriptor, events, revents: 0 });
        Ok(())
    }

    pub fn wait(&mut self, milliseconds: i32) -> Vec<RawFd> {
        // SAFETY: the call gets as many entries as it is told of.
        unsafe { libc::poll(self.0.as_mut_ptr(), self.0.len() as libc::nfds_t, milliseconds) };
        self.0.extract_if(.., |armed| armed.revents != 0).map(|armed| armed.fd).collect()
    }
}
