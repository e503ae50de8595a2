//! The interpreter's instructions.
//!
//! Register 0 holds the running closure, and its arguments come next. The rest are used as a stack.
//! A call puts its callee and arguments on top, where they are the first registers of the callee;
//! those below are all that it has to save, and none of them is ever stale.

use cargo_scheme_runtime::machine::{Cx, Outcome, Root, SiteId, Slot};
use cargo_scheme_runtime::value::Value;

pub(super) type Register = u32;
/// An index into a function's code.
pub(super) type Address = u32;

/// Where a local variable is; for one that is enclosed, where its location is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Register(Register),
    /// An index into the closure.
    Captured(u32),
}

/// Where a top-level variable is.
#[derive(Clone, Copy)]
pub(super) enum Global {
    Interpreted(Root),
    /// In this location, which is good until the next collection. Code keeps it as a constant.
    Located(Value),
    /// A variable of a compiled module.
    Slot(Slot),
    /// A compiled procedure, which is never assigned.
    Procedure(Value),
}

impl Global {
    pub fn cell(self, cx: &mut Cx) -> Option<&mut Value> {
        match self {
            Global::Interpreted(root) => Some(cx.root(root)),
            Global::Slot(slot) => Some(cx.slot(slot)),
            Global::Located(_) | Global::Procedure(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub to: Register,
    pub from: Register,
}

/// A primitive on `a` and on `b`, which is a [`Register`], an immediate [`Value`] or nothing.
#[derive(Clone, Copy)]
pub(super) struct Operation<B = ()> {
    pub to: Register,
    pub a: Register,
    pub b: B,
}

/// The same, but it jumps if the truth of the result is `when`.
#[derive(Clone, Copy)]
pub(super) struct Test<B = ()> {
    pub when: bool,
    pub target: Address,
    pub a: Register,
    pub b: B,
}

/// An index into the template.
#[derive(Clone, Copy)]
pub(super) struct Constant(pub u32);

/// A field of a record whose type should be `of`. `who` is the name of the accessor.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub record: Register,
    pub of: Register,
    pub index: u32,
    pub who: Constant,
}

/// The arguments come after `base`, which gets the callee and then the result.
#[derive(Clone, Copy)]
pub(super) struct Call<Callee> {
    pub callee: Callee,
    pub base: Register,
    pub count: u32,
}

/// The arguments have already taken the place of the running procedure's.
#[derive(Clone, Copy)]
pub(super) struct TailCall<Callee> {
    pub callee: Callee,
    pub count: u32,
    pub site: SiteId,
}

/// An index into the closure.
#[derive(Clone, Copy)]
pub(super) struct Captured(pub u32);

/// The tag is a byte of its own, so that dispatch has nothing to decode.
#[derive(Clone)]
#[repr(u8)]
#[rustfmt::skip]
pub(super) enum Instruction {
    Move(Move),
    MoveTwo(Move, Move),
    Immediate { to: Register, value: Value },
    Constant { to: Register, from: Constant },
    Captured { to: Register, from: Captured },
    Global { to: Register, from: Root },
    Slot { to: Register, from: Slot },
    /// A variable in a location. It fails if that is empty and there is a name to report.
    Located { to: Register, location: Constant, name: Option<Constant> },
    SetGlobal { global: Global, value: Register },

    /// Replaces the value in a register by a location that holds it.
    Enclose(Register),
    Load { to: Register, location: Register },
    LoadCaptured { to: Register, location: Captured },
    Store { location: Place, value: Register },
    Close { to: Register, template: Constant, captured: Box<[Place]> },
    /// Gives a closure one that was made after it.
    Tie { closure: Register, index: u32, value: Register },

    Jump(Address),
    /// A jump back to the start of a loop, which polls. The registers below `live` are in use.
    Repeat { target: Address, live: Register },
    Call(Call<Register>),
    CallCaptured(Call<Captured>),
    CallGlobal(Call<Root>),
    CallImmediate(Call<Value>),
    TailCall(TailCall<Register>),
    TailCallCaptured(TailCall<Captured>),
    TailCallGlobal(TailCall<Root>),
    Return(Register),
    ReturnImmediate(Value),
    /// Replaces the values in `first` by `count` registers with one each.
    Spread { first: Register, count: u32 },

    // Any primitive that calls nothing.
    Unary(Operation, fn(&mut Cx, Value, Value) -> Outcome),
    Binary(Operation<Register>, fn(&mut Cx, Value, Value, Value) -> Outcome),
    Primitive { to: Register, first: Register, count: u32, apply: fn(&mut Cx, &[Value]) -> Outcome },

    // The commonest primitives, which have their fast paths in the interpreter's loop.
    Car(Operation),
    Cdr(Operation),
    Caar(Operation),
    Cadr(Operation),
    Cddr(Operation),
    VectorLength(Operation),
    Cons(Operation<Register>),
    SetCar(Operation<Register>),
    SetCdr(Operation<Register>),
    Add(Operation<Register>),
    Subtract(Operation<Register>),
    Multiply(Operation<Register>),
    VectorRef(Operation<Register>),
    StringRef(Operation<Register>),
    AddImmediate(Operation<Value>),
    SubtractImmediate(Operation<Value>),
    SubtractFromImmediate(Operation<Value>),
    MultiplyImmediate(Operation<Value>),
    VectorRefImmediate(Operation<Value>),
    VectorSet { vector: Register, index: Register, value: Register },
    VectorSetImmediate { vector: Register, index: Register, value: Value },
    RecordRef { to: Register, field: Field },
    RecordSet { field: Field, value: Register },

    // The step of a loop, which goes on to the `Repeat` after it with no dispatch.
    AddAndRepeat(Operation<Register>),
    AddImmediateAndRepeat(Operation<Value>),
    CdrAndRepeat(Operation),
    MoveAndRepeat(Move),

    IfTrue(Test),
    IfPair(Test),
    IfSymbol(Test),
    IfProcedure(Test),
    IfZero(Test),
    IfEq(Test<Register>),
    IfRecord(Test<Register>),
    IfEqual(Test<Register>),
    IfLess(Test<Register>),
    IfGreater(Test<Register>),
    IfAtMost(Test<Register>),
    IfAtLeast(Test<Register>),
    IfEqConstant(Test<Constant>),
    IfEqImmediate(Test<Value>),
    IfEqualImmediate(Test<Value>),
    IfLessImmediate(Test<Value>),
    IfGreaterImmediate(Test<Value>),
}

impl Instruction {
    /// Takes note that a `Repeat` comes next.
    pub fn join_repeat(&mut self) {
        use Instruction::*;
        *self = match *self {
            Add(it) => AddAndRepeat(it),
            AddImmediate(it) => AddImmediateAndRepeat(it),
            Cdr(it) => CdrAndRepeat(it),
            Move(it) => MoveAndRepeat(it),
            _ => return,
        };
    }

    /// That of the interpreted top-level variable which it uses.
    pub fn root(&self) -> Option<Root> {
        match *self {
            Instruction::Global { from: root, .. }
            | Instruction::SetGlobal { global: Global::Interpreted(root), .. }
            | Instruction::CallGlobal(Call { callee: root, .. })
            | Instruction::TailCallGlobal(TailCall { callee: root, .. }) => Some(root),
            _ => None,
        }
    }

    /// Where it jumps to, if it may jump forwards.
    pub fn target(&mut self) -> Option<&mut Address> {
        use Instruction::*;
        Some(match self {
            Jump(target) => target,
            IfTrue(it) | IfPair(it) | IfSymbol(it) | IfProcedure(it) | IfZero(it) => &mut it.target,
            IfEq(it) | IfRecord(it) | IfEqual(it) | IfLess(it) | IfGreater(it) | IfAtMost(it)
            | IfAtLeast(it) => &mut it.target,
            IfEqConstant(it) => &mut it.target,
            IfEqImmediate(it)
            | IfEqualImmediate(it)
            | IfLessImmediate(it)
            | IfGreaterImmediate(it) => &mut it.target,
            _ => return None,
        })
    }
}
