//! Calling C, and being called by it: Chez Scheme's foreign interface.
//!
//! Nothing can check that a C function has the types that a program gives it, or that an address is
//! good. That is the program's promise, as it is in Chez Scheme, and each `unsafe` block rests on it.
#![allow(unsafe_code)]

mod abi;
pub mod call;
pub mod callback;
pub mod memory;
mod primitives;
mod types;

pub use types::{Address, CType, Signature};

cargo_scheme_core::part! { primitives }
