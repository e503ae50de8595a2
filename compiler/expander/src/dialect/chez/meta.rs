//! Forms that run code while the module is expanded: `meta`, `meta-cond`, `fluid-let-syntax` and
//! `define-property`.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Atom, Form, Rib, Syntax};
use cargo_scheme_runtime::value::Value;

use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::binding::Binding;
use crate::expand::body::Body;
use crate::expand::keyword::{Use, is_keyword};
use crate::module::ExpandTime;

pub(super) fn meta(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    usage.split()?;
    let definition = Syntax::list(usage.operands.clone(), usage.span);
    if body.is_meta() {
        return expander.nested_scan(body, vec![definition]);
    }
    expander.define_one_phase_up(body, &definition)
}

pub(super) fn meta_cond(expander: &mut Expander, usage: &Use, _: bool) -> Result<Vec<Syntax>> {
    usage.split()?;
    for (clause, count) in usage.operands.iter().zip(1..) {
        let parts = usage.list(clause)?;
        let [test, forms @ ..] = &parts[..] else { return Err(usage.malformed_at(clause)) };
        let is_else = is_keyword(test, "else");
        if forms.is_empty() || (is_else && count < usage.operands.len()) {
            return Err(usage.malformed_at(clause));
        }
        let code = if is_else {
            Expr::TRUE
        } else {
            expander.one_phase_up(test, |it, test| it.expression(test))?
        };
        if expander.evaluate(&code, test)?.is_true() {
            return Ok(forms.to_vec());
        }
    }
    Ok(vec![Syntax::new(Form::Atom(Atom::Immediate(Value::UNSPECIFIED)), usage.span)])
}

/// Changes what the keywords' labels are bound to, so that even references which other macros
/// introduce see it.
pub(super) fn fluid_let_syntax(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (bindings, body) = usage.split()?;
    let (rib, listed, mut changes) = (Rc::default(), Rib::default(), Vec::new());
    for [keyword, transformer] in usage.pairs(bindings)? {
        expander.bind(&listed, &keyword)?;
        // One that is hidden, as by `import-only`, has no binding here to change.
        expander.lookup(&keyword)?;
        let label = match keyword.resolve() {
            Some(label) => label,
            None if expander.context.policy.defers_unbound => {
                expander.forward_reference(&keyword, None)
            }
            None => expander.bind(&rib, &keyword)?,
        };
        changes.push((label, Binding::Macro(expander.transformer(&transformer)?.0)));
    }
    let replace = |(label, binding)| (label, expander.registry.bindings.insert(label, binding));
    let replaced: Vec<_> = changes.into_iter().map(replace).collect();
    let code = expander.body(&rib, body);
    for (label, old) in replaced.into_iter().rev() {
        match old {
            Some(old) => expander.registry.bindings.insert(label, old),
            None => expander.registry.bindings.remove(&label),
        };
    }
    code
}

pub(super) fn define_property(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [identifier, key, value] = &usage.operands[..] else { return Err(usage.malformed()) };
    let label =
        |it: &Syntax| expander.identifier(it).and(it.resolve().ok_or_else(|| expander.unbound(it)));
    let names = [identifier, key];
    let key = (label(identifier)?, label(key)?);
    names.into_iter().zip([key.0, key.1]).for_each(|(name, label)| expander.index_use(name, label));
    let code = expander.one_phase_up(value, |expander, form| expander.expression(form))?;
    let hidden = expander.set_property(key, &code, value)?;
    if body.is_top {
        expander.unit.expand_time.push(ExpandTime::Property(key, code));
    } else {
        expander.registry.properties.note_local(key, hidden);
    }
    Ok(())
}
