//! Under a `build.rs`, the package's own manifest must supply the crates that `rust-crate` names.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::{env, fs};

use cargo_scheme_expander::Unit;

/// Warns of each crate that the manifest never mentions. rustc will only say that a path is unresolved.
pub fn warn_of_missing(units: &[Rc<Unit>]) {
    let wanted: BTreeSet<_> =
        units.iter().flat_map(|unit| &unit.code.rust.crates).map(|it| it.name.as_str()).collect();
    let Some(path) = env::var_os("CARGO_MANIFEST_PATH") else { return };
    let Ok(manifest) = fs::read_to_string(&path) else { return };
    let manifest = manifest.replace('-', "_");
    let words = || manifest.split(|c: char| !c.is_alphanumeric() && c != '_');
    for name in wanted.iter().filter(|name| !words().any(|word| word == name.replace('-', "_"))) {
        println!("cargo::rerun-if-changed={}", path.display());
        println!(
            "cargo::warning=`(rust-crate {name} …)` adds no dependency to a package: \
             add `{name}` to `[dependencies]` in Cargo.toml"
        );
    }
}
