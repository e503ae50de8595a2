//! The units that have been loaded, and the one that is built in. Every label that an expansion can
//! meet is its own, or is of these.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::forms;
use super::keyword::{Keyword, keyword_label};
use crate::core::Prim;
use crate::module::{Interface, LibraryName, Meaning, Unit};

/// The unit that the labels of primitives belong to. Their indices are rows of the table.
pub(super) const PRIMITIVE_UNIT: UnitId = UnitId(2);

pub(crate) const PRIMITIVES: &[&str] = &["cargo-scheme", "primitives"];

#[derive(Clone)]
pub(crate) struct Units {
    loaded: FxHashMap<UnitId, Rc<Unit>>,
    keywords: Rc<FxHashMap<Label, &'static Keyword>>,
}

impl Units {
    /// At first there is only `(cargo-scheme primitives)`. It exports every primitive, the keywords
    /// that all dialects share, and `more`.
    pub fn new(more: impl Iterator<Item = &'static Keyword>) -> Units {
        let (mut keywords, mut exports) = (FxHashMap::default(), Vec::new());
        for keyword in forms::KEYWORDS.iter().chain(more) {
            let label = keyword_label(keyword.name);
            assert!(keywords.insert(label, keyword).is_none(), "two keywords have one label");
            exports.push((Name::new(keyword.name), label));
        }

        exports.extend(Prim::all().map(|it| (Name::new(it.name), label_of_row(it))));
        let name = LibraryName::new(PRIMITIVES);
        let interface = Interface { exports, ..Interface::default() };
        let built_in = Rc::new(Unit { is_standard: true, interface, ..Unit::empty(name) });
        Units { loaded: FxHashMap::from_iter([(built_in.id, built_in)]), keywords: keywords.into() }
    }

    pub fn add(&mut self, unit: impl Into<Rc<Unit>>) -> Rc<Unit> {
        let unit = unit.into();
        self.loaded.insert(unit.id, Rc::clone(&unit));
        unit
    }

    pub fn remove(&mut self, id: UnitId) {
        self.loaded.remove(&id);
    }

    pub fn get(&self, id: UnitId) -> Option<&Rc<Unit>> {
        self.loaded.get(&id)
    }

    pub fn all(&self) -> impl Iterator<Item = &Rc<Unit>> {
        self.loaded.values()
    }

    /// What `label` means to the importers of its unit.
    pub fn meaning(&self, label: Label) -> Option<&Meaning> {
        self.get(label.unit)?.meaning(label.index)
    }

    pub fn keyword(&self, label: Label) -> Option<&'static Keyword> {
        self.keywords.get(&label).copied()
    }

    /// The units of `roots`, and all that may run with them but the standard libraries.
    pub fn run_with(&self, roots: impl Iterator<Item = UnitId>) -> FxHashSet<UnitId> {
        let (mut found, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(id) = pending.pop() {
            let unit = self.get(id).filter(|unit| !unit.is_standard && found.insert(id));
            pending.extend(unit.iter().flat_map(|unit| unit.dependencies()));
        }
        found
    }
}

pub(crate) fn primitive_label(primitive: Prim) -> Label {
    label_of_row(Prim::builtin(primitive.name))
}

fn label_of_row(row: Prim) -> Label {
    Label { unit: PRIMITIVE_UNIT, index: row.number(), is_top_level: true }
}

/// The primitive that `label` is, if it is one.
pub(crate) fn primitive_of(label: Label) -> Option<Prim> {
    Prim::numbered(label.index).filter(|_| label.unit == PRIMITIVE_UNIT)
}
