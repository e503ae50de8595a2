//! The source files of one session, and the names that positions know them by.
//!
//! A file is named by its path within its library directory, so that a unit's bytes, and the
//! executable's, do not depend on where the sources are.

use std::path::{Path, PathBuf};

use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::FxHashMap;

use super::Host;
use crate::diagnostic::{Diagnostic, Result, SourceFile};
use crate::source::{self, Source};

pub(crate) struct Files<'a> {
    pub host: &'a dyn Host,
    pub library_dirs: Vec<PathBuf>,
    paths: FxHashMap<Name, PathBuf>,
    /// The texts that were typed, and are in no file.
    typed: FxHashMap<Name, String>,
}

impl<'a> Files<'a> {
    pub fn new(host: &'a dyn Host, library_dirs: Vec<PathBuf>) -> Files<'a> {
        Files { host, library_dirs, paths: FxHashMap::default(), typed: FxHashMap::default() }
    }

    pub fn name(&mut self, path: &Path) -> Name {
        let relatives = self.library_dirs.iter().filter_map(|dir| path.strip_prefix(dir).ok());
        let relative = relatives.min_by_key(|relative| relative.as_os_str().len()).unwrap_or(path);
        let spell = |path: &Path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let mut name = Name::new(&spell(relative));
        // Two library directories may each have a file of this name.
        if self.paths.get(&name).is_some_and(|taken| taken != path) {
            name = Name::new(&spell(&Path::new(".").join(path)));
        }
        self.paths.insert(name, path.to_owned());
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
        self.host.read(path).map_err(failure)
    }

    /// The forms of a file.
    pub fn source(&mut self, path: &Path, wanted_at: Option<Span>) -> Result<Source> {
        let (bytes, file) = (self.read(path, wanted_at)?, self.name(path));
        source::read(file, &source::decode(file, &bytes)?, false)
    }

    pub fn add_typed(&mut self, name: Name, text: &str) {
        self.typed.insert(name, text.into());
    }

    /// Attaches the file that the diagnostic points into.
    pub fn illustrate(&self, mut diagnostic: Box<Diagnostic>) -> Box<Diagnostic> {
        diagnostic.file = diagnostic.span.and_then(|span| {
            if let Some(text) = self.typed.get(&span.file) {
                return Some(SourceFile { path: span.file.as_str().into(), text: text.clone() });
            }
            let path = self.path(span.file)?.to_owned();
            let bytes = self.host.read(&path).ok()?;
            let lossy =
                |_| String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
            Some(SourceFile { text: source::decode(span.file, &bytes).unwrap_or_else(lossy), path })
        });
        diagnostic
    }
}
