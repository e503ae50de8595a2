//! All that generated code names, where it has Rust of its own or is part of a Rust crate.

pub use cargo_scheme_core::generated::*;

pub use crate::embed::program::{run_main_with_rust, supply};

parts! { cargo_scheme_collections cargo_scheme_concurrency cargo_scheme_ffi cargo_scheme_io cargo_scheme_numbers cargo_scheme_syntax cargo_scheme_text }

/// What the text of a `define-rust` sees without a `use`: the public API, and nothing that is hidden.
pub mod prelude {
    pub use crate::{
        Arguments, Builder, Bytes, Callback, Error, ErrorKind, FromScheme, Generator, Handle,
        Interrupter, IntoScheme, Local, Object, Opaque, Procedure, Rest, RustFunction, Scheme,
        SchemeType, Scope, Spread, Symbol,
    };
    #[cfg(feature = "serde")]
    pub use crate::{Data, Serde};
}
