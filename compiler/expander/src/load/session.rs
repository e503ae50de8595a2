//! Finding libraries by name, and expanding each once.

use std::cell::OnceCell;
use std::mem::{replace, take};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Span, wire};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Input;
use super::catalogue::Listing;
use super::files::{Files, listed};
use super::include::Inclusion;
use super::{Host, Options, Program, standard};
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::{self, MainFile};
use crate::expand::{self, Job, Units};
use crate::interpret::Watchdog;
use crate::module::{Declaration, LAST_RESORT, LibraryName, Unit};
use crate::source::{self, Source};

/// The expansion of one program.
pub(crate) struct Session {
    pub files: Files,
    pub options: Options,
    pub units: Units,
    pub watchdog: Watchdog,
    /// The program, if it is running and not being expanded.
    pub running: Option<Rc<Program>>,
    /// The innermost file that is being expanded, or else evaluated code.
    pub job: Job,
    /// What that has looked at, and how each file was last included in it.
    pub(super) inputs: Vec<Input>,
    pub(super) inclusions: FxHashMap<Name, Inclusion>,
    /// The libraries that the program's own file declares, until they are expanded.
    declared: FxHashMap<LibraryName, Declaration>,
    /// The files of libraries that Rust calls, where their names need not lead.
    pub(super) placed: FxHashMap<LibraryName, PathBuf>,
    /// The chain of imports that is being followed.
    loading: Vec<LibraryName>,
    /// The same, to look names up in.
    under_way: FxHashSet<LibraryName>,
    /// The libraries that have errors, so that none is expanded again for its next importer.
    failures: FxHashMap<LibraryName, Box<Diagnostic>>,
    pub(super) catalogue: OnceCell<Vec<Listing>>,
    /// The standard bindings that the program is known to assign.
    pub(super) assigned: Vec<Name>,
}

impl Session {
    pub fn new(host: Rc<dyn Host>, options: &Options, library_dirs: Vec<PathBuf>) -> Session {
        Session {
            files: Files::new(host, library_dirs),
            options: options.clone(),
            units: Units::new(dialect::keywords()),
            watchdog: Watchdog::new(),
            running: None,
            job: Job::new(Name::new("eval"), false),
            inputs: Vec::new(),
            inclusions: FxHashMap::default(),
            declared: FxHashMap::default(),
            placed: FxHashMap::default(),
            loading: Vec::new(),
            under_way: FxHashSet::default(),
            failures: FxHashMap::default(),
            catalogue: OnceCell::new(),
            assigned: Vec::new(),
        }
    }

    /// Forgets what has been found in files, since a running program may have put one right.
    pub fn forget_files(&mut self) {
        self.failures.clear();
        self.inputs.clear();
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
        self.units.get(name.unit_id()).is_some()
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
        if let Some(unit) = self.units.get(name.unit_id()) {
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
        Ok(self.units.add(unit?))
    }

    fn begin_loading(&mut self, name: &LibraryName) {
        self.loading.push(name.clone());
        self.under_way.insert(name.clone());
    }

    fn load_library(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Unit> {
        if let Some(declaration) = self.declared.remove(name) {
            let file = span.map_or(Name::new(""), |span| span.file);
            return self.in_job(file, |session| expand::unit(session, declaration)).0;
        }
        if let Some(unit) = self.find_standard(name).and_then(wire::decode::<Unit>) {
            unit.imports.iter().try_for_each(|(import, _)| self.library(import, span).map(drop))?;
            return Ok(unit);
        }
        let path = self.find_file(name).ok_or_else(|| self.not_found(name, span))?;
        self.load_file(&path, Some(name), span, |session, source| {
            let given = session.options.dialect;
            let declaration =
                dialect::library_file(session, source, name, given)?.ok_or_else(|| {
                    Diagnostic::new(
                        format!("`{}` does not declare the library `{name}`", path.display()),
                        span,
                    )
                })?;
            expand::unit(session, declaration)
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
        let unit = self.load_file(path, None, None, |session, source| {
            let Options { dialect, is_script, .. } = session.options;
            let file = MainFile { own_name: session.own_name(), dialect, is_script };
            let (libraries, main) = dialect::program_file(session, source, file)?;
            let names: Vec<_> =
                libraries.iter().filter_map(|library| library.name.clone()).collect();
            session.declared = names.iter().cloned().zip(libraries).collect();
            let mut errors = Vec::new();
            for name in &names {
                match session.library(name, session.job.start()) {
                    Ok(library) => session.job.declarations.push((name.clone(), library)),
                    Err(error) => errors.push(*error),
                }
            }
            Diagnostic::gather(errors)?;
            main.name.iter().for_each(|name| session.begin_loading(name));
            expand::unit(session, main)
        })?;
        self.loading.clear();
        self.under_way.clear();
        Ok(self.units.add(unit))
    }

    /// The unit of a file, from the cache or from `expand`.
    fn load_file(
        &mut self,
        path: &Path,
        library: Option<&LibraryName>,
        wanted_at: Option<Span>,
        expand: impl FnOnce(&mut Session, Source) -> Result<Unit>,
    ) -> Result<Unit> {
        let bytes = self.files.read(path, wanted_at)?;
        let key = self.cache_key(path, &bytes, library);
        // A cache entry has no index.
        if self.job.index.is_none()
            && let Some(unit) = self.recall(key)?
        {
            return Ok(unit);
        }
        let file = self.files.name(path);
        let source = source::read(file, &source::decode(file, &bytes)?, false)?;
        let (unit, job, mut inputs) = self.in_job(file, |session| expand(session, source));
        if !job.declarations.is_empty() {
            return unit;
        }
        inputs.extend(job.consulted.iter().map(|path| self.observe(path)));
        Ok(self.remember(key, inputs, unit?))
    }

    /// Does `work` as the job of `file`. Also gives that job, and what it has looked at.
    fn in_job<T>(&mut self, file: Name, work: impl FnOnce(&mut Self) -> T) -> (T, Job, Vec<Input>) {
        let job = Job { index: self.job.index.take(), ..Job::new(file, self.job.is_standard) };
        let outer = replace(&mut self.job, job);
        let (inputs, inclusions) = (take(&mut self.inputs), take(&mut self.inclusions));
        let result = work(self);
        self.inclusions = inclusions;
        let outer = Job { index: self.job.index.take(), ..outer };
        (result, replace(&mut self.job, outer), replace(&mut self.inputs, inputs))
    }
}
