//! Making pieces.
//!
//! The *split* form of a function ends at the first call on each path, and hands the rest to a
//! *piece*: a function of what is live there. The pieces are what heap frames resume, and together
//! they are one more copy of the code. That form is complete by itself, and is all that a quick build
//! and a module's top level get.
//!
//! The *direct* form goes on after its calls, and uses the pieces only to be resumed, and as
//! checkpoints. A loop's piece is in direct form too, so that it goes on at full speed.

mod carried;

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::syntax::UnitId;
use rustc_hash::FxHashMap;

use self::carried::Carrier;
use super::Options;
use crate::generate::ir::liveness::Liveness;
use crate::generate::ir::{
    Atom, Block, Call, Callee, Condition, Exit, Frame, Function, Item, Kind, Label, Loop, Module,
    Operation, REGISTER_ARGUMENTS, Step, Test,
};

/// Each loop inlined in another is one more copy of its body.
const DEEPEST_INLINE_LOOP: usize = 3;

/// A piece that runs often has its primitives inlined, as direct code does, if it has no more steps
/// than this: in a recursion, whose frames may reach the heap, and in a small module that captures
/// continuations, whose frames are sure to.
const TUNED_IN_RECURSION: usize = 8;
const TUNED_NEAR_CAPTURES: usize = 40;
const SMALL_MODULE: usize = 1000;

fn captures(body: &Block) -> bool {
    let is_capture = |callee| matches!(callee, Callee::Primitive(it) if it.name == "%capture");
    body.any(&|block| block.callees().any(is_capture))
}

pub(super) fn split(module: &mut Module, _: &Options) {
    let bodies = || module.needed().map(|(_, function)| &function.code.body);
    let is_near_captures =
        bodies().map(Block::size).sum::<usize>() <= SMALL_MODULE && bodies().any(captures);
    for index in 0..module.functions.len() {
        let Module { unit, functions, environments, fresh, .. } = module;
        let source = &functions[index];
        if !source.is_needed {
            continue;
        }
        let largest_tuned = match &source.code.body {
            _ if !source.code.is_direct => 0,
            body if is_near_captures || captures(body) => TUNED_NEAR_CAPTURES,
            body if body.calls(Item { unit: *unit, index }) => TUNED_IN_RECURSION,
            _ => 0,
        };
        let liveness = &Liveness::of(source);
        let (starts, continues_at, pending, in_scope) = Default::default();
        let mut splitter = Splitter {
            unit: *unit,
            source,
            liveness,
            carrier: Carrier::new(liveness, environments, fresh),
            starts,
            continues_at,
            largest_tuned,
            first_piece: functions.len(),
            pieces: FxHashMap::from_iter([(source.code.label, index)]),
            pending,
            is_direct: false,
            in_scope,
        };
        splitter.find_starts(&source.code.body);
        let body = splitter.code(&source.code);
        let mut pieces = Vec::new();
        while let Some(&piece) = splitter.pending.get(pieces.len()) {
            pieces.push(Function { owner: Some(index), ..splitter.piece(piece) });
        }
        functions[index].code.body = body;
        functions.append(&mut pieces);
    }
}

#[derive(Clone, Copy)]
enum Piece {
    At(Var),
    /// What resumes a poll of this loop, if that has too many arguments to be suspended as it is.
    Restart(Label),
}

#[derive(Clone, Copy)]
enum Start<'a> {
    /// At this step of a block.
    Step(Kind, &'a Block, usize),
    Loop(&'a Loop),
}

struct Splitter<'a> {
    unit: UnitId,
    source: &'a Function,
    liveness: &'a Liveness,
    carrier: Carrier<'a>,
    /// Where the piece for each label or call would start.
    starts: FxHashMap<Var, Start<'a>>,
    /// The calls after which there is only a jump, each with the label whose piece resumes it.
    continues_at: FxHashMap<Var, Label>,
    /// The size up to which its pieces have their primitives inlined.
    largest_tuned: usize,
    first_piece: usize,
    /// The index of the function for each label or call that has been given one.
    pieces: FxHashMap<Var, usize>,
    pending: Vec<Piece>,

    // These two are of the function being made.
    is_direct: bool,
    /// The labels that it can jump to, and whether it has.
    in_scope: Vec<(Label, bool)>,
}

