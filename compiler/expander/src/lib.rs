//! Scheme code that a Rust program evaluates as it runs, beside the libraries that it has compiled.
//!
//! A `build.rs` asks for that with `cargo_scheme::Build::with_eval`. The generated modules then have
//! `LIBRARIES`, from which to make an [`Environment`].

// The rest is the front half of `cargo-scheme`: from source files to units of core Scheme, and an
// interpreter for that core. It serves the compiler, and is no stable API. The modules are declared in the
// order of the pipeline. All files are reached through a `Host`.

// What the stages hand each other.
#[doc(hidden)]
pub mod core;
mod diagnostic;
#[doc(hidden)]
pub mod module;

// From a file's bytes to syntax.
mod source;

// From a declaration to a unit. Transformers run in the interpreter.
mod expand;
#[doc(hidden)]
pub mod interpret;

// From syntax to a declaration, and the keywords of each dialect.
mod dialect;

// All that, for each module of a program, and for code that asks as it runs.
mod evaluate;
mod load;

// Scripts in a Rust program.
mod embed;

// Scheme among the unit tests of a package.
#[doc(hidden)]
pub mod harness;

// What is done with units, besides compiling them.
#[doc(hidden)]
pub mod analysis;
mod lint;
#[doc(hidden)]
pub mod print;
#[doc(hidden)]
pub mod run;

#[doc(hidden)]
pub use diagnostic::{Diagnostic, Expansion, Lint, SourceFile};
pub use embed::{CompiledLibraries, Environment};
#[doc(hidden)]
pub use evaluate::{Printed, Repl, Reply};
#[doc(hidden)]
pub use expand::{Index, Link, Occurrence, Occurrences, Role};
#[doc(hidden)]
pub use load::{
    Analyser, Browser, Disk, Entry, Facade, Facades, Host, Libraries, Options, Program, Shape,
    akku_dir, dialect_of, expand_facades, expand_libraries, expand_program, index_program,
    library_dir_of, standard_exports, standard_image,
};
#[doc(hidden)]
pub use module::{Dialect, Fingerprint, RustCrate, RustDefinition, Unit};
#[doc(hidden)]
pub use source::{SourcePaths, source_text};

/// Where the compiler's build script finds the source that it carries.
#[doc(hidden)]
pub const PACKAGE_DIR: &str = env!("CARGO_MANIFEST_DIR");

/// Address space only: a page is not used until the stack reaches it. Unoptimised, as in a build script,
/// the passes need much of this for the deepest code; optimised, they need less than a tenth.
const DEEP_STACK: usize = if usize::BITS > 32 { 1 << 30 } else { 256 << 20 };

/// Runs `work` on a thread whose stack holds the deepest code that the expander accepts. Expansion,
/// interpretation and every pass over core must run inside it.
#[doc(hidden)]
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    cargo_scheme_runtime::machine::on_large_stack(DEEP_STACK, |_| work())
}
