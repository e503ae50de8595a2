//! Syntax objects: source with its positions and its lexical context.
//!
//! They are Rust data, shared by the expander and by the primitives that `syntax-case` code calls,
//! at expansion or at run time. Hygiene is by marks and ribs: see [`Wrap`].

mod annotation;
mod convert;
mod holes;
mod name;
mod primitives;
mod properties;
mod quoted;
mod rib;
mod tree;
pub mod wire;
mod wrap;

pub use convert::{
    MAX_NESTING, Spans, Unfit, from_datum, from_live_datum, from_source, from_value,
};
pub use holes::{
    Builder, HeapBuilder, MAX_PIECES, Match, Term, Unfilled, fill, match_pattern, unwrap_long_tail,
};
pub use name::Name;
pub use quoted::{Bundle, part_that_cannot_travel};
pub use rib::Rib;
pub use tree::{Atom, Form, Span, Syntax, Tally};
pub use wrap::{Label, UnitId, Wrap};

pub use cargo_scheme_core::data::marks::{Mark, MarkSupply};

cargo_scheme_core::part! { primitives }
