//! What labels are bound to, and how new bindings are made.

use std::rc::Rc;

use cargo_scheme_runtime::machine::Root;
use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, UnitId};

use super::forms::{KEYWORDS, Keyword};
use super::{Expander, name_of};
use crate::core::{Prim, Var, Variable};
use crate::diagnostic::Result;
use crate::module::{Fingerprint, LibraryName, Meaning, Rule, Unit};
use crate::source::show;

/// The units that built-in labels belong to. Their indices are rows of the two tables.
const KEYWORD_UNIT: UnitId = UnitId(0);
const PRIMITIVE_UNIT: UnitId = UnitId(1);

#[derive(Clone)]
pub(super) enum Binding {
    /// A variable of the unit being expanded, and its phase.
    Variable(Variable, u32),
    /// A variable of another unit.
    Imported(Label),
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
    Procedure { procedure: Root, handles_set: bool },
}

/// `(cargo-scheme primitives)`: every built-in keyword and primitive.
pub(crate) fn primitives_library() -> Unit {
    let keywords =
        (0..).zip(KEYWORDS).map(|(index, it)| (it.name, Label { unit: KEYWORD_UNIT, index }));
    let primitives =
        Prim::all().map(|it| (it.name, Label { unit: PRIMITIVE_UNIT, index: it.number() }));
    let name = LibraryName::new(&["cargo-scheme", "primitives"]);
    Unit {
        id: name.unit_id(),
        name,
        version: Vec::new(),
        is_program: false,
        is_standard: true,
        imports: Vec::new(),
        invokes: Vec::new(),
        exports: keywords.chain(primitives).map(|(name, label)| (Name::new(name), label)).collect(),
        meanings: Vec::new(),
        body: Vec::new(),
        var_limit: 0,
        fingerprint: Fingerprint::default(),
    }
}

/// Whether `form` is an identifier that means the built-in `keyword`, under whatever name. One that
/// is not bound at all goes by its spelling, so that `else` and `...` need no import.
pub(super) fn is_keyword(form: &Syntax, keyword: &str) -> bool {
    let Some(name) = form.as_identifier() else { return false };
    match form.resolve() {
        Some(label) => label.unit == KEYWORD_UNIT && KEYWORDS[label.index as usize].name == keyword,
        None => name.as_str() == keyword,
    }
}

impl Expander<'_, '_, '_> {
    /// The binding of `identifier`, or `None` if it has none.
    pub(super) fn lookup(&mut self, identifier: &Syntax) -> Result<Option<Binding>> {
        let Some(label) = identifier.resolve() else { return Ok(None) };
        match label.unit {
            KEYWORD_UNIT => return Ok(KEYWORDS.get(label.index as usize).map(Binding::Keyword)),
            PRIMITIVE_UNIT => return Ok(Prim::numbered(label.index).map(Binding::Primitive)),
            _ => {}
        }
        if let Some(binding) = self.bindings.get(&label) {
            return Ok(Some(binding.clone()));
        }
        let unit = self.job.session.unit(label.unit).cloned();
        let imported = match unit.as_deref().and_then(|unit| unit.meaning(label.index)) {
            Some(Meaning::Variable(_)) => return Ok(Some(Binding::Imported(label))),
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

    pub(super) fn new_label(&mut self) -> Label {
        self.next_index += 1;
        Label { unit: self.unit, index: self.next_index - 1 }
    }

    /// A variable that no identifier can refer to.
    pub(super) fn temporary(&mut self, name: &str) -> Var {
        Var { id: self.new_label().index, name: Name::new(name) }
    }

    /// A top-level variable that no identifier refers to yet.
    pub(super) fn new_global(&mut self, name: Name) -> Label {
        let label = self.new_label();
        self.meanings.push((label.index, Meaning::Variable(name)));
        label
    }

    pub(super) fn identifier(&self, form: &Syntax) -> Result<Name> {
        form.as_identifier().ok_or_else(|| {
            self.error(form, format!("expected an identifier, but found `{}`", show(form)))
        })
    }

    /// Gives `identifier` a new label in `rib`, where it must not have one.
    pub(super) fn bind(&mut self, rib: &Rib, identifier: &Syntax) -> Result<Label> {
        let (name, label) = (self.identifier(identifier)?, self.new_label());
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
