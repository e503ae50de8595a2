//! Compiled modules, and what their code does by way of its own `MODULE`.
//!
//! A module's variables and constants are a run of slots in each `Cx`. The run starts at the same
//! index in all of them, which is chosen when the module is first loaded by any. Two crates may each
//! have a copy of one module: those have one name, and share their slots.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::sync::Mutex;

use super::{Code, Cx, Outcome, Procedure, SiteId};
use crate::data::codec;
use crate::extension::Extension;
use crate::value::{Closure, Value};

/// It fails if Rust code panics.
type Supply = fn(&mut Cx) -> Option<()>;

pub struct Module {
    /// The name of its instances.
    name: Value,
    /// What runs before it, and the other modules that its code refers to or invokes.
    imports: &'static [&'static Module],
    links: &'static [&'static Module],
    body: &'static Procedure,
    /// Fills the slots of its procedures that are written in Rust.
    supply: Option<Supply>,
    /// The one whose procedures it looks up.
    extension: Option<&'static Extension>,
    /// The last slots hold the constants: this is a vector of them, in the format of `codec`.
    constants: &'static [u8],
    slots: u32,
    /// A line for each site.
    pub(super) sites: &'static str,
    /// The index of the first slot; 0 until it is chosen. Not an atomic, whose loads LLVM would
    /// neither merge nor hoist.
    base: UnsafeCell<u32>,
}

// SAFETY: `base` is written once, under `BASES`, and a thread reads it only after it has taken
// that lock in `load`.
unsafe impl Sync for Module {}

/// A variable of a compiled module.
#[derive(Clone, Copy)]
pub struct Slot(u32);

impl Cx {
    #[inline]
    pub fn slot(&mut self, slot: Slot) -> &mut Value {
        &mut self.registers.variables[slot.0 as usize]
    }
}

/// The name, base and number of slots of each module that has been loaded.
static BASES: Mutex<Vec<(u64, u32, u32)>> = Mutex::new(Vec::new());

impl Module {
    /// Where the slots of the first module that a process loads start.
    pub const FIRST_BASE: u32 = 1;

    pub const fn new(
        name: Value,
        imports: &'static [&'static Module],
        links: &'static [&'static Module],
        body: &'static Procedure,
        slots: u32,
        constants: &'static [u8],
        sites: &'static str,
    ) -> Module {
        Module {
            name,
            imports,
            links,
            body,
            supply: None,
            extension: None,
            constants,
            slots,
            sites,
            base: UnsafeCell::new(0),
        }
    }

    pub const fn with_rust(self, supply: Supply) -> Module {
        Module { supply: Some(supply), ..self }
    }

    pub const fn with_extension(self, extension: &'static Extension) -> Module {
        Module { extension: Some(extension), ..self }
    }

    /// Gives this module, and all that it names, slots and an instance in `cx`. Gives the name of its own
    /// instance.
    ///
    /// No code of the user's runs here, in either language. A panic would leave a module that counts as
    /// loaded with an import that is not, and compiled code relies on that never being so.
    pub fn load(&'static self, cx: &mut Cx) -> Value {
        if cx.modules.iter().any(|loaded| std::ptr::eq(*loaded, self)) {
            return self.name;
        }
        self.extension.inspect(|extension| extension.link());
        self.choose_base();
        let is_copy = cx.modules.iter().any(|loaded| loaded.base() == self.base());
        if !is_copy {
            self.make_slots(cx);
        }
        cx.modules.push(self);
        let imports = self.imports.iter().map(|import| import.load(cx)).collect();
        self.links.iter().for_each(|link| _ = link.load(cx));
        if !is_copy {
            let top_level = self.top_level(cx);
            cx.add_instance(self.name, imports, top_level);
        }
        self.name
    }

    fn make_slots(&self, cx: &mut Cx) {
        let end = self.base() as usize + self.slots as usize;
        let constants = codec::decode(cx, self.constants).and_then(Value::as_vector);
        let constants = constants.expect("the compiler encodes a vector of constants");
        let variables = &mut cx.registers.variables;
        variables.resize(variables.len().max(end), Value::UNDEFINED);
        let slots = variables[end - constants.len()..].iter_mut();
        slots.zip(constants.iter()).for_each(|(slot, value)| *slot = value);
    }

    /// The thunk that makes its Rust procedures, if it has any, and runs its body.
    fn top_level(&'static self, cx: &mut Cx) -> Value {
        static CODE: Code = Code { name: "top-level", args0: Some(run), ..Code::NONE };
        fn run(cx: &mut Cx, this: Value) -> Outcome {
            let module = *this.as_closure()?.captured(0).as_foreign::<&Module>()?;
            module.supply.map_or(Some(()), |supply| supply(cx))?;
            cx.apply(module.body.value(), &[])
        }
        let module = cx.new_foreign(self);
        Closure::new(cx, &CODE, &[module]).value()
    }

    fn choose_base(&self) {
        let mut bases = BASES.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if self.base() != 0 {
            return;
        }
        // At least one slot, since the base also names the module's sites.
        let (name, slots) = (self.name.bits(), self.slots.max(1));
        let copy =
            bases.iter().find(|other| (other.0, other.2) == (name, slots)).map(|other| other.1);
        let base = copy.unwrap_or_else(|| {
            let base = bases.last().map_or(Module::FIRST_BASE, |(_, base, slots)| base + slots);
            bases.push((name, base, slots));
            base
        });
        // SAFETY: no thread has loaded this module, so none reads this.
        unsafe { *self.base.get() = base };
    }

    pub fn instance(&self) -> Value {
        self.name
    }

    /// One of its variables, for interpreted code.
    pub fn slot(&'static self, cx: &mut Cx, index: u32) -> Slot {
        self.load(cx);
        Slot(self.base() + index)
    }

    /// One of its slots, for compiled code. The place of the first module's is a constant.
    #[inline(always)]
    pub fn get<const IS_FIRST: bool>(&self, cx: &Cx, slot: usize) -> Value {
        let base = if IS_FIRST { Module::FIRST_BASE } else { self.base() };
        // SAFETY: code names only slots that exist, of its own module or one that that lists, and it
        // runs in a `Cx` only after `load` has made all of those there.
        unsafe { *cx.registers.variables.as_ptr().add(base as usize).add(slot) }
    }

    #[inline(always)]
    pub fn set<const IS_FIRST: bool>(&self, cx: &mut Cx, slot: usize, value: Value) {
        let base = if IS_FIRST { Module::FIRST_BASE } else { self.base() };
        // SAFETY: as in `get`.
        unsafe { *cx.registers.variables.as_mut_ptr().add(base as usize).add(slot) = value }
    }

    #[inline(always)]
    pub fn base(&self) -> u32 {
        // SAFETY: see `Sync` above.
        unsafe { *self.base.get() }
    }

    #[inline(always)]
    pub fn site(&self, number: u32) -> SiteId {
        SiteId::new(self.base(), number)
    }

    #[cold]
    #[inline(never)]
    pub fn locate_failure(&self, cx: &mut Cx, site: u32) -> Outcome {
        cx.locate_failure(self.site(site))
    }

    /// Calls an unknown procedure with any number of arguments, out of line.
    #[inline(never)]
    pub fn call(&self, cx: &mut Cx, site: u32, callee: Value, arguments: &[Value]) -> Outcome {
        cx.apply(callee, arguments).or_else(|| self.locate_failure(cx, site))
    }
}
