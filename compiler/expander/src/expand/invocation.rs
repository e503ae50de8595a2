//! Units that run when an import of them is evaluated, and not before their importer.
//!
//! The body of such a unit only makes its procedures, and one more, its *invoker*, which does the
//! rest the first time that it is called. So later passes need to know of one kind of unit only.

use cargo_scheme_runtime::syntax::{Label, Name};

use super::Expander;
use crate::core::{Expr, Statement, TopLevel, Variable};

impl Expander<'_, '_, '_> {
    /// Moves all of `body` that could have an effect into an invoker, and gives that.
    pub(super) fn defer(&mut self, body: &mut Vec<TopLevel>) -> Label {
        let deferred: Vec<_> =
            body.extract_if(.., |form| !matches!(form, (Some(_), Expr::Lambda(_)))).collect();
        let [has_run, invoker] =
            ["has-run", "invoke"].map(|name| self.new_global(Name::new(name), false));
        let start = Statement::Run(Expr::Assign(Variable::Global(has_run), Box::new(Expr::TRUE)));
        let first_time = Expr::block(vec![start], Expr::of_top_level(&deferred));
        let once =
            Expr::branch(Expr::Reference(Variable::Global(has_run)), Expr::UNSPECIFIED, first_time);
        body.push((Some(has_run), Expr::FALSE));
        body.push((Some(invoker), Expr::lambda(Some(Name::new("invoke")), Vec::new(), None, once)));
        invoker
    }
}
