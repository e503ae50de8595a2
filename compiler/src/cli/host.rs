//! The expander on the real file system.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use cargo_scheme_expander::{Fingerprint, Host, Options, Program, expand_program};

use super::arguments::Input;
use super::cache::{Cache, Shelf};
use super::error::{Error, Result};
use super::shell::Shell;
use crate::{BUILD_ID, STANDARD_LIBRARIES};

pub struct Expansion {
    pub program: Program,
    /// Every file that was read for it.
    pub sources: Vec<PathBuf>,
}

/// Expands FILE and its imports. A cache that cannot be written only makes this slower.
pub fn expand(
    input: &Input,
    features: Vec<String>,
    cache: &Cache,
    shell: &Shell,
) -> Result<Expansion> {
    let options = Options {
        library_dirs: input.library_dirs.clone(),
        dialect: input.dialect,
        features,
        cache_salt: format!("{BUILD_ID} {:?}", env::current_dir().ok()),
        standard_libraries: STANDARD_LIBRARIES,
    };
    let disk = Disk { cache, sources: RefCell::default(), failure: Cell::new(None) };
    let program = expand_program(&input.file, &options, &disk)?;
    if let Some(failure) = disk.failure.take() {
        shell.warn(failure.diagnostic.message);
    }
    Ok(Expansion { program, sources: disk.sources.take() })
}

struct Disk<'a> {
    cache: &'a Cache,
    sources: RefCell<Vec<PathBuf>>,
    /// Why an expansion could not be kept.
    failure: Cell<Option<Error>>,
}

impl Host for Disk<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.sources.borrow_mut().push(path.to_owned());
        fs::read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>> {
        self.cache.read(Shelf::Expansions, key)
    }

    fn store(&self, key: Fingerprint, entry: &[u8]) {
        if let Err(failure) = self.cache.write(Shelf::Expansions, key, entry) {
            self.failure.set(Some(failure));
        }
    }
}
