//! The data structures that several parts of the runtime must agree on.

pub mod codec;
pub mod condition;
pub mod features;
mod list;
pub mod parameter;
mod record;
pub mod unicode;
