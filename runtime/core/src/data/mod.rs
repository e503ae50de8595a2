//! The data structures that several parts of the runtime must agree on.

mod buckets;
pub mod codec;
pub mod condition;
pub mod equivalence;
pub mod features;
pub mod folding;
pub(crate) mod gensym;
pub mod hash;
pub mod hashtable;
pub mod keyword;
mod list;
pub mod marks;
pub mod named;
pub mod notation;
pub mod parameter;
pub mod range;
mod record;
pub mod regexp;
pub mod spine;
pub mod symbol;
pub mod text;
pub mod uniform;

/// A pair, vector or box, and the index of one of its cells.
pub type Place = (crate::value::Value, usize);
