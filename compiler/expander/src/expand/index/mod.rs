//! Where each binding is made and used. It follows labels, so it sees through macros, renaming imports
//! and shadowing as the expansion does.

mod tolerance;
mod trail;

use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::trail::Trail;
use super::binding::Hidden;
use super::keyword::is_keyword;
use super::{Expander, name_of};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{ImportSet, Imported};

#[derive(Clone, Default)]
pub struct Index {
    /// One in a template counts once for each binding, however often that is filled.
    pub(crate) occurrences: FxHashSet<Occurrence>,
}

/// An index, and all else that an expansion notes down only for an editor.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub index: Index,
    pub links: Vec<Link>,
    /// Each label that a module has made to stand for another, and that other.
    pub synonyms: Vec<(Label, Label)>,
    /// Those that the expansion went past. Where there are notes, a unit with errors is still made.
    pub errors: Vec<Diagnostic>,
    /// The same for text that had to be mended, and for declarations that were passed over.
    pub misreadings: Vec<Diagnostic>,
    pub trail: Option<Trail>,
    /// They are resolved when their unit has all its definitions.
    mentions: Vec<Syntax>,
    pattern_variables: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Occurrence {
    /// If a macro has made the name up, this is whatever it took the context from, or its own use.
    pub span: Span,
    pub name: Name,
    pub label: Label,
    pub role: Role,
    /// A macro's template wrote it.
    pub is_introduced: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
    Definition,
    Use,
    /// The keyword of a form that a macro has rewritten.
    MacroUse,
    Export,
    /// An import, an export or an alias that gives the binding this other name.
    Renaming(Name),
    /// In a template as it was written. The macro's output may yet bind it, or quote it.
    Mention,
}

/// An import, an `include` or a `load`, and the file that it leads to.
#[derive(Clone, Copy)]
pub struct Link {
    pub span: Span,
    pub file: Name,
    /// The file's forms become part of the module that has the link.
    pub is_inclusion: bool,
}

/// The identifiers of one binding.
#[derive(Default)]
pub struct Occurrences {
    /// A top level may have several, and a standard library's binding has none.
    pub definitions: FxHashSet<Span>,
    pub uses: FxHashSet<Span>,
}

impl Index {
    /// The bindings that the identifier at this place makes or uses. One in a template may have many.
    pub fn at(&self, file: &str, line: u32, column: u32) -> impl Iterator<Item = Occurrences> {
        let is_there = |span: Span| {
            (span.file.as_str(), span.line) == (file, line)
                && (span.column..span.column + span.length).contains(&column)
        };
        let here = self.occurrences.iter().filter(|it| is_there(it.span));
        let mut bindings: FxHashMap<_, Occurrences> =
            here.map(|it| (it.label, Occurrences::default())).collect();
        for it in &self.occurrences {
            match (bindings.get_mut(&it.label), it.role) {
                (Some(binding), Role::Definition) => _ = binding.definitions.insert(it.span),
                (Some(binding), _) => _ = binding.uses.insert(it.span),
                (None, _) => {}
            }
        }
        bindings.into_values()
    }

    fn add(&mut self, identifier: &Syntax, span: Option<Span>, label: Label, role: Role) {
        if let (Some(span), Some(name), false) =
            (span, identifier.as_identifier(), Hidden::is(label))
        {
            let is_introduced = is_introduced(identifier);
            self.occurrences.insert(Occurrence { span, name, label, role, is_introduced });
        }
    }
}

impl Notes {
    pub fn new(has_trail: bool) -> Notes {
        Notes { trail: has_trail.then(Trail::default), ..Notes::default() }
    }

    fn resolve_mentions(&mut self) {
        for identifier in std::mem::take(&mut self.mentions) {
            if let Some(label) = identifier.resolve() {
                self.index.add(&identifier, identifier.span, label, Role::Mention);
            }
        }
    }
}

fn is_introduced(identifier: &Syntax) -> bool {
    !identifier.wrap.has_marks_of(&Wrap::default())
}

/// Calls `visit` with each identifier in `form`, and whether it is quoted.
fn for_each_identifier(form: &Syntax, is_quoted: bool, visit: &mut impl FnMut(&Syntax, bool)) {
    if form.as_identifier().is_some() {
        return visit(form, is_quoted);
    }
    let is_quoted = is_quoted || form.head().is_some_and(|head| is_keyword(&head, "quote"));
    let (items, tail) = form.as_dotted().unwrap_or((form.as_vector().unwrap_or_default(), None));
    items.iter().chain(&tail).for_each(|part| for_each_identifier(part, is_quoted, visit));
}

