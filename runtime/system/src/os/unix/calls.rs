//! The C library's calls for files, users and processes, each behind a safe function.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_int, c_uint};
use std::fs::File;
use std::io::{self, ErrorKind};
use std::mem::{self, MaybeUninit};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::process::Child;
use std::ptr;
use std::sync::{Mutex, PoisonError};

use cargo_scheme_core::io::waiting;

use crate::os::{Group, Identity, Key, NewTime, OpenFlags, Signal, User};

/// The result of a call that fails by giving a negative number.
pub(super) fn checked(result: c_int) -> io::Result<c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

pub(super) fn c_string(text: &str) -> io::Result<CString> {
    let refusal =
        |_| io::Error::new(ErrorKind::InvalidInput, "a name cannot hold a null character");
    CString::new(text).map_err(refusal)
}

/// `n` as one of C's integers, whose widths differ among targets.
fn narrowed<T: TryFrom<N>, N>(n: N) -> io::Result<T> {
    T::try_from(n).map_err(|_| io::Error::from_raw_os_error(libc::EOVERFLOW))
}

/// The union of the flags that are wanted.
pub(super) fn flags_of<const N: usize>(choices: [(bool, c_int); N]) -> c_int {
    choices.into_iter().filter(|choice| choice.0).fold(0, |flags, choice| flags | choice.1)
}

// Files

/// Unlike that of `std`, it takes any mix of flags, and a signal ends its wait for a fifo's other end.
pub fn open(
    path: &str,
    [reads, writes]: [bool; 2],
    flags: OpenFlags,
    mode: u32,
) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    const LARGE_FILE: c_int = libc::O_LARGEFILE;
    #[cfg(not(target_os = "linux"))]
    const LARGE_FILE: c_int = 0;

    let path = c_string(path)?;
    let flags = flags_of([
        (true, libc::O_CLOEXEC | LARGE_FILE),
        (reads && writes, libc::O_RDWR),
        (reads && !writes, libc::O_RDONLY),
        (!reads, libc::O_WRONLY),
        (flags.append, libc::O_APPEND),
        (flags.create, libc::O_CREAT),
        (flags.exclusive, libc::O_EXCL),
        (flags.nofollow, libc::O_NOFOLLOW),
        (flags.truncate, libc::O_TRUNC),
    ]);
    // SAFETY: the path is a C string, and nothing else owns the new descriptor.
    waiting::persistently(|| unsafe {
        checked(libc::open(path.as_ptr(), flags, mode as c_uint)).map(|it| File::from_raw_fd(it))
    })
}

pub fn create_fifo(path: &str, mode: u32) -> io::Result<()> {
    // SAFETY: the path is a C string, which lasts until the end of the statement.
    checked(unsafe { libc::mkfifo(c_string(path)?.as_ptr(), narrowed(mode)?) }).map(drop)
}

pub fn truncate(path: &str, length: u64) -> io::Result<()> {
    // SAFETY: the path is a C string, which lasts until the end of the statement.
    checked(unsafe { libc::truncate(c_string(path)?.as_ptr(), narrowed(length)?) }).map(drop)
}

pub fn set_times(path: &str, accessed: NewTime, modified: NewTime) -> io::Result<()> {
    let timespec = |time| {
        // SAFETY: zeros are a valid `timespec`.
        let mut spec: libc::timespec = unsafe { mem::zeroed() };
        match time {
            NewTime::Unchanged => spec.tv_nsec = libc::UTIME_OMIT,
            NewTime::Now => spec.tv_nsec = libc::UTIME_NOW,
            NewTime::At { seconds, nanoseconds } => {
                (spec.tv_sec, spec.tv_nsec) = (narrowed(seconds)?, narrowed(nanoseconds)?);
            }
        }
        io::Result::Ok(spec)
    };
    let (path, times) = (c_string(path)?, [timespec(accessed)?, timespec(modified)?]);
    // SAFETY: the call reads a C string and two times.
    checked(unsafe { libc::utimensat(libc::AT_FDCWD, path.as_ptr(), times.as_ptr(), 0) }).map(drop)
}

/// The bytes that an ordinary user may still put on the volume.
pub fn space_at(path: &str) -> io::Result<u64> {
    let path = c_string(path)?;
    // SAFETY: the call reads a C string, and fills `volume`.
    space(|volume| unsafe { libc::statvfs(path.as_ptr(), volume) })
}

pub fn space_beside(file: &File) -> io::Result<u64> {
    // SAFETY: the call only fills `volume`.
    space(|volume| unsafe { libc::fstatvfs(file.as_raw_fd(), volume) })
}

fn space(examine: impl FnOnce(&mut libc::statvfs) -> c_int) -> io::Result<u64> {
    // SAFETY: zeros are a valid `statvfs`.
    let mut volume = unsafe { mem::zeroed() };
    checked(examine(&mut volume))?;
    Ok(narrowed::<u64, _>(volume.f_bavail)?.saturating_mul(narrowed(volume.f_frsize)?))
}

pub(super) fn set_nonblocking(descriptor: &OwnedFd) -> io::Result<()> {
    // SAFETY: the calls take no pointer.
    unsafe {
        let flags = checked(libc::fcntl(descriptor.as_raw_fd(), libc::F_GETFL))?;
        checked(libc::fcntl(descriptor.as_raw_fd(), libc::F_SETFL, flags | libc::O_NONBLOCK))?;
    }
    Ok(())
}

// This process

/// The mask can be read only by setting it, so those who do either take turns.
static UMASK: Mutex<()> = Mutex::new(());

pub fn umask() -> u32 {
    let _turn = UMASK.lock();
    // SAFETY: the calls have no preconditions. A file that another thread makes meanwhile is private.
    let mask = unsafe {
        let mask = libc::umask(0o077);
        libc::umask(mask);
        mask
    };
    narrowed(mask).unwrap_or_default()
}

