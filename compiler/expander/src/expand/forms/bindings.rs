//! `set!`, the `let` family and `do`.

use std::rc::Rc;

use cargo_scheme_runtime::data::symbol::Spelling;
use cargo_scheme_runtime::syntax::{Name, Rib, Syntax, Wrap};
use rustc_hash::FxHashSet;

use super::Formals;
use crate::core::definedness::Definition;
use crate::core::{Expr, Statement, Var, Variable, parallel};
use crate::diagnostic::Result;
use crate::expand::binding::Binding;
use crate::expand::binding::modules::is_imported;
use crate::expand::body::enclose;
use crate::expand::keyword::Use;
use crate::expand::{Expander, name_of};

pub(super) fn set(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let [target, value] = &usage.operands[..] else { return Err(usage.malformed()) };
    let name = expander.identifier(target)?;
    let mut checks = Vec::new();
    let variable = match expander.lookup(target)? {
        Some(Binding::Variable(..)) if is_imported(target) => {
            return Err(usage
                .error(format!("`{name}` is imported, so it cannot be assigned here"))
                .help("the code that defines it could offer a procedure that assigns it"));
        }
        Some(Binding::Imported(label)) if expander.may_assign_import(target, label) => {
            Variable::Global(label)
        }
        Some(Binding::Imported(label)) if expander.variable_of_open_module(label).is_some() => {
            return Err(expander.constant_error(target));
        }
        Some(Binding::Imported(_) | Binding::Primitive(_)) => {
            if let Some(label) =
                target.resolve().filter(|_| expander.context.policy.assigns_standard_bindings)
            {
                expander.loader.wish_assignable(label);
            }
            let message =
                format!("`{name}` belongs to another library, so it cannot be assigned here");
            return Err(usage
                .error(message)
                .help("that library could export a procedure that assigns it"));
        }
        Some(Binding::ExpandTime(label, _)) if expander.is_sealed(label) => {
            return Err(usage
                .error(format!("`{name}` belongs to another module, so it cannot be assigned here"))
                .help("that module could define a procedure for syntax that assigns it"));
        }
        None if expander.allows_forward_references() => {
            let label = expander.forward_reference(target, None);
            // Where forms run in order, only a definition makes a variable.
            if expander.context.policy.runs_in_order {
                checks.push(Statement::Run(expander.checked_reference(label, name)));
            }
            Variable::Global(label)
        }
        None => {
            let stand_in = expander.unbound_use(target)?;
            return expander.expression(value).map(|_| stand_in);
        }
        binding => expander.variable(target, binding)?,
    };
    match variable {
        Variable::Global(label) => _ = expander.unit.assignments.entry(label).or_insert(usage.span),
        Variable::Local(var) => _ = expander.unit.assigned_locals.insert(var),
    }
    Ok(Expr::block(
        checks,
        Expr::Assign(variable, Box::new(expander.named_expression(value, Some(name))?)),
    ))
}

fn initial_values(expander: &mut Expander, bindings: &[[Syntax; 2]]) -> Result<Vec<Expr>> {
    bindings
        .iter()
        .map(|[name, value]| expander.named_expression(value, name.as_identifier()))
        .collect()
}

fn bind_all(expander: &mut Expander, rib: &Rib, bindings: &[[Syntax; 2]]) -> Result<Vec<Var>> {
    bindings.iter().map(|[name, _]| expander.bind_local(rib, name)).collect()
}

pub(super) fn let_(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (first, body) = usage.split()?;
    if first.as_identifier().is_some() {
        return named_let(expander, usage, first, body);
    }
    let (bindings, rib) = (usage.pairs(first)?, Rc::default());
    let values = initial_values(expander, &bindings)?;
    let vars = bind_all(expander, &rib, &bindings)?;
    let body = expander.body(&rib, body)?;
    let bindings =
        parallel::sequence(vars.into_iter().zip(values), |var| stand_in_if_assigned(expander, var));
    Ok(enclose(bindings.into_iter().map(|(var, value)| Statement::Let(var, value)).collect(), body))
}

/// A temporary to hold the value of `var`, if the scope of that has assigned it.
fn stand_in_if_assigned(expander: &mut Expander, var: Var) -> Option<Var> {
    expander.unit.assigned_locals.remove(&var).then(|| expander.temporary(var.name.as_str()))
}

