//! Where each binding is made and used. It follows labels, so it sees through macros, renaming imports
//! and shadowing as the expansion does.

use cargo_scheme_runtime::syntax::{Label, Span, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;

#[derive(Default)]
pub struct Index {
    bindings: FxHashMap<Label, Occurrences>,
}

/// The identifiers of one binding. One in a template counts once, however often that is filled.
#[derive(Default)]
pub struct Occurrences {
    /// A top level may have several, and a standard library's binding has none.
    pub definitions: FxHashSet<Span>,
    pub uses: FxHashSet<Span>,
}

impl Index {
    /// The bindings that the identifier at this place makes or uses. One in a template may have many.
    pub fn at(&self, file: &str, line: u32, column: u32) -> impl Iterator<Item = &Occurrences> {
        let is_there = move |span: &Span| {
            (span.file.as_str(), span.line) == (file, line)
                && (span.column..span.column + span.length).contains(&column)
        };
        self.bindings.values().filter(move |it| it.definitions.iter().chain(&it.uses).any(is_there))
    }
}

impl Expander<'_> {
    pub(super) fn index_definition(&mut self, identifier: &Syntax, label: Label) {
        if let Some(binding) = self.occurrences(label) {
            binding.definitions.extend(identifier.span);
        }
    }

    pub(super) fn index_use(&mut self, identifier: &Syntax, label: Label) {
        if let Some(binding) = self.occurrences(label) {
            binding.uses.extend(identifier.span);
        }
    }

    fn occurrences(&mut self, label: Label) -> Option<&mut Occurrences> {
        Some(self.loader.job_mut().index.as_mut()?.bindings.entry(label).or_default())
    }
}
