//! The primitives of all the parts, as one table.

pub use cargo_scheme_core::primitives::{Effect, Primitive, Returns};

pub use crate::generated::{inline, prim as outline, procedure};

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    (cargo_scheme_core::primitives::all())
        .chain(cargo_scheme_collections::all())
        .chain(cargo_scheme_concurrency::all())
        .chain(cargo_scheme_ffi::all())
        .chain(cargo_scheme_io::all())
        .chain(cargo_scheme_numbers::all())
        .chain(cargo_scheme_syntax::all())
        .chain(cargo_scheme_text::all())
}
