//! A crate that carries a Scheme library for another.

cargo_scheme_runtime::include_modules!();
