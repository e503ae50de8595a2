//! One run of a `build.rs`: from a [`Build`] to the files that its crate includes.

use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_expander::{Options, SourceFile, Unit, expand_facades};
use cargo_scheme_runtime::data::features::Platform;
use proc_macro2::TokenStream;
use quote::quote;

use super::carriers::{self, Carriers};
use super::host::Watcher;
use super::manifest::{Manifest, Table};
use super::settings::{Request, Settings};
use super::warnings::Warnings;
use super::{Build, Error, api, evaluation, extensions, variable};
use crate::STANDARD_LIBRARIES;
use crate::extensions::Extension;
use crate::generate::emit::rust;
use crate::generate::{self, Evaluated, Mode, Module};
use crate::metadata::EXPANDER;
use crate::sources::find_sources;

/// The content of each file to write, by its path.
pub type Files = BTreeMap<String, Vec<u8>>;

pub struct Generator {
    pub(super) host: Rc<Watcher>,
    pub(super) carriers: Carriers,
    pub(super) mode: Mode,
    /// Those that the code which is being generated can link.
    pub(super) extensions: Vec<Extension>,
    warnings: Warnings,
    files: Files,
}

impl Generator {
    pub fn new(host: Rc<Watcher>) -> Result<Generator, Error> {
        let mode = if variable("OPT_LEVEL")? == "0" { Mode::Quick } else { Mode::Optimised };
        let (carriers, (warnings, files)) = (Carriers::find(), Default::default());
        carriers.announce();
        let extensions = extensions::listed_in(&[Table::Normal]);
        Ok(Generator { host, carriers, mode, extensions, warnings, files })
    }

    pub fn all(
        mut self,
        build: &Build,
        own: &Settings,
        request: Option<&Request>,
    ) -> Result<Files, Error> {
        let manifest = Manifest::own();
        let is_only_for_tests = manifest.lists(EXPANDER, Table::Development)
            && !manifest.lists(EXPANDER, Table::Normal);
        if build.evaluates && (manifest.lacks(EXPANDER) || is_only_for_tests) {
            return Err(Error(format!(
                "`with_eval` needs `{EXPANDER}` among the `[dependencies]` in Cargo.toml"
            )));
        }
        let mut options = Options { lacks_expander: !build.evaluates, ..self.options(own)? };
        options.library_dirs.extend(self.carriers.library_dirs());
        let libraries = self.libraries(build, &options)?;
        let main = own
            .program
            .as_ref()
            .map(|file| self.program(file, &options, "program/"))
            .transpose()?;
        self.extensions = extensions::listed_in(&[Table::Normal, Table::Development]);
        let tests = match request {
            Some(Request::Run(settings, words)) => self.runner(settings, words)?,
            Some(Request::Listen(settings)) => self.listener(settings)?,
            _ => self.tests(&build.test_dirs, own)?,
        };
        self.add_file("mod.rs", api::root(quote!(#libraries #main #tests)));
        Ok(self.files)
    }

    /// The items for the libraries that Rust calls.
    fn libraries(&mut self, build: &Build, options: &Options) -> Result<TokenStream, Error> {
        let mut files = Vec::new();
        for dir in &build.dirs {
            self.host.watch(dir);
            find_sources(dir, &mut files).map_err(Error::cannot("read", dir))?;
        }
        files.extend(build.files.iter().cloned());
        let is_named = |file: &_| build.files.iter().any(|it: &PathBuf| it == file);
        let facades = expand_facades(&files, &is_named, options, self.host.clone())?;
        self.warnings.of_check(&facades.warnings);
        let roots: Vec<_> = facades.all.iter().map(|facade| facade.unit.id).collect();
        let evaluated = if build.evaluates { Evaluated::Scripts } else { Evaluated::Nothing };
        let modules =
            generate::modules(&facades.units, &roots, self.mode, evaluated, &self.extensions);
        self.require_extensions(&modules, &facades.units)?;
        let for_scripts = build.evaluates.then(|| {
            let (item, (path, text)) = evaluation::libraries(
                &facades.units,
                &modules,
                &self.extensions,
                &options.features,
            );
            self.add_file(&path, text);
            item
        });
        let mut carried = self.host.sources_in(&options.library_dirs);
        let unread = build.carried.iter().filter(|it| !carried.contains(it));
        carried.extend(Vec::from_iter(unread.cloned()));
        let items = api::libraries(&facades.all, &modules, &carried, &*self.host);
        let definitions = facades.units.iter().flat_map(|unit| &unit.code.rust.definitions);
        let lent = carriers::lent_crates(definitions);
        self.add_modules(modules, &facades.units, &facades.rust_files, "");
        Ok(quote!(#items #for_scripts #lent))
    }

    pub(super) fn options(&self, settings: &Settings) -> Result<Options, Error> {
        Ok(Options {
            library_dirs: settings.library_dirs.clone(),
            dialect: settings.dialect.as_deref().map(str::parse).transpose().map_err(Error)?,
            is_script: settings.is_script,
            features: [target_features()?, settings.features.clone()].concat(),
            standard_libraries: STANDARD_LIBRARIES,
            prefers_built_in_srfis: settings.prefers_built_in_srfis,
            warns: true,
            ..Options::default()
        })
    }

    pub(super) fn warnings(&mut self) -> &mut Warnings {
        &mut self.warnings
    }

    /// Adds the files of `modules`, with `dir` before each path. `sources` hold the Rust in their `units`.
    pub(super) fn add_modules(
        &mut self,
        modules: Vec<Module>,
        units: &[Rc<Unit>],
        sources: &[Arc<SourceFile>],
        dir: &str,
    ) {
        let mut files = BTreeMap::from_iter(api::files(modules, dir));
        let imported = |it| self.carriers.imported(it, sources);
        for definition in units.iter().flat_map(|unit| &unit.code.rust.definitions) {
            let file = files.get_mut(&format!("{dir}{}", rust::path(definition)));
            if let (Some(file), Some(text)) = (file, imported(definition)) {
                *file = text;
            }
        }
        let is_own = |unit: &Unit| {
            unit.code
                .rust
                .definitions
                .iter()
                .all(|it| self.carriers.imported(it, sources).is_none())
        };
        self.warnings.of_missing_crates(units, is_own);
        files.into_iter().for_each(|(path, text)| self.add_file(&path, text));
    }

    pub(super) fn add_file(&mut self, path: &str, content: impl Into<Vec<u8>>) {
        self.files.insert(path.into(), content.into());
    }
}

/// A build script runs on the host, so only Cargo knows the target.
fn target_features() -> Result<Vec<String>, Error> {
    let families = env::var("CARGO_CFG_TARGET_FAMILY").unwrap_or_default();
    let platform = Platform {
        os: &variable("CARGO_CFG_TARGET_OS")?,
        family: families.split(',').next().unwrap_or_default(),
        arch: &variable("CARGO_CFG_TARGET_ARCH")?,
        pointer_bits: variable("CARGO_CFG_TARGET_POINTER_WIDTH")?.parse().unwrap_or_default(),
        is_little_endian: variable("CARGO_CFG_TARGET_ENDIAN")? == "little",
    };
    Ok(platform.features().into_iter().map(String::from).collect())
}
