//! Ports, and the written form of data.

pub mod custom;
pub mod demand;
pub mod input;
mod lexical;
pub mod output;
pub mod port;
pub(crate) mod position;
pub mod printer;
pub mod reader;
pub mod standard;
pub mod stream;
pub mod transcoding;
pub mod waiting;

#[cfg(test)]
mod tests;

pub use lexical::Notation;
