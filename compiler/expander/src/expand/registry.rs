//! A heap for expand-time code, and what labels mean in it.
//!
//! Each unit is expanded in a registry of its own, so no expansion can affect another. A run has one
//! too, which all its namespaces share.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Namespace;
use super::binding::properties::Properties;
use super::binding::{Binding, Macro};
use super::implicit::ImplicitForms;
use crate::interpret::{Instances, Watchdog};

pub(crate) struct Registry {
    /// Where transformers run.
    pub instances: Instances,
    pub watchdog: Watchdog,
    /// The labels that were made here and are in scope, and the imported macros that have been used.
    pub bindings: FxHashMap<Label, Binding>,
    /// The labels of the local variables in scope, outermost first.
    pub locals: Vec<Label>,
    pub properties: Properties,
    /// The top-level variables whose definitions cannot be proved to have run.
    pub unsure: FxHashSet<Label>,
    /// The units whose expand-time definitions have been made, each with the level of their instances.
    pub visited: FxHashSet<(UnitId, u32)>,
    /// The imported macros that have a transformer of their own at some higher level.
    pub higher_macros: FxHashMap<(Label, u32), Macro>,
    pub implicit: ImplicitForms,
    /// The interaction environment, once it has been used.
    pub interaction: Option<Rc<Namespace>>,
    /// Numbers both labels and variables.
    pub next_index: u32,
}

/// How many local bindings and properties are in scope at some place.
pub(crate) struct LocalScope {
    variables: usize,
    properties: usize,
}

impl Registry {
    pub fn new(instances: Instances, watchdog: Watchdog) -> Registry {
        Registry {
            instances,
            watchdog,
            bindings: FxHashMap::default(),
            locals: Vec::new(),
            properties: Properties::default(),
            unsure: FxHashSet::default(),
            visited: FxHashSet::default(),
            higher_macros: FxHashMap::default(),
            implicit: ImplicitForms::default(),
            interaction: None,
            next_index: 0,
        }
    }

    pub fn local_scope(&self) -> LocalScope {
        LocalScope { variables: self.locals.len(), properties: self.properties.local_count() }
    }

    /// Ends the scope of all that has been bound locally since `outer` was taken.
    pub fn return_to(&mut self, outer: LocalScope) {
        self.properties.truncate(outer.properties);
        for label in self.locals.drain(outer.variables..) {
            self.bindings.remove(&label);
        }
    }
}
