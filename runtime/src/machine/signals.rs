//! The signals that ask a program to end: SIGINT, SIGTERM and SIGHUP.
//!
//! The handler notes the first one and trips the stack limit, so that the next poll fails; the rest is
//! in `termination`. A system call that is waiting is cut short (see `io::waiting`). A second signal ends
//! the process there and then.
#![allow(unsafe_code)]

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32};

pub(super) use self::system::{end_by, listen};

/// The first signal, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);
static IS_ACKNOWLEDGED: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn received() -> Option<i32> {
    Some(RECEIVED.load(SeqCst)).filter(|&signal| signal != 0)
}

/// Whether a signal has come, and the program has yet to act on it.
pub fn is_pending() -> bool {
    received().is_some() && !IS_ACKNOWLEDGED.load(SeqCst)
}

pub(super) fn acknowledge() {
    IS_ACKNOWLEDGED.store(true, SeqCst);
}

/// What a shell reports for a process that the signal has ended.
pub(super) fn shell_status() -> i32 {
    128 + RECEIVED.load(SeqCst)
}

/// The handlers call only what is safe in one. In the program's thread they leave `errno` alone too,
/// since none of those calls can fail.
#[cfg(all(unix, not(cargo_scheme_portable)))]
mod system {
    use std::ffi::c_int;
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicU32, AtomicUsize};
    use std::{mem, ptr};

    use super::RECEIVED;
    use crate::machine::StackLimit;

    const SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

    /// `timeout` signals the process and then its group, so it arrives twice. A second signal within so
    /// many milliseconds may be such an echo, and takes effect only after a grace.
    const ECHO: u32 = 100;
    const GRACE: libc::timeval = libc::timeval { tv_sec: 0, tv_usec: 500_000 };

    static PROGRAM_THREAD: AtomicUsize = AtomicUsize::new(0);
    static RECEIVED_AT: AtomicU32 = AtomicU32::new(0);

    /// Handles the signals on behalf of this thread, but for those that the process was told to ignore.
    pub fn listen() {
        PROGRAM_THREAD.store(this_thread(), SeqCst);
        for signal in SIGNALS {
            // SAFETY: zeros are a valid `sigaction`, and the call only fills it.
            let inherited = unsafe {
                let mut action: libc::sigaction = mem::zeroed();
                libc::sigaction(signal, ptr::null(), &mut action);
                action.sa_sigaction
            };
            if inherited != libc::SIG_IGN {
                set_handler(signal, Some(on_signal));
            }
        }
    }

    /// Ends the process as if it had never handled `signal`, so that its parent can tell.
    pub fn end_by(signal: c_int) {
        set_handler(signal, None);
        // SAFETY: the call takes no pointer. In a handler, the signal may wait until that returns.
        unsafe { libc::raise(signal) };
    }

    extern "C" fn on_signal(signal: c_int) {
        let program = PROGRAM_THREAD.load(SeqCst);
        if this_thread() != program {
            // SAFETY: that thread lasts as long as the process: it is the one to call `exit`.
            unsafe { libc::pthread_kill(program as libc::pthread_t, signal) };
        } else if RECEIVED.compare_exchange(0, signal, SeqCst, SeqCst).is_ok() {
            RECEIVED_AT.store(milliseconds(), SeqCst);
            StackLimit::of_program().trip();
        } else if milliseconds().wrapping_sub(RECEIVED_AT.load(SeqCst)) > ECHO {
            end_by(signal);
        } else {
            set_handler(libc::SIGALRM, Some(on_end_of_grace));
            let once = libc::timeval { tv_sec: 0, tv_usec: 0 };
            let timer = libc::itimerval { it_interval: once, it_value: GRACE };
            // SAFETY: the call only reads `timer`.
            unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, ptr::null_mut()) };
        }
    }

    extern "C" fn on_end_of_grace(_: c_int) {
        end_by(RECEIVED.load(SeqCst));
    }

    /// Without `SA_RESTART`, so that a system call which is waiting returns.
    fn set_handler(signal: c_int, handler: Option<extern "C" fn(c_int)>) {
        // SAFETY: zeros are a valid `sigaction`, with no flags, and the handler has the type for those.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = handler.map_or(libc::SIG_DFL, |it| it as libc::sighandler_t);
            libc::sigemptyset(&mut action.sa_mask);
            for other in SIGNALS {
                libc::sigaddset(&mut action.sa_mask, other);
            }
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }

    fn this_thread() -> usize {
        // SAFETY: the call has no preconditions.
        unsafe { libc::pthread_self() as usize }
    }

    fn milliseconds() -> u32 {
        // SAFETY: zeros are a valid `timespec`, and the call only fills it.
        let now = unsafe {
            let mut now: libc::timespec = mem::zeroed();
            libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut now);
            now
        };
        (now.tv_sec as u32).wrapping_mul(1000).wrapping_add(now.tv_nsec as u32 / 1_000_000)
    }
}

#[cfg(not(all(unix, not(cargo_scheme_portable))))]
mod system {
    pub fn listen() {}

    pub fn end_by(_signal: i32) {}
}
