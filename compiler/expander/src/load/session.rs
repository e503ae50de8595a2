//! Finding libraries by name, and expanding each once.

use std::cell::{OnceCell, RefCell};
use std::mem::{replace, take};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Span, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Input;
use super::catalogue::Listing;
use super::editing::Editing;
use super::files::Files;
use super::include::Inclusion;
use super::search::Contents;
use super::{Host, Options, Program};
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::{self, MainFile};
use crate::expand::{self, Job, Units};
use crate::interpret::Watchdog;
use crate::module::{Declaration, LibraryName, Unit};
use crate::source::Source;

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
    pub(super) loading: Vec<LibraryName>,
    /// The same, to look names up in.
    under_way: FxHashSet<LibraryName>,
    /// The libraries that have errors, so that none is expanded again for its next importer.
    failures: FxHashMap<LibraryName, Box<Diagnostic>>,
    /// What is in the files that the search for a library has had to read.
    pub(super) contents: RefCell<FxHashMap<PathBuf, Contents>>,
    /// It expands the standard libraries that are carried as source.
    pub(super) deferred: Option<Box<Session>>,
    pub(super) catalogue: OnceCell<Vec<Listing>>,
    /// The standard bindings that the program is known to assign.
    pub(super) assigned: Vec<Name>,
    /// Whether the program says how `equal?` is to compare some records.
    pub(super) compares_records: bool,
    /// If it is for an editor.
    pub(super) editing: Option<Editing>,
    /// For each library that has been reloaded, the index at which its labels start.
    pub(super) first_labels: FxHashMap<UnitId, u32>,
}

impl Session {
    pub fn new(host: Rc<dyn Host>, options: &Options, library_dirs: Vec<PathBuf>) -> Session {
        Session::with_units(Units::new(dialect::keywords()), host, options, library_dirs)
    }

    /// One that has loaded `units` already.
    pub fn with_units(
        units: Units,
        host: Rc<dyn Host>,
        options: &Options,
        library_dirs: Vec<PathBuf>,
    ) -> Session {
        Session {
            files: Files::new(host, library_dirs),
            options: options.clone(),
            units,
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
            contents: RefCell::default(),
            deferred: None,
            catalogue: OnceCell::new(),
            assigned: Vec::new(),
            compares_records: false,
            editing: None,
            first_labels: FxHashMap::default(),
        }
    }

    /// Forgets what has been found in files, since a running program may have put one right.
    pub fn forget_files(&mut self) {
        self.failures.clear();
        self.contents.get_mut().clear();
        self.inputs.clear();
    }

    /// Whether it has been met, or the program's own file declares it.
    pub(super) fn is_known(&self, name: &LibraryName) -> bool {
        self.units.get(name.unit_id()).is_some()
            || self.declared.contains_key(name)
            || self.is_loading(name)
            || self.failures.contains_key(name)
    }

    /// Whether there is something to load under this very name. It may yet prove to be another library.
    pub(super) fn can_import(&self, name: &LibraryName) -> bool {
        self.is_known(name) || self.is_standard(name) || self.find_file(name).is_some()
    }

    /// Whether a program that imports `name` gets a library.
    pub(super) fn exists(&self, name: &LibraryName) -> bool {
        let meant = self.meant_by(name);
        !name.is_internal() && (self.is_standard(&meant) || self.has_own(&meant))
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

    fn load_library(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        if let Some(declaration) = self.declared.remove(name) {
            let file = span.map_or(Name::new(""), |span| span.file);
            return self.in_job(file, |session| expand::unit(session, declaration)).0.map(Rc::new);
        } else if let Some(unit) = self.load_standard(name, span)? {
            return Ok(unit);
        }
        let path = self.find_file(name).ok_or_else(|| self.not_found(name, span))?;
        let unit = self.load_library_file(&path, name, span).or_else(|error| {
            // A library that has a version for Chez Scheme may well need that.
            let other = self.last_resort_for(name, &path).ok_or_else(|| error.clone())?;
            self.load_library_file(&other, name, span).map_err(|_| error)
        });
        unit.map_err(|mut error| {
            self.note_hiding(name, &path, &mut error);
            error
        })
    }

    fn load_library_file(
        &mut self,
        path: &Path,
        name: &LibraryName,
        span: Option<Span>,
    ) -> Result<Rc<Unit>> {
        self.load_file(path, Some(name), span, |session, source| {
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
    ) -> Result<Rc<Unit>> {
        let bytes = self.files.read(path, wanted_at)?;
        if self.editing.is_some() {
            return self.load_for_editor(path, &bytes, library, expand);
        }
        let key = self.cache_key(path, &bytes, library);
        // A cache entry has no index.
        if self.job.notes.is_none()
            && let Some(unit) = self.recall(key)?
        {
            return Ok(Rc::new(unit));
        }
        let file = self.files.name(path);
        let source = self.read_source(file, &bytes, false)?;
        let (unit, job, mut inputs) = self.in_job(file, |session| expand(session, source));
        if !job.declarations.is_empty() {
            return unit.map(Rc::new);
        }
        inputs.extend(job.consulted.iter().map(|path| self.observe(path)));
        Ok(Rc::new(self.remember(key, inputs, unit?)))
    }

    /// Does `work` as the job of `file`. Also gives that job, and what it has looked at.
    pub(super) fn in_job<T>(
        &mut self,
        file: Name,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Job, Vec<Input>) {
        let job = Job { notes: self.job.notes.take(), ..Job::new(file, self.job.is_standard) };
        let outer = replace(&mut self.job, job);
        let (inputs, inclusions) = (take(&mut self.inputs), take(&mut self.inclusions));
        let result = work(self);
        self.inclusions = inclusions;
        let outer = Job { notes: self.job.notes.take(), ..outer };
        (result, replace(&mut self.job, outer), replace(&mut self.inputs, inputs))
    }
}
