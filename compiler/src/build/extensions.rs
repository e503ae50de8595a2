//! The extensions of the runtime that a package has. A `build.rs` cannot add a dependency, so it can only
//! say which is missing.

use std::rc::Rc;

use cargo_scheme_expander::Unit;

use super::manifest::{Manifest, Table};
use super::{Error, Generator};
use crate::extensions::{self, Extension, ZONES};
use crate::generate::Module;
use crate::metadata::RUNTIME;

/// Those that the package lists in any of these `tables`.
pub fn listed_in(tables: &[Table]) -> Vec<Extension> {
    let manifest = Manifest::own();
    let is_listed =
        |it: &Extension| tables.iter().any(|&table| manifest.lists(&it.package(), table));
    extensions::ALL.into_iter().filter(is_listed).collect()
}

impl Generator {
    /// Fails if `modules`, which are made from `units`, need any that the package lacks.
    pub(super) fn require_extensions(
        &mut self,
        modules: &[Module],
        units: &[Rc<Unit>],
    ) -> Result<(), Error> {
        let mut missing = Vec::from_iter(modules.iter().filter_map(Module::missing_extension));
        // Chez Scheme's dates work without zones.
        if missing.contains(&ZONES)
            && units.iter().all(|unit| unit.name.to_string() != "(cargo-scheme srfi 19)")
        {
            missing.retain(|&extension| extension != ZONES);
            self.warnings().give(format!("dates are in UTC; for local time, {}", advice(ZONES)));
        }
        let complaint = |it: Extension| format!("the code uses {}: {}", it.purpose, advice(it));
        match Vec::from_iter(missing.into_iter().map(complaint)) {
            lines if lines.is_empty() => Ok(()),
            lines => Err(Error(lines.join("\n"))),
        }
    }
}

fn advice(extension: Extension) -> String {
    format!(
        "add `{}` to `[dependencies]` in Cargo.toml, as `{RUNTIME}` is, with `/{}` after any `path`",
        extension.package(),
        extension.name
    )
}
