//! Checking that a module is well formed, so that a faulty pass is caught before the next one runs.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::value::Type;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Atom, Block, Callee, Condition, ENTRY_ARGUMENTS, Exit, Frame, Function, Kind, Label, Loop,
    Module, Operation, REGISTER_ARGUMENTS, Representation, Step,
};

/// No function may nest deeper than this once it has been split: rustc's stack ends near 700.
const DEEPEST: usize = 200;

/// What the passes so far have established.
#[derive(Clone, Copy, Default)]
pub(crate) struct Invariants {
    pub is_split: bool,
    pub has_checkpoints: bool,
    /// Each operand has the representation that its place needs.
    pub is_boxed: bool,
    /// No clause takes more arguments than there are registers.
    pub fits_registers: bool,
}

type Verdict = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

pub(crate) fn verify(module: &Module, invariants: Invariants) -> Verdict {
    module.needed().try_for_each(|(index, function)| {
        let (variables, labels) = Default::default();
        let mut verifier = Verifier { module, function, invariants, variables, labels };
        verifier
            .function()
            .map_err(|fault| format!("{fault}, in function {index} {:?}", function.path))
    })
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
    invariants: Invariants,
    /// Those in scope.
    variables: FxHashSet<Var>,
    labels: FxHashMap<Label, &'a [Var]>,
}

impl<'a> Verifier<'a> {
    fn function(&mut self) -> Verdict {
        let Function { context, code, kind, .. } = self.function;
        require(!self.invariants.is_split || code.body.depth() <= DEEPEST, || {
            "it nests too deep".into()
        })?;
        let fits =
            *kind != Kind::Clause || self.function.parameters().count() <= REGISTER_ARGUMENTS;
        require(fits || !self.invariants.fits_registers, || "it has too many parameters".into())?;
        self.function
            .parameters()
            .try_for_each(|it| self.operand_as(Atom::Var(it), Representation::Value))?;
        self.bind(context)?;
        self.code(code)
    }

    fn bind(&mut self, vars: &[Var]) -> Verdict {
        vars.iter().try_for_each(|var| {
            require(self.variables.insert(*var), || format!("{var:?} is bound twice"))
        })
    }

    fn code(&mut self, code: &'a Loop) -> Verdict {
        self.bind(&code.parameters)?;
        self.within(code.label, &code.parameters, &code.body)?;
        code.parameters.iter().for_each(|var| _ = self.variables.remove(var));
        Ok(())
    }

    fn within(&mut self, label: Label, parameters: &'a [Var], body: &'a Block) -> Verdict {
        require(self.labels.insert(label, parameters).is_none(), || {
            format!("{label:?} is bound twice")
        })?;
        self.block(body)?;
        self.labels.remove(&label);
        Ok(())
    }

    fn block(&mut self, block: &'a Block) -> Verdict {
        let mut bound = Vec::new();
        for step in &block.steps {
            self.in_scope(step.operands())?;
            let results = self.step(step)?;
            self.bind(results)?;
            bound.extend(results);
        }
        self.in_scope(block.exit.operands())?;
        self.exit(&block.exit)?;
        bound.into_iter().for_each(|var| _ = self.variables.remove(var));
        Ok(())
    }

