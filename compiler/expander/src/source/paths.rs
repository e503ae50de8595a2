//! Where the files are that positions name.
//!
//! A position names its file from a library directory, as in `geometry/shapes.sld`. Whoever reads an error
//! wants the path that opens from the current directory: `scheme/geometry/shapes.sld`.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::env;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::machine::source_paths;
use cargo_scheme_runtime::syntax::{Name, Span};

/// The path of each file whose name is no such path. Its clones share what they are told.
#[derive(Clone, Default)]
pub struct SourcePaths(Rc<RefCell<BTreeMap<Name, Name>>>);

impl SourcePaths {
    pub(crate) fn insert(&self, file: Name, path: &Path) {
        let here = path.is_absolute().then(env::current_dir).and_then(Result::ok);
        let path = here.and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path);
        let path = PathBuf::from_iter(path.components().filter(|part| *part != Component::CurDir));
        let path = Name::new(&path.to_string_lossy().replace(MAIN_SEPARATOR, "/"));
        if path != file {
            self.0.borrow_mut().insert(file, path);
        }
    }

    pub(crate) fn extend(&self, other: &SourcePaths) {
        let more = other.0.borrow().clone();
        self.0.borrow_mut().extend(more);
    }

    pub fn path_of(&self, file: Name) -> Name {
        self.0.borrow().get(&file).copied().unwrap_or(file)
    }

    /// `span`, with the path of its file for a name.
    pub fn locate(&self, span: Span) -> Span {
        Span { file: self.path_of(span.file), ..span }
    }

    /// The lines of a table for compiled code, each with the path that it has.
    pub fn table(&self) -> Vec<(Name, String)> {
        let line = |(file, path): (&Name, &Name)| {
            (*path, source_paths::entry(file.as_str(), path.as_str()))
        };
        self.0.borrow().iter().map(line).collect()
    }
}
