//! `syntax-case`, `with-syntax`, `syntax` and `quasisyntax`.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Form, Rib, Span, Syntax};

use super::quasiquote::{Quasi, Shape};
use crate::core::{Constant, Expr, Statement, Var};
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::binding::Binding;
use crate::expand::keyword::Use;
use crate::expand::patterns::{Conventions, Holes, Template};

const TOWER_QUASISYNTAX: Quasi =
    Quasi { quote: "tower:quasisyntax", unquote: "unquote", splice: "unquote-splicing" };
const QUASISYNTAX: Quasi =
    Quasi { quote: "quasisyntax", unquote: "unsyntax", splice: "unsyntax-splicing" };

/// A clause of `syntax-case` or `syntax-rules`.
pub(super) struct Clause {
    pub pattern: Syntax,
    pub fender: Option<Syntax>,
    pub output: Syntax,
    span: Option<Span>,
}

impl Clause {
    pub fn parse(usage: &Use, form: &Syntax) -> Result<Clause> {
        let (pattern, fender, output) = match &usage.list(form)?[..] {
            [pattern, output] => (pattern.clone(), None, output.clone()),
            [pattern, fender, output] => (pattern.clone(), Some(fender.clone()), output.clone()),
            _ => return Err(usage.malformed_at(form)),
        };
        Ok(Clause { pattern, fender, output, span: form.span })
    }
}

/// A pattern matched against a subject.
struct Matching {
    /// Binds `holes` to a vector, or to `#f`.
    attempt: Statement,
    holes: Var,
    /// Binds each pattern variable from `holes`.
    variables: Vec<Statement>,
    rib: Rc<Rib>,
}

impl Matching {
    fn new(
        expander: &mut Expander,
        conventions: &Conventions,
        pattern: &Syntax,
        subject: Var,
    ) -> Result<Matching> {
        let mut found = Vec::new();
        let pattern =
            expander.portable(conventions.pattern(&pattern.shifted(-1), 0, &mut found)?);
        let (holes, rib) = (expander.temporary("holes"), Rc::default());
        let arguments = vec![Expr::local(subject), Expr::Constant(Constant::Syntax(pattern))];
        let attempt = Statement::Let(holes, expander.primitive("%syntax-match", arguments));
        let mut variables = Vec::new();
        for (hole, (identifier, depth)) in found.into_iter().enumerate() {
            let var = expander.bind_scoped(&rib, &identifier, |var, phase| Binding::Pattern {
                var,
                depth,
                phase,
            })?;
            variables.push(Statement::Let(
                var,
                expander.primitive("vector-ref", vec![Expr::local(holes), Expr::index(hole)]),
            ));
        }
        Ok(Matching { attempt, holes, variables, rib })
    }

    fn choose(self, then: Expr, otherwise: Expr) -> Expr {
        let then = Expr::block(self.variables, then);
        Expr::block(vec![self.attempt], Expr::branch(Expr::local(self.holes), then, otherwise))
    }
}

pub(super) fn syntax_case(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let [subject_form, literals, clauses @ ..] = &usage.operands[..] else {
        return Err(usage.malformed());
    };
    let conventions = expander.conventions(usage, literals, None)?;
    conventions.refuse_special_literals()?;
    let (value, subject) = (expander.expression(subject_form)?, expander.temporary("subject"));
    let clauses: Vec<_> =
        clauses.iter().map(|clause| Clause::parse(usage, clause)).collect::<Result<_>>()?;
    let body = dispatch(expander, &conventions, subject, &clauses, |expander, form| {
        expander.expression(form)
    })?;
    Ok(Expr::block(vec![Statement::Let(subject, value)], body))
}

/// Tries the clauses on `subject` in turn. `output` expands the last part of one.
pub(super) fn dispatch(
    expander: &mut Expander,
    conventions: &Conventions,
    subject: Var,
    clauses: &[Clause],
    output: impl Fn(&mut Expander, &Syntax) -> Result<Expr>,
) -> Result<Expr> {
    let mut arms = Vec::new();
    for clause in clauses {
        arms.push(expander.nested(clause.span, |expander| {
            let matching = Matching::new(expander, conventions, &clause.pattern, subject)?;
            let fender = clause
                .fender
                .as_ref()
                .map(|it| expander.expression(&it.in_scope(&matching.rib)))
                .transpose()?;
            let output = output(expander, &clause.output.in_scope(&matching.rib))?;
            Ok((matching, output, fender))
        })?);
    }
    let mut rest = expander.primitive("%no-clause-matches", vec![Expr::local(subject)]);
    for (matching, output, fender) in arms.into_iter().rev() {
        rest = match fender {
            None => matching.choose(output, rest),
            Some(fender) => {
                let next = expander.temporary("next-clause");
                let try_next = || Expr::call(Expr::local(next), Vec::new(), None);
                let attempt = matching.choose(Expr::branch(fender, output, try_next()), try_next());
                Expr::block(
                    vec![Statement::Let(next, Expr::lambda(None, Vec::new(), None, rest))],
                    attempt,
                )
            }
        };
    }
    Ok(rest)
}

