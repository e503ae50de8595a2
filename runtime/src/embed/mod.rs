//! Scheme inside a Rust program: the public face of this crate.
//!
//! Three rules make it safe. Only [`Scheme`]'s own methods run code, and so collect. A [`Local`] lives
//! within one conversion, during which nothing runs. All that lives longer is a [`Handle`], which is a
//! root and knows its owner.

mod callback;
mod convert;
mod error;
mod handle;
mod limits;
pub(crate) mod program;
mod scheme;
mod scope;
#[cfg(feature = "serde")]
mod serde;
mod signature;
mod types;

pub use callback::Callback;
pub use convert::{Arguments, FromScheme, IntoScheme, Spread};
pub use error::{Error, ErrorKind};
pub use handle::{Handle, Procedure};
pub use limits::Interrupter;
pub use scheme::{Builder, Scheme};
pub use scope::{Local, Scope};
#[cfg(feature = "serde")]
pub use serde::Serde;
pub use signature::RustFunction;
pub use types::{Bytes, Opaque, Symbol};

/// Declares the modules that `cargo_scheme::Build` has generated for this crate.
///
/// The library `(geometry shapes)` becomes `geometry::shapes`, within the module where this stands.
#[macro_export]
macro_rules! include_modules {
    () => {
        include!(concat!(env!("OUT_DIR"), "/cargo-scheme/mod.rs"));
    };
}
