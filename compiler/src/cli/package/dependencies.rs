//! The dependencies of a package, as the command finds them. `build/carriers.rs` finds the same for a `build.rs`.

use std::fs;
use std::path::{Path, PathBuf};

use cargo_scheme_expander::Fingerprint;
use serde_json::{Value, json};

use super::Package;
use crate::cli::arguments::Flags;
use crate::cli::cache::{Cache, Shelf};
use crate::cli::cargo::{Toolchain, stamp};
use crate::cli::error::{Error, Result};
use crate::metadata::{self, LIBRARY_DIR, MANIFEST, crate_name, is_ours, items, root_of, strings};

#[derive(Default)]
pub struct Dependencies {
    /// Of those that carry Scheme libraries. The direct ones come first.
    pub library_dirs: Vec<PathBuf>,
    /// The crates that the package and those carriers can name.
    pub crates: Vec<String>,
}

impl Dependencies {
    /// Asking Cargo takes longer than running a cached program, so its answer is kept.
    pub fn of(package: &Package, flags: &Flags) -> Result<Dependencies> {
        if !package.manifest().is_some_and(|manifest| has_others(&manifest)) {
            return Ok(Dependencies::default());
        }
        let (cache, root) = (Cache::locate()?, package.absolute_root()?);
        let entry = match kept(&cache, &root).filter(|entry| entry["seal"] == seal(entry)) {
            Some(entry) => entry,
            None => {
                let platform = format!("--filter-platform={}", Toolchain::load(&cache)?.host()?);
                let options = [flags.cargo_options(), vec![&platform]].concat();
                let mut entry = survey(&metadata::ask(&root, &options).map_err(Error::new)?, &root);
                entry["seal"] = seal(&entry).into();
                let _ = cache.write(Shelf::Toolchains, key(&root), entry.to_string().as_bytes());
                entry
            }
        };
        Ok(Dependencies::in_entry(&entry))
    }

    /// What Cargo answered when a command last asked it, though that may be out of date.
    pub fn last_known(package: &Package) -> Option<Dependencies> {
        let entry = kept(&Cache::locate().ok()?, &package.absolute_root().ok()?)?;
        Some(Dependencies::in_entry(&entry))
    }

    fn in_entry(entry: &Value) -> Dependencies {
        let mut library_dirs: Vec<PathBuf> = strings(&entry["dirs"]);
        library_dirs.retain(|dir| dir.is_dir());
        Dependencies { library_dirs, crates: strings(&entry["crates"]) }
    }
}

fn key(root: &Path) -> Fingerprint {
    Fingerprint::of([&b"dependencies"[..], root.as_os_str().as_encoded_bytes()])
}

fn kept(cache: &Cache, root: &Path) -> Option<Value> {
    serde_json::from_slice(&cache.read(Shelf::Toolchains, key(root))?).ok()
}

/// Whether it depends on anything but the compiler's own packages.
fn has_others(manifest: &toml::Table) -> bool {
    let table = |name| manifest.get(name).and_then(toml::Value::as_table).into_iter().flatten();
    let mut names = table("dependencies").chain(table("dev-dependencies"));
    names.any(|(name, _)| !is_ours(name))
        || table("target").any(|(_, tables)| tables.as_table().is_some_and(has_others))
}

/// Follows the dependencies from the package in `root`, through those that carry libraries.
fn survey(metadata: &Value, root: &Path) -> Value {
    let with_id = |list, id: &Value| items(list).find(|it: &&Value| it["id"] == *id);
    let (mut carriers, mut next) = (Vec::from_iter(metadata::package_in(metadata, root)), 0);
    let mut crates = Vec::new();
    while let Some(node) =
        carriers.get(next).and_then(|it| with_id(&metadata["resolve"]["nodes"], &it["id"]))
    {
        let serves = |it: &Value| it["kind"].is_null() || (it["kind"] == "dev" && next == 0);
        for edge in items(&node["deps"]).filter(|edge| items(&edge["dep_kinds"]).any(serves)) {
            let Some(package) = with_id(&metadata["packages"], &edge["pkg"]) else { continue };
            if is_ours(package["name"].as_str().unwrap_or_default()) {
                continue;
            }
            crates.extend(edge["name"].as_str().map(crate_name));
            // A `build.rs` could find no other.
            let is_announced = package["source"].is_null() || package["links"].is_string();
            if is_announced
                && root_of(package).join(LIBRARY_DIR).is_dir()
                && !carriers.contains(&package)
            {
                carriers.push(package);
            }
        }
        next += 1;
    }
    let workspace = Path::new(metadata["workspace_root"].as_str().unwrap_or_default());
    let local = items(&metadata["packages"]).filter(|it| it["source"].is_null()).map(root_of);
    let inputs = (local.chain(carriers.iter().map(|it| root_of(it))))
        .flat_map(|root| [root.join(MANIFEST), root.join(LIBRARY_DIR)])
        .chain([workspace.join(MANIFEST), workspace.join("Cargo.lock")]);
    let dirs = carriers.iter().skip(1).map(|it| root_of(it).join(LIBRARY_DIR));
    let spelled = |path: PathBuf| path.to_string_lossy().into_owned();
    json!({
        "inputs": Vec::from_iter(inputs.map(spelled)),
        "dirs": Vec::from_iter(dirs.map(spelled)),
        "crates": crates,
    })
}

/// Changes with the entry, and with the files that it was made from. Of a directory, only whether it
/// is there counts.
fn seal(entry: &Value) -> String {
    let state = |path: PathBuf| match fs::metadata(&path) {
        Ok(it) if it.is_dir() => "directory".into(),
        _ => stamp(&path),
    };
    let states = Vec::from_iter(strings(&entry["inputs"]).into_iter().map(state));
    let text = format!("{states:?} {} {}", entry["dirs"], entry["crates"]);
    Fingerprint::of([text.as_bytes()]).to_string()
}
