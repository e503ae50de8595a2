//! The primitives: the procedures written in Rust, and the one table that describes them.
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

pub use ports::files::{consult, port_on, with_descriptor};
pub use ports::reading::scan_port;
pub use row::{Effect, Primitive, Returns};

// Control
mod conditions;
mod control;
mod expansion;
mod extensions;
mod hooks;
mod syntax;

// Data
mod boxes;
mod bytevectors;
mod char_sets;
mod chars;
mod equivalence;
mod hashtables;
mod immutable;
mod lists;
mod packed;
mod pairs;
mod records;
mod regexps;
mod sorting;
mod strings;
mod symbols;
mod vectors;
mod weak;

// Numbers
mod numbers;
mod random;

// The world outside
mod directories;
mod foreign;
mod notation;
mod ports;
mod process;
mod statistics;
mod time;

areas! {
    conditions control expansion extensions hooks syntax

    boxes bytevectors char_sets chars equivalence hashtables immutable lists packed pairs records regexps
    sorting strings symbols vectors weak

    numbers::arithmetic numbers::bitwise numbers::chez_fixnums numbers::classify numbers::compare
    numbers::division numbers::fixnums numbers::flonums numbers::representation
    numbers::transcendental random

    ports::custom ports::devices ports::files ports::objects ports::positions ports::reading ports::transcoders
    ports::writing directories foreign notation process statistics time
}