impl Expander<'_> {
    pub(super) fn notes(&mut self) -> Option<&mut Notes> {
        self.loader.job_mut().notes.as_mut()
    }

    pub(super) fn index_definition(&mut self, identifier: &Syntax, label: Label) {
        let around = self.context.span;
        let Some(notes) = self.notes() else { return };
        let span = identifier.span.or(around.filter(|_| !is_introduced(identifier)));
        notes.index.add(identifier, span, label, Role::Definition);
        notes.trail.iter_mut().for_each(|trail| trail.note_binder(identifier));
    }

    pub fn index_use(&mut self, identifier: &Syntax, label: Label) {
        self.index_as(identifier, label, Role::Use);
    }

    pub fn index_as(&mut self, identifier: &Syntax, label: Label, role: Role) {
        if let Some(notes) = self.notes() {
            notes.index.add(identifier, identifier.span, label, role);
        }
    }

    /// The export of `identifier` as `name`.
    pub fn index_export(&mut self, identifier: &Syntax, label: Label, name: Name) {
        self.index_as(identifier, label, Role::Export);
        if name != name_of(identifier) {
            self.index_as(identifier, label, Role::Renaming(name));
        }
    }

    /// An identifier that may name a definition which is still to come.
    pub fn index_mention(&mut self, identifier: &Syntax) {
        if let Some(notes) = self.notes().filter(|_| identifier.span.is_some()) {
            notes.mentions.push(identifier.clone());
            notes.trail.iter_mut().for_each(|trail| trail.note_place(identifier));
        }
    }

    /// A template, with the `variables` of its pattern if no rib binds them, as in `syntax-rules`.
    pub(super) fn index_template(&mut self, template: &Syntax, variables: &[(Syntax, usize)]) {
        let unit = self.unit.id;
        let Some(notes) = self.notes() else { return };
        // These labels count down, so that all others are the same with and without an index.
        let first = u32::MAX - notes.pattern_variables;
        let label = |place: usize| Label { unit, index: first - place as u32, is_top_level: false };
        notes.pattern_variables += variables.len() as u32;
        for (place, (variable, _)) in variables.iter().enumerate() {
            notes.index.add(variable, variable.span, label(place), Role::Definition);
        }
        for_each_identifier(template, false, &mut |identifier, is_quoted| match variables
            .iter()
            .position(|(variable, _)| variable.binds(identifier))
        {
            Some(place) => self.index_use(identifier, label(place)),
            None if is_quoted => {}
            None => self.index_mention(identifier),
        });
    }

    pub(super) fn index_macro_use(&mut self, keyword: &Syntax, form: &Syntax, output: &Syntax) {
        let Some(notes) = self.notes() else { return };
        if let Some(label) = keyword.resolve() {
            notes.index.add(keyword, keyword.span, label, Role::MacroUse);
        }
        notes.trail.iter_mut().for_each(|trail| trail.note_step(form, output));
    }

    /// Notes what is in scope where `form` stands.
    pub(super) fn index_place(&mut self, form: &Syntax) {
        if let Some(trail) = self.notes().and_then(|notes| notes.trail.as_mut()) {
            trail.note_place(form);
        }
    }

    /// What `set` makes of the `exports` of its origin. The names that it spells out are indexed.
    pub fn select(&mut self, set: &ImportSet, exports: Vec<Imported>) -> Result<Vec<Imported>> {
        let is_indexed = self.notes().is_some();
        for part in std::iter::successors(Some(set).filter(|_| is_indexed), |set| set.inner()) {
            let Some(inner) = part.inner().filter(|_| !part.named().is_empty()) else { continue };
            let offered = inner.select(exports.clone()).unwrap_or_default();
            for (place, identifier) in part.named().into_iter().enumerate() {
                let role = match part {
                    ImportSet::Rename(_, pairs) | ImportSet::Alias(_, pairs) => {
                        Role::Renaming(pairs[place].1)
                    }
                    _ => Role::Use,
                };
                if let Some(export) = offered.iter().find(|it| it.name == name_of(identifier)) {
                    self.index_as(identifier, export.label, role);
                }
            }
        }
        set.select(exports)
    }
}
