//! All that an expansion knows of what is outside it.
//!
//! Loading and expanding call each other, since a macro may expand into an import. The loader notes
//! what it is asked, so the cache knows all that a unit depends on.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::Stop;
use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax, UnitId};
use cargo_scheme_runtime::value::Value;

use super::{Context, LoadedFile, Notes, Registry, UnitBuilder, Units};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{FilePath, LibraryName, Meaning, Origin, Template, Unit, VersionReference};

/// How a run of Scheme code has ended.
pub(crate) type Outcome = std::result::Result<Value, Stop>;

pub(crate) trait Loader {
    fn units(&self) -> &Units;
    fn job(&self) -> &Job;
    fn job_mut(&mut self) -> &mut Job;

    /// The library `name`, for the import at `span`.
    fn import(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>>;
    /// A library that the compiler itself asks for, such as a dialect's language.
    fn language(&mut self, name: &LibraryName) -> Result<Rc<Unit>>;
    /// Makes `unit` known to the rest of the file as `name`.
    fn declare(&mut self, name: LibraryName, unit: Unit) -> Rc<Unit>;
    /// Expands and declares the library that `form` is, if it is one.
    fn declare_library(&mut self, form: &Syntax) -> Result<bool>;

    /// Notes that a standard binding is assigned. That fails now, but may not in another attempt.
    fn wish_assignable(&mut self, label: Label);

    fn has_library(&mut self, name: &LibraryName) -> bool;
    fn has_feature(&self, feature: Name) -> bool;
    /// For the help that an error gives. Those that suit code in `notation` come first.
    fn exporters(&self, name: Name, notation: Notation) -> Option<Exporters>;

    /// The name of the module at `path`, which `form` spells.
    fn library_at(&mut self, path: &FilePath, form: &Syntax) -> Result<LibraryName>;
    /// The symbol by which running code knows a module that is in a file.
    fn resolved_name(&self, library: &LibraryName) -> Name;

    /// The forms of the file that the string `name` names. It is looked for in `dirs` first.
    fn include(&mut self, name: &Syntax, fold_case: bool, dirs: &[PathBuf]) -> Result<Vec<Syntax>>;

    /// The same for a `load`, if the file is there yet.
    fn loaded_file(&mut self, name: &Syntax, dirs: &[PathBuf]) -> Option<LoadedFile>;

    /// Whether the program may carry the expander.
    fn has_expander(&self) -> bool;
    /// Where the file is that positions call `file`.
    fn path_of(&self, file: Name) -> Option<&Path>;

    /// Where the transformers for one unit run.
    fn new_registry(&self, unit: UnitId, notation: Notation) -> Registry;
    /// Adds library directories that the program has asked for, after those that there are.
    fn search_also(&mut self, dirs: &[PathBuf]);

    /// Carries a run of expand-time code on, until it stops for some other reason than a question.
    fn answer(
        &mut self,
        registry: &mut Registry,
        unit: &mut UnitBuilder,
        context: &Context,
        outcome: Outcome,
    ) -> Outcome;
}

/// The expansion of one file.
pub(crate) struct Job {
    /// The file's name in positions.
    pub file: Name,
    /// It is the source of a standard library.
    pub is_standard: bool,
    /// The modules that it has declared so far, by the names that it knows them by. A later one hides
    /// an earlier. A cache entry holds one unit, so a file that has any is expanded each time.
    pub declarations: Vec<(LibraryName, Rc<Unit>)>,
    /// The files that its expand-time code has opened, or asked about.
    pub consulted: Vec<PathBuf>,
    /// If they are wanted. They go on from job to job.
    pub notes: Option<Notes>,
    /// If it is a script that a Rust program confines.
    pub grants: Option<Rc<Grants>>,
}

/// All that a confined script may import or include.
#[derive(Clone, Default)]
pub(crate) struct Grants {
    pub libraries: Vec<UnitId>,
    /// With no symbolic links in them.
    pub dirs: Vec<PathBuf>,
}

/// The libraries that export some name.
pub(crate) struct Exporters {
    pub name: Name,
    /// As an import would spell them. There is at least one.
    pub libraries: Vec<String>,
    /// The name is known to be no keyword there.
    pub is_variable: bool,
}

impl Exporters {
    /// Adds them to the `diagnostic` that misses the name.
    pub fn offer(self, mut diagnostic: Box<Diagnostic>) -> Box<Diagnostic> {
        let Exporters { name, libraries, .. } = self;
        let quoted: Vec<_> = libraries.iter().map(|it| format!("`{it}`")).collect();
        diagnostic.help.extend(quoted.split_last().map(|(last, more)| match more {
            [] => format!("{last} exports `{name}`: import it"),
            _ => format!("{} and {last} export `{name}`: import one", more.join(", ")),
        }));
        diagnostic.exporters = libraries;
        diagnostic
    }
}

impl Job {
    pub fn new(file: Name, is_standard: bool) -> Job {
        let (declarations, consulted) = Default::default();
        Job { file, is_standard, declarations, consulted, notes: None, grants: None }
    }

