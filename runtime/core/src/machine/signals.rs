//! The signals that ask a program to end: SIGINT, SIGTERM and SIGHUP.
//!
//! The handler notes the first one and trips the stack limit, so that the next poll fails; the rest is
//! in `termination`. A system call that is waiting is cut short (see `io::waiting`). A second signal ends
//! the process there and then.
//!
//! A signal that the program handles itself is only noted, for `signal_handlers`.
#![allow(unsafe_code)]

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU8};

pub(crate) use self::system::end_by;
use self::system::is_program_thread;
pub(super) use self::system::{listen, set_handled};

/// In the order of `Signal::ALL`, a bit for each signal that the program handles.
static HANDLED: AtomicU8 = AtomicU8::new(0);
/// The same for those that have come, and whose handlers have yet to be called.
static ARRIVED: AtomicU8 = AtomicU8::new(0);
static HAS_CUT_A_WAIT_SHORT: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    Interrupt,
    Terminate,
    Hangup,
}

impl Signal {
    pub(super) const ALL: [Signal; 3] = [Signal::Interrupt, Signal::Terminate, Signal::Hangup];

    fn bit(self) -> u8 {
        1 << self as u8
    }

    /// Has the program's handler for it called soon, as if it had come. Any thread may do this.
    pub fn imitate(self) {
        ARRIVED.fetch_or(self.bit(), SeqCst);
        super::StackLimit::of_program().trip();
    }

    /// Whether it has come since this was last asked.
    pub(super) fn take(self) -> bool {
        ARRIVED.fetch_and(!self.bit(), SeqCst) & self.bit() != 0
    }
}

/// Whether the program has a handler, so that a wait may be cut short and then started again.
pub fn are_handled() -> bool {
    HANDLED.load(SeqCst) != 0
}

#[inline]
pub(super) fn have_arrived() -> bool {
    ARRIVED.load(SeqCst) != 0
}

/// Whether this thread must stop waiting, to let a handler run.
pub fn cuts_wait_short() -> bool {
    let must_stop = have_arrived() && is_program_thread();
    HAS_CUT_A_WAIT_SHORT.fetch_or(must_stop, SeqCst);
    must_stop
}

/// Whether that has been so since this was last asked.
pub(super) fn take_cut_wait() -> bool {
    is_program_thread() && HAS_CUT_A_WAIT_SHORT.swap(false, SeqCst)
}

/// The first signal, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);
static IS_ACKNOWLEDGED: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn received() -> Option<i32> {
    Some(RECEIVED.load(SeqCst)).filter(|&signal| signal != 0)
}

/// Whether a signal has come, and the program on this thread has yet to act on it.
pub fn is_pending() -> bool {
    received().is_some() && !IS_ACKNOWLEDGED.load(SeqCst) && is_program_thread()
}

pub fn acknowledge() {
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
    use std::sync::{Mutex, PoisonError};
    use std::{mem, ptr};

    use super::{ARRIVED, HANDLED, RECEIVED, Signal};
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
            if current_action(signal).sa_sigaction != libc::SIG_IGN {
                set_handler(signal, Some(on_signal));
            }
        }
    }

    /// Takes `signal` over for the program on this thread, or puts back what it did before.
    pub fn set_handled(signal: Signal, is_handled: bool) -> bool {
        static BEFORE: Mutex<[Option<libc::sigaction>; 3]> = Mutex::new([None; 3]);
        let before = &mut BEFORE.lock().unwrap_or_else(PoisonError::into_inner)[signal as usize];
        let number = SIGNALS[signal as usize];
        if is_handled {
            PROGRAM_THREAD.store(this_thread(), SeqCst);
            HANDLED.fetch_or(signal.bit(), SeqCst);
            before.get_or_insert(current_action(number));
            set_handler(number, Some(on_signal));
        } else if let Some(action) = before.take() {
            // SAFETY: the call only reads the action, which the system itself gave.
            unsafe { libc::sigaction(number, &action, ptr::null_mut()) };
            HANDLED.fetch_and(!signal.bit(), SeqCst);
        }
        true
    }

    pub fn is_program_thread() -> bool {
        this_thread() == PROGRAM_THREAD.load(SeqCst)
    }

    fn current_action(signal: c_int) -> libc::sigaction {
        // SAFETY: zeros are a valid `sigaction`, and the call only fills it.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            action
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
        let bit = SIGNALS.iter().position(|&it| it == signal).map_or(0, |index| 1 << index);
        if this_thread() != program {
            // SAFETY: that thread lasts as long as the process: it is the one to call `exit`.
            unsafe { libc::pthread_kill(program as libc::pthread_t, signal) };
        } else if HANDLED.load(SeqCst) & bit != 0 {
            ARRIVED.fetch_or(bit, SeqCst);
            StackLimit::of_program().trip();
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

    pub fn set_handled(_: super::Signal, _is_handled: bool) -> bool {
        false
    }

    pub fn is_program_thread() -> bool {
        false
    }

    pub fn end_by(_signal: i32) {}
}
