//! The bindings of one scope.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashMap;

use super::wrap::Marks;
use super::{Label, Name, UnitId, Wrap};

/// Ribs are numbered as they are made, so that a search can pass over all that are newer than the
/// last one to bind its name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Serial(u64);

static NEXT_SERIAL: AtomicU64 = AtomicU64::new(1);
/// Of the newest rib that binds all other names.
static NEWEST_FENCE: AtomicU64 = AtomicU64::new(0);

impl Default for Serial {
    fn default() -> Serial {
        Serial(NEXT_SERIAL.fetch_add(1, Relaxed))
    }
}

impl Serial {
    pub const NEVER: Serial = Serial(u64::MAX);

    /// No newer rib gives `name` a meaning.
    pub fn newest_for(name: Name) -> Serial {
        Serial(name.newest_rib().load(Relaxed).max(NEWEST_FENCE.load(Relaxed)))
    }
}

/// A body's rib grows as its definitions are found.
#[derive(Default)]
pub struct Rib {
    pub(super) labels: RefCell<FxHashMap<(Name, Marks), Label>>,
    /// For some marks, the label of every name that has none of its own here.
    pub(super) others: RefCell<Vec<(Marks, Label)>>,
    /// The bindings that serve at one phase only, by phase.
    pub(super) phases: RefCell<Vec<Rc<Rib>>>,
    /// Its own serve from this phase up.
    pub(super) lowest_phase: usize,
    /// The unit that defines top-level variables in it, if one does.
    pub definer: RefCell<Option<UnitId>>,
    pub(super) serial: Serial,
}

impl Rib {
    pub fn from_phase(phase: u32) -> Rib {
        Rib { lowest_phase: phase as usize, ..Rib::default() }
    }

    /// Must follow if its fields were filled directly.
    pub(super) fn announced(self) -> Rib {
        for (name, _) in self.labels.borrow().keys() {
            name.newest_rib().fetch_max(self.serial.0, Relaxed);
        }
        if !self.others.borrow().is_empty() {
            NEWEST_FENCE.fetch_max(self.serial.0, Relaxed);
        }
        self
    }

    /// Binds `name` in the context `wrap`, and gives the label that it had here before.
    pub fn bind(&self, name: Name, wrap: &Wrap, label: Label) -> Option<Label> {
        name.newest_rib().fetch_max(self.serial.0, Relaxed);
        self.labels.borrow_mut().insert((name, wrap.marks()), label)
    }

    /// Makes room for so many more bindings.
    pub fn reserve(&self, count: usize) {
        self.labels.borrow_mut().reserve(count);
    }

    pub fn unbind(&self, name: Name, wrap: &Wrap) {
        self.labels.borrow_mut().remove(&(name, wrap.marks()));
    }

    /// Keeps only the bindings whose labels pass `test`.
    pub fn retain(&self, test: impl Fn(Label) -> bool) {
        self.labels.borrow_mut().retain(|_, label| test(*label));
    }

    /// What a binding of `name` in the context `wrap` would replace.
    pub fn get(&self, name: Name, wrap: &Wrap) -> Option<Label> {
        self.labels.borrow().get(&(name, wrap.marks())).copied()
    }

    /// The part of this rib that serves at `phase` alone.
    pub fn at_phase(&self, phase: u32) -> Rc<Rib> {
        let mut phases = self.phases.borrow_mut();
        let count = phases.len().max(phase as usize + 1);
        phases.resize_with(count, || Rc::new(Rib { serial: self.serial, ..Rib::default() }));
        Rc::clone(&phases[phase as usize])
    }

    /// The phases at which one of its parts binds `name` in the context `wrap`.
    pub(super) fn phases_of(&self, name: Name, marks: Marks) -> Vec<usize> {
        let phases = self.phases.borrow();
        (0..phases.len()).filter(|&phase| phases[phase].resolve(name, marks, 0).is_some()).collect()
    }

    /// Whether it binds `name` in the context `wrap`, at any phase.
    pub fn has(&self, name: Name, wrap: &Wrap) -> bool {
        self.get(name, wrap).is_some() || !self.phases_of(name, wrap.marks()).is_empty()
    }

    /// All that it binds in the context `wrap`, sorted.
    pub fn bindings(&self, wrap: &Wrap) -> Vec<(Name, Label)> {
        let labels = self.labels.borrow();
        let here = labels.iter().filter(|((_, marks), _)| *marks == wrap.marks());
        let mut bindings: Vec<_> = here.map(|(&(name, _), &label)| (name, label)).collect();
        bindings.sort();
        bindings
    }

    /// A rib of those bindings that `relabel` gives a label for.
    pub fn relabelled(&self, relabel: impl Fn(Label) -> Option<Label>) -> Rib {
        let labels = self.labels.borrow();
        let labels = labels.iter().filter_map(|(&key, &label)| Some((key, relabel(label)?)));
        Rib { labels: RefCell::new(labels.collect()), ..Rib::default() }.announced()
    }

    /// Replaces each label, at every phase, by what `new` gives for it. One that gets none is unbound.
    pub(super) fn relabel(&self, new: &dyn Fn(Label) -> Option<Label>) {
        self.labels.borrow_mut().retain(|_, label| new(*label).map(|it| *label = it).is_some());
        self.phases.borrow().iter().for_each(|part| part.relabel(new));
    }

    /// Hides every outer binding from the identifiers of the context `wrap`.
    pub fn bind_all_others(&self, wrap: &Wrap, label: Label) {
        NEWEST_FENCE.fetch_max(self.serial.0, Relaxed);
        self.others.borrow_mut().push((wrap.marks(), label));
    }

    pub(super) fn resolve(&self, name: Name, marks: Marks, phase: usize) -> Option<Label> {
        let phased = self.phases.borrow().get(phase).and_then(|rib| rib.resolve(name, marks, 0));
        let other = || self.others.borrow().iter().find(|it| it.0 == marks).map(|it| it.1);
        let own = || self.labels.borrow().get(&(name, marks)).copied();
        phased.or_else(|| own().filter(|_| phase >= self.lowest_phase)).or_else(other)
    }
}