impl<'a> Splitter<'a> {
    fn find_starts(&mut self, block: &'a Block) {
        for (step, next) in block.steps.iter().zip(1..) {
            let kind = if let Step::Call { .. } = step { Kind::Resume } else { Kind::Label };
            self.starts.extend(step.point().map(|point| (point, Start::Step(kind, block, next))));
        }
        match (block.steps.last(), &block.exit) {
            (_, Exit::Loop(inner, _)) => _ = self.starts.insert(inner.label, Start::Loop(inner)),
            (Some(Step::Call { result, .. }), Exit::Jump(label, arguments)) => {
                let passed = self.passed(*label, arguments);
                if let Some(Start::Step(kind, ..)) = self.starts.get_mut(label)
                    && (passed.is_empty() || passed == [Atom::Var(*result)])
                {
                    *kind = Kind::Resume;
                    self.continues_at.insert(*result, *label);
                }
            }
            _ => {}
        }
        block.children().for_each(|child| self.find_starts(child));
    }

    /// The parameters of `label` that are used.
    fn used(&self, label: Label) -> Vec<Var> {
        self.liveness.parameters(label).filter(|it| it.1).map(|it| it.0).collect()
    }

    /// The arguments for those.
    fn passed(&self, label: Label, arguments: &[Atom]) -> Vec<Atom> {
        let pairs = self.liveness.parameters(label).zip(arguments);
        pairs.filter(|((_, is_used), _)| *is_used).map(|(_, &it)| self.carrier.atom(it)).collect()
    }

    fn request(&mut self, piece: Piece) -> usize {
        self.pending.push(piece);
        self.first_piece + self.pending.len() - 1
    }

    fn piece_at(&mut self, point: Var) -> usize {
        let index =
            self.pieces.get(&point).copied().unwrap_or_else(|| self.request(Piece::At(point)));
        *self.pieces.entry(point).or_insert(index)
    }

    fn piece(&mut self, piece: Piece) -> Function {
        let (mut path, label) = (self.source.path.clone(), self.carrier.temporary("again"));
        let (kind, context, code) = match piece {
            Piece::Restart(target) => {
                let count = self.operands_for(target, None, &mut Vec::new()).len();
                let parameters = Vec::from_iter((0..=count).map(|_| self.carrier.temporary("t")));
                let body = self
                    .tail_call(target, parameters[1..].iter().copied().map(Atom::Var).collect());
                (
                    Kind::Resume,
                    Vec::new(),
                    Loop { label, parameters, body: body.into(), is_direct: false },
                )
            }
            Piece::At(point) => match (self.carrier.receive(point), self.starts[&point]) {
                (free, Start::Loop(code)) => {
                    path.push(point.name);
                    let (parameters, body) = (self.used(point), self.code(code));
                    (
                        Kind::Loop,
                        free,
                        Loop { label: point, parameters, body, is_direct: code.is_direct },
                    )
                }
                (free, Start::Step(kind, block, next)) => {
                    let mut own = if let Step::Call { .. } = block.steps[next - 1] {
                        vec![point]
                    } else {
                        self.used(point)
                    };
                    if kind == Kind::Resume && own.is_empty() {
                        own.push(self.carrier.temporary("ignored"));
                    }
                    self.is_direct = false;
                    let (parameters, body) = ([own, free].concat(), self.block(block, next));
                    let is_direct = body.size() <= self.largest_tuned;
                    (kind, Vec::new(), Loop { label, parameters, body, is_direct })
                }
            },
        };
        Function::new(kind, path, self.source.span, context, code)
    }

    /// The body of the function for a loop.
    fn code(&mut self, code: &'a Loop) -> Block {
        self.is_direct = code.is_direct;
        self.within(code.label, &code.body).0
    }

