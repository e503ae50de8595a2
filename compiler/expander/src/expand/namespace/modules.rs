//! The modules of a namespace. Most namespaces share those of the program. One that MzScheme's
//! `make-namespace` has made starts with none, and has its own instance of each that it comes to use.

use std::cell::RefCell;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::UnitId;
use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Expander;
use crate::interpret::Realm;
use crate::module::{LibraryName, Unit};

#[derive(Default)]
pub(crate) struct ModuleTable {
    /// While it is the current one, the job has these.
    declarations: RefCell<Vec<(LibraryName, Rc<Unit>)>>,
    realm: Realm,
}

impl Expander<'_> {
    pub fn new_module_table(&mut self) -> Rc<ModuleTable> {
        Rc::new(ModuleTable {
            realm: self.registry.instances.new_realm(),
            ..ModuleTable::default()
        })
    }

    /// Makes `table` the current one, and gives the one that was.
    pub fn switch_modules(&mut self, table: Rc<ModuleTable>) -> Rc<ModuleTable> {
        let old = std::mem::replace(&mut self.registry.modules, Rc::clone(&table));
        if !Rc::ptr_eq(&old, &table) {
            let declarations = &mut self.loader.job_mut().declarations;
            old.declarations.replace(std::mem::replace(declarations, table.declarations.take()));
            self.registry.instances.enter(table.realm);
        }
        old
    }

    /// Gives `target` the current table's declaration and instance of `unit`, and of all that it imports.
    pub fn attach(&mut self, unit: &Unit, target: &ModuleTable) -> Result<()> {
        if std::ptr::eq(target, &*self.registry.modules) {
            return Ok(());
        }
        let (mut units, mut pending) = (FxHashSet::<UnitId>::default(), vec![unit.id]);
        while let Some(id) = pending.pop() {
            let unit = self.units().get(id).filter(|it| !it.is_standard && units.insert(id));
            pending.extend(unit.iter().flat_map(|it| &it.imports).map(|(name, _)| name.unit_id()));
        }
        let mut theirs = target.declarations.borrow_mut();
        let ours = self.job().declarations.iter().filter(|(_, unit)| units.contains(&unit.id));
        let new: Vec<_> = ours
            .filter(|it| !theirs.iter().any(|other| other.0 == it.0 && other.1.id == it.1.id))
            .cloned()
            .collect();
        if let Some((_, unit)) = new.iter().find(|it| theirs.iter().any(|other| other.0 == it.0)) {
            let message =
                format!("the namespace has another module named `{}`", unit.name.written());
            return Err(Diagnostic::new(message, None));
        }
        theirs.extend(new);
        units.into_iter().for_each(|id| self.registry.instances.share(id, target.realm));
        Ok(())
    }
}
