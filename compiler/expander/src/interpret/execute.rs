//! The interpreter's loop.

use cargo_scheme_runtime::generated::{
    assign, captured, contents, fx, location, mixed, set_captured,
};
use cargo_scheme_runtime::machine::{Cx, Outcome, SiteId};
use cargo_scheme_runtime::primitives::{inline, outline};
use cargo_scheme_runtime::value::{Closure, Value};

use super::activation::{must_pause, pause, save};
use super::function::{CODE, Function};
use super::instruction::{Address, Instruction, Move, Place};
use super::operands::Operand;

/// Runs `function` from `next` until it returns. A call recurses, within the stack's budget.
pub(super) fn execute(
    cx: &mut Cx,
    mut function: &Function,
    registers: &mut [Value],
    mut next: Address,
) -> Outcome {
    // The last tail call from the user's code, which stands for the standard code that it led to.
    let mut origin = SiteId::NONE;
    let mut code = &function.code[..];

    macro_rules! read {
        ($operand:expr) => {
            $operand.read(cx, registers)
        };
    }
    macro_rules! set {
        ($to:expr, $value:expr) => {
            registers[$to as usize] = $value
        };
    }
    macro_rules! check {
        ($outcome:expr) => {
            match $outcome {
                Some(result) => result,
                None => break,
            }
        };
    }
    macro_rules! repeat {
        ($target:expr, $live:expr) => {{
            next = $target;
            if must_pause(cx, function) {
                return pause(cx, function, &mut registers[..$live as usize], next);
            }
        }};
        (after $step:expr) => {{
            $step;
            if let Instruction::Repeat { target, live } = code[next as usize] {
                repeat!(target, live)
            }
        }};
    }
    macro_rules! call {
        ($it:expr) => {{
            let callee = read!($it.callee);
            let window = &mut registers[$it.base as usize..];
            window[0] = callee;
            let outcome = match begin(cx, window, $it.count) {
                Some((callee, start)) => execute(cx, callee, window, start),
                None => apply(cx, window, $it.count),
            };
            match outcome {
                Some(result) => window[0] = result,
                None => {
                    let site = function.sites[next as usize - 1].or(origin);
                    return save(cx, function, &mut registers[..$it.base as usize], next, site);
                }
            }
        }};
    }
    macro_rules! tail_call {
        ($it:expr) => {{
            registers[0] = read!($it.callee);
            origin = $it.site.or(origin);
            match begin(cx, registers, $it.count) {
                Some((callee, start)) => (function, code, next) = (callee, &callee.code, start),
                None => {
                    return apply(cx, registers, $it.count).or_else(|| cx.locate_failure(origin));
                }
            }
        }};
    }

    loop {
        use Instruction::*;
        let instruction = &code[next as usize];
        next += 1;
        match instruction {
            Move(it) => it.make(registers),
            MoveTwo(first, second) => {
                first.make(registers);
                second.make(registers);
            }
            Immediate { to, value } => set!(*to, *value),
            Constant { to, from } => set!(*to, read!(from)),
            Captured { to, from } => set!(*to, read!(from)),
            Global { to, from } => set!(*to, read!(from)),
            Slot { to, from } => set!(*to, *cx.slot(*from)),
            Located { to, location, name } => {
                let value = contents(read!(location));
                if let (Value::UNDEFINED, Some(name)) = (value, name) {
                    let name = read!(name);
                    check!(outline::bound(cx, value, name));
                }
                set!(*to, value);
            }
            SetGlobal { global, value } => {
                *global.cell(cx).expect("what is assigned has a slot") = read!(value)
            }

            Enclose(register) => set!(*register, location(cx, registers[*register as usize])),
            Load { to, location } => set!(*to, contents(read!(location))),
            LoadCaptured { to, location } => set!(*to, contents(read!(location))),
            Store { location, value } => {
                let (location, value) = (read!(location), read!(value));
                assign(cx, location, value);
            }
            Close { to, template, captured } => {
                let template = read!(template);
                set!(*to, close(cx, registers, template, captured));
            }
            Tie { closure, index, value } => {
                let (closure, value) = (read!(closure), read!(value));
                set_captured(cx, *index as usize, closure, value);
            }

            Jump(target) => next = *target,
            Repeat { target, live } => repeat!(*target, *live),
            AddAndRepeat(it) => repeat!(after check!(it.binary(cx, registers, mixed::add))),
            AddImmediateAndRepeat(it) => {
                repeat!(after check!(it.binary(cx, registers, mixed::add)))
            }
            CdrAndRepeat(it) => repeat!(after check!(it.unary(cx, registers, inline::cdr))),
            MoveAndRepeat(it) => repeat!(after it.make(registers)),
            Call(it) => call!(it),
            CallCaptured(it) => call!(it),
            CallGlobal(it) => call!(it),
            CallImmediate(it) => call!(it),
            TailCall(it) => tail_call!(it),
            TailCallCaptured(it) => tail_call!(it),
            TailCallGlobal(it) => tail_call!(it),
            Return(register) => return Some(read!(register)),
            ReturnImmediate(value) => return Some(*value),
            Spread { first, count } => {
                check!(spread(cx, &mut registers[*first as usize..], *count as usize))
            }

            // A primitive's entry has no use for its closure.
            Unary(it, entry) => check!(it.unary(cx, registers, |cx, a| entry(cx, a, a))),
            Binary(it, entry) => check!(it.binary(cx, registers, |cx, a, b| entry(cx, a, a, b))),
            Primitive { to, first, count, apply } => {
                set!(*to, check!(apply(cx, &registers[*first as usize..][..*count as usize])))
            }

            Car(it) => check!(it.unary(cx, registers, inline::car)),
            Cdr(it) => check!(it.unary(cx, registers, inline::cdr)),
            Caar(it) => check!(it.unary(cx, registers, inline::caar)),
            Cadr(it) => check!(it.unary(cx, registers, inline::cadr)),
            Cddr(it) => check!(it.unary(cx, registers, inline::cddr)),
            VectorLength(it) => check!(it.unary(cx, registers, inline::vector_length)),
            Cons(it) => check!(it.binary(cx, registers, |cx, a, b| Some(inline::cons(cx, a, b)))),
            SetCar(it) => check!(it.binary(cx, registers, inline::set_car)),
            SetCdr(it) => check!(it.binary(cx, registers, inline::set_cdr)),
            Add(it) => check!(it.binary(cx, registers, mixed::add)),
            Subtract(it) => check!(it.binary(cx, registers, mixed::subtract)),
            Multiply(it) => check!(it.binary(cx, registers, mixed::multiply)),
            VectorRef(it) => check!(it.binary(cx, registers, inline::vector_ref)),
            StringRef(it) => check!(it.binary(cx, registers, inline::string_ref)),
            AddImmediate(it) => check!(it.binary(cx, registers, mixed::add)),
            SubtractImmediate(it) => check!(it.binary(cx, registers, mixed::subtract)),
            SubtractFromImmediate(it) => {
                check!(it.binary(cx, registers, |cx, a, b| mixed::subtract(cx, b, a)))
            }
            MultiplyImmediate(it) => check!(it.binary(cx, registers, mixed::multiply)),
            VectorRefImmediate(it) => check!(it.binary(cx, registers, inline::vector_ref)),
            VectorSet { vector, index, value } => {
                let (vector, index, value) = (read!(vector), read!(index), read!(value));
                check!(inline::vector_set(cx, vector, index, value));
            }
            VectorSetImmediate { vector, index, value } => {
                let (vector, index) = (read!(vector), read!(index));
                check!(inline::vector_set(cx, vector, index, *value));
            }
            RecordRef { to, field } => set!(*to, check!(field.get(cx, registers))),
            RecordSet { field, value } => {
                check!(field.set(cx, registers, registers[*value as usize]))
            }

            IfTrue(it) => it.decide(read!(it.a).is_true(), &mut next),
            IfPair(it) => it.decide(inline::is_pair(read!(it.a)), &mut next),
            IfSymbol(it) => it.decide(inline::is_symbol(read!(it.a)), &mut next),
            IfProcedure(it) => it.decide(inline::is_procedure(read!(it.a)), &mut next),
            IfZero(it) => {
                let truth = check!(inline::is_zero(cx, registers[it.a as usize]));
                it.decide(truth.is_true(), &mut next);
            }
            IfEq(it) => it.decide(read!(it.a) == read!(it.b), &mut next),
            IfEqConstant(it) => it.decide(read!(it.a) == read!(it.b), &mut next),
            IfEqImmediate(it) => it.decide(read!(it.a) == it.b, &mut next),
            IfRecord(it) => it.decide(inline::is_instance(read!(it.a), read!(it.b)), &mut next),
            IfEqual(it) => {
                check!(it.compare(cx, registers, &mut next, fx::eq, mixed::equal_numbers))
            }
            IfLess(it) => check!(it.compare(cx, registers, &mut next, fx::lt, mixed::less)),
            IfGreater(it) => check!(it.compare(cx, registers, &mut next, fx::gt, mixed::greater)),
            IfAtMost(it) => {
                check!(it.compare(cx, registers, &mut next, fx::le, mixed::less_or_equal))
            }
            IfAtLeast(it) => {
                check!(it.compare(cx, registers, &mut next, fx::ge, mixed::greater_or_equal))
            }
            IfEqualImmediate(it) => {
                check!(it.compare(cx, registers, &mut next, fx::eq, mixed::equal_numbers))
            }
            IfLessImmediate(it) => {
                check!(it.compare(cx, registers, &mut next, fx::lt, mixed::less))
            }
            IfGreaterImmediate(it) => {
                check!(it.compare(cx, registers, &mut next, fx::gt, mixed::greater))
            }
        }
    }
    // A primitive has failed.
    cx.fail_at(function.sites[next as usize - 1].or(origin))
}

