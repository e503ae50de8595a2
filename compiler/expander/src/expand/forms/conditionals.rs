//! `if`, and the forms that come down to it.

use cargo_scheme_runtime::syntax::Syntax;

use crate::core::{Expr, Statement, Var};
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::keyword::{Use, is_keyword};

pub(super) fn if_(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let ([test, then] | [test, then, _]) = &usage.operands[..] else {
        return Err(usage.malformed());
    };
    let (test, then) = (expander.expression(test)?, expander.expression(then)?);
    Ok(Expr::branch(test, then, expander.sequence(&usage.operands[2..])?))
}

/// Also `unless`.
pub(super) fn when(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (test, body @ [_, ..]) = usage.split()? else { return Err(usage.malformed()) };
    let (test, body) = (expander.expression(test)?, expander.sequence(body)?);
    Ok(match usage.keyword.name {
        "when" => Expr::branch(test, body, Expr::UNSPECIFIED),
        _ => Expr::branch(test, Expr::UNSPECIFIED, body),
    })
}

pub(super) fn and(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let tests = expander.expressions(&usage.operands)?.into_iter().rev();
    Ok(tests.reduce(|rest, test| Expr::branch(test, rest, Expr::FALSE)).unwrap_or(Expr::TRUE))
}

pub(super) fn or(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let tests = expander.expressions(&usage.operands)?.into_iter().rev();
    let either = |rest, test| {
        let value = expander.temporary("value");
        Arm { kept: Some(value), test, then: Expr::local(value) }.or(rest)
    };
    Ok(tests.reduce(either).unwrap_or(Expr::FALSE))
}

/// A clause with a test. If `kept` is a variable, `then` finds the test's value in it.
struct Arm {
    kept: Option<Var>,
    test: Expr,
    then: Expr,
}

impl Arm {
    fn or(self, otherwise: Expr) -> Expr {
        match self.kept {
            None => Expr::branch(self.test, self.then, otherwise),
            Some(value) => Expr::block(
                vec![Statement::Let(value, self.test)],
                Expr::branch(Expr::local(value), self.then, otherwise),
            ),
        }
    }
}

/// Chains the clauses of a `cond` or `case`. `arm` expands a clause from its first part and the
/// others, and `last` the others of an `else` clause.
fn chain(
    expander: &mut Expander,
    usage: &Use,
    clauses: &[Syntax],
    mut arm: impl FnMut(&mut Expander, &Syntax, &[Syntax]) -> Result<Arm>,
    last: impl Fn(&mut Expander, &[Syntax]) -> Result<Expr>,
) -> Result<Expr> {
    let (mut arms, mut otherwise) = (Vec::new(), Expr::UNSPECIFIED);
    for (index, clause) in clauses.iter().enumerate() {
        let parts = usage.list(clause)?;
        let (first, rest) = parts.split_first().ok_or_else(|| usage.malformed_at(clause))?;
        if !is_keyword(first, "else") {
            arms.push(expander.nested(clause.span, |expander| arm(expander, first, rest))?);
        } else if index + 1 < clauses.len() {
            return Err(expander.error(clause, "the `else` clause must be the last"));
        } else if rest.is_empty() {
            return Err(usage.malformed_at(clause));
        } else {
            otherwise = expander.nested(clause.span, |expander| last(expander, rest))?;
        }
    }
    Ok(arms.into_iter().rfold(otherwise, |otherwise, arm| arm.or(otherwise)))
}

/// What follows a clause's test: expressions, or `=> receiver`, which gets `value`.
fn consequent(expander: &mut Expander, forms: &[Syntax], value: Var) -> Result<Expr> {
    match forms {
        [arrow, receiver] if is_keyword(arrow, "=>") => Ok(Expr::call(
            expander.expression(receiver)?,
            vec![Expr::local(value)],
            expander.site(),
        )),
        _ => expander.sequence(forms),
    }
}

pub(super) fn cond(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    usage.split()?;
    let arm = |expander: &mut Expander, test: &Syntax, forms: &[Syntax]| {
        let (test, value) = (expander.expression(test)?, expander.temporary("value"));
        let then =
            if forms.is_empty() { Expr::local(value) } else { consequent(expander, forms, value)? };
        let keeps_value = forms.first().is_none_or(|first| is_keyword(first, "=>"));
        Ok(Arm { kept: keeps_value.then_some(value), test, then })
    };
    chain(expander, usage, &usage.operands, arm, |expander, forms| expander.sequence(forms))
}

pub(super) fn case(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (key_form, clauses @ [_, ..]) = usage.split()? else { return Err(usage.malformed()) };
    let (key_value, key) = (expander.expression(key_form)?, expander.temporary("key"));
    let arm = |expander: &mut Expander, data: &Syntax, forms: &[Syntax]| {
        if forms.is_empty() {
            return Err(usage.malformed_at(data));
        }
        let mut tests = Vec::new();
        let is_general = expander.context.policy.has_general_case;
        let is_lone = is_general && data.as_dotted().is_none();
        for datum in if is_lone { vec![data.clone()] } else { usage.list(data)? } {
            let is_simple = datum.as_identifier().is_some() || datum.as_immediate().is_some();
            let same = if is_general && !is_simple { "equal?" } else { "eqv?" };
            let datum = expander.quotation(&datum)?;
            tests.push(expander.primitive(same, vec![Expr::local(key), datum]));
        }
        let test =
            tests.into_iter().rev().reduce(|rest, test| Expr::branch(test, Expr::TRUE, rest));
        Ok(Arm {
            kept: None,
            test: test.unwrap_or(Expr::FALSE),
            then: consequent(expander, forms, key)?,
        })
    };
    let body =
        chain(expander, usage, clauses, arm, |expander, forms| consequent(expander, forms, key))?;
    Ok(Expr::block(vec![Statement::Let(key, key_value)], body))
}
