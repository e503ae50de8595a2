//! The signal that has a sample taken.
//!
//! Its clock is the processor time of one thread, and it goes to that thread alone. So a thread that waits
//! is not woken, and no other thread is either counted or interrupted.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::{io, mem, ptr, thread};

use cargo_scheme_core::machine::Cx;

use super::Sampler;
use super::native::Registers;

/// The kernel looks at the clock only at each of its ticks, which are 1 to 10 ms apart.
const PERIOD: libc::timespec = libc::timespec { tv_sec: 0, tv_nsec: 1_000_000 };

thread_local! {
    /// Only the handler uses what these point to.
    static SUBJECT: Cell<Option<(*const Cx, *mut Sampler)>> = const { Cell::new(None) };
}

/// It is part of the `Cx`, and ends the sampling as that is dropped.
#[derive(Default)]
struct Ending;

impl Drop for Ending {
    fn drop(&mut self) {
        SUBJECT.set(None);
    }
}

/// `cx` is that of the process's program, which stays where it is until the process ends or a panic drops it.
pub(super) fn start(cx: &mut Cx, sampler: Sampler) -> io::Result<()> {
    cx.state::<Ending>();
    SUBJECT.set(Some((ptr::from_ref(cx), Box::into_raw(Box::new(sampler)))));
    let checked = |status| if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) };
    // SAFETY: zeros are a valid `sigaction`, `sigevent` and `timer_t`, the handler has the type for its
    // flags, and the calls keep none of the pointers.
    unsafe {
        let (mut action, mut event, mut timer): (libc::sigaction, libc::sigevent, _) =
            mem::zeroed();
        action.sa_sigaction = on_signal as *const () as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
        checked(libc::sigaction(libc::SIGPROF, &action, ptr::null_mut()))?;

        (event.sigev_notify, event.sigev_signo) = (libc::SIGEV_THREAD_ID, libc::SIGPROF);
        event.sigev_notify_thread_id = libc::syscall(libc::SYS_gettid) as c_int;
        checked(libc::timer_create(libc::CLOCK_THREAD_CPUTIME_ID, &mut event, &mut timer))?;
        let schedule = libc::itimerspec { it_interval: PERIOD, it_value: PERIOD };
        checked(libc::timer_settime(timer, 0, &schedule, ptr::null_mut()))
    }
}

extern "C" fn on_signal(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    // A panic drops the heap before it drops the `Ending`.
    let Some((cx, sampler)) = SUBJECT.get().filter(|_| !thread::panicking()) else { return };
    // SAFETY: the system passes the interrupted context, and blocks the signal meanwhile, so nothing else
    // has the sampler. `cx` is alive, since its `Ending` is, and this is its thread.
    unsafe {
        let errno = *libc::__errno_location();
        let registers = Registers::of(&(*context.cast::<libc::ucontext_t>()).uc_mcontext);
        (*sampler).take(registers, Cx::waiting_calls(cx));
        *libc::__errno_location() = errno;
    }
}
