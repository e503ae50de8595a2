//! The parameters that steer an expansion. A script that sets one sets it for its expansion too.
//!
//! ```scheme
//! (source-directories '("parts"))
//! (include "answer.ss")
//! ```

use std::path::PathBuf;

use cargo_scheme_runtime::syntax::{Label, Syntax};

use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::module::LibraryName;

/// The library that has them.
const SETTINGS: &[&str] = &["cargo-scheme", "settings"];

impl Expander<'_> {
    pub(super) fn is_setting(&self, label: Label) -> bool {
        let owner = self.units().get(label.unit).filter(|owner| owner.is_standard);
        owner.is_some_and(|owner| owner.name.is(SETTINGS))
    }

    /// The directories that expand-time code has asked to have searched for the file that `form` names.
    pub fn source_directories(&mut self, form: &Syntax) -> Result<Vec<PathBuf>> {
        if !self.registry.instances.has_instance_of(&LibraryName::new(SETTINGS)) {
            return Ok(Vec::new());
        }
        let parameter = self.standard_variable(SETTINGS, "source-directories")?;
        let dirs = self.evaluate(&Expr::call(parameter, Vec::new(), None), form)?;
        let dirs = dirs.items().filter_map(|dir| dir.as_text().map(String::from));
        // The current directory has its own place in each search.
        Ok(dirs.filter(|dir| dir != ".").map(PathBuf::from).collect())
    }
}
