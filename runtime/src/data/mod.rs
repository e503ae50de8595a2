//! The data structures that several parts of the runtime must agree on.

mod buckets;
pub mod char_set;
pub mod character;
pub mod codec;
pub mod condition;
pub mod equivalence;
pub mod features;
pub(crate) mod gensym;
pub mod hash;
pub mod hashtable;
pub mod keyword;
mod list;
pub(crate) mod named;
pub mod parameter;
pub mod range;
mod record;
pub mod regexp;
pub mod spine;
pub mod symbol;
pub mod text;
pub mod unicode;
pub mod uniform;
