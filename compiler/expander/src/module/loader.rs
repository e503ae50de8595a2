//! Finding libraries by name, and expanding each once.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax, UnitId, wire};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Input;
use super::files::Files;
use super::{Declaration, Fingerprint, Host, LibraryName, Options, Unit, standard};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::{self, Source};
use crate::{dialect, expand};

/// The first part of the names of the libraries that no program may import by name.
const INTERNAL: &str = "cargo-scheme";

/// The expansion of one program.
pub(crate) struct Session<'a> {
    pub files: Files<'a>,
    pub options: &'a Options,
    /// The sources at hand are those of the standard libraries.
    pub expands_standard: bool,
    units: FxHashMap<UnitId, Rc<Unit>>,
    /// The libraries that the program's own file declares, until they are expanded.
    declared: FxHashMap<LibraryName, Declaration>,
    /// The chain of imports that is being followed.
    loading: Vec<LibraryName>,
}

/// The expansion of one file. It notes what it looks at, for the cache.
pub(crate) struct Job<'s, 'a> {
    pub session: &'s mut Session<'a>,
    /// The file's name in positions.
    pub file: Name,
    inputs: Vec<Input>,
    /// A cache entry holds one unit, so a file that declares more is expanded each time.
    declares_units: bool,
}

impl<'a> Session<'a> {
    pub(super) fn new(
        host: &'a dyn Host,
        options: &'a Options,
        library_dirs: Vec<PathBuf>,
    ) -> Self {
        let primitives = Rc::new(expand::primitives_library());
        Session {
            files: Files::new(host, library_dirs),
            options,
            expands_standard: false,
            units: FxHashMap::from_iter([(primitives.id, primitives)]),
            declared: FxHashMap::default(),
            loading: Vec::new(),
        }
    }

    /// A unit that has been loaded. Every label that an expansion can meet is of such a unit.
    pub fn unit(&self, id: UnitId) -> Option<&Rc<Unit>> {
        self.units.get(&id)
    }

    /// `main` and all that it imports, imports first.
    pub(super) fn needed_by(&self, main: &Rc<Unit>) -> Vec<Rc<Unit>> {
        fn visit(
            session: &Session,
            unit: &Rc<Unit>,
            seen: &mut FxHashSet<UnitId>,
            order: &mut Vec<Rc<Unit>>,
        ) {
            if seen.insert(unit.id) {
                let imports =
                    unit.imports.iter().filter_map(|(name, _)| session.unit(name.unit_id()));
                imports.for_each(|import| visit(session, import, seen, order));
                order.push(Rc::clone(unit));
            }
        }
        let mut order = Vec::new();
        visit(self, main, &mut FxHashSet::default(), &mut order);
        order
    }

    fn find_file(&self, name: &LibraryName) -> Option<PathBuf> {
        let file_names = name.file_names();
        let dirs = self.files.library_dirs.iter();
        dirs.flat_map(|dir| file_names.iter().map(|file| dir.join(file)))
            .find(|path| self.files.host.is_file(path))
    }

