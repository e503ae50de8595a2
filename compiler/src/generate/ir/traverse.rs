//! Walking over blocks.

use cargo_scheme_expander::core::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Block, Call, Callee, Exit, Frame, Item, Label, Loop, Operation, Step, Test};

/// Defines each of the walks that has a twin for `&mut`.
macro_rules! walks {
    ($operands:ident $child:ident $children:ident $walk:ident $for_each_operand:ident; $iter:ident $as_deref:ident $from:ident $($mutability:tt)?) => {
        impl Step {
            pub fn $operands(&$($mutability)? self) -> &$($mutability)? [Atom] {
                match self {
                    Step::Do { operands, .. }
                    | Step::Call { call: Call { operands, .. }, .. }
                    | Step::Branch { test: Test { operands, .. }, .. } => operands,
                    _ => &$($mutability)? [],
                }
            }

            pub fn $child(&$($mutability)? self) -> Option<&$($mutability)? Block> {
                match self {
                    Step::Branch { then: block, .. }
                    | Step::Join { body: block, .. }
                    | Step::Checkpoint(block) => Some(block),
                    Step::Do { otherwise, .. } => otherwise.$as_deref(),
                    _ => None,
                }
            }
        }

        impl Exit {
            pub fn $operands(&$($mutability)? self) -> impl Iterator<Item = &$($mutability)? Atom> {
                let (own, more): (&$($mutability)? [Atom], &$($mutability)? [Atom]) = match self {
                    Exit::Return(atom) => (std::slice::$from(atom), &$($mutability)? []),
                    Exit::TailCall(Call { operands, .. })
                    | Exit::Jump(_, operands)
                    | Exit::Loop(_, operands)
                    | Exit::Raise(_, operands, _)
                    | Exit::Unwind(Frame { saved: operands, .. })
                    | Exit::Suspend(_, operands) => (operands, &$($mutability)? []),
                    Exit::Then(Call { operands, .. }, Frame { saved, .. }) => (operands, saved),
                };
                own.$iter().chain(more)
            }
        }

        impl Block {
            /// The blocks directly inside this one.
            pub fn $children(&$($mutability)? self) -> impl Iterator<Item = &$($mutability)? Block> {
                let inner = match &$($mutability)? self.exit {
                    Exit::Loop(inner, _) => Some(&$($mutability)? inner.body),
                    _ => None,
                };
                self.steps.$iter().filter_map(Step::$child).chain(inner)
            }

            /// Visits this block and all inside it, outermost first.
            pub fn $walk(&$($mutability)? self, visit: &mut impl FnMut(&$($mutability)? Block)) {
                visit(self);
                self.$children().for_each(|child| child.$walk(visit));
            }

            /// Visits the operands in it, at any depth.
            pub fn $for_each_operand(&$($mutability)? self, mut visit: impl FnMut(&$($mutability)? Atom)) {
                self.$walk(&mut |block| {
                    block.steps.$iter().flat_map(Step::$operands).for_each(&mut visit);
                    block.exit.$operands().for_each(&mut visit);
                });
            }
        }
    };
}

walks!(operands child children walk for_each_operand; iter as_deref from_ref);
walks!(operands_mut child_mut children_mut walk_mut for_each_operand_mut; iter_mut as_deref_mut from_mut mut);

impl Block {
    /// The number of steps and exits in it.
    pub fn size(&self) -> usize {
        self.steps.len() + 1 + self.children().map(Block::size).sum::<usize>()
    }

    /// How deep the blocks in it nest.
    pub fn depth(&self) -> usize {
        self.children().map(|child| 1 + child.depth()).max().unwrap_or(0)
    }

    /// Whether `holds` of this block or of one inside it.
    pub fn any(&self, holds: &impl Fn(&Block) -> bool) -> bool {
        holds(self) || self.children().any(|child| child.any(holds))
    }

    pub fn jumps_to(&self, label: Label) -> bool {
        self.any(&|block| matches!(block.exit, Exit::Jump(target, _) if target == label))
    }

    /// The callees of its own steps and exit.
    pub fn callees(&self) -> impl Iterator<Item = Callee> {
        let of_step = |step: &Step| match step {
            Step::Call { call, .. } => Some(call.callee),
            Step::Do { operation: Operation::Call(callee, _), .. } => Some(*callee),
            _ => None,
        };
        let last = match &self.exit {
            Exit::TailCall(call) | Exit::Then(call, _) => Some(call.callee),
            _ => None,
        };
        self.steps.iter().filter_map(of_step).chain(last)
    }

    /// Whether it calls this function, at any depth.
    pub fn calls(&self, function: Item) -> bool {
        self.any(&|block| block.callees().any(|callee| callee == Callee::Known(function)))
    }

    /// Visits each variable and label that is bound in it, at any depth.
    pub fn for_each_binding(&mut self, mut visit: impl FnMut(&mut Var)) {
        self.walk_mut(&mut |block| {
            for step in &mut block.steps {
                match step {
                    Step::Do { result, .. } | Step::Call { result, .. } | Step::Cut(result) => {
                        visit(result)
                    }
                    Step::Join { label, parameters, .. } => {
                        parameters.iter_mut().chain([label]).for_each(&mut visit)
                    }
                    Step::Branch { .. } | Step::Poll(_) | Step::Checkpoint(_) => {}
                }
            }
            if let Exit::Loop(inner, _) = &mut block.exit {
                inner.parameters.iter_mut().chain([&mut inner.label]).for_each(&mut visit);
            }
        });
    }
}

impl Loop {
    /// Visits each use of a variable. For a parameter to be left as it is by a jump back is none.
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        let mut loops = FxHashMap::from_iter([(self.label, self.parameters.clone())]);
        self.body.walk(&mut |block| {
            let own = match &block.exit {
                Exit::Jump(label, _) => loops.get(label).map_or(&[][..], Vec::as_slice),
                _ => &[],
            };
            let last = block.exit.operands().enumerate();
            let last = last
                .filter(|&(index, &atom)| own.get(index).is_none_or(|&it| atom != Atom::Var(it)));
            let all = block.steps.iter().flat_map(Step::operands).chain(last.map(|it| it.1));
            all.filter_map(|atom| atom.var()).for_each(&mut visit);
            if let Exit::Loop(inner, _) = &block.exit {
                loops.insert(inner.label, inner.parameters.clone());
            }
        });
    }

    /// The parameters that a jump back gives a new value.
    pub fn changing(&self) -> FxHashSet<Var> {
        let mut changing = FxHashSet::default();
        self.body.walk(&mut |block| match &block.exit {
            Exit::Jump(label, arguments) if *label == self.label => {
                changing.extend(self.changes(arguments).map(|it| it.0))
            }
            _ => {}
        });
        changing
    }

    /// Those that a jump with these arguments does, each with that value.
    pub fn changes(&self, arguments: &[Atom]) -> impl Iterator<Item = (Var, Atom)> {
        let pairs = self.parameters.iter().copied().zip(arguments.iter().copied());
        pairs.filter(|&(parameter, argument)| argument != Atom::Var(parameter))
    }
}
