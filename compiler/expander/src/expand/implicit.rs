//! The forms that a module's language puts around what the programmer wrote: `#%module-begin` around
//! the body, `#%app` around a call, `#%datum` around a literal and `#%top` around an unbound name.
//!
//! Each is looked up in the context of the form that it goes around. Where none is bound, as in every
//! dialect without languages, the form has its usual meaning.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Form, Label, Name, Rib, Syntax, Wrap};
use rustc_hash::FxHashMap;

use super::binding::Hidden;
use super::body::Body;
use super::keyword::{builtin_identifier, identifier_for, is_builtin, keyword_label};
use super::{Expander, node_of};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Import, Unit};

const APPLICATION: &str = "#%app";
const DATUM: &str = "#%datum";
const TOP: &str = "#%top";
const MODULE_BEGIN: &str = "#%module-begin";

#[derive(Default)]
pub(crate) struct ImplicitForms {
    /// Some of them may be bound. Until then, none is looked for.
    are_known: bool,
    /// A list that a macro builds has no context of its own. These came from macros in a language
    /// with an `#%app` of its own, and get that.
    built: FxHashMap<usize, (Syntax, Label)>,
}

/// The body of a unit, as its language sees it.
#[derive(Default)]
pub(crate) struct ModuleBody {
    /// It has one if the unit has a language.
    context: Option<Wrap>,
    /// The primitive `#%module-begin` has been reached.
    is_begun: bool,
}

pub(crate) fn is_language(unit: &Unit) -> bool {
    unit.interface.exports.binary_search_by_key(&MODULE_BEGIN, |export| export.0.as_str()).is_ok()
}

impl ImplicitForms {
    pub fn note_visit(&mut self, unit: &Unit) {
        self.are_known |= is_language(unit);
    }
}

impl ModuleBody {
    pub fn has_language(&self) -> bool {
        self.context.is_some()
    }

    /// Whether `name` has `label` only so that patterns match it across dialects. To a module with
    /// a language it is as good as free.
    pub fn is_only_for_patterns(&self, name: Name, label: Label) -> bool {
        self.has_language()
            && matches!(name.as_str(), "else" | "=>" | "..." | "_")
            && is_builtin(label, name.as_str())
    }

    /// Whether the body of a module begins here.
    pub fn begin_body(&mut self) -> bool {
        self.has_language() && !std::mem::replace(&mut self.is_begun, true)
    }

    /// What `#%app` means in the unit's own body.
    pub fn application(&self) -> Option<Label> {
        self.context.as_ref()?.resolve(Name::new(APPLICATION))
    }
}

impl Expander<'_> {
    /// Imports a module's language, and gives its `forms` inside that language's `#%module-begin`.
    /// `outermost` is a rib for what the language lacks.
    pub fn enter_language(
        &mut self,
        body: &mut Body,
        language: &Import,
        outermost: &Rc<Rib>,
        context: &Wrap,
        forms: Vec<Syntax>,
    ) -> Result<Vec<Syntax>> {
        let unit = self.loader.load_origin(language.set.origin(), language.span)?;
        self.note_import(&unit, &[0])?;
        let here = Syntax::list(Vec::new(), language.span).with_wrap(context.clone());
        self.bind_required(body, language.set.origin(), unit.exports_in(&Wrap::default()), &here)?;
        (self.registry.implicit.are_known, self.unit.module_body.context) =
            (true, Some(context.clone()));

        // A library of another dialect knows nothing of these forms, and gets the usual ones.
        let is_language = unit.interface.application.is_some();
        for name in [APPLICATION, DATUM] {
            let label =
                if is_language { Hidden::NotInLanguage.label() } else { keyword_label(name) };
            outermost.bind(Name::new(name), &Wrap::default(), label);
        }
        let mut keyword = here.with_name(Name::new(MODULE_BEGIN));
        if let [form] = &forms[..]
            && let Some(head) = form.head().and_then(|head| head.resolve())
            && (is_builtin(head, "#%plain-module-begin") || Some(head) == keyword.resolve())
        {
            return Ok(forms);
        } else if keyword.resolve().is_none() && is_language {
            let message = format!("`{}` does not export `{MODULE_BEGIN}`", language.set.origin());
            return Err(Diagnostic::new(message, language.span).help("a module's language must"));
        } else if keyword.resolve().is_none() {
            keyword = builtin_identifier(MODULE_BEGIN);
        }
        Ok(vec![Syntax::list([vec![keyword], forms].concat(), language.span)])
    }

    pub fn check_body_was_begun(&mut self) -> Result<()> {
        if self.unit.module_body.begin_body() {
            let message = format!(
                "the language's `{MODULE_BEGIN}` does not expand to `#%plain-module-begin`"
            );
            return Err(Diagnostic::new(message, self.context.span));
        }
        Ok(())
    }

    /// `form` inside its implicit keyword, unless that has the usual meaning. It is no use of a keyword.
    pub fn explicit_form(&mut self, form: &Syntax) -> Option<Syntax> {
        if !self.registry.implicit.are_known {
            return None;
        }
        let name = match form.form() {
            Form::Identifier(_) if form.resolve().is_some() => return None,
            Form::Identifier(_) => TOP,
            Form::List(..) => APPLICATION,
            _ => DATUM,
        };
        let keyword = match self.registry.implicit.built.get(&node_of(form)) {
            Some(&(_, label)) => identifier_for(name, label),
            None => form.with_name(Name::new(name)),
        };
        let is_empty_list = form.as_list().is_some_and(|items| items.is_empty());
        // A scope that hides all other names does not mean these. Where the head of a list is not
        // bound either, that is the better thing to report.
        let has_unbound_head = || {
            form.head()
                .is_some_and(|head| head.as_identifier().is_some() && head.resolve().is_none())
        };
        let is_meant = |label: &Label| {
            !Hidden::is(*label) || (*label == Hidden::NotInLanguage.label() && !has_unbound_head())
        };
        keyword
            .resolve()
            .filter(is_meant)
            .filter(|&label| is_empty_list || !is_builtin(label, name))?;
        Some(Syntax::dotted(vec![keyword], Some(form.clone()), form.span))
    }

    /// The same for a call whose `#%app` is a macro, which may make a definition of it.
    pub fn explicit_call(&mut self, form: &Syntax) -> Option<Syntax> {
        let is_macro = |label: Label| !Hidden::is(label) && !is_builtin(label, APPLICATION);
        let explicit =
            self.explicit_form(form).filter(|_| matches!(form.form(), Form::List(..)))?;
        explicit.head()?.resolve().is_some_and(is_macro).then_some(explicit)
    }

    /// Gives the lists that the macro `keyword` has built the `#%app` of the module that defines it.
    pub fn note_built_lists(&mut self, keyword: &Syntax, output: &Syntax) {
        let Some(owner) = self.registry.implicit.are_known.then(|| keyword.resolve()).flatten()
        else {
            return;
        };
        let application = match self.units().get(owner.unit) {
            Some(unit) => unit.interface.application,
            None => self.unit.module_body.application().filter(|_| owner.unit == self.unit.id),
        };
        let Some(label) = application.filter(|&label| !is_builtin(label, APPLICATION)) else {
            return;
        };
        let mut pending = vec![output];
        while let Some(form) = pending.pop() {
            if let Form::List(items, _) = form.form()
                && form.wrap.is(&Wrap::default())
            {
                self.registry
                    .implicit
                    .built
                    .entry(node_of(form))
                    .or_insert_with(|| (form.clone(), label));
                pending.extend(items);
            }
        }
    }
}
