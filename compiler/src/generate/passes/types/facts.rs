//! What is known of each operand at one point of a function, and at the labels that it jumps to.

use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::Type;
use rustc_hash::FxHashMap;

use crate::generate::ir::{Atom, Label, Slot};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Knowledge {
    pub kind: Type,
    /// A record type that it is an instance of.
    pub record_type: Option<Atom>,
}

impl Knowledge {
    /// What holds on both of two paths.
    fn meet(self, other: Knowledge) -> Knowledge {
        let record_type = self.record_type.filter(|_| self.record_type == other.record_type);
        Knowledge { kind: self.kind.or(other.kind), record_type }
    }
}

/// What holds at all the jumps to a label so far.
#[derive(Clone)]
pub(super) struct Arrival {
    /// Only what has been learnt since the label came into scope.
    pub known: Vec<(Atom, Knowledge)>,
    pub arguments: Vec<Type>,
    pub checkpoint: Option<Label>,
}

/// For each label in scope, the mark at its start and what has arrived at it.
pub(super) type Labels = FxHashMap<Label, (usize, Option<Arrival>)>;

pub(super) struct Facts<'a> {
    unit: UnitId,
    slots: &'a [Slot],
    /// A top-level variable gets a new value if a continuation runs its definition again. Direct code
    /// is left for good before that can happen.
    trusts_variables: bool,
    known: FxHashMap<Atom, Knowledge>,
    /// Each change to that, with what it replaced.
    trail: Vec<(Atom, Option<Knowledge>)>,
    pub labels: Labels,
}

impl<'a> Facts<'a> {
    pub fn new(unit: UnitId, slots: &'a [Slot], trusts_variables: bool) -> Self {
        let (known, trail, labels) = Default::default();
        Facts { unit, slots, trusts_variables, known, trail, labels }
    }

    pub fn of(&self, atom: Atom) -> Knowledge {
        let kind = match atom {
            Atom::Immediate(value) => Type::of(value),
            Atom::Procedure(_) | Atom::Primitive(_) => Type::PROCEDURE,
            Atom::Slot(slot) if slot.unit == self.unit => match self.slots[slot.index] {
                Slot::Constant { kind, .. } => kind,
                Slot::Variable(_) => Type::ANY,
            },
            _ => Type::ANY,
        };
        self.known.get(&atom).copied().unwrap_or(Knowledge { kind, record_type: None })
    }

    pub fn kind(&self, atom: Atom) -> Type {
        self.of(atom).kind
    }

    pub fn learn(&mut self, atom: Atom, knowledge: Knowledge) {
        let is_tracked =
            atom.var().is_some() || (self.trusts_variables && matches!(atom, Atom::Slot(_)));
        if is_tracked && knowledge != self.of(atom) {
            self.trail.push((atom, self.known.insert(atom, knowledge)));
        }
    }

    /// Learns that `atom` has this type too.
    pub fn narrow(&mut self, atom: Atom, kind: Type) {
        let old = self.of(atom);
        self.learn(atom, Knowledge { kind: old.kind.and(kind), ..old });
    }

    pub fn extend(&mut self, known: Vec<(Atom, Knowledge)>) {
        known.into_iter().for_each(|(atom, knowledge)| self.learn(atom, knowledge));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets all that has been learnt since `mark`.
    pub fn undo(&mut self, mark: usize) {
        for (atom, old) in self.trail.drain(mark..).rev() {
            match old {
                Some(old) => self.known.insert(atom, old),
                None => self.known.remove(&atom),
            };
        }
    }

    pub fn open(&mut self, label: Label) {
        self.labels.insert(label, (self.mark(), None));
    }

    pub fn close(&mut self, label: Label) -> Option<Arrival> {
        self.labels.remove(&label)?.1
    }

    /// Takes note of a jump.
    pub fn arrive(&mut self, label: Label, arguments: &[Atom], checkpoint: Option<Label>) {
        let Some((mark, earlier)) = self.labels.remove(&label) else { return };
        let arguments = arguments.iter().map(|&atom| self.kind(atom));
        let arrival = match earlier {
            None => Arrival {
                known: self.trail[mark..].iter().map(|&(atom, _)| (atom, self.of(atom))).collect(),
                arguments: arguments.collect(),
                checkpoint,
            },
            Some(earlier) => {
                let meet =
                    |&(atom, it): &(Atom, Knowledge)| Some((atom, self.known.get(&atom)?.meet(it)));
                Arrival {
                    known: earlier.known.iter().filter_map(meet).collect(),
                    arguments: arguments.zip(earlier.arguments).map(|(a, b)| a.or(b)).collect(),
                    checkpoint: checkpoint.filter(|_| checkpoint == earlier.checkpoint),
                }
            }
        };
        self.labels.insert(label, (mark, Some(arrival)));
    }
}
