//! A whole program: its own unit, those that it imports, and those that it will ask for as it runs.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::{UnitId, wire};
use rustc_hash::FxHashSet;

use super::{Host, Options, Session, standard};
use crate::diagnostic::{Diagnostic, Result, SourceFile};
use crate::dialect::{self, mzscheme};
use crate::expand::{Index, Loader, Notes, PRIMITIVES};
use crate::lint;
use crate::module::{Fingerprint, ImportSet, LibraryName, Mention, Need, Origin, Unit};
use crate::source::{SourcePaths, written};

/// A program and every unit that it needs, at any phase.
#[derive(Default)]
pub struct Program {
    /// Each unit comes after its imports, unless it imports the program's own, which is last.
    pub units: Vec<Rc<Unit>>,
    /// Each module that its code names by a literal, after that literal's spelling.
    pub(crate) named: Vec<(String, LibraryName)>,
    /// The same for those that could not be expanded, with the error. It is raised when they are asked for.
    pub faults: Vec<(String, String)>,
    /// If the options asked for them.
    pub warnings: Vec<Diagnostic>,
    /// The files that hold the text of a `define-rust`.
    pub rust_files: Vec<Arc<SourceFile>>,
    /// Where its files are. No fingerprint depends on that.
    pub paths: SourcePaths,
}

/// Expands `file` and all that it imports. It must run in [`crate::with_deep_stack`].
pub fn expand_program(
    file: &Path,
    options: &Options,
    host: Rc<dyn Host>,
) -> std::result::Result<Program, Box<Diagnostic>> {
    let mut session = Session::of_program(file, options, host);
    let main = session.settling(|session| session.load_program(file));
    let main = main.map_err(|error| session.files.illustrate(error))?;
    if options.lacks_expander && main.evaluation.need != Need::None {
        let message = format!("`{}` evaluates code, which needs the expander", file.display());
        return Err(Diagnostic::new(message, None)
            .help("without it, `load` must stand at the top level of a script, and name an existing file by a literal")
            .help("`cargo scheme build` makes an executable that carries it, unless it is given `--no-expander`"));
    }
    let mut program = Program::default();
    let mut seen = FxHashSet::from_iter([main.id]);
    session.gather_imports(&main, &mut seen, &mut program.units);

    let (mut asker, mut next) = (Some(Rc::clone(&main)), 0);
    while let Some(unit) = asker.filter(|_| main.evaluation.need != Need::None) {
        for named in unit
            .evaluation
            .mentions
            .iter()
            .filter_map(|mention| program.follow(&mut session, mention))
            .collect::<Vec<_>>()
        {
            session.gather(&named, &mut seen, &mut program.units);
        }
        (asker, next) = (program.units.get(next).cloned(), next + 1);
    }
    program.units.push(main);
    session.apply_record_equality(&mut program.units);
    program.rust_files = session.files.with_rust(&program.units);
    program.paths = session.files.shown_paths.clone();
    if options.warns {
        program.warnings = lint::warnings(&session, &program.units);
    }
    Ok(program)
}

/// The index of `file` and all that it imports, as far as they can be expanded, and their errors. It
/// must run in [`crate::with_deep_stack`].
pub fn index_program(
    file: &Path,
    options: &Options,
    host: Rc<dyn Host>,
) -> (Index, Vec<Diagnostic>) {
    let mut session = Session::of_program(file, options, host);
    session.job.notes = Some(Notes::default());
    let errors = session
        .settling(|session| session.load_program(file))
        .map_or_else(|error| error.separate(), |_| Vec::new());
    let Notes { index, misreadings, errors: passed, .. } =
        session.job.notes.take().unwrap_or_default();
    let errors = [misreadings, passed, errors].concat();
    (index, session.files.illustrate_all(errors))
}

impl Program {
    pub fn main(&self) -> &Rc<Unit> {
        self.units.last().expect("a program has its own unit")
    }

    /// Whether it needs the expander as it runs.
    pub fn evaluates(&self) -> bool {
        self.main().evaluation.need != Need::None
    }

    pub fn fingerprint(&self) -> Fingerprint {
        let mentions = wire::encode(&(self.named.clone(), self.faults.clone()));
        Fingerprint::of(
            self.units.iter().map(|unit| &unit.fingerprint.0[..]).chain([&mentions[..]]),
        )
    }

    /// The units that it names by literals, but for any that imports the program's own.
    pub fn compiled_in(&self) -> Vec<UnitId> {
        let mut late = FxHashSet::from_iter([self.main().id]);
        for unit in &self.units {
            if unit.dependencies().any(|id| late.contains(&id)) {
                late.insert(unit.id);
            }
        }
        self.named.iter().map(|(_, name)| name.unit_id()).filter(|id| !late.contains(id)).collect()
    }

