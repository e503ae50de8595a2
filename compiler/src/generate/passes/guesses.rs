//! Guessing whether numbers are fixnums or flonums, to choose the shortcut of generic arithmetic.
//!
//! What a value may be flows forward through the whole unit, from constants and primitives to
//! parameters and results. A variable that is used as an index, or stepped by a constant around a
//! loop, is taken for a fixnum unless another number reaches it. A wrong guess costs only time.

use cargo_scheme_expander::core::{Prim, Var};
use cargo_scheme_runtime::fast::Shortcut;
use cargo_scheme_runtime::value::Type;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use crate::generate::ir::sources::{ELSEWHERE, FIXNUM, FLONUM, TOWER};
use crate::generate::ir::{
    Atom, Block, Callee, Exit, Label, Module, Operation, Slot, Sources, Step,
};

/// The sources of a value that is known to have this type.
pub(super) fn sources_of(kind: Type) -> Sources {
    match kind {
        Type::FIXNUM => FIXNUM,
        Type::FLONUM => FLONUM,
        _ if !kind.overlaps(Type::NUMBER) => 0,
        _ if kind.is_within(Type::NUMBER) => TOWER,
        _ => ELSEWHERE,
    }
}

pub(super) fn is_flonum(sources: Sources) -> bool {
    sources & !ELSEWHERE == FLONUM
}

#[derive(Clone, Copy)]
pub(super) struct Guesses<'a>(pub &'a FxHashMap<Atom, Sources>);

impl Guesses<'_> {
    pub fn sources(self, atom: Atom) -> Sources {
        given(atom).or_else(|| self.0.get(&atom).copied()).unwrap_or(ELSEWHERE)
    }

    pub fn shortcut(self, primitive: Prim, operands: &[Atom]) -> Option<&'static Shortcut> {
        likely_shortcut(primitive, operands, |atom| self.sources(atom))
    }
}

/// The shortcut that is likely to serve a call of `primitive`.
pub(super) fn likely_shortcut(
    primitive: Prim,
    operands: &[Atom],
    sources: impl Fn(Atom) -> Sources,
) -> Option<&'static Shortcut> {
    let taking = |kind| primitive.shortcuts.iter().find(|it| it.parameters.contains(&kind));
    let (on_fixnums, on_flonums) = (taking(Type::FIXNUM), taking(Type::FLONUM));
    let all = operands.iter().fold(0, |all, &it| all | sources(it));
    // Counters are compared with and added to their like, but scaled by anything.
    let has_counter = operands.iter().any(|&it| it.var().is_some() && sources(it) == FIXNUM);
    if all & TOWER != 0 {
        None
    } else if operands.iter().any(|&it| is_flonum(sources(it))) {
        on_flonums
    } else if all & FLONUM != 0 {
        None
    } else if all == FIXNUM || on_flonums.is_none() || (has_counter && !primitive.is_scaling) {
        on_fixnums
    } else {
        // As for `sqrt`, whose operand is seldom exact.
        on_flonums.filter(|_| on_fixnums.is_none() && operands.len() == 1 && all == ELSEWHERE)
    }
}

fn given(atom: Atom) -> Option<Sources> {
    match atom {
        Atom::Immediate(value) => Some(sources_of(Type::of(value))),
        Atom::Procedure(_) | Atom::Primitive(_) => Some(0),
        _ => None,
    }
}

/// Something that holds values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Atom(Atom),
    /// What a function returns.
    Result(usize),
    Given(Sources),
}

/// `to` may hold the result of arithmetic on `from`, or if there is just one, its value.
struct Flow {
    from: Vec<Place>,
    to: Place,
    /// Whether the result is an integer whatever the operands are.
    is_integral: bool,
}

pub(super) fn make(module: &mut Module, _: &Options) {
    let (flows, parameters, steps, counters) = Default::default();
    let mut graph = Graph { module, current: 0, flows, parameters, steps, counters };
    for (index, slot) in module.slots.iter().enumerate() {
        if let Slot::Constant { kind, .. } = slot {
            graph.copy(Place::Given(sources_of(*kind)), Place::Atom(Atom::Slot(module.own(index))));
        }
    }
    for (index, function) in module.needed() {
        graph.current = index;
        graph.parameters.insert(function.code.label, &function.code.parameters);
        graph.block(&function.code.body);
    }
    module.guesses = graph.solve();
}

fn place(atom: Atom) -> Place {
    given(atom).map_or(Place::Atom(atom), Place::Given)
}

struct Graph<'a> {
    module: &'a Module,
    current: usize,
    flows: Vec<Flow>,
    parameters: FxHashMap<Label, &'a [Var]>,
    /// The variables that are another plus or minus a constant.
    steps: FxHashMap<Var, Var>,
    counters: FxHashSet<Place>,
}

