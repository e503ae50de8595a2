//! What each instruction reads and writes, and where it goes on.

use super::instruction::{Address, Call, Instruction, Move, Place, Register, TailCall, Test};
use super::operands::Operand;

pub(super) enum Step {
    Read(Place),
    Write(Register),
    Branch(Address),
    /// The next instruction does not follow.
    Leave,
}

type Visit<'a> = &'a mut dyn FnMut(Step);

impl Instruction {
    /// Visits its steps in order.
    pub fn steps(&self, visit: Visit) {
        use Instruction::*;
        match self {
            Move(it) | MoveAndRepeat(it) => it.steps(visit),
            MoveTwo(first, second) => [first, second].iter().for_each(|it| it.steps(visit)),
            Immediate { to, .. }
            | Constant { to, .. }
            | Global { to, .. }
            | Slot { to, .. }
            | Located { to, .. } => visit(Step::Write(*to)),
            Captured { to, from } | LoadCaptured { to, location: from } => {
                compute(*to, [*from], visit)
            }
            SetGlobal { value, .. } => read([*value], visit),
            Enclose(register) => compute(*register, [*register], visit),
            Load { to, location } => compute(*to, [*location], visit),
            Store { location, value } => read([*location, Place::Register(*value)], visit),
            Close { to, captured, .. } => compute(*to, captured.iter().copied(), visit),
            Tie { closure, value, .. } => read([*closure, *value], visit),

            Jump(target) | Repeat { target, .. } => {
                visit(Step::Branch(*target));
                visit(Step::Leave);
            }
            Call(it) => it.steps(visit),
            CallCaptured(it) => it.steps(visit),
            CallGlobal(it) => it.steps(visit),
            CallImmediate(it) => it.steps(visit),
            TailCall(it) => it.steps(visit),
            TailCallCaptured(it) => it.steps(visit),
            TailCallGlobal(it) => it.steps(visit),
            Return(register) => {
                read([*register], visit);
                visit(Step::Leave);
            }
            ReturnImmediate(_) => visit(Step::Leave),
            Spread { first, count } => {
                read([*first], visit);
                (*first..first + count).for_each(|register| visit(Step::Write(register)));
            }

            Primitive { to, first, count, .. } => compute(*to, *first..first + count, visit),
            Unary(it, _)
            | Car(it)
            | Cdr(it)
            | CdrAndRepeat(it)
            | Caar(it)
            | Cadr(it)
            | Cddr(it)
            | VectorLength(it) => compute(it.to, [it.a], visit),
            Binary(it, _)
            | Cons(it)
            | SetCar(it)
            | SetCdr(it)
            | Add(it)
            | AddAndRepeat(it)
            | Subtract(it)
            | Multiply(it)
            | VectorRef(it)
            | StringRef(it) => compute(it.to, [it.a, it.b], visit),
            AddImmediate(it)
            | AddImmediateAndRepeat(it)
            | SubtractImmediate(it)
            | SubtractFromImmediate(it)
            | MultiplyImmediate(it)
            | VectorRefImmediate(it) => compute(it.to, [it.a], visit),
            VectorSet { vector, index, value } => read([*vector, *index, *value], visit),
            VectorSetImmediate { vector, index, .. } => read([*vector, *index], visit),
            RecordRef { to, field } => compute(*to, [field.record, field.of], visit),
            RecordSet { field, value } => read([field.record, field.of, *value], visit),

            IfTrue(it) | IfPair(it) | IfSymbol(it) | IfProcedure(it) | IfZero(it) => {
                it.steps(visit)
            }
            IfEq(it) | IfRecord(it) | IfEqual(it) | IfLess(it) | IfGreater(it) | IfAtMost(it)
            | IfAtLeast(it) => {
                read([it.b], visit);
                it.steps(visit);
            }
            IfEqConstant(it) => it.steps(visit),
            IfEqImmediate(it)
            | IfEqualImmediate(it)
            | IfLessImmediate(it)
            | IfGreaterImmediate(it) => it.steps(visit),
        }
    }
}

fn read(operands: impl IntoIterator<Item = impl Operand>, visit: Visit) {
    operands.into_iter().filter_map(Operand::place).for_each(|place| visit(Step::Read(place)));
}

fn compute(to: Register, operands: impl IntoIterator<Item = impl Operand>, visit: Visit) {
    read(operands, visit);
    visit(Step::Write(to));
}

impl Move {
    fn steps(&self, visit: Visit) {
        compute(self.to, [self.from], visit);
    }
}

impl<Callee: Operand> Call<Callee> {
    fn steps(&self, visit: Visit) {
        read([self.callee], visit);
        compute(self.base, self.base + 1..=self.base + self.count, visit);
    }
}

impl<Callee: Operand> TailCall<Callee> {
    fn steps(&self, visit: Visit) {
        read([self.callee], visit);
        read(1..=self.count, visit);
        visit(Step::Leave);
    }
}

impl<B> Test<B> {
    /// All but the reading of `b`.
    fn steps(&self, visit: Visit) {
        read([self.a], visit);
        visit(Step::Branch(self.target));
    }
}
