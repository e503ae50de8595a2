//! Deciding tests, and learning from those that stay.

use cargo_scheme_expander::core::Prim;
use cargo_scheme_runtime::value::Type;

use super::facts::Knowledge;
use super::{Level, Typer};
use crate::generate::ir::{Atom, Block, Condition, Entry, Step, Test};

/// The types whose values are `equal?` only if they are `eq?`.
const UNIQUE: Type = Type::FIXNUM.or(Type::CHAR).or(Type::SYMBOL).or(Type::BOOLEAN).or(Type::NULL);

impl Typer<'_> {
    /// Adds the branch, or gives its block if that is sure to run.
    pub(super) fn branch(
        &mut self,
        test: &Test,
        then: &Block,
        steps: &mut Vec<Step>,
    ) -> Option<Block> {
        let condition = match test.condition {
            Condition::Predicate(predicate, _) => self.condition(predicate, &test.operands),
            other => other,
        };
        match self.decide(condition, &test.operands) {
            Some(truth) => (truth == test.expected).then(|| self.block(then)),
            None => {
                let then = self.scoped(|this| {
                    this.assume(condition, &test.operands, test.expected);
                    this.block(then)
                });
                self.assume(condition, &test.operands, !test.expected);
                steps.push(Step::Branch { test: Test { condition, ..test.clone() }, then });
                None
            }
        }
    }

    /// The cheapest way to ask what `predicate` asks.
    pub(super) fn condition(&self, predicate: Prim, operands: &[Atom]) -> Condition {
        let is_identity = matches!(predicate.name, "eqv?" | "equal?")
            && operands.iter().any(|&it| self.facts.kind(it).is_within(UNIQUE));
        let entry = if self.level == Level::Proofs { Entry::Outline } else { Entry::Inline };
        Condition::Predicate(if is_identity { Prim::builtin("eq?") } else { predicate }, entry)
    }

    pub(super) fn decide(&self, condition: Condition, operands: &[Atom]) -> Option<bool> {
        let known = |index: usize| self.facts.of(operands[index]);
        let tested = match condition {
            Condition::Predicate(it, _) if it.name == "%record?" => {
                return (known(0).record_type == Some(operands[1])).then_some(true);
            }
            Condition::Predicate(it, _) if it.name == "eq?" => {
                return (!known(0).kind.overlaps(known(1).kind)).then_some(false);
            }
            _ => tested(condition)?,
        };
        let kind = known(0).kind;
        if kind.is_within(tested) { Some(true) } else { (!kind.overlaps(tested)).then_some(false) }
    }

    fn assume(&mut self, condition: Condition, operands: &[Atom], truth: bool) {
        match (condition, tested(condition)) {
            (_, Some(tested)) => self
                .facts
                .narrow(operands[0], if truth { tested } else { Type::ANY.without(tested) }),
            (Condition::Predicate(it, _), _) if truth && it.name == "%record?" => {
                self.facts.learn(
                    operands[0],
                    Knowledge { kind: Type::OTHER, record_type: Some(operands[1]) },
                );
            }
            (Condition::Predicate(it, _), _) if truth && it.name == "eq?" => {
                let both = self.facts.kind(operands[0]).and(self.facts.kind(operands[1]));
                operands.iter().for_each(|&atom| self.facts.narrow(atom, both));
            }
            _ => {}
        }
    }

    /// Adds a test that runs `otherwise` unless `predicate` holds, if that is not known already.
    pub(super) fn check(
        &mut self,
        predicate: Prim,
        operands: Vec<Atom>,
        otherwise: &Block,
        steps: &mut Vec<Step>,
    ) {
        let condition = self.condition(predicate, &operands);
        if self.decide(condition, &operands) != Some(true) {
            self.assume(condition, &operands, true);
            let test = Test { condition, operands, expected: false };
            steps.push(Step::Branch { test, then: otherwise.clone() });
        }
    }
}

/// The type of the values for which a condition holds, if it depends on no more.
fn tested(condition: Condition) -> Option<Type> {
    match condition {
        Condition::Truth => Some(Type::ANY.without(Type::FALSE)),
        Condition::Predicate(predicate, _) => predicate.tested,
        Condition::Poll => None,
    }
}
