//! Compiling in the files that a script loads by a literal.
//!
//! The file's forms take the place of the call. The run may find other content at that path, and then
//! evaluates that. So each form has a condition:
//!
//! ```scheme
//! (define is-current (compiled-load "shapes.ss" "«a digest of the content»"))
//! (when is-current (set! sides 4))
//! ```
//!
//! A program that is to carry no expander cannot evaluate, and has no conditions.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use cargo_scheme_runtime::value::Text;
use rustc_hash::FxHashMap;

use super::Script;
use super::fallback::Doubts;
use crate::core::definedness::Definition;
use crate::core::{Constant, Expr, Variable};
use crate::diagnostic::{LoadId, Result};
use crate::expand::Expander;
use crate::expand::body::{Body, Deferred};
use crate::expand::errors::trace::Trace;
use crate::module::Fingerprint;

/// What a standard library that has a `load` exports for its calls that are compiled in.
const COUNTERPART: &str = "compiled-load";

pub(crate) struct LoadedFile {
    pub content: Fingerprint,
    pub forms: Result<Vec<Syntax>>,
}

pub(crate) struct Loads {
    all: Vec<Load>,
    limit: usize,
    /// The variables that are defined under a condition.
    pub(super) conditional: FxHashMap<Variable, Name>,
    pub(super) doubts: Doubts,
}

pub(super) struct Load {
    /// As the call spells it.
    pub path: String,
    content: Fingerprint,
    /// The load whose file has this call.
    outer: Option<LoadId>,
    condition: Option<Variable>,
}

impl Loads {
    pub(super) fn new(forms: &[Syntax], limit: usize) -> Loads {
        let (all, conditional) = Default::default();
        Loads { all, limit, conditional, doubts: Doubts::new(forms) }
    }

    /// `load`, and those that it is inside of.
    pub(super) fn chain(&self, load: Option<LoadId>) -> impl Iterator<Item = (LoadId, &Load)> {
        std::iter::successors(load, |id| self.all[id.0].outer).map(|id| (id, &self.all[id.0]))
    }

    fn condition(&self, load: Option<LoadId>) -> Option<Expr> {
        self.all[load?.0].condition.map(Expr::Reference)
    }

    /// A top-level form of the file of `load`, under the condition of that.
    pub fn conditioned(&mut self, form: Definition, load: Option<LoadId>) -> Definition {
        let Some(condition) = self.condition(load) else { return form };
        let action = match form.variable {
            Some((variable, name)) => {
                self.conditional.insert(variable, name);
                Expr::Assign(variable, Box::new(form.value))
            }
            None => form.value,
        };
        let value = Expr::branch(condition, action, Expr::UNSPECIFIED);
        Definition { variable: None, value, site: form.site }
    }
}

impl Expander<'_> {
    pub(super) fn script(&mut self) -> &mut Script {
        self.unit.script.as_mut().expect("only a script has such forms")
    }

    /// What stands for a call of the variable `label` that is compiled in, if that is a `load`.
    pub(super) fn compiled_counterpart(&self, label: Label) -> Option<Label> {
        let owner = self.units().get(label.unit).filter(|owner| owner.is_standard)?;
        (owner.export("load")? == label).then(|| owner.export(COUNTERPART))?
    }

    /// Scans the file that the string `path` names into `body`, unless it is left to the run.
    pub(super) fn compile_load(
        &mut self,
        body: &mut Body,
        counterpart: Label,
        path: &Syntax,
    ) -> Result<bool> {
        let (outer, id) = (self.context.trace.load, LoadId(self.script().loads.all.len()));
        if id.0 >= self.script().loads.limit {
            return Ok(false);
        }
        let dirs = self.source_directories(path)?;
        let Some(LoadedFile { content, forms }) = self.loader.loaded_file(path, &dirs) else {
            return Ok(false);
        };
        if self.script().loads.chain(outer).any(|(_, load)| load.content == content) {
            return Ok(false);
        }
        let path = path.as_string().unwrap_or_default().to_owned();
        let has_expander = self.loader.has_expander();
        let condition =
            has_expander.then(|| self.define_condition(body, counterpart, &path, content));
        self.script().loads.all.push(Load { path, content, outer, condition });

        // As where files are evaluated, a name may be unbound until some later form defines it.
        self.context.policy.defers_unbound = true;
        let before = self.meanings_in_script(body);
        let trace = std::mem::replace(&mut self.context.trace, Trace::of_load(id));
        let scanned = match forms {
            Ok(forms) => forms.iter().try_for_each(|form| self.scan_loaded(body, form)),
            Err(error) => self.recover(error),
        };
        self.context.trace = trace;
        self.note_services(body, id, &before);
        scanned.map(|()| true)
    }

    /// The variable that tells whether the compiled forms are to run. Its definition evaluates the
    /// file if they are not.
    fn define_condition(
        &mut self,
        body: &mut Body,
        counterpart: Label,
        path: &str,
        content: Fingerprint,
    ) -> Variable {
        let operands = [path, &content.to_string()].map(|text| {
            let text = Text::from_str(&mut self.registry.instances.cx, text).value();
            Expr::Constant(Constant::of(text).expect("a string has a written form"))
        });
        let callee = Expr::Reference(Variable::Global(counterpart));
        let mut value = Expr::call(callee, operands.into(), self.site());

        // It must have a value even where the file around the call is not current.
        let outer = std::mem::take(&mut body.trace).load;
        if let Some(outer) = self.script().loads.condition(outer) {
            value = Expr::branch(outer, value, Expr::FALSE);
        }
        self.define_hidden(body, Name::new(&format!("{path}-is-current")), Deferred::Done(value))
    }

    fn scan_loaded(&mut self, body: &mut Body, form: &Syntax) -> Result<()> {
        let placed = form.with_wrap(self.script().context(body));
        match self.after_declarations(form, placed) {
            Ok(form) => self.scan(body, form.into_iter().collect())?,
            Err(error) => self.recover(error)?,
        }
        if self.context.policy.runs_in_order { self.expand_so_far(body) } else { Ok(()) }
    }
}
