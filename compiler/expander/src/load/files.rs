//! The source files of one session, and the names that positions know them by.
//!
//! A file is named by its path within its library directory, so that a unit's bytes, and the
//! executable's, do not depend on where the sources are.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Host;
use super::host::MAX_SOURCE_SIZE;
use super::paths::absolute;
use crate::diagnostic::{Diagnostic, Result, SourceFile};
use crate::module::Unit;
use crate::source::{self, SourcePaths, source_text};

pub(crate) struct Files {
    pub host: Rc<dyn Host>,
    pub library_dirs: Vec<PathBuf>,
    /// Files are named by their real paths instead, as an editor needs.
    pub names_in_full: bool,
    paths: FxHashMap<Name, PathBuf>,
    /// The same, as the errors of a run show them.
    pub shown_paths: SourcePaths,
    /// The texts that were typed, and are in no file.
    typed: FxHashMap<Name, String>,
}

impl Files {
    pub fn new(host: Rc<dyn Host>, library_dirs: Vec<PathBuf>) -> Files {
        let (paths, shown_paths, typed) = Default::default();
        Files { host, library_dirs, names_in_full: false, paths, shown_paths, typed }
    }

    pub fn name(&mut self, path: &Path) -> Name {
        if self.names_in_full {
            let real = self.host.browser().real_path(path).unwrap_or_else(|| absolute(path));
            let name = Name::new(&real.to_string_lossy());
            self.paths.insert(name, path.to_owned());
            return name;
        }
        let relatives = self.library_dirs.iter().filter_map(|dir| path.strip_prefix(dir).ok());
        let relative = relatives.min_by_key(|relative| relative.as_os_str().len()).unwrap_or(path);
        let spell = |path: &Path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let mut name = Name::new(&spell(relative));
        // Two library directories may each have a file of this name.
        if self.paths.get(&name).is_some_and(|taken| taken != path) {
            name = Name::new(&spell(&Path::new(".").join(path)));
        }
        self.paths.insert(name, path.to_owned());
        self.shown_paths.insert(name, path);
        name
    }

    pub fn path(&self, name: Name) -> Option<&Path> {
        self.paths.get(&name).map(PathBuf::as_path)
    }

    /// `wanted_at` is the form that asked for the file.
    pub fn read(&self, path: &Path, wanted_at: Option<Span>) -> Result<Vec<u8>> {
        let failure = |error| {
            Diagnostic::new(format!("cannot read `{}`: {error}", path.display()), wanted_at)
        };
        let is_too_large = |size| size > MAX_SOURCE_SIZE;
        if !self.host.browser().size(path).is_some_and(is_too_large) {
            let bytes = self.host.read(path).map_err(failure)?;
            if !is_too_large(bytes.len() as u64) {
                return Ok(bytes);
            }
        }
        let message = format!("`{}` is larger than {} MiB", path.display(), MAX_SOURCE_SIZE >> 20);
        Err(Diagnostic::new(message, wanted_at).help(
            "split the code into libraries, and have the program `read` large data as it runs",
        ))
    }

    /// What positions call a file, and its text.
    pub fn text(&mut self, path: &Path) -> Result<(Name, String)> {
        let (bytes, file) = (self.read(path, None)?, self.name(path));
        Ok((file, source::decode(file, &bytes)?))
    }

    pub fn add_typed(&mut self, name: Name, text: &str) {
        self.typed.insert(name, text.into());
    }

    /// The files in which `units` have Rust, to show its errors in.
    pub(super) fn with_rust(&self, units: &[Rc<Unit>]) -> Vec<Arc<SourceFile>> {
        let definitions = units.iter().flat_map(|unit| &unit.code.rust.definitions);
        let names: FxHashSet<_> = definitions.filter_map(|it| Some(it.span?.file)).collect();
        names.into_iter().filter_map(|name| self.shown(name)).map(Arc::new).collect()
    }

    /// The file that spans call `name`, to show them in.
    pub(super) fn shown(&self, name: Name) -> Option<SourceFile> {
        if let Some(text) = self.typed.get(&name).cloned() {
            return Some(SourceFile { name, path: name.as_str().into(), text, saved: None });
        }
        // A pipe cannot be read again.
        let path = self.path(name).filter(|path| self.host.is_file(path))?.to_owned();
        let bytes = self.read(&path, None).ok()?;
        let text = source_text(&bytes);
        let saved = String::from_utf8(bytes).ok().filter(|saved| *saved != text);
        Some(SourceFile { name, path, text, saved })
    }
}

/// Directories, as a message lists them.
pub(super) fn listed(dirs: &[PathBuf]) -> String {
    let shown = |dir: &PathBuf| {
        if dir.as_os_str().is_empty() { "`.`".into() } else { format!("`{}`", dir.display()) }
    };
    dirs.iter().map(shown).collect::<Vec<_>>().join(", ")
}
