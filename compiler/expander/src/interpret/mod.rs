//! The interpreter: it runs core for transformers, and for `run --interpret`.
//!
//! Its procedures are ordinary closures that follow the runtime's calling protocol, so it has tail
//! calls, `call/cc` and precise collection as compiled code does. `compile` turns core into
//! instructions on numbered registers, and `execute` runs them.

mod compile;
mod execute;
mod instruction;

use std::rc::Rc;

use cargo_scheme_runtime::machine::{self, Cx, Root, Settings};
use cargo_scheme_runtime::syntax::{Label, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::Expr;
use crate::module::{Program, Unit};

/// Runs a program and gives its exit status. It must run in [`crate::with_deep_stack`].
pub fn run(program: &Program, settings: Settings) -> i32 {
    let mut instances = Instances::new(settings);
    let mut bodies = Vec::new();
    let find = |id| program.units.iter().find(|unit| unit.id == id).cloned();
    instances.instantiate(program.main().id, &find, &mut bodies);
    machine::run_to_end(&mut instances.cx, &bodies)
}

/// A heap, and one instance of each unit that has been asked for in it.
pub(crate) struct Instances {
    pub cx: Cx,
    globals: FxHashMap<Label, Root>,
    units: FxHashSet<UnitId>,
}

impl Instances {
    pub fn new(settings: Settings) -> Instances {
        Instances {
            cx: Cx::new(settings),
            globals: FxHashMap::default(),
            units: FxHashSet::default(),
        }
    }

    /// Adds to `bodies` the thunks that must run for the unit `id` to have an instance.
    pub fn instantiate(
        &mut self,
        id: UnitId,
        find: &dyn Fn(UnitId) -> Option<Rc<Unit>>,
        bodies: &mut Vec<Value>,
    ) {
        let Some(unit) = find(id).filter(|_| self.units.insert(id)) else { return };
        unit.invokes.iter().for_each(|&import| self.instantiate(import, find, bodies));
        bodies.push(self.thunk(&Expr::of_top_level(&unit.body)));
    }

    /// A procedure of no arguments that evaluates `code`.
    pub fn thunk(&mut self, code: &Expr) -> Value {
        compile::thunk(self, code)
    }

    fn global(&mut self, label: Label) -> Root {
        *self.globals.entry(label).or_insert_with(|| self.cx.new_root(Value::UNDEFINED))
    }
}
