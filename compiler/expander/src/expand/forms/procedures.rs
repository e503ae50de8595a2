//! `lambda` and `case-lambda`.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Rib, Syntax};

use crate::core::{Clause, Expr, Lambda, Var};
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::keyword::Use;

/// A parameter list. Binding it checks that its parts are identifiers.
#[derive(Clone)]
pub(crate) struct Formals {
    pub required: Vec<Syntax>,
    pub rest: Option<Syntax>,
}

impl Formals {
    pub fn new(formals: &Syntax) -> Formals {
        let (required, rest) =
            formals.as_dotted().unwrap_or_else(|| (Vec::new(), Some(formals.clone())));
        Formals { required, rest }
    }
}

pub(super) fn lambda(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let (formals, body) = usage.split()?;
    expander.procedure(usage.name, &[(Formals::new(formals), body.to_vec())])
}

pub(super) fn case_lambda(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let clause = |clause| match &usage.list(clause)?[..] {
        [formals, body @ ..] => Ok((Formals::new(formals), body.to_vec())),
        [] => Err(usage.malformed_at(clause)),
    };
    expander.procedure(usage.name, &usage.operands.iter().map(clause).collect::<Result<Vec<_>>>()?)
}

impl Expander<'_> {
    pub fn procedure(
        &mut self,
        name: Option<Name>,
        clauses: &[(Formals, Vec<Syntax>)],
    ) -> Result<Expr> {
        let outer = self.context.procedure;
        self.context.procedure = name.or(outer);
        let clause = |(formals, body): &(Formals, Vec<Syntax>)| {
            self.nested(None, |this| {
                let rib = Rc::default();
                let (required, rest) = this.bind_formals(&rib, formals)?;
                Ok(Clause { required, rest, body: this.body(&rib, body)? })
            })
        };
        let clauses = clauses.iter().map(clause).collect::<Result<_>>()?;
        self.context.procedure = outer;
        let span = self.place_of_use();
        Ok(Expr::Lambda(Box::new(Lambda { name, span, clauses })))
    }

    pub fn bind_formals(
        &mut self,
        rib: &Rc<Rib>,
        formals: &Formals,
    ) -> Result<(Vec<Var>, Option<Var>)> {
        let required =
            formals.required.iter().map(|it| self.bind_local(rib, it)).collect::<Result<_>>()?;
        Ok((required, formals.rest.as_ref().map(|rest| self.bind_local(rib, rest)).transpose()?))
    }

    /// Binds the values of `producer` to the variables in `body`.
    pub fn receive(
        &self,
        (required, rest): (Vec<Var>, Option<Var>),
        producer: Expr,
        body: Expr,
    ) -> Expr {
        self.primitive("%apply-values", vec![Expr::lambda(None, required, rest, body), producer])
    }

    /// A vector of what each variable of `formals` gets from the values of `form`.
    pub fn values_as_vector(&mut self, formals: &Formals, form: &Syntax) -> Result<Expr> {
        let producer = self.expression(form)?;
        let vars = self.bind_formals(&Rc::default(), formals)?;
        let items = vars.0.iter().copied().chain(vars.1).map(Expr::local).collect();
        Ok(self.receive(vars, producer, self.primitive("vector", items)))
    }
}
