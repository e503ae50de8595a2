//! The libraries in a set of files, with no program that imports them.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::Span;
use rustc_hash::FxHashSet;

use super::{Host, Options, Session};
use crate::diagnostic::{Diagnostic, Result, SourceFile};
use crate::module::{LibraryName, Unit};
use crate::{dialect, lint, source};

/// Libraries, and every unit that they need.
pub struct Libraries {
    /// Each comes after its imports.
    pub units: Vec<Rc<Unit>>,
    /// If the options asked for them.
    pub warnings: Vec<Diagnostic>,
    /// The files that hold the text of a `define-rust`.
    pub rust_files: Vec<Arc<SourceFile>>,
}

/// Expands the modules among `files`, and passes over a file that declares none. It must run in
/// [`crate::with_deep_stack`].
pub fn expand_libraries(
    files: &[PathBuf],
    options: &Options,
    host: Rc<dyn Host>,
) -> std::result::Result<Libraries, Box<Diagnostic>> {
    let mut session = Session::new(host, options, options.library_dirs.clone());
    let units = session.settling(|session| {
        let (mut units, mut seen) = (Vec::new(), FxHashSet::default());
        session.for_each_module(files, &|_| false, |session, name, span| {
            let library = session.library(&name, span)?;
            session.gather(&library, &mut seen, &mut units);
            Ok(())
        })?;
        Ok(units)
    })?;
    let warnings = if options.warns { lint::warnings(&session, &units) } else { Vec::new() };
    Ok(Libraries { warnings, rust_files: session.files.with_rust(&units), units })
}

impl Session {
    /// Calls `load` with the name and position of each module among `files`, and fails with the errors
    /// of all. A file that is `required` must declare one.
    pub(super) fn for_each_module(
        &mut self,
        files: &[PathBuf],
        required: &dyn Fn(&Path) -> bool,
        mut load: impl FnMut(&mut Self, LibraryName, Option<Span>) -> Result<()>,
    ) -> Result<()> {
        let (mut modules, mut errors) = (Vec::new(), Vec::new());
        // All are placed first, so that any may import any other.
        for file in files {
            match self.place_modules(file, required(file)) {
                Ok(declared) => modules.extend(declared),
                Err(error) => errors.push(*error),
            }
        }
        for (name, span) in modules {
            errors.extend(load(self, name, span).err().map(|error| *error));
        }
        Diagnostic::gather(errors).map_err(|error| self.files.illustrate(error))
    }

    /// The name and position of each module in `file`. A library that has a list name keeps that, and
    /// is found here from now on, whatever the file is called.
    pub(crate) fn place_modules(
        &mut self,
        file: &Path,
        is_required: bool,
    ) -> Result<Vec<(LibraryName, Option<Span>)>> {
        let (name, text) = self.files.text(file)?;
        let source = source::read(name, &text, false)?;
        let start = source.forms.first().and_then(|form| form.span);
        let Some(own) = self.name_of_file(file).filter(|_| dialect::declares_module(&source))
        else {
            let message = format!("`{}` declares no library or module", file.display());
            return if is_required { Err(Diagnostic::new(message, start)) } else { Ok(Vec::new()) };
        };
        let named = source.forms.iter().filter_map(|it| Some((dialect::list_name(it)?, it.span)));
        let named: Vec<_> = named.collect();
        for (name, span) in &named {
            if let Some(other) = self.placed.get(name).filter(|other| *other != file) {
                return Err(Diagnostic::new(
                    format!("the library `{name}` is declared twice"),
                    *span,
                )
                .help(format!("it is also in `{}`", other.display())));
            } else if is_required || self.find_file(name).is_none() {
                self.placed.insert(name.clone(), file.to_owned());
            }
        }
        Ok(if named.is_empty() { vec![(own, start)] } else { named })
    }
}
