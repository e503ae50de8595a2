//! The syntax that an expansion has met, kept to answer questions about one place: what is in scope
//! there, and what a macro made of it.

use cargo_scheme_runtime::syntax::{Name, Span, Syntax, Wrap};
use rustc_hash::FxHashMap;

use crate::expand::{name_of, node_of};

/// Where a form starts. Its length would differ with the closers that mending has added.
type Start = (Name, u32, u32);

fn start_of(span: Span) -> Start {
    (span.file, span.line, span.column)
}

#[derive(Clone, Default)]
pub(crate) struct Trail {
    /// The context of the first form to be expanded at each place.
    contexts: FxHashMap<Start, Wrap>,
    /// That of the last unit's top level.
    pub top_level: Wrap,
    /// Each macro use and its output, by the use's node. A template's node recurs with other marks.
    steps: FxHashMap<usize, Vec<(Syntax, Syntax)>>,
    /// The first macro use at each place.
    uses: FxHashMap<Start, Syntax>,
    /// The identifiers that macros have introduced and bound.
    binders: FxHashMap<Name, Vec<Syntax>>,
}

impl Trail {
    pub(super) fn note_place(&mut self, form: &Syntax) {
        if let Some(span) = form.span {
            self.contexts.entry(start_of(span)).or_insert_with(|| form.wrap.clone());
        }
    }

    pub(super) fn note_step(&mut self, form: &Syntax, output: &Syntax) {
        self.steps.entry(node_of(form)).or_default().push((form.clone(), output.clone()));
        if let Some(span) = form.span {
            self.uses.entry(start_of(span)).or_insert_with(|| form.clone());
        }
    }

    pub(super) fn note_binder(&mut self, identifier: &Syntax) {
        if super::is_introduced(identifier) {
            self.binders.entry(name_of(identifier)).or_default().push(identifier.clone());
        }
    }

    pub fn context_at(&self, span: Span) -> Option<&Wrap> {
        self.contexts.get(&start_of(span))
    }

    pub fn macro_use_at(&self, span: Span) -> Option<&Syntax> {
        self.uses.get(&start_of(span))
    }

    /// What a macro made of `form`, if that is the use of one.
    pub fn output_of(&self, form: &Syntax) -> Option<&Syntax> {
        let steps = self.steps.get(&node_of(form))?;
        steps.iter().find(|(input, _)| input.wrap.has_marks_of(&form.wrap)).map(|step| &step.1)
    }

    /// Whether `identifier` is one that a macro has both introduced and bound.
    pub fn is_temporary(&self, identifier: &Syntax) -> bool {
        let namesakes = self.binders.get(&name_of(identifier));
        namesakes.is_some_and(|all| all.iter().any(|binder| binder.binds(identifier)))
    }
}
