//! Leaving a literal `load` to the run, where its file might mean something else if it were compiled.
//!
//! Evaluation gives each form all that the earlier ones have done, and a compiler cannot:
//!
//! ```scheme
//! (eval `(define-syntax ,(macro-name) …))   ; the forms that follow may use this macro
//! ```
//!
//! So an error in a loaded file, or a sign of such a need, is a *doubt*. The script is then expanded
//! again, without that file and those after it. That is of no use if the script's own forms need the
//! macros or modules of those files, and then they stay.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};

use crate::diagnostic::{Diagnostic, LoadId};
use crate::expand::body::Body;
use crate::expand::{Expander, name_of};
use crate::module::Need;

pub(crate) struct Doubts {
    /// The names in the script's own forms.
    spelled: Vec<Name>,
    /// The last load that gives one of those a meaning which only a compiler could use.
    last_needed: Option<LoadId>,
    /// Some form so far refers to `eval` or its kin.
    evaluates: bool,
    /// The unbound operators in loaded files since then.
    operators: Vec<(LoadId, Syntax)>,
}

/// How to expand a script again.
pub(crate) struct Fallback {
    /// How many of its loads to compile in.
    pub limit: usize,
    /// What to tell the user.
    pub caution: String,
}

/// What the script's own names mean, and how many modules are declared.
pub(super) struct Meanings(Vec<Option<Label>>, usize);

impl Doubts {
    pub(super) fn new(forms: &[Syntax]) -> Doubts {
        let spelled = Syntax::names_in(forms, |_| false).into_iter().collect();
        Doubts { spelled, last_needed: None, evaluates: false, operators: Vec::new() }
    }
}

impl Expander<'_> {
    pub(super) fn meanings_in_script(&mut self, body: &Body) -> Meanings {
        let (declared, script) = (self.job().declarations.len(), self.script());
        let context = script.context(body);
        let names = script.loads.doubts.spelled.iter();
        Meanings(names.map(|&name| context.resolve(name)).collect(), declared)
    }

    /// Notes whether the script needs more than variables of `load`, which has just been scanned.
    pub(super) fn note_services(&mut self, body: &Body, load: LoadId, before: &Meanings) {
        let after = self.meanings_in_script(body);
        let is_variable =
            |label: &Option<Label>| label.is_none_or(|it| body.scope.variables.contains(&it));
        let rebinds =
            after.0.iter().zip(&before.0).any(|(new, old)| new != old && !is_variable(new));
        let declared =
            self.job().declarations[before.1..].iter().filter_map(|(name, _)| name.0.last());
        let declared: Vec<_> =
            declared.map(|it| Name::new(it.as_str().trim_start_matches('\''))).collect();
        let doubts = &mut self.script().loads.doubts;
        if rebinds || declared.iter().any(|name| doubts.spelled.contains(name)) {
            doubts.last_needed = doubts.last_needed.max(Some(load));
        }
    }

    /// Notes that a form refers to `label`, which is of another unit.
    pub fn note_imported_reference(&mut self, label: Label) {
        let Some(script) = &mut self.unit.script else { return };
        let owner = self.loader.units().get(label.unit);
        script.loads.doubts.evaluates |= owner.is_some_and(|it| it.evaluation.need != Need::None);
    }

    /// Notes that `operator` is called.
    pub fn note_operator(&mut self, operator: &Syntax) {
        if let (Some(script), Some(load)) = (&mut self.unit.script, self.context.trace.load)
            && script.loads.doubts.evaluates
            && operator.as_identifier().is_some()
            && operator.resolve().is_none()
        {
            script.loads.doubts.operators.push((load, operator.clone()));
        }
    }

    /// How to expand the script again, if it has a doubt that this would remove. Its expansion has ended,
    /// with `errors` or without.
    pub fn fallback(&self, errors: Option<&Diagnostic>) -> Option<Fallback> {
        let loads = &self.unit.script.as_ref().filter(|_| self.loader.has_expander())?.loads;
        let errors = errors.into_iter().flat_map(Diagnostic::all);
        let faults = errors
            .filter_map(|it| Some((it.load?, Diagnostic { others: Vec::new(), ..it.clone() })));
        let operators = loads.doubts.operators.iter().filter(|(_, it)| it.resolve().is_none());
        let operators = operators.map(|(load, it)| {
            let message = format!("`{}` may be a macro that evaluated code defines", name_of(it));
            (*load, *Diagnostic::new(message, it.span))
        });
        let states = self.borrowed_states().map(|(load, name, span)| {
            let message =
                format!("a transformer uses `{name}`, which the run may have changed by then");
            (load, *Diagnostic::new(message, span))
        });
        let outermost = |(load, why)| Some((loads.chain(Some(load)).last()?, why));
        let doubts = faults.chain(operators).chain(states).filter_map(outermost);
        let doubts = doubts.filter(|((id, _), _)| Some(*id) > loads.doubts.last_needed);
        let ((id, load), why) = doubts.min_by_key(|((id, _), _)| *id)?;
        let caution = format!(
            "`{}` and the files loaded after it are not compiled in, but read when the program runs:\n{why}",
            load.path
        );
        Some(Fallback { limit: id.0, caution })
    }
}
