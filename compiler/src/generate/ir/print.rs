//! The text form of the intermediate representation, for people and for the tests of the passes.
//!
//! ```text
//! function count(items) direct
//!   unless pair?(items)
//!     return 0
//!   t = fast cdr(items)
//!   …
//! ```

use std::fmt::Write;

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::syntax::Name;
use rustc_hash::FxHashMap;

use super::{
    Atom, Block, Call, Callee, Condition, Entry, Exit, Frame, Function, Item, Kind, Loop, Module,
    Operation, Representation, Slot, Step, sources,
};

/// The names of what other units define.
pub(crate) trait ForeignNames {
    fn function(&self, item: Item) -> Name;
    fn procedure(&self, item: Item) -> Name;
    fn slot(&self, item: Item) -> Name;
}

/// Gives each thing its own name, and a number after that if another has it already.
struct Spellings<K> {
    given: FxHashMap<K, String>,
    counts: FxHashMap<String, usize>,
}

impl<K: std::hash::Hash + Eq> Spellings<K> {
    fn new() -> Self {
        Spellings { given: FxHashMap::default(), counts: FxHashMap::default() }
    }

    fn of(&mut self, key: K, name: &str) -> String {
        let spell = || match self
            .counts
            .entry(name.to_owned())
            .and_modify(|count| *count += 1)
            .or_default()
        {
            0 => name.to_owned(),
            count => format!("{name}.{count}"),
        };
        self.given.entry(key).or_insert_with(spell).clone()
    }
}

pub(crate) fn print(module: &Module, foreign: &dyn ForeignNames) -> String {
    let mut spellings = Spellings::new();
    let name = |(index, function): (usize, &Function)| {
        let own = function.path.last().map(Name::to_string).unwrap_or_default();
        let suffix = match function.kind {
            Kind::Clause | Kind::Loop => "",
            Kind::Label => "/rest",
            Kind::Resume => "/resume",
        };
        (index, spellings.of(index, &(own + suffix)))
    };
    let functions = &module.needed().map(name).collect();
    let print = |(index, function)| {
        let (variables, text) = (Spellings::new(), String::new());
        Printer { module, foreign, functions, function, variables, text }.function(index)
    };
    Vec::from_iter(module.needed().map(print)).join("\n")
}

struct Printer<'a> {
    module: &'a Module,
    foreign: &'a dyn ForeignNames,
    functions: &'a FxHashMap<usize, String>,
    function: &'a Function,
    variables: Spellings<Var>,
    text: String,
}

