//! The front half of `cargo-scheme`: from source files to units of core Scheme, and an interpreter
//! for that core. It serves the compiler, and is no stable API.
//!
//! The modules are declared in the order of the pipeline. All files are reached through a [`Host`].
#![doc(hidden)]

// What the stages hand each other.
pub mod core;
mod diagnostic;
pub mod module;

// From a file's bytes to syntax.
mod source;

// From a declaration to a unit. Transformers run in the interpreter.
mod expand;
pub mod interpret;

// From syntax to a declaration, and the keywords of each dialect.
mod dialect;

// All that, for each module of a program, and for code that asks as it runs.
mod evaluate;
mod load;

// What is done with units, besides compiling them.
mod lint;
pub mod print;
pub mod run;

#[cfg(feature = "source")]
pub mod package;

pub use diagnostic::{Diagnostic, Expansion, Lint, SourceFile};
pub use evaluate::{Repl, Reply};
pub use expand::{Index, Occurrences};
pub use load::{
    Browser, Disk, Entry, Facade, Facades, Host, Libraries, Options, Program, Shape, akku_dir,
    expand_facades, expand_libraries, expand_program, index_program, library_dir_of,
    standard_exports, standard_image,
};
pub use module::{Dialect, Fingerprint, RustCrate, RustDefinition, Unit};
pub use source::source_text;

/// Address space only: a page is not used until the stack reaches it. Unoptimised, as in a build script,
/// the passes need much of this for the deepest code; optimised, they need less than a tenth.
const DEEP_STACK: usize = if usize::BITS > 32 { 1 << 30 } else { 256 << 20 };

/// Runs `work` on a thread whose stack holds the deepest code that the expander accepts. Expansion,
/// interpretation and every pass over core must run inside it.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    cargo_scheme_runtime::machine::on_large_stack(DEEP_STACK, |_| work())
}
