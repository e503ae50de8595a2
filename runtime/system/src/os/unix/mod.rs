//! Unix. All of the crate's `unsafe` is in `calls` and `network`.

mod calls;
mod errno;
mod extensions;
mod network;

pub use calls::*;
pub use errno::errno_name;
pub use extensions::*;
pub use network::*;
