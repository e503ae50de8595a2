//! The expander: from the body of one module to core.
//!
//! An identifier resolves to a label through its wrap, and the label to a [`Binding`] here. Unless
//! a policy declares phases, keywords and imports serve at every phase. A variable of the module being
//! expanded exists only at the phase of its definition.

mod assignable;
mod awaited;
mod binding;
mod body;
mod define;
mod evaluate;
mod expand_time;
mod exports;
mod expression;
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

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use self::awaited::Awaited;
use self::binding::{Binding, Macro};
use self::evaluate::{Evaluator, LiveData};
use self::forms::Properties;
use self::implicit::ImplicitForms;
use self::provided::Provided;
use self::recovery::Recovery;
use self::trace::Trace;
use self::usage::Usage;
use crate::core::{Expr, Site, Var};
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret::Instances;
use crate::load::Job;
use crate::module::{ExpandTime, Meaning, Policy, Rust, Unit};
use crate::source::show;

pub(crate) use self::binding::{primitive_of, primitives_library};
pub(crate) use self::evaluate::run;
pub use self::evaluate::{Repl, Reply};
pub(crate) use self::top_level::unit;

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
    /// The local variables that a `set!` has named so far.
    assigned_locals: FxHashSet<Var>,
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
            assigned_locals: FxHashSet::default(),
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
}

/// What tells a form from all others while it lives, whatever its wrap.
fn node_of(form: &Syntax) -> usize {
    std::ptr::from_ref(form.form()).addr()
}

/// The name of what is known to be an identifier.
fn name_of(identifier: &Syntax) -> Name {
    identifier.as_identifier().unwrap_or_else(|| Name::new(&show(identifier)))
}
