//! The imports that give way to any other meaning of their names, so that a built-in library can gain
//! a name and break no program that has its own.
//!
//! ```scheme
//! (module lists mzscheme
//!   (define (reverse! items) …))   ; no error, though the language has `reverse!`
//! ```

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, Wrap};
use cargo_scheme_runtime::value::Value;

use crate::core::{Expr, Variable};

use crate::expand::{Expander, name_of, primitive_of};
use crate::module::{Imported, Meaning};
use crate::source::split;

impl Expander<'_> {
    /// Whether `identifier` has its meaning from such an import.
    pub fn yields(&self, identifier: &Syntax) -> bool {
        !self.unit.yielding.is_empty()
            && identifier
                .resolve()
                .is_some_and(|label| self.unit.yielding.contains(&(name_of(identifier), label)))
    }

    /// The same where code that a script evaluates could yet define the name.
    pub(super) fn yields_in_script(&self, identifier: &Syntax) -> bool {
        self.unit.script.is_some() && self.context.phase == 0 && self.yields(identifier)
    }

    /// Whether `import` is to be left out, since `identifier` has a meaning. If not, it is about to be bound.
    pub fn gives_way(&mut self, import: &Imported, identifier: &Syntax) -> bool {
        if !import.yields {
            return false;
        }
        self.unit.yielding.insert((import.name, import.label));
        identifier.visible_binding().is_some_and(|label| label != import.label)
    }

    /// Binds those of a header's `imports` that yield, where `rib` has nothing else.
    pub fn bind_yielding<'i>(&mut self, rib: &Rib, imports: impl Iterator<Item = &'i Imported>) {
        for import in imports.filter(|it| it.yields) {
            if !rib.has(import.name, &import.marks) {
                rib.bind(import.name, &import.marks, import.label);
                self.unit.yielding.insert((import.name, import.label));
            }
        }
    }

    /// Where each form is expanded before the next is seen, a procedure may call one that is defined
    /// later. So a keyword of the `language` must give way from the start.
    pub fn withdraw_yielding_keywords(&self, language: &Rib, forms: &[Syntax]) {
        for name in forms.iter().filter_map(defined_name) {
            if language
                .get(name, &Wrap::default())
                .is_some_and(|label| self.is_yielding_keyword(name, label))
            {
                language.unbind(name, &Wrap::default());
            }
        }
    }

    pub fn is_yielding_keyword(&self, name: Name, label: Label) -> bool {
        self.unit.yielding.contains(&(name, label))
            && primitive_of(label).is_none()
            && !matches!(self.units().meaning(label), Some(Meaning::Variable(_)))
    }

    /// In a namespace: the variable that a later definition of `identifier` will have, and until then
    /// the `built_in` one.
    pub(super) fn yielding_reference(&mut self, identifier: &Syntax, built_in: Expr) -> Expr {
        let label = self.forward_reference(identifier, None);
        let own = || Expr::Reference(Variable::Global(label));
        let is_undefined = self.primitive("eq?", vec![own(), Expr::immediate(Value::UNDEFINED)]);
        Expr::branch(is_undefined, built_in, own())
    }
}

/// The name that `form` defines, if it is spelled as a `define`.
pub(crate) fn defined_name(form: &Syntax) -> Option<Name> {
    let ("define", operands) = split(form)? else { return None };
    operands.first().and_then(|it| it.head().as_ref().unwrap_or(it).as_identifier())
}
