//! Where a unit's top-level variables live. This is all that the code of its importers depends on.

use cargo_scheme_expander::core::{Expr, Lambda, Variable};
use cargo_scheme_runtime::syntax::{Label, Name};
use rustc_hash::FxHashMap;

use crate::generate::ir::{Procedure, Signature};
use crate::generate::optimise::{Census, Optimised};

#[derive(Clone, Copy)]
pub(crate) enum Global {
    Slot {
        index: usize,
        is_assigned: bool,
    },
    /// A procedure that is never assigned is a `static`, and its clauses are called directly.
    Procedure(usize),
}

/// The top-level procedures and their functions are the first in the module.
pub(crate) struct Linkage {
    pub globals: FxHashMap<Label, Global>,
    /// The name of each slot's variable.
    pub slots: Vec<Name>,
    pub procedures: Vec<Procedure>,
    /// The name of each function's variable.
    pub functions: Vec<Name>,
}

impl Linkage {
    pub fn new(Optimised { body, variables, .. }: &Optimised) -> Linkage {
        let census = Census::of(body);
        let definitions: FxHashMap<_, _> =
            body.iter().filter_map(|(label, value)| Some(((*label)?, value))).collect();
        let mut linkage = Linkage {
            globals: FxHashMap::default(),
            slots: Vec::new(),
            procedures: Vec::new(),
            functions: Vec::new(),
        };
        for &(label, name) in variables {
            let is_assigned = census.is_assigned(Variable::Global(label));
            let global = match definitions.get(&label) {
                Some(Expr::Lambda(lambda)) if !is_assigned => {
                    linkage.procedures.push(describe(lambda, linkage.functions.len(), false));
                    linkage.functions.extend(lambda.clauses.iter().map(|_| name));
                    Global::Procedure(linkage.procedures.len() - 1)
                }
                _ => {
                    linkage.slots.push(name);
                    Global::Slot { index: linkage.slots.len() - 1, is_assigned }
                }
            };
            linkage.globals.insert(label, global);
        }
        linkage
    }
}

/// The procedure for `lambda`, whose clauses are the functions from `first_function` on.
pub(super) fn describe(lambda: &Lambda, first_function: usize, takes_closure: bool) -> Procedure {
    let clauses = lambda.clauses.iter().zip(first_function..).map(|(clause, function)| Signature {
        required: clause.required.len(),
        has_rest: clause.rest.is_some(),
        function,
    });
    let clauses = clauses.collect();
    Procedure {
        name: lambda.name,
        is_static: !takes_closure,
        takes_closure,
        clauses,
        is_needed: true,
    }
}
