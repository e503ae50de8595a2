//! Files, users and processes, as near to POSIX as `std` comes.

use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, ErrorKind};
use std::process::{Child, ExitStatus};
use std::sync::Mutex;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cargo_scheme_core::io::waiting;
use cargo_scheme_core::platform;

use super::unsupported;
use crate::failure::named_error;
use crate::os::{Group, Identity, Key, NewTime, OpenFlags, Signal, Status, User};

/// The system's numbers are not POSIX's, so an error is named by its kind.
pub fn errno_name(_: i32) -> Option<&'static str> {
    None
}

// Files

pub fn open(path: &str, [reads, writes]: [bool; 2], flags: OpenFlags, _: u32) -> io::Result<File> {
    if flags.nofollow && fs::symlink_metadata(path).is_ok_and(|file| file.is_symlink()) {
        return Err(named_error("ELOOP", "it is a symbolic link"));
    }
    // `std` creates only what it may write, and does not both truncate and append.
    let mut options = File::options();
    options.read(reads).write(writes || flags.create).append(writes && flags.append);
    options.create(flags.create).create_new(flags.create && flags.exclusive);
    let file = options.open(path)?;
    if writes && flags.truncate {
        truncate(path, 0)?;
    }
    Ok(file)
}

pub fn create_directory(path: &str, _: u32) -> io::Result<()> {
    fs::create_dir(path)
}

pub fn create_fifo(_: &str, _: u32) -> io::Result<()> {
    unsupported("fifos")
}

#[cfg(windows)]
pub fn create_symlink(target: &str, link: &str) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    let is_directory = std::path::Path::new(link).with_file_name(target).is_dir();
    if is_directory { symlink_dir(target, link) } else { symlink_file(target, link) }
}

#[cfg(not(windows))]
pub fn create_symlink(_: &str, _: &str) -> io::Result<()> {
    unsupported("symbolic links")
}

/// The file becomes read-only unless its owner may write it.
pub fn set_mode(path: &str, mode: u32) -> io::Result<()> {
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(mode & 0o200 == 0);
    fs::set_permissions(path, permissions)
}

pub fn set_owner(_: &str, _: Option<u32>, _: Option<u32>) -> io::Result<()> {
    unsupported("user ids")
}

pub fn truncate(path: &str, length: u64) -> io::Result<()> {
    File::options().write(true).open(path)?.set_len(length)
}

pub fn set_times(path: &str, accessed: NewTime, modified: NewTime) -> io::Result<()> {
    let mut times = FileTimes::new();
    if let Some(time) = system_time(accessed)? {
        times = times.set_accessed(time);
    }
    if let Some(time) = system_time(modified)? {
        times = times.set_modified(time);
    }
    File::options().write(true).open(path)?.set_times(times)
}

fn system_time(time: NewTime) -> io::Result<Option<SystemTime>> {
    let (seconds, nanoseconds) = match time {
        NewTime::Unchanged => return Ok(None),
        NewTime::Now => return Ok(Some(platform::date())),
        NewTime::At { seconds, nanoseconds } => (seconds, nanoseconds),
    };
    let span = Duration::from_secs(seconds.unsigned_abs());
    let whole =
        if seconds < 0 { UNIX_EPOCH.checked_sub(span) } else { UNIX_EPOCH.checked_add(span) };
    let time = whole.and_then(|time| time.checked_add(Duration::from_nanos(nanoseconds.into())));
    time.map(Some).ok_or_else(|| ErrorKind::InvalidInput.into())
}

/// What the system does not tell is 0, and the last change is the last modification.
pub fn status(file: &Metadata) -> Status {
    const BILLION: i128 = 1_000_000_000;

    let nanoseconds = |time: io::Result<SystemTime>| match time
        .unwrap_or(UNIX_EPOCH)
        .duration_since(UNIX_EPOCH)
    {
        Ok(since) => since.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    };
    let split = |time: i128| [time.div_euclid(BILLION), time.rem_euclid(BILLION)];
    let (accessed, modified) = (nanoseconds(file.accessed()), nanoseconds(file.modified()));
    let file_type = match file.file_type() {
        it if it.is_symlink() => 0o120111,
        it if it.is_dir() => 0o040111,
        _ => 0o100000,
    };
    let mode = file_type | if file.permissions().readonly() { 0o444 } else { 0o666 };
    let (size, blocks) = (file.len().into(), file.len().div_ceil(512).into());
    let mut status = [0; 16];
    status[..10].copy_from_slice(&[0, 0, mode, 1, 0, 0, 0, size, 4096, blocks]);
    status[10..].copy_from_slice([accessed, modified, modified].map(split).as_flattened());
    status
}

pub fn space_at(_: &str) -> io::Result<u64> {
    unsupported("measure of free space")
}

pub fn space_beside(_: &File) -> io::Result<u64> {
    unsupported("measure of free space")
}

// This process

/// Nothing is masked.
pub fn umask() -> u32 {
    0
}

pub fn set_umask(_: u32) -> io::Result<()> {
    unsupported("umask")
}

pub fn nice(_: i32) -> io::Result<i32> {
    unsupported("niceness")
}

// Users and groups

pub fn own_id(_: Identity) -> io::Result<u32> {
    unsupported("user ids")
}

pub fn supplementary_groups() -> io::Result<Vec<u32>> {
    unsupported("group ids")
}

pub fn user(_: &Key) -> io::Result<Option<User>> {
    unsupported("user database")
}

pub fn group(_: &Key) -> io::Result<Option<Group>> {
    unsupported("group database")
}

// Children

/// Returns when the child has ended. Its lock is held only to look.
pub fn await_end(child: &Mutex<Child>) {
    let is_running = || child.lock().is_ok_and(|mut child| matches!(child.try_wait(), Ok(None)));
    while is_running() && waiting::sleep(Duration::from_millis(10)).is_ok() {}
}

/// Every signal kills.
pub fn send_signal(child: &mut Child, _: Signal) -> io::Result<()> {
    child.kill()
}

pub fn status_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or(-1)
}
