//! The session as an expansion sees it. It notes what it is asked, for the cache.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax, UnitId};

use super::Session;
use super::cache::Input;
use super::grants::not_granted;
use super::paths::absolute;
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect;
use crate::evaluate::Answerer;
use crate::expand::{
    self, Context, Exporters, Job, LoadedFile, Loader, Outcome, Registry, UnitBuilder, Units,
};
use crate::interpret::Instances;
use crate::module::{FilePath, LibraryName, Unit};

impl Loader for Session {
    fn units(&self) -> &Units {
        &self.units
    }

    fn job(&self) -> &Job {
        &self.job
    }

    fn job_mut(&mut self) -> &mut Job {
        &mut self.job
    }

    fn import(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        if let Some(unit) = self.job.declared(name).filter(|_| self.job.grants.is_none()) {
            return Ok(Rc::clone(unit));
        } else if !self.is_granted(name) {
            return Err(not_granted(&format!("import `{}`", name.written()), span));
        } else if name.is_internal() && !self.job.is_standard {
            return Err(self.not_found(name, span));
        }
        let meant = self.meant_by(name);
        if name.as_srfi().is_some() || name.synonym().is_some() {
            self.inputs.push(Input::Meant(name.clone(), meant.clone()));
        }
        self.imported(&meant, span)
    }

    fn language(&mut self, name: &LibraryName) -> Result<Rc<Unit>> {
        self.imported(&self.stand_in_for(name), None)
    }

    fn wish_assignable(&mut self, label: Label) {
        self.note_assignment(label);
    }

    fn declare_library(&mut self, form: &Syntax) -> Result<bool> {
        let Some(mut library) = dialect::library(self, form, None)? else { return Ok(false) };
        self.unless_confined("declare a library", form)?;
        let name =
            library.name.take().ok_or_else(|| Diagnostic::new("a library needs a name", None))?;
        library.name = Some((self as &mut dyn Loader).unused_name(&name));
        let unit = expand::unit(self, library)?;
        self.declare(name, unit);
        Ok(true)
    }

    fn declare(&mut self, name: LibraryName, unit: Unit) -> Rc<Unit> {
        let unit = self.units.add(unit);
        self.job.declarations.push((name, Rc::clone(&unit)));
        unit
    }

    fn has_library(&mut self, name: &LibraryName) -> bool {
        if self.job.grants.is_some() {
            return self.is_granted(name);
        } else if self.job.declared(name).is_some() {
            return true;
        }
        let exists = self.exists(name);
        self.inputs.push(Input::Library(name.clone(), exists));
        exists
    }

    fn search_also(&mut self, dirs: &[PathBuf]) {
        let known = &mut self.files.library_dirs;
        for dir in dirs {
            if !known.contains(dir) && !known.iter().any(|it| absolute(it) == absolute(dir)) {
                known.push(dir.clone());
            }
        }
    }

    fn has_feature(&self, feature: Name) -> bool {
        self.options.features.iter().any(|it| it == feature.as_str())
    }

    fn exporters(&self, name: Name, notation: Notation) -> Option<Exporters> {
        self.find_exporters(name, notation)
    }

    fn library_at(&mut self, path: &FilePath, form: &Syntax) -> Result<LibraryName> {
        self.unless_confined("import a file", form)?;
        // This comes first, or a source that the run finds by chance would be a second instance.
        self.compiled_in(path).map_or_else(|| self.find_module(path, form), Ok)
    }

    fn resolved_name(&self, library: &LibraryName) -> Name {
        Name::new(&format!(",{}", self.identity(library)))
    }

    fn include(&mut self, name: &Syntax, fold_case: bool, dirs: &[PathBuf]) -> Result<Vec<Syntax>> {
        match self.job.grants.clone() {
            None => self.included_forms(name, fold_case, dirs),
            Some(grants) if grants.dirs.is_empty() => Err(not_granted("include a file", name.span)),
            Some(grants) => self.included_forms(name, fold_case, &grants.dirs),
        }
    }

    fn loaded_file(&mut self, name: &Syntax, dirs: &[PathBuf]) -> Option<LoadedFile> {
        self.find_loaded(name, dirs)
    }

    fn has_expander(&self) -> bool {
        !self.options.lacks_expander
    }

    fn path_of(&self, file: Name) -> Option<&Path> {
        self.files.path(file)
    }

    fn new_registry(&self, unit: UnitId, notation: Notation) -> Registry {
        let (dirs, watchdog) = (self.files.library_dirs.clone(), self.watchdog.clone());
        let instances =
            Instances::for_expansion(unit, notation, dirs, watchdog.interrupt().clone());
        let next_index = self.first_labels.get(&unit).copied().unwrap_or(0);
        Registry { next_index, ..Registry::new(instances, watchdog) }
    }

    fn answer(
        &mut self,
        registry: &mut Registry,
        unit: &mut UnitBuilder,
        context: &Context,
        outcome: Outcome,
    ) -> Outcome {
        Answerer { session: self, registry, unit, context: context.clone() }.carry_on(outcome)
    }
}
