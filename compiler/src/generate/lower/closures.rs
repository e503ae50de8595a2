//! How procedures get at their free variables. For each group that is bound together:
//!
//! | if the group | then |
//! |---|---|
//! | needs no variable at run time | it has no closure, and a member used as a value is a `static` |
//! | is only called, and needs few | they are passed as extra arguments (lambda lifting) |
//! | is otherwise | its members share one closure; each further one used as a value points to that |

use cargo_scheme_expander::core::{Clause, Expr, Lambda, Var, Variable};
use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::control::Destination;
use super::{Lowerer, Scope, linkage};
use crate::generate::ir::{
    Atom, Exit, Function, Kind, Loop, Operation, Procedure, REGISTER_ARGUMENTS, Signature,
};

/// A local variable that is bound to a `lambda` for good.
#[derive(Clone)]
pub(super) struct Known {
    pub procedure: usize,
    /// What a call passes before the arguments. Whatever uses the variable needs just these.
    pub context: Vec<Var>,
}

impl Lowerer<'_> {
    /// A `lambda` that is a value from the start.
    pub(super) fn anonymous(&mut self, lambda: &Lambda, result: Option<Var>) -> Atom {
        let var = self.fresh.var(result.map_or(Name::new("procedure"), |var| var.name));
        if !self.needs(&[(var, lambda)]).is_empty() {
            self.bind_group(&[(var, lambda)], |_| true);
            return self.home(var);
        }
        // No call knows it, so its functions may as well be its entries.
        let procedure = self.declare(lambda, true);
        self.procedures[procedure].is_static = true;
        self.clauses(
            procedure,
            lambda,
            lambda.name,
            &Entrance { context: vec![var], ..Entrance::default() },
        );
        Atom::Procedure(self.own(procedure))
    }

    /// Gives a procedure and its functions their indices.
    fn declare(&mut self, lambda: &Lambda, takes_closure: bool) -> usize {
        self.procedures.push(linkage::describe(lambda, self.functions.len(), takes_closure));
        self.functions.extend(lambda.clauses.iter().map(|_| None));
        self.procedures.len() - 1
    }

    pub(super) fn procedures(&mut self, bindings: &[(Var, &Lambda)]) {
        let census = &self.census;
        let is_value = |&(var, lambda): &(Var, &Lambda)| {
            !census.is_only_called(var, |count| {
                lambda.clauses.iter().any(|clause| clause.accepts(count))
            })
        };
        let values: FxHashSet<Var> =
            bindings.iter().filter(|it| is_value(it)).map(|it| it.0).collect();
        self.bind_group(bindings, |var| values.contains(&var));
    }

    /// The variables from outside that the group needs at run time, in order of first use.
    fn needs(&self, group: &[(Var, &Lambda)]) -> Vec<Var> {
        let (mut needed, mut seen) = (Vec::new(), FxHashSet::default());
        for clause in group.iter().flat_map(|(_, lambda)| &lambda.clauses) {
            clause.body.for_each_variable(|variable| match variable {
                Variable::Local(var) if self.bound.contains(&var) => {
                    let vars = self
                        .known
                        .get(&var)
                        .map_or(std::slice::from_ref(&var), |known| &known.context);
                    needed.extend(vars.iter().filter(|&&var| seen.insert(var)));
                }
                _ => {}
            });
        }
        needed
    }

    fn bind_group(&mut self, group: &[(Var, &Lambda)], is_value: impl Fn(Var) -> bool) {
        let free = self.needs(group);
        let values: Vec<Var> = group.iter().map(|it| it.0).filter(|&var| is_value(var)).collect();
        let clauses = group.iter().flat_map(|(_, lambda)| &lambda.clauses);
        let most_parameters = clauses.map(|clause| clause.parameters().count()).max().unwrap_or(0);
        let is_lifted = values.is_empty()
            && (free.len() == 1 || free.len() + most_parameters <= REGISTER_ARGUMENTS);
        let shared = (!free.is_empty() && !is_lifted)
            .then(|| values.first().copied().unwrap_or_else(|| self.temporary("environment")));

        for &(var, lambda) in group {
            let context = match shared {
                None => free.clone(),
                Some(shared) => vec![if is_value(var) { var } else { shared }],
            };
            let procedure = self.declare(lambda, shared.is_some());
            self.known.insert(var, Known { procedure, context });
            self.bound.insert(var);
        }

        let others = values.get(1..).filter(|_| shared.is_some()).unwrap_or_default();
        if let Some(shared) = shared {
            self.environments
                .insert(shared, free.iter().chain(others).map(|var| var.name).collect());
            self.environments.extend(others.iter().map(|&other| (other, vec![shared.name])));
        }
        for &(var, lambda) in group {
            let mut homes = FxHashMap::default();
            if let Some(shared) = shared {
                // One of the others starts by loading the shared closure from its own.
                homes.extend(
                    free.iter()
                        .chain(others)
                        .zip(0..)
                        .map(|(&it, index)| (it, Atom::Captured(shared, index))),
                );
                homes.remove(&var);
            }
            let Known { procedure, context } = self.known[&var].clone();
            let loads = shared
                .filter(|_| others.contains(&var))
                .map(|shared| (shared, Atom::Captured(var, 0)));
            self.clauses(procedure, lambda, lambda.name, &Entrance { context, homes, loads });
        }

        let Some(shared) = shared else { return };
        let code = |this: &Self, var| this.known.get(&var).map(|known| known.procedure);
        let captured =
            free.iter().map(|&var| self.home(var)).chain(others.iter().map(|_| Atom::UNSPECIFIED));
        self.perform(Some(shared), Operation::Closure(code(self, shared)), captured.collect());
        for (&other, index) in others.iter().zip(free.len()..) {
            self.perform(
                Some(other),
                Operation::Closure(code(self, other)),
                vec![Atom::Var(shared)],
            );
            self.perform(
                None,
                Operation::SetCaptured(index),
                vec![Atom::Var(shared), Atom::Var(other)],
            );
        }
    }

    /// Lowers each clause of a procedure into the function that is waiting for it.
    pub(super) fn clauses(
        &mut self,
        procedure: usize,
        lambda: &Lambda,
        name: Option<Name>,
        entrance: &Entrance,
    ) {
        for (clause, signature) in
            lambda.clauses.iter().zip(self.procedures[procedure].clauses.clone())
        {
            self.function(
                signature.function,
                name.unwrap_or(Name::new("lambda")),
                lambda.span,
                entrance,
                |this| {
                    if let Some((var, atom)) = entrance.loads {
                        this.perform(Some(var), Operation::Copy, vec![atom]);
                    }
                    let parameters = this.parameters(clause);
                    (parameters, this.finish(&clause.body, Destination::Return))
                },
            );
        }
    }

    /// A new procedure of no arguments, whose body `lower` makes.
    pub(super) fn thunk(&mut self, name: Name, lower: impl FnOnce(&mut Self) -> Exit) -> usize {
        let function = self.functions.len();
        self.functions.push(None);
        self.function(function, name, None, &Entrance::default(), |this| {
            // What it defines is not named after it.
            this.scope.path.clear();
            let exit = lower(this);
            this.scope.path.push(name);
            (Vec::new(), exit)
        });
        let clauses = vec![Signature { required: 0, has_rest: false, function }];
        let name = Some(name);
        self.procedures.push(Procedure {
            name,
            is_static: true,
            takes_closure: false,
            clauses,
            is_needed: true,
        });
        self.procedures.len() - 1
    }

    fn function(
        &mut self,
        index: usize,
        name: Name,
        span: Option<Span>,
        entrance: &Entrance,
        lower: impl FnOnce(&mut Self) -> (Vec<Var>, Exit),
    ) {
        let label = self.temporary("again");
        let path = [&self.scope.path[..], &[name]].concat();
        let (context, homes) = (entrance.context.len(), entrance.homes.clone());
        let scope = Scope { path, own: Some((index, label)), context, homes, steps: Vec::new() };
        let outer = std::mem::replace(&mut self.scope, scope);
        let mut parameters = Vec::new();
        let body = self.block(|this| {
            let exit;
            (parameters, exit) = lower(this);
            exit
        });
        let code = Loop { label, parameters, body, is_direct: false };
        let path = std::mem::replace(&mut self.scope, outer).path;
        self.functions[index] =
            Some(Function::new(Kind::Clause, path, span, entrance.context.clone(), code));
    }

    /// The variables that receive a clause's arguments. The assigned ones move on into locations.
    pub(super) fn parameters(&mut self, clause: &Clause) -> Vec<Var> {
        let receive = |var: Var| {
            let receiver = if self.census.is_assigned(Variable::Local(var)) {
                self.fresh.var(var.name)
            } else {
                var
            };
            self.bind(var, Atom::Var(receiver));
            receiver
        };
        clause.parameters().map(receive).collect()
    }
}

/// How the functions of one procedure find their free variables.
#[derive(Default)]
pub(super) struct Entrance {
    context: Vec<Var>,
    homes: FxHashMap<Var, Atom>,
    loads: Option<(Var, Atom)>,
}

pub(super) fn as_procedure(binding: &(Var, Expr)) -> Option<(Var, &Lambda)> {
    if let (var, Expr::Lambda(lambda)) = binding { Some((*var, lambda)) } else { None }
}
