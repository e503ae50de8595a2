//! The module core that all dialects share: what a module declares, what its expansion yields, and
//! how modules are found, ordered and cached.

mod bindings;
mod cache;
mod catalogue;
mod declaration;
mod files;
mod illustrate;
mod imports;
mod job;
mod loader;
mod name;
mod paths;
mod program;
mod rust;
mod shape;
mod standard;
mod unit;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub use bindings::{Bindings, Entry, Facade, expand_bindings, library_dir_of};
pub(crate) use catalogue::Exporters;
pub(crate) use declaration::{Declaration, Export, Import, ImportSet, Origin, PhaseHelp, Policy};
pub(crate) use imports::Imported;
pub(crate) use job::Job;
pub(crate) use loader::Session;
pub use name::LibraryName;
pub(crate) use name::VersionReference;
pub(crate) use paths::FilePath;
pub use program::{Program, expand_program};
pub use rust::{Rust, RustCrate, RustDefinition};
pub use shape::Shape;
pub use standard::{expand_standard_libraries, standard_exports};
pub(crate) use unit::{
    Evaluation, ExpandTime, Interface, Meaning, Mention, Rule, Template, TopLevel, Warning,
};
pub use unit::{Fingerprint, Unit};

use crate::dialect::Dialect;

/// All that the expander knows of the world outside.
pub trait Host {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    /// What was stored under `key`. The expander checks it, so it may be stale or damaged.
    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>>;
    /// Keeps `entry` for later, if it can.
    fn store(&self, key: Fingerprint, entry: &[u8]);

    fn size(&self, path: &Path) -> Option<u64> {
        Some(fs::metadata(path).ok()?.len())
    }

    /// The absolute path that is left when all symbolic links have been followed.
    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        fs::canonicalize(Path::new(".").join(path)).ok()
    }

    /// What is in a directory. It serves only to word errors, so no expansion depends on it.
    fn list(&self, dir: &Path, most: usize) -> Vec<PathBuf> {
        let entries = fs::read_dir(Path::new(".").join(dir)).into_iter().flatten().flatten();
        entries.take(most).map(|entry| dir.join(entry.file_name())).collect()
    }

    /// Reads a file for the same purpose.
    fn peek(&self, path: &Path) -> Option<Vec<u8>> {
        fs::read(Some(path).filter(|path| path.is_file())?).ok()
    }
}

/// In bytes.
const MAX_SOURCE_SIZE: u64 = 64 << 20;

/// The file system, and no cache.
pub struct Disk;

impl Host for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path.is_file() {
            return fs::read(path);
        }
        // A pipe or a device may never end.
        let mut bytes = Vec::new();
        fs::File::open(path)?.take(MAX_SOURCE_SIZE + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn cached(&self, _: Fingerprint) -> Option<Vec<u8>> {
        None
    }

    fn store(&self, _: Fingerprint, _: &[u8]) {}
}

#[derive(Clone, Default)]
pub struct Options {
    /// Searched in order, after the directory of the program.
    pub library_dirs: Vec<PathBuf>,
    /// The dialect of a script that has no directive.
    pub dialect: Option<Dialect>,
    /// What `cond-expand` takes to be true.
    pub features: Vec<String>,
    /// Whatever else cache entries depend on: the compiler's own build, and the directory that
    /// relative paths start from.
    pub cache_salt: String,
    /// The result of [`expand_standard_libraries`].
    pub standard_libraries: &'static [u8],
    /// Whether a program is to come with its warnings.
    pub warns: bool,
}

impl Options {
    /// The library directories of the program in `file`. If that is a symbolic link, the directory
    /// of its target comes after its own.
    pub fn library_dirs_for(&self, file: &Path) -> Vec<PathBuf> {
        let own_dir = file.parent().unwrap_or(Path::new("")).to_owned();
        let target = fs::read_link(file).and_then(|_| fs::canonicalize(file)).ok();
        let target_dir = target.filter(|it| it.is_file()).and_then(|it| Some(it.parent()?.into()));
        std::iter::once(own_dir)
            .chain(target_dir)
            .chain(self.library_dirs.iter().cloned())
            .collect()
    }
}
