//! The system calls that may wait for ever. Each gives way to a signal that the program must act on,
//! where the standard library's would start again.
#![allow(unsafe_code)]

use std::io::{self, ErrorKind};

pub use self::system::{Watch, for_child, sleep, until_ready, write_all};
use crate::machine::signals;

/// Makes `call` again for as long as it is interrupted, unless that is by such a signal.
pub fn persistently<T>(call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    until(|| signals::is_pending() || signals::cuts_wait_short(), call)
}

fn until<T>(must_stop: fn() -> bool, mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    while !must_stop() {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
    Err(ErrorKind::Interrupted.into())
}

#[cfg(all(unix, not(cargo_scheme_portable)))]
mod system {
    use std::ffi::c_int;
    use std::io::{self, ErrorKind};
    use std::mem;
    use std::os::fd::{AsFd, AsRawFd};
    use std::process::{Child, ExitStatus};
    use std::time::Duration;

    use super::{persistently, signals, until};
    use crate::io::port::Direction;

    /// How many milliseconds a program that has been asked to end waits for a reader to take anything.
    const PATIENCE: c_int = 2000;
    const FOR_EVER: c_int = -1;
    /// Every system's pipes take so many bytes at once when they have room at all.
    const SURE_TO_FIT: usize = 512;

    fn checked(result: isize) -> io::Result<usize> {
        result.try_into().map_err(|_| io::Error::last_os_error())
    }

    pub fn sleep(time: Duration) -> io::Result<()> {
        // SAFETY: zeros are a valid `timespec`.
        let mut left: libc::timespec = unsafe { mem::zeroed() };
        left.tv_sec = time.as_secs().min(i32::MAX as u64) as _;
        left.tv_nsec = time.subsec_nanos() as _;
        persistently(|| {
            let wanted = left;
            // SAFETY: the call reads the one, and writes the other.
            checked(unsafe { libc::nanosleep(&wanted, &mut left) } as isize).map(drop)
        })
    }

    /// A descriptor, and the way in which bytes are to go through it.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Watch(libc::pollfd);

    impl Watch {
        pub fn new(device: &impl AsFd, direction: Direction) -> Watch {
            let events = if direction == Direction::In { libc::POLLIN } else { libc::POLLOUT };
            Watch(libc::pollfd { fd: device.as_fd().as_raw_fd(), events, revents: 0 })
        }
    }

    /// The one wait for sockets, pipes and children: until one of `watches` is ready, or has ended.
    pub fn until_ready(watches: &[Watch]) -> io::Result<()> {
        let writes = watches.iter().any(|watch| watch.0.events == libc::POLLOUT);
        let patience = if writes && signals::received().is_some() { PATIENCE } else { FOR_EVER };
        persistently(|| poll(&mut watches.to_vec(), patience))
    }

    /// The wait cannot be started again, so a signal's handler runs after it.
    pub fn for_child(mut child: Child) -> io::Result<ExitStatus> {
        let (id, leaving_it_to_std) = (child.id() as _, libc::WEXITED | libc::WNOWAIT);
        until(signals::is_pending, || {
            // SAFETY: zeros are a valid `siginfo_t`, and the call only fills it.
            checked(unsafe { libc::waitid(libc::P_PID, id, &mut mem::zeroed(), leaving_it_to_std) }
                as isize)
        })?;
        child.wait()
    }

    /// A signal does not stop this while the bytes are being taken, since they would be lost.
    pub fn write_all(sink: impl AsFd, mut bytes: &[u8]) -> io::Result<()> {
        let descriptor = sink.as_fd().as_raw_fd();
        let await_room = |patience| poll(&mut [Watch::new(&sink, Direction::Out)], patience);
        let mut is_full = false;
        while !bytes.is_empty() {
            let result = if signals::received().is_some() {
                let part = &bytes[..bytes.len().min(SURE_TO_FIT)];
                await_room(PATIENCE).and_then(|()| write(descriptor, part))
            } else if mem::take(&mut is_full) {
                await_room(FOR_EVER).and_then(|()| write(descriptor, bytes))
            } else {
                write(descriptor, bytes)
            };
            match result {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => bytes = &bytes[count..],
                // Another process that shares the stream may have made it non-blocking.
                Err(error) if error.kind() == ErrorKind::WouldBlock => is_full = true,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn write(descriptor: c_int, bytes: &[u8]) -> io::Result<usize> {
        let count = bytes.len().min(c_int::MAX as usize - 1);
        // SAFETY: the call reads no more bytes than there are.
        checked(unsafe { libc::write(descriptor, bytes.as_ptr().cast(), count) })
    }

    fn poll(watches: &mut [Watch], milliseconds: c_int) -> io::Result<()> {
        let (first, count) = (watches.as_mut_ptr().cast(), watches.len() as libc::nfds_t);
        // SAFETY: a `Watch` is a `pollfd`, and the call gets as many as it is told of.
        match checked(unsafe { libc::poll(first, count, milliseconds) } as isize)? {
            0 => Err(io::Error::new(ErrorKind::TimedOut, "nothing is reading it")),
            _ => Ok(()),
        }
    }
}

#[cfg(not(all(unix, not(cargo_scheme_portable))))]
mod system {
    use std::io::{self, Write};
    use std::process::{Child, ExitStatus};
    use std::time::Duration;

    use crate::io::port::Direction;

    pub fn sleep(time: Duration) -> io::Result<()> {
        crate::platform::sleep(time);
        Ok(())
    }

    #[derive(Clone, Copy)]
    pub struct Watch;

    impl Watch {
        pub fn new<T>(_device: &T, _: Direction) -> Watch {
            Watch
        }
    }

    /// Nothing tells when a device is ready, so the caller tries again in a moment.
    pub fn until_ready(_: &[Watch]) -> io::Result<()> {
        sleep(Duration::from_millis(1))
    }

    pub fn for_child(mut child: Child) -> io::Result<ExitStatus> {
        child.wait()
    }

    pub fn write_all(mut sink: impl Write, bytes: &[u8]) -> io::Result<()> {
        sink.write_all(bytes).and_then(|()| sink.flush())
    }
}