    /// Where an error about the whole file points.
    pub fn start(&self) -> Option<Span> {
        Some(Span { file: self.file, line: 1, column: 1, length: 1 })
    }

    pub fn file_stem(&self) -> Name {
        Name::new(&Path::new(self.file.as_str()).file_stem().unwrap_or_default().to_string_lossy())
    }

    pub fn declared(&self, name: &LibraryName) -> Option<&Rc<Unit>> {
        self.declarations.iter().rfind(|(declared, _)| declared == name).map(|(_, unit)| unit)
    }
}

impl dyn Loader + '_ {
    /// A name that no unit has, for a module that the file is about to declare as `name`.
    pub fn unused_name(&self, name: &LibraryName) -> LibraryName {
        let numbered = |count: usize| {
            let number = if count > 1 { format!(" {count}") } else { String::new() };
            let place = Name::new(&format!("in {}{number}", self.job().file));
            LibraryName([&name.0[..], &[place]].concat())
        };
        let is_free = |name: &LibraryName| self.units().get(name.unit_id()).is_none();
        (1..).map(numbered).find(is_free).expect("there are only so many units")
    }

    /// The library that an import at `span` names, if it is one that can be imported.
    pub fn load_origin(&mut self, origin: &Origin, span: Option<Span>) -> Result<Rc<Unit>> {
        let (name, version, span) = match origin {
            Origin::Library(name, _, None) => return self.language(name),
            Origin::Library(name, version, Some(form)) => {
                (name.clone(), version, form.span.or(span))
            }
            Origin::Module(name) => (
                LibraryName(name.as_identifier().into_iter().collect()),
                &VersionReference::ANY,
                name.span.or(span),
            ),
        };
        let unit = self.import(&name, span)?;
        if let Some(template) = carried_template(&unit) {
            return Err(not_importable(&name, template, span));
        }
        if version.accepts(&unit.version) {
            return Ok(unit);
        }
        let found: Vec<_> = unit.version.iter().map(u64::to_string).collect();
        Err(Diagnostic::new(
            format!("`{name}` has version ({}), which is not one asked for", found.join(" ")),
            span,
        ))
    }
}

/// The module with import identifiers that `unit` stands for, if it stands for one.
fn carried_template(unit: &Unit) -> Option<&Template> {
    let Meaning::Module(interface) = unit.meaning(unit.interface.template?.index)? else {
        return None;
    };
    interface.as_template()
}

fn not_importable(name: &LibraryName, template: &Template, span: Option<Span>) -> Box<Diagnostic> {
    let identifiers = template.imports.iter().filter_map(Syntax::as_identifier);
    let identifiers: Vec<_> = identifiers.map(|it| format!("`{it}`")).collect();
    let message = format!(
        "`{name}` has import identifiers, so it cannot be imported: it needs {}",
        identifiers.join(", ")
    );
    Diagnostic::new(message, span).help("`include-module` in a `#!ganz` file can bind them")
}
