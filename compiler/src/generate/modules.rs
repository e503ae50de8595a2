//! Libraries as modules of someone else's crate, one for each unit.

use std::rc::Rc;

use cargo_scheme_expander::{Fingerprint, Unit};
use cargo_scheme_runtime::syntax::{Label, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::emit::Role;
use super::emit::names::Namespace;
use super::lower::Global;
use super::{Mode, Prepared, Provisions, crate_name, demand, prepare_all};
use crate::BUILD_ID;

pub(crate) struct Module {
    pub unit: UnitId,
    /// A Rust identifier that no other has.
    pub name: String,
    pub source: String,
    /// The files that the source includes, by their paths from its own directory.
    pub files: Vec<(String, String)>,
    /// The name of the `static` for each top-level procedure.
    procedures: FxHashMap<Label, String>,
}

impl Module {
    pub fn procedure(&self, label: Label) -> &str {
        &self.procedures[&label]
    }
}

/// The units that run with `roots`. Of the standard libraries there is only what the others use, since
/// each crate has its own copy.
pub(crate) fn modules(units: &[Rc<Unit>], roots: &[UnitId], mode: Mode) -> Vec<Module> {
    let mut prepared = prepare_all(units, roots, mode);
    demand::find(&mut prepared, |it| !it.unit.is_standard);
    let provisions = Provisions::of(&prepared);
    let instances: FxHashMap<_, _> =
        prepared.iter().map(|it| (it.unit.id.instance(), instance(it, provisions))).collect();
    for (_, code) in prepared.iter_mut().flat_map(|it| &mut it.code.body) {
        code.rename_instances(&|name| instances[&name]);
    }

    let mut namespace = Namespace::of_keywords();
    let names: Vec<_> = prepared.iter().map(|it| namespace.claim(&crate_name(&it.unit))).collect();
    let named = || names.iter().map(String::as_str).zip(&prepared);
    let to_module = |(name, own): (&str, &Prepared)| {
        let imports: Vec<_> =
            own.needs.iter().filter_map(|&id| named().find(|it| it.1.unit.id == id)).collect();
        let emitted =
            own.emit(&imports, Role::Module, instances[&own.unit.id.instance()], provisions);
        let procedure = |(label, global): (&Label, &Global)| match global {
            Global::Procedure(index) => Some((*label, own.names.procedures[*index].clone())),
            Global::Slot { .. } => None,
        };
        let procedures = own.linkage.globals.iter().filter_map(procedure).collect();
        Module {
            unit: own.unit.id,
            name: name.into(),
            source: emitted.text,
            files: emitted.files,
            procedures,
        }
    };
    named().rev().map(to_module).collect()
}

/// Copies in two crates share their variables if they have one name. So this covers all that decides
/// where those are, and what its sites mean; a standard library has no sites.
fn instance(prepared: &Prepared, provisions: Provisions) -> Value {
    let variant =
        [prepared.mode as u8, (provisions.ports_call_back && !prepared.unit.is_standard).into()];
    Fingerprint::of([BUILD_ID.as_bytes(), &prepared.unit.fingerprint.0, &variant])
        .unit_id()
        .instance()
}
