//! The front half of `cargo-scheme`: from source files to units of core Scheme, and an interpreter
//! for that core. It serves the compiler, and is no stable API.
//!
//! [`dialect`] parses each dialect's declarations into one kind of module; [`module`] finds, orders
//! and caches modules; `expand` turns a module's body into [`core`]; [`interpret`] runs core, for
//! transformers and for evaluated code; [`run`] runs a program that needs it. All files are reached through a [`Host`].
#![doc(hidden)]

pub mod core;
mod diagnostic;
pub mod dialect;
mod encoding;
mod expand;
pub mod interpret;
mod lint;
pub mod module;
#[cfg(feature = "source")]
pub mod package;
pub mod run;
mod source;

pub use diagnostic::{Diagnostic, Expansion, Lint, SourceFile};
pub use encoding::source_text;
pub use expand::{Repl, Reply};
pub use module::{
    Bindings, Disk, Entry, Facade, Fingerprint, Host, Options, Program, RustCrate, RustDefinition,
    Shape, Unit, expand_bindings, expand_program, expand_standard_libraries, library_dir_of,
    standard_exports,
};

/// Address space only: a page is not used until the stack reaches it.
const DEEP_STACK: usize = if usize::BITS > 32 { 1 << 30 } else { 256 << 20 };

/// Runs `work` on a thread whose stack holds the deepest code that the expander accepts. Expansion,
/// interpretation and every pass over core must run inside it.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(DEEP_STACK).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