    fn in_scope(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> Verdict {
        let mut vars = atoms.into_iter().filter_map(|atom| atom.var());
        vars.try_for_each(|var| {
            require(self.variables.contains(&var), || format!("{var:?} is not in scope"))
        })
    }

    /// Gives the variables that the step binds.
    fn step(&mut self, step: &'a Step) -> Result<&'a [Var], String> {
        let is_allowed = match step {
            Step::Call { .. } | Step::Poll(_) | Step::Cut(_) => !self.invariants.is_split,
            Step::Checkpoint(_) => self.invariants.has_checkpoints,
            _ => true,
        };
        require(is_allowed, || "a step has outlived its pass".into())?;
        match step {
            Step::Join { label, parameters, body } => {
                return self.within(*label, parameters, body).map(|()| &parameters[..]);
            }
            Step::Do { operation, operands, otherwise, .. } => {
                self.operation(*operation, operands, otherwise.is_some())?
            }
            Step::Call { call, .. } => self.call(call.callee, &call.operands)?,
            Step::Branch { test, .. } => match (test.condition, &test.operands[..]) {
                (Condition::Truth, &[it])
                    if self.function.representation(it) == Representation::Boolean => {}
                (_, operands) => self.values(operands)?,
            },
            Step::Poll(label) => {
                require(self.labels.contains_key(label), || "a poll has no loop".into())?
            }
            Step::Cut(_) | Step::Checkpoint(_) => {}
        }
        step.child().map_or(Ok(()), |child| self.block(child))?;
        Ok(match step {
            Step::Do { result, .. } | Step::Call { result, .. } => std::slice::from_ref(result),
            _ => &[],
        })
    }

    fn operation(&self, operation: Operation, operands: &[Atom], has_otherwise: bool) -> Verdict {
        require(operation.is_partial() || !has_otherwise, || {
            "a total step has an alternative".into()
        })?;
        match operation {
            Operation::Shortcut(shortcut, _) => {
                let fits = shortcut.is_partial == has_otherwise
                    && shortcut.parameters.len() == operands.len();
                require(fits, || format!("`{}` is misused", shortcut.path))?;
                let wanted = |kind| {
                    if kind == Type::FLONUM {
                        Representation::Flonum
                    } else {
                        Representation::Value
                    }
                };
                operands
                    .iter()
                    .zip(shortcut.parameters)
                    .try_for_each(|(&it, &kind)| self.operand_as(it, wanted(kind)))
            }
            Operation::Primitive(primitive, ..) => {
                require(primitive.accepts(operands.len()), || {
                    format!("`{}` is misused", primitive.name)
                })?;
                self.values(operands)
            }
            Operation::Call(callee, _) => self.call(callee, operands),
            Operation::Extend if self.function.prefix.is_none() => Err("it has no prefix".into()),
            Operation::Copy | Operation::Box => Ok(()),
            _ => self.values(operands),
        }
    }

    fn call(&self, callee: Callee, operands: &[Atom]) -> Verdict {
        match callee {
            Callee::Known(item) if item.unit == self.module.unit => {
                self.takes(item.index, operands.len())?
            }
            Callee::Unknown if self.invariants.fits_registers => {
                require(operands.len() <= 1 + ENTRY_ARGUMENTS, || {
                    "a call has too many operands".into()
                })?
            }
            _ => {}
        }
        self.values(operands)
    }

    fn takes(&self, index: usize, count: usize) -> Verdict {
        let callee = &self.module.functions[index];
        let fits = callee.is_needed && callee.parameters().count() == count;
        require(fits, || format!("function {index} cannot be called with {count} operands"))
    }

    fn frame(&self, Frame { resume, saved, .. }: &Frame) -> Verdict {
        let is_resume = self.module.functions[*resume].kind == Kind::Resume;
        require(is_resume, || format!("function {resume} cannot be resumed"))?;
        self.takes(*resume, 1 + saved.len())?;
        self.values(saved)
    }

    fn exit(&mut self, exit: &'a Exit) -> Verdict {
        match exit {
            Exit::Return(atom) => self.values(&[*atom]),
            Exit::TailCall(call) => self.call(call.callee, &call.operands),
            Exit::Raise(_, operands, _) => self.values(operands),
            Exit::Jump(label, arguments) => self.pass(
                self.labels.get(label).ok_or_else(|| format!("{label:?} is not in scope"))?,
                arguments,
            ),
            Exit::Loop(inner, arguments) => {
                self.pass(&inner.parameters, arguments).and_then(|()| self.code(inner))
            }
            _ if !self.invariants.is_split => Err("an exit has come before its pass".into()),
            Exit::Unwind(frame) => self.frame(frame),
            Exit::Then(call, frame) => {
                self.call(call.callee, &call.operands).and(self.frame(frame))
            }
            Exit::Suspend(function, operands) => {
                self.takes(*function, operands.len()).and(self.values(operands))
            }
        }
    }

    fn pass(&self, parameters: &[Var], arguments: &[Atom]) -> Verdict {
        require(parameters.len() == arguments.len(), || {
            "a jump has the wrong number of arguments".into()
        })?;
        let wanted = parameters.iter().map(|&var| self.function.representation(Atom::Var(var)));
        arguments
            .iter()
            .zip(wanted)
            .try_for_each(|(&argument, wanted)| self.operand_as(argument, wanted))
    }

    fn values(&self, atoms: &[Atom]) -> Verdict {
        atoms.iter().try_for_each(|&atom| self.operand_as(atom, Representation::Value))
    }

    fn operand_as(&self, atom: Atom, wanted: Representation) -> Verdict {
        let found = self.function.representation(atom);
        let fits = found == wanted || (found.is_tagged() && wanted.is_tagged());
        require(fits || !self.invariants.is_boxed, || {
            format!("a {found:?} stands for a {wanted:?}")
        })
    }
}
