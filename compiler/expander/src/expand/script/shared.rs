//! A top level that is shared with evaluated code, which may define any of its variables at any time.
//!
//! ```scheme
//! (load (car (command-line-arguments)))   ; may define `colour`
//! (display (colour))
//! (define (colour) 'blue)
//! ```
//!
//! So a variable's own value tells whether it is defined, and no flag could.

use rustc_hash::FxHashMap;

use crate::core::definedness::{self, Definition};
use crate::core::{Expr, Variable};
use crate::expand::{Expander, Timing};
use crate::module::Need;

impl Expander<'_> {
    /// How much of the expander these forms of the unit need, with its imports.
    pub fn need_of(&self, forms: &[Definition]) -> Need {
        let code = forms.iter().map(|form| &form.value).chain(self.unit.forward.defaults());
        let used =
            code.flat_map(|code| self.units_used_by(code)).filter_map(|id| self.units().get(id));
        let imports = self.unit.imports.iter();
        let run = imports.filter(|(unit, timing)| *timing != Timing::Never && !unit.is_standard);
        used.chain(run.map(|(unit, _)| unit))
            .map(|unit| unit.evaluation.need)
            .max()
            .unwrap_or_default()
    }

    /// `forms` with their checks for use before definition. `hidden` has the imports that variables hide.
    pub fn check_shared(
        &mut self,
        forms: Vec<Definition>,
        mut hidden: FxHashMap<Variable, Expr>,
        mut initial: Vec<(Variable, Expr)>,
    ) -> Vec<Definition> {
        let mut unsure =
            self.unit.script.as_ref().map(|it| it.loads.conditional.clone()).unwrap_or_default();

        // What a standard library has never changes, so a variable can start out with it.
        let is_standard = |value: &Expr| match value.variable() {
            Some(Variable::Global(label)) => {
                self.units().get(label.unit).is_some_and(|it| it.is_standard)
            }
            _ => true,
        };
        initial.extend(hidden.extract_if(|_, import| is_standard(import)));
        initial.sort_by_key(|(variable, _)| match variable {
            Variable::Global(label) => label.index,
            Variable::Local(var) => var.id,
        });
        initial.iter().for_each(|(variable, _)| _ = unsure.remove(variable));

        let start = |(variable, value): &(Variable, Expr)| {
            let value = Expr::Assign(*variable, Box::new(value.clone()));
            Definition { variable: None, value, site: None }
        };
        let defined = initial.iter().map(|(variable, _)| *variable).collect();
        let checked = definedness::check_by_value(forms, &defined, &unsure, &hidden);
        initial.iter().map(start).chain(checked).collect()
    }
}
