//! Choosing how each call of a primitive is made.

use cargo_scheme_expander::core::{Prim, Site, Var};
use cargo_scheme_runtime::fast::{Shortcut, flonums};
use cargo_scheme_runtime::primitives::{Effect, Returns};
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::{Type, Value};

use super::{Level, Typer};
use crate::generate::ir::{Atom, Block, Condition, Entry, Exit, Operation, Sources, Step};
use crate::generate::passes::guesses;

/// A primitive with more operands than this is called out of line.
const MOST_INLINE_OPERANDS: usize = 16;

/// Whether so much of the code is generic arithmetic that flonums are worth inlining too.
pub(super) fn is_numeric(body: &Block) -> bool {
    let is_arithmetic = |step: &&Step| matches!(step, Step::Do { operation: Operation::Primitive(it, ..), .. } if it.is_mixed());
    let mut count = 0;
    body.walk(&mut |block| count += block.steps.iter().filter(is_arithmetic).count());
    12 * count >= body.size()
}

/// A call of a primitive.
struct Use<'a> {
    result: Var,
    primitive: Prim,
    operands: &'a [Atom],
}

impl Typer<'_> {
    pub(super) fn primitive(
        &mut self,
        result: Var,
        primitive: Prim,
        site: Option<Site>,
        operands: &[Atom],
        steps: &mut Vec<Step>,
    ) {
        let call = Use { result, primitive, operands };
        let failure = || Block::from(Exit::Raise(primitive, operands.into(), site));
        if primitive.returns == Returns::Bool {
            self.predicate(&call, steps);
        } else if let Some(index) = self.field_index(&call) {
            self.check(Prim::builtin("%record?"), operands[..2].into(), &failure(), steps);
            let step = match operands.get(4) {
                None => Step::plain(result, Operation::Field(index), vec![operands[0]]),
                Some(&value) => {
                    Step::plain(result, Operation::SetField(index), vec![operands[0], value])
                }
            };
            self.add(step, steps);
        } else if let Some(shortcut) = self.sure_shortcut(&call) {
            self.shortcut(&call, shortcut, &failure(), steps);
        } else if let Some((shortcut, label)) = self.likely_shortcut(&call).zip(self.checkpoint) {
            self.shortcut(&call, shortcut, &Exit::Jump(label, Vec::new()).into(), steps);
        } else {
            let operation = Operation::Primitive(primitive, self.entry(&call), site);
            self.add(Step::plain(result, operation, operands.into()), steps);
            if let ("%record", [record_type, ..]) = (primitive.name, operands) {
                let known = self.facts.of(Atom::Var(result));
                self.facts.learn(
                    Atom::Var(result),
                    super::facts::Knowledge { record_type: Some(*record_type), ..known },
                );
            }
        }
    }

    fn predicate(&mut self, &Use { result, primitive, operands }: &Use, steps: &mut Vec<Step>) {
        let condition = self.condition(primitive, operands);
        let step = match (self.decide(condition, operands), condition) {
            (None, Condition::Predicate(it, entry)) => {
                Step::plain(result, Operation::Primitive(it, entry, None), operands.into())
            }
            (truth, _) => Step::plain(
                result,
                Operation::Copy,
                vec![Atom::Immediate(Value::boolean(truth == Some(true)))],
            ),
        };
        self.add(step, steps);
    }

    /// The field that a record's accessor or mutator works on, if that is fixed.
    fn field_index(&self, call: &Use) -> Option<usize> {
        let ("%record-ref" | "%record-set!", &[record, record_type, Atom::Immediate(index), ..]) =
            (call.primitive.name, call.operands)
        else {
            return None;
        };
        let is_known = self.facts.of(record).record_type == Some(record_type);
        index.as_fixnum()?.try_into().ok().filter(|_| is_known || self.level > Level::Proofs)
    }

    /// A shortcut that can decline only where the primitive fails.
    fn sure_shortcut(&self, call: &Use) -> Option<&'static Shortcut> {
        call.primitive.shortcuts.iter().find(|shortcut| {
            let mut operands = call.operands.iter().zip(shortcut.parameters);
            let is_proved = !shortcut.is_partial
                && operands.all(|(&it, &kind)| self.facts.kind(it).is_within(kind));
            // Only direct code keeps a flonum unboxed for long enough to gain by it.
            let has_floats =
                shortcut.result == Type::FLONUM || shortcut.parameters.contains(&Type::FLONUM);
            (is_proved || (call.primitive.is_covered && self.level > Level::Proofs))
                && (!has_floats || self.level == Level::Speculation)
        })
    }

    fn sources(&self, atom: Atom) -> Sources {
        match self.facts.kind(atom) {
            kind @ (Type::FIXNUM | Type::FLONUM) => guesses::sources_of(kind),
            _ => self.guesses.sources(atom),
        }
    }

    fn likely_shortcut(&self, call: &Use) -> Option<&'static Shortcut> {
        guesses::likely_shortcut(call.primitive, call.operands, |atom| self.sources(atom))
    }

    fn entry(&self, call: &Use) -> Entry {
        let Use { primitive, operands, .. } = call;
        let expects_fixnums =
            || self.likely_shortcut(call).is_some_and(|it| it.parameters[0] == Type::FIXNUM);
        if self.level < Level::Speculation
            || !primitive.is_inline
            || operands.len() > MOST_INLINE_OPERANDS
        {
            Entry::Outline
        } else if primitive.is_mixed() && self.is_numeric && !expects_fixnums() {
            Entry::Mixed
        } else {
            Entry::Inline
        }
    }

    /// Adds the shortcut, after the checks that it needs. If one fails, or it declines, `otherwise` runs.
    fn shortcut(
        &mut self,
        call: &Use,
        shortcut: &'static Shortcut,
        otherwise: &Block,
        steps: &mut Vec<Step>,
    ) {
        let mut operands = call.operands.to_vec();
        for (atom, &kind) in operands.iter_mut().zip(shortcut.parameters) {
            let may_be_exact = kind == Type::FLONUM
                && !call.primitive.is_covered
                && shortcut.parameters == [kind, kind];
            if may_be_exact && !guesses::is_flonum(self.sources(*atom)) {
                *atom = self.widen(*atom, call.primitive.is_scaling, otherwise, steps);
            } else {
                self.ensure(*atom, kind, otherwise, steps);
            }
        }
        let otherwise = shortcut.is_partial.then(|| Box::new(otherwise.clone()));
        let operation = Operation::Shortcut(shortcut, call.primitive.effect);
        self.add(Step::Do { result: call.result, operation, operands, otherwise }, steps);
        let types = call.operands.iter().zip(call.primitive.parameters);
        types.for_each(|(&atom, &kind)| self.facts.narrow(atom, kind));
    }

    /// Adds a check that `atom` has this type, unless that is known.
    pub(super) fn ensure(
        &mut self,
        atom: Atom,
        kind: Type,
        otherwise: &Block,
        steps: &mut Vec<Step>,
    ) {
        if self.facts.kind(atom).is_within(kind) {
            return;
        }
        if kind == Type::FLONUM {
            self.convert(&flonums::rows::unbox, atom, otherwise, steps);
            return self.facts.narrow(atom, kind);
        }
        let predicate = self.predicates.iter().find(|row| row.tested == Some(kind));
        self.check(
            *predicate.expect("each type that a shortcut takes has a predicate"),
            vec![atom],
            otherwise,
            steps,
        );
    }

    /// The flonum that stands for `atom` when its fellow operand is one.
    fn widen(
        &mut self,
        atom: Atom,
        is_factor: bool,
        otherwise: &Block,
        steps: &mut Vec<Step>,
    ) -> Atom {
        if let Atom::Immediate(value) = atom
            && let Some(n) = value.as_fixnum().and_then(|n| i32::try_from(n).ok())
            && let Some(flonum) = Value::immediate_flonum(n.into()).filter(|_| n != 0 || !is_factor)
        {
            return Atom::Immediate(flonum);
        }
        let conversion =
            if is_factor { &flonums::rows::widen_factor } else { &flonums::rows::widen };
        self.convert(conversion, atom, otherwise, steps)
    }

    fn convert(
        &mut self,
        conversion: &'static Shortcut,
        atom: Atom,
        otherwise: &Block,
        steps: &mut Vec<Step>,
    ) -> Atom {
        let result = self.fresh.var(atom.var().map_or(Name::new("t"), |var| var.name));
        let (operation, otherwise) =
            (Operation::Shortcut(conversion, Effect::Tests), Some(Box::new(otherwise.clone())));
        self.add(Step::Do { result, operation, operands: vec![atom], otherwise }, steps);
        Atom::Var(result)
    }
}
