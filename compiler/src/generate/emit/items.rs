//! The Rust names of a module's functions, slots and statics.

use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Type;

use super::names::{Namespace, snake_case};
use crate::generate::ir::{Function, Kind, Module, Procedure, Slot};
use crate::generate::lower::Linkage;

#[derive(Clone)]
pub(crate) struct ItemNames {
    pub functions: Vec<String>,
    pub procedures: Vec<String>,
    pub slots: Vec<String>,
    pub(super) function_space: Namespace,
    static_space: Namespace,
}

impl ItemNames {
    /// The names of what importers can refer to. They depend on nothing but the linkage.
    pub fn of_top_level(linkage: &Linkage) -> ItemNames {
        let (function_space, static_space) = (Namespace::of_functions(), Namespace::of_statics());
        let (functions, procedures, slots) = Default::default();
        let mut names = ItemNames { functions, procedures, slots, function_space, static_space };
        linkage.functions.iter().for_each(|name| names.add_function(&[*name]));
        linkage.procedures.iter().for_each(|procedure| names.add_procedure(procedure));
        linkage.slots.iter().for_each(|name| names.add_slot(&snake_case(name.as_str())));
        names
    }

    /// These, and the names of all else that `module` has.
    pub(super) fn with_all_of(&self, module: &Module) -> ItemNames {
        let mut names = self.clone();
        for Function { kind, path, is_needed, .. } in &module.functions[self.functions.len()..] {
            match kind {
                _ if !is_needed => names.functions.push(String::new()),
                Kind::Clause | Kind::Loop => names.add_function(path),
                Kind::Label => names.functions.push(names.function_space.claim("part")),
                Kind::Resume => names.functions.push(names.function_space.claim("resume")),
            }
        }
        module.procedures[self.procedures.len()..].iter().for_each(|it| names.add_procedure(it));
        for (index, slot) in module.slots.iter().enumerate().skip(self.slots.len()) {
            names.add_slot(&match slot {
                Slot::Constant { text, kind: Type::SYMBOL } => format!("sym_{}", snake_case(text)),
                Slot::Constant { kind: Type::STRING, .. } => format!("text_{index}"),
                _ => format!("datum_{index}"),
            });
        }
        names
    }

    /// An inner function is named after itself and the top-level one that it is in.
    fn add_function(&mut self, path: &[Name]) {
        let ends = path.first().into_iter().chain(path.last().filter(|_| path.len() > 1));
        let words: Vec<_> = ends.map(|name| snake_case(name.as_str())).collect();
        self.functions.push(self.function_space.claim(&words.join("_")));
    }

    fn add_procedure(&mut self, procedure: &Procedure) {
        let name = procedure.clauses.first().map_or("", |clause| &self.functions[clause.function]);
        let name = if name.is_empty() { "procedure" } else { name };
        self.procedures.push(self.static_space.claim(name).to_ascii_uppercase());
    }

    fn add_slot(&mut self, name: &str) {
        self.slots.push(self.static_space.claim(name).to_ascii_uppercase());
    }
}
