//! Time zones for programs that `cargo-scheme` compiles. A package whose Scheme
//! code uses them depends on this crate, which has no API of its own.

mod local;
mod reading;
mod scanner;

cargo_scheme_core::extension!("zones": local reading);
