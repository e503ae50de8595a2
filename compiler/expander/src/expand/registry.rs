//! A heap for expand-time code, and what labels mean in it.
//!
//! Each unit is expanded in a registry of its own, so no expansion can affect another. A run has one
//! too, which all its namespaces share.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Namespace;
use super::binding::properties::Properties;
use super::binding::{Binding, Macro};
use super::implicit::ImplicitForms;
use super::namespace::modules::ModuleTable;
use crate::core::Variable;
use crate::interpret::{Instances, Tier, Watchdog};

pub(crate) struct Registry {
    /// Where transformers run.
    pub instances: Instances,
    pub watchdog: Watchdog,
    /// The labels that were made here and are in scope, and the imported macros that have been used.
    pub bindings: FxHashMap<Label, Binding>,
    /// The labels of the local variables in scope, outermost first.
    pub locals: Vec<Label>,
    /// The same for keywords, with their names.
    pub local_keywords: Vec<(Name, Label)>,
    pub properties: Properties,
    /// The top-level variables whose definitions cannot be proved to have run.
    pub unsure: FxHashSet<Label>,
    /// The units whose expand-time definitions have been made, each with the instance that has them.
    pub visited: FxHashSet<(UnitId, Tier)>,
    /// The imported macros that have a transformer of their own in some further instance.
    pub further_macros: FxHashMap<(Label, Tier), Macro>,
    /// The current modules, and those of the program.
    pub modules: Rc<ModuleTable>,
    pub home: Rc<ModuleTable>,
    pub implicit: ImplicitForms,
    /// The interaction environment, once it has been used.
    pub interaction: Option<Rc<Namespace>>,
    /// The namespaces of the bodies of modules.
    pub opened: FxHashMap<(UnitId, Tier), Rc<Namespace>>,
    /// Numbers both labels and variables.
    pub next_index: u32,
}

/// How many local bindings and properties are in scope at some place.
pub(crate) struct LocalScope {
    variables: usize,
    keywords: usize,
    properties: usize,
}

impl Registry {
    pub fn new(instances: Instances, watchdog: Watchdog) -> Registry {
        let home = Rc::<ModuleTable>::default();
        Registry {
            instances,
            watchdog,
            bindings: FxHashMap::default(),
            locals: Vec::new(),
            properties: Properties::default(),
            unsure: FxHashSet::default(),
            visited: FxHashSet::default(),
            further_macros: FxHashMap::default(),
            modules: Rc::clone(&home),
            home,
            local_keywords: Vec::new(),
            opened: FxHashMap::default(),
            implicit: ImplicitForms::default(),
            interaction: None,
            next_index: 0,
        }
    }

    pub fn local_scope(&self) -> LocalScope {
        LocalScope {
            variables: self.locals.len(),
            keywords: self.local_keywords.len(),
            properties: self.properties.local_count(),
        }
    }

    /// The innermost local binding in scope that has this name, whatever its marks.
    pub fn innermost_local(&self, name: Name) -> Option<Label> {
        let is_named = |label: &&Label| matches!(self.bindings.get(label), Some(Binding::Variable(Variable::Local(var), _)) if var.name == name);
        let keyword = self.local_keywords.iter().rfind(|it| it.0 == name).map(|it| it.1);
        self.locals.iter().rfind(is_named).copied().max(keyword)
    }

    /// Whether a label that has just been made may have a use beyond its form.
    pub fn is_lasting(&self, label: Label) -> bool {
        self.is_keyword(label) || self.unsure.contains(&label) || self.instances.has_variable(label)
    }

    pub fn is_keyword(&self, label: Label) -> bool {
        matches!(self.bindings.get(&label), Some(Binding::Macro(_) | Binding::Module(_)))
    }

    /// Frees all that it has for a label which no code will name again.
    pub fn forget(&mut self, label: Label) {
        self.unsure.remove(&label);
        self.instances.forget(label);
        if let Some(Binding::Macro(Macro::Procedure { procedure: root, .. } | Macro::Value(root))) =
            self.bindings.remove(&label)
        {
            self.instances.cx.release_root(root);
        }
    }

    /// Ends the scope of all that has been bound locally since `outer` was taken.
    pub fn return_to(&mut self, outer: LocalScope) {
        self.properties.truncate(outer.properties);
        self.local_keywords.truncate(outer.keywords);
        for label in self.locals.drain(outer.variables..) {
            self.bindings.remove(&label);
        }
    }
}
