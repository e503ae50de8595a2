//! The warnings that a `build.rs` passes on to Cargo.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::{env, path};

use cargo_scheme_expander::{Diagnostic, Unit};

use super::manifest::Manifest;

/// Each is given once, though a library may be expanded for Rust and again for the program.
#[derive(Default)]
pub struct Warnings(BTreeSet<String>);

impl Warnings {
    /// Those of `cargo scheme check`, for the package's own files.
    pub fn of_check(&mut self, warnings: &[Diagnostic]) {
        let root = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        for warning in warnings {
            let file = warning.span.and_then(|span| warning.file(span));
            if file.is_some_and(|it| path::absolute(&it.path).is_ok_and(|it| it.starts_with(&root)))
            {
                self.give(warning.to_string());
            }
        }
    }

    /// Under a `build.rs`, the package's own manifest must supply the crates that `rust-crate` names.
    /// A dependency's supplies those of its libraries, which are not `own`.
    pub fn of_missing_crates(&mut self, units: &[Rc<Unit>], is_own: impl Fn(&Unit) -> bool) {
        let manifest = Manifest::own();
        let crates = units.iter().filter(|unit| is_own(unit)).flat_map(|it| &it.code.rust.crates);
        for name in crates.map(|it| it.name.as_str()).filter(|name| manifest.lacks(name)) {
            self.give(format!(
                "`(rust-crate {name} …)` adds no dependency to a package: \
                 add `{name}` to `[dependencies]` in Cargo.toml"
            ));
        }
    }

    /// Cargo takes one line at a time.
    pub fn give(&mut self, text: String) {
        if !self.0.contains(&text) {
            text.lines().for_each(|line| println!("cargo::warning={line}"));
            self.0.insert(text);
        }
    }
}
