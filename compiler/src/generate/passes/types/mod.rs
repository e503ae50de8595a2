//! Type inference, and the choice of shortcuts.
//!
//! What a function has tested or checked holds from there on, through joins and around loops. Tests
//! whose answer is known go, and a primitive becomes its shortcut, after a test for each operand whose
//! type is not known yet:
//!
//! ```scheme
//! (if (pair? x) (cons (car x) (cdr y)) …)   ; only `y` is checked
//! ```
//!
//! The pass runs twice. `infer` proves what it can before the split, and so serves the pieces too.
//! `specialise` runs on the direct forms, and also *speculates*: it checks that the numbers are what
//! was guessed, and leaves for a checkpoint if they are not. No slow path comes back, so from the check
//! on they are known, and flonums stay unboxed.

mod facts;
mod loops;
mod predicates;
mod primitives;

use cargo_scheme_expander::core::{Prim, Var};
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Type;
use rustc_hash::FxHashMap;

use self::facts::{Arrival, Facts};
use super::boxing::representation_of;
use super::guesses::Guesses;
use super::{Options, needed};
use crate::generate::ir::{
    Atom, Block, Exit, Function, Label, Module, Operation, Representation, Step,
};
use crate::generate::mode::Mode;
use crate::generate::optimise::Fresh;

/// A block that nests deeper than this is not put in one more for its checkpoint.
const DEEPEST_GUARDED: usize = 10;

pub(super) fn infer(module: &mut Module, options: &Options) {
    let level = if options.mode == Mode::Quick { Level::Proofs } else { Level::Checks };
    run(module, level, |_| true);
}

pub(super) fn specialise(module: &mut Module, _: &Options) {
    for function in needed(&mut module.functions) {
        let body = &function.code.body;
        if matches!(body.steps.first(), Some(Step::Checkpoint(_)))
            && body.jumps_to(function.code.label)
        {
            function.enclose_loop(&mut module.fresh);
        }
    }
    run(module, Level::Speculation, |function| function.code.is_direct);
}

/// How far the pass goes for a shortcut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// Only if that takes no test: unoptimised, a test costs as much as the primitive.
    Proofs,
    Checks,
    Speculation,
}

fn run(module: &mut Module, level: Level, applies: fn(&Function) -> bool) {
    let Module { unit, functions, slots, guesses, fresh, .. } = module;
    let predicates = &Vec::from_iter(Prim::all().filter(|row| row.tested.is_some()));
    for function in needed(functions).filter(|function| applies(function)) {
        let Function { code, representations, .. } = function;
        let mut typer = Typer {
            level,
            predicates,
            guesses: Guesses(guesses),
            fresh,
            representations,
            is_numeric: primitives::is_numeric(&code.body),
            facts: Facts::new(*unit, slots, level == Level::Speculation),
            checkpoint: None,
            loop_depth: 0,
        };
        code.body = typer.block(&code.body);
    }
}

struct Typer<'a> {
    level: Level,
    /// The primitives that test for a type.
    predicates: &'a [Prim],
    guesses: Guesses<'a>,
    fresh: &'a mut Fresh,
    representations: &'a mut FxHashMap<Var, Representation>,
    /// Whether much of the function is arithmetic.
    is_numeric: bool,
    facts: Facts<'a>,
    /// Where to jump if a guess proves wrong here.
    checkpoint: Option<Label>,
    loop_depth: usize,
}

impl Typer<'_> {
    /// Runs `work`, and then forgets what it has learnt.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, checkpoint) = (self.facts.mark(), self.checkpoint);
        let result = work(self);
        self.facts.undo(mark);
        self.checkpoint = checkpoint;
        result
    }

    fn block(&mut self, block: &Block) -> Block {
        self.sequence(&block.steps, &block.exit)
    }

    fn sequence(&mut self, steps: &[Step], exit: &Exit) -> Block {
        let mut done = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let end = match step {
                Step::Do {
                    result,
                    operation: Operation::Primitive(primitive, _, site),
                    operands,
                    ..
                } => {
                    self.primitive(*result, *primitive, *site, operands, &mut done);
                    None
                }
                Step::Branch { test, then } => self.branch(test, then, &mut done),
                Step::Join { label, parameters, body } => {
                    self.join(*label, parameters, body, &mut done)
                }
                Step::Checkpoint(restart) => {
                    Some(self.guarded(restart, |this| this.sequence(&steps[index + 1..], exit)))
                }
                other => {
                    self.add(other.clone(), &mut done);
                    None
                }
            };
            if let Some(end) = end {
                return end.after(done);
            }
        }
        match exit {
            Exit::Loop(code, arguments) => self.enter_loop(code, arguments).after(done),
            Exit::Jump(label, arguments) => {
                self.facts.arrive(*label, arguments, self.checkpoint);
                Block { steps: done, exit: exit.clone() }
            }
            _ => Block { steps: done, exit: exit.clone() },
        }
    }

    /// Adds a step that has no more choices in it, and learns what follows from it.
    fn add(&mut self, step: Step, steps: &mut Vec<Step>) {
        if let Step::Do { result, operation, operands, .. } = &step {
            let (parameters, kind) = match *operation {
                Operation::Primitive(primitive, ..) => (primitive.parameters, primitive.result),
                Operation::Shortcut(shortcut, _) => (shortcut.parameters, shortcut.result),
                Operation::Closure(Some(_)) => (&[][..], Type::PROCEDURE),
                Operation::Copy => (&[][..], self.facts.kind(operands[0])),
                _ => (&[][..], Type::ANY),
            };
            operands
                .iter()
                .zip(parameters)
                .for_each(|(&atom, &kind)| self.facts.narrow(atom, kind));
            self.facts.narrow(Atom::Var(*result), kind);
            self.checkpoint = self.checkpoint.filter(|_| operation.is_repeatable());
        }
        steps.push(step);
    }

    /// Adds the join, or gives its body if nothing comes after that.
    fn join(
        &mut self,
        label: Label,
        parameters: &[Var],
        body: &Block,
        steps: &mut Vec<Step>,
    ) -> Option<Block> {
        self.facts.open(label);
        let body = self.scoped(|this| this.block(body));
        let Some(Arrival { known, arguments, checkpoint, .. }) = self.facts.close(label) else {
            return Some(body);
        };
        self.facts.extend(known);
        self.declare(parameters, &arguments);
        self.checkpoint = checkpoint;
        steps.push(Step::Join { label, parameters: parameters.into(), body });
        None
    }

    fn declare(&mut self, parameters: &[Var], kinds: &[Type]) {
        for (&var, &kind) in parameters.iter().zip(kinds) {
            self.facts.narrow(Atom::Var(var), kind);
            if self.level == Level::Speculation {
                self.representations.insert(var, representation_of(kind));
            }
        }
    }

    /// The code that `make` gives, in which a wrong guess leads to `restart`.
    fn guarded(&mut self, restart: &Block, make: impl FnOnce(&mut Self) -> Block) -> Block {
        let label = self.fresh.var(Name::new("fast"));
        self.checkpoint = Some(label);
        let mut body = make(self);
        let is_jump =
            |block: &Block| matches!(block.exit, Exit::Jump(target, _) if target == label);
        let mut count = 0;
        body.walk(&mut |block| count += usize::from(is_jump(block)));
        if count > 1 && body.depth() < DEEPEST_GUARDED {
            return restart.clone().after(vec![Step::Join { label, parameters: Vec::new(), body }]);
        }
        body.walk_mut(&mut |block| {
            if is_jump(block) {
                *block = restart.clone();
            }
        });
        body
    }
}