impl Printer<'_> {
    fn function(mut self, index: usize) -> String {
        let Function { code, prefix, .. } = self.function;
        let parameters = self.bindings(self.function.parameters());
        let mut heading = format!("function {}({parameters})", self.functions[&index]);
        heading.extend(code.is_direct.then_some(" direct"));
        heading.extend(self.function.stays_apart.then_some(" apart"));
        heading.extend(prefix.map(|_| " with a prefix"));
        if code.body.jumps_to(code.label) {
            heading += &format!(" as {}", self.var(code.label));
        }
        self.nested(0, heading, &code.body);
        self.text
    }

    fn line(&mut self, depth: usize, text: String) {
        let _ = writeln!(self.text, "{:indent$}{text}", "", indent = 2 * depth);
    }

    fn nested(&mut self, depth: usize, heading: String, block: &Block) {
        self.line(depth, heading);
        block.steps.iter().for_each(|step| self.step(depth + 1, step));
        let text = self.exit(&block.exit);
        match &block.exit {
            Exit::Loop(inner, _) => self.nested(depth + 1, text, &inner.body),
            _ => self.line(depth + 1, text),
        }
    }

    fn step(&mut self, depth: usize, step: &Step) {
        let text = match step {
            Step::Do { result, operation, operands, otherwise } => {
                let value = format!("{}({})", self.operation(*operation), self.atoms(operands));
                let sign = if self.function.forwarded.contains(result) { "is" } else { "=" };
                let more = if otherwise.is_some() { " else" } else { "" };
                format!("{} {sign} {value}{more}", self.bindings([*result]))
            }
            Step::Call { result, call } => format!("{} <- {}", self.var(*result), self.call(call)),
            Step::Branch { test, .. } => {
                let condition = match test.condition {
                    Condition::Truth => self.atoms(&test.operands),
                    Condition::Predicate(it, _) => {
                        format!("{}({})", it.name, self.atoms(&test.operands))
                    }
                    Condition::Poll => "poll".into(),
                };
                format!("{} {condition}", if test.expected { "if" } else { "unless" })
            }
            Step::Join { label, parameters, .. } => {
                format!("join {}({})", self.var(*label), self.bindings(parameters.iter().copied()))
            }
            Step::Poll(_) => "poll".into(),
            Step::Cut(_) => "cut".into(),
            Step::Checkpoint(_) => "checkpoint".into(),
        };
        match step.child() {
            Some(block) => self.nested(depth, text, block),
            None => self.line(depth, text),
        }
    }

    fn operation(&mut self, operation: Operation) -> String {
        match operation {
            Operation::Primitive(primitive, Entry::Outline, _) => primitive.name.into(),
            Operation::Primitive(primitive, Entry::Inline, _) => {
                format!("inline {}", primitive.name)
            }
            Operation::Primitive(primitive, Entry::Mixed, _) => format!("mixed {}", primitive.name),
            Operation::Shortcut(shortcut, _) => format!("fast {}", shortcut.path),
            Operation::Call(callee, _) => self.callee(callee),
            Operation::ReadSlot(slot) => format!("read {}", self.atom(Atom::Slot(slot))),
            Operation::WriteSlot(slot) => format!("write {}", self.atom(Atom::Slot(slot))),
            Operation::Closure(Some(index)) => {
                format!("closure {}", self.procedure(self.module.own(index)))
            }
            Operation::Closure(None) => "environment".into(),
            Operation::SetCaptured(index) => format!("set-captured {index}"),
            Operation::Field(index) => format!("field {index}"),
            Operation::SetField(index) => format!("set-field {index}"),
            Operation::Pass(index) => format!("pass {index}"),
            Operation::Argument(index) => format!("argument {index}"),
            Operation::Copy => "copy".into(),
            Operation::Only => "only".into(),
            Operation::Location => "location".into(),
            Operation::Contents => "contents".into(),
            Operation::Assign => "assign".into(),
            Operation::Box => "box".into(),
            Operation::Unbox => "unbox".into(),
            Operation::Extend => "extend".into(),
        }
    }

    fn exit(&mut self, exit: &Exit) -> String {
        match exit {
            Exit::Return(atom) => format!("return {}", self.atom(*atom)),
            Exit::TailCall(call) => format!("tail {}", self.call(call)),
            Exit::Jump(label, arguments) => {
                format!("jump {}({})", self.var(*label), self.atoms(arguments))
            }
            Exit::Loop(inner, arguments) => self.loop_heading(inner, arguments),
            Exit::Raise(primitive, operands, _) => {
                format!("raise {}({})", primitive.name, self.atoms(operands))
            }
            Exit::Unwind(frame) => format!("unwind to {}", self.frame(frame)),
            Exit::Then(call, frame) => format!("{} then {}", self.call(call), self.frame(frame)),
            Exit::Suspend(function, operands) => {
                format!("suspend {}({})", self.functions[function], self.atoms(operands))
            }
        }
    }

    fn loop_heading(&mut self, code: &Loop, arguments: &[Atom]) -> String {
        let binding =
            |(&var, &argument)| format!("{} = {}", self.bindings([var]), self.atom(argument));
        let bindings =
            Vec::from_iter(code.parameters.iter().zip(arguments).map(binding)).join(", ");
        format!("loop {}({bindings})", self.var(code.label))
    }

    fn frame(&mut self, frame: &Frame) -> String {
        format!("{}[{}]", self.functions[&frame.resume], self.atoms(&frame.saved))
    }

    fn call(&mut self, call: &Call) -> String {
        format!("{}({})", self.callee(call.callee), self.atoms(&call.operands))
    }

    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Known(item) if item.unit == self.module.unit => {
                self.functions[&item.index].clone()
            }
            Callee::Known(item) => self.foreign.function(item).to_string(),
            Callee::Primitive(primitive) => primitive.name.into(),
            Callee::Unknown => "call".into(),
            Callee::Indirect => "call-indirect".into(),
            Callee::Passed(count) => format!("call-passed {count}"),
            Callee::Apply(count) => format!("apply {count}"),
            Callee::ApplyValues => "apply-values".into(),
        }
    }

    fn procedure(&self, item: Item) -> String {
        if item.unit != self.module.unit {
            return self.foreign.procedure(item).to_string();
        }
        let clause = self.module.procedures[item.index].clauses.first();
        clause
            .and_then(|it| self.functions.get(&it.function))
            .map_or("lambda".into(), String::clone)
    }

    fn var(&mut self, var: Var) -> String {
        self.variables.of(var, &var.name.to_string())
    }

    fn bindings(&mut self, vars: impl IntoIterator<Item = Var>) -> String {
        let binding = |var| match self.function.representation(Atom::Var(var)) {
            Representation::Value => match self.module.guesses.get(&Atom::Var(var)) {
                Some(&sources::FIXNUM) => self.var(var) + "?fixnum",
                Some(&sources::FLONUM) => self.var(var) + "?flonum",
                _ => self.var(var),
            },
            other => format!("{}: {}", self.var(var), format!("{other:?}").to_lowercase()),
        };
        Vec::from_iter(vars.into_iter().map(binding)).join(", ")
    }

    fn atoms(&mut self, atoms: &[Atom]) -> String {
        Vec::from_iter(atoms.iter().map(|&atom| self.atom(atom))).join(", ")
    }

    fn atom(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Captured(closure, index) => {
                format!("{}[{}]", self.var(closure), self.module.environments[&closure][index])
            }
            Atom::Immediate(value) => printer::brief(value),
            Atom::Float(bits) => format!("{:?}f", f64::from_bits(bits)),
            Atom::Slot(item) if item.unit != self.module.unit => {
                format!("${}", self.foreign.slot(item))
            }
            Atom::Slot(item) => match &self.module.slots[item.index] {
                Slot::Variable(name) => format!("${name}"),
                Slot::Constant { text, .. } => text.clone(),
            },
            Atom::Procedure(item) => format!("&{}", self.procedure(item)),
            Atom::Primitive(primitive) => format!("&{}", primitive.name),
        }
    }
}
