//! Lexical context.
//!
//! A binding form puts a *rib* around its scope, and a macro use puts a *mark* on what the macro
//! introduced. A syntax object's *wrap* is the ribs and marks put on it, outermost first. An
//! identifier means what the first rib says that has its name with the marks inside that rib.
//!
//! A rib may bind a name for one phase only. So that syntax knows its own phase, it gets a *shift*
//! upwards as it becomes the code of a transformer, and one downwards as it becomes a template.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Name;
use crate::value::Value;

/// Names a library or program: a hash of its name, so the same in every expansion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct UnitId(pub u64);

impl UnitId {
    /// The labels of this unit are no bindings: a rib gives one to a name that it hides.
    pub const HIDDEN: UnitId = UnitId(3);

    /// The name of the unit's instance in a run.
    pub fn instance(self) -> Value {
        Value::fixnum((self.0 >> 2) as i64)
    }
}

/// Names a binding. What it is bound to is the expander's knowledge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Label {
    pub unit: UnitId,
    pub index: u32,
    /// Whether it is bound at the top level of its unit, and not in a procedure or expression.
    pub is_top_level: bool,
}

/// Marks are 64-bit hashes, so that units expanded apart never make the same one.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Mark(pub(super) u64);

impl Mark {
    /// Put on a transformer's input, to tell it from what the transformer introduces.
    pub const INPUT: Mark = Mark(0);
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

/// Where new marks come from. Each unit's expansion has its own; the default is that of a run.
#[derive(Default)]
pub struct MarkSupply {
    seed: u64,
    serial: u64,
}

impl MarkSupply {
    pub fn new(unit: UnitId) -> MarkSupply {
        MarkSupply { seed: unit.0, serial: 0 }
    }

