//! The reader, and the primitives that read, open files and ask about the process. Ports themselves, and
//! writing to them, are in the core.

mod devices;
mod directories;
pub mod files;
mod notation;
mod positions;
mod process;
pub mod reader;
pub mod reading;
mod statistics;
mod time;
mod transcoders;

cargo_scheme_core::part! { devices directories files notation positions process reading statistics time transcoders }
