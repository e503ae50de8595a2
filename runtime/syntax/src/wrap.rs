//! Lexical context.
//!
//! A binding form puts a *rib* around its scope, and a macro use puts a *mark* on what the macro
//! introduced. A syntax object's *wrap* is the ribs and marks put on it, outermost first. An
//! identifier means what the first rib says that has its name with the marks inside that rib.
//!
//! A rib may bind a name for one phase only. So that syntax knows its own phase, it gets a *shift*
//! upwards as it becomes the code of a transformer, and one downwards as it becomes a template.

use std::rc::Rc;

use cargo_scheme_core::data::marks::{Mark, mix};

use super::rib::Serial;
use super::{Name, Rib};
use cargo_scheme_core::value::Value;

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

/// A sequence of marks, as its hash.
pub(super) type Marks = u64;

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
    leap: Leap,
}

/// A way past this layer and some inside it. The lengths are those of a skew-binary list, so any
/// layer is a logarithmic number of leaps away.
struct Leap {
    to: Wrap,
    length: u32,
    /// The sum of the shifts that it passes.
    shift: i64,
    /// The oldest of the ribs that it passes.
    oldest: Serial,
}

impl Leap {
    fn over(entry: &Entry, inner: &Wrap) -> Leap {
        let (shift, oldest) = match entry {
            Entry::Mark(_) => (0, Serial::NEVER),
            Entry::Rib(rib) => (0, rib.serial),
            Entry::Shift(phases) => (*phases, Serial::NEVER),
        };
        if let Some(Layer { leap: first, .. }) = inner.0.as_deref()
            && let Some(Layer { leap: second, .. }) = first.to.0.as_deref()
            && first.length == second.length
        {
            return Leap {
                to: second.to.clone(),
                length: 1 + first.length + second.length,
                shift: shift + first.shift + second.shift,
                oldest: oldest.min(first.oldest).min(second.oldest),
            };
        }
        Leap { to: inner.clone(), length: 1, shift, oldest }
    }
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
        let leap = Leap::over(&entry, self);
        Wrap(Some(Rc::new(Layer { entry, inner: self.clone(), marks, leap })))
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

    /// Does `change` to what is under [`Mark::INPUT`], which stays outermost if it is.
    pub fn under_input_mark(&self, change: impl FnOnce(&Wrap) -> Wrap) -> Wrap {
        match self.without_input_mark() {
            Some(inner) => change(inner).with_mark(Mark::INPUT),
            None => change(self),
        }
    }

    /// Whether no rib has been put around its last mark.
    pub fn ends_in_mark(&self) -> bool {
        self.0.as_deref().is_some_and(|layer| matches!(layer.entry, Entry::Mark(_)))
    }

    pub fn last_mark(&self) -> Option<Mark> {
        self.layers()
            .find_map(|layer| if let Entry::Mark(mark) = layer.entry { Some(mark) } else { None })
    }

    /// With `mark`, or without it if it is the last.
    pub fn flipped(&self, mark: Mark) -> Wrap {
        if self.last_mark() != Some(mark) {
            return self.with_mark(mark);
        }
        let outer: Vec<_> =
            self.layers().take_while(|it| !matches!(it.entry, Entry::Mark(_))).collect();
        let inner =
            self.layers().nth(outer.len()).map(|layer| layer.inner.clone()).unwrap_or_default();
        outer.iter().rfold(inner, |wrap, layer| wrap.with(layer.entry.clone()))
    }

    /// Whether both are the very same wrap.
    pub fn is(&self, other: &Wrap) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// Each rib up to the serial number `newest`, with the marks inside it and the phase to ask it at.
    /// A template's phase is one below its code's, and the lowest phase also serves for those below it.
    fn ribs(&self, newest: Serial) -> impl Iterator<Item = (&Rib, Marks, usize)> {
        let (mut rest, mut phase) = (self, 0);
        std::iter::from_fn(move || {
            loop {
                let layer = rest.0.as_deref()?;
                if layer.leap.oldest > newest {
                    (rest, phase) = (&layer.leap.to, phase + layer.leap.shift);
                    continue;
                }
                rest = &layer.inner;
                match &layer.entry {
                    Entry::Rib(rib) if rib.serial <= newest => {
                        return Some((&**rib, layer.marks, phase.max(0) as usize));
                    }
                    Entry::Shift(more) => phase += more,
                    Entry::Rib(_) | Entry::Mark(_) => {}
                }
            }
        })
    }

    pub fn resolve(&self, name: Name) -> Option<Label> {
        self.labels(name).next()
    }

    /// What `name` means, and then each meaning that this shadows.
    pub fn labels(&self, name: Name) -> impl Iterator<Item = Label> {
        self.ribs(Serial::newest_for(name))
            .filter_map(move |(rib, marks, phase)| rib.resolve(name, marks, phase))
    }

    /// The rib that gives `name` its meaning.
    pub fn binding_rib(&self, name: Name) -> Option<&Rib> {
        let mut ribs = self.ribs(Serial::newest_for(name));
        Some(ribs.find(|(rib, marks, phase)| rib.resolve(name, *marks, *phase).is_some())?.0)
    }

    /// Whether that is `rib`.
    pub fn is_resolved_by(&self, rib: &Rib, name: Name) -> bool {
        self.binding_rib(name).is_some_and(|found| std::ptr::eq(found, rib))
    }

    /// For a name that is not bound: a phase at which it would be, and the phase that it is used at.
    pub fn phase_mismatch(&self, name: Name) -> Option<(usize, usize)> {
        self.ribs(Serial::newest_for(name))
            .find_map(|(rib, marks, phase)| Some((*rib.phases_of(name, marks).first()?, phase)))
    }

    /// Changes the bindings in this context, for all syntax that has one of its ribs. `new` gives what
    /// takes the place of a label, if anything does.
    pub fn relabel(&self, new: &dyn Fn(Label) -> Option<Label>) {
        self.ribs(Serial::NEVER).for_each(|(rib, ..)| rib.relabel(new));
    }

    /// The names that are bound in this context, sorted.
    pub fn visible_names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for (rib, marks, phase) in self.ribs(Serial::NEVER) {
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
