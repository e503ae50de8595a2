//! What every compiled Scheme program needs: values, the heap, the machine, and the commonest primitives.
//! It is no stable API; that is `cargo-scheme-runtime`, which gathers this and the other parts.
//!
//! All modules share one rule, which the type system does not enforce: a `Value` that is not a root is good
//! only until the next collection, and a collection happens only inside `Cx::run`, when no native frame
//! of Scheme code is left.

// The machine, and what it runs on. These know nothing of the rest.
pub mod data;
pub mod heap;
pub mod hint;
pub mod machine;
pub mod number;
pub mod platform;
pub mod value;

// Ports, and a program as a process.
pub mod confinement;
pub mod io;
pub mod program;

// What compiled code calls.
pub mod extension;
pub mod fast;
pub mod generated;
pub mod primitives;

/// Where the compiler's build script finds the source that it carries.
pub const PACKAGE_DIR: &str = env!("CARGO_MANIFEST_DIR");
