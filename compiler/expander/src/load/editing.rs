//! Loading for an editor: each file gets an index, an error ends as little as it can, and what has been
//! expanded is kept in memory from one session to the next.
//!
//! Positions name a file by its real path here. So one expansion of it serves programs in any directory.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Span, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Input;
use super::catalogue::{Header, Listing};
use super::{Host, Options, Session};
use crate::analysis::{Analysis, Detail};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Link, Notes};
use crate::interpret::{Interrupt, Watchdog};
use crate::lint;
use crate::module::{Fingerprint, LibraryName, Unit};
use crate::source::{self, Source};

/// What outlives the sessions. It holds one entry for each file, so edits do not make it grow.
#[derive(Default)]
pub struct Analyser {
    /// Raising it ends the analysis that is under way. Nothing of that is kept.
    interrupt: Interrupt,
    expansions: RefCell<FxHashMap<Slot, Rc<Expansion>>>,
    pub(super) standard_units: RefCell<FxHashMap<UnitId, Rc<Unit>>>,
    pub(super) standard_listings: OnceCell<Vec<Listing>>,
    pub(super) headers: RefCell<FxHashMap<PathBuf, (Fingerprint, Option<Header>)>>,
}

/// A file, and the library that it was loaded as.
type Slot = (Name, Option<LibraryName>);

struct Expansion {
    /// Of the file's content and the options.
    key: Fingerprint,
    inputs: Vec<Input>,
    /// If it has errors, the library directories, which their messages may depend on.
    failed_in: Option<Vec<PathBuf>>,
    unit: Result<Rc<Unit>>,
    notes: Rc<Notes>,
}

/// What a session for an editor gathers.
pub(super) struct Editing {
    pub analyser: Rc<Analyser>,
    detail: Detail,
    /// Of each file, after those of its imports.
    notes: Vec<Rc<Notes>>,
    errors: Vec<Diagnostic>,
    /// The units that have errors, or import one that has.
    spoilt: FxHashSet<UnitId>,
}

impl Analyser {
    pub fn new(interrupt: Interrupt) -> Rc<Analyser> {
        Rc::new(Analyser { interrupt, ..Analyser::default() })
    }

    /// Expands `file` and all that it imports, as far as they can be. It must run in
    /// [`crate::with_deep_stack`].
    pub fn analyse(
        self: &Rc<Self>,
        file: &Path,
        options: &Options,
        host: Rc<dyn Host>,
        detail: Detail,
    ) -> Analysis {
        self.run(Session::of_program(file, options, host), file, detail)
    }

    /// The same for a standard library, in a copy of their sources in `dir`.
    pub fn analyse_standard(
        self: &Rc<Self>,
        file: &Path,
        dir: &Path,
        options: &Options,
        host: Rc<dyn Host>,
        detail: Detail,
    ) -> Analysis {
        self.run(Session::of_standard(host, options, dir), file, detail)
    }

    fn run(self: &Rc<Self>, mut session: Session, file: &Path, detail: Detail) -> Analysis {
        session.start_editing(Rc::clone(self), detail);
        let mut main = None;
        let outcome = session.settling(|session| {
            let loaded = session.load_program(file);
            main = loaded.as_ref().ok().cloned();
            let errors = std::mem::take(&mut session.editing().errors);
            Diagnostic::gather(errors.into_iter().chain(loaded.err().map(|error| *error)))
        });
        let errors = outcome.map_or_else(|errors| errors.separate(), |()| Vec::new());
        let mut units = Vec::new();
        if let Some(main) = main.as_ref().filter(|_| errors.is_empty() && session.options.warns) {
            session.gather(main, &mut FxHashSet::default(), &mut units);
        }
        let own_file = main.as_ref().and_then(|main| main.file);
        let own: Vec<_> = units.iter().filter(|it| it.file == own_file).cloned().collect();
        let warnings = lint::warnings_of(&session, &units, &own);
        Analysis {
            file: session.files.name(file),
            diagnostics: [session.files.illustrate_all(errors), warnings].concat(),
            rust_files: session.files.with_rust(&own),
            checked: own,
            notes: std::mem::take(&mut session.editing().notes),
            main,
            units: session.units,
        }
    }
}

impl Session {
    fn start_editing(&mut self, analyser: Rc<Analyser>, detail: Detail) {
        self.files.names_in_full = true;
        self.watchdog = Watchdog::raising(analyser.interrupt.clone());
        let (notes, errors, spoilt) = Default::default();
        self.editing = Some(Editing { analyser, detail, notes, errors, spoilt });
    }

    /// For a session that starts over in the place of another, which had `old`.
    pub(super) fn resume_editing(&mut self, old: Editing) {
        self.start_editing(old.analyser, old.detail);
    }

    fn editing(&mut self) -> &mut Editing {
        self.editing.as_mut().expect("the session is for an editor")
    }

    pub(super) fn analyser(&self) -> Option<&Analyser> {
        self.editing.as_ref().map(|editing| &*editing.analyser)
    }

    /// The forms of a file. For an editor, they are mended if need be.
    pub(super) fn read_source(
        &mut self,
        file: Name,
        bytes: &[u8],
        fold_case: bool,
    ) -> Result<Source> {
        let text = source::decode(file, bytes)?;
        let Some(notes) = self.job.notes.as_mut().filter(|_| self.editing.is_some()) else {
            return source::read(file, &text, fold_case);
        };
        let (source, fault) = source::read_mended(file, &text, fold_case)?;
        notes.misreadings.extend(fault.map(|fault| *fault));
        Ok(source)
    }

