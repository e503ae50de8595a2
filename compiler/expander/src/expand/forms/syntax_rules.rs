//! `syntax-rules` and `syntax-error`.

use cargo_scheme_runtime::syntax::{Form, Syntax};

use super::syntax_case::{Clause, dispatch, template};
use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::keyword::Use;
use crate::expand::patterns::{Conventions, Holes, PatternVariables, Template};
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

impl Expander<'_> {
    pub fn conventions(
        &self,
        usage: &Use,
        literals: &Syntax,
        ellipsis: Option<Syntax>,
    ) -> Result<Conventions> {
        let literals = usage.list(literals)?;
        literals.iter().try_for_each(|literal| self.identifier(literal).map(drop))?;
        Ok(Conventions { literals, ellipsis, ..Conventions::new(self.context.policy, usage.span) })
    }

    /// The conventions of a `syntax-rules`, and its clauses, whose patterns take any keyword.
    fn clauses(&self, usage: &Use) -> Result<(Conventions, Vec<Clause>)> {
        let (conventions, clauses) = match &usage.operands[..] {
            [ellipsis, literals, clauses @ ..] if ellipsis.as_identifier().is_some() => {
                (self.conventions(usage, literals, Some(ellipsis.clone()))?, clauses)
            }
            [literals, clauses @ ..] => (self.conventions(usage, literals, None)?, clauses),
            [] => return Err(usage.malformed()),
        };
        let clause = |form| {
            let mut clause = Clause::parse(usage, form)?;
            let (mut items, tail) = clause.pattern.as_dotted().unwrap_or_default();
            *items.first_mut().ok_or_else(|| usage.malformed_at(&clause.pattern))? =
                Syntax::new(Form::Hole(None), None);
            clause.pattern = Syntax::dotted(items, tail, None);
            Ok(clause)
        };
        Ok((conventions, clauses.iter().map(clause).collect::<Result<_>>()?))
    }

    /// The rules of a `syntax-rules`, unless a fender makes it need the interpreter.
    pub fn rules(&mut self, usage: &Use) -> Result<Option<Vec<Rule>>> {
        let (conventions, clauses) = self.clauses(usage)?;
        if clauses.iter().any(|clause| clause.fender.is_some()) {
            return Ok(None);
        }
        let rule = |clause: &Clause| {
            let mut variables = Vec::new();
            let pattern = conventions.pattern(&clause.pattern.shifted(-1), 0, &mut variables)?;
            self.index_template(&clause.output.shifted(-1), &variables);
            let mut holes = RuleHoles { count: variables.len(), variables };
            let template = Template::compile(&conventions, &mut holes, &clause.output.shifted(-1))?;
            Ok(Rule { pattern: self.portable(pattern), template: self.portable(template) })
        };
        clauses.iter().map(rule).collect::<Result<_>>().map(Some)
    }

    /// `syntax-rules` as the `syntax-case` that it abbreviates: for fenders, and where its value is
    /// needed, as in `(let () … (syntax-rules …))`.
    pub fn rules_as_procedure(&mut self, usage: &Use) -> Result<Expr> {
        let ((conventions, clauses), input) = (self.clauses(usage)?, self.temporary("form"));
        let output =
            |expander: &mut Expander, form: &Syntax| template(expander, &conventions, form, None);
        let body = dispatch(self, &conventions, input, &clauses, output)?;
        Ok(Expr::lambda(usage.name, vec![input], None, body))
    }

    /// Syntax as it is to be kept in the unit. A position in a standard macro would mean nothing to
    /// the macro's user, so there they are dropped, and errors show the use.
    pub fn portable(&self, syntax: Syntax) -> Syntax {
        if self.job().is_standard { syntax.without_spans() } else { syntax }
    }
}

pub(super) fn syntax_error(_: &mut Expander, usage: &Use) -> Result<Expr> {
    let (message, forms) = usage.split()?;
    let message = message.as_string().ok_or_else(|| usage.malformed_at(message))?.to_owned();
    Err(usage
        .error(forms.iter().fold(message, |message, form| format!("{message} `{}`", show(form)))))
}
