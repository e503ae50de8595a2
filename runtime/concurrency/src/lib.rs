//! Threads, which share a heap and a core, and workers, which share neither. This is a part of the runtime,
//! and no stable API.

mod events;
mod threads;
mod workers;

pub use threads::awaited;
pub use workers::answer_callbacks_by;

use threads::primitives as thread_primitives;
use workers::primitives as worker_primitives;

cargo_scheme_core::part!(thread_primitives worker_primitives);
