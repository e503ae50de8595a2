//! Identifiers as expressions, and the errors for those that cannot be.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use cargo_scheme_runtime::value::Value;

use super::Binding;
use crate::core::{Expr, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Expander, Exporters, name_of};
use crate::module::{Assigners, Unit};

impl Expander<'_> {
    pub fn reference(&mut self, identifier: &Syntax) -> Result<Expr> {
        let binding = self.lookup(identifier)?;
        self.reference_to(identifier, binding)
    }

    pub fn reference_to(&mut self, identifier: &Syntax, binding: Option<Binding>) -> Result<Expr> {
        let value = match binding {
            Some(Binding::Primitive(primitive)) => Expr::Primitive(primitive),
            None if self.allows_forward_references() => {
                let label = self.forward_reference(identifier, None);
                let awaiting = self.awaiting_reference(label, identifier);
                return Ok(awaiting.unwrap_or_else(|| self.unbound_reference(label, identifier)));
            }
            None => return self.unbound_use(identifier),
            binding => Expr::Reference(self.variable(identifier, binding)?),
        };
        if let Some(Variable::Global(label)) = value.variable() {
            self.note_imported_reference(label);
            self.note_protected_use(identifier, label);
        }
        Ok(match value.variable() {
            Some(Variable::Global(label))
                if self.registry.unsure.contains(&label)
                    || self.is_redeclarable(label.unit)
                    || self.borrows_from_the_run(label) =>
            {
                self.checked_reference(label, name_of(identifier))
            }
            _ if self.may_be_hidden_later(identifier) || self.yields_in_script(identifier) => {
                Expr::Reference(Variable::Global(self.forward_reference(identifier, Some(value))))
            }
            _ if self.unit.is_open_ended && self.context.phase == 0 && self.yields(identifier) => {
                self.yielding_reference(identifier, value)
            }
            _ => value,
        })
    }

    /// A reference to a name that is not bound yet. If another phase binds it, and the run evaluates
    /// it with no definition, that is what the error says.
    fn unbound_reference(&self, label: Label, identifier: &Syntax) -> Expr {
        let name = name_of(identifier);
        if self.context.phase > 0 || identifier.wrap.phase_mismatch(name).is_none() {
            return self.checked_reference(label, name);
        }
        let Diagnostic { message, help, .. } = *self.unbound(identifier);
        let text = Expr::symbol(Name::new(&[vec![message], help].concat().join("; ")));
        let text = self.primitive("symbol->string", vec![text]);
        let value = || Expr::Reference(Variable::Global(label));
        let is_undefined = self.primitive("eq?", vec![value(), Expr::immediate(Value::UNDEFINED)]);
        let fail = self.primitive("assertion-violation", vec![Expr::FALSE, text]);
        Expr::branch(is_undefined, fail, value())
    }

    /// Where each form is expanded before the next is looked at, a procedure still sees a later
    /// definition of a name that the language has.
    fn may_be_hidden_later(&self, identifier: &Syntax) -> bool {
        self.unit
            .language
            .as_ref()
            .filter(|_| self.context.phase == 0)
            .is_some_and(|language| identifier.wrap.is_resolved_by(language, name_of(identifier)))
    }

    /// The variable that `identifier` is bound to, if code at this phase can use it.
    pub fn variable(&self, identifier: &Syntax, binding: Option<Binding>) -> Result<Variable> {
        let name = name_of(identifier);
        let misused = |what| self.error(identifier, format!("`{name}` is {what}, not a variable"));
        match binding {
            Some(Binding::Imported(label)) => Ok(Variable::Global(label)),
            Some(Binding::Variable(Variable::Global(label), _))
                if self.borrows_from_the_run(label) =>
            {
                Ok(Variable::Global(label))
            }
            Some(Binding::Variable(variable, phase)) => {
                self.check_phase(identifier, phase).map(|()| variable)
            }
            Some(Binding::ExpandTime(label, phase)) => self
                .check_phase(identifier, phase.max(self.context.phase))
                .map(|()| Variable::Global(label)),
            Some(Binding::Module(_)) => Err(misused("a module")),
            Some(Binding::Pattern { .. }) => Err(self
                .error(
                    identifier,
                    format!("the pattern variable `{name}` is used outside a template"),
                )
                .help(format!("write `#'{name}`"))),
            Some(_) => Err(misused("a keyword").label("invalid syntax")),
            None => Err(self.unbound(identifier)),
        }
    }

    /// Whether `label` is of a module that lets no other assign its variables, at any phase.
    pub fn is_sealed(&self, label: Label) -> bool {
        let owner = self.units().get(label.unit).filter(|owner| !owner.is_program);
        owner.is_some_and(|owner| owner.interface.assigners == Assigners::Owner)
    }

    pub fn unbound(&self, identifier: &Syntax) -> Box<Diagnostic> {
        let name = name_of(identifier);
        let Some((bound, used)) = identifier.wrap.phase_mismatch(name) else {
            let mut error = self
                .error(identifier, format!("`{name}` is not bound"))
                .label("not defined or imported");
            error.missing = Some(name);
            if let Some(help) = odd_character(name).or_else(|| self.withheld(name)) {
                return error.help(help);
            }
            return match self.exporters(name) {
                Some(exporters) => exporters.offer(error),
                None => error.suggest(name, identifier.wrap.visible_names()),
            };
        };
        let help = &self.context.policy.phase_help;
        self.phase_error(identifier, bound, used).help(match used {
            0 => help.for_run.to_owned(),
            1 => help.for_syntax.to_owned(),
            _ => "a transformer inside a transformer is one phase higher: move its macro to a module of its own".into(),
        })
    }

    /// Help for a name that an imported library of the user's keeps to itself.
    fn withheld(&self, name: Name) -> Option<String> {
        let withholds = |unit: &Unit| {
            let is_exported =
                |label| unit.interface.exports.iter().any(|it| it.0 == name || it.1 == label);
            !unit.is_standard && unit.variables().any(|it| it.1 == name && !is_exported(it.0))
        };
        let (owner, _) = self.unit.imports.iter().find(|(unit, _)| withholds(unit))?;
        Some(format!("`{}` defines `{name}`, but does not export it", owner.name.written()))
    }

    /// Evaluated code may expect its errors, so no time is spent on these for it.
    pub fn exporters(&self, name: Name) -> Option<Exporters> {
        self.unit
            .recovery
            .is_on
            .then(|| self.loader.exporters(name, self.context.policy.notation))?
    }

    pub fn check_phase(&self, identifier: &Syntax, bound_at: u32) -> Result<()> {
        if bound_at == self.context.phase {
            return Ok(());
        }
        let error = self.phase_error(identifier, bound_at as usize, self.context.phase as usize);
        Err(if bound_at < self.context.phase {
            error
                .help("a transformer runs before the code around it")
                .help(self.context.policy.phase_help.for_syntax)
        } else {
            error.help("a transformer's variables are gone when its output runs: put in the value, not the name")
        })
    }

    fn phase_error(&self, identifier: &Syntax, bound: usize, used: usize) -> Box<Diagnostic> {
        let name = name_of(identifier);
        self.error(
            identifier,
            format!("`{name}` is bound at phase {bound}, but used at phase {used}"),
        )
    }
}

/// Help for a name with a character that was probably pasted in from a document.
fn odd_character(name: Name) -> Option<String> {
    name.as_str().chars().find_map(|c| {
        let looks = match c {
            '“' | '”' | '„' => "looks like `\"`, but is part of the name",
            '‘' | '’' => "looks like `'`, but is part of the name",
            '‐'..='—' | '−' => "looks like `-`, but is another character",
            '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}'
            | '\u{feff}' => "is invisible, but is part of the name",
            _ => return None,
        };
        Some(format!("U+{:04X} {looks}", u32::from(c)))
    })
}
