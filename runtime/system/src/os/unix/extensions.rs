//! What the Unix extensions of `std` can do.

use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{self as unix_fs, DirBuilderExt, MetadataExt, PermissionsExt};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::{Arc, Weak};

use super::calls::set_nonblocking;
use crate::os::Status;

pub fn create_directory(path: &str, mode: u32) -> io::Result<()> {
    DirBuilder::new().mode(mode).create(path)
}

pub fn create_symlink(target: &str, link: &str) -> io::Result<()> {
    unix_fs::symlink(target, link)
}

pub fn set_mode(path: &str, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, Permissions::from_mode(mode))
}

pub fn set_owner(path: &str, user: Option<u32>, group: Option<u32>) -> io::Result<()> {
    unix_fs::chown(path, user, group)
}

pub fn status(file: &Metadata) -> Status {
    [
        file.dev().into(),
        file.ino().into(),
        file.mode().into(),
        file.nlink().into(),
        file.uid().into(),
        file.gid().into(),
        file.rdev().into(),
        file.size().into(),
        file.blksize().into(),
        file.blocks().into(),
        file.atime().into(),
        file.atime_nsec().into(),
        file.mtime().into(),
        file.mtime_nsec().into(),
        file.ctime().into(),
        file.ctime_nsec().into(),
    ]
}

/// The exit code, or the negated number of the signal that ended the child.
pub fn status_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or_else(|| -status.signal().unwrap_or(1))
}

/// Our end of a pipe. Where it would wait, it fails with `WouldBlock`.
pub type PipeEnd = Arc<File>;

pub fn reading_end(pipe: PipeReader) -> io::Result<PipeEnd> {
    end(pipe.into())
}

pub fn writing_end(pipe: PipeWriter) -> io::Result<PipeEnd> {
    end(pipe.into())
}

fn end(pipe: OwnedFd) -> io::Result<PipeEnd> {
    set_nonblocking(&pipe)?;
    Ok(Arc::new(pipe.into()))
}

/// For the procedures that ask a port for its descriptor.
pub fn file_of(end: &PipeEnd) -> Weak<File> {
    Arc::downgrade(end)
}
