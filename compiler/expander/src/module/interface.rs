//! What a unit is to the expansion of its importers.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::wire;
use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, UnitId, Wrap};

use super::{Assigners, LibraryName, Phases};
use crate::core::Expr;

#[derive(Default)]
pub(crate) struct Interface {
    pub exports: Vec<(Name, Label)>,
    /// The exports that give way to an importer's own definition of the name, and to any other import
    /// of it, sorted. So a built-in library can gain a name, and break no program.
    pub yielding: Vec<Name>,
    /// The exports that cannot be had at run time by name.
    pub protected: Vec<Name>,
    /// The protected exports of others that it uses.
    pub protected_uses: Vec<(UnitId, Name)>,
    /// What each of its top-level labels means, sorted by index. Macros reach the unexported too.
    pub meanings: Vec<(u32, Meaning)>,
    /// Where its variables are defined, by the same index.
    pub origins: Vec<(u32, Span)>,
    /// If its macros may reach only some of its labels from outside, these.
    pub reachable: Option<Vec<Label>>,
    pub assigners: Assigners,
    /// The variables that an importer may assign, if its policy allows.
    pub assignable: Vec<Label>,
    /// The variables that its own macros may assign, wherever they are used.
    pub assigned_by_macros: Vec<Label>,
    pub phases: Phases,
    /// The results of its transformers may hold symbols.
    pub inserts_data: bool,
    /// The module with import identifiers that it carries, if that is all it does.
    pub template: Option<Label>,
    /// What `#%app` means in it, if it has a language.
    pub application: Option<Label>,
    /// If it may be declared again, the variables that the new declaration takes over.
    pub locations: Option<Vec<(Name, Label)>>,
    /// What is done again in each expansion that imports it.
    pub expand_time: Vec<ExpandTime>,
    /// If all that comes down to doing the same for some standard libraries, those.
    pub standard_visits: Option<Vec<UnitId>>,
    /// It could be imported just for what it does as it is visited or run.
    pub has_effects: bool,
}

pub(crate) enum Meaning {
    Variable(Name),
    Rules(Vec<Rule>),
    /// A macro, as the expression that makes its transformer.
    Transformer(Expr),
    /// A variable that exists only while importers are expanded.
    ExpandTimeVariable(Name),
    Module(ModuleBinding),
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
pub(crate) enum ModuleBinding {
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

impl ModuleBinding {
    pub fn as_template(&self) -> Option<&Template> {
        if let ModuleBinding::Template(template) = self { Some(template) } else { None }
    }
}

/// A clause of `syntax-rules`, as syntax with holes.
#[derive(Clone)]
pub(crate) struct Rule {
    pub pattern: Syntax,
    pub template: Syntax,
}

wire!(struct Rule { pattern, template });
wire!(struct Template { keyword, operands, imports });
wire!(enum ExpandTime { 0 Run(code), 1 Invoke(unit), 2 Visit(unit), 3 Define(label), 4 Property(key, code) });
wire!(enum ModuleBinding { 0 Exports(marks, exports), 1 Library(name), 2 Template(template) });
wire!(enum Meaning {
    0 Variable(name), 1 Rules(rules), 2 Transformer(code), 3 ExpandTimeVariable(name),
    4 Module(interface), 5 Fenced(label, fence), 6 Unbound(name)
});
wire!(struct Interface {
    exports,
    yielding,
    protected,
    protected_uses, meanings, origins, reachable, assigners, assignable, assigned_by_macros, phases,
    inserts_data, template, application, locations, expand_time, standard_visits, has_effects
});