pub fn set_umask(mask: u32) -> io::Result<()> {
    let _turn = UMASK.lock();
    // SAFETY: the call has no preconditions.
    unsafe { libc::umask(narrowed(mask & 0o777)?) };
    Ok(())
}

/// Gives the new niceness.
pub fn nice(delta: i32) -> io::Result<i32> {
    // -1 is a niceness too, so `nice` itself could be checked only by clearing `errno`. Asking for
    // one's own priority cannot fail.
    // SAFETY: the calls take no pointer.
    unsafe {
        let wanted = libc::getpriority(libc::PRIO_PROCESS, 0) + delta;
        checked(libc::setpriority(libc::PRIO_PROCESS, 0, wanted))?;
        Ok(libc::getpriority(libc::PRIO_PROCESS, 0))
    }
}

// Users and groups

pub fn own_id(identity: Identity) -> io::Result<u32> {
    // SAFETY: the calls have no preconditions.
    Ok(unsafe {
        match identity {
            Identity::User => libc::getuid(),
            Identity::Group => libc::getgid(),
            Identity::EffectiveUser => libc::geteuid(),
            Identity::EffectiveGroup => libc::getegid(),
        }
    })
}

pub fn supplementary_groups() -> io::Result<Vec<u32>> {
    // SAFETY: with a size of 0, the call only counts.
    let room = checked(unsafe { libc::getgroups(0, ptr::null_mut()) })?;
    let mut groups = vec![0; room as usize];
    // SAFETY: the call writes no more ids than there is room for.
    let count = checked(unsafe { libc::getgroups(room, groups.as_mut_ptr()) })?;
    groups.truncate(count as usize);
    Ok(groups)
}

pub fn user(key: &Key) -> io::Result<Option<User>> {
    // SAFETY: the two calls are of the family, and the pointers in a `passwd` are strings or null.
    unsafe {
        find_entry(key, libc::getpwnam_r, libc::getpwuid_r, |entry| User {
            name: string_at(entry.pw_name),
            id: entry.pw_uid,
            group: entry.pw_gid,
            home: string_at(entry.pw_dir),
            shell: string_at(entry.pw_shell),
            full_name: string_at(entry.pw_gecos),
        })
    }
}

pub fn group(key: &Key) -> io::Result<Option<Group>> {
    // SAFETY: the two calls are of the family, and the name in a `group` is a string or null.
    unsafe {
        find_entry(key, libc::getgrnam_r, libc::getgrgid_r, |entry| Group {
            name: string_at(entry.gr_name),
            id: entry.gr_gid,
        })
    }
}

type Lookup<K, E> = unsafe extern "C" fn(K, *mut E, *mut c_char, usize, *mut *mut E) -> c_int;

/// Has `copy` read the entry for `key`, while the buffer that holds its strings lasts.
///
/// # Safety
/// `by_name` and `by_id` keep the contract of `getpwnam_r` and `getpwuid_r`.
unsafe fn find_entry<E, T>(
    key: &Key,
    by_name: Lookup<*const c_char, E>,
    by_id: Lookup<u32, E>,
    copy: impl FnOnce(&E) -> T,
) -> io::Result<Option<T>> {
    const LARGEST_BUFFER: usize = 64 << 20;

    let mut buffer = vec![0; 1024];
    loop {
        let (mut entry, mut found) = (MaybeUninit::uninit(), ptr::null_mut());
        let (entry, strings, room) = (entry.as_mut_ptr(), buffer.as_mut_ptr(), buffer.len());
        // SAFETY: the calls fill the entry, and `room` bytes of the buffer at most.
        let status = unsafe {
            match key {
                Key::Id(id) => by_id(*id, entry, strings, room, &mut found),
                Key::Name(name) => match c_string(name) {
                    Ok(name) => by_name(name.as_ptr(), entry, strings, room, &mut found),
                    Err(_) => return Ok(None),
                },
            }
        };
        match status {
            // SAFETY: `found` is null, or points to the entry, which has been filled.
            0 => return Ok(unsafe { found.as_ref() }.map(copy)),
            libc::ENOENT | libc::ESRCH => return Ok(None),
            libc::ERANGE if room < LARGEST_BUFFER => buffer.resize(2 * room, 0),
            _ => return Err(io::Error::from_raw_os_error(status)),
        }
    }
}

/// # Safety
/// `text` is null, or a C string.
pub(super) unsafe fn string_at(text: *const c_char) -> String {
    if text.is_null() {
        return String::new();
    }
    // SAFETY: the caller says so.
    unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned()
}

// Children

/// Returns when the child has ended, without reaping it and without holding its lock meanwhile.
pub fn await_end(child: &Mutex<Child>) {
    let id = child.lock().unwrap_or_else(PoisonError::into_inner).id();
    let options = libc::WEXITED | libc::WNOWAIT;
    // SAFETY: zeros are a valid `siginfo_t`, and the call only fills it.
    let wait =
        || checked(unsafe { libc::waitid(libc::P_PID, id as _, &mut mem::zeroed(), options) });
    while wait().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {}
}

/// The child must not have been reaped, or its id might be that of another process.
pub fn send_signal(child: &mut Child, signal: Signal) -> io::Result<()> {
    let number = match signal {
        Signal::Hangup => libc::SIGHUP,
        Signal::Interrupt => libc::SIGINT,
        Signal::Kill => libc::SIGKILL,
        Signal::Terminate => libc::SIGTERM,
    };
    // SAFETY: the call takes no pointer.
    checked(unsafe { libc::kill(narrowed(child.id())?, number) }).map(drop)
}
