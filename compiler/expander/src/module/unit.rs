//! What the expansion of a module yields: its interface and its code.

use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, UnitId, Wrap, wire};
use cargo_scheme_runtime::wire;

use super::{Dialect, Fingerprint, LibraryName, Rust};
use crate::core::{self, Expr, Variable};
use crate::diagnostic::Lint;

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
    /// The units whose bodies run before this one's, in order.
    pub invokes: Vec<UnitId>,
    /// Those that its own code runs. With the above, they include all that it refers to.
    pub links: Vec<UnitId>,
    pub notation: Notation,
    /// Its expand-time code has instances apart from those of the run, even under `eval`.
    pub(crate) declares_phases: bool,
    /// Each phase that uses its macros has its own instances of what they use.
    pub(crate) separates_instances: bool,
    /// The results of its transformers may hold symbols.
    pub(crate) inserts_data: bool,
    pub(crate) exports: Vec<(Name, Label)>,
    /// The exports that cannot be had at run time by name.
    pub(crate) protected: Vec<Name>,
    /// What each of its top-level labels means, sorted by index. Macros reach the unexported too.
    pub(crate) meanings: Vec<(u32, Meaning)>,
    /// Where its variables are defined, by the same index.
    pub(crate) origins: Vec<(u32, Span)>,
    /// The variables that an importer may assign, if its policy allows.
    pub(crate) assignable: Vec<Label>,
    /// The variables that its own macros may assign, wherever they are used.
    pub(crate) assigned_by_macros: Vec<Label>,
    /// If its macros may reach only some of its labels from outside, these.
    pub(crate) reachable: Option<Vec<Label>>,
    /// The module with import identifiers that it carries, if that is all it does.
    pub(crate) template: Option<Label>,
    /// What `#%app` means in it, if it has a language.
    pub(crate) application: Option<Label>,
    /// If it may be declared again, the variables that the new declaration takes over.
    pub(crate) locations: Option<Vec<(Name, Label)>>,
    /// What is done again in each expansion that imports it.
    pub(crate) expand_time: Vec<ExpandTime>,
    /// If all that comes down to doing the same for some standard libraries, those.
    pub(crate) standard_visits: Option<Vec<UnitId>>,
    /// It could be imported just for what it does as it is visited or run.
    pub(crate) has_effects: bool,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) evaluation: Evaluation,
    pub(crate) mentions: Vec<Mention>,
    /// For a program that evaluates code: what it calls each module that it declares, and that
    /// module's own name.
    pub(crate) declares: Vec<(LibraryName, LibraryName)>,
    pub(crate) interaction: Option<Interaction>,
    pub rust: Rust,
    pub body: Vec<core::TopLevel>,
    /// No local variable in it has a number as large as this.
    pub var_limit: u32,
    /// Of all the above, and so of all that it imports.
    pub fingerprint: Fingerprint,
}

/// How much of the expander a unit needs as it runs, itself or through those that run with it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evaluation {
    #[default]
    None,
    Some,
    /// It uses the interaction environment.
    Interactive,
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

/// A module that code names by a literal, to ask for it at run time.
pub(crate) enum Mention {
    Import(Syntax),
    Path(Syntax),
}

/// A program's top level, as its interaction environment starts out.
pub(crate) struct Interaction {
    pub dialect: Dialect,
    pub context: Wrap,
    /// The variables that it defines, and those that it uses without defining them.
    pub variables: Vec<(Name, Label)>,
    pub awaited: Vec<(Name, Label)>,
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
    /// Makes the transformer of this macro.
    Define(Label),
    /// For a binding and a key.
    Property((Label, Label), Expr),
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

wire!(enum Evaluation { 0 None, 1 Some, 2 Interactive });
wire!(enum Mention { 0 Import(spec), 1 Path(path) });
wire!(struct Interaction { dialect, context, variables, awaited });
wire!(struct Warning { lint, span, subject, meant });
wire!(struct Rule { pattern, template });
wire!(struct Template { keyword, operands, imports });
wire!(enum ExpandTime { 0 Run(code), 1 Invoke(unit), 2 Visit(unit), 3 Define(label), 4 Property(key, code) });
wire!(enum Interface { 0 Exports(marks, exports), 1 Library(name), 2 Template(template) });
wire!(enum Meaning {
    0 Variable(name), 1 Rules(rules), 2 Transformer(code), 3 ExpandTimeVariable(name),
    4 Module(interface), 5 Fenced(label, fence), 6 Unbound(name)
});
wire!(struct Unit {
    id, name, version, is_program, is_standard, imports, invokes, links, notation, declares_phases,
    separates_instances, inserts_data, exports, protected, meanings, origins, assignable, assigned_by_macros, reachable, template, application, locations,
    expand_time, standard_visits, has_effects, warnings, evaluation, mentions, declares, interaction, rust, body, var_limit, fingerprint
});

impl Unit {
    pub(crate) fn empty(name: LibraryName) -> Unit {
        Unit {
            id: name.unit_id(),
            name,
            version: Vec::new(),
            is_program: false,
            is_standard: false,
            imports: Vec::new(),
            invokes: Vec::new(),
            links: Vec::new(),
            notation: Notation::default(),
            declares_phases: false,
            separates_instances: false,
            inserts_data: false,
            exports: Vec::new(),
            protected: Vec::new(),
            meanings: Vec::new(),
            origins: Vec::new(),
            assignable: Vec::new(),
            assigned_by_macros: Vec::new(),
            reachable: None,
            template: None,
            application: None,
            locations: None,
            expand_time: Vec::new(),
            standard_visits: None,
            has_effects: false,
            warnings: Vec::new(),
            evaluation: Evaluation::None,
            mentions: Vec::new(),
            declares: Vec::new(),
            interaction: None,
            rust: Rust::default(),
            body: Vec::new(),
            var_limit: 0,
            fingerprint: Fingerprint::default(),
        }
    }

    /// Tells every later pass that others may assign these variables, by an assignment of its own.
    pub(crate) fn expect_assignments(&mut self, variables: impl IntoIterator<Item = Label>) {
        let own = variables.into_iter().filter(|label| label.unit == self.id).map(Variable::Global);
        self.body.extend(own.map(|it| (None, Expr::Assign(it, Box::new(Expr::Reference(it))))));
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
        self.invokes.iter().chain(&self.links).copied()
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
