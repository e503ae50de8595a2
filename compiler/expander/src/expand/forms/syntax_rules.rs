//! `syntax-rules` and `syntax-error`.

use cargo_scheme_runtime::syntax::{Form, Syntax};

use super::Use;
use crate::core::{Constant, Expr, Prim, Statement};
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::holes::{Holes, Notation, PatternVariables, Template};
use crate::module::Rule;
use crate::source::show;

struct RuleHoles {
    variables: PatternVariables,
    count: usize,
}

impl Holes for RuleHoles {
    fn variable(&mut self, identifier: &Syntax) -> Result<Option<(usize, usize)>> {
        let mut variables = self.variables.iter().enumerate();
        Ok(variables
            .find(|(_, (variable, _))| variable.binds(identifier))
            .map(|(hole, (_, depth))| (hole, *depth)))
    }

    fn spare(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }
}

impl Expander<'_, '_, '_> {
    pub(super) fn notation(
        &self,
        usage: &Use,
        literals: &Syntax,
        ellipsis: Option<Syntax>,
    ) -> Result<Notation> {
        let literals = usage.list(literals)?;
        literals.iter().try_for_each(|literal| self.identifier(literal).map(drop))?;
        Ok(Notation { literals, ellipsis, span: usage.span })
    }

    pub(in crate::expand) fn rules(&mut self, usage: &Use) -> Result<Vec<Rule>> {
        let (notation, clauses) = match &usage.operands[..] {
            [ellipsis, literals, clauses @ ..] if ellipsis.as_identifier().is_some() => {
                (self.notation(usage, literals, Some(ellipsis.clone()))?, clauses)
            }
            [literals, clauses @ ..] => (self.notation(usage, literals, None)?, clauses),
            [] => return Err(usage.malformed()),
        };
        let rule = |[pattern, template]: [Syntax; 2]| {
            let (mut items, tail) = pattern.as_dotted().unwrap_or_default();
            // The keyword's place matches anything.
            *items.first_mut().ok_or_else(|| usage.malformed_at(&pattern))? =
                Syntax::new(Form::Hole(None), None);
            let mut variables = Vec::new();
            let pattern =
                notation.pattern(&Syntax::dotted(items, tail, None), 0, &mut variables)?;
            let mut holes = RuleHoles { count: variables.len(), variables };
            let template = Template::compile(&notation, &mut holes, &template)?;
            Ok(Rule { pattern: self.portable(pattern), template: self.portable(template) })
        };
        usage.pairs(&Syntax::list(clauses.to_vec(), None))?.into_iter().map(rule).collect()
    }

    /// `syntax-rules` where its value is needed, as in `(let () … (syntax-rules …))`.
    pub(in crate::expand) fn rules_as_procedure(&mut self, usage: &Use) -> Result<Expr> {
        let input = self.temporary("form");
        let mut body = self.primitive("%no-clause-matches", vec![Expr::local(input)]);
        for Rule { pattern, template } in self.rules(usage)?.into_iter().rev() {
            let [pattern, template] =
                [pattern, template].map(|it| Expr::Constant(Constant::Syntax(it)));
            let holes = self.temporary("holes");
            let contents = self.primitive("vector->list", vec![Expr::local(holes)]);
            let output = self.primitive(
                "apply",
                vec![Expr::Primitive(Prim::builtin("%syntax-fill")), template, contents],
            );
            let matched = Statement::Let(
                holes,
                self.primitive("%syntax-match", vec![Expr::local(input), pattern]),
            );
            body = Expr::block(vec![matched], Expr::branch(Expr::local(holes), output, body));
        }
        Ok(Expr::lambda(usage.name, vec![input], None, body))
    }

    /// Syntax as it is to be kept in the unit. A position in a standard macro would mean nothing to
    /// the macro's user, so there they are dropped, and errors show the use.
    pub(super) fn portable(&self, syntax: Syntax) -> Syntax {
        if self.job.session.expands_standard { syntax.without_spans() } else { syntax }
    }
}

pub(super) fn syntax_error(_: &mut Expander, usage: &Use) -> Result<Expr> {
    let (message, forms) = usage.split()?;
    let message = message.as_string().ok_or_else(|| usage.malformed_at(message))?.to_owned();
    Err(usage
        .error(forms.iter().fold(message, |message, form| format!("{message} `{}`", show(form)))))
}
