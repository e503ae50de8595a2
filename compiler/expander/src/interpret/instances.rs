//! A heap, and the variables of the units that have instances in it.

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::{Cx, Module, Procedure, Root, Settings};
use cargo_scheme_runtime::syntax::{Label, MarkSupply, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::compile;
use super::instruction::Operand;
use crate::core::{Constant, Expr, Var};
use crate::module::Unit;

/// A unit that is linked into the executable.
pub struct Compiled {
    pub unit: u64,
    pub module: &'static Module,
    /// By the index of their labels, in order.
    pub variables: &'static [(u32, Home)],
}

/// Where a compiled variable is.
pub enum Home {
    Slot(u32),
    Procedure(&'static Procedure),
}

pub(crate) struct Instances {
    pub cx: Cx,
    /// The heap is that of the program's run, and not of an expansion.
    pub is_run: bool,
    /// The code being compiled gets the further instances. A run has one of each unit but the standard
    /// ones, for the expand-time code of dialects that keep that apart.
    pub is_further: bool,
    compiled: &'static [Compiled],
    globals: FxHashMap<Label, Root>,
    further_globals: FxHashMap<Label, Root>,
}

impl Instances {
    fn new(settings: Settings, notation: Notation, compiled: &'static [Compiled]) -> Instances {
        let (is_run, mut cx) = (!settings.expanding, Cx::new(settings));
        cx.notation = notation;
        let (globals, further_globals) = Default::default();
        Instances { cx, is_run, is_further: false, compiled, globals, further_globals }
    }

    pub fn for_run(
        settings: Settings,
        notation: Notation,
        compiled: &'static [Compiled],
    ) -> Instances {
        Instances::new(settings, notation, compiled)
    }

    /// Where the transformers for one unit run.
    pub fn for_expansion(
        unit: UnitId,
        notation: Notation,
        library_dirs: Vec<PathBuf>,
    ) -> Instances {
        let settings = Settings { expanding: true, library_dirs, ..Settings::default() };
        let mut instances = Instances::new(settings, notation, &[]);
        instances.cx.marks = MarkSupply::new(unit);
        instances
    }

    /// Gives `unit`, and all that it depends on, an instance. Nothing runs yet. Gives the name of its own.
    pub fn instantiate(&mut self, id: UnitId, find: &dyn Fn(UnitId) -> Option<Rc<Unit>>) -> Value {
        let Some(unit) = find(id) else { return id.instance() };
        let is_further = self.is_further && !unit.is_standard;
        let name = if is_further { further(id.instance()) } else { id.instance() };
        if self.cx.has_instance(name) {
            return name;
        } else if let Some(compiled) = self.compiled(id).filter(|_| !is_further) {
            return compiled.module.load(&mut self.cx);
        }
        let imports = unit.invokes.iter().map(|&import| self.instantiate(import, find)).collect();
        unit.links.iter().for_each(|&link| _ = self.instantiate(link, find));
        let mut body = Expr::of_top_level(&unit.body);
        if is_further {
            let variables =
                unit.variables().map(|(label, _)| (label, self.cx.new_root(Value::UNDEFINED)));
            self.further_globals.extend(variables);
            invoke_further(&mut body);
        }
        let body = self.procedure(&[], &body);
        self.cx.add_instance(name, imports, body);
        name
    }

    /// A procedure that evaluates `code`.
    pub fn procedure(&mut self, parameters: &[Var], code: &Expr) -> Value {
        compile::procedure(self, parameters, code)
    }

    pub fn value_of(&mut self, label: Label) -> Value {
        let place = self.global(label);
        place.shared(&mut self.cx).map_or(Value::TRUE, |value| *value)
    }

    pub(super) fn global(&mut self, label: Label) -> Operand {
        if let Some(&root) = self.further_globals.get(&label).filter(|_| self.is_further) {
            return Operand::Global(root);
        }
        let home = self.compiled(label.unit).and_then(|it| {
            let found =
                it.variables.binary_search_by_key(&label.index, |(index, _)| *index).ok()?;
            Some((it.module, &it.variables[found].1))
        });
        match home {
            Some((module, Home::Slot(index))) => Operand::Slot(module.slot(&mut self.cx, *index)),
            Some((_, Home::Procedure(procedure))) => Operand::Immediate(procedure.value()),
            None => Operand::Global(
                *self.globals.entry(label).or_insert_with(|| self.cx.new_root(Value::UNDEFINED)),
            ),
        }
    }

    fn compiled(&self, unit: UnitId) -> Option<&'static Compiled> {
        self.compiled.iter().find(|it| it.unit == unit.0)
    }
}

/// The name of the further instance, from that of the run's own.
fn further(name: Value) -> Value {
    name.as_fixnum().map_or(name, |number| Value::fixnum(!number))
}

/// Makes the code that runs other units run their further instances.
fn invoke_further(code: &mut Expr) {
    if let Expr::Call(callee, arguments, _) = code
        && callee.takes_instances()
    {
        for argument in arguments {
            if let Expr::Constant(Constant::Immediate(name)) = argument {
                *name = further(*name);
            }
        }
    }
    code.for_each_child_mut(invoke_further);
}
