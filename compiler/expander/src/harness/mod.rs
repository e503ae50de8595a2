//! Interpreting a package's Scheme inside the executable of its unit tests.
//!
//! That executable is the one place where generated code can both start to run and name the crate's
//! private items. So the Scheme that runs there can call every `define-rust` of the package.

mod listener;
mod testing;

use std::path::PathBuf;

use cargo_scheme_runtime::Callback;
use cargo_scheme_runtime::extension::Extension;

use crate::load::Options;

pub use self::listener::{INTERRUPT, READY, listen, listener_arguments};
pub use self::testing::{RESULTS_VARIABLE, Tally, options_for_one_test};

/// The procedures of `define-rust`, each after the key of its definition.
pub type RustProcedures = &'static [(u64, fn() -> Callback)];

/// What a `build.rs` has found out about its package.
pub struct Package {
    pub standard_libraries: &'static [u8],
    pub library_dirs: &'static [&'static str],
    pub dialect: Option<&'static str>,
    pub extensions: &'static [&'static Extension],
    pub features: &'static [&'static str],
    pub prefers_built_in_srfis: bool,
    pub rust: RustProcedures,
}

impl Package {
    fn options(&self) -> Options {
        self.extensions.iter().for_each(|extension| extension.link());
        Options {
            library_dirs: self.library_dirs.iter().map(PathBuf::from).collect(),
            dialect: self.dialect.and_then(|name| name.parse().ok()),
            features: self.features.iter().map(|name| name.to_string()).collect(),
            prefers_built_in_srfis: self.prefers_built_in_srfis,
            standard_libraries: self.standard_libraries,
            ..Options::default()
        }
    }
}
