//! How interpreted code starts, stops when the stack unwinds, and goes on again.
//!
//! Interpreted procedures that call each other share a *chunk* of registers. A call from anywhere
//! else, or one for which the chunk has no room, borrows another. No chunk is in use when the
//! collector runs, so they are no roots.

use std::cell::RefCell;

use cargo_scheme_runtime::machine::{Cx, Outcome, SiteId};
use cargo_scheme_runtime::value::{Value, Vector};

use super::execute::execute;
use super::function::Function;
use super::instruction::Address;
use super::interrupt::INTERRUPTED_STATUS;

/// The fewest registers that a chunk has.
const CHUNK: usize = 512;

thread_local! {
    static SPARE_CHUNKS: RefCell<Vec<Vec<Value>>> = const { RefCell::new(Vec::new()) };
}

#[inline(always)]
fn with_registers(function: &Function, run: impl FnOnce(&mut [Value]) -> Outcome) -> Outcome {
    let mut chunk = SPARE_CHUNKS.with_borrow_mut(Vec::pop).unwrap_or_default();
    if chunk.len() < function.registers {
        chunk.resize(function.registers + CHUNK, Value::FALSE);
    }
    let outcome = run(&mut chunk);
    SPARE_CHUNKS.with_borrow_mut(|spare| spare.push(chunk));
    outcome
}

/// The poll of each call and each turn of a loop.
#[inline(always)]
pub(super) fn must_pause(cx: &mut Cx, function: &Function) -> bool {
    (cx.step() && !(function.is_standard && cx.goes_on_by_grace()))
        || function.interrupt.is_raised()
}

/// The entry of every interpreted closure.
pub(super) fn enter(cx: &mut Cx, procedure: Value, count: usize) -> Outcome {
    let function = Function::of(procedure).expect("this is the code of interpreted closures");
    let Some(clause) = function.clause_for(count) else {
        return cx.refuse_count(procedure, count);
    };
    with_registers(function, |registers| {
        registers[0] = procedure;
        (0..clause.required).for_each(|index| registers[1 + index] = cx.argument(index));
        if clause.has_rest {
            registers[1 + clause.required] = cx.rest(clause.required, count);
        }
        if must_pause(cx, function) {
            return pause(cx, function, &mut registers[..clause.live()], clause.start);
        }
        execute(cx, function, registers, clause.start)
    })
}

/// Starts an unwinding, after which the code goes on at `next`.
#[cold]
pub(super) fn pause(
    cx: &mut Cx,
    function: &Function,
    live: &mut [Value],
    next: Address,
) -> Outcome {
    if function.interrupt.is_raised() {
        return cx.exit(INTERRUPTED_STATUS);
    }
    save(cx, function, live, next, SiteId::NONE)
}

/// Saves the live registers, to go on at `next` with a result in the register after them.
#[cold]
#[inline(never)]
pub(super) fn save(
    cx: &mut Cx,
    function: &Function,
    live: &mut [Value],
    next: Address,
    site: SiteId,
) -> Outcome {
    function.forget(cx, next, live);
    let next = Value::fixnum(next.into());
    match *live {
        [this] => cx.save(resume_few, site, &[next, this]),
        [this, a] => cx.save(resume_few, site, &[next, this, a]),
        [this, a, b] => cx.save(resume_few, site, &[next, this, a, b]),
        [this, a, b, c] => cx.save(resume_few, site, &[next, this, a, b, c]),
        [this, a, b, c, d] => cx.save(resume_few, site, &[next, this, a, b, c, d]),
        _ => {
            let live = Vector::new(cx, live).value();
            cx.save(resume_many, site, &[next, live])
        }
    }
}

fn resume_few<const N: usize>(cx: &mut Cx, result: Value, saved: &[Value; N]) -> Outcome {
    resume(cx, result, saved[0], saved[1..].iter().copied())
}

fn resume_many(cx: &mut Cx, result: Value, &[next, live]: &[Value; 2]) -> Outcome {
    resume(cx, result, next, live.as_vector().expect("`save` made this frame").iter())
}

#[inline(always)]
fn resume(
    cx: &mut Cx,
    result: Value,
    next: Value,
    live: impl ExactSizeIterator<Item = Value> + Clone,
) -> Outcome {
    let saved = live.clone().next().and_then(Function::of).zip(next.as_fixnum());
    let (function, next) = saved.expect("`save` made this frame");
    with_registers(function, |registers| {
        registers[live.len()] = result;
        registers.iter_mut().zip(live).for_each(|(register, value)| *register = value);
        execute(cx, function, registers, next as Address)
    })
}
