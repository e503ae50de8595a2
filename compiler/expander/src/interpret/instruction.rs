//! The interpreter's code.
//!
//! Registers are used as a stack: an instruction that writes register `to` has only the registers
//! below it live. So that is all that a call has to save, and none of them is ever stale.
//!
//! A closure captures its *template* and then its free variables. A template is a vector: the
//! procedure's name, its [`Function`], then its constants and the templates of its inner procedures.

use cargo_scheme_runtime::machine::{Cx, Outcome, Root, SiteId, Slot};
use cargo_scheme_runtime::value::Value;

/// Where in a template its function is.
pub(super) const FUNCTION: usize = 1;

pub(super) struct Function {
    pub clauses: Vec<Entry>,
    pub code: Vec<Instruction>,
    pub registers: usize,
}

/// A clause starts with its arguments in the first registers.
pub(super) struct Entry {
    pub required: usize,
    pub has_rest: bool,
    pub start: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Immediate(Value),
    Register(usize),
    /// An index into the closure.
    Captured(usize),
    /// An index into the template.
    Constant(usize),
    Global(Root),
    /// A variable of a compiled module.
    Slot(Slot),
}

impl Operand {
    /// The place of a top-level variable, unless it is a compiled procedure.
    #[inline(always)]
    pub fn shared(self, cx: &mut Cx) -> Option<&mut Value> {
        match self {
            Operand::Global(root) => Some(cx.root(root)),
            Operand::Slot(slot) => Some(cx.slot(slot)),
            _ => None,
        }
    }
}

pub(super) enum Instruction {
    Move {
        to: usize,
        from: Operand,
    },
    /// Replaces the value in a register by a location that holds it.
    Enclose {
        register: usize,
    },
    Load {
        to: usize,
        location: Operand,
    },
    Store {
        location: Operand,
        value: Operand,
    },
    SetGlobal {
        global: Operand,
        value: Operand,
    },
    /// `captured` starts with the template.
    Close {
        to: usize,
        captured: Box<[Operand]>,
    },
    Primitive {
        to: usize,
        apply: fn(&mut Cx, &[Value]) -> Outcome,
        arguments: Box<[Operand]>,
        site: SiteId,
    },
    Jump {
        target: usize,
    },
    JumpUnless {
        test: Operand,
        target: usize,
    },
    Call {
        to: usize,
        callee: Operand,
        arguments: Box<[Operand]>,
        site: SiteId,
    },
    TailCall {
        callee: Operand,
        arguments: Box<[Operand]>,
        site: SiteId,
    },
    Return(Operand),
}
