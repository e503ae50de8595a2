//! A compiler from Scheme modules to Rust. A `build.rs` calls it through [`Build`].
#![warn(missing_docs)]

mod build;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod extensions;
mod generate;
mod metadata;
mod report;
mod rust_paths;
mod sources;

pub use build::{Build, Error};

/// The image of the expanded standard libraries.
#[doc(hidden)]
pub static STANDARD_LIBRARIES: &[u8] =
    include_bytes!(concat!(env!("OUT_DIR"), "/standard-libraries"));

/// Changes whenever the compiler or a standard library does. In the command, which keeps a cache, so it
/// does with the expander and the runtime.
#[doc(hidden)]
pub const BUILD_ID: &str = env!("CARGO_SCHEME_BUILD_ID");
