//! What an editor can ask about a file and its imports, whether or not they have errors.
//!
//! A position names a file of the user's by its real path, and a standard library's by its path in
//! `stdlib/`.

mod rewriting;

use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax};

use crate::core::Prim;
use crate::diagnostic::{Diagnostic, SourceFile};
use crate::expand::binding::Hidden;
use crate::expand::{Link, Notes, Occurrence, Trail, Units, primitive_of};
use crate::module::{Meaning, Unit};
use crate::source;

pub use self::rewriting::Steps;

/// How much an analysis keeps of the file itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Bindings,
    /// Also its scopes and its macro steps. For those it is always expanded anew.
    Syntax,
}

pub struct Analysis {
    pub file: Name,
    /// The errors in any of the files. If there are none and the options ask for it, the file's warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The file's own unit, unless an error has ended its expansion.
    pub main: Option<Rc<Unit>>,
    /// The units that the warnings are for, and the files in which those have Rust.
    pub checked: Vec<Rc<Unit>>,
    pub rust_files: Vec<Arc<SourceFile>>,
    /// The file's own comes last.
    pub(crate) notes: Vec<Rc<Notes>>,
    pub(crate) units: Units,
}

/// A binding that comes with the compiler.
pub enum BuiltIn {
    /// With its name in its table, and what follows it in a use.
    Keyword {
        name: &'static str,
        operands: &'static str,
    },
    Primitive(Prim),
    /// It is defined in the standard library that has this file, or in a file which that includes.
    Library(Name),
}

impl Analysis {
    pub fn occurrences(&self) -> impl Iterator<Item = &Occurrence> {
        self.modules().flatten()
    }

    /// The same, module by module.
    pub fn modules(&self) -> impl Iterator<Item = impl Iterator<Item = &Occurrence> + Clone> {
        self.notes.iter().map(|notes| notes.index.occurrences.iter())
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.notes.iter().flat_map(|notes| &notes.links)
    }

    /// Whether `other` is a part of the file, by `include` or `load`.
    pub fn includes(&self, other: Name) -> bool {
        let mut links = self.notes.last().into_iter().flat_map(|notes| &notes.links);
        links.any(|link| link.is_inclusion && link.file == other)
    }

    /// Each label that stands for another, and that other, in the order in which they were made.
    pub fn synonyms(&self) -> impl Iterator<Item = &(Label, Label)> {
        self.notes.iter().flat_map(|notes| &notes.synonyms)
    }

    pub fn built_in(&self, label: Label) -> Option<BuiltIn> {
        if let Some(keyword) = self.units.keyword(label) {
            return Some(BuiltIn::Keyword { name: keyword.name, operands: keyword.operands });
        }
        let library = || self.units.get(label.unit).filter(|unit| unit.is_standard)?.file;
        primitive_of(label).map(BuiltIn::Primitive).or_else(|| library().map(BuiltIn::Library))
    }

    /// Whether `label` is a built-in keyword, or a macro at some top level.
    pub fn is_keyword(&self, label: Label) -> bool {
        let meaning = self.units.meaning(label);
        self.units.keyword(label).is_some()
            || matches!(
                meaning,
                Some(Meaning::Rules(_) | Meaning::Transformer(_) | Meaning::Fenced(..))
            )
    }

    /// The name of the library or module at whose top level `label` is bound.
    pub fn library_of(&self, label: Label) -> Option<String> {
        let unit =
            self.units.get(label.unit).filter(|unit| label.is_top_level && !unit.is_program)?;
        Some(if unit.is_standard { unit.name.as_public()? } else { unit.name.clone() }.written())
    }

    /// What is in scope in the first of `forms` that has been expanded, or else at the top level. It needs
    /// [`Detail::Syntax`].
    pub fn scope(&self, mut forms: impl Iterator<Item = Span>) -> Vec<(Name, Label)> {
        let Some(trail) = self.trail() else { return Vec::new() };
        let context = forms.find_map(|span| trail.context_at(span)).unwrap_or(&trail.top_level);
        let names = context.visible_names().into_iter();
        let bindings = names.filter_map(|name| Some((name, context.resolve(name)?)));
        bindings.filter(|(_, label)| !Hidden::is(*label)).collect()
    }

    /// The output of the macro that is used at `span`, as text. It needs [`Detail::Syntax`].
    pub fn expansion(&self, span: Span, steps: Steps) -> Option<String> {
        let trail = self.trail()?;
        Some(rewriting::text(trail, trail.output_of(trail.macro_use_at(span)?)?, steps))
    }

    fn trail(&self) -> Option<&Trail> {
        self.notes.last()?.trail.as_ref()
    }
}

/// The forms of `text`, mended if need be. Its lines end in line feeds.
pub fn forms_of(file: Name, text: &str) -> Vec<Syntax> {
    source::read_mended(file, text, false).map_or(Vec::new(), |(source, _)| source.forms)
}

/// The error for which [`forms_of`] would have to mend `text`.
pub fn misreading_of(file: Name, text: &str) -> Option<Diagnostic> {
    source::read(file, text, false).err().map(|error| *error)
}
