//! Regular expressions for programs that `cargo-scheme` compiles. A package whose Scheme
//! code uses them depends on this crate, which has no API of its own.

// An SRE (`sre`) or a text (`syntax`) is read into a `pattern`, which the `engine` matches. The
// public modules serve this package's tests.

mod builder;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod pattern;
mod primitives;
#[doc(hidden)]
pub mod set;
#[doc(hidden)]
pub mod sre;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod unicode;
#[doc(hidden)]
pub mod utf8;

cargo_scheme_core::extension!("regex": primitives::mzscheme primitives::srfi);