    /// Also tells whether the block jumps to the label.
    fn within(&mut self, label: Label, block: &'a Block) -> (Block, bool) {
        self.in_scope.push((label, false));
        let block = self.block(block, 0);
        (block, self.in_scope.pop().is_some_and(|it| it.1))
    }

    fn block(&mut self, block: &'a Block, from: usize) -> Block {
        let mut steps = Vec::new();
        for step in &block.steps[from..] {
            if let Some(end) = self.step(step, &mut steps) {
                return end.after(steps);
            }
        }
        self.exit(&block.exit).after(steps)
    }

    /// Adds to `steps`, or gives the code that ends this piece.
    fn step(&mut self, step: &'a Step, steps: &mut Vec<Step>) -> Option<Block> {
        let operands = self.carrier.atoms(step.operands());
        match step {
            Step::Do { result, operation, otherwise, .. } => {
                let otherwise = otherwise.as_ref().map(|it| Box::new(self.block(it, 0)));
                steps.push(Step::Do {
                    result: *result,
                    operation: *operation,
                    operands,
                    otherwise,
                });
            }
            Step::Call { result, call } => {
                return self.call(*result, Call { operands, ..*call }, steps);
            }
            Step::Branch { test, then } => {
                // What leads to an error is not worth a second copy.
                let outer = self.is_direct;
                self.is_direct &= !matches!(then.exit, Exit::Raise(..)) || then.depth() > 0;
                steps.push(Step::Branch {
                    test: Test { operands, ..*test },
                    then: self.block(then, 0),
                });
                self.is_direct = outer;
            }
            Step::Join { label, body, .. } if !self.is_direct && self.liveness.is_far(*label) => {
                return Some(self.block(body, 0));
            }
            Step::Join { label, body, .. } => {
                // The jumps may all be in a loop that was not inlined.
                let (body, is_reached) = self.within(*label, body);
                if !is_reached {
                    return Some(body);
                }
                steps.push(Step::Join { label: *label, parameters: self.used(*label), body });
                if self.liveness.is_far(*label) {
                    steps.push(Step::Checkpoint(self.leave_for(*label, None)));
                }
            }
            Step::Poll(label) => {
                let test = Test { condition: Condition::Poll, operands, expected: true };
                steps.push(Step::Branch { test, then: self.suspension(*label) });
            }
            Step::Cut(label) if self.is_direct => {
                steps.push(Step::Checkpoint(self.leave_for(*label, None)))
            }
            Step::Cut(label) => return Some(self.leave_for(*label, None)),
            Step::Checkpoint(_) => unreachable!("only this pass makes those"),
        }
        None
    }

    fn call(&mut self, result: Var, call: Call, steps: &mut Vec<Step>) -> Option<Block> {
        let point = self.continues_at.get(&result).copied().unwrap_or(result);
        let mut saving = Vec::new();
        let (resume, saved) = (self.piece_at(point), self.carrier.send(point, &mut saving));
        let frame = Frame { resume, saved, site: call.site };
        if !self.is_direct {
            return Some(Block { steps: saving, exit: Exit::Then(call, frame) });
        }
        let resumption = self.tail_call(point, [&[Atom::Var(result)], &frame.saved[..]].concat());
        let otherwise = Some(Box::new(Block { steps: saving.clone(), exit: Exit::Unwind(frame) }));
        let operation = Operation::Call(call.callee, call.site);
        steps.push(Step::Do { result, operation, operands: call.operands, otherwise });
        steps.push(Step::Checkpoint(Block { steps: saving, exit: resumption }));
        None
    }

