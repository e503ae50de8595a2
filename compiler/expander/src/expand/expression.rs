//! Expressions: keywords go to their forms, and the rest are references, calls and constants.

use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::syntax::{self, Form, Name, Syntax, Wrap};

use super::Expander;
use super::errors::recovery::STAND_IN;
use super::introspection::Place;
use super::keyword::{Keyword, Kind, Use};
use crate::core::{Constant, Expr, Statement};
use crate::diagnostic::Result;
use crate::source::show;

impl Expander<'_> {
    pub fn expression(&mut self, form: &Syntax) -> Result<Expr> {
        self.named_expression(form, None)
    }

    /// `name` is that of the variable which gets the value, and so of the procedure if it is one.
    pub fn named_expression(&mut self, form: &Syntax, name: Option<Name>) -> Result<Expr> {
        let expanded = self.nested(form.span, |this| {
            this.unit.place = Place::Expression(name);
            let (form, keyword) = this.expand_head(form.clone(), &Wrap::default(), &mut 0)?;
            if let Some(keyword) = keyword {
                return this.keyword_expression(keyword, form, name);
            } else if let Some(object) = this
                .live_object(&form)
                .filter(|_| form.as_dotted().is_none() && !this.is_circular(&form))
            {
                return Ok(object);
            } else if let Some(explicit) = this.explicit_form(&form) {
                return this.named_expression(&explicit, name);
            }
            match form.form() {
                Form::Identifier(_) => this.reference(&form),
                Form::List(..) => this.application(&form),
                _ if this.is_circular(&form) => Err(this
                    .error(&form, "a circular list is not an expression")
                    .help("to write it as data, quote it")),
                _ => this.quotation(&form),
            }
        });
        expanded.or_else(|error| self.recover(error).map(|()| STAND_IN))
    }

    fn keyword_expression(
        &mut self,
        keyword: &'static Keyword,
        form: Syntax,
        name: Option<Name>,
    ) -> Result<Expr> {
        if let (Kind::Implicit(expand), Some((items, tail))) = (keyword.kind, form.as_dotted()) {
            return expand(self, &Syntax::dotted(items[1..].to_vec(), tail, form.span));
        }
        let (usage, name) =
            (&Use::new(keyword, form, self.context.span, name)?, keyword.spelling());
        match keyword.kind {
            Kind::Expression(expand) => expand(self, usage),
            Kind::SyntaxRules => self.rules_as_procedure(usage),
            Kind::Splice(splice) => {
                let forms = splice(self, usage, false)?;
                if forms.is_empty() && name == "begin" {
                    return Err(usage.malformed());
                }
                self.sequence(&forms)
            }
            Kind::Definition(_) => {
                Err(usage.error(format!("`{name}` stands where an expression is needed")).help(
                    "a definition may stand at the top level, or in a body such as that of `let`",
                ))
            }
            Kind::Implicit(_) | Kind::Auxiliary => {
                Err(usage.error(format!("`{name}` is misplaced")))
            }
        }
    }

    pub fn expressions(&mut self, forms: &[Syntax]) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// Expressions in order, with the value of the last.
    pub fn sequence(&mut self, forms: &[Syntax]) -> Result<Expr> {
        let mut expressions = self.expressions(forms)?;
        let result = expressions.pop().unwrap_or(Expr::UNSPECIFIED);
        Ok(Expr::block(expressions.into_iter().map(Statement::Run).collect(), result))
    }

    pub fn quotation(&mut self, datum: &Syntax) -> Result<Expr> {
        if let Some(live) = self.live_quotation(datum) {
            return live;
        }
        let value = datum.to_datum(&mut self.registry.instances.cx);
        // Expand-time code gets the very objects that a transformer quoted; a run gets copies.
        let keeps_objects = self.context.phase > 0 && datum.has_objects();
        if !keeps_objects && let Ok(constant) = Constant::of(value) {
            return Ok(Expr::Constant(constant));
        }
        if let Some(part) =
            syntax::part_that_cannot_travel(value).filter(|_| self.context.phase == 0)
        {
            let part = printer::brief(part);
            let message =
                format!("a macro's output holds {part}, which cannot be part of a program");
            return Err(self.error(datum, message));
        }
        // Only syntax can carry those, or a record that holds syntax objects.
        Ok(self.primitive("syntax->datum", vec![Expr::Constant(Constant::Syntax(datum.clone()))]))
    }

    /// Such a list is kept whole, as an atom is.
    fn is_circular(&mut self, form: &Syntax) -> bool {
        let may_be = matches!(form.form(), Form::Atom(_)) && form.as_string().is_none();
        may_be && form.to_datum(&mut self.registry.instances.cx).as_pair().is_some()
    }

    pub fn application(&mut self, form: &Syntax) -> Result<Expr> {
        let parts = form.as_list().unwrap_or_default();
        let Some((callee, arguments)) = parts.split_first() else {
            if self.context.policy.evaluates_empty_list && form.as_list().is_some() {
                return Ok(Expr::NULL);
            }
            let error = self.error(form, format!("`{}` is not an expression", show(form)));
            return Err(error.help("to write it as data, quote it"));
        };
        let operator = self.expression(callee)?;
        self.note_operator(callee);
        if !self.trusts_operands(form, callee, &operator) {
            self.index_doubtful(arguments);
            return Ok(STAND_IN);
        }
        // If the callee is a keyword of another phase, its operands were never meant as expressions.
        let is_out_of_phase =
            |name| callee.resolve().is_none() && callee.wrap.phase_mismatch(name).is_some();
        let operands = if callee.as_identifier().is_some_and(is_out_of_phase) {
            let operands = self.without_recovery(|this| this.expressions(arguments));
            operands.map_err(|_| self.unbound(callee))?
        } else {
            self.expressions(arguments)?
        };
        Ok(Expr::call(operator, operands, self.site()))
    }
}
