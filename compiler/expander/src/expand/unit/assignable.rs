//! Which of a unit's variables other units may assign.
//!
//! A unit is compiled before its importers are known, and a variable that nothing assigns is compiled
//! as a constant. So the unit must say which variables may change. Some dialects let importers assign
//! what is exported. Others let only the unit's own macros assign, wherever they are used:
//!
//! ```scheme
//! (define total 0)
//! (define-syntax ring-up!
//!   (syntax-rules () ((_ amount) (set! total (+ total amount)))))
//! ```
//!
//! To take every variable in a template for assignable would slow each procedure that a macro merely
//! calls, so the templates are searched for the places from which a name could reach a `set!`.

use cargo_scheme_runtime::syntax::{Form, Label, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inspectors::is_word_of;
use crate::core::{Constant, Expr};
use crate::diagnostic::Diagnostic;
use crate::expand::binding::scope::Scope;
use crate::expand::keyword::is_builtin;
use crate::expand::{Expander, Units, name_of};
use crate::module::{Assigners, Meaning, Unit};

impl Expander<'_> {
    /// Whether `identifier`, which means the variable `label` of another unit, may be assigned here.
    pub fn may_assign_import(&self, identifier: &Syntax, label: Label) -> bool {
        let Some(owner) = self.units().get(label.unit) else { return false };
        self.variable_of_open_module(label).is_some_and(|is_assignable| is_assignable)
            || (is_word_of(identifier, owner.id)
                && owner.interface.assigned_by_macros.binary_search(&label).is_ok())
            || (self.context.policy.assigners == Assigners::Importers
                && owner.interface.assignable.binary_search(&label).is_ok())
    }

    /// If evaluated code stands in the body of a module, and `label` is a variable of that: whether it
    /// may be assigned.
    pub fn variable_of_open_module(&self, label: Label) -> Option<bool> {
        let module = self.unit.inside.as_ref()?;
        let is_assignable =
            module.evaluation.inside.as_ref()?.variables.iter().any(|it| it.1 == label);
        let is_own = label.unit == module.id
            && matches!(module.meaning(label.index), Some(Meaning::Variable(_)));
        (is_assignable || is_own).then_some(is_assignable)
    }

    /// The error for a change to a constant of that module.
    pub fn constant_error(&self, identifier: &Syntax) -> Box<Diagnostic> {
        self.error(identifier, format!("`{}` is a constant of its module", name_of(identifier)))
            .help("only a variable that the module itself assigns can be changed")
    }

    /// Sets which variables of the library `unit` may be assigned from outside. It offers `offered`.
    pub fn find_assignable(&self, unit: &mut Unit, mut offered: Vec<Label>, scope: &Scope) {
        if self.context.policy.assigners == Assigners::Importers {
            // Where a module does not list what its macros expand into, it offers all its variables.
            let is_macro = |it: &Meaning| matches!(it, Meaning::Rules(_) | Meaning::Transformer(_));
            if self.context.policy.freezes_templates
                && self.unit.meanings.iter().any(|it| is_macro(&it.1))
            {
                offered.extend(&scope.variables);
            }
            unit.interface.assignable = self.own_variables(offered);
        }
        if self.context.policy.assigners >= Assigners::Macros && !unit.is_standard {
            unit.interface.assigned_by_macros = self.own_variables(Search::new(self).targets());
        }
    }
}

/// The templates of a macro. Those of a transformer procedure come with its patterns.
fn templates(meaning: &Meaning) -> Vec<Syntax> {
    let mut found = Vec::new();
    match meaning {
        Meaning::Rules(rules) => found.extend(rules.iter().map(|rule| rule.template.clone())),
        Meaning::Transformer(code) => code.walk(&mut |expr| {
            if let Expr::Constant(Constant::Syntax(template)) = expr {
                found.push(template.clone());
            }
        }),
        _ => {}
    }
    found
}

/// What is directly inside a template, without the ellipses.
fn parts(template: &Syntax) -> Vec<Syntax> {
    match template.form() {
        Form::Repeat(item, _) => vec![template.part(item)],
        _ => template.as_vector().unwrap_or_else(|| {
            let (items, tail) = template.as_dotted().unwrap_or_default();
            items.into_iter().chain(tail).collect()
        }),
    }
}

/// Which of the identifiers in a form its operator might assign.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Nothing,
    /// It is `set!`.
    FirstOperand,
    /// It is a pattern variable or a macro, and so may prove to be `set!`, or be given that.
    Operands,
    /// It is a macro that assigns, such as `fluid-let`, and may take its operands apart.
    Everything,
}

struct Search<'e> {
    own: FxHashMap<Label, &'e Meaning>,
    units: &'e Units,
    /// For each macro met so far, whether `set!` can occur in its output.
    assigns: FxHashMap<Label, bool>,
    targets: Vec<Label>,
}

impl<'e> Search<'e> {
    fn new(expander: &'e Expander) -> Self {
        let label = |index| Label { unit: expander.unit.id, index, is_top_level: true };
        Search {
            own: expander.unit.meanings.iter().map(|(index, it)| (label(*index), it)).collect(),
            units: expander.units(),
            assigns: FxHashMap::default(),
            targets: Vec::new(),
        }
    }

    /// The bindings that the unit's macros might assign.
    fn targets(mut self) -> Vec<Label> {
        for template in Vec::from_iter(self.own.values().flat_map(|it| templates(it))) {
            // A template that is one identifier may be put anywhere.
            self.targets.extend(template.resolve());
            self.search(&template, false);
        }
        self.targets
    }

    fn search(&mut self, form: &Syntax, is_within_reach: bool) {
        let parts = parts(form);
        let reach = match parts.first() {
            _ if is_within_reach => Reach::Everything,
            Some(operator) => self.reach_of(operator),
            None => return,
        };
        for (index, part) in parts.iter().enumerate() {
            let is_reached = match reach {
                Reach::Nothing => false,
                Reach::FirstOperand => index == 1,
                Reach::Operands => index > 0,
                Reach::Everything => true,
            };
            self.targets.extend(is_reached.then(|| part.resolve()).flatten());
            self.search(part, reach == Reach::Everything);
        }
    }

    fn reach_of(&mut self, operator: &Syntax) -> Reach {
        match (operator.resolve(), operator.form()) {
            (Some(label), _) if is_builtin(label, "set!") => Reach::FirstOperand,
            (Some(label), _) if self.assigns(label) => Reach::Everything,
            (Some(label), _) if !self.templates_of(label).is_empty() => Reach::Operands,
            // An unbound operator may be a macro that the template itself defines.
            (None, Form::Hole(_) | Form::Repeat(..) | Form::Identifier(_)) => Reach::Operands,
            _ => Reach::Nothing,
        }
    }

    fn templates_of(&self, label: Label) -> Vec<Syntax> {
        let imported = || self.units.meaning(label);
        self.own.get(&label).copied().or_else(imported).map(templates).unwrap_or_default()
    }

    /// Whether `keyword` is a macro whose templates lead to a `set!`.
    fn assigns(&mut self, keyword: Label) -> bool {
        if let Some(&known) = self.assigns.get(&keyword) {
            return known;
        }
        let (mut pending, mut seen) = (self.templates_of(keyword), FxHashSet::default());
        let mut found = false;
        while let Some(form) = pending.pop().filter(|_| !found) {
            pending.extend(parts(&form));
            if let Some(label) = form.resolve().filter(|&label| seen.insert(label)) {
                found = is_builtin(label, "set!");
                pending.extend(self.templates_of(label));
            }
        }
        self.assigns.insert(keyword, found);
        found
    }
}
