//! Calls that wait for futures.
//!
//! A run that calls an async callback pauses, as for any other. Its continuation is then taken out of
//! the [`Scheme`](crate::Scheme), which is free for other calls until the future is ready. The future
//! is polled by whoever awaits the call, so nothing here knows of an executor.

mod callback;
mod pool;
mod race;
mod reply;
mod shared;
mod task;
mod threads;

pub(super) use callback::Awaited;
pub use callback::{AsyncFunction, LocalAsyncFunction};
pub use pool::Pool;
pub use reply::Reply;
pub use shared::Shared;
pub use task::Deferred;