impl<'a> Graph<'a> {
    fn solve(&self) -> FxHashMap<Atom, Sources> {
        let mut known: FxHashMap<Place, Sources> =
            self.flows.iter().map(|flow| (flow.to, 0)).collect();
        let mut readers: FxHashMap<Place, Vec<&Flow>> = FxHashMap::default();
        for flow in &self.flows {
            flow.from.iter().for_each(|&place| readers.entry(place).or_default().push(flow));
        }
        let sources = |known: &FxHashMap<Place, Sources>, place: Place| match place {
            Place::Given(sources) => sources,
            _ if self.counters.contains(&place) => {
                known.get(&place).map_or(0, |it| it & !ELSEWHERE) | FIXNUM
            }
            _ => known.get(&place).copied().unwrap_or(ELSEWHERE),
        };
        let mut pending: Vec<_> = self.flows.iter().rev().collect();
        while let Some(flow) = pending.pop() {
            let new = arithmetic(flow.from.iter().map(|&it| sources(&known, it)));
            let new = if flow.is_integral { new & TOWER | FIXNUM } else { new };
            let old = known.entry(flow.to).or_default();
            if new & !*old != 0 {
                *old |= new;
                pending.extend(readers.get(&flow.to).into_iter().flatten());
            }
        }
        let of_atom = |&place: &Place| match place {
            Place::Atom(atom) => Some((atom, sources(&known, place))),
            _ => None,
        };
        known.keys().chain(&self.counters).filter_map(of_atom).collect()
    }

    fn copy(&mut self, from: Place, to: Place) {
        self.flows.push(Flow { from: vec![from], to, is_integral: false });
    }

    fn pass(&mut self, arguments: &[Atom], parameters: &[Var]) {
        // A function's context comes before its parameters.
        for (&argument, &parameter) in arguments.iter().rev().zip(parameters.iter().rev()) {
            self.copy(place(argument), place(Atom::Var(parameter)));
            if let Atom::Var(var) = argument
                && let Some(&stepped) = self.steps.get(&var)
                && parameters.contains(&stepped)
            {
                self.counters.insert(place(Atom::Var(stepped)));
            }
        }
    }

    fn call(&mut self, callee: Callee, operands: &[Atom], to: Place) {
        match callee {
            Callee::Known(item) if item.unit == self.module.unit => {
                self.pass(operands, &self.module.functions[item.index].code.parameters);
                self.copy(Place::Result(item.index), to);
            }
            _ => self.copy(Place::Given(ELSEWHERE), to),
        }
    }

    fn block(&mut self, block: &'a Block) {
        for step in &block.steps {
            match step {
                Step::Do { result, operation, operands, .. } => {
                    self.operation(*result, *operation, operands)
                }
                Step::Call { result, call } => {
                    self.call(call.callee, &call.operands, place(Atom::Var(*result)))
                }
                Step::Join { label, parameters, .. } => {
                    _ = self.parameters.insert(*label, parameters)
                }
                _ => {}
            }
            step.child().into_iter().for_each(|child| self.block(child));
        }
        match &block.exit {
            Exit::Return(atom) => self.copy(place(*atom), Place::Result(self.current)),
            Exit::TailCall(call) => {
                self.call(call.callee, &call.operands, Place::Result(self.current))
            }
            Exit::Jump(label, arguments) => self.pass(arguments, self.parameters[label]),
            Exit::Loop(inner, arguments) => {
                self.parameters.insert(inner.label, &inner.parameters);
                self.pass(arguments, &inner.parameters);
                self.block(&inner.body);
            }
            _ => {}
        }
    }

    fn operation(&mut self, result: Var, operation: Operation, operands: &[Atom]) {
        let to = place(Atom::Var(result));
        match (operation, operands) {
            (Operation::Copy, &[atom]) => self.copy(place(atom), to),
            (Operation::ReadSlot(slot), _) => self.copy(place(Atom::Slot(slot)), to),
            (Operation::WriteSlot(slot), &[atom]) => {
                self.copy(place(atom), place(Atom::Slot(slot)))
            }
            (Operation::Closure(_), _) => {
                for (index, &atom) in operands.iter().enumerate() {
                    self.copy(place(atom), place(Atom::Captured(result, index)));
                }
            }
            (Operation::Call(callee, _), _) => self.call(callee, operands, to),
            (Operation::Primitive(primitive, ..), _) => self.primitive(result, primitive, operands),
            _ => {}
        }
    }

    fn primitive(&mut self, result: Var, primitive: Prim, operands: &[Atom]) {
        let (to, mut from) =
            (place(Atom::Var(result)), Vec::from_iter(operands.iter().map(|&it| place(it))));
        match primitive.shortcuts {
            [first, ..] if !primitive.is_covered && first.result.is_within(Type::NUMBER) => {
                let is_uniform = primitive.shortcuts.iter().all(|it| it.result == first.result);
                let is_integral = is_uniform && first.result == Type::FIXNUM;
                match (is_uniform && !is_integral, operands) {
                    (true, [_]) => from = vec![Place::Given(FLONUM)],
                    // A quotient of fixnums is seldom one.
                    (true, _) => from.push(Place::Given(ELSEWHERE)),
                    (false, _) => {}
                }
                self.flows.push(Flow { from, to, is_integral });
            }
            _ => self.copy(Place::Given(sources_of(primitive.result)), to),
        }
        let indices = operands.iter().zip(primitive.parameters).filter(|it| *it.1 == Type::FIXNUM);
        self.counters.extend(indices.map(|(&index, _)| place(index)));
        if let [Atom::Var(var), Atom::Immediate(step)] | [Atom::Immediate(step), Atom::Var(var)] =
            *operands
            && step.is_fixnum()
            && matches!(primitive.name, "+" | "-")
        {
            self.steps.insert(result, var);
        }
    }
}

/// One flonum or bignum makes the result one too; it takes all operands to make it a fixnum.
fn arithmetic(operands: impl Iterator<Item = Sources>) -> Sources {
    let (mut any, mut all) = (0, FIXNUM | ELSEWHERE);
    for sources in operands {
        any |= sources;
        all &= if sources & FIXNUM == 0 { sources } else { sources | ELSEWHERE };
    }
    any & (FLONUM | TOWER) | all & any
}
