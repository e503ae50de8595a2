//! Scripts in a Rust program: the public face of this crate.
//!
//! Each method of an [`Environment`] is one call into Scheme, which asks for one form to be expanded at a
//! time. So a script has the limits, the errors and the waiting of any other call.

mod environment;
mod evaluator;
mod ledger;
mod libraries;
mod script;
mod stack;

pub use environment::Environment;
pub use libraries::CompiledLibraries;
