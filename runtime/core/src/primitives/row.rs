//! A row of the table of primitives: all that the compiler and the interpreter know of one.

use crate::fast::Shortcut;
use crate::machine::{Cx, Outcome, Procedure};
use crate::value::{Type, Value};

/// The most that a primitive does, besides failing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Effect {
    /// Its result depends on the arguments alone, and it allocates nothing.
    Tests,
    /// The same, but it may allocate a number.
    Computes,
    /// It reads mutable data, and allocates nothing.
    Reads,
    /// It may read mutable data, and makes a new object.
    Allocates,
    /// It changes data, or deals with the world outside.
    Writes,
    /// It needs a file descriptor, or waits. The driver may collect or run other code, and then call it again,
    /// so its caller must be ready to be resumed. It has no rest argument.
    Opens,
    /// It works on a port. For a custom port it has the driver call a procedure, so where there may
    /// be one, its caller must be ready to be resumed. It has no rest argument.
    Transfers,
    /// It never returns.
    Raises,
    /// It tail-calls a procedure or a continuation, so its caller must be ready to be resumed.
    Calls,
}

impl Effect {
    pub fn may_call(self) -> bool {
        matches!(self, Effect::Opens | Effect::Transfers | Effect::Calls)
    }
}

/// The Rust signature of a primitive's entries.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Returns {
    /// `fn(arguments…) -> bool`
    Bool,
    /// `fn(cx, arguments…) -> Value`
    Value,
    /// `fn(cx, arguments…) -> Option<Value>`: the only kind that can fail.
    Outcome,
}

/// In its entries, each required argument is a `Value`, each optional one an `Option<Value>`, and
/// the rest a `&[Value]`.
pub struct Primitive {
    /// Rows may share a name. The one that takes the most argument counts is the procedure, and
    /// the others are faster ways to call it with a certain count.
    pub name: &'static str,
    /// Its name in the modules `outline` and `procedure`, and in `inline` if it is there.
    pub function: &'static str,
    /// The part of the runtime that has it.
    pub package: &'static str,
    pub required: usize,
    pub optional: usize,
    pub has_rest: bool,
    pub effect: Effect,
    pub returns: Returns,
    pub is_inline: bool,
    /// If it returns, its required arguments had these types, and its result has that one.
    pub parameters: &'static [Type],
    pub result: Type,
    /// The type of the values for which it is true, if it is such a predicate.
    pub tested: Option<Type>,
    /// If there are two, the first is for fixnums and the second for flonums.
    pub shortcuts: &'static [Shortcut],
    /// Whether its one shortcut serves every call that does not fail.
    pub is_covered: bool,
    /// Whether it multiplies or divides: an exact zero is special, and the operands may well differ in type.
    pub is_scaling: bool,
    pub procedure: &'static Procedure,
    pub apply: fn(&mut Cx, &[Value]) -> Outcome,
}

impl Primitive {
    pub fn accepts(&self, count: usize) -> bool {
        count >= self.required && (self.has_rest || count <= self.required + self.optional)
    }

    /// Whether it has an entry in [`crate::fast::mixed`].
    pub fn is_mixed(&self) -> bool {
        self.is_inline && self.shortcuts.len() == 2
    }

    // A row may end in these.

    pub const fn tests(self, tested: Type) -> Primitive {
        Primitive { tested: Some(tested), ..self }
    }

    pub const fn gives(self, result: Type) -> Primitive {
        Primitive { result, ..self }
    }

    pub const fn always(self, shortcut: &'static Shortcut) -> Primitive {
        let shortcuts = std::slice::from_ref(shortcut);
        Primitive { shortcuts, is_covered: true, result: shortcut.result, ..self }
    }

    pub const fn often(self, shortcuts: &'static [Shortcut]) -> Primitive {
        Primitive { shortcuts, ..self }
    }

    pub const fn scales(self) -> Primitive {
        Primitive { is_scaling: true, ..self }
    }
}
