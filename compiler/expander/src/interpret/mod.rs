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
mod liveness;
mod operands;
mod steps;

use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use instances::Instances;
pub use instances::{Compiled, Home};

static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Makes all interpreted code in the process stop at its next call or loop, as if by `exit`.
pub fn interrupt() {
    INTERRUPT.store(true, Ordering::Relaxed);
}

/// Whether there has been an interrupt. Code may run again after this.
pub fn take_interrupt() -> bool {
    INTERRUPT.swap(false, Ordering::Relaxed)
}

#[inline(always)]
fn is_interrupted() -> bool {
    INTERRUPT.load(Ordering::Relaxed)
}
