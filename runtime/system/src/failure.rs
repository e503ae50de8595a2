//! How a failed system call becomes a condition: `&posix`, beside the i/o condition that fits.

use std::io::{self, ErrorKind};

use cargo_scheme_core::data::condition::{self, Standard};
use cargo_scheme_core::io::port::reason;
use cargo_scheme_core::machine::{Cx, FaultKind};
use cargo_scheme_core::value::{Symbol, Text, Value};

use crate::os;

/// What a procedure tries to do. A failure reads `who: cannot action (reason): irritants`.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    who: &'a str,
    action: &'a str,
    irritants: &'a [Value],
    is_on_file: bool,
}

impl<'a> Attempt<'a> {
    pub fn new(who: &'a str, action: &'a str, irritants: &'a [Value]) -> Attempt<'a> {
        Attempt { who, action, irritants, is_on_file: false }
    }

    /// The first irritant is the name of the file, or a port on it.
    pub fn on_file(who: &'a str, action: &'a str, irritants: &'a [Value]) -> Attempt<'a> {
        let is_on_file = irritants.first().is_some_and(|file| file.as_text().is_some());
        Attempt { who, action, irritants, is_on_file }
    }

    /// Gives the result of the attempt, or raises its failure.
    pub fn check<T>(self, cx: &mut Cx, result: io::Result<T>) -> Option<T> {
        result.map_or_else(|error| self.raise(cx, &error).and(None), Some)
    }

    #[cold]
    fn raise(self, cx: &mut Cx, error: &io::Error) -> Option<()> {
        if error.kind() == ErrorKind::Interrupted {
            // The driver sees a fault before any handler does, and attends to the signal instead.
            return cx.fail("the wait was interrupted", &[]);
        }
        let mut parts = if self.is_on_file {
            condition::classifying(cx, FaultKind::for_file(error), self.irritants)
        } else {
            vec![Standard::Io.make(cx, &[])]
        };
        let reason = reason(error);
        let fields = [Symbol::intern(cx, name(error)).value(), Text::from_str(cx, &reason).value()];
        parts.push(Standard::Posix.make(cx, &fields));
        let who = Symbol::intern(cx, self.who).value();
        let message = Text::from_str(cx, &format!("cannot {} ({reason})", self.action)).value();
        let payload = condition::annotated(cx, parts, who, message, self.irritants);
        cx.raise(payload)
    }
}

/// An error that the system did not report, and that has a name of its own, such as `EBADF`.
pub fn named_error(name: &'static str, reason: impl Into<String>) -> io::Error {
    io::Error::other(Named { name, reason: reason.into() })
}

#[derive(Debug)]
struct Named {
    name: &'static str,
    reason: String,
}

impl std::fmt::Display for Named {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Named {}

/// The name of the error's `errno`, or of the nearest one.
fn name(error: &io::Error) -> &'static str {
    let own = || Some(error.get_ref()?.downcast_ref::<Named>()?.name);
    error.raw_os_error().and_then(os::errno_name).or_else(own).unwrap_or(match error.kind() {
        ErrorKind::AddrInUse => "EADDRINUSE",
        ErrorKind::AddrNotAvailable => "EADDRNOTAVAIL",
        ErrorKind::AlreadyExists => "EEXIST",
        ErrorKind::BrokenPipe => "EPIPE",
        ErrorKind::ConnectionAborted => "ECONNABORTED",
        ErrorKind::ConnectionRefused => "ECONNREFUSED",
        ErrorKind::ConnectionReset => "ECONNRESET",
        ErrorKind::CrossesDevices => "EXDEV",
        ErrorKind::DirectoryNotEmpty => "ENOTEMPTY",
        ErrorKind::InvalidFilename | ErrorKind::InvalidInput => "EINVAL",
        ErrorKind::IsADirectory => "EISDIR",
        ErrorKind::NotADirectory => "ENOTDIR",
        ErrorKind::NotConnected => "ENOTCONN",
        ErrorKind::NotFound => "ENOENT",
        ErrorKind::PermissionDenied => "EACCES",
        ErrorKind::ReadOnlyFilesystem => "EROFS",
        ErrorKind::StorageFull => "ENOSPC",
        ErrorKind::TimedOut => "ETIMEDOUT",
        ErrorKind::Unsupported => "ENOSYS",
        _ => "EIO",
    })
}
