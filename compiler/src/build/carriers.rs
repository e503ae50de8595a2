//! The dependencies that carry Scheme libraries, as a `build.rs` finds them.
//!
//! Cargo tells a script nothing of its dependencies, but what those with a `links` key have announced.
//! Those on a `path` can be found without that, from the manifest.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, iter};

use cargo_scheme_expander::{RustDefinition, SourceFile};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::manifest::{Manifest, Table};
use crate::metadata::{self, LIBRARY_DIR, MANIFEST, crate_name, is_ours, items};
use crate::rust_paths;

/// The keys of an announcement. A dependent's script gets each as `DEP_{links}_{key}`.
const DIRS: &str = "SCHEME_DIRS";
const PACKAGE: &str = "SCHEME_PACKAGE";

/// The direct dependencies come first.
#[derive(Default)]
pub struct Carriers(Vec<Carrier>);

struct Carrier {
    library_dir: PathBuf,
    /// What the package calls its crate, unless it depends on it only through another.
    name: Option<String>,
    is_for_tests: bool,
}

impl Carriers {
    pub fn find() -> Carriers {
        let mut found = Carriers::default();
        if !Path::new(MANIFEST).is_file() {
            return found;
        }
        println!("cargo::rerun-if-changed={MANIFEST}");
        let declared = dependencies_of("".as_ref());
        declared.iter().for_each(|dependency| found.add_if_on_a_path(dependency));
        found.add_announced(&declared);
        // The list grows as it is walked.
        let mut next = 0;
        while let Some(carrier) = found.0.get(next) {
            let (root, is_for_tests) =
                (carrier.library_dir.with_file_name(""), carrier.is_for_tests);
            for dependency in dependencies_of(&root).into_iter().filter(|it| !it.is_for_tests) {
                found.add_if_on_a_path(&Dependency { name: None, is_for_tests, ..dependency });
            }
            next += 1;
        }
        found.0.sort_by_key(|carrier| carrier.name.is_none());
        found
    }

    fn add_if_on_a_path(&mut self, dependency: &Dependency) {
        let Some(root) = &dependency.path else { return };
        self.add(root.join(LIBRARY_DIR), dependency.name.clone(), dependency.is_for_tests);
    }

    fn add_announced(&mut self, declared: &[Dependency]) {
        let mut variables = Vec::from_iter(env::vars_os());
        variables.sort();
        for (variable, dirs) in variables {
            let prefix = variable.to_str().and_then(|it| it.strip_suffix(DIRS));
            let Some(prefix) = prefix.filter(|it| it.starts_with("DEP_")) else { continue };
            let package = env::var(format!("{prefix}{PACKAGE}")).unwrap_or_default();
            let known = declared.iter().find(|it| it.package == package);
            let mut name = known.map_or(Some(crate_name(&package)), |it| it.name.clone());
            // The first is its own.
            env::split_paths(&dirs).for_each(|dir| self.add(dir, name.take(), false));
        }
    }

    fn add(&mut self, library_dir: PathBuf, name: Option<String>, is_for_tests: bool) {
        if let Some(known) = self.0.iter_mut().find(|it| it.library_dir == library_dir) {
            known.name = known.name.take().or(name);
            known.is_for_tests &= is_for_tests;
        } else if library_dir.is_dir() {
            self.0.push(Carrier { library_dir, name, is_for_tests });
        }
    }

    /// Tells the scripts of dependent packages where this one's libraries are, and those that they import.
    pub fn announce(&self) {
        let (Ok(package), Some(root), Some(_)) = (
            env::var("CARGO_PKG_NAME"),
            env::var_os("CARGO_MANIFEST_DIR"),
            env::var_os("CARGO_MANIFEST_LINKS"),
        ) else {
            return;
        };
        let dirs = iter::once(Path::new(&root).join(LIBRARY_DIR)).chain(self.library_dirs());
        if let Ok(dirs) = env::join_paths(dirs) {
            println!("cargo::metadata={DIRS}={}", dirs.display());
            println!("cargo::metadata={PACKAGE}={package}");
        }
    }

    pub fn library_dirs(&self) -> impl Iterator<Item = PathBuf> {
        self.0.iter().filter(|it| !it.is_for_tests).map(|it| it.library_dir.clone())
    }

    pub fn dirs_for_tests(&self) -> impl Iterator<Item = PathBuf> {
        self.0.iter().filter(|it| it.is_for_tests).map(|it| it.library_dir.clone())
    }

    /// The text that `definition` has in this crate, if it is from a dependency: `crate` is that
    /// dependency, which also lends the crates that it uses. `files` has its source.
    pub fn imported(
        &self,
        definition: &RustDefinition,
        files: &[Arc<SourceFile>],
    ) -> Option<String> {
        let file =
            files.iter().find(|it| definition.span.is_some_and(|span| span.file == it.name))?;
        let path = Path::new(".").join(&file.path).canonicalize().ok()?;
        let holds =
            |it: &&Carrier| it.library_dir.canonicalize().is_ok_and(|dir| path.starts_with(dir));
        let carrier = self.0.iter().find(holds)?;
        let manifest = Manifest::at(&carrier.library_dir.with_file_name(MANIFEST));
        let owner = format_ident!("r#{}", carrier.name.as_ref()?);
        let roots = rust_paths::roots(&definition.text);
        let is_lent =
            roots.iter().any(|name| !is_ours(name) && manifest.lists(name, Table::Normal));
        let lent = is_lent.then(|| quote!(use ::#owner::__crates::*;));
        let text = rust_paths::from_outside(definition.text.parse::<TokenStream>().ok()?, &owner);
        (is_lent || roots.contains("crate")).then(|| quote!({ #lent #text }).to_string())
    }
}

/// The other half of [`Carriers::imported`]: the module that lends the crates which `definitions` use.
pub fn lent_crates<'a>(definitions: impl Iterator<Item = &'a RustDefinition>) -> TokenStream {
    let mut roots = Vec::from_iter(definitions.flat_map(|it| rust_paths::roots(&it.text)));
    let manifest = Manifest::own();
    roots.retain(|name| !is_ours(name) && manifest.lists(name, Table::Normal));
    roots.sort();
    roots.dedup();
    if roots.is_empty() {
        return TokenStream::new();
    }
    let (names, allow) = (roots.iter().map(|it| format_ident!("r#{it}")), super::lints::compiled());
    quote!(#[doc(hidden)] #allow pub mod __crates { #(pub use ::#names;)* })
}

struct Dependency {
    package: String,
    /// Of its crate.
    name: Option<String>,
    path: Option<PathBuf>,
    is_for_tests: bool,
}

/// Those that the manifest in `root` declares. Cargo reads it, since it may inherit from a workspace.
fn dependencies_of(root: &Path) -> Vec<Dependency> {
    let metadata = metadata::ask(root, &["--no-deps", "--offline"]).unwrap_or_default();
    let Some(package) = metadata::package_in(&metadata, root) else { return Vec::new() };
    let dependencies = items(&package["dependencies"]).filter_map(|it| {
        let package = it["name"].as_str().filter(|name| !is_ours(name) && it["kind"] != "build")?;
        Some(Dependency {
            package: package.into(),
            name: Some(crate_name(it["rename"].as_str().unwrap_or(package))),
            path: it["path"].as_str().map(PathBuf::from),
            is_for_tests: it["kind"] == "dev",
        })
    });
    dependencies.collect()
}
