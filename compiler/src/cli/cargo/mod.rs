//! From generated crates to Cargo packages: in the cache for `run` and `build`, and in a workspace
//! of their own for `emit`.

mod build;
mod carried;
mod config;
mod lock_file;
mod manifest;
mod messages;
mod names;
mod pins;
mod profile;
mod runner;
mod target;
mod toolchain;
mod workspace;

pub use build::Builder;
pub use carried::{VENDORED_MARK, carried_files, vendored};
pub use lock_file::tested;
pub use manifest::quoted;
pub use names::package_name;
pub use pins::Pins;
pub use runner::command;
pub use target::{Target, host_features};
pub use toolchain::{Toolchain, missing, stamp};
pub use workspace::emit;
