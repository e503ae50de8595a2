//! A heap, and the variables of the units that have instances in it.

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::confinement::is_confined;
use cargo_scheme_runtime::evaluation::rust_procedure;
use cargo_scheme_runtime::generated::{assign, contents, location};
use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::{Cx, Module, Procedure, Root, Settings};
use cargo_scheme_runtime::primitives::procedure;
use cargo_scheme_runtime::syntax::{Label, MarkSupply, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::Interrupt;
use super::compile::{self, Leaves};
use super::instruction::Global;
use super::realms::{Realm, Realms, Tier};
use crate::core::{Expr, Var};
use crate::harness::RustProcedures;
use crate::module::{LibraryName, Meaning, Unit};
use crate::source::SourcePaths;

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
    /// For the units that are interpreted.
    pub rust: RustProcedures,
    /// How sites name their files.
    pub paths: SourcePaths,
    /// Whether a library may be replaced, so that no other code may have a copy of its procedures.
    pub may_reload: bool,
    pub(super) compiled: Vec<&'static Compiled>,
    /// In a Rust program, the unit of evaluated code. The root of each of its variables holds a location,
    /// which the code holds too. So the root can go while the code lives.
    embedded: Option<UnitId>,
    pub(super) globals: FxHashMap<Label, Root>,
    further_globals: FxHashMap<(Label, Tier), Root>,
    realms: Realms,
    pub(super) leaves: Leaves,
    /// Whether the code being compiled is that of one.
    pub(super) is_in_standard_library: bool,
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
        interrupt.attach_to(&mut cx);
        let (globals, further_globals, realms, leaves) = Default::default();
        Instances {
            cx,
            is_run,
            level: 0,
            rust: &[],
            paths: SourcePaths::default(),
            may_reload: false,
            compiled: compiled.iter().collect(),
            embedded: None,
            globals,
            further_globals,
            realms,
            leaves,
            is_in_standard_library: false,
            interrupt,
        }
    }

    /// Makes these the instances of a Rust program, which evaluates code as `unit`.
    pub fn embed(&mut self, unit: UnitId) {
        self.embedded = Some(unit);
    }

    pub fn is_embedded(&self) -> bool {
        self.embedded.is_some()
    }

    /// Takes note of more compiled units. One that is being interpreted already stays so.
    pub fn add_compiled(&mut self, units: &'static [Compiled]) {
        let is_new = |it: &&Compiled| self.globals.keys().all(|label| label.unit.0 != it.unit);
        self.compiled.extend(Vec::from_iter(units.iter().filter(is_new)));
    }

    /// Where the transformers for one unit run.
    pub fn for_expansion(
        unit: UnitId,
        notation: Notation,
        library_dirs: Vec<PathBuf>,
        interrupt: Interrupt,
    ) -> Instances {
        // Opening a file in an editor must not take a good part of the machine's memory.
        let heap_capacity = is_confined().then_some(1 << 30);
        let settings =
            Settings { expanding: true, library_dirs, heap_capacity, ..Settings::default() };
        let mut instances = Instances::new(settings, notation, &[], interrupt);
        instances.cx.marks = MarkSupply::new(unit.0);
        instances
    }

    /// Gives `unit`, and all that it depends on, an instance. Nothing runs yet. Gives the name of its own.
    pub fn instantiate(&mut self, id: UnitId, find: &dyn Fn(UnitId) -> Option<Rc<Unit>>) -> Value {
        let Some(unit) = find(id) else { return id.instance() };
        let tier = self.tier_of(&unit);
        let name = tier.name(id.instance());
        if self.cx.has_instance(name) {
            return name;
        } else if let Some(compiled) = self.compiled(id).filter(|_| tier.is_first()) {
            // In a crate its instance has another name, which the copies in other crates share.
            let shared = compiled.module.load(&mut self.cx);
            if shared != name {
                self.cx.add_instance(name, vec![shared], procedure::values.value());
            }
            return name;
        }
        let imports =
            unit.code.invokes.iter().map(|&import| self.instantiate(import, find)).collect();
        unit.code.links.iter().for_each(|&link| _ = self.instantiate(link, find));
        // A compiled unit need not have kept the variables that its leaves use.
        if self.compiled(id).is_none() {
            self.leaves.add(&unit.code.body);
        }
        let mut body = Expr::of_top_level(&unit.code.body);
        if !tier.is_first() {
            self.add_variables(unit.variables().map(|(label, _)| label), tier);
            body.rename_instances(&|first| self.realms.tier(first, self.level).name(first));
        }
        self.supply_rust(&unit);
        self.is_in_standard_library = unit.is_standard;
        let body = self.procedure(&[], &body);
        self.is_in_standard_library = false;
        if self.may_reload && !unit.is_standard {
            self.leaves.remove(id);
        }
        self.cx.add_instance(name, imports, body);
        name
    }

    /// Gives each `define-rust` of `unit` its procedure, if this executable has one.
    fn supply_rust(&mut self, unit: &Unit) {
        for definition in &unit.code.rust.definitions {
            if let Some((_, make)) = self.rust.iter().find(|(key, _)| *key == definition.key()) {
                let procedure = rust_procedure(&mut self.cx, definition.name.as_str(), *make);
                self.assign(definition.variable, procedure);
            }
        }
    }

    /// The instance of `unit` that code made now gets.
    pub fn tier_of(&self, unit: &Unit) -> Tier {
        let is_single = unit.is_standard || unit.is_program;
        if is_single { Tier::default() } else { self.realms.tier(unit.id.instance(), self.level) }
    }

    fn add_variables(&mut self, labels: impl Iterator<Item = Label>, tier: Tier) {
        self.further_globals
            .extend(labels.map(|label| ((label, tier), self.cx.new_root(Value::UNDEFINED))));
    }

    /// Readies the expand-time variables of `unit`. All levels of the program's realm share them.
    pub fn add_expand_time_variables(&mut self, unit: &Unit) {
        let tier = self.tier_of(unit);
        let meanings = unit.interface.meanings.iter().filter(|_| !tier.is_of_the_program());
        let own = meanings.filter(|(_, it)| matches!(it, Meaning::ExpandTimeVariable(_)));
        self.add_variables(
            own.map(|&(index, _)| Label { unit: unit.id, index, is_top_level: true }),
            tier,
        );
    }

    /// Whether any code has been made that uses this standard library.
    pub fn has_instance_of(&self, library: &LibraryName) -> bool {
        let unit = library.unit_id();
        self.cx.has_instance(self.compiled(unit).map_or(unit.instance(), |it| it.module.instance()))
    }

    pub fn new_realm(&mut self) -> Realm {
        self.realms.add()
    }

    /// Gives the code that is made from now on the instances of `realm`.
    pub fn enter(&mut self, realm: Realm) {
        self.realms.current = realm;
    }

    /// Gives `realm` the instances that the current one has of a unit.
    pub fn share(&mut self, unit: UnitId, realm: Realm) {
        self.realms.lend(unit.instance(), realm);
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
        match self.global(label) {
            Global::Located(location) => contents(location),
            place => place.cell(&mut self.cx).map_or(Value::TRUE, |value| *value),
        }
    }

    pub fn assign(&mut self, label: Label, value: Value) {
        match self.global(label) {
            Global::Located(location) => assign(&mut self.cx, location, value),
            place => place.cell(&mut self.cx).into_iter().for_each(|cell| *cell = value),
        }
    }

    pub fn has_variable(&self, label: Label) -> bool {
        self.globals.contains_key(&label)
    }

    /// Leaves a variable of embedded code to the code that uses it.
    pub fn forget(&mut self, label: Label) {
        if self.embedded == Some(label.unit) {
            self.globals.remove(&label).map(|root| self.cx.release_root(root));
        }
    }

    pub(super) fn global(&mut self, label: Label) -> Global {
        let tier = self.realms.tier(label.unit.instance(), self.level);
        if let Some(&root) = self.further_globals.get(&(label, tier)) {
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
            None if self.embedded == Some(label.unit) => {
                let root = *self.globals.entry(label).or_insert_with(|| {
                    let empty = location(&mut self.cx, Value::UNDEFINED);
                    self.cx.new_root(empty)
                });
                Global::Located(*self.cx.root(root))
            }
            None => Global::Interpreted(
                *self.globals.entry(label).or_insert_with(|| self.cx.new_root(Value::UNDEFINED)),
            ),
        }
    }

    fn compiled(&self, unit: UnitId) -> Option<&'static Compiled> {
        self.compiled.iter().copied().find(|it| it.unit == unit.0)
    }
}
