//! What the expansion of a module yields: its interface, its code, and what its `eval` needs.

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Label, Name, Span, UnitId, wire};

use super::{Evaluation, Fingerprint, Interface, LibraryName, Meaning, Rust};
use crate::core::{self, Expr, Variable};
use crate::diagnostic::Lint;

/// A library or a program, expanded.
pub struct Unit {
    pub id: UnitId,
    /// A program's is the stem of its file.
    pub name: LibraryName,
    pub(crate) version: Vec<u64>,
    /// The file that it is from, as positions name it. One that is built in has none.
    pub file: Option<Name>,
    /// Nothing imports it, so none of its variables is used from outside.
    pub is_program: bool,
    pub is_standard: bool,
    pub notation: Notation,
    pub(crate) imports: Vec<(LibraryName, Fingerprint)>,
    pub(crate) interface: Interface,
    pub code: Code,
    pub(crate) evaluation: Evaluation,
    pub(crate) warnings: Vec<Warning>,
    /// For a script, what could not be done as it was compiled. Every command warns of these.
    pub cautions: Vec<String>,
    /// Of all the above, and so of all that it imports.
    pub fingerprint: Fingerprint,
}

/// What a unit does when it runs.
#[derive(Default)]
pub struct Code {
    /// The units whose bodies run before this one's, in order.
    pub invokes: Vec<UnitId>,
    /// Those that its own code runs. With the above, they include all that it refers to.
    pub links: Vec<UnitId>,
    pub body: Vec<core::TopLevel>,
    /// No local variable in it has a number as large as this.
    pub var_limit: u32,
    pub rust: Rust,
}

/// What only the expansion itself can notice.
pub(crate) struct Warning {
    pub lint: Lint,
    pub span: Span,
    /// The name, or the import.
    pub subject: Name,
    /// The name that was probably meant.
    pub meant: Option<Name>,
}

wire!(struct Warning { lint, span, subject, meant });
wire!(struct Code { invokes, links, body, var_limit, rust });
wire!(struct Unit {
    id, name, version, file, is_program, is_standard, notation, imports, interface, code, evaluation,
    warnings,
    cautions,
    fingerprint
});

impl Unit {
    pub(crate) fn empty(name: LibraryName) -> Unit {
        Unit {
            id: name.unit_id(),
            name,
            version: Vec::new(),
            file: None,
            is_program: false,
            is_standard: false,
            notation: Notation::default(),
            imports: Vec::new(),
            interface: Interface::default(),
            code: Code::default(),
            evaluation: Evaluation::default(),
            warnings: Vec::new(),
            cautions: Vec::new(),
            fingerprint: Fingerprint::default(),
        }
    }

    /// The id of a program's unit, which no library's name gives.
    pub(crate) fn program_id() -> UnitId {
        Fingerprint::of([]).unit_id()
    }

    /// Tells every later pass that others may assign these variables, by an assignment of its own.
    pub(crate) fn expect_assignments(&mut self, variables: impl IntoIterator<Item = Label>) {
        let own = variables.into_iter().filter(|label| label.unit == self.id).map(Variable::Global);
        self.code
            .body
            .extend(own.map(|it| (None, Expr::Assign(it, Box::new(Expr::Reference(it))))));
    }

    /// Sets the fingerprint of a finished unit.
    pub(crate) fn sealed(self) -> Unit {
        Unit { fingerprint: Fingerprint::of([&wire::encode(&self)[..]]), ..self }
    }

    /// The code that runs it, unless it has run.
    pub(crate) fn invocation(&self) -> Expr {
        Expr::primitive("%invoke", vec![Expr::immediate(self.id.instance())], None)
    }

    /// The code that puts it in the place of an earlier declaration.
    pub(crate) fn succession_of(&self, old: &Unit) -> Expr {
        let instances = [old, self].map(|unit| Expr::immediate(unit.id.instance()));
        Expr::primitive("%redeclare", instances.into(), None)
    }

    /// All the units that it runs, or that run before it.
    pub fn dependencies(&self) -> impl Iterator<Item = UnitId> {
        self.code.invokes.iter().chain(&self.code.links).copied()
    }

    pub(crate) fn export(&self, name: &str) -> Option<Label> {
        self.interface
            .exports
            .iter()
            .find(|export| export.0.as_str() == name)
            .map(|export| export.1)
    }

    /// Whether it exports its own variable `label`, but only under protected names.
    pub(crate) fn protects(&self, label: Label) -> bool {
        let Interface { exports, protected, .. } = &self.interface;
        let names = || exports.iter().filter(|export| export.1 == label).map(|export| export.0);
        !protected.is_empty()
            && names().next().is_some()
            && names().all(|name| protected.contains(&name))
    }

    pub(crate) fn meaning(&self, index: u32) -> Option<&Meaning> {
        let found =
            self.interface.meanings.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(&self.interface.meanings[found].1)
    }

    /// Its top-level variables, in the order of their definitions. Two may have one name.
    pub fn variables(&self) -> impl Iterator<Item = (Label, Name)> {
        self.interface.meanings.iter().filter_map(|(index, meaning)| match meaning {
            Meaning::Variable(name) => {
                Some((Label { unit: self.id, index: *index, is_top_level: true }, *name))
            }
            _ => None,
        })
    }
}
