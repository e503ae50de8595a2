//! Why a call into Scheme gave no value.

use std::fmt;

use crate::data::condition;
use crate::io::printer;
use crate::machine::{Cx, Site, Uncaught};
use crate::value::Value;

/// What Scheme code raised and did not handle, or why else a call or a conversion failed.
///
/// It holds no Scheme value, so it may go to any thread. If a [`Callback`](crate::Callback) returns
/// the last one that its own call raised, Scheme gets the very object again.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    backtrace: Vec<(Site, usize)>,
    /// Tells one raise from all others; 0 if it was none.
    serial: u64,
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Scheme code raised something.
    Raised,
    /// A value is not of the type that was wanted, or is of another [`Scheme`](crate::Scheme).
    Conversion,
    /// Scheme code called `exit` with this status.
    Exit(i32),
    /// An [`Interrupter`](crate::Interrupter) stopped the call.
    Interrupted,
    /// The call passed [the limit](crate::Scheme::set_step_limit).
    OutOfSteps,
    /// A callback made the call, which left by a continuation from outside. That jump is completed
    /// when the callback returns, whatever it returns.
    Escaped,
    /// Rust code failed or panicked, or output could not be written.
    Host,
}

impl Error {
    /// An error of Rust code, for a conversion or a callback to return.
    pub fn new(message: impl fmt::Display) -> Error {
        Error::of(ErrorKind::Host, message.to_string())
    }

    pub(super) fn of(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details { kind, message: message.into(), backtrace: Vec::new(), serial: 0 }))
    }

    #[cold]
    pub(super) fn mismatch(expected: &str, value: Value) -> Error {
        let message = format!("{}: {}", condition::expectation(expected), printer::brief(value));
        Error::of(ErrorKind::Conversion, message)
    }

    pub(super) fn raised(cx: &mut Cx, uncaught: Uncaught, serial: u64) -> Error {
        let (message, backtrace) = (condition::describe(cx, uncaught.payload), uncaught.backtrace);
        Error(Box::new(Details { kind: ErrorKind::Raised, message, backtrace, serial }))
    }

    pub(super) fn serial(&self) -> u64 {
        self.0.serial
    }

    /// What sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// One line: for a condition, who raised it, its message and its irritants.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it was raised, as `file:line:column`, if that is known.
    pub fn position(&self) -> Option<&str> {
        self.0.backtrace.first().map(|(site, _)| site.position.as_str())
    }

    /// A line for each call that was under way, innermost first. Tail calls and inlined calls have none.
    pub fn backtrace(&self) -> Vec<String> {
        self.0.backtrace.iter().map(|(site, count)| site.repeated(*count)).collect()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.position().iter().try_for_each(|position| write!(f, "{position}: "))?;
        f.write_str(self.message())
    }
}

/// The message and the backtrace, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)?;
        self.backtrace().iter().try_for_each(|line| write!(f, "\n    {line}"))
    }
}

impl std::error::Error for Error {}