    pub fn fresh(&mut self) -> Mark {
        self.serial += 1;
        Mark(mix(self.seed, self.serial))
    }
}

fn mix(a: u64, b: u64) -> u64 {
    let scramble = |x: u64| {
        let product = u128::from(x ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    scramble(scramble(a).wrapping_add(b))
}

/// A sequence of marks, as its hash.
pub(super) type Marks = u64;

/// The bindings of one scope. A body's rib grows as its definitions are found.
#[derive(Default)]
pub struct Rib {
    pub(super) labels: RefCell<FxHashMap<(Name, Marks), Label>>,
    /// For some marks, the label of every name that has none of its own here.
    pub(super) others: RefCell<Vec<(Marks, Label)>>,
    /// The bindings that serve at one phase only, by phase.
    pub(super) phases: RefCell<Vec<Rc<Rib>>>,
    /// Its own serve from this phase up.
    pub(super) lowest_phase: usize,
}

impl Rib {
    pub fn from_phase(phase: u32) -> Rib {
        Rib { lowest_phase: phase as usize, ..Rib::default() }
    }

    /// Binds `name` in the context `wrap`, and gives the label that it had here before.
    pub fn bind(&self, name: Name, wrap: &Wrap, label: Label) -> Option<Label> {
        self.labels.borrow_mut().insert((name, wrap.marks()), label)
    }

    /// What a binding of `name` in the context `wrap` would replace.
    pub fn get(&self, name: Name, wrap: &Wrap) -> Option<Label> {
        self.labels.borrow().get(&(name, wrap.marks())).copied()
    }

    /// The part of this rib that serves at `phase` alone.
    pub fn at_phase(&self, phase: u32) -> Rc<Rib> {
        let mut phases = self.phases.borrow_mut();
        let count = phases.len().max(phase as usize + 1);
        phases.resize_with(count, Rc::default);
        Rc::clone(&phases[phase as usize])
    }

    /// The phases at which one of its parts binds `name` in the context `wrap`.
    fn phases_of(&self, name: Name, marks: Marks) -> Vec<usize> {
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
        Rib { labels: RefCell::new(labels.collect()), ..Rib::default() }
    }

    /// Hides every outer binding from the identifiers of the context `wrap`.
    pub fn bind_all_others(&self, wrap: &Wrap, label: Label) {
        self.others.borrow_mut().push((wrap.marks(), label));
    }

    fn resolve(&self, name: Name, marks: Marks, phase: usize) -> Option<Label> {
        let phased = self.phases.borrow().get(phase).and_then(|rib| rib.resolve(name, marks, 0));
        let other = || self.others.borrow().iter().find(|it| it.0 == marks).map(|it| it.1);
        let own = || self.labels.borrow().get(&(name, marks)).copied();
        phased.or_else(|| own().filter(|_| phase >= self.lowest_phase)).or_else(other)
    }
}

#[derive(Clone)]
pub(super) enum Entry {
    Mark(Mark),
    Rib(Rc<Rib>),
    /// The ribs inside are asked at a phase that is this much higher.
    Shift(i64),
}

pub(super) struct Layer {
    pub entry: Entry,
    pub inner: Wrap,
    /// The marks of this layer and of those inside it.
    marks: Marks,
}

#[derive(Clone, Default)]
pub struct Wrap(pub(super) Option<Rc<Layer>>);

impl Wrap {
    pub(super) fn marks(&self) -> Marks {
        self.0.as_ref().map_or(0, |layer| layer.marks)
    }

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        std::iter::successors(self.0.as_deref(), |layer| layer.inner.0.as_deref())
    }

    pub(super) fn with(&self, entry: Entry) -> Wrap {
        let marks = match entry {
            Entry::Mark(mark) => mix(self.marks(), mark.0),
            Entry::Rib(_) | Entry::Shift(_) => self.marks(),
        };
        Wrap(Some(Rc::new(Layer { entry, inner: self.clone(), marks })))
    }

    pub fn with_mark(&self, mark: Mark) -> Wrap {
        self.with(Entry::Mark(mark))
    }

    pub fn with_shift(&self, phases: i64) -> Wrap {
        match self.0.as_deref() {
            _ if phases == 0 => self.clone(),
            Some(Layer { entry: Entry::Shift(more), inner, .. }) => inner.with_shift(phases + more),
            _ => self.with(Entry::Shift(phases)),
        }
    }

    /// With `rib` around it, to be asked at `phase`; the ribs inside are asked as before.
    pub fn with_rib_at(&self, rib: &Rc<Rib>, phase: u32) -> Wrap {
        self.with_shift(-i64::from(phase)).with_rib(rib).with_shift(phase.into())
    }

    pub fn with_rib(&self, rib: &Rc<Rib>) -> Wrap {
        match self.0.as_deref() {
            Some(Layer { entry: Entry::Rib(outermost), .. }) if Rc::ptr_eq(outermost, rib) => {
                self.clone()
            }
            _ => self.with(Entry::Rib(Rc::clone(rib))),
        }
    }

    /// This wrap put around `inner`.
    pub fn around(&self, inner: &Wrap) -> Wrap {
        match self.0.as_deref() {
            None => inner.clone(),
            Some(_) if inner.0.is_none() => self.clone(),
            Some(Layer { entry: Entry::Rib(rib), inner: rest, .. }) => {
                rest.around(inner).with_rib(rib)
            }
            Some(Layer { entry, inner: rest, .. }) => rest.around(inner).with(entry.clone()),
        }
    }

    pub fn has_marks_of(&self, other: &Wrap) -> bool {
        self.marks() == other.marks()
    }

    /// The same marks, and no ribs.
    pub fn only_marks(&self) -> Wrap {
        self.marks_outside(&Wrap::default())
    }

    /// The marks that were put around those of `inner`; all, if this wrap does not end in those.
    pub fn marks_outside(&self, inner: &Wrap) -> Wrap {
        let outer = self.layers().take_while(|layer| layer.marks != inner.marks());
        let marks: Vec<_> = outer.filter(|layer| matches!(layer.entry, Entry::Mark(_))).collect();
        marks.iter().rfold(Wrap::default(), |wrap, layer| wrap.with(layer.entry.clone()))
    }

    /// What is under [`Mark::INPUT`], if that is outermost.
    pub fn without_input_mark(&self) -> Option<&Wrap> {
        let layer = self.0.as_deref()?;
        matches!(layer.entry, Entry::Mark(Mark::INPUT)).then_some(&layer.inner)
    }

    /// Whether both are the very same wrap.
    pub fn is(&self, other: &Wrap) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// Each rib, with the marks inside it and the phase to ask it at. A template's phase is one below
    /// its code's, and the lowest phase also serves for those below it.
    fn ribs(&self) -> impl Iterator<Item = (&Rib, Marks, usize)> {
        let mut phase = 0;
        self.layers().filter_map(move |layer| match &layer.entry {
            Entry::Rib(rib) => Some((&**rib, layer.marks, phase.max(0) as usize)),
            Entry::Shift(more) => {
                phase += more;
                None
            }
            Entry::Mark(_) => None,
        })
    }

    pub fn resolve(&self, name: Name) -> Option<Label> {
        self.labels(name).next()
    }

    /// What `name` means, and then each meaning that this shadows.
    pub fn labels(&self, name: Name) -> impl Iterator<Item = Label> {
        self.ribs().filter_map(move |(rib, marks, phase)| rib.resolve(name, marks, phase))
    }

    /// Whether `rib` is the one that gives `name` its meaning.
    pub fn is_resolved_by(&self, rib: &Rib, name: Name) -> bool {
        let mut ribs =
            self.ribs().filter(|(it, marks, phase)| it.resolve(name, *marks, *phase).is_some());
        ribs.next().is_some_and(|(first, ..)| std::ptr::eq(first, rib))
    }

    /// For a name that is not bound: a phase at which it would be, and the phase that it is used at.
    pub fn phase_mismatch(&self, name: Name) -> Option<(usize, usize)> {
        self.ribs()
            .find_map(|(rib, marks, phase)| Some((*rib.phases_of(name, marks).first()?, phase)))
    }

    /// The names that are bound in this context, sorted.
    pub fn visible_names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for (rib, marks, phase) in self.ribs() {
            let phases = rib.phases.borrow();
            for part in phases.get(phase).map(|part| &**part).into_iter().chain([rib]) {
                names.extend(
                    part.labels.borrow().keys().filter(|key| key.1 == marks).map(|key| key.0),
                );
            }
        }
        names.sort();
        names.dedup();
        names
    }
}