fn named_let(expander: &mut Expander, usage: &Use, name: &Syntax, rest: &[Syntax]) -> Result<Expr> {
    let (bindings, body) = rest.split_first().ok_or_else(|| usage.malformed())?;
    let (bindings, outer, inner) = (usage.pairs(bindings)?, Rc::default(), Rc::default());
    let values = initial_values(expander, &bindings)?;
    let procedure = expander.bind_local(&outer, name)?;
    let vars = bind_all(expander, &inner, &bindings)?;
    let body = expander
        .body(&inner, &body.iter().map(|form| form.in_scope(&outer)).collect::<Vec<_>>())?;
    Ok(start_loop(expander, procedure, vars, body, values))
}

fn start_loop(
    expander: &Expander,
    procedure: Var,
    vars: Vec<Var>,
    body: Expr,
    values: Vec<Expr>,
) -> Expr {
    let lambda =
        Expr::lambda(Some(procedure.name), vars, None, body).written_at(expander.place_of_use());
    let definition = Statement::Letrec(vec![(procedure, lambda)]);
    Expr::block(vec![definition], Expr::call(Expr::local(procedure), values, expander.site()))
}

pub(super) fn do_(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let [specs, exit, commands @ ..] = &usage.operands[..] else { return Err(usage.malformed()) };
    let (mut bindings, mut steps) = (Vec::new(), Vec::new());
    for spec in usage.list(specs)? {
        let (name, start, step) = match &usage.list(&spec)?[..] {
            [name, start] => (name.clone(), start.clone(), name.clone()),
            [name, start, step] => (name.clone(), start.clone(), step.clone()),
            _ => return Err(usage.malformed_at(&spec)),
        };
        bindings.push([name, start]);
        steps.push(step);
    }
    let rib = Rc::default();
    let inside =
        |forms: &[Syntax]| forms.iter().map(|form| form.in_scope(&rib)).collect::<Vec<_>>();
    let values = initial_values(expander, &bindings)?;
    let (procedure, vars) = (expander.temporary("loop"), bind_all(expander, &rib, &bindings)?);
    let exit_forms = inside(&usage.list(exit)?);
    let (test, results) = exit_forms.split_first().ok_or_else(|| usage.malformed_at(exit))?;
    let (test, result) = (expander.expression(test)?, expander.sequence(results)?);
    let commands =
        expander.expressions(&inside(commands))?.into_iter().map(Statement::Run).collect();
    let again =
        Expr::call(Expr::local(procedure), expander.expressions(&inside(&steps))?, expander.site());
    let body = Expr::branch(test, result, Expr::block(commands, again));
    Ok(start_loop(expander, procedure, vars, body, values))
}

/// The scopes of a `let*`, each inside the last. A new rib is needed only when a name repeats, as a
/// binding can be added to a rib once what must not see it has been expanded.
#[derive(Default)]
struct Scopes {
    outer: Vec<Rc<Rib>>,
    innermost: Rc<Rib>,
    /// The wrap of the last form, what it became, and with how many of the outer ribs.
    last: (Wrap, Wrap, usize),
}

impl Scopes {
    fn within_outer(&mut self, form: &Syntax) -> Syntax {
        if !self.last.0.is(&form.wrap) {
            self.last = (form.wrap.clone(), form.wrap.clone(), 0);
        }
        let (_, wrap, count) = &mut self.last;
        for rib in &self.outer[std::mem::replace(count, self.outer.len())..] {
            *wrap = wrap.with_rib(rib);
        }
        form.with_wrap(wrap.clone())
    }

    fn within(&mut self, form: &Syntax) -> Syntax {
        self.within_outer(form).in_scope(&self.innermost)
    }

    /// The rib in which to bind `names`.
    fn rib_for<'a>(&mut self, mut names: impl Iterator<Item = &'a Syntax>) -> &Rc<Rib> {
        if names.any(|name| self.innermost.get(name_of(name), &name.wrap).is_some()) {
            self.outer.push(std::mem::take(&mut self.innermost));
        }
        &self.innermost
    }

    fn body(&mut self, expander: &mut Expander, forms: &[Syntax]) -> Result<Expr> {
        let forms: Vec<_> = forms.iter().map(|form| self.within_outer(form)).collect();
        expander.body(&self.innermost, &forms)
    }
}

pub(super) fn let_star(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (bindings, body) = usage.split()?;
    let (mut scopes, mut statements) = (Scopes::default(), Vec::new());
    for [name, value] in usage.pairs(bindings)? {
        let value = expander.named_expression(&scopes.within(&value), name.as_identifier())?;
        let var = expander.bind_local(scopes.rib_for([&name].into_iter()), &name)?;
        statements.push(Statement::Let(var, value));
    }
    Ok(enclose(statements, scopes.body(expander, body)?))
}

