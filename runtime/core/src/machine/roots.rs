//! The values that the collector starts from, and keeps up to date.

use super::{Cx, pause};
use crate::heap::Roots;
use crate::value::Value;

pub struct Registers {
    /// The variables and constants of all compiled modules.
    pub(super) variables: Vec<Value>,
    /// The part of the continuation that is on the heap: a chain of frames, ending in `()`.
    pub(super) frames: Value,
    /// The value on its way to the first frame, during a collection.
    pub(super) result: Value,
    /// The exception handlers, innermost first.
    pub handlers: Value,
    /// The `dynamic-wind` extents, innermost first.
    pub winders: Value,
    singletons: [Option<Value>; Singleton::COUNT],
    /// The extents that the last run was in when it stopped.
    pub(super) abandoned: Value,
    pub(super) held: Vec<Value>,
    /// The runs that wait for an answer, innermost last.
    pub(super) paused: Vec<pause::Paused>,
}

impl Registers {
    pub(super) fn new() -> Registers {
        Registers {
            variables: Vec::new(),
            frames: Value::NULL,
            result: Value::NULL,
            handlers: Value::NULL,
            winders: Value::NULL,
            singletons: [None; Singleton::COUNT],
            abandoned: Value::NULL,
            held: Vec::new(),
            paused: Vec::new(),
        }
    }
}

impl Roots for Registers {
    fn for_each(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.variables.iter_mut().for_each(&mut visit);
        self.held.iter_mut().for_each(&mut visit);
        self.for_each_of_the_few(&mut visit);
    }
}

impl Registers {
    /// One copy of this serves all the collector's passes, which would each unroll it.
    #[inline(never)]
    fn for_each_of_the_few(&mut self, mut visit: &mut dyn FnMut(&mut Value)) {
        self.paused.iter_mut().flat_map(pause::Paused::values).for_each(&mut visit);
        self.singletons.iter_mut().flatten().for_each(&mut visit);
        let named = [&mut self.frames, &mut self.result, &mut self.handlers, &mut self.winders];
        named.into_iter().chain([&mut self.abandoned]).for_each(visit);
    }
}

/// The values of which each `Cx` has one, made when first needed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Singleton {
    // These are hooks, which the program fills.
    PrintParameters,
    RecordPrinter,
    TimerHandler,
    CollectHandler,
    BaseHandler,
    ForeignDispatcher,
    // The runtime makes these.
    SignalHandlers,
    Origins,
    Threads,
    SharedTypes,
    NongenerativeTypes,
    PublishedTypes,
    ReadSwitches,
    CurrentInputPort,
    CurrentOutputPort,
    CurrentErrorPort,
    ConditionTypes,
}

impl Singleton {
    const COUNT: usize = Singleton::ConditionTypes as usize + 1;
}

/// A place that keeps a value alive, and up to date, until it is released.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Root(pub(super) u32);

impl Cx {
    #[inline]
    pub fn singleton(&mut self, which: Singleton, make: fn(&mut Cx) -> Value) -> Value {
        self.registers.singletons[which as usize].unwrap_or_else(|| {
            let value = make(self);
            *self.registers.singletons[which as usize].insert(value)
        })
    }

    #[inline]
    pub fn hook(&self, which: Singleton) -> Option<Value> {
        self.registers.singletons[which as usize]
    }

    /// Gives what the hook held. `#f` is nothing.
    pub fn swap_hook(&mut self, which: Singleton, value: Value) -> Value {
        let new = value.is_true().then_some(value);
        std::mem::replace(&mut self.registers.singletons[which as usize], new)
            .unwrap_or(Value::FALSE)
    }

    pub fn new_root(&mut self, value: Value) -> Root {
        let root = self.spare_roots.pop().unwrap_or_else(|| {
            self.registers.held.push(value);
            Root(self.registers.held.len() as u32 - 1)
        });
        *self.root(root) = value;
        root
    }

    #[inline]
    pub fn root(&mut self, root: Root) -> &mut Value {
        &mut self.registers.held[root.0 as usize]
    }

    /// Ends a root, and gives its value.
    pub fn release_root(&mut self, root: Root) -> Value {
        self.spare_roots.push(root);
        std::mem::replace(self.root(root), Value::FALSE)
    }
}
