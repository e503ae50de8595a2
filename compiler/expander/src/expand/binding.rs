//! What labels are bound to, and how new bindings are made.

use std::rc::Rc;

use cargo_scheme_runtime::machine::Root;
use cargo_scheme_runtime::syntax::{Form, Label, MarkSupply, Name, Rib, Syntax, UnitId, Wrap};

use super::forms::{KEYWORDS, Keyword};
use super::{Expander, name_of};
use crate::core::{Prim, Var, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{ExpandTime, Interface, LibraryName, Meaning, Rule, Unit};
use crate::source::show;

/// The units that built-in labels belong to. Their indices are rows of the two tables.
const KEYWORD_UNIT: UnitId = UnitId(1);
const PRIMITIVE_UNIT: UnitId = UnitId(2);

/// Why a binding cannot be used from somewhere. A rib hides it by giving its name one of these labels.
#[derive(Clone, Copy)]
pub(super) enum Hidden {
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
pub(super) enum Binding {
    /// A variable of the unit being expanded, and its phase.
    Variable(Variable, u32),
    /// A variable of another unit.
    Imported(Label),
    /// A variable that `meta` defined, of this unit or another. It serves from this phase up.
    ExpandTime(Label, u32),
    Module(Rc<Interface>),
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
pub(super) enum Macro {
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

/// `(cargo-scheme primitives)`: every built-in keyword and primitive.
pub(crate) fn primitives_library() -> Unit {
    let label = |unit, index| Label { unit, index, is_top_level: true };
    let keywords = (0..).zip(KEYWORDS).map(|(index, it)| (it.name, label(KEYWORD_UNIT, index)));
    let primitives = Prim::all().map(|it| (it.name, label(PRIMITIVE_UNIT, it.number())));
    Unit {
        is_standard: true,
        exports: keywords.chain(primitives).map(|(name, label)| (Name::new(name), label)).collect(),
        ..Unit::empty(LibraryName::new(&["cargo-scheme", "primitives"]))
    }
}

/// The primitive that `label` is, if it is one.
pub(crate) fn primitive_of(label: Label) -> Option<Prim> {
    Prim::numbered(label.index).filter(|_| label.unit == PRIMITIVE_UNIT)
}

pub(super) fn keyword_label(keyword: &str) -> Label {
    let index = KEYWORDS.iter().position(|it| it.name == keyword).expect("it is built in");
    Label { unit: KEYWORD_UNIT, index: index as u32, is_top_level: true }
}

pub(super) fn is_builtin(label: Label, keyword: &str) -> bool {
    label.unit == KEYWORD_UNIT && KEYWORDS[label.index as usize].name == keyword
}

/// An identifier that means the built-in `keyword` wherever it is put.
pub(super) fn builtin_identifier(keyword: &str) -> Syntax {
    identifier_for(keyword, keyword_label(keyword))
}

/// An identifier that means `label` wherever it is put.
pub(super) fn identifier_for(name: &str, label: Label) -> Syntax {
    // No program has this mark, so no rib outside can capture the identifier.
    let marks = Wrap::default().with_mark(MarkSupply::new(KEYWORD_UNIT).fresh());
    let (name, rib) = (Name::new(name), Rc::new(Rib::default()));
    rib.bind(name, &marks, label);
    Syntax::new(Form::Identifier(name), None).with_wrap(marks.with_rib(&rib))
}

/// Whether `form` is an identifier that means the built-in `keyword`, under whatever name. One that
/// is not bound at all goes by its spelling, so that `else` and `...` need no import.
pub(super) fn is_keyword(form: &Syntax, keyword: &str) -> bool {
    let Some(name) = form.as_identifier() else { return false };
    match form.resolve() {
        Some(label) => is_builtin(label, keyword),
        None => name.as_str() == keyword,
    }
}

impl Expander<'_, '_, '_> {
    /// The binding of `identifier`, or `None` if it has none.
    pub(super) fn lookup(&mut self, identifier: &Syntax) -> Result<Option<Binding>> {
        let Some(mut label) = identifier.resolve() else {
            // `fluid-let-syntax` may have changed a top-level binding that has no definition.
            let awaited = self.awaited.label(identifier, self.phase);
            return Ok(awaited.and_then(|label| self.bindings.get(&label)).cloned());
        };
        if label.unit != self.unit {
            self.usage.looked_up.extend(identifier.as_identifier());
        }
        if !label.is_top_level && self.is_of_another_level(label) {
            let mut outer = identifier.wrap.labels(name_of(identifier));
            label =
                outer.find(|it| it.is_top_level || !self.is_of_another_level(*it)).unwrap_or(label);
        }
        let owner = self.job.session.unit(label.unit).and_then(|unit| unit.reachable.as_ref());
        if owner.is_some_and(|reachable| reachable.binary_search(&label).is_err()) {
            return Err(self.hidden(identifier, Hidden::NotExported.label()));
        }
        self.binding(label, identifier)
    }

    /// Whether a local variable is no binding here, because levels are separate and it is of another.
    fn is_of_another_level(&self, label: Label) -> bool {
        match (self.bindings.get(&label), self.job.session.unit(label.unit)) {
            (Some(Binding::Variable(_, phase)), _) => {
                self.policy.separates_levels && *phase != self.phase
            }
            (Some(_), _) => false,
            (None, Some(owner)) => owner.declares_phases,
            (None, None) => self.policy.separates_levels,
        }
    }

    fn hidden(&self, identifier: &Syntax, why: Label) -> Box<Diagnostic> {
        self.error(identifier, format!("`{}` is not visible here", name_of(identifier)))
            .help(Hidden::HELP[why.index as usize])
    }

    /// What `label` is bound to. Errors point at `identifier`.
    pub(super) fn binding(&mut self, label: Label, identifier: &Syntax) -> Result<Option<Binding>> {
        if let Some(transformer) = self.higher_macro(label, identifier)? {
            return Ok(Some(Binding::Macro(transformer)));
        } else if let Some(binding) = self.bindings.get(&label) {
            return Ok(Some(binding.clone()));
        }
        match label.unit {
            UnitId::HIDDEN => return Err(self.hidden(identifier, label)),
            KEYWORD_UNIT => return Ok(KEYWORDS.get(label.index as usize).map(Binding::Keyword)),
            PRIMITIVE_UNIT => return Ok(primitive_of(label).map(Binding::Primitive)),
            _ => {}
        }
        if let Some(newer) = self.replacement(label) {
            self.perform(&ExpandTime::Visit(newer.unit))?;
            return self.binding(newer, identifier);
        }
        let unit = self.job.session.unit(label.unit).cloned();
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
        self.bindings.insert(label, Binding::Macro(imported.clone()));
        Ok(Some(Binding::Macro(imported)))
    }

    pub(super) fn new_label(&mut self, is_top_level: bool) -> Label {
        self.next_index += 1;
        Label { unit: self.unit, index: self.next_index - 1, is_top_level }
    }

    /// A variable that no identifier can refer to.
    pub(super) fn temporary(&mut self, name: &str) -> Var {
        Var { id: self.new_label(false).index, name: Name::new(name) }
    }

    /// A top-level variable, of the run or of expansion, that no identifier refers to yet.
    pub(super) fn new_global(&mut self, name: Name, is_meta: bool) -> Label {
        let label = self.new_label(true);
        let meaning =
            if is_meta { Meaning::ExpandTimeVariable(name) } else { Meaning::Variable(name) };
        self.meanings.push((label.index, meaning));
        label
    }

    pub(super) fn identifier(&self, form: &Syntax) -> Result<Name> {
        form.as_identifier().ok_or_else(|| {
            self.error(form, format!("expected an identifier, but found `{}`", show(form)))
        })
    }

    /// Gives `identifier` a new label in `rib`, where it must not have one.
    pub(super) fn bind(&mut self, rib: &Rib, identifier: &Syntax) -> Result<Label> {
        let (name, label) = (self.identifier(identifier)?, self.new_label(false));
        match rib.bind(name, &identifier.wrap, label) {
            None => Ok(label),
            Some(_) => Err(self.error(identifier, format!("`{name}` is bound twice in one scope"))),
        }
    }

    /// Binds `identifier` in `rib` to what `binding` makes of a new variable.
    pub(super) fn bind_scoped(
        &mut self,
        rib: &Rib,
        identifier: &Syntax,
        binding: impl FnOnce(Var, u32) -> Binding,
    ) -> Result<Var> {
        let label = self.bind(rib, identifier)?;
        let var = Var { id: label.index, name: name_of(identifier) };
        self.bindings.insert(label, binding(var, self.phase));
        self.locals.push(label);
        Ok(var)
    }

    pub(super) fn bind_local(&mut self, rib: &Rib, identifier: &Syntax) -> Result<Var> {
        self.bind_scoped(rib, identifier, |var, phase| {
            Binding::Variable(Variable::Local(var), phase)
        })
    }
}
