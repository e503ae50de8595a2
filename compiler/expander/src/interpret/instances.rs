//! A heap, and the variables of the units that have instances in it.

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::{Cx, Module, Procedure, Root, Settings};
use cargo_scheme_runtime::syntax::{Label, MarkSupply, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::Interrupt;
use super::compile::{self, Leaves};
use super::instruction::Global;
use crate::core::{Expr, Var};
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
    /// Which instances the code being compiled gets. Each level above 0 has its own of every unit but
    /// the standard ones, for dialects that keep phases apart within one heap.
    pub level: u32,
    compiled: &'static [Compiled],
    globals: FxHashMap<Label, Root>,
    further_globals: FxHashMap<(Label, u32), Root>,
    pub(super) leaves: Leaves,
    pub(super) interrupt: Interrupt,
}

impl Instances {
    pub fn new(
        settings: Settings,
        notation: Notation,
        compiled: &'static [Compiled],
        interrupt: Interrupt,
    ) -> Instances {
        let (is_run, mut cx) = (!settings.expanding, Cx::new(settings));
        cx.notation = notation;
        let (globals, further_globals, leaves) = Default::default();
        Instances { cx, is_run, level: 0, compiled, globals, further_globals, leaves, interrupt }
    }

    /// Where the transformers for one unit run.
    pub fn for_expansion(
        unit: UnitId,
        notation: Notation,
        library_dirs: Vec<PathBuf>,
        interrupt: Interrupt,
    ) -> Instances {
        let settings = Settings { expanding: true, library_dirs, ..Settings::default() };
        let mut instances = Instances::new(settings, notation, &[], interrupt);
        instances.cx.marks = MarkSupply::new(unit);
        instances
    }

    /// Gives `unit`, and all that it depends on, an instance. Nothing runs yet. Gives the name of its own.
    pub fn instantiate(&mut self, id: UnitId, find: &dyn Fn(UnitId) -> Option<Rc<Unit>>) -> Value {
        let Some(unit) = find(id) else { return id.instance() };
        let level = if unit.is_standard { 0 } else { self.level };
        let name = at_level(id.instance(), level);
        if self.cx.has_instance(name) {
            return name;
        } else if let Some(compiled) = self.compiled(id).filter(|_| level == 0) {
            return compiled.module.load(&mut self.cx);
        }
        let imports =
            unit.code.invokes.iter().map(|&import| self.instantiate(import, find)).collect();
        unit.code.links.iter().for_each(|&link| _ = self.instantiate(link, find));
        // A compiled unit need not have kept the variables that its leaves use.
        if self.compiled(id).is_none() {
            self.leaves.add(&unit.code.body);
        }
        let mut body = Expr::of_top_level(&unit.code.body);
        if level > 0 {
            let variables = unit
                .variables()
                .map(|(label, _)| ((label, level), self.cx.new_root(Value::UNDEFINED)));
            self.further_globals.extend(variables);
            body.rename_instances(&|name| at_level(name, level));
        }
        let body = self.procedure(&[], &body);
        self.cx.add_instance(name, imports, body);
        name
    }

    /// The level of expand-time code. In a run, that of a dialect with declared phases is apart.
    pub fn level_for_syntax(&self, declares_phases: bool) -> u32 {
        (self.is_run && declares_phases).into()
    }

    /// A procedure that evaluates `code`.
    pub fn procedure(&mut self, parameters: &[Var], code: &Expr) -> Value {
        compile::procedure(self, parameters, code)
    }

    pub fn value_of(&mut self, label: Label) -> Value {
        let place = self.global(label);
        place.cell(&mut self.cx).map_or(Value::TRUE, |value| *value)
    }

    pub(super) fn global(&mut self, label: Label) -> Global {
        if let Some(&root) = self.further_globals.get(&(label, self.level)) {
            return Global::Interpreted(root);
        }
        let home = self.compiled(label.unit).and_then(|it| {
            let found =
                it.variables.binary_search_by_key(&label.index, |(index, _)| *index).ok()?;
            Some((it.module, &it.variables[found].1))
        });
        match home {
            Some((module, Home::Slot(index))) => Global::Slot(module.slot(&mut self.cx, *index)),
            Some((_, Home::Procedure(procedure))) => Global::Procedure(procedure.value()),
            None => Global::Interpreted(
                *self.globals.entry(label).or_insert_with(|| self.cx.new_root(Value::UNDEFINED)),
            ),
        }
    }

    fn compiled(&self, unit: UnitId) -> Option<&'static Compiled> {
        self.compiled.iter().find(|it| it.unit == unit.0)
    }
}

/// The name of an instance, from that of the one at level 0.
fn at_level(name: Value, level: u32) -> Value {
    name.as_fixnum().map_or(name, |number| Value::fixnum(number ^ i64::from(level)))
}
