//! The warnings that only the expansion can give: of unused imports, and of the variables that a
//! script uses and never defines.
//!
//! An import counts as used if one of its names is looked up, or is so much as spelled in the module.
//! That covers the templates and literals of macros that only importers use.

use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax, Wrap};
use rustc_hash::FxHashSet;

use crate::core::{Expr, Variable};
use crate::diagnostic::{Lint, nearest};
use crate::expand::errors::recovery::Doubts;
use crate::expand::{Expander, name_of};
use crate::module::{ExpandTime, ImportSet, Imported, LibraryName, Need, Origin, Unit, Warning};
use crate::source::show;

/// To import one of these is to say what language the module is in.
const LANGUAGES: [&[&str]; 6] = [
    &["scheme", "base"],
    &["scheme", "r5rs"],
    &["rnrs"],
    &["rnrs", "base"],
    &["chezscheme"],
    &["mzscheme"],
];

const MOST_UNBOUND: usize = 100;

#[derive(Default)]
pub(crate) struct Usage {
    imports: Vec<Offer>,
    pub looked_up: FxHashSet<Name>,
    /// In a form of a namespace, the top-level labels of evaluated code that it has looked up.
    pub own_labels: FxHashSet<Label>,
    /// The forms that came from other files.
    pub included: Vec<Syntax>,
    /// What the uses of unbound keywords may have been meant to define.
    pub doubts: Doubts,
}

/// What one import spec has bound.
struct Offer {
    /// The library, as it was written.
    subject: Name,
    span: Span,
    names: Vec<Name>,
    /// Where each name stands, if the spec lists them all.
    listed: Vec<Span>,
    /// The spec could be there for what the library does.
    has_effects: bool,
}

impl Expander<'_> {
    /// Notes that the import spec at `span`, which takes `set` of `unit`, has bound `imports`.
    pub fn note_offer(
        &mut self,
        unit: &Unit,
        set: &ImportSet,
        imports: &[Imported],
        span: Option<Span>,
    ) {
        let is_by_hand = |it: &Imported| it.marks.has_marks_of(&Wrap::default());
        let is_implicit = |it: &Imported| it.name.as_str().starts_with("#%");
        let is_language = || LANGUAGES.iter().any(|it| unit.name == LibraryName::new(it));
        let Some(span) = span.filter(|_| self.unit.recovery.is_on && !self.job().is_standard)
        else {
            return;
        };
        let listed: Option<Vec<_>> = match set {
            ImportSet::Only(_, names) => names.iter().map(|it| it.span).collect(),
            _ if is_language() => return,
            _ => None,
        };
        let subject = match set.origin() {
            Origin::Library(_, _, Some(form)) | Origin::Module(form) => Name::new(&show(form)),
            Origin::Library(_, _, None) => return,
        };
        if imports.iter().all(|it| is_by_hand(it) && !is_implicit(it)) && !imports.is_empty() {
            let (names, listed) =
                (imports.iter().map(|it| it.name).collect(), listed.unwrap_or_default());
            let has_effects = unit.interface.has_effects;
            self.unit.usage.imports.push(Offer { subject, span, names, listed, has_effects });
        }
    }

    /// The warnings for `unit`, which is finished, and whose forms were `body`.
    pub fn warnings(&mut self, unit: &Unit, body: &[Syntax]) -> Vec<Warning> {
        // Evaluated code may use or define any name of a top level that it shares.
        if unit.evaluation.interaction.is_some() {
            return Vec::new();
        }
        let mut warnings = self.unused_imports(body);
        if unit.evaluation.need == Need::None {
            warnings.extend(self.unbound_variables());
        }
        warnings
    }

    fn unused_imports(&self, body: &[Syntax]) -> Vec<Warning> {
        let Usage { imports, looked_up, included, .. } = &self.unit.usage;
        if imports.iter().all(|it| it.unused(|name| looked_up.contains(name)).is_empty()) {
            return Vec::new();
        }
        let is_apart = |keyword: Name| match keyword.as_str() {
            "import" | "import-only" | "import-for-all" | "include-module" => true,
            "require" | "require-for-syntax" => true,
            "module" => self.context.policy.runs_in_order,
            _ => false,
        };
        let spelled = Syntax::names_in(&[body, included].concat(), is_apart);
        let is_used = |name: &Name| looked_up.contains(name) || spelled.contains(name);
        let warning =
            |(subject, span)| Warning { lint: Lint::UnusedImport, span, subject, meant: None };
        imports.iter().flat_map(|it| it.unused(is_used)).map(warning).collect()
    }

    fn unbound_variables(&self) -> Vec<Warning> {
        let undefined = self.unit.forward.undefined().into_iter().filter(|(label, identifier)| {
            !self.unit.assignments.contains_key(label)
                && !self.unit.usage.doubts.cover(name_of(identifier))
        });
        let warning = |(_, identifier): (_, &Syntax)| {
            let subject = name_of(identifier);
            let meant =
                nearest(subject.as_str(), identifier.wrap.visible_names(), |it| it.as_str());
            Some(Warning { lint: Lint::UnboundVariable, span: identifier.span?, subject, meant })
        };
        undefined.take(MOST_UNBOUND).filter_map(warning).collect()
    }

    /// Whether visiting or running `unit` may do more than make its definitions.
    pub fn has_effects(&self, unit: &Unit) -> bool {
        let acts =
            |step: &ExpandTime| matches!(step, ExpandTime::Run(_) | ExpandTime::Property(..));
        !unit.is_standard
            && (self.unit.imports.iter().any(|(import, _)| import.interface.has_effects)
                || self.unit.expand_time.iter().any(acts)
                || !self.unit.rust.crates.is_empty()
                || unit.code.body.iter().any(|(label, code)| match (label, code) {
                    (None, Expr::Assign(Variable::Global(own), value)) if own.unit == unit.id => {
                        self.may_act(value, true)
                    }
                    _ => self.may_act(code, label.is_some()),
                }))
    }

    /// Where a value `is_kept`, a standard procedure is taken to be called for it.
    fn may_act(&self, code: &Expr, is_kept: bool) -> bool {
        let mut acts = match code {
            Expr::Lambda(_) => return false,
            Expr::Assign(variable, _) => matches!(variable, Variable::Global(_)),
            Expr::Call(callee, ..) => match **callee {
                Expr::Primitive(it) => {
                    it.effect > Effect::Allocates && !(is_kept && it.name.contains("record"))
                }
                Expr::Reference(Variable::Global(label)) => {
                    !(is_kept && self.units().get(label.unit).is_some_and(|it| it.is_standard))
                }
                _ => true,
            },
            _ => false,
        };
        let is_block = matches!(code, Expr::Block(..));
        code.for_each_child(|child| acts = acts || self.may_act(child, is_kept && !is_block));
        acts
    }
}

impl Offer {
    /// The whole import, or each name that it lists in vain.
    fn unused(&self, is_used: impl Fn(&Name) -> bool) -> Vec<(Name, Span)> {
        if !self.names.iter().any(&is_used) && !self.has_effects {
            return vec![(self.subject, self.span)];
        }
        let listed = self.names.iter().copied().zip(self.listed.iter().copied());
        listed.filter(|(name, _)| !is_used(name)).collect()
    }
}
