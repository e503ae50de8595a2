//! Going on after an error, so that one expansion finds all the independent ones.
//!
//! An expression that fails leaves a stand-in, and code that holds one is never run. A form that
//! fails where it could have been a definition puts names in *doubt*: that they are not bound is
//! then no error of its own.

use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Constant, Expr};
use crate::diagnostic::{Consequence, Diagnostic, Result};
use crate::expand::binding::Binding;
use crate::expand::keyword::Keyword;
use crate::expand::{Expander, name_of, primitive_of};
use crate::module::Meaning;

/// The expansion of a unit stops at this many.
const MOST_ERRORS: usize = 100;
/// How many further uses of an unbound name are pointed at.
const MOST_USES: usize = 3;

pub(crate) const STAND_IN: Expr = Expr::immediate(Value::BROKEN);

fn is_stand_in(expr: &Expr) -> bool {
    matches!(expr, Expr::Constant(Constant::Immediate(value)) if *value == Value::BROKEN)
}

#[derive(Default)]
pub(crate) struct Recovery {
    /// Off for evaluated code, whose first error is raised.
    pub is_on: bool,
    errors: Vec<Diagnostic>,
    /// For each unbound name, the index of its error, and whether it is probably a variable.
    unbound: FxHashMap<Name, (usize, bool)>,
    pub doubts: Doubts,
    /// An import or an inclusion has failed, so any name could have meant anything.
    pub is_blind: bool,
    /// An expand-time definition has failed, so transformers may fail for want of it.
    pub lacks_definitions: bool,
    /// A form has failed that could have defined names which it does not spell, as a macro's use can.
    pub may_lack_exports: bool,
}

impl Recovery {
    pub fn on() -> Recovery {
        Recovery { is_on: true, ..Recovery::default() }
    }

    /// Whether `code` must not run, since a part of it has failed.
    pub fn has_spoilt(&self, code: &Expr) -> bool {
        let mut is_spoilt = false;
        if !self.errors.is_empty() {
            code.walk(&mut |expr| is_spoilt |= is_stand_in(expr));
        }
        is_spoilt
    }

    /// Fails with all the errors so far, and with that of `outcome`.
    pub fn conclude(&mut self, outcome: Result<()>) -> Result<()> {
        let is_shown =
            |it: &Diagnostic| it.consequence != Consequence::Echo || self.errors.is_empty();
        let last = outcome.err().filter(|error| is_shown(error)).map(|error| *error);
        let errors = std::mem::take(&mut self.errors).into_iter().chain(last);
        let errors = errors.map(|error| Diagnostic { is_traced: true, ..error });
        let (doubtful, sure): (Vec<_>, Vec<_>) =
            errors.partition(|error| error.missing.is_some_and(|name| self.doubts.cover(name)));
        let errors = if sure.is_empty() { doubtful } else { sure };
        // An importer's doubts are not about these.
        Diagnostic::gather(errors.into_iter().map(|error| Diagnostic { missing: None, ..error }))
    }
}

/// The names that failed definitions may have been meant to bind.
#[derive(Default)]
pub(crate) struct Doubts {
    names: FxHashSet<Name>,
    /// Such a one as `point` may have made `make-point` too.
    subjects: Vec<Name>,
}

impl Doubts {
    pub fn cover(&self, name: Name) -> bool {
        let is_made_of = |subject: &Name| {
            let stem = subject.as_str().trim_matches(['<', '>', '&']);
            let is_break = |c: Option<char>| c.is_none_or(|c| !c.is_alphanumeric());
            let text = name.as_str();
            text.match_indices(stem).any(|(at, _)| {
                is_break(text[..at].chars().next_back())
                    && is_break(text[at + stem.len()..].chars().next())
            })
        };
        self.names.contains(&name) || self.subjects.iter().any(is_made_of)
    }

    pub fn add_name(&mut self, name: Name) {
        self.names.insert(name);
    }

    /// Takes it that `form` was to define any name in it. If it `derives` names, those too.
    pub fn add(&mut self, form: &Syntax, derives: bool) {
        let (parts, _) = form.as_dotted().unwrap_or_default();
        let Some((head, operands)) = parts.split_first() else { return };
        let names = Syntax::names_in(operands, |_| false).into_iter();
        self.names.extend(names.filter(|&name| Some(name) != head.as_identifier()));
        let subject = operands.first().filter(|_| derives && self.subjects.len() < MOST_ERRORS);
        self.subjects
            .extend(subject.and_then(|it| it.head().as_ref().unwrap_or(it).as_identifier()));
    }
}

/// Whether a macro of this name probably makes definitions.
fn sounds_like_definition(name: Name) -> bool {
    name.as_str().contains("def")
}

