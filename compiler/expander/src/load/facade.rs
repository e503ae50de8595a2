//! Libraries that a Rust program calls.
//!
//! Each gets a *facade*: a unit that runs after it, with a plain procedure for each of its variables.
//! So the later passes need know nothing of re-exports, primitives or assignment.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::{Label, Name, Span};
use rustc_hash::FxHashSet;

use super::{Host, Options, Session, Shape};
use crate::core::{Expr, Var, Variable};
use crate::diagnostic::{Diagnostic, Result, SourceFile};
use crate::module::{Code, LibraryName, Meaning, Need, Unit};
use crate::{expand, lint};

/// Libraries, their facades, and every unit that those need.
#[derive(Default)]
pub struct Facades {
    /// Each comes after its imports.
    pub units: Vec<Rc<Unit>>,
    pub all: Vec<Facade>,
    /// If the options asked for them.
    pub warnings: Vec<Diagnostic>,
    /// The files that hold the text of a `define-rust`.
    pub rust_files: Vec<Arc<SourceFile>>,
}

pub struct Facade {
    /// The parts of the library's name.
    pub library: Vec<Name>,
    pub file: PathBuf,
    pub unit: Rc<Unit>,
    /// Whether the library needs the expander as it runs.
    pub evaluates: bool,
    /// In the order of their names.
    pub entries: Vec<Entry>,
}

/// An export, and the procedure of the facade that calls it or gives its value.
pub struct Entry {
    pub name: Name,
    pub procedure: Label,
    pub shape: Shape,
    /// The file and line of its definition.
    pub origin: Option<(PathBuf, u32)>,
}

/// Expands the modules among `files`. A file that declares none is passed over,
/// unless it is `required`. It must run in [`crate::with_deep_stack`].
pub fn expand_facades(
    files: &[PathBuf],
    required: &dyn Fn(&Path) -> bool,
    options: &Options,
    host: Rc<dyn Host>,
) -> std::result::Result<Facades, Box<Diagnostic>> {
    let mut session = Session::new(host, options, options.library_dirs.clone());
    session.settling(|session| {
        let (mut found, mut seen) = (Facades::default(), FxHashSet::default());
        session.for_each_module(files, required, |session, name, span| {
            let facade = session.facade(name, span)?;
            if !seen.contains(&facade.unit.id) {
                session.gather(&facade.unit, &mut seen, &mut found.units);
                found.all.push(facade);
            }
            Ok(())
        })?;
        session.apply_record_equality(&mut found.units);
        found.rust_files = session.files.with_rust(&found.units);
        if options.warns {
            found.warnings = lint::warnings(session, &found.units);
        }
        Ok(found)
    })
}

impl Session {
    fn facade(&mut self, name: LibraryName, start: Option<Span>) -> Result<Facade> {
        let library = self.library(&name, start)?;
        let file = self.find_file(&name).unwrap_or_default();
        let evaluates = library.evaluation.need != Need::None;
        if evaluates && self.options.lacks_expander {
            return Err(Diagnostic::new(format!("`{}` evaluates code", name.written()), start)
                .help("`eval`, `load` and `dynamic-require` need the expander, which only an executable carries")
                .help("in a `build.rs`, `with_eval()` adds it to the crate"));
        }
        let mut unit = Unit {
            imports: vec![(library.name.clone(), library.fingerprint)],
            code: Code { invokes: vec![library.id], ..Code::default() },
            ..Unit::empty(LibraryName([&name.0[..], &[Name::new("for Rust")]].concat()))
        };
        let exports = library.interface.exports.iter();
        let entries =
            exports.filter_map(|&(name, label)| self.entry(&mut unit, name, label)).collect();
        let stem = || vec![Name::new(&file.file_stem().unwrap_or_default().to_string_lossy())];
        let library = if name.quoted_path().is_some() { stem() } else { name.0 };
        Ok(Facade { library, file, unit: self.units.add(unit.sealed()), evaluates, entries })
    }

    /// Adds the procedure for an export to `facade`, unless that is no variable.
    fn entry(&self, facade: &mut Unit, name: Name, export: Label) -> Option<Entry> {
        let owner = self.units.get(export.unit);
        let value = match owner.and_then(|owner| owner.meaning(export.index)) {
            Some(Meaning::Variable(_)) => Expr::Reference(Variable::Global(export)),
            Some(_) => return None,
            None => Expr::Primitive(expand::primitive_of(export)?),
        };
        let invokes = &mut facade.code.invokes;
        invokes.extend(owner.map(|owner| owner.id).filter(|id| !invokes.contains(id)));
        let shape = self.shape_of(&value);
        let mut variable = |name| {
            facade.code.var_limit += 1;
            Var { id: facade.code.var_limit - 1, name }
        };
        let (required, rest, body) = match &shape {
            Shape::Variable => (Vec::new(), None, value),
            Shape::Fixed(names) => {
                let parameters: Vec<_> = names.iter().copied().map(&mut variable).collect();
                let call =
                    Expr::call(value, parameters.iter().copied().map(Expr::local).collect(), None);
                (parameters, None, call)
            }
            Shape::Variadic => {
                let arguments = variable(Name::new("arguments"));
                (
                    Vec::new(),
                    Some(arguments),
                    Expr::primitive("apply", vec![value, Expr::local(arguments)], None),
                )
            }
        };
        let procedure = Label { unit: facade.id, index: variable(name).id, is_top_level: true };
        facade.interface.meanings.push((procedure.index, Meaning::Variable(name)));
        facade.code.body.push((Some(procedure), Expr::lambda(Some(name), required, rest, body)));
        let place =
            |&(_, span): &(u32, Span)| Some((self.files.path(span.file)?.to_owned(), span.line));
        let origin = owner
            .and_then(|owner| owner.interface.origins.iter().find(|it| it.0 == export.index))
            .and_then(place);
        Some(Entry { name, procedure, shape, origin })
    }
}
