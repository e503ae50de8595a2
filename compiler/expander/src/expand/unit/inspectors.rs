//! Code inspectors. The one that is current as a module is declared, and those above it, *control* the
//! module. Under any other, code may not use its protected exports, open it, or declare it again.
//!
//! ```scheme
//! (parameterize ([current-code-inspector (make-inspector)])
//!   (eval '(launch!)))   ; fails, if that is protected
//! ```
//!
//! Only the run knows which is current. So these are checks in the code, once a script has mentioned
//! the parameter.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax, UnitId};

use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::{Expander, name_of};
use crate::module::LibraryName;

const INSPECTORS: &[&str] = &["cargo-scheme", "mzscheme", "code-inspectors"];

impl Expander<'_> {
    /// Whether another inspector than the first could be current.
    pub fn has_inspectors(&self) -> bool {
        self.registry.instances.has_instance_of(&LibraryName::new(INSPECTORS))
            || self.unit.usage.looked_up.contains(&Name::new("current-code-inspector"))
    }

    /// A call of that library's `procedure`, about `module` and `subject`.
    pub fn inspection(&mut self, procedure: &str, module: UnitId, subject: Name) -> Result<Expr> {
        let operands = vec![Expr::immediate(module.instance()), Expr::symbol(subject)];
        Ok(Expr::call(self.standard_variable(INSPECTORS, procedure)?, operands, self.site()))
    }

    /// Whether the run is under way, and its current inspector does not control `module`.
    pub fn lacks_control(&mut self, module: UnitId, form: &Syntax) -> Result<bool> {
        if !self.registry.instances.is_run {
            return Ok(false);
        }
        let test = self.inspection("controls?", module, Name::new("module"))?;
        Ok(!self.evaluate(&test, form)?.is_true())
    }

    /// Notes a use of the variable `label` of another unit, if that protects it. Its own macros are free.
    pub fn note_protected_use(&mut self, identifier: &Syntax, label: Label) {
        if self.units().get(label.unit).is_some_and(|owner| owner.protects(label))
            && !is_word_of(identifier, label.unit)
        {
            self.unit.protected_uses.push((label.unit, name_of(identifier)));
        }
    }

    /// The checks for the protected exports that a top-level form has used.
    pub fn access_checks(&mut self) -> Result<Vec<Expr>> {
        let uses = std::mem::take(&mut self.unit.protected_uses);
        if uses.is_empty() || !self.has_inspectors() {
            return Ok(Vec::new());
        }
        uses.into_iter()
            .map(|(module, name)| self.inspection("check-access", module, name))
            .collect()
    }
}

/// Whether `identifier` has its meaning from the top level of `unit` itself, as in one of its templates.
pub(super) fn is_word_of(identifier: &Syntax, unit: UnitId) -> bool {
    let rib = identifier.wrap.binding_rib(name_of(identifier));
    rib.is_some_and(|rib| *rib.definer.borrow() == Some(unit))
}