    /// A library directory may replace a built-in SRFI, but no other standard library.
    fn find_standard(&self, name: &LibraryName) -> Option<&'static [u8]> {
        standard::find(self.options.standard_libraries, name)
            .filter(|_| !name.starts_with("srfi") || self.find_file(name).is_none())
    }

    pub(super) fn can_import(&self, name: &LibraryName, may_be_internal: bool) -> bool {
        if name.starts_with(INTERNAL) && !may_be_internal {
            return false;
        }
        self.units.contains_key(&name.unit_id())
            || self.declared.contains_key(name)
            || self.is_loading(name)
            || self.find_standard(name).is_some()
            || self.find_file(name).is_some()
    }

    pub(super) fn is_loading(&self, name: &LibraryName) -> bool {
        self.loading.contains(name)
    }

    /// The library of this name, for the import at `span`.
    pub(super) fn library(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        if let Some(unit) = self.unit(name.unit_id()) {
            return Ok(Rc::clone(unit));
        }
        if let Some(start) = self.loading.iter().position(|other| other == name) {
            let cycle: Vec<_> =
                self.loading[start..].iter().chain([name]).map(|it| it.to_string()).collect();
            return Err(Diagnostic::new(format!("`{name}` imports itself"), span)
                .help(cycle.join(" imports ")));
        }
        self.loading.push(name.clone());
        let unit = Rc::new(self.load_library(name, span)?);
        self.loading.pop();
        self.units.insert(unit.id, Rc::clone(&unit));
        Ok(unit)
    }

    fn load_library(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Unit> {
        if let Some(declaration) = self.declared.remove(name) {
            let file = span.map_or(Name::new(""), |span| span.file);
            return expand::unit(&mut Job::new(self, file), declaration);
        }
        if let Some(unit) = self.find_standard(name).and_then(wire::decode::<Unit>) {
            unit.imports.iter().try_for_each(|(import, _)| self.library(import, span).map(drop))?;
            return Ok(unit);
        }
        let path = self.find_file(name).ok_or_else(|| self.not_found(name, span))?;
        self.load_file(&path, Some(name), span, |job, source| {
            let declaration = dialect::library_file(job, source, name)?.ok_or_else(|| {
                Diagnostic::new(
                    format!("`{}` does not declare the library `{name}`", path.display()),
                    span,
                )
            })?;
            expand::unit(job, declaration)
        })
    }

    fn not_found(&self, name: &LibraryName, span: Option<Span>) -> Box<Diagnostic> {
        let shown = |dir: &PathBuf| {
            if dir.as_os_str().is_empty() { "`.`".into() } else { format!("`{}`", dir.display()) }
        };
        let dirs: Vec<_> = self.files.library_dirs.iter().map(shown).collect();
        let file = name
            .file_names()
            .into_iter()
            .find(|file| file.extension().is_some_and(|it| it == "sld"));
        Diagnostic::new(format!("cannot find the library `{name}`"), span)
            .help(format!(
                "looked for `{}` (or .sls, .ss, .scm) in {}",
                file.unwrap_or_default().display(),
                dirs.join(", ")
            ))
            .help("`-L DIR` adds a library directory")
    }

    pub(super) fn load_program(&mut self, path: &Path) -> Result<Rc<Unit>> {
        let unit = self.load_file(path, None, None, |job, source| {
            let (libraries, main) = dialect::program_file(job, source)?;
            let names: Vec<_> =
                libraries.iter().filter_map(|library| library.name.clone()).collect();
            job.session.declared = names.iter().cloned().zip(libraries).collect();
            for name in &names {
                job.session.library(name, job.start())?;
            }
            job.session.loading.extend(main.name.clone());
            job.declares_units = !names.is_empty();
            expand::unit(job, main)
        })?;
        Ok(Rc::new(unit))
    }

    /// The unit of a file, from the cache or from `expand`.
    fn load_file(
        &mut self,
        path: &Path,
        library: Option<&LibraryName>,
        wanted_at: Option<Span>,
        expand: impl FnOnce(&mut Job, Source) -> Result<Unit>,
    ) -> Result<Unit> {
        let bytes = self.files.read(path, wanted_at)?;
        let key = self.cache_key(path, &bytes, library);
        if let Some(unit) = self.recall(key)? {
            return Ok(unit);
        }
        let file = self.files.name(path);
        let source = source::read(file, &source::decode(file, &bytes)?, false)?;
        let mut job = Job::new(self, file);
        let unit = expand(&mut job, source)?;
        let Job { inputs, declares_units, .. } = job;
        Ok(if declares_units { unit } else { self.remember(key, inputs, unit) })
    }
}

impl<'s, 'a> Job<'s, 'a> {
    fn new(session: &'s mut Session<'a>, file: Name) -> Self {
        Job { session, file, inputs: Vec::new(), declares_units: false }
    }

    /// Where an error about the whole file points.
    pub fn start(&self) -> Option<Span> {
        Some(Span { file: self.file, line: 1, column: 1, length: 1 })
    }

    /// Makes a unit that the file declares at `span` known by its name.
    pub fn declare(&mut self, unit: Unit, span: Option<Span>) -> Result<()> {
        if self.session.units.contains_key(&unit.id) {
            return Err(Diagnostic::new(
                format!("the module `{}` is declared twice", unit.name),
                span,
            ));
        }
        self.declares_units = true;
        self.session.units.insert(unit.id, Rc::new(unit));
        Ok(())
    }

    pub fn import(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        if name.starts_with(INTERNAL) && !self.session.expands_standard {
            return Err(self.session.not_found(name, span));
        }
        self.session.library(name, span)
    }

    /// The library that is a dialect's language.
    pub fn language(&mut self, name: &LibraryName) -> Result<Rc<Unit>> {
        self.session.library(name, None)
    }

    pub fn has_library(&mut self, name: &LibraryName) -> bool {
        let exists = self.session.can_import(name, false);
        self.inputs.push(Input::Library(name.clone(), exists));
        exists
    }

    /// Notes a file that expand-time code opened.
    pub fn consulted(&mut self, path: &Path) {
        self.inputs.push(self.session.observe(path));
    }

    /// The forms of the file that the string `name` names: beside the file that `name` stands in, or
    /// in a library directory.
    pub fn include(&mut self, name: &Syntax, fold_case: bool) -> Result<Vec<Syntax>> {
        let Some(file_name) = name.as_string() else {
            return Err(Diagnostic::new("expected the name of a file, as a string", name.span));
        };
        let files = &mut self.session.files;
        let includer = name.span.and_then(|span| files.path(span.file)).or(files.path(self.file));
        let dirs = includer
            .and_then(Path::parent)
            .into_iter()
            .chain(files.library_dirs.iter().map(PathBuf::as_path));
        for path in dirs.map(|dir| dir.join(file_name)).collect::<Vec<_>>() {
            if !files.host.is_file(&path) {
                self.inputs.push(Input::file(&path, None));
                continue;
            }
            let (bytes, file) = (files.read(&path, name.span)?, files.name(&path));
            self.inputs.push(Input::file(&path, Some(&bytes)));
            self.inputs.push(Input::Named(path.to_string_lossy().into_owned(), file));
            return Ok(source::read(file, &source::decode(file, &bytes)?, fold_case)?.forms);
        }
        Err(Diagnostic::new(format!("cannot find `{file_name}` to include"), name.span)
            .help("looked beside this file, then in the library directories"))
    }

    /// The id of a program's unit, which no library's name gives.
    pub fn program_id(&self) -> UnitId {
        Fingerprint::of([]).unit_id()
    }
}