/// Also `let*-values`.
pub(super) fn let_values(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let is_sequential = usage.keyword.name == "let*-values";
    let (bindings, body) = usage.split()?;
    let (mut scopes, mut receivers) = (Scopes::default(), Vec::new());
    for [formals, producer] in usage.pairs(bindings)? {
        let formals = Formals::new(&formals);
        let producer = expander.expression(&if is_sequential {
            scopes.within(&producer)
        } else {
            producer
        })?;
        let rib =
            scopes.rib_for(formals.required.iter().chain(&formals.rest).filter(|_| is_sequential));
        receivers.push((expander.bind_formals(rib, &formals)?, producer));
    }
    let (body, mut postponed) = (scopes.body(expander, body)?, Vec::new());
    // As in `let`, no assigned variable is made until the last producer has returned.
    let waiting = if is_sequential { 0 } else { receivers.len().saturating_sub(1) };
    for ((required, rest), _) in &mut receivers[..waiting] {
        for var in required.iter_mut().chain(rest) {
            if let Some(held) = stand_in_if_assigned(expander, *var) {
                postponed.push(Statement::Let(std::mem::replace(var, held), Expr::local(held)));
            }
        }
    }
    Ok(receivers.into_iter().rfold(enclose(postponed, body), |body, (vars, producer)| {
        expander.receive(vars, producer, body)
    }))
}

/// Also `letrec*`.
pub(super) fn letrec(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (bindings, body) = usage.split()?;
    let (bindings, rib) = (usage.pairs(bindings)?, Rc::default());
    let vars = bind_all(expander, &rib, &bindings)?;
    let mut definitions = Vec::new();
    for (var, [_, value]) in vars.into_iter().zip(&bindings) {
        let mut value = expander.named_expression(&value.in_scope(&rib), Some(var.name))?;
        if expander.context.policy.has_undefined_value
            && matches!(value, Expr::Reference(it) if it == Variable::Local(var))
        {
            value = Expr::symbol(Name::new(&Spelling::gensym_name("#<undefined>", "letrec")));
        }
        definitions.push(Definition {
            variable: Some((Variable::Local(var), var.name)),
            value,
            site: expander.site(),
        });
    }
    let statements = if usage.keyword.name == "letrec" && differs_from_sequential(&definitions) {
        reentrant_letrec(expander, definitions)
    } else {
        expander.letrec(definitions)
    };
    Ok(Expr::block(statements, expander.body(&rib, body)?))
}

/// Whether a program could tell this `letrec` from a `letrec*`: by returning into a value again, or
/// by using a variable in one, which must fail.
fn differs_from_sequential(definitions: &[Definition]) -> bool {
    let own: FxHashSet<_> = definitions.iter().filter_map(|it| Some(it.variable?.0)).collect();
    definitions.iter().filter(|it| !matches!(it.value, Expr::Lambda(_))).any(|it| {
        let mut uses_own = false;
        it.value.for_each_variable(|variable| uses_own |= own.contains(&variable));
        uses_own || it.value.may_call()
    })
}

/// `letrec` to the letter: all values are computed, and then assigned. Unlike in `letrec*`, a
/// continuation may return into one of them again, and must then assign the same variables.
fn reentrant_letrec(expander: &mut Expander, definitions: Vec<Definition>) -> Vec<Statement> {
    let (mut ordered, mut computed): (Vec<_>, Vec<_>) =
        definitions.into_iter().partition(|it| matches!(it.value, Expr::Lambda(_)));
    let procedures = ordered.len();
    for definition in &mut computed {
        let held = expander.temporary("value");
        ordered.push(Definition {
            variable: Some((Variable::Local(held), held.name)),
            value: std::mem::replace(&mut definition.value, Expr::local(held)),
            site: definition.site,
        });
    }
    let assigned: FxHashSet<_> = computed.iter().filter_map(|it| Some(it.variable?.0)).collect();
    ordered.extend(computed);
    let (mut statements, mut declarations) = (expander.letrec(ordered), Vec::new());
    // Each return into a value makes new temporaries, so those must be no part of the `letrec*`.
    if let Some(Statement::Letrec(bindings)) = statements.last_mut() {
        for (var, value) in bindings.split_off(procedures) {
            statements.push(if assigned.contains(&Variable::Local(var)) {
                declarations.push(Statement::Let(var, Expr::UNSPECIFIED));
                Statement::Run(Expr::Assign(Variable::Local(var), Box::new(value)))
            } else {
                Statement::Let(var, value)
            });
        }
    }
    statements.retain(|it| !matches!(it, Statement::Letrec(bindings) if bindings.is_empty()));
    declarations.extend(statements);
    declarations
}
