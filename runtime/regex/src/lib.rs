//! Regular expressions for programs that `cargo-scheme` compiles. A package whose Scheme
//! code uses them depends on this crate, which has no API of its own.

cargo_scheme_runtime::extension!("regex":);
