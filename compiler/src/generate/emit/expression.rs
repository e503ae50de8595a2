//! The Rust expressions for atoms, operations, tests and calls.

use cargo_scheme_expander::core::{Prim, Site};
use cargo_scheme_runtime::primitives::Returns;
use cargo_scheme_runtime::value::Value;

use super::function::FunctionEmitter;
use super::{Dependency, Emitter, ItemNames};
use crate::generate::ir::{
    Atom, Callee, Condition, Entry, Frame, Item, Kind, Operation, Representation, Test,
};

pub(super) fn immediate(value: Value) -> String {
    if let Some(n) = value.as_fixnum() {
        return format!("fixnum({n})");
    } else if let Some(c) = value.as_char() {
        return format!("character({c:?})");
    } else if let Some(x) = value.as_immediate_flonum() {
        return format!("flonum({})", float(x));
    }
    let name = match value {
        Value::FALSE => "FALSE",
        Value::TRUE => "TRUE",
        Value::NULL => "NULL",
        Value::EOF => "EOF",
        Value::BROKEN => "Value::BROKEN",
        Value::UNDEFINED => "UNDEFINED",
        _ => "UNSPECIFIED",
    };
    name.into()
}

fn float(x: f64) -> String {
    if x.is_finite() { format!("{x:?}") } else { format!("f64::from_bits({:#x})", x.to_bits()) }
}

/// `function(cx, argument, …)`.
pub(super) fn with_cx(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    arguments.into_iter().fold(format!("{function}(cx"), |text, it| text + ", " + &it) + ")"
}

fn slice(items: &[String]) -> String {
    format!("&[{}]", items.join(", "))
}

/// A call of one of a primitive's functions, which gives what its row says.
pub(super) fn entry(primitive: Prim, entry: Entry, mut operands: Vec<String>) -> String {
    let module = match entry {
        Entry::Outline => "prim::",
        Entry::Inline if primitive.returns != Returns::Outcome => "",
        Entry::Inline => "inline::",
        Entry::Mixed => "mixed::",
    };
    let mut more = operands.split_off(primitive.required).into_iter();
    let optional = |_| more.next().map_or("None".into(), |it| format!("Some({it})"));
    operands.extend((0..primitive.optional).map(optional));
    operands.extend(primitive.has_rest.then(|| slice(more.as_slice())));
    let function = format!("{module}{}", primitive.function);
    match primitive.returns {
        Returns::Bool => format!("{function}({})", operands.join(", ")),
        _ => with_cx(&function, operands),
    }
}

impl Emitter<'_> {
    /// The crate of the item, unless that is this one.
    fn dependency(&self, item: Item) -> Option<&Dependency<'_>> {
        self.plan.dependencies.iter().find(|dependency| dependency.unit == item.unit)
    }

    fn path(&self, item: Item, among: fn(&ItemNames) -> &Vec<String>) -> String {
        match self.dependency(item) {
            Some(it) => format!("{}::{}", self.path_to(it), among(it.names)[item.index]),
            None => among(self.names)[item.index].clone(),
        }
    }

    /// An atom that needs no variable.
    pub(super) fn constant(&self, atom: Atom) -> String {
        match atom {
            Atom::Immediate(value) => immediate(value),
            Atom::Float(bits) => float(f64::from_bits(bits)),
            Atom::Slot(slot) => self.path(slot, |it| &it.slots) + ".get(cx)",
            Atom::Procedure(procedure) => self.path(procedure, |it| &it.procedures) + ".value()",
            Atom::Primitive(primitive) => format!("procedure::{}.value()", primitive.function),
            Atom::Var(_) | Atom::Captured(..) => {
                unreachable!("a function spells its own variables")
            }
        }
    }
}