impl Move {
    #[inline(always)]
    fn make(&self, registers: &mut [Value]) {
        registers[self.to as usize] = registers[self.from as usize];
    }
}

/// Where to start, if the callee in the first register is interpreted and can run at once.
#[inline(always)]
fn begin<'a>(cx: &mut Cx, registers: &mut [Value], count: u32) -> Option<(&'a Function, Address)> {
    let function = Function::of(registers[0]).filter(|it| !must_pause(cx, it))?;
    Some((function, function.accept(cx, registers, count)?))
}

/// Any other call.
#[inline(never)]
fn apply(cx: &mut Cx, registers: &[Value], count: u32) -> Outcome {
    cx.apply(registers[0], &registers[1..=count as usize])
}

#[inline(never)]
fn close(cx: &mut Cx, registers: &[Value], template: Value, places: &[Place]) -> Value {
    let value = |index: usize| match index.checked_sub(1).map(|index| places[index]) {
        None => template,
        Some(Place::Register(register)) => registers[register as usize],
        Some(Place::Captured(index)) => captured(registers[0], index as usize),
    };
    Closure::from_fn(cx, &CODE, 1 + places.len(), value).value()
}

#[inline(never)]
fn spread(cx: &mut Cx, registers: &mut [Value], count: usize) -> Option<()> {
    match registers[0].as_multiple_values() {
        None if count == 1 => {}
        Some(values) if values.len() == count => {
            registers.iter_mut().zip(values.iter()).for_each(|(register, it)| *register = it)
        }
        _ => _ = outline::wrong_values(cx, registers[0])?,
    }
    Some(())
}
