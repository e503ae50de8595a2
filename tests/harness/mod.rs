//! Reading cases and running them.

pub mod case;
mod process;
pub mod trial;
