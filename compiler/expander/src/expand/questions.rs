//! What running code asks of the expander. The run pauses, so an answer may run other code first.

use cargo_scheme_runtime::machine::Stop;
use cargo_scheme_runtime::primitives::{Argument, procedure};
use cargo_scheme_runtime::syntax::Syntax;
use cargo_scheme_runtime::value::Value;

use super::Expander;
use crate::diagnostic::Result;
use crate::module::Origin;

type Outcome = std::result::Result<Value, Stop>;

impl Expander<'_, '_, '_> {
    /// Carries a run on until it stops for some other reason than a question.
    pub(super) fn answer_questions(&mut self, mut outcome: Outcome) -> Outcome {
        while let Err(Stop::Asked(question)) = outcome {
            let parts: Vec<_> = question.items().skip(1).filter_map(Syntax::accept).collect();
            let value = self.look_up(&parts[0], parts.get(1)).unwrap_or(Value::FALSE);
            outcome = self.instances.cx.answer(procedure::values.value(), &[value]);
        }
        outcome
    }

    pub(super) fn resolve_module_path(&mut self, path: &Syntax) -> Result<Origin> {
        crate::dialect::mzscheme::origin(self.job, path)
    }
}