    /// Notes that the form at `span` leads to `file`.
    pub(super) fn note_link(&mut self, span: Option<Span>, file: Name, is_inclusion: bool) {
        if let (Some(notes), Some(span)) = (&mut self.job.notes, span) {
            notes.links.push(Link { span, file, is_inclusion });
        }
    }

    /// The library `name`, for the file that is being expanded.
    pub(super) fn imported(&mut self, name: &LibraryName, span: Option<Span>) -> Result<Rc<Unit>> {
        let unit = self.library(name, span);
        if self.editing.is_some() {
            let fingerprint = unit.as_ref().ok().map(|unit| unit.fingerprint);
            self.inputs.push(Input::Import(name.clone(), fingerprint));
            let file = match &unit {
                Ok(unit) => unit.file,
                Err(_) => self.find_file(name).map(|path| self.files.name(&path)),
            };
            file.into_iter().for_each(|file| self.note_link(span, file, false));
        }
        unit
    }

    /// The unit of a file that holds `bytes`, from memory or from `expand`.
    pub(super) fn load_for_editor(
        &mut self,
        path: &Path,
        bytes: &[u8],
        library: Option<&LibraryName>,
        expand: impl FnOnce(&mut Session, Source) -> Result<Unit>,
    ) -> Result<Rc<Unit>> {
        let (analyser, file) = (Rc::clone(&self.editing().analyser), self.files.name(path));
        let (slot, key) = ((file, library.cloned()), self.memory_key(bytes));
        let has_trail = library.is_none() && self.editing().detail == Detail::Syntax;
        let known = analyser.expansions.borrow().get(&slot).cloned();
        let expansion = match known.filter(|it| !has_trail && it.key == key && self.is_current(it))
        {
            Some(expansion) => expansion,
            None => {
                let notes = Notes::new(has_trail);
                let (expansion, is_whole) = self.expand_anew(file, bytes, key, notes, expand);
                if is_whole && !has_trail && !analyser.interrupt.is_raised() {
                    analyser.expansions.borrow_mut().insert(slot, Rc::clone(&expansion));
                }
                expansion
            }
        };
        // The file for Chez Scheme alone is tried next, and only an error leads there.
        if library.is_some_and(|name| {
            expansion.failed_in.is_some() && self.last_resort_for(name, path).is_some()
        }) {
            let Notes { errors, misreadings, .. } = &*expansion.notes;
            Diagnostic::gather(misreadings.iter().chain(errors).cloned())?;
        }
        self.editing().take_in(&expansion)
    }

    /// Also tells whether the expansion is all that the session has got from the file.
    fn expand_anew(
        &mut self,
        file: Name,
        bytes: &[u8],
        key: Fingerprint,
        notes: Notes,
        expand: impl FnOnce(&mut Session, Source) -> Result<Unit>,
    ) -> (Rc<Expansion>, bool) {
        let (outer, assigned) = (self.job.notes.replace(notes), self.assigned.len());
        let (unit, job, mut inputs) = self.in_job(file, |session| {
            let source = session.read_source(file, bytes, false)?;
            expand(session, source)
        });
        let notes = std::mem::replace(&mut self.job.notes, outer).unwrap_or_default();
        inputs.extend(job.consulted.iter().map(|path| self.observe(path)));
        let has_failed = unit.is_err() || !notes.errors.is_empty() || !notes.misreadings.is_empty();
        let failed_in = has_failed.then(|| self.files.library_dirs.clone());
        let expansion =
            Expansion { key, inputs, failed_in, unit: unit.map(Rc::new), notes: Rc::new(notes) };
        (Rc::new(expansion), job.declarations.is_empty() && self.assigned.len() == assigned)
    }

    fn memory_key(&self, content: &[u8]) -> Fingerprint {
        let Options { dialect, is_script, prefers_built_in_srfis, features, .. } = &self.options;
        let context = (dialect, is_script, prefers_built_in_srfis, features, &self.assigned);
        Fingerprint::of([format!("{context:?}").as_bytes(), content])
    }

    /// It loads the imports of `expansion`, to see whether they are the same.
    fn is_current(&mut self, expansion: &Expansion) -> bool {
        expansion.failed_in.as_ref().is_none_or(|dirs| *dirs == self.files.library_dirs)
            && expansion.inputs.iter().all(|input| self.still_holds(input))
    }
}

impl Editing {
    /// As in a compilation, an error in the text or in an import holds back those that may follow from it.
    fn take_in(&mut self, expansion: &Expansion) -> Result<Rc<Unit>> {
        let notes = &expansion.notes;
        let has_spoilt_import = expansion.inputs.iter().any(
            |input| matches!(input, Input::Import(name, _) if self.spoilt.contains(&name.unit_id())),
        );
        self.notes.push(Rc::clone(notes));
        self.errors.extend_from_slice(&notes.misreadings);
        if notes.misreadings.is_empty() && !has_spoilt_import {
            self.errors.extend_from_slice(&notes.errors);
        }
        match (&expansion.unit, notes.misreadings.first()) {
            (Ok(unit), _) if has_spoilt_import || expansion.failed_in.is_some() => {
                self.spoilt.insert(unit.id);
            }
            (Err(_), Some(cause)) => return Err(Box::new(cause.clone())),
            _ => {}
        }
        expansion.unit.clone()
    }
}
