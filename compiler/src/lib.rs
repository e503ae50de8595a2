//! A compiler from Scheme modules to Rust crates.

#[doc(hidden)]
pub mod generate;
