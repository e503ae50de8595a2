//! What the expansion of one unit gathers. Each evaluated form has a builder too, which is dropped.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::provided::Provided;
use super::usage::Usage;
use crate::core::Var;
use crate::expand::binding::forward::ForwardReferences;
use crate::expand::body::Pending;
use crate::expand::errors::recovery::Recovery;
use crate::expand::implicit::ModuleBody;
use crate::expand::introspection::{MacroUse, Place};
use crate::expand::namespace::live::LiveData;
use crate::expand::script::Script;
use crate::expand::script::earlier::EarlierDefinitions;
use crate::module::{ExpandTime, Meaning, Rust, Unit};

pub(crate) struct UnitBuilder {
    pub id: UnitId,
    /// What the unit's top-level labels mean to its importers.
    pub meanings: Vec<(u32, Meaning)>,
    /// Each import so far.
    pub imports: Vec<(Rc<Unit>, Timing)>,
    /// The unit's `begin-for-syntax` and `meta` forms and their like, which each importer runs again.
    pub expand_time: Vec<ExpandTime>,
    /// Each keyword of an `indirect-export`, and what is listed for it.
    pub indirect_exports: Vec<(Syntax, Vec<Syntax>)>,
    pub forward: ForwardReferences,
    /// The imports that give way to any other meaning of their names.
    pub yielding: FxHashSet<(Name, Label)>,
    /// It is a form of a namespace, where any definition may follow.
    pub is_open_ended: bool,
    /// What the `export` forms have added to each `module` that is being scanned, innermost last.
    pub late_exports: Vec<Vec<(Syntax, Syntax)>>,
    pub script: Option<Script>,
    /// If its transformers may use them.
    pub earlier: Option<EarlierDefinitions>,
    /// The rib of the unit's language, if a later definition could still hide what it binds.
    pub language: Option<Rc<Rib>>,
    pub module_body: ModuleBody,
    pub provided: Provided,
    pub protected_uses: Vec<(UnitId, Name)>,
    /// The module in whose body an evaluated form stands.
    pub inside: Option<Rc<Unit>>,
    pub live: LiveData,
    /// Of the form whose macros are being applied.
    pub place: Place,
    /// Those whose transformers are running, outermost first.
    pub macro_uses: Vec<MacroUse>,
    /// The definitions that transformers have asked to have made before the current top-level form.
    pub lifted: Vec<Pending>,
    pub rust: Rust,
    /// Where each of the unit's top-level variables is first assigned.
    pub assignments: FxHashMap<Label, Option<Span>>,
    /// The local variables that a `set!` has named so far.
    pub assigned_locals: FxHashSet<Var>,
    /// The work that the current top-level form has taken.
    pub effort: usize,
    pub recovery: Recovery,
    pub usage: Usage,
    pub cautions: Vec<String>,
}

/// When an imported unit runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timing {
    /// Only for expand-time code.
    Never,
    Before,
    /// Where the import stands.
    InPlace,
}

impl UnitBuilder {
    pub fn new(id: UnitId) -> UnitBuilder {
        UnitBuilder {
            id,
            meanings: Vec::new(),
            imports: Vec::new(),
            expand_time: Vec::new(),
            indirect_exports: Vec::new(),
            forward: ForwardReferences::default(),
            yielding: FxHashSet::default(),
            is_open_ended: false,
            late_exports: Vec::new(),
            script: None,
            earlier: None,
            language: None,
            module_body: ModuleBody::default(),
            provided: Provided::default(),
            protected_uses: Vec::new(),
            inside: None,
            live: LiveData::default(),
            place: Place::TopLevel,
            macro_uses: Vec::new(),
            lifted: Vec::new(),
            rust: Rust::default(),
            assignments: FxHashMap::default(),
            assigned_locals: FxHashSet::default(),
            effort: 0,
            recovery: Recovery::default(),
            usage: Usage::default(),
            cautions: Vec::new(),
        }
    }

    /// Takes note of what one of the unit's transformers has `evaluated`. Its imports are not for the
    /// run, but the expansion depends on them.
    pub fn depend_on(&mut self, evaluated: UnitBuilder) {
        self.imports.extend(evaluated.imports.into_iter().map(|(unit, _)| (unit, Timing::Never)));
        self.usage.looked_up.extend(evaluated.usage.looked_up);
    }

    /// Completes `unit`, whose variables have numbers below `var_limit`.
    pub(super) fn finish(mut self, mut unit: Unit, var_limit: u32) -> Unit {
        self.meanings.sort_by_key(|(index, _)| *index);
        unit.imports =
            self.imports.iter().map(|(it, _)| (it.name.clone(), it.fingerprint)).collect();
        unit.interface.protected_uses = self.protected_uses;
        unit.interface.application = self.module_body.application();
        (unit.interface.meanings, unit.interface.expand_time) = (self.meanings, self.expand_time);
        (unit.code.rust, unit.code.var_limit) = (self.rust, var_limit);
        Unit { cautions: self.cautions, ..unit }.sealed()
    }
}
