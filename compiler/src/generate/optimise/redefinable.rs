//! Direct calls of the top-level procedures that could be defined again.
//!
//! Given: a unit whose assigned variables are opaque, as are all those of a script that evaluates code.
//! Promises: each `lambda` that the top level stores in one is also a constant, and a call that could be
//! inlined or become a loop tests whether the variable still holds that.
//!
//! ```scheme
//! (walk term)   ; becomes
//! (if (eq? walk walk-as-defined) (walk-as-defined term) (walk term))
//! ```

use cargo_scheme_expander::core::{Expr, Site, Statement, TopLevel, Variable};
use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::syntax::{Label, Name};
use rustc_hash::FxHashMap;

use super::inlining::weight_up_to;
use super::{Budget, Census, Fact, Facts, Fresh};

/// A `lambda` of this weight is likely to be inlined.
const SMALL: usize = Budget::LARGE.gainful;

/// A value that a form of the top level gives to a variable.
#[derive(Clone)]
struct Guess {
    position: usize,
    /// A primitive, or a reference to a procedure that is a constant.
    value: Expr,
    is_own: bool,
    is_small: bool,
}

/// Adds the new constants to `variables`.
pub(super) fn guard_calls(
    body: Vec<TopLevel>,
    variables: &mut Vec<(Label, Name)>,
    facts: &Facts,
    fresh: &mut Fresh,
) -> Vec<TopLevel> {
    let (census, names) = (Census::of(&body), FxHashMap::from_iter(variables.iter().copied()));
    let (mut guesses, mut forms) = (FxHashMap::<Label, Vec<Guess>>::default(), Vec::new());
    for mut form in body {
        if let Some((label, value)) = stored(&mut form)
            && census.is_assigned(Variable::Global(label))
            && let Some(&name) = names.get(&label)
        {
            let (position, is_own) = (forms.len(), matches!(value, Expr::Lambda(_)));
            let is_small = !is_own || weight_up_to(value, SMALL) <= SMALL;
            if is_own {
                let constant = Label { index: fresh.var(name).id, ..label };
                variables.push((constant, name));
                let reference = Expr::Reference(Variable::Global(constant));
                forms.push((Some(constant), std::mem::replace(value, reference)));
            }
            let guess = match global(value) {
                Some(other) if guesses.contains_key(&other) => guesses[&other].last().cloned(),
                Some(other) if !is_own && !is_procedure(facts, other) => None,
                None if !matches!(value, Expr::Primitive(_)) => None,
                _ => Some(Guess { position, value: value.clone(), is_own, is_small }),
            };
            guess
                .into_iter()
                .for_each(|it| guesses.entry(label).or_default().push(Guess { position, ..it }));
        }
        forms.push(form);
    }
    if !guesses.is_empty() {
        for (position, (_, value)) in forms.iter_mut().enumerate() {
            Guard { guesses: &guesses, position, fresh }.procedures_in(value);
        }
    }
    forms
}

/// The variable that a top-level form defines or assigns, perhaps under a condition, and the value.
fn stored((label, form): &mut TopLevel) -> Option<(Label, &mut Expr)> {
    if let Some(label) = label {
        return Some((*label, form));
    }
    let action = if let Expr::If(_, then, _) = form { &mut **then } else { form };
    let Expr::Assign(Variable::Global(label), value) = action else { return None };
    (global(value) != Some(*label)).then_some((*label, value))
}

/// The top-level variable that `expr` reads, perhaps with a check that it has a value.
fn global(expr: &Expr) -> Option<Label> {
    match expr.checked_operand().unwrap_or(expr) {
        Expr::Reference(Variable::Global(label)) => Some(*label),
        _ => None,
    }
}

fn is_procedure(facts: &Facts, label: Label) -> bool {
    matches!(facts.get(&label), Some(Fact::Procedure(_) | Fact::Alias(Expr::Primitive(_))))
}

struct Guard<'g> {
    guesses: &'g FxHashMap<Label, Vec<Guess>>,
    /// Of the form that it is in.
    position: usize,
    fresh: &'g mut Fresh,
}

impl Guard<'_> {
    /// The top level itself runs once, and is left as it is.
    fn procedures_in(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Lambda(_) => self.calls_in(expr, false),
            _ => expr.for_each_child_mut(|child| self.procedures_in(child)),
        }
    }

    fn calls_in(&mut self, expr: &mut Expr, is_tail: bool) {
        match expr {
            Expr::Lambda(_) => expr.for_each_child_mut(|body| self.calls_in(body, true)),
            Expr::If(test, then, otherwise) => {
                self.calls_in(test, false);
                [then, otherwise].into_iter().for_each(|branch| self.calls_in(branch, is_tail));
            }
            Expr::Block(_, result) => {
                let mut result = result.take();
                expr.for_each_child_mut(|statement| self.calls_in(statement, false));
                self.calls_in(&mut result, is_tail);
                if let Expr::Block(_, place) = expr {
                    **place = result;
                }
            }
            _ => expr.for_each_child_mut(|child| self.calls_in(child, false)),
        }
        if let Expr::Call(callee, arguments, site) = expr
            && let Some(guess) = global(callee).and_then(|label| self.guess_for(label))
            // Any other call gains too little to be worth twice the code.
            && (guess.is_small || (is_tail && guess.position == self.position))
        {
            *expr = self.guarded(callee.take(), guess.value, std::mem::take(arguments), *site);
        }
    }

    /// The nearest definition is the likeliest. A value that the script starts with comes last.
    fn guess_for(&self, label: Label) -> Option<Guess> {
        let rank = |guess: &&Guess| (!guess.is_own, guess.position.abs_diff(self.position));
        self.guesses.get(&label)?.iter().min_by_key(rank).cloned()
    }

    fn guarded(
        &mut self,
        mut callee: Expr,
        guess: Expr,
        arguments: Vec<Expr>,
        site: Option<Site>,
    ) -> Expr {
        let mut statements = Vec::new();
        let mut name = |value| {
            let var = self.fresh.var(Name::new("t"));
            statements.push(Statement::Let(var, value));
            Expr::local(var)
        };
        // The callee comes first. But if no one can tell, its check is left to the rare branch.
        if arguments.iter().any(has_effect) {
            callee = name(callee);
        }
        let arguments: Vec<_> = arguments.into_iter().map(name).collect();
        let value = callee.checked_operand().unwrap_or(&callee).clone();
        let holds = Expr::primitive("eq?", vec![value, guess.clone()], None);
        let direct = Expr::call(guess, arguments.clone(), site);
        Expr::block(statements, Expr::branch(holds, direct, Expr::call(callee, arguments, site)))
    }
}

/// Whether evaluating `expr` could do more than fail.
fn has_effect(expr: &Expr) -> bool {
    let mut found = match expr {
        Expr::Lambda(_) => return false,
        Expr::Assign(..) => true,
        Expr::Call(callee, ..) => {
            !matches!(**callee, Expr::Primitive(it) if it.effect <= Effect::Allocates)
        }
        _ => false,
    };
    expr.for_each_child(|child| found = found || has_effect(child));
    found
}
