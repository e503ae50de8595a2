//! The expansion of one file: what it may look at, and the modules that it declares.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax, UnitId};

use super::cache::Input;
use super::{Fingerprint, LibraryName, Session, Unit};
use crate::diagnostic::{Diagnostic, Result};
use crate::source;

/// It notes what it looks at, for the cache.
pub(crate) struct Job<'s, 'a> {
    pub session: &'s mut Session<'a>,
    /// The file's name in positions.
    pub file: Name,
    pub(super) inputs: Vec<Input>,
    /// The modules that it has declared so far, by the names that it knows them by. A later one hides
    /// an earlier. A cache entry holds one unit, so a file that has any is expanded each time.
    pub declarations: Vec<(LibraryName, Rc<Unit>)>,
}

impl<'s, 'a> Job<'s, 'a> {
    pub fn new(session: &'s mut Session<'a>, file: Name) -> Self {
        Job { session, file, inputs: Vec::new(), declarations: Vec::new() }
    }

    /// Where an error about the whole file points.
    pub fn start(&self) -> Option<Span> {
        Some(Span { file: self.file, line: 1, column: 1, length: 1 })
    }

    /// A name that no unit has, for a module that this file is about to declare as `name`.
    pub fn unused_name(&self, name: &LibraryName) -> LibraryName {
        let numbered = |count: usize| {
            let place = format!(
                "in {}{}",
                self.file,
                if count > 1 { format!(" {count}") } else { String::new() }
            );
            LibraryName([&name.0[..], &[Name::new(&place)]].concat())
        };
        let is_free = |name: &LibraryName| self.session.unit(name.unit_id()).is_none();
        (1..).map(numbered).find(is_free).expect("there are only so many units")
    }

    /// Makes `unit` known to the rest of the file as `name`.
    pub fn declare(&mut self, name: LibraryName, unit: Unit) -> Rc<Unit> {
        let unit = self.session.add(unit);
        self.declarations.push((name, Rc::clone(&unit)));
        unit
    }

    pub fn declared(&self, name: &LibraryName) -> Option<&Rc<Unit>> {
        self.declarations.iter().rfind(|(declared, _)| declared == name).map(|(_, unit)| unit)
    }

    pub fn import(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        if let Some(unit) = self.declared(name) {
            return Ok(Rc::clone(unit));
        } else if name.is_internal() && !self.session.expands_standard {
            return Err(self.session.not_found(name, span));
        }
        let name = self.built_in_srfi(name).unwrap_or_else(|| name.clone());
        self.session.library(&name, span)
    }

    /// The built-in library that `name` stands for, if it names a SRFI that no directory has.
    fn built_in_srfi(&mut self, name: &LibraryName) -> Option<LibraryName> {
        let built_in = name.as_built_in_srfi().filter(|it| self.session.can_import(it, true))?;
        let is_overridden = self.session.overrides_srfi(name);
        self.inputs.push(Input::Srfi(name.clone(), is_overridden));
        (!is_overridden).then_some(built_in)
    }

    /// The library that is a dialect's language.
    pub fn language(&mut self, name: &LibraryName) -> Result<Rc<Unit>> {
        self.session.library(name, None)
    }

    pub fn has_library(&mut self, name: &LibraryName) -> bool {
        if self.declared(name).is_some() || self.built_in_srfi(name).is_some() {
            return true;
        }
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
