//! The intermediate representation: first-order functions of simple steps, in the shape of the Rust
//! to come.
//!
//! Every operand is an [`Atom`], closures are explicit, and control is structured: a branch never
//! falls through, and paths meet only at the end of a [`Step::Join`] or the head of a loop. Some forms
//! exist only before the pass `split`, and some only after; `verify` checks which.

pub(crate) mod liveness;
mod module;
mod print;
mod traverse;
mod verify;

use cargo_scheme_expander::core::{Prim, Site, Var};
use cargo_scheme_runtime::fast::Shortcut;
use cargo_scheme_runtime::primitives::{Effect, Returns};
use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::Value;

pub(crate) use self::module::{
    Function, Kind, Module, Procedure, Representation, Signature, Slot, Sources, sources,
};
pub(crate) use self::print::{ForeignNames, print};
pub(crate) use self::verify::{Invariants, verify};

/// How many values a function can take in registers, besides `cx`.
pub(crate) const REGISTER_ARGUMENTS: usize = 5;

/// The same for an unknown procedure, which also gets its closure.
pub(crate) const ENTRY_ARGUMENTS: usize = REGISTER_ARGUMENTS - 1;

/// The target of a jump. Labels are numbered along with variables.
pub(crate) type Label = Var;

/// A function, procedure or slot of this module or another, by its index there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub unit: UnitId,
    pub index: usize,
}

/// An operand: cheap to evaluate, with no effect, and the same whenever it is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Var(Var),
    /// A value in a closure.
    Captured(Var, usize),
    Immediate(Value),
    /// The bits of an unboxed flonum.
    Float(u64),
    /// A module's constant; or, up to the next call, a variable of it that is never assigned.
    Slot(Item),
    /// A procedure that captures nothing.
    Procedure(Item),
    Primitive(Prim),
}

/// Which of a primitive's functions is called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Entry {
    Outline,
    Inline,
    /// With the cases of both fixnums and flonums inlined.
    Mixed,
}

/// What a step does with its operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Copy,
    /// If it fails, so does the function, at this site.
    Primitive(Prim, Entry, Option<Site>),
    /// Its operands are known to have the types that it needs. The effect is that of its primitive.
    Shortcut(&'static Shortcut, Effect),
    /// A call that needs no piece of its own: the callee can only return or fail, or the step says
    /// what to do otherwise.
    Call(Callee, Option<Site>),
    ReadSlot(Item),
    WriteSlot(Item),
    /// Of the procedure with this index; without one it only carries values, and is never called.
    Closure(Option<usize>),
    /// Stores the second operand in the first.
    SetCaptured(usize),
    /// A copy of a closure without its dead values. The other operands have a bit for each live one,
    /// 32 to an operand.
    Only,
    Location,
    Contents,
    Assign,
    /// Of a record that is known to have it.
    Field(usize),
    SetField(usize),
    /// From another representation to a value, and from a flonum to its float.
    Box,
    Unbox,
    /// Gives the next call an argument that is not in a register, and takes such an argument.
    Pass(usize),
    Argument(usize),
    /// Adds an element to the function's prefix.
    Extend,
}

/// Where the callee is not named, it is the first operand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Known(Item),
    Primitive(Prim),
    Unknown,
    /// An unknown one, called through the runtime: that is slower, and less code.
    Indirect,
    /// An unknown one with so many arguments, of which those that fit in no register have been passed.
    Passed(usize),
    /// So many arguments have been passed, and its last operand is a list of more.
    Apply(usize),
    /// Its last operand is the values that a call has returned.
    ApplyValues,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub callee: Callee,
    pub operands: Vec<Atom>,
    pub site: Option<Site>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    /// The one operand is true.
    Truth,
    Predicate(Prim, Entry),
    /// The runtime wants the stack unwound.
    Poll,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    pub condition: Condition,
    pub operands: Vec<Atom>,
    pub expected: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// `otherwise` runs instead of what follows if a shortcut declines, or a call unwinds.
    Do {
        result: Var,
        operation: Operation,
        operands: Vec<Atom>,
        otherwise: Option<Box<Block>>,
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

    // These three last until `split`.
    /// A call that may unwind, and be resumed here. Its result also names that place.
    Call {
        result: Var,
        call: Call,
    },
    /// If the runtime asks for it, unwinds and starts this function or loop again.
    Poll(Label),
    /// A piece starts here: so that none is very long, or to have a place to start again from.
    Cut(Label),

    /// From `split` until `specialise`. Until the next effect, the function may give up what it has
    /// done since, and run this block instead.
    Checkpoint(Block),
}

