//! Scripts in a Rust program: the public face of this crate.
//!
//! Each method of an [`Environment`] is one call into Scheme, which asks for one form to be expanded at a
//! time. So a script has the limits, the errors and the waiting of any other call.

mod decoded;
mod environment;
mod evaluator;
mod ledger;
mod libraries;
mod script;

pub use environment::Environment;
pub use libraries::CompiledLibraries;

/// The host's thread may have a stack that is too small for the deepest code.
fn on_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    cargo_scheme_runtime::machine::on_side_stack(crate::DEEP_STACK, work)
}
