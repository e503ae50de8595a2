//! What `std` panics for on WebAssembly, where it has no system to ask. `clippy.toml` keeps the rest
//! of the runtime from asking `std` itself.
//!
//! `--cfg cargo_scheme_portable` makes any target do without, and without `asm!`, to test that.
#![allow(clippy::disallowed_methods)]

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};
use std::{env, io, process};

const IS_WASM: bool = cfg!(any(target_family = "wasm", cargo_scheme_portable));
const IS_BARE: bool = IS_WASM && cfg!(any(target_os = "unknown", cargo_scheme_portable));

/// What the clocks read when the program started.
static START: LazyLock<(Instant, Option<Duration>)> =
    LazyLock::new(|| (Instant::now(), read_cpu_clock(Spender::Process)));

/// The first call is the start of the program. A process may have been at work before it: as the
/// compiler that then became the program, or as a Rust program that embeds one.
pub fn start_clocks() {
    if !IS_BARE {
        LazyLock::force(&START);
    }
}

/// The time since the program started. Without a clock it stands still.
pub fn uptime() -> Duration {
    if IS_BARE { Duration::ZERO } else { START.0.elapsed() }
}

/// The processor time that the process has spent since the program started. Where the system does
/// not tell, it is all the time that has passed.
pub fn process_time() -> Duration {
    let spent = || Some(read_cpu_clock(Spender::Process)?.saturating_sub(START.1?));
    spent().unwrap_or_else(uptime)
}

/// The same for this thread, but since the thread started.
pub fn thread_time() -> Duration {
    read_cpu_clock(Spender::Thread).unwrap_or_else(uptime)
}

#[derive(Clone, Copy)]
enum Spender {
    Process,
    Thread,
}

#[cfg(all(unix, not(cargo_scheme_portable)))]
#[allow(unsafe_code)]
fn read_cpu_clock(spender: Spender) -> Option<Duration> {
    let clock = match spender {
        Spender::Process => libc::CLOCK_PROCESS_CPUTIME_ID,
        Spender::Thread => libc::CLOCK_THREAD_CPUTIME_ID,
    };
    // SAFETY: a `timespec` is integers, for which zeros are valid, and the call writes only to it.
    let (status, time) = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        (libc::clock_gettime(clock, &mut time), time)
    };
    (status == 0).then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}

#[cfg(not(all(unix, not(cargo_scheme_portable))))]
fn read_cpu_clock(_: Spender) -> Option<Duration> {
    None
}

pub fn date() -> SystemTime {
    if IS_BARE { SystemTime::UNIX_EPOCH } else { SystemTime::now() }
}

#[cfg(not(all(unix, not(cargo_scheme_portable))))]
pub fn sleep(time: Duration) {
    if !IS_BARE {
        std::thread::sleep(time);
    }
}

pub fn process_id() -> u32 {
    if IS_WASM { 0 } else { process::id() }
}

pub fn variables() -> Vec<(OsString, OsString)> {
    if IS_BARE { Vec::new() } else { env::vars_os().collect() }
}

#[cfg(unix)]
pub fn descriptor_of(file: &File) -> Option<i32> {
    Some(std::os::fd::AsRawFd::as_raw_fd(file))
}

#[cfg(not(unix))]
pub fn descriptor_of(_: &File) -> Option<i32> {
    None
}

/// The file that closes `descriptor` when it is dropped. Of a standard stream it has a duplicate.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn adopt_descriptor(descriptor: i32) -> io::Result<File> {
    // SAFETY: the calls take no pointer, and fail unless the descriptor is open. That nothing else will
    // close it is the program's promise, as it is when that calls C.
    unsafe {
        let own = match descriptor {
            0..=2 => libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3),
            _ if libc::fcntl(descriptor, libc::F_GETFD) < 0 => -1,
            _ => descriptor,
        };
        if own < 0 {
            Err(io::Error::last_os_error())
        } else {
            Ok(std::os::fd::FromRawFd::from_raw_fd(own))
        }
    }
}

#[cfg(not(unix))]
pub fn adopt_descriptor(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The directories of a list such as `PATH`.
pub fn split_paths(list: &OsStr) -> Vec<PathBuf> {
    if IS_WASM {
        return list.to_string_lossy().split(':').map(PathBuf::from).collect();
    }
    env::split_paths(list).collect()
}
