//! The module core that all dialects share: what a module declares, what its expansion yields, and
//! how modules are found, ordered and cached.

mod cache;
mod declaration;
mod files;
mod imports;
mod job;
mod loader;
mod name;
mod paths;
mod standard;
mod unit;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(crate) use declaration::{Declaration, Export, Import, ImportSet, Origin, PhaseHelp, Policy};
pub(crate) use imports::Imported;
pub(crate) use job::Job;
pub(crate) use loader::Session;
pub use name::LibraryName;
pub(crate) use name::VersionReference;
pub(crate) use paths::FilePath;
pub use standard::expand_standard_libraries;
pub(crate) use unit::{ExpandTime, Interface, Meaning, Rule, Template};
pub use unit::{Fingerprint, Unit};

use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;

/// All that the expander knows of the world outside.
pub trait Host {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    /// What was stored under `key`. The expander checks it, so it may be stale or damaged.
    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>>;
    /// Keeps `entry` for later, if it can.
    fn store(&self, key: Fingerprint, entry: &[u8]);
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
}

/// A program and every unit that it needs, at any phase.
pub struct Program {
    /// Each unit comes after its imports, and the program's own is last.
    pub units: Vec<Rc<Unit>>,
}

impl Program {
    pub fn main(&self) -> &Rc<Unit> {
        self.units.last().expect("a program has its own unit")
    }
}

/// Expands `file` and all that it imports. It must run in [`crate::with_deep_stack`].
pub fn expand_program(
    file: &Path,
    options: &Options,
    host: &dyn Host,
) -> Result<Program, Box<Diagnostic>> {
    let own_dir = file.parent().unwrap_or(Path::new("")).to_owned();
    let dirs = std::iter::once(own_dir).chain(options.library_dirs.iter().cloned()).collect();
    let mut session = Session::new(host, options, dirs);
    match session.load_program(file) {
        Ok(main) => Ok(Program { units: session.needed_by(&main) }),
        Err(error) => Err(session.files.illustrate(error)),
    }
}
