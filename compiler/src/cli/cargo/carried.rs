//! The packages whose source the command carries, to write beside the code that it generates.

use std::collections::BTreeSet;

use super::manifest;
use crate::generate::Crate;
use crate::metadata::MANIFEST;

/// The place of its package, the path and the text of each file.
static FILES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));

/// With this file in a directory of `vendor/`, Cargo takes that for one which `cargo vendor` has made.
pub const VENDORED_MARK: &str = ".cargo-checksum.json";

/// A package that generated code may depend on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Carried {
    /// Its directory in the repository.
    pub place: &'static str,
}

impl Carried {
    pub fn all() -> impl Iterator<Item = Carried> {
        let manifests = FILES.iter().filter(|file| file.1 == MANIFEST && file.0 != "compiler");
        manifests.map(|file| Carried { place: file.0 })
    }

    pub fn named(name: &str) -> Option<Carried> {
        Carried::all().find(|package| package.name() == name)
    }

    /// Those that any of `crates` depends on, directly or not.
    pub fn needed_by(crates: &[Crate]) -> BTreeSet<Carried> {
        Carried::closure(crates.iter().flat_map(Crate::packages))
    }

    /// Those of these names, and those that they depend on.
    pub fn closure(names: impl IntoIterator<Item = String>) -> BTreeSet<Carried> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(names));
        while let Some(name) = pending.pop() {
            let new = Carried::named(&name).filter(|&package| found.insert(package));
            pending.extend(new.into_iter().flat_map(Carried::dependencies));
        }
        found
    }

    pub fn name(self) -> String {
        format!("cargo-scheme-{}", self.place.rsplit('/').next().unwrap_or_default())
    }

    /// The path and text of each file, for a copy in `dir`.
    pub fn files(self, dir: &str) -> impl Iterator<Item = (String, String)> {
        let file = move |&(_, path, text): &(&str, &str, &str)| {
            let text = if path == MANIFEST { manifest::without_tests(text) } else { text.into() };
            (format!("{dir}/{path}"), text)
        };
        FILES.iter().filter(move |file| file.0 == self.place).map(file)
    }

    /// The packages that it depends on for some target, with no feature on.
    pub fn dependencies(self) -> Vec<String> {
        let file = FILES.iter().find(|file| file.0 == self.place && file.1 == MANIFEST);
        let manifest: toml::Table = file.and_then(|file| file.2.parse().ok()).unwrap_or_default();
        let targets = manifest.get("target").and_then(toml::Value::as_table);
        let targets = targets.into_iter().flat_map(|it| it.values().filter_map(|it| it.as_table()));
        let tables = targets.chain([&manifest]).flat_map(|owner| {
            ["dependencies", "build-dependencies"].map(|key| owner.get(key)?.as_table())
        });
        let tables = tables.flatten();
        let required = tables.flatten().filter(|(_, value)| value.get("optional").is_none());
        required.map(|(name, _)| name.clone()).collect()
    }
}

/// The path in the repository, and the text, of each file.
pub fn carried_files() -> impl Iterator<Item = (String, &'static str)> {
    FILES.iter().map(|&(place, path, text)| (format!("{place}/{path}"), text))
}

/// Every package, the compiler too, laid out as in their repository. Their versions end in the name of
/// their `owner`, since no lock file can hold two copies of one version.
pub fn vendored(owner: &str) -> Vec<(String, String)> {
    let version = concat!("\nversion = \"", env!("CARGO_PKG_VERSION"));
    let owned = format!("{version}+{}", owner.replace('_', "-"));
    let file = |&(place, path, text): &(&str, &str, &str)| {
        let text = match path {
            MANIFEST => manifest::without_tests(text).replacen(version, &owned, 1),
            _ => text.into(),
        };
        (format!("{place}/{path}"), text)
    };
    let mark = |dir| (format!("{dir}/{VENDORED_MARK}"), "{\"files\":{},\"package\":null}\n".into());
    FILES.iter().map(file).chain(["compiler", "runtime"].map(mark)).collect()
}
