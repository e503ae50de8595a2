//! What the expansion of a module yields: its interface and its code.

use std::fmt;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, UnitId, Wrap, wire};
use cargo_scheme_runtime::wire;
use sha2::{Digest, Sha256};

use super::LibraryName;
use crate::core::{Expr, TopLevel, Variable};

/// A hash of content. It prints as hexadecimal, and a precision shortens it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Fingerprint(pub [u8; 32]);

impl Fingerprint {
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> Fingerprint {
        let mut hasher = Sha256::new();
        for part in parts {
            hasher.update((part.len() as u64).to_le_bytes());
            hasher.update(part);
        }
        Fingerprint(hasher.finalize().into())
    }

    pub(crate) fn unit_id(self) -> UnitId {
        UnitId(self.0[..8].iter().fold(0, |id, &byte| id << 8 | u64::from(byte)))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    }
}

/// A library or a program, expanded.
pub struct Unit {
    pub id: UnitId,
    /// A program's is the stem of its file.
    pub name: LibraryName,
    pub(crate) version: Vec<u64>,
    /// Nothing imports it, so none of its variables is used from outside.
    pub is_program: bool,
    pub is_standard: bool,
    pub(crate) imports: Vec<(LibraryName, Fingerprint)>,
    /// The units whose bodies run before this one's, in order. They include all that it refers to.
    pub invokes: Vec<UnitId>,
    pub(crate) exports: Vec<(Name, Label)>,
    /// What each of its top-level labels means, sorted by index. Macros reach the unexported too.
    pub(crate) meanings: Vec<(u32, Meaning)>,
    /// The variables that an importer may assign, if its policy allows.
    pub(crate) assignable: Vec<Label>,
    /// If its macros may reach only some of its labels from outside, these.
    pub(crate) reachable: Option<Vec<Label>>,
    /// The module with import identifiers that it carries, if that is all it does.
    pub(crate) template: Option<Label>,
    /// The procedure that runs it, if its body does not.
    pub(crate) invoker: Option<Label>,
    /// What is done again in each expansion that imports it.
    pub(crate) expand_time: Vec<ExpandTime>,
    pub body: Vec<TopLevel>,
    /// No local variable in it has a number as large as this.
    pub var_limit: u32,
    /// Of all the above, and so of all that it imports.
    pub fingerprint: Fingerprint,
}

pub(crate) enum Meaning {
    Variable(Name),
    Rules(Vec<Rule>),
    /// A macro, as the expression that makes its transformer.
    Transformer(Expr),
    /// A variable that exists only while importers are expanded.
    ExpandTimeVariable(Name),
    Module(Interface),
    /// An export that was not bound, and that takes its name's meaning away in an importer.
    Unbound(Name),
    /// The macro with this label, with a rib around all that it introduces.
    Fenced(Label, Rc<Rib>),
}

pub(crate) enum ExpandTime {
    Run(Expr),
    Invoke(UnitId),
    Visit(UnitId),
}

/// What the name of a module is bound to.
#[derive(Clone)]
pub(crate) enum Interface {
    /// The marks of its name where it was declared, and its exports.
    Exports(Wrap, Vec<(Syntax, Label)>),
    Library(LibraryName),
    Template(Template),
}

/// A `module` form that is expanded wherever it is included.
#[derive(Clone)]
pub(crate) struct Template {
    pub keyword: Syntax,
    pub operands: Vec<Syntax>,
    /// What must be bound there: its own import identifiers, and those of what it includes.
    pub imports: Vec<Syntax>,
}

impl Interface {
    pub fn as_template(&self) -> Option<&Template> {
        if let Interface::Template(template) = self { Some(template) } else { None }
    }
}

/// A clause of `syntax-rules`, as syntax with holes.
#[derive(Clone)]
pub(crate) struct Rule {
    pub pattern: Syntax,
    pub template: Syntax,
}

wire!(struct Fingerprint { 0 });
wire!(struct Rule { pattern, template });
wire!(struct Template { keyword, operands, imports });
wire!(enum ExpandTime { 0 Run(code), 1 Invoke(unit), 2 Visit(unit) });
wire!(enum Interface { 0 Exports(marks, exports), 1 Library(name), 2 Template(template) });
wire!(enum Meaning {
    0 Variable(name), 1 Rules(rules), 2 Transformer(code), 3 ExpandTimeVariable(name),
    4 Module(interface), 5 Fenced(label, fence), 6 Unbound(name)
});
wire!(struct Unit {
    id, name, version, is_program, is_standard, imports, invokes, exports, meanings, assignable,
    reachable, template, invoker, expand_time, body, var_limit, fingerprint
});

impl Unit {
    /// Sets the fingerprint of a finished unit.
    pub(crate) fn sealed(self) -> Unit {
        Unit { fingerprint: Fingerprint::of([&wire::encode(&self)[..]]), ..self }
    }

    /// The code that runs a unit which runs on import.
    pub(crate) fn invocation(&self) -> Option<Expr> {
        Some(Expr::call(Expr::Reference(Variable::Global(self.invoker?)), Vec::new(), None))
    }

    pub(crate) fn meaning(&self, index: u32) -> Option<&Meaning> {
        let found = self.meanings.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(&self.meanings[found].1)
    }

    /// Its top-level variables, in the order of their definitions. Two may have one name.
    pub fn variables(&self) -> impl Iterator<Item = (Label, Name)> {
        self.meanings.iter().filter_map(|(index, meaning)| match meaning {
            Meaning::Variable(name) => {
                Some((Label { unit: self.id, index: *index, is_top_level: true }, *name))
            }
            _ => None,
        })
    }
}