/// What a call leaves in the continuation if it unwinds: a function, and the values that it needs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub resume: usize,
    pub saved: Vec<Atom>,
    pub site: Option<Site>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Exit {
    Return(Atom),
    TailCall(Call),
    Jump(Label, Vec<Atom>),
    /// Enters a loop with these arguments.
    Loop(Box<Loop>, Vec<Atom>),
    /// Calls a primitive that is sure to fail.
    Raise(Prim, Vec<Atom>, Option<Site>),

    // `split` makes these three.
    /// Saves the frame, and goes on unwinding.
    Unwind(Frame),
    /// Makes the call, and then resumes the frame: at once, or from the heap.
    Then(Call, Frame),
    /// Starts an unwinding, after which this function is called with these arguments.
    Suspend(usize, Vec<Atom>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub steps: Vec<Step>,
    pub exit: Exit,
}

/// Code that a jump to `label` starts again. A function is one too, which makes a tail call to
/// itself a jump.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Loop {
    pub label: Label,
    pub parameters: Vec<Var>,
    pub body: Block,
    /// Whether its Rust function is in direct form, and not split at its calls.
    pub is_direct: bool,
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

impl Step {
    /// One that has no `otherwise`.
    pub fn plain(result: Var, operation: Operation, operands: Vec<Atom>) -> Step {
        Step::Do { result, operation, operands, otherwise: None }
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
}

impl From<Exit> for Block {
    fn from(exit: Exit) -> Block {
        Block { steps: Vec::new(), exit }
    }
}

impl Block {
    /// This block, after `steps`.
    pub fn after(mut self, mut steps: Vec<Step>) -> Block {
        steps.append(&mut self.steps);
        Block { steps, exit: self.exit }
    }
}

impl Operation {
    pub fn primitive(primitive: Prim, site: Option<Site>) -> Operation {
        // Without a site that it has no use for, more pieces are alike.
        Operation::Primitive(
            primitive,
            Entry::Outline,
            site.filter(|_| primitive.returns == Returns::Outcome),
        )
    }

    /// The most that it does, besides failing.
    pub fn effect(self) -> Effect {
        use Operation::*;
        match self {
            Primitive(primitive, ..) => primitive.effect,
            Shortcut(_, effect) => effect,
            Copy | Unbox => Effect::Tests,
            Box => Effect::Computes,
            ReadSlot(_) | Contents | Field(_) | Argument(_) => Effect::Reads,
            Closure(_) | Only | Location => Effect::Allocates,
            WriteSlot(_) | SetCaptured(_) | Assign | SetField(_) | Pass(_) | Extend | Call(..) => {
                Effect::Writes
            }
        }
    }

    /// Whether it may have no result.
    pub fn is_partial(self) -> bool {
        match self {
            Operation::Primitive(primitive, ..) => primitive.returns == Returns::Outcome,
            Operation::Shortcut(shortcut, _) => shortcut.is_partial,
            _ => matches!(self, Operation::Call(..)),
        }
    }

    /// Whether it need not run if its result is unused.
    pub fn is_dispensable(self) -> bool {
        !self.is_partial() && self.effect() <= Effect::Allocates
    }

    /// Whether no program can tell if it is done twice, and that costs little.
    pub fn is_repeatable(self) -> bool {
        match self {
            Operation::Primitive(primitive, ..) if !primitive.is_inline => {
                matches!(primitive.effect, Effect::Tests | Effect::Reads)
            }
            _ => self.effect() <= Effect::Allocates,
        }
    }
}
