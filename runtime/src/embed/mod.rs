//! Scheme inside a Rust program: the public face of this crate.
//!
//! Three rules make it safe. Only [`Scheme`]'s own methods run code, and so collect. A [`Local`] lives
//! within one conversion, during which nothing runs. All that lives longer is a [`Handle`], which is a
//! root and knows its owner.

// Calls into Scheme.
mod awaited;
mod calls;
pub mod evaluation;
mod limits;
pub(crate) mod program;
mod scheme;

// Calls out of it.
mod callback;
mod lender;
mod parameter;
mod signature;

// What goes back and forth.
mod cause;
mod convert;
mod error;
mod fields;
mod handle;
mod object;
mod scope;
#[cfg(feature = "serde")]
mod serde;
mod types;

pub use awaited::{AsyncFunction, Deferred, LocalAsyncFunction, Pool, Reply, Shared};
pub use callback::Callback;
pub use convert::{Arguments, FromScheme, IntoScheme, Spread};
pub use error::{Error, ErrorKind};
pub use handle::{Handle, Procedure};
pub use lender::Lender;
pub use limits::Interrupter;
pub use object::{Object, SchemeType};
pub use parameter::Rest;
pub(crate) use scheme::Host;
pub use scheme::{Builder, Scheme};
pub use scope::{Local, Scope};
#[cfg(feature = "serde")]
pub use serde::{Data, Serde};
pub use signature::{BorrowingFunction, RustFunction};
pub use types::{Bytes, Generator, Opaque, Symbol};

/// Declares the modules that `cargo_scheme::Build` has generated for this crate.
///
/// The library `(geometry shapes)` becomes `geometry::shapes`, within the module where this stands.
#[macro_export]
macro_rules! include_modules {
    () => {
        include!(concat!(env!("OUT_DIR"), "/cargo-scheme/mod.rs"));
    };
}