    /// Its libraries, all compiled in and none run, under a program that does nothing but evaluate.
    pub fn without_body(mut self) -> Program {
        let mut empty = Unit::empty(LibraryName::new(&["repl"]));
        (empty.id, empty.is_program) = (Unit::program_id(), true);
        empty.evaluation.need = Need::Some;
        if let Some(main) = self.units.pop_if(|main| main.is_program) {
            empty.evaluation.declares = main.evaluation.declares.clone();
        }
        let libraries = self.units.iter().filter(|unit| !unit.is_standard);
        self.named = Vec::from_iter(libraries.map(|it| (it.name.written(), it.name.clone())));
        self.units.push(Rc::new(empty.sealed()));
        self
    }

    /// As an executable carries it, beside the `image` of the standard libraries.
    pub fn encode(&self, image: &[u8]) -> Vec<u8> {
        let is_in_image = |unit: &Unit| {
            unit.name.is(PRIMITIVES) || standard::expanded(image, &unit.name).is_some()
        };
        let own = self.units.iter().filter(|unit| !is_in_image(unit));
        let units: Vec<Rc<[u8]>> = own.map(|unit| wire::encode(&**unit).into()).collect();
        wire::encode(&(units, (self.named.clone(), self.faults.clone())))
    }

    pub(crate) fn decode(bytes: &[u8]) -> Option<Program> {
        let (units, (named, faults)): (Vec<Rc<[u8]>>, _) = wire::decode(bytes)?;
        let units =
            units.iter().map(|unit| wire::decode(unit).map(Rc::new)).collect::<Option<_>>()?;
        Some(Program { units, named, faults, ..Program::default() })
    }

    /// The unit that a literal names, if there is one now. One that cannot be found may be there when
    /// the program runs.
    fn follow(&mut self, loader: &mut dyn Loader, mention: &Mention) -> Option<Rc<Unit>> {
        let set = match mention {
            Mention::Path(path) => ImportSet::All(mzscheme::origin(loader, path).ok()?),
            Mention::Import(spec) => dialect::header_import(spec).ok()?.set,
        };
        let Origin::Library(name, _, Some(form)) = set.origin() else { return None };
        let spelling = written(form);
        let is_new = self.named.iter().all(|it| it.0 != spelling)
            && self.faults.iter().all(|it| it.0 != spelling);
        if !is_new || !loader.has_library(name) {
            return None;
        }
        match loader.import(name, None) {
            Ok(unit) if unit.is_standard => return None,
            Ok(unit) => {
                self.named.push((spelling, unit.name.clone()));
                return Some(unit);
            }
            Err(error) => self.faults.push((spelling, error.to_string())),
        }
        None
    }
}

impl Session {
    pub(crate) fn of_program(file: &Path, options: &Options, host: Rc<dyn Host>) -> Session {
        let library_dirs = options.library_dirs_for(file, &*host);
        Session::new(host, options, library_dirs)
    }

    /// Adds `unit` to `order` after all that it imports, but for those that have been `seen`.
    pub(super) fn gather(
        &self,
        unit: &Rc<Unit>,
        seen: &mut FxHashSet<UnitId>,
        order: &mut Vec<Rc<Unit>>,
    ) {
        if seen.insert(unit.id) {
            self.gather_imports(unit, seen, order);
            order.push(Rc::clone(unit));
        }
    }

    fn gather_imports(&self, unit: &Unit, seen: &mut FxHashSet<UnitId>, order: &mut Vec<Rc<Unit>>) {
        let imports = unit.imports.iter().filter_map(|(name, _)| self.units.get(name.unit_id()));
        imports.for_each(|import| self.gather(import, seen, order));
    }

    /// Takes the units of `program` as they are, so that no file of those names is looked at. The
    /// code that it evaluates knows the modules that it declares.
    pub(crate) fn adopt(&mut self, program: Rc<Program>) -> Result<()> {
        self.adopt_units(&program.units)?;
        for (known_as, name) in &program.main().evaluation.declares {
            let unit = self.units.get(name.unit_id()).cloned();
            self.job.declarations.extend(unit.map(|unit| (known_as.clone(), unit)));
        }
        self.files.shown_paths.extend(&program.paths);
        self.running = Some(program);
        Ok(())
    }

    /// The same for libraries. It fails if it has another unit under the name of one.
    pub(crate) fn adopt_units(&mut self, units: &[Rc<Unit>]) -> Result<()> {
        let differs = |it: &&Rc<Unit>| {
            self.units.get(it.id).is_some_and(|own| own.fingerprint != it.fingerprint)
        };
        if let Some(unit) = units.iter().find(differs) {
            return Err(Diagnostic::new(
                format!("two libraries are named `{}`", unit.name.written()),
                None,
            ));
        }
        for unit in units {
            self.look_for_record_equality(unit);
            self.units.add(Rc::clone(unit));
        }
        let mut imports = units.iter().flat_map(|unit| &unit.imports);
        imports.try_for_each(|(name, _)| self.library(name, None).map(drop))
    }
}
