//! Under a `build.rs`, the package's own manifest must supply the crates that `rust-crate` names.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::{env, fs};

use cargo_scheme_expander::Unit;

/// Whether the manifest never mentions this crate. rustc would only say that a path is unresolved.
pub fn is_missing(name: &str) -> bool {
    let Some(path) = env::var_os("CARGO_MANIFEST_PATH") else { return false };
    let Ok(manifest) = fs::read_to_string(&path) else { return false };
    let (manifest, name) = (manifest.replace('-', "_"), name.replace('-', "_"));
    let is_missing =
        !manifest.split(|c: char| !c.is_alphanumeric() && c != '_').any(|it| it == name);
    if is_missing {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    is_missing
}

pub fn warn_of_missing(units: &[Rc<Unit>]) {
    let wanted: BTreeSet<_> =
        units.iter().flat_map(|unit| &unit.code.rust.crates).map(|it| it.name.as_str()).collect();
    for name in wanted.into_iter().filter(|name| is_missing(name)) {
        println!(
            "cargo::warning=`(rust-crate {name} …)` adds no dependency to a package: \
             add `{name}` to `[dependencies]` in Cargo.toml"
        );
    }
}
