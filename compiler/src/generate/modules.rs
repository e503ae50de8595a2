//! Libraries as modules of someone else's crate, one for each unit.

use std::rc::Rc;

use cargo_scheme_expander::{Fingerprint, Unit};
use cargo_scheme_runtime::syntax::{Label, UnitId};
use cargo_scheme_runtime::value::Value;
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

use super::emit::names::Namespace;
use super::emit::{self, Role};
use super::lower::Global;
use super::{Mode, Prepared, Provisions, crate_name, demand, prepare_all};
use crate::BUILD_ID;
use crate::extensions::Extension;

pub(crate) struct Module {
    pub unit: UnitId,
    /// A Rust identifier that no other has.
    pub name: String,
    pub source: String,
    /// The files that the source includes, by their paths from its own directory.
    pub files: Vec<(String, String)>,
    prepared: Rc<Prepared>,
}

impl Module {
    /// The name of the `static` for a top-level procedure.
    pub fn procedure(&self, label: Label) -> &str {
        match self.prepared.linkage.globals[&label] {
            Global::Procedure(index) => &self.prepared.names.procedures[index],
            Global::Slot { .. } => unreachable!("a facade never assigns its procedures"),
        }
    }

    /// The extension that it stands on, if the crate does not depend on that.
    pub fn missing_extension(&self) -> Option<Extension> {
        Extension::of(&self.prepared.unit).filter(|_| self.prepared.extension.is_none())
    }

    /// Its row in the table by which evaluated code finds it, if its code is at `path`.
    pub fn compiled(&self, path: TokenStream) -> TokenStream {
        emit::compiled(self.unit.0, path, &self.prepared.linkage, &self.prepared.names)
    }
}

/// Who else may use the code, besides the modules themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evaluated {
    Nothing,
    /// They may use any procedure.
    Scripts,
    /// It may also hand them a custom port.
    ProgramCode,
}

/// The units that run with `roots`. Unless code is `evaluated`, of the standard libraries there is only
/// what the others use, since each crate has its own copy. The crate depends on the `extensions`.
pub(crate) fn modules(
    units: &[Rc<Unit>],
    roots: &[UnitId],
    mode: Mode,
    evaluated: Evaluated,
    extensions: &[Extension],
) -> Vec<Module> {
    let mut prepared = prepare_all(units, roots, mode);
    for unit in &mut prepared {
        unit.extension.take_if(|it| !extensions.contains(it));
    }
    demand::find(&mut prepared, |it| !it.unit.is_standard || evaluated != Evaluated::Nothing);
    let mut provisions = Provisions::of(&prepared);
    provisions.ports_call_back |= evaluated == Evaluated::ProgramCode;
    let instances: FxHashMap<_, _> =
        prepared.iter().map(|it| (it.unit.id.instance(), instance(it, provisions))).collect();
    for (_, code) in prepared.iter_mut().flat_map(|it| &mut it.code.body) {
        code.rename_instances(&|name| instances[&name]);
    }

    let prepared = Vec::from_iter(prepared.into_iter().map(Rc::new));
    let mut namespace = Namespace::of_keywords();
    let names: Vec<_> = prepared.iter().map(|it| namespace.claim(&crate_name(&it.unit))).collect();
    let named = || names.iter().map(String::as_str).zip(&prepared);
    let to_module = |(name, own): (&str, &Rc<Prepared>)| {
        let imports = own.needs.iter().filter_map(|&id| named().find(|it| it.1.unit.id == id));
        let imports = Vec::from_iter(imports.map(|(name, import)| (name, &**import)));
        let (_, emitted) =
            own.emit(&imports, Role::Module, instances[&own.unit.id.instance()], provisions);

        Module {
            unit: own.unit.id,
            name: name.into(),
            source: emitted.text,
            files: emitted.files,
            prepared: Rc::clone(own),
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