pub(super) fn with_syntax(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (bindings, body) = usage.split()?;
    let (patterns, forms): (Vec<_>, Vec<_>) =
        usage.pairs(bindings)?.into_iter().map(<(_, _)>::from).unzip();
    let values = expander.expressions(&forms)?;
    let (subject, conventions) =
        (expander.temporary("subject"), Conventions::new(expander.context.policy, usage.span));
    let matching = Matching::new(expander, &conventions, &Syntax::list(patterns, None), subject)?;
    let body = expander.body(&matching.rib, body)?;
    let mismatch = expander.primitive("%no-clause-matches", vec![Expr::local(subject)]);
    let subject = Statement::Let(subject, expander.primitive("list", values));
    Ok(Expr::block(vec![subject], matching.choose(body, mismatch)))
}

/// Also `quasisyntax`.
pub(crate) fn syntax(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let [form] = &usage.operands[..] else { return Err(usage.malformed()) };
    let quasi =
        [&QUASISYNTAX, &TOWER_QUASISYNTAX].into_iter().find(|it| it.quote == usage.keyword.name);
    let code =
        template(expander, &Conventions::new(expander.context.policy, usage.span), form, quasi)?;
    match expander.context.policy.notes_templates_in.filter(|_| !matches!(code, Expr::Constant(_)))
    {
        Some(library) => {
            Ok(Expr::call(expander.standard_variable(library, "note-syntax!")?, vec![code], None))
        }
        None => Ok(code),
    }
}

/// The code that fills a template from the pattern variables in scope.
pub(super) fn template(
    expander: &mut Expander,
    conventions: &Conventions,
    form: &Syntax,
    quasi: Option<&Quasi>,
) -> Result<Expr> {
    let mut holes = Contents { expander, contents: Vec::new() };
    let template =
        quasi.map_or(Ok(form.clone()), |quasi| holes.cut_out(quasi, form, 0))?.shifted(-1);
    holes.expander.index_template(&template, &[]);
    let template = Template::compile(conventions, &mut holes, &template)?;
    let mut contents = holes.contents;
    if let Form::Hole(Some(hole)) = template.form() {
        return Ok(contents.swap_remove(*hole));
    }
    let has_holes = template.has_holes();
    let template = Expr::Constant(Constant::Syntax(expander.portable(template)));
    Ok(if has_holes {
        expander.primitive("%syntax-fill", [vec![template], contents].concat())
    } else {
        template
    })
}

/// The code for the contents of each hole of a template.
struct Contents<'e, 'x> {
    expander: &'e mut Expander<'x>,
    contents: Vec<Expr>,
}

impl Holes for Contents<'_, '_> {
    fn variable(&mut self, identifier: &Syntax) -> Result<Option<(usize, usize)>> {
        // Any other identifier is only being mentioned, and may mean nothing yet.
        let Some(label) = identifier.resolve() else { return Ok(None) };
        let binding = self.expander.registry.bindings.get(&label);
        let Some(&Binding::Pattern { var, depth, phase }) = binding else { return Ok(None) };
        self.expander.check_phase(identifier, phase)?;
        self.expander.index_use(identifier, label);
        Ok(Some((self.add(Expr::local(var)), depth)))
    }

    fn spare(&mut self) -> usize {
        self.add(Expr::FALSE)
    }
}

impl Contents<'_, '_> {
    fn add(&mut self, contents: Expr) -> usize {
        self.contents.push(contents);
        self.contents.len() - 1
    }

    fn hole_for(&mut self, form: &Syntax, splices: bool) -> Result<Syntax> {
        let code = self.expander.expression(form)?;
        let hole = self.add(code);
        let form = if splices {
            let element = self.spare();
            Form::Repeat(Syntax::new(Form::Hole(Some(element)), None), vec![(hole, element)])
        } else {
            Form::Hole(Some(hole))
        };
        Ok(Syntax::new(form, None))
    }

    /// The template of a `quasisyntax`, with a hole for each `unsyntax`.
    fn cut_out(&mut self, quasi: &Quasi, template: &Syntax, depth: usize) -> Result<Syntax> {
        let form = match (template.as_vector(), quasi.shape(self.expander, template, depth)?) {
            (Some(items), _) => Form::Vector(self.cut_out_items(quasi, &items, depth)?),
            (_, Some(Shape::Unquoted(form))) => return self.hole_for(&form, false),
            (_, Some(Shape::Parts(items, tail, depth))) => {
                let items = self.cut_out_items(quasi, &items, depth)?;
                let tail = tail.map(|tail| self.cut_out(quasi, &tail, depth)).transpose()?;
                return Ok(Syntax::dotted(items, tail, template.span));
            }
            (None, None) => return Ok(template.clone()),
        };
        Ok(Syntax::new(form, template.span))
    }

    fn cut_out_items(
        &mut self,
        quasi: &Quasi,
        items: &[Syntax],
        depth: usize,
    ) -> Result<Vec<Syntax>> {
        let mut cut = Vec::new();
        for item in items {
            match quasi.insertion(item, depth) {
                Some((forms, splices)) => forms
                    .iter()
                    .try_for_each(|form| self.hole_for(form, splices).map(|hole| cut.push(hole)))?,
                None => cut.push(self.cut_out(quasi, item, depth)?),
            }
        }
        Ok(cut)
    }
}
