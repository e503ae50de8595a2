//! The types of a loop's variables.
//!
//! They are taken to be those that it starts with, or those that were guessed, and the body is typed.
//! If a jump back brings another, the assumption is weakened and the body is typed again. What was
//! guessed is checked once, before the loop; so is what each turn would check of a value that never changes.

use cargo_scheme_expander::core::Prim;
use cargo_scheme_runtime::value::Type;
use rustc_hash::FxHashSet;

use super::Typer;
use super::facts::{Arrival, Knowledge};
use crate::generate::ir::{Atom, Block, Exit, Loop, Step, sources};
use crate::generate::passes::guesses;

/// Typing a loop again types those inside it again, so only so many, one inside another, get types.
const DEEPEST: usize = 4;

/// What is worth checking before a loop, besides the type of a record.
const HOISTED: [Type; 5] =
    [Type::FIXNUM, Type::FLONUM, Type::VECTOR, Type::STRING, Type::BYTEVECTOR];

struct Assumptions {
    parameters: Vec<Type>,
    invariants: Vec<(Atom, Knowledge)>,
}

impl Typer<'_> {
    pub(super) fn enter_loop(&mut self, code: &Loop, arguments: &[Atom]) -> Block {
        let restart = restart_before(code, arguments);
        let initial = Vec::from_iter(arguments.iter().map(|&it| self.facts.kind(it)));
        let hoped_for = |(&var, &kind): (_, &Type)| match self.guesses.sources(Atom::Var(var)) {
            _ if self.loop_depth >= DEEPEST => Type::ANY,
            sources::FIXNUM if restart.is_some() && kind.overlaps(Type::FIXNUM) => Type::FIXNUM,
            it if restart.is_some() && guesses::is_flonum(it) && kind.overlaps(Type::FLONUM) => {
                Type::FLONUM
            }
            _ if HOISTED.contains(&kind) => kind,
            _ => Type::ANY,
        };
        let parameters = code.parameters.iter().zip(&initial).map(hoped_for).collect();
        let mut assumed = Assumptions { parameters, invariants: Vec::new() };
        let mut may_hoist = restart.is_some() && self.loop_depth < DEEPEST;
        self.loop_depth += 1;
        loop {
            let labels = self.facts.labels.clone();
            let (mut block, arrival) =
                self.scoped(|this| this.attempt(code, arguments, &assumed, restart.as_ref()));
            if !arrival
                .is_some_and(|it| assumed.revise(it, &mut block, std::mem::take(&mut may_hoist)))
            {
                self.loop_depth -= 1;
                return block;
            }
            self.facts.labels = labels;
        }
    }

    /// Gives the typed loop, and what holds at its jumps back.
    fn attempt(
        &mut self,
        code: &Loop,
        arguments: &[Atom],
        assumed: &Assumptions,
        restart: Option<&Block>,
    ) -> (Block, Option<Arrival>) {
        let mut arrival = None;
        let mut make = |this: &mut Self| {
            let mut steps = Vec::new();
            if let Some(label) = this.checkpoint.take().filter(|_| restart.is_some()) {
                let otherwise = &Exit::Jump(label, Vec::new()).into();
                for (&argument, &kind) in arguments.iter().zip(&assumed.parameters) {
                    this.ensure(argument, kind, otherwise, &mut steps);
                }
                for &(atom, Knowledge { kind, record_type }) in &assumed.invariants {
                    match record_type {
                        Some(it) => this.check(
                            Prim::builtin("%record?"),
                            vec![atom, it],
                            otherwise,
                            &mut steps,
                        ),
                        None => this.ensure(atom, kind, otherwise, &mut steps),
                    }
                }
            }
            this.declare(&code.parameters, &assumed.parameters);
            this.facts.open(code.label);
            let typed =
                Loop { parameters: code.parameters.clone(), body: this.block(&code.body), ..*code };
            arrival = this.facts.close(code.label);
            Block { steps, exit: Exit::Loop(Box::new(typed), arguments.into()) }
        };
        let block = match restart {
            Some(restart) => self.guarded(restart, &mut make),
            None => make(self),
        };
        (block, arrival)
    }
}

impl Assumptions {
    /// Tells whether they have changed, given what holds at the jumps back of the loop in `block`.
    fn revise(&mut self, arrival: Arrival, block: &mut Block, may_hoist: bool) -> bool {
        let mut has_changed = false;
        for (kind, brought) in self.parameters.iter_mut().zip(arrival.arguments) {
            if !brought.is_within(*kind) {
                (*kind, has_changed) = (Type::ANY, true);
            }
        }
        if may_hoist {
            let mut own = FxHashSet::default();
            block.for_each_binding(|var| _ = own.insert(*var));
            let is_invariant = |atom: Atom| atom.var().is_none_or(|var| !own.contains(&var));
            let is_hoisted = |&(atom, it): &(Atom, Knowledge)| {
                is_invariant(atom)
                    && it.record_type.map_or(HOISTED.contains(&it.kind), is_invariant)
            };
            self.invariants = arrival.known.into_iter().filter(is_hoisted).collect();
            has_changed |= !self.invariants.is_empty();
        }
        has_changed
    }
}

/// The checkpoint at the head of the loop, as it is before the first turn.
fn restart_before(code: &Loop, arguments: &[Atom]) -> Option<Block> {
    let Some(Step::Checkpoint(restart)) = code.body.steps.first() else { return None };
    let mut restart = restart.clone();
    restart.for_each_operand_mut(|atom| {
        let position = code.parameters.iter().position(|&var| Atom::Var(var) == *atom);
        *atom = position.map_or(*atom, |index| arguments[index]);
    });
    Some(restart)
}
