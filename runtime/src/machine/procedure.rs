//! Procedures as values, and calls to procedures that the compiler does not know.
#![allow(unsafe_code)]

use super::{Cx, Outcome, SiteId};
use crate::value::{Closure, Header, Kind, Tag, Value};

/// How to enter a procedure. Each function gets the procedure's own closure first.
#[derive(Clone, Copy)]
pub enum Entry {
    Args0(fn(&mut Cx, Value) -> Outcome),
    Args1(fn(&mut Cx, Value, Value) -> Outcome),
    Args2(fn(&mut Cx, Value, Value, Value) -> Outcome),
    Args3(fn(&mut Cx, Value, Value, Value, Value) -> Outcome),
    Args4(fn(&mut Cx, Value, Value, Value, Value, Value) -> Outcome),
    /// Takes more arguments than fit in registers, or several counts; it checks the count itself.
    Any(fn(&mut Cx, Value, &[Value]) -> Outcome),
}

/// What all closures of one `lambda` share.
pub struct Code {
    /// The procedure's name, `lambda` if it has none. If this is empty, as for the interpreter's
    /// closures, the first captured value is a vector that begins with the name.
    pub name: &'static str,
    pub entry: Entry,
}

/// A procedure that captures nothing, laid out as a closure in a `static`.
#[repr(C, align(16))]
pub struct Procedure {
    header: Header,
    code: &'static Code,
}

impl Procedure {
    pub const fn new(code: &'static Code) -> Procedure {
        Procedure { header: Header(Header::new(Kind::Closure, 1).0 | Header::STATIC), code }
    }

    #[inline(always)]
    pub fn value(&'static self) -> Value {
        // SAFETY: it has a closure's layout, and its flag keeps the collector away.
        unsafe { Value::pointer(std::ptr::from_ref(self).cast(), Tag::Closure) }
    }
}

impl Closure {
    pub fn name<'a>(self) -> Option<&'a str> {
        match self.code().name {
            "" => Some(self.first_captured()?.as_vector()?.get(0)?.as_symbol()?.name()),
            name => Some(name),
        }
    }
}

impl Cx {
    /// Calls any value with any arguments.
    #[inline]
    pub fn apply(&mut self, callee: Value, arguments: &[Value]) -> Outcome {
        let Some(closure) = callee.as_closure() else {
            return self.fail("attempt to call a non-procedure", &[callee]);
        };
        match (closure.code().entry, arguments) {
            (Entry::Args0(enter), &[]) => enter(self, callee),
            (Entry::Args1(enter), &[a]) => enter(self, callee, a),
            (Entry::Args2(enter), &[a, b]) => enter(self, callee, a, b),
            (Entry::Args3(enter), &[a, b, c]) => enter(self, callee, a, b, c),
            (Entry::Args4(enter), &[a, b, c, d]) => enter(self, callee, a, b, c, d),
            (Entry::Any(enter), _) => enter(self, callee, arguments),
            _ => self.wrong_count(callee, arguments),
        }
    }

    /// As [`Cx::apply`]. If the call itself fails, `site` shows in the backtrace even though a tail
    /// call leaves no frame.
    #[inline]
    pub fn apply_at(&mut self, site: SiteId, callee: Value, arguments: &[Value]) -> Outcome {
        self.apply(callee, arguments).or_else(|| self.locate_failure(site))
    }

    #[cold]
    pub fn wrong_count(&mut self, callee: Value, arguments: &[Value]) -> Outcome {
        let message = format!("wrong number of arguments ({}) in a call to", arguments.len());
        self.fail(message, &[callee])
    }
}
