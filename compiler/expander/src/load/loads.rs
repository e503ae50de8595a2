//! Finding the file that a literal `load` names.

use std::path::{Path, PathBuf};

use cargo_scheme_runtime::syntax::Syntax;

use super::Session;
use crate::expand::LoadedFile;
use crate::module::Fingerprint;

impl Session {
    /// It is in one of `source_dirs`, in the current directory, or beside the file that `name` stands in.
    pub(super) fn find_loaded(
        &mut self,
        name: &Syntax,
        source_dirs: &[PathBuf],
    ) -> Option<LoadedFile> {
        let loader = self.file_around(name);
        let beside = self.files.path(loader).and_then(Path::parent).map(Path::to_owned);
        let mut dirs = Session::source_path(source_dirs, beside.as_deref());
        dirs.push(PathBuf::new());
        dirs.extend(beside.into_iter().chain(self.linked_directory(loader)));
        let (file, bytes) = self.first_source(&dirs, name).ok()??;
        let forms = self.read_source(file, &bytes, false);
        Some(LoadedFile { content: Fingerprint::of([&bytes[..]]), forms: forms.map(|it| it.forms) })
    }

    /// Whether there is a file at `path` with other content than a compiled one, whose `digest` this is.
    pub fn differs(&self, path: &Path, digest: &str) -> bool {
        let is_same = |bytes: Vec<u8>| Fingerprint::of([&bytes[..]]).to_string() == digest;
        self.files.host.is_file(path) && !self.files.read(path, None).is_ok_and(is_same)
    }
}
