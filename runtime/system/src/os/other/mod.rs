//! Windows, WebAssembly and the rest, on `std` alone.

mod calls;
mod network;
mod relay;

pub use calls::*;
pub use network::*;
pub use relay::*;

fn unsupported<T>(what: &str) -> std::io::Result<T> {
    let reason = format!("this platform has no {what}");
    Err(std::io::Error::new(std::io::ErrorKind::Unsupported, reason))
}
