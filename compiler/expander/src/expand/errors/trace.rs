//! How a form came to be where it is: by which macro uses, and in the file of which `load`.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Span, Syntax};

use crate::diagnostic::{Diagnostic, Expansion, LoadId};
use crate::expand::{Expander, name_of};

/// Of a longer trace, an error keeps this many at each end.
const KEPT_AT_AN_END: usize = 100;

#[derive(Clone, Default)]
pub(crate) struct Trace {
    innermost: Option<Rc<(Expansion, Trace)>>,
    /// The innermost of the uses that no template wrote.
    written_use: Option<Span>,
    pub load: Option<LoadId>,
}

impl Trace {
    pub fn of_load(load: LoadId) -> Trace {
        Trace { load: Some(load), ..Trace::default() }
    }

    /// Whether no macro has had a part in the form.
    pub fn is_empty(&self) -> bool {
        self.innermost.is_none()
    }

    /// `span`, if it lies within the last use that no template wrote; or else that use.
    fn place(&self, span: Span) -> Span {
        // A span has no last line, but it cannot have more lines than bytes.
        let encloses = |outer: &Span| {
            outer.file == span.file
                && (outer.line, outer.column) <= (span.line, span.column)
                && span.line - outer.line < outer.length
        };
        self.written_use.filter(|outer| !encloses(outer)).unwrap_or(span)
    }

    /// Gives the trace to `error`, unless that has one from further in.
    pub fn attach(&self, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
        error.load = error.load.or(self.load);
        if !std::mem::replace(&mut error.is_traced, true) {
            let links = std::iter::successors(self.innermost.as_deref(), |(_, outer)| {
                outer.innermost.as_deref()
            });
            error.expansions = links.map(|(expansion, _)| *expansion).collect();
            let outer_end = error.expansions.len().saturating_sub(KEPT_AT_AN_END);
            error.expansions.drain(KEPT_AT_AN_END.min(outer_end)..outer_end);
        }
        error
    }
}

impl Expander<'_> {
    /// Notes that the output of the macro `keyword` takes the place of `form`.
    pub fn enter_expansion(&mut self, keyword: &Syntax, form: &Syntax) {
        let Some(whole) = self.span_of(form) else { return };
        let outer = self.context.trace.innermost.as_deref().map(|(outer, _)| outer);
        let span = match (keyword.span, outer) {
            // The helpers of a standard macro have no positions, and are no business of the user's.
            (None, Some(_)) if self.is_standard(keyword) => return,
            // The whole of a macro's output stands where the macro was used.
            (Some(own), Some(_)) if own.file != whole.file || own.line < whole.line => own,
            (Some(own), Some(_)) if own.line == whole.line && own.column < whole.column => own,
            _ => whole,
        };
        let name = name_of(keyword);
        if outer.is_none_or(|outer| (outer.name, outer.span) != (name, span)) {
            let trace = &mut self.context.trace;
            trace.innermost = Some(Rc::new((Expansion { name, span }, trace.clone())));
            trace.written_use = Some(trace.place(whole));
        }
    }

    /// Where the form being expanded stands; or if a macro's template wrote it, where that was used.
    pub fn place_of_use(&self) -> Option<Span> {
        Some(self.context.trace.place(self.site()?.span))
    }

    fn is_standard(&self, keyword: &Syntax) -> bool {
        let owner = keyword.resolve().and_then(|label| self.units().get(label.unit));
        owner.is_some_and(|owner| owner.is_standard)
    }
}
