//! Giving each result its representation, and adding the steps that convert between them.
//!
//! Given: each operand that must be a float is known to be a flonum.
//! Promises: each operand has the representation that its place needs. A value is converted where it
//! is first needed, so a flonum that only a frame needs is boxed only when the stack unwinds.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::fast::flonums;
use cargo_scheme_runtime::primitives::Returns;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Type;
use rustc_hash::FxHashMap;

use super::{Options, needed};
use crate::generate::ir::Representation::{self, Boolean, Fixnum, Flonum, Value};
use crate::generate::ir::{Atom, Block, Condition, Exit, Label, Module, Operation, Step};
use crate::generate::optimise::Fresh;

pub(super) fn insert(module: &mut Module, _: &Options) {
    for function in needed(&mut module.functions) {
        let labels =
            FxHashMap::from_iter([(function.code.label, function.code.parameters.clone())]);
        let representations = &mut function.representations;
        Boxer { representations, fresh: &mut module.fresh, labels, converted: Vec::new() }
            .block(&mut function.code.body);
    }
}

pub(super) fn representation_of(kind: Type) -> Representation {
    match kind {
        Type::FIXNUM => Fixnum,
        Type::FLONUM => Flonum,
        _ => Value,
    }
}

struct Boxer<'a> {
    representations: &'a mut FxHashMap<Var, Representation>,
    fresh: &'a mut Fresh,
    labels: FxHashMap<Label, Vec<Var>>,
    /// The atoms that have been converted on the way here, each with its other form.
    converted: Vec<(Atom, Var)>,
}

impl Boxer<'_> {
    fn of(&self, atom: Atom) -> Representation {
        let Atom::Var(var) = atom else { return Value };
        self.representations.get(&var).copied().unwrap_or(Value)
    }

    fn block(&mut self, block: &mut Block) {
        let (outer, mut steps) = (self.converted.len(), Vec::new());
        for mut step in std::mem::take(&mut block.steps) {
            self.step(&mut step, &mut steps);
            steps.push(step);
        }
        let parameters = match &block.exit {
            Exit::Jump(label, _) => &self.labels[label][..],
            Exit::Loop(inner, _) => {
                self.labels.entry(inner.label).insert_entry(inner.parameters.clone()).into_mut()
            }
            _ => &[],
        };
        let wanted =
            Vec::from_iter(parameters.iter().map(|it| self.representations.get(it).copied()));
        for (index, atom) in block.exit.operands_mut().enumerate() {
            self.convert(atom, wanted.get(index).copied().flatten().unwrap_or(Value), &mut steps);
        }
        if let Exit::Loop(inner, _) = &mut block.exit {
            self.block(&mut inner.body);
        }
        block.steps = steps;
        self.converted.truncate(outer);
    }

    /// The conversions that it needs go in `before`.
    fn step(&mut self, step: &mut Step, before: &mut Vec<Step>) {
        match step {
            Step::Do { operation: Operation::Copy, .. } => {}
            Step::Do { operation: Operation::Shortcut(shortcut, _), operands, .. } => {
                for (atom, &kind) in operands.iter_mut().zip(shortcut.parameters) {
                    self.convert(atom, representation_of(kind), before);
                }
            }
            Step::Branch { test, .. }
                if test.condition == Condition::Truth && self.of(test.operands[0]) == Boolean => {}
            Step::Join { label, parameters, .. } => {
                _ = self.labels.insert(*label, parameters.clone())
            }
            _ => step.operands_mut().iter_mut().for_each(|atom| self.convert(atom, Value, before)),
        }
        step.child_mut().into_iter().for_each(|child| self.block(child));
        let Step::Do { result, operation, operands, .. } = step else { return };
        let representation = match *operation {
            Operation::Copy => self.of(operands[0]),
            Operation::Shortcut(shortcut, _) if shortcut.result == Type::BOOLEAN => Boolean,
            Operation::Shortcut(shortcut, _) => {
                if *shortcut == flonums::rows::unbox {
                    self.converted.push((operands[0], *result));
                }
                representation_of(shortcut.result)
            }
            Operation::Primitive(primitive, ..) if primitive.returns == Returns::Bool => Boolean,
            _ => return,
        };
        self.representations.insert(*result, representation);
    }

    fn convert(&mut self, atom: &mut Atom, wanted: Representation, steps: &mut Vec<Step>) {
        if self.of(*atom) == Boolean && wanted == Flonum {
            // A check that must fail has given it every type, so this is never reached.
            self.convert(atom, Value, steps);
        }
        if self.of(*atom).is_tagged() == wanted.is_tagged() {
            return;
        }
        if let Atom::Immediate(value) = *atom
            && let Some(x) = value.as_immediate_flonum()
        {
            *atom = Atom::Float(x.to_bits());
            return;
        }
        let earlier = self.converted.iter().rev().find(|it| it.0 == *atom).map(|it| it.1);
        *atom = Atom::Var(earlier.unwrap_or_else(|| {
            let result = self.fresh.var(atom.var().map_or(Name::new("t"), |var| var.name));
            let operation = if wanted == Flonum { Operation::Unbox } else { Operation::Box };
            self.representations.extend((wanted == Flonum).then_some((result, Flonum)));
            self.converted.push((*atom, result));
            steps.push(Step::plain(result, operation, vec![*atom]));
            result
        }));
    }
}