impl Expander<'_> {
    /// Keeps `error` for the end, if the expansion can go on.
    pub fn recover(&mut self, error: Box<Diagnostic>) -> Result<()> {
        let has_notes = self.job().notes.is_some();
        let (error, recovery) = (self.context.trace.attach(error), &mut self.unit.recovery);
        match error.consequence {
            _ if !recovery.is_on => Err(error),
            Consequence::Fatal => Err(error),
            Consequence::Echo if !recovery.errors.is_empty() => Ok(()),
            _ if recovery.is_blind => Ok(()),
            _ if recovery.errors.len() >= MOST_ERRORS => {
                Err(Diagnostic::new(format!("giving up after {MOST_ERRORS} errors"), None).fatal())
            }
            _ => {
                recovery.errors.extend(error.separate());
                // For an editor it goes on in silence, and does not give up.
                recovery.is_blind = has_notes && recovery.errors.len() >= MOST_ERRORS;
                Ok(())
            }
        }
    }

    /// The same for a form of a body, which is a use of `keyword` or else of a macro.
    pub fn recover_in_body(
        &mut self,
        mut error: Box<Diagnostic>,
        form: &Syntax,
        keyword: Option<&Keyword>,
    ) -> Result<()> {
        if !self.unit.recovery.is_on {
            return self.recover(error);
        }
        let spelling = keyword.map_or("", Keyword::spelling);
        let brings_names =
            ["import", "require", "include"].iter().any(|it| spelling.starts_with(it));
        let names = Syntax::names_in(std::slice::from_ref(form), |_| false);
        let follows =
            self.unit.recovery.doubts.subjects.iter().any(|subject| names.contains(subject));
        if follows && error.consequence == Consequence::Local && !error.is_traced {
            error = error.echo();
        }
        // The error of one import is independent of that of another.
        let was_blind = self.unit.recovery.is_blind;
        self.unit.recovery.is_blind &= !brings_names;
        self.recover(error)?;
        self.unit.recovery.is_blind |= was_blind || brings_names;
        let derives = match keyword {
            Some(_) => matches!(spelling, "define-record-type" | "module"),
            None => {
                form.head().and_then(|it| it.as_identifier()).is_some_and(sounds_like_definition)
            }
        };
        self.unit.recovery.doubts.add(form, derives);
        self.unit.recovery.may_lack_exports |=
            self.context.procedure.is_none() && !spelling.starts_with("define");
        Ok(())
    }

    /// Does `work`, whose first error ends it.
    pub fn without_recovery<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let was_on = std::mem::take(&mut self.unit.recovery.is_on);
        let result = work(self);
        self.unit.recovery.is_on = was_on;
        result
    }

    /// A use of a name that is not bound. All the uses of one name are one error.
    pub fn unbound_use(&mut self, identifier: &Syntax) -> Result<Expr> {
        let (name, span) = (name_of(identifier), self.span_of(identifier));
        if !self.unit.recovery.is_on {
            return Err(self.unbound(identifier));
        } else if let Some(&(index, _)) = self.unit.recovery.unbound.get(&name) {
            let first = &mut self.unit.recovery.errors[index];
            let is_new = first.span != span && first.related.iter().all(|it| Some(it.0) != span);
            let span = span.filter(|_| is_new && first.related.len() < MOST_USES);
            first.related.extend(span.map(|span| (span, "also used here".into())));
            return Ok(STAND_IN);
        } else if self.unit.recovery.is_blind || self.unit.recovery.doubts.cover(name) {
            return Ok(STAND_IN);
        }
        let (error, index) = (self.unbound(identifier), self.unit.recovery.errors.len());
        let is_variable = match &error.replacement {
            Some(meant) => self.is_variable_here(&identifier.with_name(Name::new(meant))),
            None => self.exporters(name).is_some_and(|it| it.is_variable),
        };
        self.recover(error)?;
        self.unit.recovery.unbound.insert(name, (index, is_variable));
        Ok(STAND_IN)
    }

    /// Whether the operands of `form` are to be expanded, now that its `callee` has given `operator`.
    /// They need not be expressions if that was meant to be a keyword.
    pub fn trusts_operands(&mut self, form: &Syntax, callee: &Syntax, operator: &Expr) -> bool {
        let Some(name) = callee.as_identifier() else { return true };
        if !is_stand_in(operator) {
            // Where that is no error, it will be a warning, and should be the only one.
            if sounds_like_definition(name)
                && self.unit.recovery.is_on
                && callee.resolve().is_none()
            {
                self.unit.usage.doubts.add(form, true);
            }
            return true;
        }
        let known = self.unit.recovery.unbound.get(&name);
        let meant =
            known.and_then(|&(index, _)| self.unit.recovery.errors[index].replacement.as_deref());
        if known.is_some_and(|&(_, is_variable)| is_variable) {
            return true;
        } else if meant.map(Name::new).into_iter().chain([name]).any(sounds_like_definition) {
            self.unit.recovery.doubts.add(form, true);
            self.unit.recovery.may_lack_exports |= self.context.procedure.is_none();
        }
        false
    }

    fn is_variable_here(&self, identifier: &Syntax) -> bool {
        identifier.resolve().is_some_and(|label| {
            let imported = self.units().meaning(label);
            matches!(self.registry.bindings.get(&label), Some(Binding::Variable(..)))
                || matches!(imported, Some(Meaning::Variable(_)))
                || primitive_of(label).is_some()
        })
    }
}
