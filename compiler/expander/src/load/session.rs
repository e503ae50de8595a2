//! Finding libraries by name, and expanding each once.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Span, UnitId, wire};
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::Listing;
use super::files::{Files, listed};
use super::{Host, Job, Options, standard};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Declaration, LAST_RESORT, LibraryName, Meaning, Unit};
use crate::source::{self, Source};
use crate::{dialect, expand};

/// The expansion of one program.
pub(crate) struct Session<'a> {
    pub files: Files<'a>,
    pub options: &'a Options,
    /// The sources at hand are those of the standard libraries.
    pub expands_standard: bool,
    units: FxHashMap<UnitId, Rc<Unit>>,
    /// The libraries that the program's own file declares, until they are expanded.
    declared: FxHashMap<LibraryName, Declaration>,
    /// The files of libraries that Rust calls, where their names need not lead.
    pub(super) placed: FxHashMap<LibraryName, PathBuf>,
    /// The chain of imports that is being followed.
    loading: Vec<LibraryName>,
    /// The same, to look names up in.
    under_way: FxHashSet<LibraryName>,
    /// The libraries that have errors, so that none is expanded again for its next importer.
    pub failures: FxHashMap<LibraryName, Box<Diagnostic>>,
    pub(super) catalogue: OnceCell<Vec<Listing>>,
}

impl<'a> Session<'a> {
    pub fn new(host: &'a dyn Host, options: &'a Options, library_dirs: Vec<PathBuf>) -> Self {
        let primitives = Rc::new(expand::primitives_library());
        Session {
            files: Files::new(host, library_dirs),
            options,
            expands_standard: false,
            units: FxHashMap::from_iter([(primitives.id, primitives)]),
            declared: FxHashMap::default(),
            placed: FxHashMap::default(),
            loading: Vec::new(),
            under_way: FxHashSet::default(),
            failures: FxHashMap::default(),
            catalogue: OnceCell::new(),
        }
    }

    /// A unit that has been loaded. Every label that an expansion can meet is of such a unit.
    pub fn unit(&self, id: UnitId) -> Option<&Rc<Unit>> {
        self.units.get(&id)
    }

    /// What `label` means to the importers of its unit.
    pub fn meaning(&self, label: Label) -> Option<&Meaning> {
        self.unit(label.unit)?.meaning(label.index)
    }

    /// The units of `roots`, and all that may run with them but the standard libraries.
    pub fn run_with(&self, roots: impl Iterator<Item = UnitId>) -> FxHashSet<UnitId> {
        let (mut found, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(id) = pending.pop() {
            let unit = self.unit(id).filter(|unit| !unit.is_standard && found.insert(id));
            pending.extend(unit.iter().flat_map(|unit| unit.dependencies()));
        }
        found
    }

    pub(super) fn add(&mut self, unit: Unit) -> Rc<Unit> {
        let unit = Rc::new(unit);
        self.add_shared(&unit);
        unit
    }

    pub(super) fn add_shared(&mut self, unit: &Rc<Unit>) {
        self.units.insert(unit.id, Rc::clone(unit));
    }

    /// No file replaces a standard library.
    pub(super) fn find_standard(&self, name: &LibraryName) -> Option<&'static [u8]> {
        standard::find(self.options.standard_libraries, name)
    }

    /// Whether a library directory has a SRFI that is also built in. A file that was written for Chez
    /// Scheme alone is the last resort, and so comes after that.
    pub(super) fn overrides_srfi(&self, name: &LibraryName) -> bool {
        let is_portable = |path: PathBuf| !path.to_string_lossy().ends_with(LAST_RESORT);
        self.declared.contains_key(name) || self.find_file(name).is_some_and(is_portable)
    }

    pub(super) fn can_import(&self, name: &LibraryName, may_be_internal: bool) -> bool {
        if name.is_internal() && !may_be_internal {
            return false;
        }
        self.units.contains_key(&name.unit_id())
            || self.declared.contains_key(name)
            || self.is_loading(name)
            || self.failures.contains_key(name)
            || self.find_standard(name).is_some()
            || self.find_file(name).is_some()
    }

    pub(super) fn is_loading(&self, name: &LibraryName) -> bool {
        self.under_way.contains(name)
    }

    /// The library of this name, for the import at `span`.
    pub fn library(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        if let Some(unit) = self.unit(name.unit_id()) {
            return Ok(Rc::clone(unit));
        } else if let Some(error) = self.failures.get(name) {
            return Err(error.clone());
        } else if self.is_loading(name) {
            let chain = self.loading.iter().skip_while(|other| *other != name);
            let cycle: Vec<_> = chain.chain([name]).map(LibraryName::written).collect();
            return Err(Diagnostic::new(format!("`{}` imports itself", name.written()), span)
                .help(cycle.join(" imports ")));
        }
        self.begin_loading(name);
        let unit = self.load_library(name, span);
        self.loading.pop();
        self.under_way.remove(name);
        // An error at the import itself is one for each import.
        if let Some(error) = unit.as_ref().err().filter(|error| error.span != span) {
            self.failures.insert(name.clone(), error.clone());
        }
        Ok(self.add(unit?))
    }

    fn begin_loading(&mut self, name: &LibraryName) {
        self.loading.push(name.clone());
        self.under_way.insert(name.clone());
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

    pub(super) fn not_found(&self, name: &LibraryName, span: Option<Span>) -> Box<Diagnostic> {
        let file = name
            .file_names()
            .into_iter()
            .find(|file| file.extension().is_some_and(|it| it == "sld"));
        let mut error = Diagnostic::new(format!("cannot find the library `{name}`"), span);
        // Evaluated code has no position, and may well expect the failure.
        error.replacement = span.and_then(|_| self.library_like(name));
        error.help.extend(name.starts_with("srfi").then(|| self.built_in_srfis()));
        error
            .help(format!(
                "looked for `{}` (or .sls, .ss, .scm) in {}",
                file.unwrap_or_default().display(),
                listed(&self.files.library_dirs)
            ))
            .help("`-L DIR` adds a library directory")
    }

    pub(super) fn load_program(&mut self, path: &Path) -> Result<Rc<Unit>> {
        let unit = self.load_file(path, None, None, |job, source| {
            let (libraries, main) = dialect::program_file(job, source)?;
            let names: Vec<_> =
                libraries.iter().filter_map(|library| library.name.clone()).collect();
            job.session.declared = names.iter().cloned().zip(libraries).collect();
            let mut errors = Vec::new();
            for name in &names {
                match job.session.library(name, job.start()) {
                    Ok(library) => job.declarations.push((name.clone(), library)),
                    Err(error) => errors.push(*error),
                }
            }
            Diagnostic::gather(errors)?;
            main.name.iter().for_each(|name| job.session.begin_loading(name));
            expand::unit(job, main)
        })?;
        self.loading.clear();
        self.under_way.clear();
        Ok(self.add(unit))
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
        let Job { inputs, declarations, .. } = job;
        Ok(if declarations.is_empty() { self.remember(key, inputs, unit) } else { unit })
    }
}
