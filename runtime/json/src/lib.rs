//! JSON's reader and writer for programs that `cargo-scheme` compiles. A package whose Scheme
//! code uses them depends on this crate, which has no API of its own.

mod block;
mod lexeme;
mod numbers;
mod parser;
mod printer;
mod problem;
mod reading;
mod stream;
mod strings;
mod values;
mod writing;

cargo_scheme_core::extension!("json": reading writing);
