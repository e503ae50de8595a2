//! Why a call into Scheme gave no value, and what Scheme makes of that when a callback returns it.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::callback::guarded;
use super::cause::Cause;
use super::{FromScheme, IntoScheme, Scheme, Scope};
use crate::data::condition::{self, Standard};
use crate::io::printer;
use crate::machine::{Cx, FaultKind, Lease, Site};
use crate::value::{Symbol, Text, Value};

/// What Scheme code raised and did not handle, or why else a call or a conversion failed.
///
/// It may go to any thread. It keeps what was raised alive, for [`Error::raised`] to read; and if a
/// [`Callback`](crate::Callback) returns it, Scheme gets the very object again.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    backtrace: Vec<(Site, usize)>,
    payload: Option<Payload>,
    cause: Option<Arc<Cause>>,
}

/// What was raised, or is to be.
#[derive(Clone)]
enum Payload {
    InHeap(Arc<Lease>),
    InRust(Arc<Maker>),
}

type Maker = dyn Fn(&mut Cx) -> Result<Value, Error> + Send + Sync;

// Nothing in it changes.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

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
    /// The text of a script cannot be read or expanded.
    Syntax,
    /// Rust code failed or panicked, or output could not be written.
    Host,
}

impl Error {
    /// An error of Rust code, for a conversion or a callback to return.
    pub fn new(message: impl fmt::Display) -> Error {
        Error::of(ErrorKind::Host, message.to_string())
    }

    /// The same, which keeps `cause` for [`Error::downcast_ref`].
    pub fn wrap(cause: impl Into<Box<dyn std::error::Error>>) -> Error {
        cause.into().downcast().map_or_else(|cause| Error::new(&cause).caused_by(cause), |own| *own)
    }

    /// An error that raises `value`, when a callback returns it.
    pub fn raise(value: impl IntoScheme + Clone + Send + Sync + 'static) -> Error {
        let mut error = Error::of(ErrorKind::Raised, "Rust code has raised a value");
        let make = move |cx: &mut Cx| Ok(Scope::new(cx).make(value.clone())?.0);
        error.0.payload = Some(Payload::InRust(Arc::new(make)));
        error
    }

    #[doc(hidden)]
    pub fn of(kind: ErrorKind, message: impl Into<String>) -> Error {
        let (message, backtrace) = (message.into(), Vec::new());
        Error(Box::new(Details { kind, message, backtrace, payload: None, cause: None }))
    }

    #[doc(hidden)]
    pub fn at(mut self, position: Option<String>) -> Error {
        self.0.backtrace.extend(position.map(|position| (Site { position, procedure: None }, 1)));
        self
    }

    #[doc(hidden)]
    pub fn caused_by(mut self, cause: Box<dyn std::error::Error>) -> Error {
        self.0.cause = Some(Arc::new(Cause::new(cause)));
        self
    }

    #[cold]
    pub(super) fn mismatch(expected: &str, value: Value) -> Error {
        let message = format!("{}: {}", condition::expectation(expected), printer::brief(value));
        Error::of(ErrorKind::Conversion, message)
    }

    /// Says that this failure of a conversion was in a part of the value.
    pub(super) fn within(mut self, field: &str) -> Error {
        self.0.message.insert_str(0, &format!("in `{field}`: "));
        self
    }

    pub(super) fn of_raised(cx: &mut Cx, payload: Value, backtrace: Vec<(Site, usize)>) -> Error {
        let cause = Standard::Rust.field(cx, payload, 0).and_then(Value::as_foreign).cloned();
        let message = printer::describe(cx, payload);
        let payload = Some(Payload::InHeap(Arc::new(cx.lease(payload))));
        Error(Box::new(Details { kind: ErrorKind::Raised, message, backtrace, payload, cause }))
    }

    /// What the callback of this name raises, when it has returned this.
    #[cold]
    pub(super) fn to_raise(&self, cx: &mut Cx, name: Option<&str>) -> Value {
        match &self.0.payload {
            Some(Payload::InHeap(lease)) => {
                cx.leased(lease).unwrap_or_else(|| self.to_condition(cx, name))
            }
            Some(Payload::InRust(make)) => {
                guarded(|| make(cx)).unwrap_or_else(|error| error.to_condition(cx, name))
            }
            None => self.to_condition(cx, name),
        }
    }

    fn to_condition(&self, cx: &mut Cx, name: Option<&str>) -> Value {
        let refused = (self.kind() == ErrorKind::Conversion).then_some(FaultKind::Assertion);
        let mut parts = match self.downcast_ref().map(FaultKind::for_file).or(refused) {
            Some(kind) => condition::classifying(cx, kind, &[]),
            None => vec![Standard::Error.make(cx, &[])],
        };
        if let Some(cause) = self.0.cause.clone() {
            let cause = cx.new_foreign(cause);
            parts.push(Standard::Rust.make(cx, &[cause]));
        }
        let message = Text::from_str(cx, self.message()).value();
        let who = name.map_or(Value::FALSE, |name| Symbol::spelled(cx, name).value());
        condition::annotated(cx, parts, who, message, &[])
    }

    /// Reads what was raised as a `T`. That needs the `Scheme` in which it was.
    pub fn raised<T: FromScheme>(&self, scheme: &mut Scheme) -> Result<T, Error> {
        let refusal = |message| Error::of(ErrorKind::Conversion, message);
        let payload = match &self.0.payload {
            Some(Payload::InHeap(lease)) => scheme.cx.leased(lease),
            Some(Payload::InRust(make)) => Some(make(&mut scheme.cx)?),
            None => return Err(refusal(format!("nothing was raised: {}", self.message()))),
        };
        let payload = payload.ok_or_else(|| refusal("it was raised in another `Scheme`".into()))?;
        Scope::convert(&mut scheme.cx, payload)
    }

    /// The [`Cx::identity`] of the heap that holds what was raised, if one does.
    pub(super) fn heap(&self) -> Option<usize> {
        if let Some(Payload::InHeap(lease)) = &self.0.payload { Some(lease.owner()) } else { None }
    }

    /// The error that a callback returned, if this stands for one of type `E`. It is still there after
    /// Scheme has caught it and raised it again.
    pub fn downcast_ref<E: std::error::Error + Send + Sync + 'static>(&self) -> Option<&E> {
        self.0.cause.as_ref()?.get()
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
