//! The interpreter: it runs core for transformers, for evaluated code, and for `run --interpret`.
//!
//! Its procedures are ordinary closures that follow the runtime's calling protocol, so it has tail
//! calls, `call/cc` and precise collection as compiled code does. `compile` turns core into
//! instructions on numbered registers, and `execute` runs them.

mod activation;
mod compile;
mod execute;
mod function;
mod instances;
mod instruction;
mod interrupt;
mod liveness;
mod operands;
mod realms;
mod reload;
mod steps;

pub(crate) use instances::Instances;
pub use instances::{Compiled, Home};
pub use interrupt::{Interrupt, macro_seconds};
pub(crate) use interrupt::{SECONDS_VARIABLE, Watch, Watchdog};
pub(crate) use realms::{Realm, Tier};
