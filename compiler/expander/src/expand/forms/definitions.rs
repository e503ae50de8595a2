//! Definitions of variables and macros, and the forms that splice definitions into a body.

use std::borrow::Cow;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Rib, Syntax};

use super::Formals;
use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::body::{Body, Deferred};
use crate::expand::keyword::{Use, builtin_identifier, is_builtin};
use crate::expand::{Expander, name_of};

pub(super) fn define(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let (target, rest) = usage.split()?;
    let (mut target, mut rest) = (target.clone(), Cow::from(rest));
    while expander.context.policy.curries_definitions
        && let Some((mut parameters, tail)) = target.as_dotted()
        && parameters.first().is_some_and(|head| head.as_dotted().is_some())
    {
        target = parameters.remove(0);
        let head = [builtin_identifier("lambda"), Syntax::dotted(parameters, tail, None)];
        rest = vec![Syntax::list([&head, &*rest].concat(), usage.span)].into();
    }
    let (name, formals) = match (target.as_dotted(), &*rest) {
        (Some((mut required, rest)), _) if !required.is_empty() => {
            (required.remove(0), Some(Formals { required, rest }))
        }
        (None, [] | [_]) => (target.clone(), None),
        _ => return Err(usage.malformed().help("or `(define (name parameter …) body …)`")),
    };
    let known = body.scope.additions();
    let target = expander.define_variable(body, &name)?;
    let mut rest = rest.iter().map(|form| body.scope.catch_up(form, known, expander.context.phase));
    let value = match formals {
        Some(formals) => Deferred::Procedure(formals, rest.collect()),
        None => rest.next().map_or(Deferred::Done(Expr::UNSPECIFIED), Deferred::Expression),
    };
    expander.add_definition(body, target, value, usage.span);
    Ok(())
}

pub(super) fn define_values(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [formals, producer] = &usage.operands[..] else { return Err(usage.malformed()) };
    let formals = Formals::new(formals);
    // A procedure is one value. This way it gets its name, and can be called directly.
    if let ([name], None) = (&formals.required[..], &formals.rest)
        && producer
            .head()
            .and_then(|it| it.resolve())
            .is_some_and(|it| is_builtin(it, "lambda") || is_builtin(it, "case-lambda"))
    {
        let target = expander.define_variable(body, name)?;
        expander.add_definition(body, target, Deferred::Expression(producer.clone()), usage.span);
        return Ok(());
    }
    let values = Deferred::Values(formals.clone(), producer.clone());
    let values = expander.define_hidden(body, Name::new("values"), values);
    for (index, name) in formals.required.iter().chain(&formals.rest).enumerate() {
        let value =
            expander.primitive("vector-ref", vec![Expr::Reference(values), Expr::index(index)]);
        let target = expander.define_variable(body, name)?;
        expander.add_definition(body, target, Deferred::Done(value), usage.span);
    }
    Ok(())
}

pub(super) fn define_syntax(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let (target, rest) = usage.split()?;
    let (keyword, transformer) = match (target.as_list().as_deref(), rest) {
        (None, [transformer]) => (target.clone(), transformer.clone()),
        (Some([keyword, form]), [_, ..]) => {
            let head = [builtin_identifier("lambda"), Syntax::list(vec![form.clone()], None)];
            (keyword.clone(), Syntax::list([&head, rest].concat(), usage.span))
        }
        _ => return Err(usage.malformed()),
    };
    let (label, known) = (expander.new_label(body.is_top), body.scope.additions());
    // The transformer of a keyword that is defined again may use its old meaning.
    if body.scope.redefines && !body.scope.separates_levels {
        expander.bind_macro(label, &transformer, body.is_top)?;
        return expander.define_as(body, &keyword, label);
    }
    expander.define_as(body, &keyword, label)?;
    expander.bind_macro(
        label,
        &body.scope.catch_up(&transformer, known, expander.context.phase),
        body.is_top,
    )
}

/// Binds the keywords of a `let-syntax` or `letrec-syntax`. Gives their rib, and the other operands.
fn bind_keywords<'u>(
    expander: &mut Expander,
    usage: &'u Use,
    is_top: bool,
) -> Result<(Rc<Rib>, &'u [Syntax])> {
    let is_recursive = usage.keyword.name.ends_with("letrec-syntax");
    let (bindings, forms) = usage.split()?;
    let (bindings, rib) = (usage.pairs(bindings)?, Rc::default());
    let labels: Vec<_> =
        bindings.iter().map(|[keyword, _]| expander.bind(&rib, keyword)).collect::<Result<_>>()?;
    for (&label, [_, transformer]) in labels.iter().zip(&bindings) {
        let transformer =
            if is_recursive { transformer.in_scope(&rib) } else { transformer.clone() };
        expander.bind_macro(label, &transformer, is_top)?;
    }
    let names = bindings.iter().map(|[keyword, _]| name_of(keyword));
    expander.registry.local_keywords.extend(names.zip(labels).filter(|_| !is_top));
    Ok((rib, forms))
}

/// R7RS's, whose body is a scope of its own. Also `letrec-syntax`.
pub(super) fn let_syntax(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (rib, body) = bind_keywords(expander, usage, false)?;
    expander.body(&rib, body)
}

/// R6RS's, whose definitions belong to the body around it. Also `letrec-syntax`.
pub(crate) fn splicing_let_syntax(
    expander: &mut Expander,
    usage: &Use,
    is_top: bool,
) -> Result<Vec<Syntax>> {
    let (rib, forms) = bind_keywords(expander, usage, is_top)?;
    Ok(forms.iter().map(|form| form.in_scope(&rib)).collect())
}

pub(super) fn begin(_: &mut Expander, usage: &Use, _: bool) -> Result<Vec<Syntax>> {
    Ok(usage.operands.clone())
}

/// Also `include-ci`. The forms mean what they would have meant written in place of the file's name,
/// or of the keyword.
pub(super) fn include(expander: &mut Expander, usage: &Use, _: bool) -> Result<Vec<Syntax>> {
    let mut forms = Vec::new();
    for file in &usage.operands {
        let dirs = expander.source_directories(file)?;
        let included = expander.loader.include(file, usage.keyword.name == "include-ci", &dirs)?;
        if expander.unit.recovery.is_on {
            expander.unit.usage.included.extend_from_slice(&included);
        }
        let context = if expander.context.policy.includes_at_keyword { &usage.head } else { file };
        forms.extend(included.iter().map(|form| context.part(form)));
    }
    Ok(forms)
}
