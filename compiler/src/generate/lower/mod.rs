//! Lowering: from optimised core to the intermediate representation.
//!
//! Procedures that are only ever jumped to become labels (`loops`), the others get a representation
//! (`closures`), expressions become steps (`flatten`, `control`), and assigned variables move into
//! locations.

mod closures;
mod constants;
mod control;
mod flatten;
mod linkage;
mod loops;

use cargo_scheme_expander::core::{Expr, Var};
use cargo_scheme_runtime::syntax::{Label, Name, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use self::closures::{Entrance, Known};
use self::constants::Constants;
use self::control::Destination;
use crate::generate::ir::{
    self, Atom, Exit, Function, Item, Module, Operation, Procedure, Slot, Step,
};
use crate::generate::optimise::{Census, Fresh, Optimised};

pub(crate) use self::linkage::{Global, Linkage};

struct Lowerer<'a> {
    unit: UnitId,
    linkage_of: &'a dyn Fn(UnitId) -> &'a Linkage,
    /// If not, no operation on a port has to be resumed.
    ports_call_back: bool,
    census: Census,
    fresh: Fresh,
    /// The variables whose procedures are labels.
    labels: FxHashSet<Var>,
    /// Where a call of each label goes, from the code being lowered.
    targets: FxHashMap<Var, ir::Label>,
    /// The same for the continuations that only escape.
    escapes: FxHashMap<Var, Destination>,
    /// The labels that something jumps to.
    reached: FxHashSet<ir::Label>,
    /// The local variables that are bound to a `lambda` for good.
    known: FxHashMap<Var, Known>,
    /// The variables whose binding has been passed: those that a `lambda` met now can capture.
    bound: FxHashSet<Var>,
    constants: Constants,
    environments: FxHashMap<Var, Vec<Name>>,
    /// A function has its index before it is lowered.
    functions: Vec<Option<Function>>,
    procedures: Vec<Procedure>,
    scope: Scope,
}

/// The function being lowered.
#[derive(Default)]
struct Scope {
    path: Vec<Name>,
    /// Its index and its label.
    own: Option<(usize, ir::Label)>,
    /// How many values it takes before its arguments.
    context: usize,
    /// Where the variables are that are not simply variables of the function.
    homes: FxHashMap<Var, Atom>,
    /// The block under way.
    steps: Vec<Step>,
}

/// `linkage_of` knows the unit itself, and each that its body refers to.
pub(crate) fn lower<'a>(
    unit: UnitId,
    code: &Optimised,
    linkage_of: &'a dyn Fn(UnitId) -> &'a Linkage,
    ports_call_back: bool,
) -> Module {
    let (linkage, census) = (linkage_of(unit), Census::of(&code.body));
    let mut labels = FxHashSet::default();
    code.body.iter().for_each(|(_, value)| loops::find_labels(value, &census, &mut labels));
    let mut lowerer = Lowerer {
        unit,
        linkage_of,
        ports_call_back,
        census,
        fresh: code.fresh.clone(),
        labels,
        targets: FxHashMap::default(),
        escapes: FxHashMap::default(),
        environments: FxHashMap::default(),
        reached: FxHashSet::default(),
        known: FxHashMap::default(),
        bound: FxHashSet::default(),
        constants: Constants::new(linkage.slots.len(), &code.body),
        functions: linkage.functions.iter().map(|_| None).collect(),
        procedures: linkage.procedures.clone(),
        scope: Scope::default(),
    };
    let body = lowerer.thunk(Name::new("top-level"), |lowerer| {
        lowerer.decode_syntax_constants();
        code.body.iter().for_each(|(label, value)| lowerer.top_level(*label, value));
        Exit::Return(Atom::UNSPECIFIED)
    });
    let Lowerer { functions, procedures, constants, environments, fresh, .. } = lowerer;
    let slots =
        linkage.slots.iter().copied().map(Slot::Variable).chain(constants.slots()).collect();
    let lowered = |it: Option<_>| it.expect("each function is lowered where it is defined");
    let (functions, constants) = (functions.into_iter().map(lowered).collect(), constants.encode());
    let guesses = FxHashMap::default();
    Module { unit, functions, procedures, body, slots, constants, environments, guesses, fresh }
}

impl Lowerer<'_> {
    fn own(&self, index: usize) -> Item {
        Item { unit: self.unit, index }
    }

    fn global(&self, label: Label) -> Global {
        (self.linkage_of)(label.unit).globals[&label]
    }

    fn temporary(&mut self, name: &str) -> Var {
        self.fresh.var(Name::new(name))
    }

    fn top_level(&mut self, label: Option<Label>, value: &Expr) {
        match (label.map(|label| self.global(label)), value) {
            (None, _) => self.effect(value),
            (Some(Global::Procedure(index)), Expr::Lambda(lambda)) => {
                let name = self.procedures[index]
                    .clauses
                    .first()
                    .map(|it| (self.linkage_of)(self.unit).functions[it.function]);
                self.clauses(index, lambda, name, &Entrance::default());
            }
            (Some(Global::Slot { index, .. } | Global::Procedure(index)), _) => {
                let value = self.value(value, None);
                self.perform(None, Operation::WriteSlot(self.own(index)), vec![value]);
            }
        }
    }
}
