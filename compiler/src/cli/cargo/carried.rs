//! The packages whose source the command carries, to write beside the code that it generates.

use super::manifest;
use crate::extensions::{self, Extension};
use crate::generate::Crate;
use crate::metadata::{EXPANDER, MANIFEST, RUNTIME};

/// The place of its package, the path and the text of each file.
static FILES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));

/// With this file in a directory of `vendor/`, Cargo takes that for one which `cargo vendor` has made.
pub const VENDORED_MARK: &str = ".cargo-checksum.json";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Carried {
    Runtime,
    Expander,
    Extension(Extension),
}

impl Carried {
    pub fn all() -> impl Iterator<Item = Carried> {
        let extensions = extensions::ALL.map(Carried::Extension);
        [Carried::Runtime, Carried::Expander].into_iter().chain(extensions)
    }

    /// Those that any of `crates` depends on. The runtime is the first.
    pub fn needed_by(crates: &[Crate]) -> impl Iterator<Item = Carried> {
        Carried::all().filter(move |package| {
            crates.iter().any(|module| match package {
                Carried::Runtime => true,
                Carried::Expander => module.evaluates(),
                Carried::Extension(extension) => module.extensions().contains(extension),
            })
        })
    }

    pub fn name(self) -> String {
        match self {
            Carried::Runtime => RUNTIME.into(),
            Carried::Expander => EXPANDER.into(),
            Carried::Extension(extension) => extension.package(),
        }
    }

    /// Its directory in the repository, and the path from there to the runtime.
    fn place(self) -> (String, &'static str) {
        match self {
            Carried::Runtime => ("runtime".into(), "."),
            Carried::Expander => ("compiler/expander".into(), "../../runtime"),
            Carried::Extension(extension) => (format!("runtime/{}", extension.name), ".."),
        }
    }

    /// The path and text of each file, for a copy that finds the runtime at `runtime_path`.
    pub fn files(self, runtime_path: &str) -> Vec<(String, String)> {
        let (place, old_path) = self.place();
        let file = |&(_, path, text): &(&str, &str, &str)| match path {
            MANIFEST => {
                let [old, new] = [old_path, runtime_path].map(|it| format!("path = \"{it}\""));
                (path.into(), manifest::without_tests(text).replace(&old, &new))
            }
            _ => (path.into(), text.into()),
        };
        FILES.iter().filter(|file| file.0 == place).map(file).collect()
    }

    /// The packages that it depends on for some target, with no feature on.
    pub fn dependencies(self) -> Vec<String> {
        let (place, _) = self.place();
        let file = FILES.iter().find(|file| file.0 == place && file.1 == MANIFEST);
        let manifest: toml::Table = file.and_then(|file| file.2.parse().ok()).unwrap_or_default();
        let targets = manifest.get("target").and_then(toml::Value::as_table);
        let targets = targets.into_iter().flat_map(|it| it.values().filter_map(|it| it.as_table()));
        let tables = targets.chain([&manifest]).filter_map(|it| it.get("dependencies")?.as_table());
        let required = tables.flatten().filter(|(_, value)| value.get("optional").is_none());
        required.map(|(name, _)| name.clone()).collect()
    }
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
