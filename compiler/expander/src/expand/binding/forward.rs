//! References to top-level variables that have no definition yet, and may get one later.
//!
//! Such a reference gets a variable at once, and a check that it has a value. A later definition of
//! the name takes that variable, and the checks go when the unit is finished.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax, UnitId, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Expr, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Expander, name_of};

const CHECK: &str = "%bound";

#[derive(Default)]
pub(crate) struct ForwardReferences {
    /// By name and phase.
    open: FxHashMap<(Name, u32), Entry>,
    /// Those that no definition can take any more.
    closed: Vec<Entry>,
}

struct Entry {
    label: Label,
    /// What the name means if it is never defined.
    default: Option<Expr>,
    /// Its first use.
    used_at: Option<Syntax>,
}

impl ForwardReferences {
    /// The variable that the uses of `identifier` have so far.
    pub fn label(&self, identifier: &Syntax, phase: u32) -> Option<Label> {
        Some(self.open.get(&(identifier.as_identifier()?, phase))?.label)
    }

    /// The variable for a definition of `identifier` to take. If a macro introduces that for the
    /// run, only the same macro use can have meant it.
    pub fn take(&mut self, identifier: &Syntax, phase: u32) -> Option<Label> {
        let key = (name_of(identifier), phase);
        let was_meant = phase > 0
            || identifier.wrap.has_marks_of(&Wrap::default())
            || self.open.get(&key)?.used_at.as_ref().is_some_and(|used| used.binds(identifier));
        was_meant.then(|| self.open.remove(&key)).flatten().map(|entry| entry.label)
    }

    /// The run-time variables that a program left undefined.
    pub fn of(variables: &[(Name, Label)]) -> ForwardReferences {
        let entry = |&(name, label)| ((name, 0), Entry { label, default: None, used_at: None });
        ForwardReferences { open: variables.iter().map(entry).collect(), closed: Vec::new() }
    }

    /// The inverse of [`ForwardReferences::of`].
    pub fn variables(&self) -> Vec<(Name, Label)> {
        let undefined =
            self.open.iter().filter(|((_, phase), it)| *phase == 0 && it.default.is_none());
        let mut variables: Vec<_> = undefined.map(|((name, _), it)| (*name, it.label)).collect();
        variables.sort();
        variables
    }

    /// The run-time variables that are used and never defined, each with its first use, in order.
    pub fn undefined(&self) -> Vec<(Label, &Syntax)> {
        let entries =
            self.open.iter().filter(|((_, phase), it)| *phase == 0 && it.default.is_none());
        let mut uses: Vec<_> =
            entries.filter_map(|(_, it)| Some((it.label, it.used_at.as_ref()?))).collect();
        uses.sort_by_key(|(label, _)| *label);
        uses
    }

    /// What the names that have variables mean, as long as nothing defines those.
    pub fn defaults(&self) -> impl Iterator<Item = &Expr> {
        self.open.values().chain(&self.closed).filter_map(|entry| entry.default.as_ref())
    }

    /// Keeps the variables of the names that are `wanted`, and gives the default of each as its first value.
    pub fn keep_variables(&mut self, wanted: impl Fn(&Syntax) -> bool) -> Vec<(Variable, Expr)> {
        let entries = self.open.values_mut().filter(|it| it.used_at.as_ref().is_some_and(&wanted));
        entries.filter_map(|it| Some((Variable::Global(it.label), it.default.take()?))).collect()
    }

    /// Drops the checks of the variables that `unit` has defined, and puts in the others' defaults.
    pub fn settle(&self, unit: UnitId) -> impl Fn(&mut Expr) + use<> {
        let entries = || self.open.values().chain(&self.closed);
        let undefined: FxHashSet<_> = entries().map(|it| it.label).collect();
        let is_defined = move |label: &Label| label.unit == unit && !undefined.contains(label);
        let defaults = entries().filter_map(|it| Some((it.label, it.default.clone()?)));
        let defaults = defaults.collect();
        move |expr| settle(expr, &is_defined, &defaults)
    }
}

fn settle(
    expr: &mut Expr,
    is_defined: &impl Fn(&Label) -> bool,
    defaults: &FxHashMap<Label, Expr>,
) {
    if let Some(label) = checked_variable(expr).filter(is_defined) {
        *expr = Expr::Reference(Variable::Global(label));
    } else if let Expr::Reference(Variable::Global(label)) = expr
        && let Some(default) = defaults.get(label)
    {
        *expr = default.clone();
    }
    expr.for_each_child_mut(|child| settle(child, is_defined, defaults));
}

/// The variable that `expr` reads with a check.
fn checked_variable(expr: &Expr) -> Option<Label> {
    let Expr::Call(callee, arguments, _) = expr else { return None };
    match (&**callee, arguments.first()?) {
        (Expr::Primitive(it), Expr::Reference(Variable::Global(label))) if it.name == CHECK => {
            Some(*label)
        }
        _ => None,
    }
}

impl Expander<'_> {
    /// Whether a name that is not bound here may yet be defined.
    pub fn allows_forward_references(&self) -> bool {
        self.context.policy.defers_unbound
            || (self.context.policy.phases.are_declared() && self.context.phase > 0)
    }

    /// The variable that a later definition of `identifier` will have.
    pub fn forward_reference(&mut self, identifier: &Syntax, default: Option<Expr>) -> Label {
        let key @ (name, phase) = (name_of(identifier), self.context.phase);
        match self.unit.forward.open.get(&key) {
            Some(&Entry { label, default: ref old, .. }) if old.is_some() == default.is_some() => {
                self.index_use(identifier, label);
                return label;
            }
            // An import has given the name a meaning or taken it away, so the entry is closed.
            Some(_) => self.unit.forward.closed.extend(self.unit.forward.open.remove(&key)),
            None => {}
        }
        let label = self.new_global(name, phase > 0);
        self.index_use(identifier, label);
        let mut used_at = identifier.clone();
        used_at.span = self.span_of(identifier);
        self.unit.forward.open.insert(key, Entry { label, default, used_at: Some(used_at) });
        label
    }

    /// A reference that fails if the variable has no value.
    pub fn checked_reference(&self, label: Label, name: Name) -> Expr {
        self.primitive(CHECK, vec![Expr::Reference(Variable::Global(label)), Expr::symbol(name)])
    }

    /// The error for a name that expand-time code has used, and that is still not defined.
    pub fn still_unbound(&self, name: Option<Name>) -> Option<Box<Diagnostic>> {
        let wanted =
            |(used, phase): &(Name, u32)| *phase > 0 && name.is_none_or(|name| name == *used);
        let entries = self.unit.forward.open.iter().filter(|(key, _)| wanted(key));
        let (_, first) = entries.min_by_key(|(_, entry)| entry.label)?;
        Some(self.unbound(first.used_at.as_ref()?))
    }

    pub fn refuse_free_variables(&self) -> Result<()> {
        self.still_unbound(None).filter(|_| !self.context.policy.defers_unbound).map_or(Ok(()), Err)
    }
}
