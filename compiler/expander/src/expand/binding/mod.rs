//! What labels are bound to, and how new bindings are made.

mod define;
pub(super) mod forward;
pub(crate) mod modules;
pub(super) mod properties;
mod reference;
pub(crate) mod scope;
pub(super) mod yielding;

use std::rc::Rc;

use cargo_scheme_runtime::machine::Root;
use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, UnitId};

use super::keyword::{KEYWORD_UNIT, Keyword};
use super::units::PRIMITIVE_UNIT;
use super::{Expander, name_of, primitive_of};
use crate::core::{Prim, Var, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{ExpandTime, Meaning, ModuleBinding, Rule};
use crate::source::show;

/// Why a binding cannot be used from somewhere. A rib hides it by giving its name one of these labels.
#[derive(Clone, Copy)]
pub(crate) enum Hidden {
    ImportOnly,
    NotImported,
    NotExported,
    NotInLanguage,
    NotListed,
}

impl Hidden {
    const HELP: [&str; 5] = [
        "`import-only` hides all that it does not import",
        "a module sees only what its import clause names",
        "a macro reaches from outside its module only what `indirect-export` lists for it",
        "a call stands for `(#%app …)` and a literal for `(#%datum . …)`: the language must export those",
        "a top-level module lists what a macro reaches, with an export such as `(keyword name …)`",
    ];

    pub fn is(label: Label) -> bool {
        label.unit == UnitId::HIDDEN
    }

    pub fn label(self) -> Label {
        Label { unit: UnitId::HIDDEN, index: self as u32, is_top_level: true }
    }
}

#[derive(Clone)]
pub(crate) enum Binding {
    /// A variable of the unit being expanded, and its phase.
    Variable(Variable, u32),
    /// A variable of another unit.
    Imported(Label),
    /// A variable that `meta` defined, of this unit or another. It serves from this phase up.
    ExpandTime(Label, u32),
    Module(Rc<ModuleBinding>),
    Primitive(Prim),
    Keyword(&'static Keyword),
    Macro(Macro),
    /// A variable of a `syntax-case` pattern, under `depth` ellipses.
    Pattern {
        var: Var,
        depth: usize,
        phase: u32,
    },
}

#[derive(Clone)]
pub(crate) enum Macro {
    Rules(Rc<[Rule]>),
    Procedure {
        procedure: Root,
        handles_set: bool,
    },
    /// The macro with this label, with a rib around all that it introduces.
    Fenced(Label, Rc<Rib>),
    /// Only other macros can use it, by looking it up.
    Value(Root),
    /// Its definition has an error.
    Broken,
}

impl Expander<'_> {
    /// The binding of `identifier`, or `None` if it has none.
    pub fn lookup(&mut self, identifier: &Syntax) -> Result<Option<Binding>> {
        let Some(label) = self.label_of(identifier)? else { return Ok(None) };
        self.index_use(identifier, label);
        self.binding(label, identifier)
    }

    fn label_of(&mut self, identifier: &Syntax) -> Result<Option<Label>> {
        let Some(mut label) = identifier.resolve() else {
            // `fluid-let-syntax` may have changed a top-level binding that has no definition.
            let forward = self.unit.forward.label(identifier, self.context.phase);
            return Ok(forward.filter(|label| self.registry.bindings.contains_key(label)));
        };
        if label.unit != self.unit.id {
            self.unit.usage.looked_up.extend(identifier.as_identifier());
        } else if label.is_top_level && self.unit.is_open_ended {
            self.unit.usage.own_labels.insert(label);
        }
        if !label.is_top_level && self.is_of_another_level(label) {
            let mut outer = identifier.wrap.labels(name_of(identifier));
            label =
                outer.find(|it| it.is_top_level || !self.is_of_another_level(*it)).unwrap_or(label);
        }
        let owner = self.units().get(label.unit).and_then(|unit| unit.interface.reachable.as_ref());
        if owner.is_some_and(|reachable| reachable.binary_search(&label).is_err()) {
            return Err(self.hidden(identifier, Hidden::NotExported.label()));
        }
        Ok(Some(label))
    }

    /// Whether a local variable is no binding here, because levels are separate and it is of another.
    fn is_of_another_level(&self, label: Label) -> bool {
        match (self.registry.bindings.get(&label), self.units().get(label.unit)) {
            (Some(Binding::Variable(_, phase)), _) => {
                self.context.policy.phases.are_declared() && *phase != self.context.phase
            }
            (Some(_), _) => false,
            (None, Some(owner)) => owner.interface.phases.are_declared(),
            (None, None) => self.context.policy.phases.are_declared(),
        }
    }

    fn hidden(&self, identifier: &Syntax, why: Label) -> Box<Diagnostic> {
        self.error(identifier, format!("`{}` is not visible here", name_of(identifier)))
            .help(Hidden::HELP[why.index as usize])
    }

    /// What `label` is bound to. Errors point at `identifier`.
    pub fn binding(&mut self, label: Label, identifier: &Syntax) -> Result<Option<Binding>> {
        if let Some(transformer) = self.further_macro(label, identifier)? {
            return Ok(Some(Binding::Macro(transformer)));
        } else if let Some(binding) = self.registry.bindings.get(&label) {
            return Ok(Some(binding.clone()));
        }
        match label.unit {
            UnitId::HIDDEN => return Err(self.hidden(identifier, label)),
            KEYWORD_UNIT => return Ok(self.units().keyword(label).map(Binding::Keyword)),
            PRIMITIVE_UNIT => return Ok(primitive_of(label).map(Binding::Primitive)),
            _ => {}
        }
        if let Some(newer) = self.replacement(label) {
            self.perform(&ExpandTime::Visit(newer.unit))?;
            return self.binding(newer, identifier);
        }
        let unit = self.units().get(label.unit).cloned();
        let imported = match unit.as_deref().and_then(|unit| unit.meaning(label.index)) {
            Some(Meaning::Variable(_)) => return Ok(Some(Binding::Imported(label))),
            Some(Meaning::ExpandTimeVariable(_)) => return Ok(Some(Binding::ExpandTime(label, 1))),
            Some(Meaning::Module(interface)) => {
                return Ok(Some(Binding::Module(Rc::new(interface.clone()))));
            }
            Some(Meaning::Unbound(_)) => return Ok(None),
            Some(Meaning::Fenced(inner, fence)) => Macro::Fenced(*inner, Rc::clone(fence)),
            Some(Meaning::Rules(rules)) => Macro::Rules(rules[..].into()),
            Some(Meaning::Transformer(code)) => self.evaluate_transformer(code, identifier)?,
            None => {
                let message =
                    format!("`{}` is used where its binding does not exist", name_of(identifier));
                return Err(self.error(identifier, message).help(
                    "a macro has carried it out of its scope, or used it before its definition was complete",
                ));
            }
        };
        self.registry.bindings.insert(label, Binding::Macro(imported.clone()));
        Ok(Some(Binding::Macro(imported)))
    }

    pub fn new_label(&mut self, is_top_level: bool) -> Label {
        self.registry.next_index += 1;
        Label { unit: self.unit.id, index: self.registry.next_index - 1, is_top_level }
    }

    /// A variable that no identifier can refer to.
    pub fn temporary(&mut self, name: &str) -> Var {
        Var { id: self.new_label(false).index, name: Name::new(name) }
    }

    /// A top-level variable, of the run or of expansion, that no identifier refers to yet.
    pub fn new_global(&mut self, name: Name, is_meta: bool) -> Label {
        let label = self.new_label(true);
        let meaning =
            if is_meta { Meaning::ExpandTimeVariable(name) } else { Meaning::Variable(name) };
        self.unit.meanings.push((label.index, meaning));
        label
    }

    pub fn identifier(&self, form: &Syntax) -> Result<Name> {
        form.as_identifier().ok_or_else(|| {
            self.error(form, format!("expected an identifier, but found `{}`", show(form)))
        })
    }

    /// Gives `identifier` a new label in `rib`, where it must not have one.
    pub fn bind(&mut self, rib: &Rib, identifier: &Syntax) -> Result<Label> {
        let (name, label) = (self.identifier(identifier)?, self.new_label(false));
        self.index_definition(identifier, label);
        match rib.bind(name, &identifier.wrap, label) {
            None => Ok(label),
            Some(_) => Err(self.error(identifier, format!("`{name}` is bound twice in one scope"))),
        }
    }

    /// Binds `identifier` in `rib` to what `binding` makes of a new variable.
    pub fn bind_scoped(
        &mut self,
        rib: &Rib,
        identifier: &Syntax,
        binding: impl FnOnce(Var, u32) -> Binding,
    ) -> Result<Var> {
        let label = self.bind(rib, identifier)?;
        let var = Var { id: label.index, name: name_of(identifier) };
        self.registry.bindings.insert(label, binding(var, self.context.phase));
        self.registry.locals.push(label);
        Ok(var)
    }

    pub fn bind_local(&mut self, rib: &Rib, identifier: &Syntax) -> Result<Var> {
        self.bind_scoped(rib, identifier, |var, phase| {
            Binding::Variable(Variable::Local(var), phase)
        })
    }
}
