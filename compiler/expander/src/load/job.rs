//! The expansion of one file: what it may look at, and the modules that it declares.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax, UnitId};
use rustc_hash::FxHashMap;

use super::Session;
use super::cache::Input;
use super::files::listed;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Fingerprint, LibraryName, Unit};
use crate::source;

/// How deeply included files may include others, so that a file that includes itself ends.
const MAX_INCLUSIONS: usize = 100;

/// It notes what it looks at, for the cache.
pub(crate) struct Job<'s, 'a> {
    pub session: &'s mut Session<'a>,
    /// The file's name in positions.
    pub file: Name,
    pub(super) inputs: Vec<Input>,
    /// The modules that it has declared so far, by the names that it knows them by. A later one hides
    /// an earlier. A cache entry holds one unit, so a file that has any is expanded each time.
    pub declarations: Vec<(LibraryName, Rc<Unit>)>,
    /// How each file was last included.
    inclusions: FxHashMap<Name, Inclusion>,
}

struct Inclusion {
    includer: Name,
    span: Option<Span>,
    depth: usize,
}

impl<'s, 'a> Job<'s, 'a> {
    pub fn new(session: &'s mut Session<'a>, file: Name) -> Self {
        let (inputs, declarations, inclusions) = Default::default();
        Job { session, file, inputs, declarations, inclusions }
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
        let files = &self.session.files;
        let includer = name.span.map(|span| span.file).filter(|&file| files.path(file).is_some());
        let includer = includer.unwrap_or(self.file);
        let beside = files.path(includer).and_then(Path::parent).map(Path::to_owned);
        let mut dirs = Vec::from_iter(beside);
        let has_it = |dir: &PathBuf| files.host.is_file(&dir.join(file_name));
        let (is_beside, library_dirs) = (dirs.iter().any(has_it), files.library_dirs.clone());
        if !is_beside {
            dirs.extend(self.linked_directory(includer));
        }
        dirs.extend(library_dirs);
        dirs.dedup();
        for path in dirs.iter().map(|dir| dir.join(file_name)) {
            let files = &mut self.session.files;
            if !files.host.is_file(&path) {
                self.inputs.push(Input::file(&path, None));
                continue;
            }
            let (bytes, file) = (files.read(&path, name.span)?, files.name(&path));
            self.inputs.push(Input::file(&path, Some(&bytes)));
            self.inputs.push(Input::Named(path.to_string_lossy().into_owned(), file));
            self.note_inclusion(file, includer, name)?;
            return Ok(source::read(file, &source::decode(file, &bytes)?, fold_case)?.forms);
        }
        Err(Diagnostic::new(format!("cannot find `{file_name}` to include"), name.span)
            .help(format!("looked in {}", listed(&dirs))))
    }

    fn note_inclusion(&mut self, file: Name, includer: Name, at: &Syntax) -> Result<()> {
        let depth = self.inclusions.get(&includer).map_or(0, |it| it.depth) + 1;
        self.inclusions.insert(file, Inclusion { includer, span: at.span, depth });
        if depth <= MAX_INCLUSIONS {
            return Ok(());
        }
        // A path such as `../lib/a.scm` is longer each time around, so files go by their last parts.
        let last_part = |file: Name| file.as_str().rsplit('/').next().unwrap_or_default();
        let includers =
            std::iter::successors(Some(includer), |it| Some(self.inclusions.get(it)?.includer));
        let includers: Vec<_> = includers.take(MAX_INCLUSIONS).collect();
        let mut chain: Vec<_> = includers.iter().copied().map(last_part).collect();
        let own = last_part(file);
        let Some(start) = chain.iter().position(|other| *other == own) else {
            let message = format!("inclusions nest more than {MAX_INCLUSIONS} deep");
            return Err(Diagnostic::new(message, at.span).fatal());
        };
        chain.truncate(start + 1);
        let cycle: Vec<_> = chain.iter().rev().chain([&own]).map(|it| format!("`{it}`")).collect();
        let first_repeat = includers.iter().rev().filter(|it| last_part(**it) == own).nth(1);
        let span = first_repeat.and_then(|it| self.inclusions.get(it)?.span).or(at.span);
        let error = Diagnostic::new(format!("`{own}` includes itself"), span).fatal();
        Err(if start == 0 { error } else { error.help(cycle.join(" includes ")) })
    }

    /// The id of a program's unit, which no library's name gives.
    pub fn program_id(&self) -> UnitId {
        Fingerprint::of([]).unit_id()
    }
}
