//! The primitives: the procedures written in Rust, and the one table that describes them. Those that only
//! some programs use are in the other parts of the runtime, written in the same way.
//!
//! Each module here is plain functions with typed parameters, and a `primitives!` table that names
//! them. From a row come the argument checks, the entries that generated code and the interpreter
//! call, the procedure as a value, and what the optimiser may assume.
//!
//! A primitive never calls a Scheme procedure and returns, so it never sees a collection. What must
//! call back is written in Scheme. Names that start with `%` serve the standard libraries only.

#[macro_use]
pub mod table;

mod row;

pub use row::{Effect, Primitive, Returns};

mod arguments;

// Control
pub mod conditions;
mod control;
mod expansion;
mod extensions;
mod hooks;

// Data
pub mod equivalence;
pub mod lists;
pub mod numbers;
mod pairs;
mod records;
mod symbols;
mod types;
pub mod vectors;

pub mod ports;

areas! {
    conditions control expansion extensions hooks

    equivalence lists pairs records symbols types vectors

    numbers::arithmetic numbers::classify numbers::compare numbers::division

    ports::custom ports::objects ports::writing
}
