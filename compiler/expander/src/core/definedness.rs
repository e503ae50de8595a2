//! Checks for variables that may be used before their definition.
//!
//! Before: a `letrec*` or a unit's body, whose definitions may refer to each other in any order.
//! After: each reference that could run too early follows a test of a flag, which is set when the
//! definition has run. A flag, and not the variable itself, so that a procedure stays a constant
//! that can be called directly. Most programs need none.
//!
//! Too early a use is an error, unless the variable hides an import: that serves until then.

use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Site, Statement, TopLevel, Variable};

/// A form of a sequence of definitions and expressions.
pub(crate) struct Definition {
    pub variable: Option<(Variable, Name)>,
    pub value: Expr,
    pub site: Option<Site>,
}

impl Definition {
    /// The forms of a top level as one expression.
    pub fn sequence(forms: Vec<Definition>) -> Expr {
        Expr::of_top_level(&Vec::from_iter(forms.into_iter().map(Definition::into_top_level)))
    }
    pub fn into_top_level(self) -> TopLevel {
        match self.variable {
            Some((Variable::Global(label), _)) => (Some(label), self.value),
            _ => (None, self.value),
        }
    }
}

pub(crate) fn flag_name(variable: Name) -> Name {
    variable.derived(|name| format!("{name}-is-defined"))
}

/// Adds the checks, and the assignments to the flags. `new_flag` makes a variable that starts out
/// undefined. `hidden` has the imports that variables hide.
pub(crate) fn check(
    mut definitions: Vec<Definition>,
    hidden: &FxHashMap<Variable, Expr>,
    mut new_flag: impl FnMut(Name) -> Variable,
) -> Vec<Definition> {
    let is_procedure = |definition: &Definition| matches!(definition.value, Expr::Lambda(_));
    if definitions.iter().all(is_procedure) {
        return definitions;
    }
    let named =
        definitions.iter().enumerate().filter_map(|(index, it)| Some((index, it.variable?)));
    let positions: FxHashMap<_, _> =
        named.map(|(index, (variable, name))| (variable, (index, name))).collect();

    // How many definitions have surely run when each form's code first can: its own position, or
    // for a procedure that of the first other form that leads to it.
    let mut done_before: Vec<Option<usize>> = vec![None; definitions.len()];
    for start in (0..definitions.len()).filter(|&index| !is_procedure(&definitions[index])) {
        done_before[start] = Some(start);
        let mut reached = vec![start];
        while let Some(index) = reached.pop() {
            definitions[index].value.for_each_variable(|variable| {
                if let Some(&(other, _)) = positions.get(&variable)
                    && is_procedure(&definitions[other])
                    && done_before[other].is_none()
                {
                    done_before[other] = Some(start.max(other + 1));
                    reached.push(other);
                }
            });
        }
    }

    let mut flags: Vec<Option<Variable>> = vec![None; definitions.len()];
    for (definition, done) in definitions.iter_mut().zip(done_before) {
        let Some(done) = done else { continue };
        guard(&mut definition.value, definition.site, hidden, &mut |variable| {
            let &(index, name) = positions.get(&variable).filter(|(index, _)| *index >= done)?;
            Some((*flags[index].get_or_insert_with(|| new_flag(name)), name))
        });
    }

    let mut checked = Vec::with_capacity(definitions.len());
    for (definition, flag) in definitions.into_iter().zip(flags) {
        checked.push(definition);
        let raised = flag.map(|flag| Expr::Assign(flag, Box::new(Expr::TRUE)));
        checked.extend(raised.map(|value| Definition { variable: None, value, site: None }));
    }
    checked
}

/// Puts a check before each use of a variable that `flag_of` has a flag for.
fn guard(
    expr: &mut Expr,
    site: Option<Site>,
    hidden: &FxHashMap<Variable, Expr>,
    flag_of: &mut impl FnMut(Variable) -> Option<(Variable, Name)>,
) {
    let site = if let Expr::Call(_, _, Some(own)) = expr { Some(*own) } else { site };
    expr.for_each_child_mut(|child| guard(child, site, hidden, flag_of));
    let Some((flag, name)) = expr.variable().and_then(flag_of) else { return };
    let flag = Expr::Reference(flag);
    *expr = if let Expr::Reference(variable) = expr
        && let Some(import) = hidden.get(variable)
    {
        let is_defined = Expr::primitive("eq?", vec![flag, Expr::TRUE], None);
        Expr::branch(is_defined, expr.take(), import.clone())
    } else {
        let check = Expr::primitive("%defined", vec![flag, Expr::symbol(name)], site);
        Expr::block(vec![Statement::Run(check)], expr.take())
    };
}

/// The same for a top level whose variables others may define too: each is its own flag, and any
/// procedure may run as soon as it is defined. Those in `defined` have values from the start, and
/// those in `unsure` may never get one.
pub(crate) fn check_by_value(
    mut definitions: Vec<Definition>,
    defined: &FxHashSet<Variable>,
    unsure: &FxHashMap<Variable, Name>,
    hidden: &FxHashMap<Variable, Expr>,
) -> Vec<Definition> {
    let variables = definitions.iter().filter_map(|it| it.variable);
    let later = variables.filter(|(variable, _)| !defined.contains(variable)).collect();
    let mut checks = ValueChecks { later, unsure, hidden };
    for Definition { variable, value, site } in &mut definitions {
        let own = variable.map(|(variable, _)| variable);
        if let (Some(own), Expr::Lambda(_)) = (own, &value) {
            checks.later.remove(&own);
        }
        checks.add(value, *site);
        own.map(|own| checks.later.remove(&own));
    }
    definitions
}

struct ValueChecks<'c> {
    /// The variables whose definitions are still to come.
    later: FxHashMap<Variable, Name>,
    unsure: &'c FxHashMap<Variable, Name>,
    hidden: &'c FxHashMap<Variable, Expr>,
}

impl ValueChecks<'_> {
    fn add(&self, expr: &mut Expr, site: Option<Site>) {
        if expr.checked_operand().is_some() {
            return;
        }
        let site = if let Expr::Call(_, _, Some(own)) = expr { Some(*own) } else { site };
        expr.for_each_child_mut(|child| self.add(child, site));
        let Some(variable) = expr.variable() else { return };
        let (check, name) = match (self.later.get(&variable), self.unsure.get(&variable), &expr) {
            (Some(name), ..) => ("%defined", name),
            (_, Some(name), Expr::Reference(_)) => ("%bound", name),
            _ => return,
        };
        let checked =
            Expr::primitive(check, vec![Expr::Reference(variable), Expr::symbol(*name)], site);
        *expr = match (&expr, self.hidden.get(&variable)) {
            (Expr::Reference(_), Some(import)) => {
                let operands = vec![expr.clone(), Expr::immediate(Value::UNDEFINED)];
                Expr::branch(Expr::primitive("eq?", operands, None), import.clone(), expr.take())
            }
            (Expr::Reference(_), None) => checked,
            _ => Expr::block(vec![Statement::Run(checked)], expr.take()),
        };
    }
}
