//! Files, sockets and processes for programs that `cargo-scheme` compiles. A package whose Scheme
//! code uses them depends on this crate, which has no API of its own.

// SRFI 170
mod directories;
mod files;
mod state;
mod users;

mod process;
mod socket;

// What they share
mod failure;
mod nonblocking;
mod os;
mod values;

cargo_scheme_core::extension!("system": directories files state users process socket);
