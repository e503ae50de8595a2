//! What a package adds to every command that is run in it.

use std::path::{Path, PathBuf};

use super::dependencies::Dependencies;
use super::{Package, build_script};
use crate::build::settings::Settings;
use crate::cli::arguments::Flags;
use crate::cli::error::{Error, Result};
use crate::cli::shell::Shell;

/// Outside a package it is empty.
#[derive(Default)]
pub struct Configuration {
    pub package: Option<Package>,
    /// Those of `build.rs`, with paths from the current directory.
    pub settings: Settings,
    pub dependencies: Dependencies,
}

impl Configuration {
    /// What Cargo cannot tell is only a warning, since the Scheme code may not need it. It must run
    /// on a deep stack.
    pub fn around(flags: &Flags, shell: &Shell) -> Configuration {
        let Some(package) = Package::around() else { return Configuration::default() };
        let without = |what: &str, error: Error| {
            shell.warn(format_args!("going on without {what}: {}", error.diagnostic));
        };
        let settings = build_script::settings(&package, flags, shell)
            .map_err(|error| without("the settings of `build.rs`", error));
        let dependencies = Dependencies::of(&package, flags)
            .map_err(|error| without("the package's dependencies", error));
        Configuration {
            settings: settings.unwrap_or_default(),
            dependencies: dependencies.unwrap_or_default(),
            package: Some(package),
        }
    }

    /// That of the package which `dir` is in, as far as it can be told with no program started: Cargo would
    /// run a `build.rs`, and whatever the package's configuration names.
    pub fn without_cargo(dir: &Path) -> Configuration {
        let Some(package) = Package::above(dir) else { return Configuration::default() };
        Configuration {
            settings: build_script::legible_settings(&package).unwrap_or_default(),
            dependencies: Dependencies::last_known(&package).unwrap_or_default(),
            package: Some(package),
        }
    }

    /// The directories of the package's own libraries.
    pub fn own_dirs(&self) -> impl Iterator<Item = PathBuf> {
        let usual = self.package.iter().map(Package::library_dir).filter(|dir| dir.is_dir());
        let beside_program = self.settings.program.iter().filter_map(|file| file.parent());
        usual.chain(beside_program.map(PathBuf::from)).chain(self.settings.library_dirs.clone())
    }

    pub fn library_dirs(&self) -> impl Iterator<Item = PathBuf> {
        self.own_dirs().chain(self.dependencies.library_dirs.clone())
    }

    /// What FILE defaults to.
    pub fn program(&self) -> Result<PathBuf> {
        self.settings.program.clone().map_or_else(|| Package::required("FILE")?.program(), Ok)
    }
}
