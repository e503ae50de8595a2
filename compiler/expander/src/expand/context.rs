//! Where a form stands. A context is passed down, and what is done to it ends with the form.

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use super::Expander;
use super::errors::trace::Trace;
use crate::diagnostic::Result;
use crate::module::Policy;

#[derive(Clone)]
pub(crate) struct Context {
    pub policy: Policy,
    /// 0 in run-time code, and one more inside each transformer.
    pub phase: u32,
    /// The innermost form with a position, for the forms in it that have none.
    pub span: Option<Span>,
    /// The innermost named procedure.
    pub procedure: Option<Name>,
    /// How many forms are around this one.
    pub depth: usize,
    pub trace: Trace,
}

impl Context {
    pub fn top_level(policy: Policy) -> Context {
        Context { policy, phase: 0, span: None, procedure: None, depth: 0, trace: Trace::default() }
    }
}

impl Expander<'_> {
    pub fn within(&mut self, context: Context) -> Expander<'_> {
        Expander { loader: self.loader, registry: self.registry, unit: self.unit, context }
    }

    /// Runs `work` one level deeper, at `span`. What it binds locally goes out of scope after.
    pub fn nested<T>(
        &mut self,
        span: Option<Span>,
        work: impl FnOnce(&mut Expander) -> Result<T>,
    ) -> Result<T> {
        let outer = self.registry.local_scope();
        let span = span.or(self.context.span);
        let inner = &mut self.within(Context { span, ..self.context.clone() });
        let result = inner.descend().and_then(|()| work(inner));
        let result = result.map_err(|error| inner.context.trace.attach(error));
        self.registry.return_to(outer);
        result
    }

    /// Does `work` on `form` as code of the next phase.
    pub fn one_phase_up<T>(
        &mut self,
        form: &Syntax,
        work: impl FnOnce(&mut Expander, &Syntax) -> Result<T>,
    ) -> Result<T> {
        let above =
            Context { phase: self.context.phase + 1, procedure: None, ..self.context.clone() };
        work(&mut self.within(above), &form.shifted(1))
    }
}
