//! The lowered language: first-order functions of simple steps, in the shape of the Rust to come.
//!
//! Every operand is an [`Atom`], closures are explicit, and control is structured: a branch never
//! falls through, and paths meet only at the end of a [`Step::Join`] or the head of a loop.

use cargo_scheme_expander::core::{Prim, Site, Var};
use cargo_scheme_runtime::syntax::{Name, Span, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

/// How many values a function can take in registers, besides `cx`.
pub(crate) const REGISTER_ARGUMENTS: usize = 5;

/// A primitive with more arguments than this is called out of line.
pub(crate) const MOST_INLINE_ARGUMENTS: usize = 16;

/// The target of a jump. Labels are numbered along with variables.
pub(crate) type Label = Var;

/// A function or procedure of this module or another, by its index there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub unit: UnitId,
    pub index: usize,
}

/// An operand: cheap to evaluate, with no effect, and the same whenever it is evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Atom {
    Var(Var),
    /// A value in a closure.
    Captured(Var, usize),
    Immediate(Value),
    /// A module's constant; or, up to the next call, a variable of it that is never assigned.
    Slot(Item),
    /// A procedure that captures nothing.
    Procedure(Item),
    Primitive(Prim),
}

impl Atom {
    pub const UNSPECIFIED: Atom = Atom::Immediate(Value::UNSPECIFIED);

    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) | Atom::Captured(var, _) => Some(var),
            _ => None,
        }
    }
}

/// What a step does with its operands, short of calling a procedure.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Copy,
    Primitive(Prim, Option<Site>),
    ReadSlot(Item),
    WriteSlot(Item),
    /// Of the procedure with this index; without one it only carries values, and is never called.
    Closure(Option<usize>),
    /// Stores the second operand in the first.
    SetCaptured(usize),
    Location,
    Contents,
    Assign,
}

pub(crate) enum Callee {
    Known(Item),
    Primitive(Prim),
    /// The first operand.
    Unknown,
}

pub(crate) struct Call {
    pub callee: Callee,
    pub operands: Vec<Atom>,
    pub site: Option<Site>,
}

/// Whether a predicate holds of the operands, or without one whether the one operand is true.
pub(crate) struct Test {
    pub predicate: Option<Prim>,
    pub operands: Vec<Atom>,
    pub expected: bool,
}

pub(crate) enum Step {
    Do {
        result: Var,
        operation: Operation,
        operands: Vec<Atom>,
    },
    /// A call that returns here. Its result also names the place to resume at.
    Call {
        result: Var,
        call: Call,
    },
    Branch {
        test: Test,
        then: Block,
    },
    /// Runs `body`, in which a jump to `label` binds `parameters` and goes on with the next step.
    Join {
        label: Label,
        parameters: Vec<Var>,
        body: Block,
    },
    /// If the runtime asks for it, unwinds and starts this function or loop again.
    Poll(Label),
    /// Code that is split at its calls is split here too: so that no piece is very long, or to have
    /// a place to start again from.
    Cut(Label),
}

pub(crate) enum Exit {
    Return(Atom),
    TailCall(Call),
    Jump(Label, Vec<Atom>),
    /// Enters a loop with these arguments.
    Loop(Box<Loop>, Vec<Atom>),
    /// Calls a primitive that never returns.
    Raise(Prim, Vec<Atom>, Option<Site>),
}

pub(crate) struct Block {
    pub steps: Vec<Step>,
    pub exit: Exit,
}

/// Code that a jump to `label` starts again. A function is one too, which makes a tail call to
/// itself a jump.
pub(crate) struct Loop {
    pub label: Label,
    pub parameters: Vec<Var>,
    pub body: Block,
    /// Whether its Rust function is in direct form, and not split at its calls.
    pub is_direct: bool,
}

pub(crate) struct Function {
    /// The Scheme names of the procedures that it is in, outermost first, and its own.
    pub path: Vec<Name>,
    pub span: Option<Span>,
    /// What its callers pass before the arguments: its closure, or its free variables.
    pub context: Vec<Var>,
    pub code: Loop,
    pub attempts: Attempts,
}