impl FunctionEmitter<'_, '_> {
    pub(super) fn atom(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.forwarded.remove(&var).unwrap_or_else(|| self.name(var)),
            Atom::Captured(closure, index) => format!("captured({}, {index})", self.name(closure)),
            _ => self.emitter.constant(atom),
        }
    }

    pub(super) fn atoms(&mut self, atoms: &[Atom]) -> Vec<String> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    pub(super) fn operation(&mut self, operation: Operation, atoms: &[Atom]) -> String {
        let (module, mut operands) = (self.emitter.module, self.atoms(atoms));
        let all = operands.join(", ");
        match operation {
            Operation::Copy => all,
            Operation::Primitive(primitive, how, _) => entry(primitive, how, operands),
            Operation::Shortcut(shortcut, _) if shortcut.takes_cx => {
                with_cx(shortcut.path, operands)
            }
            Operation::Shortcut(shortcut, _) => format!("{}({all})", shortcut.path),
            Operation::Call(callee, _) => self.call(callee, operands, None),
            Operation::ReadSlot(slot) => self.emitter.constant(Atom::Slot(slot)),
            Operation::WriteSlot(slot) => {
                format!("{}.set(cx, {all})", self.emitter.path(slot, |it| &it.slots))
            }
            Operation::Closure(procedure) => {
                let code =
                    procedure.map(|it| self.emitter.path(module.own(it), |it| &it.procedures));
                format!("closure(cx, &{}, &[{all}])", code.as_deref().unwrap_or("ENVIRONMENT"))
            }
            Operation::SetCaptured(index) => format!("set_captured(cx, {index}, {all})"),
            Operation::Only => format!("only(cx, {}, {})", operands[0], slice(&operands[1..])),
            Operation::Location => format!("location(cx, {all})"),
            Operation::Contents => format!("contents({all})"),
            Operation::Assign => format!("assign(cx, {all})"),
            Operation::Field(index) => format!("field({all}, {index})"),
            Operation::SetField(index) => {
                operands.insert(1, index.to_string());
                with_cx("set_field", operands)
            }
            Operation::Box if self.function.representation(atoms[0]) == Representation::Boolean => {
                format!("boolean({all})")
            }
            Operation::Box => format!("to_value(cx, {all})"),
            Operation::Unbox => format!("to_float({all})"),
            Operation::Pass(index) => format!("cx.pass({index}, {all})"),
            Operation::Argument(index) => format!("cx.argument({index})"),
            Operation::Extend => format!("prefix.extend(cx, {all})"),
        }
    }

    pub(super) fn test(&mut self, test: &Test) -> String {
        let mut operands = self.atoms(&test.operands);
        let condition = match test.condition {
            Condition::Predicate(predicate, how) => entry(predicate, how, operands),
            Condition::Truth
                if self.function.representation(test.operands[0]) == Representation::Boolean =>
            {
                operands.remove(0)
            }
            Condition::Truth => format!("is_true({})", operands[0]),
            Condition::Poll => self.emitter.plan.poll.into(),
        };
        format!("{}{condition}", if test.expected { "" } else { "!" })
    }

    /// A tail call leaves no frame to say where it failed, so it passes its `site` along.
    pub(super) fn call(
        &mut self,
        callee: Callee,
        mut operands: Vec<String>,
        site: Option<Site>,
    ) -> String {
        let (function, count) = match callee {
            Callee::Known(item) => {
                let dependency = self.emitter.dependency(item);
                if dependency.is_none()
                    && self.emitter.module.functions[item.index].kind == Kind::Resume
                {
                    operands = vec![operands[0].clone(), slice(&operands[1..])];
                }
                // A standard procedure has no sites of its own.
                let site = site.filter(|_| dependency.is_some_and(|it| it.is_standard));
                return self.located(
                    with_cx(&self.emitter.path(item, |it| &it.functions), operands),
                    site,
                );
            }
            Callee::Primitive(primitive) => {
                let how = if primitive.is_inline { Entry::Inline } else { Entry::Outline };
                return self.located(entry(primitive, how, operands), site);
            }
            Callee::Unknown => (format!("call{}", operands.len() - 1), None),
            Callee::Indirect => {
                operands = vec![operands[0].clone(), slice(&operands[1..])];
                ("call".into(), None)
            }
            Callee::Passed(count) => ("call_more".into(), Some(count)),
            Callee::Apply(count) => ("apply".into(), Some(count)),
            Callee::ApplyValues => ("apply_values".into(), None),
        };
        operands.splice(1..1, count.map(|count| count.to_string()));
        with_cx(&function, [self.emitter.site(site).to_string()].into_iter().chain(operands))
    }

    fn located(&mut self, call: String, site: Option<Site>) -> String {
        if site.is_none() {
            call
        } else {
            format!("locate({call}, cx, {})", self.emitter.site(site))
        }
    }

    /// The arguments of `save` and `then` that say what a frame is.
    pub(super) fn frame(&mut self, frame: &Frame) -> String {
        let (site, saved) = (self.emitter.site(frame.site), slice(&self.atoms(&frame.saved)));
        format!("cx, {site}, {}, {saved}", self.emitter.names.functions[frame.resume])
    }
}
