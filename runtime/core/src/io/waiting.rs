//! The system calls that may wait for ever. Each gives way to a signal that the program must act on,
//! where the standard library's would start again. Those that can be started again [park](super::parking)
//! the thread, if the program has threads.
#![allow(unsafe_code)]

use std::io::{self, ErrorKind};
use std::time::Duration;

pub use self::system::{Watch, for_child, sleep, until_ready, write_all, write_some};
use super::parking;
use crate::machine::signals;
use crate::platform;

/// Sleeps until the program's uptime is `deadline`.
pub fn sleep_until(deadline: Duration) -> io::Result<()> {
    match deadline.saturating_sub(platform::uptime()) {
        Duration::ZERO => Ok(()),
        _ if parking::is_on() => Err(parking::request(&[], Some(deadline))),
        left => sleep(left),
    }
}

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
    use std::os::fd::{AsFd, AsRawFd, RawFd};
    use std::process::{Child, ExitStatus};
    use std::time::Duration;

    use super::{parking, persistently, signals, until};
    use crate::io::port::Direction;

    /// How many milliseconds a program that has been asked to end waits for a reader to take anything.
    const PATIENCE: c_int = 2000;
    const FOR_EVER: c_int = -1;
    /// A pipe takes so many bytes at once when it has room at all.
    const SURE_TO_FIT: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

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

        pub fn descriptor(self) -> RawFd {
            self.0.fd
        }

        pub fn direction(self) -> Direction {
            if self.0.events == libc::POLLIN { Direction::In } else { Direction::Out }
        }

        /// Whether bytes could go through it now. There is no answer on a system that cannot tell.
        pub fn is_ready(self) -> Option<bool> {
            Some(!poll(&mut [self], 0).is_err_and(|error| error.kind() == ErrorKind::TimedOut))
        }
    }

    /// The one wait for sockets, pipes and children: until one of `watches` is ready, or has ended.
    pub fn until_ready(watches: &[Watch]) -> io::Result<()> {
        if parking::is_on() {
            return Err(parking::request(watches, None));
        }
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

    /// Writes to a descriptor that waits, but only what it will take without that.
    pub fn write_some(sink: impl AsFd, bytes: &[u8]) -> io::Result<usize> {
        if Watch::new(&sink, Direction::Out).is_ready() == Some(false) {
            return Err(ErrorKind::WouldBlock.into());
        }
        write(sink.as_fd().as_raw_fd(), &bytes[..bytes.len().min(SURE_TO_FIT)])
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

    use super::parking;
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

        pub fn is_ready(self) -> Option<bool> {
            None
        }
    }

    /// Nothing tells when a device is ready, so the caller tries again in a moment.
    pub fn until_ready(_: &[Watch]) -> io::Result<()> {
        if parking::is_on() {
            Err(parking::request_a_moment())
        } else {
            sleep(Duration::from_millis(1))
        }
    }

    pub fn write_some(mut sink: impl Write, bytes: &[u8]) -> io::Result<usize> {
        sink.write(bytes)
    }

    pub fn for_child(mut child: Child) -> io::Result<ExitStatus> {
        child.wait()
    }

    pub fn write_all(mut sink: impl Write, bytes: &[u8]) -> io::Result<()> {
        sink.write_all(bytes).and_then(|()| sink.flush())
    }
}
