//! The expander: from the body of one module to core.
//!
//! An identifier resolves to a label through its wrap, and the label to a [`Binding`] here. Unless
//! a policy declares phases, keywords and imports serve at every phase. A variable of the module being
//! expanded exists only at the phase of its definition.

mod binding;
mod body;
mod expand_time;
mod exports;
mod forms;
mod holes;
mod invocation;
mod macros;
mod scope;
mod top_level;

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Form, Label, MAX_NESTING, Name, Span, Syntax, UnitId, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use self::binding::Binding;
pub(crate) use self::binding::primitives_library;
use self::forms::{Kind, Use};
pub(crate) use self::top_level::unit;
use crate::core::{Constant, Expr, Site, Statement, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret::Instances;
use crate::module::{ExpandTime, Job, Meaning, Policy, Unit};
use crate::source::show;

struct Expander<'j, 's, 'a> {
    job: &'j mut Job<'s, 'a>,
    unit: UnitId,
    policy: Policy,
    /// The unit's own labels that are in scope, and the imported macros that have been used.
    bindings: FxHashMap<Label, Binding>,
    /// The labels of the local variables in scope, outermost first.
    locals: Vec<Label>,
    /// What the unit's top-level labels mean to its importers.
    meanings: Vec<(u32, Meaning)>,
    /// Each import so far, and whether it is to run with the unit.
    imports: Vec<(Rc<Unit>, bool)>,
    /// The units whose expand-time definitions have been made.
    visited: FxHashSet<UnitId>,
    /// What makes the unit's own.
    expand_time: Vec<ExpandTime>,
    /// Each keyword of an `indirect-export`, and what is listed for it.
    indirect_exports: Vec<(Syntax, Vec<Syntax>)>,
    /// The expand-time variables that have been used, at a phase, but not defined yet.
    awaited: FxHashMap<(Name, u32), Label>,
    /// Where each of the unit's top-level variables is first assigned.
    assignments: FxHashMap<Label, Option<Span>>,
    /// Numbers both labels and variables.
    next_index: u32,
    /// Where transformers run. Each unit gets its own, so no expansion can affect another.
    instances: Instances,
    /// 0 in run-time code, and one more inside each transformer.
    phase: u32,
    /// The innermost form with a position, for the forms in it that have none.
    span: Option<Span>,
    /// The innermost named procedure.
    procedure: Option<Name>,
    depth: usize,
}

