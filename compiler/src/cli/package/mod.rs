//! The user's own Cargo package, with its Scheme in `scheme/` and its tests in `tests/`.

mod new;
mod relay;
mod test;

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::error::{Error, Result};
use crate::sources::{ENDINGS, find_sources};

pub use new::create;
pub use test::test;

const LIBRARY_DIR: &str = "scheme";
const TESTS: &str = "tests";
const PROGRAM: &str = "scheme/main.scm";

pub struct Package {
    /// From the current directory, so that messages show short paths.
    root: PathBuf,
}

impl Package {
    /// That of the nearest `Cargo.toml` from the current directory up, if it has Scheme.
    pub fn around() -> Option<Package> {
        let current = env::current_dir().ok()?;
        let height = current.ancestors().position(|dir| dir.join("Cargo.toml").is_file())?;
        let package = Package { root: std::iter::repeat_n("..", height).collect() };
        package.library_dir().is_dir().then_some(package)
    }

    /// The same, for a command whose `operand` was left out.
    pub fn required(operand: &str) -> Result<Package> {
        Package::around().ok_or_else(|| {
            Error::usage(format!("no {operand} was given, and this is not in a Scheme package"))
                .help(
                    "a package has `scheme/` beside its `Cargo.toml`; `cargo scheme new` makes one",
                )
        })
    }

    pub fn library_dir(&self) -> PathBuf {
        self.root.join(LIBRARY_DIR)
    }

    /// Whether `file` is a test that is named after a library, as `tests/a/b.scm` is after `(a b)`. An
    /// import from a test would otherwise find it first.
    pub fn is_namesake_test(&self, file: &Path) -> bool {
        let within_tests = || {
            let tests = fs::canonicalize(self.root.join(TESTS)).ok()?;
            Some(fs::canonicalize(file).ok()?.strip_prefix(tests).ok()?.to_owned())
        };
        let Some(test) = is_test(file).then(within_tests).flatten() else { return false };
        // Imports start from the test's own directory too.
        let tail = |skipped| test.iter().skip(skipped).collect::<PathBuf>();
        let mut names =
            (0..test.iter().count()).map(|skipped| self.library_dir().join(tail(skipped)));
        names.any(|name| ENDINGS.iter().any(|ending| name.with_extension(ending).is_file()))
    }

    pub fn program(&self) -> Result<PathBuf> {
        Some(self.root.join(PROGRAM)).filter(|file| file.exists()).ok_or_else(|| {
            Error::usage(format!("no FILE was given, and this package has no `{PROGRAM}`"))
                .help("`cargo scheme check` and `cargo scheme test` work on its libraries")
        })
    }
}

fn is_test(file: &Path) -> bool {
    file.extension().is_some_and(|ending| ending == "scm")
}

/// The Scheme files under `dir`, in the order of their paths.
pub fn sources_under(dir: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    find_sources(dir, &mut files).map_err(Error::cannot("read", dir))?;
    Ok(files)
}
