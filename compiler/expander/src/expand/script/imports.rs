//! Running a library where a script's `import` of it stands.
//!
//! ```scheme
//! (putenv "LOG" "verbose")
//! (import (logging))   ; reads the variable as it starts
//! ```

use cargo_scheme_runtime::syntax::UnitId;
use rustc_hash::FxHashSet;

use crate::core::definedness::Definition;
use crate::core::{Constant, Expr};
use crate::expand::body::{Body, Deferred, Target};
use crate::expand::{Expander, Timing};

impl Expander<'_> {
    /// Has the imports after the first `known` run here, if some form of a script comes before them.
    pub fn run_imports_here(&mut self, body: &mut Body, known: usize) {
        if !self.is_script_level(body) || body.position() == 0 {
            return;
        }
        for (unit, timing) in &mut self.unit.imports[known..] {
            if *timing == Timing::Before && !unit.is_standard {
                *timing = Timing::InPlace;
                body.push(Target::Nothing, Deferred::Done(unit.invocation()), self.context.span);
            }
        }
    }

    /// An import also serves the forms before it, and may stand in a file that is not run. So this puts
    /// an invocation before each form that could otherwise be the first to need the library.
    pub fn with_imports_run(&self, forms: Vec<Definition>) -> Vec<Definition> {
        let imports = |wanted| {
            let timed = self.unit.imports.iter().filter(move |(_, timing)| *timing == wanted);
            timed.map(|(unit, _)| unit.id)
        };
        let mut pending = self.units().run_with(imports(Timing::InPlace));
        if pending.is_empty() || self.context.policy.runs_in_order {
            return forms;
        }
        let finish = |pending: &mut FxHashSet<UnitId>, roots: &mut dyn Iterator<Item = UnitId>| {
            self.units().run_with(roots).iter().for_each(|id| _ = pending.remove(id));
        };
        finish(&mut pending, &mut imports(Timing::Before));

        let mut ordered = Vec::with_capacity(forms.len());
        for form in forms {
            for id in self.units_used_by(&form.value) {
                if let Some(unit) = self.units().get(id).filter(|_| pending.contains(&id)) {
                    ordered.push(Definition {
                        variable: None,
                        value: unit.invocation(),
                        site: None,
                    });
                    finish(&mut pending, &mut [id].into_iter());
                }
            }
            finish(
                &mut pending,
                &mut imports(Timing::InPlace).filter(|&id| invokes(&form.value, id)),
            );
            ordered.push(form);
        }
        ordered
    }
}

fn invokes(form: &Expr, unit: UnitId) -> bool {
    matches!(form, Expr::Call(callee, operands, _) if callee.takes_instances()
        && matches!(operands[..], [Expr::Constant(Constant::Immediate(name))] if name == unit.instance()))
}