impl Expander<'_, '_, '_> {
    fn error(&self, at: &Syntax, message: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::new(message, self.span_of(at))
    }

    fn span_of(&self, form: &Syntax) -> Option<Span> {
        form.span.or(self.span)
    }

    /// The site of the form being expanded.
    fn site(&self) -> Option<Site> {
        let span = self.span.filter(|_| !self.job.session.expands_standard)?;
        Some(Site { span, procedure: self.procedure })
    }

    fn primitive(&self, name: &str, arguments: Vec<Expr>) -> Expr {
        Expr::primitive(name, arguments, self.site())
    }

    /// Runs `work` one level deeper, at `span`. Local variables that it binds go out of scope after.
    fn nested<T>(
        &mut self,
        span: Option<Span>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (outer_span, outer_locals) = (self.span, self.locals.len());
        self.span = span.or(outer_span);
        self.descend()?;
        let result = work(self)?;
        self.depth -= 1;
        self.span = outer_span;
        for label in self.locals.drain(outer_locals..) {
            self.bindings.remove(&label);
        }
        Ok(result)
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        Err(Diagnostic::new(format!("the expansion nests more than {MAX_NESTING} deep"), self.span)
            .help("a macro may be expanding into itself without end"))
    }

    fn expression(&mut self, form: &Syntax) -> Result<Expr> {
        self.named_expression(form, None)
    }

    /// `name` is that of the variable which gets the value, and so of the procedure if it is one.
    fn named_expression(&mut self, form: &Syntax, name: Option<Name>) -> Result<Expr> {
        self.nested(form.span, |this| {
            let (form, keyword) = this.expand_head(form.clone(), &Wrap::default(), &mut 0)?;
            if let Some(keyword) = keyword {
                let usage = Use::new(keyword, form, this.span, name)?;
                return this.keyword_expression(&usage);
            }
            match form.form() {
                Form::Identifier(_) => this.reference(&form),
                Form::List(..) => this.application(&form),
                _ => Ok(this.quotation(&form)),
            }
        })
    }

    fn keyword_expression(&mut self, usage: &Use) -> Result<Expr> {
        let name = usage.keyword.spelling();
        match usage.keyword.kind {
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
            Kind::Auxiliary => Err(usage.error(format!("`{name}` is misplaced"))),
        }
    }

    fn expressions(&mut self, forms: &[Syntax]) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// Expressions in order, with the value of the last.
    fn sequence(&mut self, forms: &[Syntax]) -> Result<Expr> {
        let mut expressions = self.expressions(forms)?;
        let result = expressions.pop().unwrap_or(Expr::UNSPECIFIED);
        Ok(Expr::block(expressions.into_iter().map(Statement::Run).collect(), result))
    }

    fn quotation(&mut self, datum: &Syntax) -> Expr {
        let constant = Constant::of(datum.to_datum(&mut self.instances.cx));
        Expr::Constant(constant.expect("syntax holds only what has a written form"))
    }

    fn application(&mut self, form: &Syntax) -> Result<Expr> {
        let parts = form.as_list().unwrap_or_default();
        let Some((callee, arguments)) = parts.split_first() else {
            let error = self.error(form, format!("`{}` is not an expression", show(form)));
            return Err(error.help("to write it as data, quote it"));
        };
        Ok(Expr::call(self.expression(callee)?, self.expressions(arguments)?, self.site()))
    }

    fn reference(&mut self, identifier: &Syntax) -> Result<Expr> {
        match self.lookup(identifier)? {
            Some(Binding::Primitive(primitive)) => Ok(Expr::Primitive(primitive)),
            None if self.policy.defers_unbound && self.phase == 0 => {
                Ok(self.primitive("%unbound", vec![Expr::symbol(name_of(identifier))]))
            }
            None if self.policy.separates_levels => {
                let key @ (name, _) = (name_of(identifier), self.phase);
                let label =
                    self.awaited.get(&key).copied().unwrap_or_else(|| self.new_global(name, true));
                self.awaited.insert(key, label);
                Ok(self.primitive(
                    "%defined",
                    vec![Expr::Reference(Variable::Global(label)), Expr::symbol(name)],
                ))
            }
            binding => self.variable(identifier, binding).map(Expr::Reference),
        }
    }

    /// The variable that `identifier` is bound to, if code at this phase can use it.
    fn variable(&self, identifier: &Syntax, binding: Option<Binding>) -> Result<Variable> {
        let name = name_of(identifier);
        match binding {
            Some(Binding::Imported(label)) => Ok(Variable::Global(label)),
            Some(Binding::Variable(variable, phase)) => {
                self.check_phase(identifier, phase).map(|()| variable)
            }
            Some(Binding::ExpandTime(label, phase)) => self
                .check_phase(identifier, phase.max(self.phase))
                .map(|()| Variable::Global(label)),
            Some(Binding::Module(_)) => {
                Err(self.error(identifier, format!("`{name}` is a module, not a variable")))
            }
            Some(Binding::Pattern { .. }) => Err(self
                .error(
                    identifier,
                    format!("the pattern variable `{name}` is used outside a template"),
                )
                .help(format!("write `#'{name}`"))),
            Some(_) => {
                Err(self.error(identifier, format!("`{name}` is a keyword, not a variable")))
            }
            None => Err(match identifier.wrap.phase_mismatch(name) {
                Some((bound, used)) => self
                    .error(
                        identifier,
                        format!("`{name}` is bound at phase {bound}, but used at phase {used}"),
                    )
                    .help("import it for both, as in `(for import-set run expand)`"),
                None => self
                    .error(identifier, format!("`{name}` is not bound"))
                    .label("not defined or imported")
                    .suggest(name, identifier.wrap.visible_names()),
            }),
        }
    }

    fn check_phase(&self, identifier: &Syntax, bound_at: u32) -> Result<()> {
        if bound_at == self.phase {
            return Ok(());
        }
        let (name, phase) = (name_of(identifier), self.phase);
        let error = self.error(
            identifier,
            format!("`{name}` is bound at phase {bound_at}, but used at phase {phase}"),
        );
        Err(if bound_at < phase {
            error.help("a transformer runs before the code around it: define this in a library, or with `meta`")
        } else {
            error.help("a transformer's variables are gone when its output runs: put in the value, not the name")
        })
    }
}

/// The name of what is known to be an identifier.
fn name_of(identifier: &Syntax) -> Name {
    identifier.as_identifier().unwrap_or_else(|| Name::new(&show(identifier)))
}
