//! The expander: from the body of one module to core.
//!
//! An identifier resolves to a label through its wrap, and the label to a [`Binding`] here. Unless
//! a policy declares phases, keywords and imports serve at every phase. A variable of the module being
//! expanded exists only at the phase of its definition.

mod awaited;
mod binding;
mod body;
mod define;
mod evaluate;
mod expand_time;
mod exports;
mod forms;
mod holes;
mod implicit;
mod limits;
mod macros;
mod provided;
mod recovery;
mod redeclaration;
mod reference;
mod scope;
mod top_level;
mod trace;
mod usage;

use std::rc::Rc;

use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::syntax::{self, Form, Label, Name, Rib, Span, Syntax, UnitId, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use self::awaited::Awaited;
use self::binding::{Binding, Macro};
pub(crate) use self::binding::{primitive_of, primitives_library};
pub(crate) use self::evaluate::run;
use self::evaluate::{Evaluator, LiveData};
pub use self::evaluate::{Repl, Reply};
use self::forms::{Keyword, Kind, Properties, Use};
use self::implicit::ImplicitForms;
use self::provided::Provided;
use self::recovery::{Recovery, STAND_IN};
pub(crate) use self::top_level::unit;
use self::trace::Trace;
use self::usage::Usage;
use crate::core::{Constant, Expr, Site, Statement};
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret::Instances;
use crate::module::{ExpandTime, Job, Meaning, Policy, Rust, Unit};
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
    /// Each import so far.
    imports: Vec<(Rc<Unit>, Timing)>,
    /// The units whose expand-time definitions have been made, each with the level of their instances.
    visited: FxHashSet<(UnitId, u32)>,
    /// The imported macros that have a transformer of their own at some higher level.
    higher_macros: FxHashMap<(Label, u32), Macro>,
    /// What makes the unit's own.
    expand_time: Vec<ExpandTime>,
    /// Each keyword of an `indirect-export`, and what is listed for it.
    indirect_exports: Vec<(Syntax, Vec<Syntax>)>,
    awaited: Awaited,
    /// The rib of the unit's language, if a later definition could still hide what it binds.
    language: Option<Rc<Rib>>,
    /// The top-level variables whose definitions cannot be proved to have run.
    unsure: FxHashSet<Label>,
    implicit: ImplicitForms,
    provided: Provided,
    properties: Properties,
    evaluator: Evaluator<'a>,
    live: LiveData,
    rust: Rust,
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
    /// The work that the current top-level form has taken.
    effort: usize,
    trace: Trace,
    recovery: Recovery,
    usage: Usage,
}

/// When an imported unit runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Timing {
    /// Only for expand-time code.
    Never,
    Before,
    /// Where the import stands.
    InPlace,
}

impl<'j, 's, 'a> Expander<'j, 's, 'a> {
    fn new(job: &'j mut Job<'s, 'a>, unit: UnitId, policy: Policy, instances: Instances) -> Self {
        Expander {
            job,
            unit,
            policy,
            bindings: FxHashMap::default(),
            locals: Vec::new(),
            meanings: Vec::new(),
            imports: Vec::new(),
            higher_macros: FxHashMap::default(),
            visited: FxHashSet::default(),
            expand_time: Vec::new(),
            indirect_exports: Vec::new(),
            awaited: Awaited::default(),
            language: None,
            unsure: FxHashSet::default(),
            implicit: ImplicitForms::default(),
            provided: Provided::default(),
            properties: Properties::default(),
            evaluator: Evaluator::default(),
            rust: Rust::default(),
            live: LiveData::default(),
            assignments: FxHashMap::default(),
            next_index: 0,
            instances,
            phase: 0,
            span: None,
            procedure: None,
            depth: 0,
            effort: 0,
            trace: Trace::default(),
            recovery: Recovery::default(),
            usage: Usage::default(),
        }
    }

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
        let outer_properties = self.properties.local_count();
        let (depth, trace, procedure) = (self.depth, self.trace.clone(), self.procedure);
        self.span = span.or(outer_span);
        let result = self.descend().and_then(|()| work(self));
        let result = result.map_err(|error| self.trace.attach(error));
        (self.span, self.depth, self.trace, self.procedure) = (outer_span, depth, trace, procedure);
        self.properties.truncate(outer_properties);
        for label in self.locals.drain(outer_locals..) {
            self.bindings.remove(&label);
        }
        result
    }

    fn expression(&mut self, form: &Syntax) -> Result<Expr> {
        self.named_expression(form, None)
    }

    /// `name` is that of the variable which gets the value, and so of the procedure if it is one.
    fn named_expression(&mut self, form: &Syntax, name: Option<Name>) -> Result<Expr> {
        let expanded = self.nested(form.span, |this| {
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
        let (usage, name) = (&Use::new(keyword, form, self.span, name)?, keyword.spelling());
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

    fn expressions(&mut self, forms: &[Syntax]) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// Expressions in order, with the value of the last.
    fn sequence(&mut self, forms: &[Syntax]) -> Result<Expr> {
        let mut expressions = self.expressions(forms)?;
        let result = expressions.pop().unwrap_or(Expr::UNSPECIFIED);
        Ok(Expr::block(expressions.into_iter().map(Statement::Run).collect(), result))
    }

    fn quotation(&mut self, datum: &Syntax) -> Result<Expr> {
        if let Some(live) = self.live_quotation(datum) {
            return live;
        }
        let value = datum.to_datum(&mut self.instances.cx);
        // Expand-time code gets the very objects that a transformer quoted; a run gets copies.
        let keeps_objects = self.phase > 0 && datum.has_objects();
        if !keeps_objects && let Ok(constant) = Constant::of(value) {
            return Ok(Expr::Constant(constant));
        }
        if let Some(part) = syntax::part_that_cannot_travel(value).filter(|_| self.phase == 0) {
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
        may_be && form.to_datum(&mut self.instances.cx).as_pair().is_some()
    }

    fn application(&mut self, form: &Syntax) -> Result<Expr> {
        let parts = form.as_list().unwrap_or_default();
        let Some((callee, arguments)) = parts.split_first() else {
            let error = self.error(form, format!("`{}` is not an expression", show(form)));
            return Err(error.help("to write it as data, quote it"));
        };
        let operator = self.expression(callee)?;
        if !self.trusts_operands(form, callee, &operator) {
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

/// What tells a form from all others while it lives, whatever its wrap.
fn node_of(form: &Syntax) -> usize {
    std::ptr::from_ref(form.form()).addr()
}

/// The name of what is known to be an identifier.
fn name_of(identifier: &Syntax) -> Name {
    identifier.as_identifier().unwrap_or_else(|| Name::new(&show(identifier)))
}
