//! The extensions of the runtime: the crates that only the programs which use them link.

use cargo_scheme_expander::Unit;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Extension {
    /// That of its folder in `runtime/`, and of our feature that links it.
    pub name: &'static str,
    /// What a user knows it by.
    pub purpose: &'static str,
}

pub const ZONES: Extension = Extension { name: "zones", purpose: "dates" };

pub const ALL: [Extension; 4] = [
    Extension { name: "json", purpose: "JSON" },
    Extension { name: "regex", purpose: "regular expressions" },
    Extension { name: "system", purpose: "SRFI 170, sockets or processes" },
    ZONES,
];

/// Gives macros and interpreted programs those that this compiler was built with.
pub fn link() {
    #[cfg(feature = "json")]
    cargo_scheme_json::EXTENSION.link();
    #[cfg(feature = "regex")]
    cargo_scheme_regex::EXTENSION.link();
    #[cfg(feature = "system")]
    cargo_scheme_system::EXTENSION.link();
    #[cfg(feature = "zones")]
    cargo_scheme_zones::EXTENSION.link();
}

impl Extension {
    /// The one whose procedures `unit` looks up.
    pub fn of(unit: &Unit) -> Option<Extension> {
        let name = unit.name.extension()?;
        ALL.into_iter().find(|extension| extension.name == name)
    }

    pub fn package(self) -> String {
        format!("cargo-scheme-{}", self.name)
    }

    pub fn crate_name(self) -> String {
        format!("cargo_scheme_{}", self.name)
    }
}

/// A slice of the descriptors of `extensions`, in generated code.
pub fn descriptors(extensions: &[Extension]) -> TokenStream {
    let crates = extensions.iter().map(|extension| format_ident!("{}", extension.crate_name()));
    quote!(&[#(&::#crates::EXTENSION),*])
}
