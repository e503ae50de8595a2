//! How Rust code fails. It describes the fault and returns `None`; the driver raises the condition.

use std::borrow::Cow;
use std::io;

use super::frames::Frame;
use super::{Cx, Outcome, Request, SiteId};
use crate::data::condition;
use crate::value::Value;

/// Which condition a fault becomes. The file kinds take the file's name as the first irritant,
/// and the kinds for a port take the port, then the character or the position at fault.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum FaultKind {
    /// An argument is outside the procedure's domain.
    #[default]
    Assertion,
    /// The result is well defined, but too large for us.
    Restriction,
    NonContinuable,
    Undefined,
    /// A variable is used before its definition. To R6RS that is an assertion, and to MzScheme undefined.
    Premature,
    /// The text that `read` got is malformed.
    Lexical,
    IoRead,
    IoWrite,
    IoDecoding,
    IoEncoding,
    IoPosition,
    File,
    FileProtected,
    FileReadOnly,
    FileExists,
    FileMissing,
}

impl FaultKind {
    pub fn for_file(error: &io::Error) -> FaultKind {
        match error.kind() {
            io::ErrorKind::NotFound => FaultKind::FileMissing,
            io::ErrorKind::AlreadyExists => FaultKind::FileExists,
            io::ErrorKind::PermissionDenied => FaultKind::FileProtected,
            io::ErrorKind::ReadOnlyFilesystem => FaultKind::FileReadOnly,
            _ => FaultKind::File,
        }
    }
}

#[derive(Default)]
pub(super) struct Fault {
    pub kind: FaultKind,
    pub message: Cow<'static, str>,
    pub irritants: Vec<Value>,
}

impl Cx {
    /// Fails with an assertion violation. It is reported as `who: message: irritants`.
    #[inline(always)]
    pub fn fail<T>(
        &mut self,
        message: impl Into<Cow<'static, str>>,
        irritants: &[Value],
    ) -> Option<T> {
        self.fail_as(FaultKind::Assertion, message, irritants)
    }

    #[inline(always)]
    pub fn fail_as<T>(
        &mut self,
        kind: FaultKind,
        message: impl Into<Cow<'static, str>>,
        irritants: &[Value],
    ) -> Option<T> {
        self.record_fault(kind, message.into(), irritants);
        None
    }

    #[cold]
    #[inline(never)]
    fn record_fault(&mut self, kind: FaultKind, message: Cow<'static, str>, irritants: &[Value]) {
        self.culprit = None;
        self.fault = Fault { kind, message, irritants: irritants.to_vec() };
        self.request = Request::Fault;
    }

    /// Fails because `value` is not what `expected` describes, as in "a pair".
    #[inline(always)]
    pub fn wrong_type<T>(&mut self, expected: &'static str, value: Value) -> Option<T> {
        #[cold]
        #[inline(never)]
        fn record(cx: &mut Cx, expected: &str, value: Value) {
            cx.fail::<()>(condition::expectation(expected), &[value]);
        }
        record(self, expected, value);
        None
    }

    /// Fails because `index` is no index into `sequence`.
    #[inline(always)]
    pub fn out_of_range<T>(&mut self, sequence: Value, index: usize) -> Option<T> {
        #[cold]
        #[inline(never)]
        fn record(cx: &mut Cx, sequence: Value, index: usize) {
            cx.fail::<()>(format!("index {index} is out of range for"), &[sequence]);
        }
        record(self, sequence, index);
        None
    }

    /// Fails unless the heap can take `count` elements of `size` bytes each.
    #[inline]
    pub fn reserve(&mut self, count: usize, size: usize) -> Option<()> {
        if count.checked_mul(size).is_some_and(|bytes| self.heap.allows(bytes)) {
            return Some(());
        }
        self.fail_as(FaultKind::Restriction, condition::WOULD_NOT_FIT, &[])
    }

    /// Names the primitive in which the fault just recorded happened.
    #[inline(always)]
    pub fn blame(&mut self, name: &'static &'static str) {
        self.culprit = Some(name);
    }

    /// Records `site`, if the stack is unwinding for an exception that has no position yet.
    #[cold]
    #[inline(never)]
    pub fn locate_failure(&mut self, site: SiteId) -> Outcome {
        let is_exception = matches!(self.request, Request::Fault | Request::Raise(_));
        let frames =
            Frame::chain(self.unwound.map_or(Value::NULL, |(innermost, _)| innermost.value()));
        if is_exception && site.is_known() && !frames.map(Frame::site).any(SiteId::is_known) {
            self.fail_at(site)
        } else {
            None
        }
    }

    /// Records where a primitive failed, as a frame that is never resumed.
    #[cold]
    #[inline(never)]
    pub fn fail_at(&mut self, site: SiteId) -> Outcome {
        if matches!(self.request, Request::Call { .. }) {
            let message = "a custom port reached code that was compiled without custom ports";
            self.fail_as::<()>(FaultKind::Restriction, message, &[]);
        }
        self.save(|_, result, []| Some(result), site, &[])
    }

    /// The condition for the fault that has just been recorded.
    pub fn take_fault(&mut self) -> Value {
        let (fault, who) = (std::mem::take(&mut self.fault), self.culprit.take().copied());
        self.dismiss_fault();
        condition::from_fault(self, fault.kind, who, &fault.message, &fault.irritants)
    }

    /// Forgets the fault of a primitive that was called outside a run, as for constant folding.
    pub fn dismiss_fault(&mut self) {
        self.request = Request::Poll;
    }
}
