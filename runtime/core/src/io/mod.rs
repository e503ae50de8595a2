//! Ports, and the written form of data.

pub mod custom;
pub mod demand;
pub mod input;
pub mod lexical;
pub mod output;
pub mod parking;
pub mod port;
pub mod position;
pub mod printer;
pub mod standard;
pub mod stream;
pub mod transcoding;
pub mod waiting;

pub use crate::data::notation::Notation;
