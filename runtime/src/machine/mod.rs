//! How Scheme runs on Rust.
//!
//! A procedure is a Rust function that returns `Option<Value>`. `None` means that the native stack
//! is unwinding: each caller saves its live values in a heap frame and returns `None` too. The
//! driver at the bottom then does what was requested (collects, captures or replaces the
//! continuation, calls a handler) and resumes the frames one by one.

mod continuation;
mod driver;
mod fault;
mod frames;
mod instances;
mod lease;
mod module;
mod pause;
mod procedure;
mod program;
mod settings;
mod sites;
mod stack;

use std::path::PathBuf;

pub(crate) use continuation::is_same_continuation;
use driver::Request;
pub use driver::{Stop, Uncaught};
pub use fault::FaultKind;
pub use frames::{Outcome, Resume, suspend};
pub(crate) use lease::Lease;
pub use module::{Module, Slot};
pub use procedure::{Code, Procedure};
pub use program::{conclude, run_main, run_process};
pub use settings::{NATIVE_STACK, Settings};
pub use sites::{Site, SiteId};

use crate::heap::{Heap, Roots};
use crate::io::Notation;
use crate::syntax::{Bundles, MarkSupply};
use crate::value::Value;

/// The whole state of one running Scheme: its heap, continuation and module instances.
#[repr(C)]
pub struct Cx {
    pub(crate) heap: Heap,
    pub(crate) registers: Registers,
    /// Why the stack is unwinding.
    request: Request,
    /// What a [`Request::Fault`] is about.
    fault: fault::Fault,
    /// The primitive that last failed.
    culprit: Option<&'static &'static str>,
    /// The site of a call that is leaving the fast path.
    calling_from: SiteId,
    /// The innermost and the outermost of the frames saved by the unwinding under way.
    unwound: Option<(frames::Frame, frames::Frame)>,
    /// Whether one of those frames has a site.
    has_site: bool,
    /// The modules that have been given variables here.
    modules: Vec<&'static Module>,
    instances: instances::Instances,
    /// The roots that have been released.
    spare_roots: Vec<Root>,
    ended_leases: lease::Ended,
    /// The steps that counted code may take before it pauses.
    pub(crate) fuel: i32,
    /// The sites of interpreted code.
    sites: Vec<Site>,
    stack: stack::Budget,
    pub(crate) settings: Settings,
    pub marks: MarkSupply,
    pub(crate) bundles: Bundles,
    /// How `read` and `write` spell data: as the dialect of the program does.
    pub notation: Notation,
    /// How many gensyms have been given a name by default.
    pub(crate) gensym_count: u64,
    /// The files that were opened for reading or asked about, if [`Settings::expanding`].
    pub files_consulted: Vec<PathBuf>,
}

/// The collector's roots.
pub(crate) struct Registers {
    /// The variables and constants of all compiled modules.
    variables: Vec<Value>,
    /// The part of the continuation that is on the heap: a chain of frames, ending in `()`.
    frames: Value,
    /// The value on its way to the first frame, during a collection.
    result: Value,
    /// The exception handlers, innermost first.
    pub handlers: Value,
    /// The `dynamic-wind` extents, innermost first.
    pub winders: Value,
    singletons: [Option<Value>; Singleton::COUNT],
    /// The extents that the last run was in when it stopped.
    abandoned: Value,
    held: Vec<Value>,
    /// The runs that wait for an answer, innermost last.
    paused: Vec<pause::Paused>,
}

impl Roots for Registers {
    fn for_each(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.variables.iter_mut().for_each(&mut visit);
        self.held.iter_mut().for_each(&mut visit);
        self.paused.iter_mut().flat_map(pause::Paused::values).for_each(&mut visit);
        self.singletons.iter_mut().flatten().for_each(&mut visit);
        let named = [&mut self.frames, &mut self.result, &mut self.handlers, &mut self.winders];
        named.into_iter().chain([&mut self.abandoned]).for_each(visit);
    }
}

/// The values of which each `Cx` has one, made when first needed.
#[derive(Clone, Copy)]
pub(crate) enum Singleton {
    NongenerativeTypes,
    PrintGensym,
    PrintGraph,
    CurrentInputPort,
    CurrentOutputPort,
    CurrentErrorPort,
    ConditionTypes,
}

impl Singleton {
    const COUNT: usize = Singleton::ConditionTypes as usize + 1;
}

/// A place that keeps a value alive, and up to date, until it is released.
#[derive(Clone, Copy, Debug)]
pub struct Root(u32);

impl Cx {
    pub fn new(settings: Settings) -> Cx {
        Cx {
            heap: Heap::new(settings.heap_capacity, settings.stress),
            registers: Registers {
                variables: Vec::new(),
                frames: Value::NULL,
                result: Value::NULL,
                handlers: Value::NULL,
                winders: Value::NULL,
                singletons: [None; Singleton::COUNT],
                abandoned: Value::NULL,
                held: Vec::new(),
                paused: Vec::new(),
            },
            request: Request::Poll,
            fault: Default::default(),
            culprit: None,
            calling_from: SiteId::NONE,
            unwound: None,
            has_site: false,
            modules: Vec::new(),
            instances: Default::default(),
            spare_roots: Vec::new(),
            ended_leases: Default::default(),
            fuel: 0,
            sites: Vec::new(),
            stack: stack::Budget::new(&settings),
            settings,
            marks: MarkSupply::default(),
            bundles: Bundles::default(),
            notation: Notation::default(),
            gensym_count: 0,
            files_consulted: Vec::new(),
        }
    }

    /// Whether the running procedure must suspend itself, because the stack or the nursery is full.
    #[inline(always)]
    pub fn poll(&self) -> bool {
        stack::pointer() < self.heap.stack_limit
    }

    /// As [`Cx::poll`], for code whose steps are counted.
    #[inline(always)]
    pub fn step(&mut self) -> bool {
        self.fuel -= 1;
        self.fuel < 0 || self.poll()
    }

    #[inline]
    pub(crate) fn singleton(&mut self, which: Singleton, make: fn(&mut Cx) -> Value) -> Value {
        self.registers.singletons[which as usize].unwrap_or_else(|| {
            let value = make(self);
            *self.registers.singletons[which as usize].insert(value)
        })
    }

    pub fn new_root(&mut self, value: Value) -> Root {
        let root = self.spare_roots.pop().unwrap_or_else(|| {
            self.registers.held.push(value);
            Root(self.registers.held.len() as u32 - 1)
        });
        *self.root(root) = value;
        root
    }

    /// Ends a root, and gives its value.
    pub fn release_root(&mut self, root: Root) -> Value {
        self.spare_roots.push(root);
        std::mem::replace(self.root(root), Value::FALSE)
    }

    /// Leaves the innermost `dynamic-wind` extent that the last run stopped in, and gives its `after`
    /// thunk for the next run to call.
    pub fn leave_abandoned_extent(&mut self) -> Option<Value> {
        /// Which field that is, in the records of `(cargo-scheme control)`.
        const AFTER: usize = 1;
        let registers = &mut self.registers;
        let extents = registers.abandoned.as_pair().filter(|it| it.value() != registers.winders)?;
        registers.winders = extents.cdr();
        extents.car().as_record()?.get(AFTER)
    }

    #[inline]
    pub fn root(&mut self, root: Root) -> &mut Value {
        &mut self.registers.held[root.0 as usize]
    }
}