    fn exit(&mut self, exit: &'a Exit) -> Block {
        match exit {
            Exit::Jump(label, arguments) => self.jump(*label, arguments),
            Exit::Loop(code, arguments) if self.inlines(code) => {
                let (parameters, body) =
                    (self.used(code.label), self.within(code.label, &code.body).0);
                let arguments = self.passed(code.label, arguments);
                Exit::Loop(Box::new(Loop { parameters, body, ..**code }), arguments).into()
            }
            Exit::Loop(code, arguments) => self.leave_for(code.label, Some(arguments)),
            _ => {
                let mut exit = exit.clone();
                exit.operands_mut().for_each(|atom| *atom = self.carrier.atom(*atom));
                exit.into()
            }
        }
    }

    /// A loop has a piece in any case. It is copied here too if going to that piece would leave the
    /// direct form when the loop ends.
    fn inlines(&self, code: &Loop) -> bool {
        let is_loop = |label: &Label| matches!(self.starts.get(label), Some(Start::Loop(_)));
        let comes_back =
            self.liveness.exits(code.label).any(|exit| self.in_scope.iter().any(|it| it.0 == exit));
        self.is_direct
            && comes_back
            && self.in_scope.iter().filter(|it| is_loop(&it.0)).count() <= DEEPEST_INLINE_LOOP
    }

    fn jump(&mut self, label: Label, arguments: &[Atom]) -> Block {
        let Some((_, is_reached)) = self.in_scope.iter_mut().find(|it| it.0 == label) else {
            return self.leave_for(label, Some(arguments));
        };
        *is_reached = true;
        let arguments = match label == self.source.code.label {
            true => self.clause_arguments(Some(arguments)),
            false => self.passed(label, arguments),
        };
        Exit::Jump(label, arguments).into()
    }

    /// Those of the whole function, which takes its unused parameters too.
    fn clause_arguments(&self, arguments: Option<&[Atom]>) -> Vec<Atom> {
        let argument = |(index, (var, is_used))| match is_used {
            true => self.carrier.atom(arguments.map_or(Atom::Var(var), |given| given[index])),
            false => Atom::UNSPECIFIED,
        };
        self.liveness.parameters(self.source.code.label).enumerate().map(argument).collect()
    }

    /// What to give the function for `label`. Without `arguments`, its parameters as they are.
    fn operands_for(
        &mut self,
        label: Label,
        arguments: Option<&[Atom]>,
        steps: &mut Vec<Step>,
    ) -> Vec<Atom> {
        let Some(&start) = self.starts.get(&label) else {
            let context =
                self.source.context.iter().map(|&var| match self.liveness.is_live_at(label, var) {
                    true => Atom::Var(var),
                    false => Atom::UNSPECIFIED,
                });
            return context.chain(self.clause_arguments(arguments)).collect();
        };
        let own = match arguments {
            Some(arguments) => self.passed(label, arguments),
            None => self.used(label).into_iter().map(Atom::Var).collect(),
        };
        let free = self.carrier.send(label, steps);
        match start {
            Start::Loop(_) => [free, own],
            Start::Step(Kind::Resume, ..) if own.is_empty() => [vec![Atom::UNSPECIFIED], free],
            Start::Step(..) => [own, free],
        }
        .concat()
    }

    fn tail_call(&mut self, point: Var, operands: Vec<Atom>) -> Exit {
        let callee = Callee::Known(Item { unit: self.unit, index: self.piece_at(point) });
        Exit::TailCall(Call { callee, operands, site: None })
    }

    fn leave_for(&mut self, label: Label, arguments: Option<&[Atom]>) -> Block {
        let mut steps = Vec::new();
        let operands = self.operands_for(label, arguments, &mut steps);
        Block { steps, exit: self.tail_call(label, operands) }
    }

    /// Unwinds, to call the function for `label` again afterwards.
    fn suspension(&mut self, label: Label) -> Block {
        let mut steps = Vec::new();
        let saved = self.operands_for(label, None, &mut steps);
        let exit = match saved.len() <= REGISTER_ARGUMENTS {
            true => Exit::Suspend(self.piece_at(label), saved),
            false => Exit::Unwind(Frame {
                resume: self.request(Piece::Restart(label)),
                saved,
                site: None,
            }),
        };
        Block { steps, exit }
    }
}