/// A fast path that may decline, and the point at which the function then starts again.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    /// The runtime's module that has it.
    pub module: &'static str,
    pub restart: Var,
}

/// Those of one function: the functions of a group bind the variable of their closure alike.
#[derive(Default)]
pub(crate) struct Attempts {
    /// By the result of the step.
    steps: FxHashMap<Var, Attempt>,
    counts: FxHashMap<Var, usize>,
}

impl Attempts {
    pub fn add(&mut self, result: Var, attempt: Attempt) {
        self.steps.insert(result, attempt);
        *self.counts.entry(attempt.restart).or_default() += 1;
    }

    pub fn of(&self, result: Var) -> Option<Attempt> {
        self.steps.get(&result).copied()
    }

    pub fn restarting_at(&self, point: Var) -> usize {
        self.counts.get(&point).copied().unwrap_or(0)
    }
}

/// A `lambda`: what a caller that does not know it needs.
#[derive(Clone)]
pub(crate) struct Procedure {
    pub name: Option<Name>,
    pub takes_closure: bool,
    pub clauses: Vec<Signature>,
}

/// A clause, and the index of its function, which takes the rest as a list.
#[derive(Clone, Copy)]
pub(crate) struct Signature {
    pub required: usize,
    pub has_rest: bool,
    pub function: usize,
}

impl Procedure {
    pub fn clause_for(&self, count: usize) -> Option<Signature> {
        self.clauses
            .iter()
            .copied()
            .find(|it| count == it.required || (it.has_rest && count > it.required))
    }
}

impl Block {
    /// The blocks directly inside this one.
    pub fn children(&self) -> impl Iterator<Item = &Block> {
        let nested = self.steps.iter().filter_map(Step::child);
        nested.chain(if let Exit::Loop(inner, _) = &self.exit { Some(&inner.body) } else { None })
    }

    /// Visits the operands in it, at any depth.
    pub fn for_each_operand(&mut self, visit: &mut impl FnMut(&mut Atom)) {
        for step in &mut self.steps {
            step.operands_mut().iter_mut().for_each(&mut *visit);
            if let Step::Branch { then: inner, .. } | Step::Join { body: inner, .. } = step {
                inner.for_each_operand(visit);
            }
        }
        self.exit.operands_mut().iter_mut().for_each(&mut *visit);
        if let Exit::Loop(inner, _) = &mut self.exit {
            inner.body.for_each_operand(visit);
        }
    }

    /// The number of steps and exits in it.
    pub fn size(&self) -> usize {
        self.steps.len() + 1 + self.children().map(Block::size).sum::<usize>()
    }
}

impl Exit {
    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            Exit::Return(atom) => std::slice::from_mut(atom),
            Exit::TailCall(Call { operands, .. })
            | Exit::Jump(_, operands)
            | Exit::Loop(_, operands)
            | Exit::Raise(_, operands, _) => operands,
        }
    }
}

impl Step {
    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            Step::Do { operands, .. }
            | Step::Call { call: Call { operands, .. }, .. }
            | Step::Branch { test: Test { operands, .. }, .. } => operands,
            Step::Join { .. } | Step::Poll(_) | Step::Cut(_) => &mut [],
        }
    }

    /// The name of the place after it, if a piece can start there.
    pub fn point(&self) -> Option<Var> {
        match self {
            Step::Call { result: point, .. }
            | Step::Join { label: point, .. }
            | Step::Cut(point) => Some(*point),
            _ => None,
        }
    }

    pub fn child(&self) -> Option<&Block> {
        match self {
            Step::Branch { then: block, .. } | Step::Join { body: block, .. } => Some(block),
            _ => None,
        }
    }
}

impl Operation {
    /// Whether it only fetches a value, and so need not run if that is unused.
    pub fn is_read(self) -> bool {
        matches!(self, Operation::Copy | Operation::ReadSlot(_) | Operation::Contents)
    }
}
