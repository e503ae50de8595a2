//! The user's own Cargo package, with its Scheme in `scheme/` and its tests in `tests/`.

mod build_script;
mod configuration;
mod dependencies;
mod hosting;
mod new;
mod relay;
mod test;
mod workspace;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::arguments::Flags;
use super::cargo::quoted;
use super::error::{Error, Result};
use crate::build::settings::{self, Request};
use crate::metadata::{self, LIBRARY_DIR, MANIFEST};
use crate::sources::{ENDINGS, find_sources, is_test};

pub use configuration::Configuration;
pub use hosting::Hosting;
pub use new::create;
pub use relay::skip_greeting;
pub use test::test;

const TOO_OLD: &str = "its `cargo-scheme` is older than this command";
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
        let height = current.ancestors().position(|dir| dir.join(MANIFEST).is_file())?;
        Package::at(std::iter::repeat_n("..", height).collect())
    }

    /// The same from `dir` up.
    fn above(dir: &Path) -> Option<Package> {
        Package::at(dir.ancestors().find(|dir| dir.join(MANIFEST).is_file())?.to_owned())
    }

    fn at(root: PathBuf) -> Option<Package> {
        let package = Package { root };
        (package.library_dir().is_dir() || package.build_script().is_some()).then_some(package)
    }

    /// As [`Package::around`], for a command whose `operand` was left out.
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

    fn absolute_root(&self) -> Result<PathBuf> {
        let root = Path::new(".").join(&self.root);
        root.canonicalize().map_err(Error::cannot("find", &root))
    }

    fn manifest(&self) -> Option<toml::Table> {
        fs::read_to_string(self.root.join(MANIFEST)).ok()?.parse().ok()
    }

    pub fn mentions(&self, dependency: &str) -> bool {
        fs::read_to_string(self.root.join(MANIFEST)).is_ok_and(|text| text.contains(dependency))
    }

    /// The text of its `build.rs`, if that calls the compiler.
    pub fn build_script(&self) -> Option<String> {
        let text = fs::read_to_string(self.root.join("build.rs")).ok()?;
        (text.contains("cargo_scheme") && text.contains("Build")).then_some(text)
    }

    /// One of Cargo's commands, for this package.
    fn cargo(&self, verb: &str, flags: &Flags) -> Result<Command> {
        let mut cargo = metadata::cargo();
        cargo.arg(verb).args(flags.cargo_options());
        cargo.arg("--manifest-path").arg(self.absolute_root()?.join(MANIFEST));
        Ok(cargo)
    }

    /// Has the `build.rs` that `cargo` runs carry out `request`.
    fn request(&self, cargo: &mut Command, request: &Request) -> Result<()> {
        cargo.env(settings::VARIABLE, request.addressed_to(&self.absolute_root()?));
        // Any setting of its own keeps the package's files apart from those of the user's builds, which
        // so stay fresh. The dependencies are shared.
        let manifest = self.manifest().unwrap_or_default();
        let name =
            manifest.get("package").and_then(|it| it.get("name")?.as_str()).unwrap_or_default();
        for profile in ["dev", "release"] {
            cargo.arg(format!(
                "--config=profile.{profile}.package.{}.codegen-units=255",
                quoted(name)
            ));
        }
        Ok(())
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

/// The Scheme files under `dir`, in the order of their paths.
pub fn sources_under(dir: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    find_sources(dir, &mut files).map_err(Error::cannot("read", dir))?;
    Ok(files)
}
