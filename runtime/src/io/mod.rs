//! Ports, and the written form of data.

pub mod port;
pub mod printer;
