//! Ports, and the written form of data.

pub mod input;
mod lexical;
pub mod output;
pub mod port;
pub mod printer;
pub mod reader;
pub mod stream;

#[cfg(test)]
mod tests;

pub use lexical::Notation;
