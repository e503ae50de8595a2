//! Procedures as values, and calls to procedures that the compiler does not know.
#![allow(unsafe_code)]

use super::{Cx, Outcome, SiteId};
use crate::value::{Closure, Header, Kind, Tag, Value};

/// What all closures of one `lambda` share. Each entry gets the procedure's own closure first.
#[allow(clippy::type_complexity, reason = "the entries read best side by side")]
pub struct Code {
    /// The procedure's name, `lambda` if it has none. If this is empty, as for the interpreter's
    /// closures, the first captured value is a vector that begins with the name.
    pub name: &'static str,
    pub args0: Option<fn(&mut Cx, Value) -> Outcome>,
    pub args1: Option<fn(&mut Cx, Value, Value) -> Outcome>,
    pub args2: Option<fn(&mut Cx, Value, Value, Value) -> Outcome>,
    pub args3: Option<fn(&mut Cx, Value, Value, Value, Value) -> Outcome>,
    pub args4: Option<fn(&mut Cx, Value, Value, Value, Value, Value) -> Outcome>,
    /// A quicker way to call it with one certain count beyond those, which [`Code::any`] takes too. It
    /// gets the first four arguments, and finds the others in [`Cx::argument`].
    pub more: (usize, fn(&mut Cx, Value, Value, Value, Value, Value) -> Outcome),
    /// For each count that has no entry of its own. It gets the count, which it must check, and finds
    /// the arguments in [`Cx::argument`].
    pub any: fn(&mut Cx, Value, usize) -> Outcome,
    /// The counts that `any` accepts, as an [`arity`]. The interpreter's closures have theirs after
    /// the name.
    pub arity: i64,
}

impl Code {
    /// It refuses every count.
    pub const NONE: Code = Code {
        name: "",
        args0: None,
        args1: None,
        args2: None,
        args3: None,
        args4: None,
        more: (0, Cx::otherwise_more),
        any: Cx::refuse_count,
        arity: 0,
    };
}

/// A bit for each count of arguments that is accepted. Counts too large for a fixnum share the sign bit.
pub const fn arity(required: usize, optional: usize, has_rest: bool) -> i64 {
    const LAST: usize = 62;
    let from = -1 << if required < LAST { required } else { LAST };
    if has_rest || required + optional >= LAST {
        from
    } else {
        from & !(-2 << (required + optional))
    }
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

impl Value {
    /// What is not a procedure has no entries.
    #[inline(always)]
    pub fn code(self) -> &'static Code {
        match self.as_closure() {
            Some(closure) => closure.code(),
            None => {
                crate::hint::unlikely();
                &Code::NONE
            }
        }
    }
}

impl Closure {
    pub fn name<'a>(self) -> Option<&'a str> {
        match self.code().name {
            "" => Some(self.first_captured()?.as_vector()?.get(0)?.as_symbol()?.name()),
            name => Some(name),
        }
    }

    /// The counts of arguments that it accepts, as an [`arity`].
    pub fn arity(self) -> i64 {
        let Code { name, args0, args1, args2, args3, args4, arity, .. } = *self.code();
        let own = || self.first_captured()?.as_vector()?.get(1)?.as_fixnum();
        let general = if name.is_empty() && arity == 0 { own().unwrap_or(-1) } else { arity };
        let entries =
            [args0.is_some(), args1.is_some(), args2.is_some(), args3.is_some(), args4.is_some()];
        entries
            .into_iter()
            .zip(0..)
            .fold(general, |mask, (has, count)| mask | i64::from(has) << count)
    }
}

impl Cx {
    /// Calls any value with any arguments.
    #[inline]
    pub fn apply(&mut self, callee: Value, arguments: &[Value]) -> Outcome {
        match (callee.code(), arguments) {
            (Code { args0: Some(enter), .. }, &[]) => enter(self, callee),
            (Code { args1: Some(enter), .. }, &[a]) => enter(self, callee, a),
            (Code { args2: Some(enter), .. }, &[a, b]) => enter(self, callee, a, b),
            (Code { args3: Some(enter), .. }, &[a, b, c]) => enter(self, callee, a, b, c),
            (Code { args4: Some(enter), .. }, &[a, b, c, d]) => enter(self, callee, a, b, c, d),
            _ => self.call_with(SiteId::NONE, callee, arguments.iter().copied()),
        }
    }

    /// Calls any value with what a procedure has returned.
    pub fn call_with_values(&mut self, site: SiteId, callee: Value, values: Value) -> Outcome {
        match values.as_multiple_values() {
            Some(values) => self.call_with(site, callee, values.iter()),
            None => self.call_with(site, callee, std::iter::once(values)),
        }
    }

    #[cold]
    pub fn wrong_count(&mut self, callee: Value, count: usize) -> Outcome {
        let message = format!("wrong number of arguments ({count}) in a call to");
        self.fail(message, &[callee])
    }
}
