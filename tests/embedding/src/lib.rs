//! The libraries that the tests call.

cargo_scheme_runtime::include_modules!();
