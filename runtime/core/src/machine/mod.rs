//! How Scheme runs on Rust.
//!
//! A procedure is a Rust function that returns `Option<Value>`. `None` means that the native stack
//! is unwinding: each caller saves its live values in a heap frame and returns `None` too. The
//! driver at the bottom then does what was requested (collects, captures or replaces the
//! continuation, calls a handler) and resumes the frames one by one.

mod arguments;
mod continuation;
mod driver;
mod environment;
mod extents;
mod fault;
mod fork;
mod frames;
mod fuel;
mod instances;
mod lease;
mod module;
mod origins;
mod pause;
mod prefix;
mod procedure;
mod recursion;
mod roots;
mod sampling;
mod scheduling;
mod settings;
#[cfg(all(unix, any(target_arch = "x86_64", target_arch = "aarch64"), not(cargo_scheme_portable)))]
mod side_stack;
#[cfg(not(all(
    unix,
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(cargo_scheme_portable)
)))]
mod side_stack {
    /// Here there is no way to change stacks.
    pub fn on_side_stack<T>(_: usize, work: impl FnOnce() -> T) -> T {
        work()
    }
}
mod signal_handlers;
pub mod signals;
mod sites;
pub mod source_paths;
mod stack;
mod state;
mod termination;
mod threads;

use std::path::PathBuf;

use driver::Request;

use crate::data::gensym::Gensyms;
use crate::data::marks::MarkSupply;
use crate::data::notation::Notation;
use crate::heap::Heap;

pub use crate::heap::Charge;
pub(crate) use continuation::{is_same_continuation, parts_of_continuation};
pub use driver::{Stop, Uncaught};
pub use fault::FaultKind;
pub use fork::{Global, Outline, Replica};
pub use frames::{Outcome, Resume, suspend};
pub use lease::Lease;
pub use module::{Module, Slot};
pub use prefix::Prefix;
pub use procedure::{Code, Procedure, arity};
pub use roots::Root;
pub use roots::{Registers, Singleton};
pub use sampling::WaitingCall;
pub use scheduling::{Continuation, Scheduler};
pub use settings::{NATIVE_STACK, Settings};
pub use side_stack::on_side_stack;
pub use sites::{Site, SiteId};
pub(crate) use stack::Limit as StackLimit;
pub use threads::on_large_stack;

/// The whole state of one running Scheme: its heap, continuation and module instances.
#[repr(C)]
pub struct Cx {
    pub heap: Heap,
    pub registers: Registers,
    /// Why the stack is unwinding.
    request: Request,
    /// What a [`Request::Fault`] is about.
    fault: fault::Fault,
    /// The primitive that last failed.
    culprit: Option<&'static &'static str>,
    arguments: arguments::Arguments,
    /// How many continuations have been captured.
    captures: i64,
    /// The innermost and the outermost of the frames saved by the unwinding under way.
    unwound: Option<(frames::Frame, frames::Frame)>,
    /// How many frames that is.
    unwound_count: usize,
    /// The modules that have been given variables here.
    modules: Vec<&'static Module>,
    instances: instances::Instances,
    /// The roots that have been released.
    spare_roots: Vec<Root>,
    ended_leases: lease::Ended,
    pub fuel: fuel::Fuel,
    /// There is none until the program needs one.
    pub scheduler: Option<&'static dyn Scheduler>,
    /// The scheduler's number for the running thread. It may be given out again when that has ended.
    pub thread: usize,
    sites: sites::Interpreted,
    stack: stack::Budget,
    recursion: recursion::Watch,
    termination: termination::Termination,
    /// Whether the primitive that is about to run has found no file descriptor once already.
    pub lacked_descriptor: bool,
    pub settings: Settings,
    pub marks: MarkSupply,
    /// How `read` and `write` spell data: as the dialect of the program does.
    pub notation: Notation,
    pub(crate) gensyms: Gensyms,
    pub environment: environment::Environment,
    /// The files that were opened for reading or asked about, if [`Settings::expanding`].
    pub files_consulted: Vec<PathBuf>,
    states: state::States,
}

impl Cx {
    pub fn new(settings: Settings) -> Cx {
        crate::platform::start_clocks();
        Cx {
            heap: Heap::new(settings.heap_capacity, settings.stress),
            registers: Registers::new(),
            request: Request::Poll,
            fault: Default::default(),
            culprit: None,
            arguments: Default::default(),
            captures: 0,
            unwound: None,
            unwound_count: 0,
            modules: Vec::new(),
            instances: Default::default(),
            spare_roots: Vec::new(),
            ended_leases: Default::default(),
            fuel: Default::default(),
            scheduler: None,
            thread: 0,
            sites: Default::default(),
            stack: stack::Budget::new(&settings),
            recursion: Default::default(),
            termination: termination::Termination::Never,
            lacked_descriptor: false,
            settings,
            marks: MarkSupply::default(),
            notation: Notation::default(),
            gensyms: Gensyms::default(),
            environment: Default::default(),
            files_consulted: Vec::new(),
            states: Default::default(),
        }
    }

    /// Whether the running procedure must suspend itself: the stack or the nursery is full, or a
    /// signal has come.
    #[inline(always)]
    pub fn poll(&self) -> bool {
        self.heap.stack_limit.is_passed()
    }

    /// Where evaluated code finds its libraries. The program may have added to them.
    pub fn library_dirs(&self) -> &[PathBuf] {
        &self.settings.library_dirs
    }

    /// Counts `bytes` that a foreign object holds towards collections and the heap's limit.
    pub fn charge(&mut self, bytes: usize) -> Charge {
        let charge = Charge::default();
        self.heap.charge(&charge, bytes);
        charge
    }
}
