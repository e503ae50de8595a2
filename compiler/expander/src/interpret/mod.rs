//! The interpreter: it runs core for transformers, and for `run --interpret`.
//!
//! Its procedures are ordinary closures that follow the runtime's calling protocol, so it has tail
//! calls, `call/cc` and precise collection as compiled code does. `compile` turns core into
//! instructions on numbered registers, and `execute` runs them.

mod compile;
mod execute;
mod instruction;

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::{self, Cx, Root, Settings};
use cargo_scheme_runtime::syntax::{Label, MarkSupply, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use crate::core::Expr;
use crate::module::{Program, Unit};

/// Runs a program and gives its exit status. It must run in [`crate::with_deep_stack`].
pub fn run(program: &Program, settings: Settings) -> i32 {
    let mut instances = Instances::new(settings, program.main().notation);
    let find = |id| program.units.iter().find(|unit| unit.id == id).cloned();
    let main = instances.instantiate(program.main().id, &find);
    let result = instances.cx.run_instance(main);
    machine::conclude(&mut instances.cx, result)
}

/// A heap, and one instance of each unit that has been asked for in it.
pub(crate) struct Instances {
    pub cx: Cx,
    globals: FxHashMap<Label, Root>,
}

impl Instances {
    pub fn new(settings: Settings, notation: Notation) -> Instances {
        let mut cx = Cx::new(settings);
        cx.notation = notation;
        Instances { cx, globals: FxHashMap::default() }
    }

    /// Where the transformers for one unit run.
    pub fn for_expansion(
        unit: UnitId,
        notation: Notation,
        library_dirs: Vec<PathBuf>,
    ) -> Instances {
        let settings = Settings { expanding: true, library_dirs, ..Settings::default() };
        let mut instances = Instances::new(settings, notation);
        instances.cx.marks = MarkSupply::new(unit);
        instances
    }

    /// Gives the unit `id`, and all that it depends on, an instance. Nothing runs yet. Gives the name
    /// of its own.
    pub fn instantiate(&mut self, id: UnitId, find: &dyn Fn(UnitId) -> Option<Rc<Unit>>) -> Value {
        let name = id.instance();
        if let Some(unit) = find(id).filter(|_| !self.cx.has_instance(name)) {
            let imports =
                unit.invokes.iter().map(|&import| self.instantiate(import, find)).collect();
            unit.links.iter().for_each(|&link| _ = self.instantiate(link, find));
            let body = self.thunk(&Expr::of_top_level(&unit.body));
            self.cx.add_instance(name, imports, body);
        }
        name
    }

    /// A procedure of no arguments that evaluates `code`.
    pub fn thunk(&mut self, code: &Expr) -> Value {
        compile::thunk(self, code)
    }

    fn global(&mut self, label: Label) -> Root {
        *self.globals.entry(label).or_insert_with(|| self.cx.new_root(Value::UNDEFINED))
    }
}
