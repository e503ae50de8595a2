//! A top level that outlives its forms: that of the REPL, or an environment of `eval`.

pub(super) mod live;
pub(super) mod modules;
mod reload;

use std::cell::RefCell;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Syntax, UnitId, Wrap};
use cargo_scheme_runtime::value::Value;

use self::modules::ModuleTable;
use super::binding::Binding;
use super::binding::forward::ForwardReferences;
use super::binding::scope::Scope;
use super::binding::yielding::defined_name;
use super::body::Body;
use super::keyword::builtin_identifier;
use super::unit::read_imports;
use super::{Context, Expander, Timing, name_of};
use crate::core::definedness::Definition;
use crate::core::{Expr, Statement, Variable};
use crate::diagnostic::Result;
use crate::module::{Declaration, ExpandTime, Meaning, Policy, Redefinition, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Namespace {
    policy: Policy,
    /// What it starts with.
    base: Wrap,
    /// All that is bound in it now.
    context: RefCell<Wrap>,
    /// If definitions may be made in it. They are taken out while a form is expanded.
    open: RefCell<Option<Definitions>>,
    pub modules: Rc<ModuleTable>,
    /// The module whose body it is.
    inside: Option<Rc<Unit>>,
}

struct Definitions {
    scope: Scope,
    forward: ForwardReferences,
    yielding: FxHashSet<(Name, Label)>,
}

impl Namespace {
    /// One with the bindings of `base`. If it `is_open`, it takes definitions.
    pub fn new(policy: Policy, base: Wrap, is_open: bool, modules: Rc<ModuleTable>) -> Namespace {
        if !is_open {
            let (policy, context) = (Policy { defers_unbound: false, ..policy }, base.clone());
            return Namespace {
                policy,
                base,
                context: context.into(),
                open: None.into(),
                modules,
                inside: None,
            };
        }
        let policy = Policy {
            redefinition: Redefinition::OfAll,
            defers_unbound: true,
            redeclares_modules: true,
            ..policy
        };
        let scope = Scope::outermost(&Rc::default(), policy);
        let context = scope.context(0).around(&base).into();
        let definitions = Definitions {
            scope,
            forward: ForwardReferences::default(),
            yielding: FxHashSet::default(),
        };
        Namespace { policy, base, context, open: Some(definitions).into(), modules, inside: None }
    }

    pub fn with_modules(self, modules: Rc<ModuleTable>) -> Namespace {
        Namespace { modules, ..self }
    }

    /// With these for its imports that give way to a definition.
    fn with_yielding(self, yielding: FxHashSet<(Name, Label)>) -> Namespace {
        self.open.borrow_mut().iter_mut().for_each(|it| it.yielding = yielding.clone());
        self
    }

    fn yielding(&self) -> FxHashSet<(Name, Label)> {
        self.open.borrow().as_ref().map(|it| it.yielding.clone()).unwrap_or_default()
    }

    /// A new one with the same bindings. Those of variables are shared, until a definition hides them.
    pub fn copy(&self, is_open: bool) -> Namespace {
        Namespace::new(
            self.policy,
            self.context.borrow().clone(),
            is_open,
            Rc::clone(&self.modules),
        )
        .with_yielding(self.yielding())
    }

    pub fn is_open(&self) -> bool {
        self.open.borrow().is_some()
    }

    /// `form`, with the meanings that it has here.
    pub fn place(&self, form: &Syntax) -> Syntax {
        form.with_wrap(self.context.borrow().around(&form.wrap))
    }

    pub fn names(&self) -> Vec<Name> {
        self.context.borrow().visible_names()
    }

    /// The labels of its own that source text can name.
    pub fn named_labels(&self) -> FxHashSet<Label> {
        let open = self.open.borrow();
        let named = |it: &Definitions| {
            [it.scope.bindings(&Wrap::default()), it.forward.variables()].concat()
        };
        open.iter().flat_map(named).map(|(_, label)| label).collect()
    }

    /// Takes away whatever has one of these labels.
    pub fn forget(&self, labels: &FxHashSet<Label>) {
        if let Some(Definitions { scope, .. }) = &mut *self.open.borrow_mut() {
            scope.rib.retain(|label| !labels.contains(&label));
            scope.variables.retain(|label| !labels.contains(label));
        }
    }

    /// A name for each binding that has one, and for each variable that is used and not yet defined.
    pub fn variable_names(&self) -> FxHashMap<Label, Name> {
        let bound = self
            .names()
            .into_iter()
            .filter_map(|name| Some((name, self.context.borrow().resolve(name)?)));
        let forward =
            self.open.borrow().as_ref().map(|it| it.forward.variables()).unwrap_or_default();
        bound.chain(forward).map(|(name, label)| (label, name)).collect()
    }
}

impl Expander<'_> {
    fn under(&mut self, policy: Policy) -> Expander<'_> {
        self.within(Context { policy, ..self.context.clone() })
    }

    /// A new namespace, with what the header of `module` imports.
    pub fn new_namespace(&mut self, module: &Declaration, is_open: bool) -> Result<Namespace> {
        let (_, header) = self.under(module.policy).open(module)?;
        Ok(Namespace::new(
            module.policy,
            header.outside,
            is_open,
            Rc::clone(&self.registry.modules),
        )
        .with_yielding(self.unit.yielding.clone()))
    }

    /// The namespace of the body of `module`, if that has kept what it takes.
    pub fn open_module(
        &mut self,
        module: &Rc<Unit>,
        policy: Policy,
    ) -> Result<Option<Rc<Namespace>>> {
        let Some(inside) = &module.evaluation.inside else { return Ok(None) };
        self.perform(&ExpandTime::Visit(module.id))?;
        let (key, modules) = (
            (module.id, self.registry.instances.tier_of(module)),
            Rc::clone(&self.registry.modules),
        );
        let new = || {
            let namespace = Namespace::new(policy, inside.context.clone(), true, modules);
            Rc::new(Namespace { inside: Some(Rc::clone(module)), ..namespace })
        };
        Ok(Some(Rc::clone(self.registry.opened.entry(key).or_insert_with(new))))
    }

    /// The top level of the running `program`, over `fresh`. New definitions assign its variables.
    pub fn resume_top_level(&mut self, program: &Unit, fresh: Namespace) -> Result<Namespace> {
        let Some(interaction) = &program.evaluation.interaction else { return Ok(fresh) };
        self.perform(&ExpandTime::Visit(program.id))?;
        let yielding = fresh.yielding();
        let namespace = Namespace::new(
            fresh.policy,
            interaction.context.around(&fresh.base),
            true,
            fresh.modules,
        )
        .with_yielding(yielding);
        let mut inside = self.under(namespace.policy);
        if let Some(Definitions { scope, forward, .. }) = &mut *namespace.open.borrow_mut() {
            let mut body = Body::new(std::mem::take(scope), true);
            let anywhere = Syntax::list(Vec::new(), None);
            for &(name, label) in &interaction.variables {
                inside.declare(&mut body, &anywhere.with_name(name), label, None)?;
                body.scope.variables.insert(label);
            }
            (*scope, *forward) = (body.scope, ForwardReferences::of(&interaction.undefined));
        }
        program.variables().for_each(|(label, _)| inside.bind_evaluated(label));
        Ok(namespace)
    }

    /// Whether `identifier` is a variable of `namespace` that has a value.
    pub fn has_value_in(&mut self, namespace: &Namespace, identifier: &Syntax) -> Result<bool> {
        let variable = match self.lookup(&namespace.place(identifier))? {
            Some(Binding::Imported(_) | Binding::Primitive(_)) => return Ok(true),
            Some(Binding::Variable(Variable::Global(label), _) | Binding::ExpandTime(label, 0)) => {
                Some(label)
            }
            Some(_) => None,
            None => namespace.open.borrow().as_ref().and_then(|it| it.forward.label(identifier, 0)),
        };
        Ok(variable.is_some_and(|it| self.registry.instances.value_of(it) != Value::UNDEFINED))
    }

    /// The code of a form that has been placed in `namespace`.
    pub fn expand_in(&mut self, namespace: &Namespace, form: Syntax) -> Result<Expr> {
        let (first_label, instances) = (self.registry.next_index, &mut self.registry.instances);
        instances.level = instances.level_for_syntax(namespace.policy.phases.are_declared());
        let code = match namespace.open.take() {
            None => {
                self.under(Policy { defers_unbound: false, ..namespace.policy }).expression(&form)
            }
            Some(Definitions { scope, forward, yielding }) => {
                (self.unit.yielding, self.unit.is_open_ended) = (yielding, true);
                let (mut body, mut inside) = (Body::new(scope, true), self.under(namespace.policy));
                (inside.unit.forward, inside.unit.inside) = (forward, namespace.inside.clone());
                let code = inside.top_level_form(&mut body, form);
                inside.bind_new_variables();
                namespace.context.replace(body.scope.context(0).around(&namespace.base));
                let forward = std::mem::take(&mut self.unit.forward);
                let yielding = std::mem::take(&mut self.unit.yielding);
                self.unit.is_open_ended = false;
                namespace.open.replace(Some(Definitions { scope: body.scope, forward, yielding }));
                code
            }
        };
        self.registry.instances.level = 0;
        self.forget_local_macros(first_label);
        code
    }

    /// Makes a variable, with no value yet, of each keyword that yields and that `forms` define.
    pub fn withdraw_from(&mut self, namespace: &Namespace, forms: &[Syntax]) -> Result<()> {
        let anywhere = Syntax::list(Vec::new(), None);
        self.unit.yielding = namespace.yielding();
        let identifiers = forms
            .iter()
            .filter_map(defined_name)
            .map(|name| namespace.place(&anywhere.with_name(name)));
        let is_in_the_way = |it: &Syntax| {
            it.resolve().is_some_and(|label| self.is_yielding_keyword(name_of(it), label))
        };
        for keyword in Vec::from_iter(identifiers.filter(is_in_the_way)) {
            self.make_variable(namespace, &anywhere.with_name(name_of(&keyword)))?;
        }
        Ok(())
    }

    /// Makes `name` a variable of `namespace`, and leaves its value as it is.
    pub fn make_variable(&mut self, namespace: &Namespace, name: &Syntax) -> Result<Label> {
        let definition = vec![builtin_identifier("define"), name.clone(), name.clone()];
        // Its code is not run.
        self.expand_in(namespace, namespace.place(&Syntax::list(definition, None)))?;
        namespace.place(name).resolve().ok_or_else(|| self.unbound(name))
    }

    fn top_level_form(&mut self, body: &mut Body, form: Syntax) -> Result<Expr> {
        self.scan(body, vec![form])?;
        self.bind_new_variables();
        let mut definitions = self.expand_deferred(body)?;
        self.bind_new_variables();
        read_imports(&mut definitions, std::mem::take(&mut body.hidden_imports));
        let result = definitions
            .pop_if(|last| last.variable.is_none())
            .map_or(Expr::UNSPECIFIED, |last| last.value);
        let first =
            (!definitions.is_empty()).then(|| Statement::Run(Definition::sequence(definitions)));
        Ok(Expr::block(Vec::from_iter(first), result))
    }

    /// Frees the local macros from the label `first` on, unless a lasting one could expand into them.
    fn forget_local_macros(&mut self, first: u32) {
        let (unit, end) = (self.unit.id, self.registry.next_index);
        let labels =
            |is_top_level| (first..end).map(move |index| Label { unit, index, is_top_level });
        if labels(true)
            .any(|label| matches!(self.registry.bindings.get(&label), Some(Binding::Macro(_))))
        {
            return;
        }
        labels(false).for_each(|label| self.registry.forget(label));
    }

    fn bind_new_variables(&mut self) {
        for (index, meaning) in std::mem::take(&mut self.unit.meanings) {
            if let Meaning::Variable(_) = meaning {
                self.bind_evaluated(Label { unit: self.unit.id, index, is_top_level: true });
            }
        }
    }

    /// A variable of a top level whose forms are evaluated in turn. Its definition may fail; and
    /// once that has run, later transformers can use it, unless phases are declared.
    fn bind_evaluated(&mut self, label: Label) {
        let binding = match self.context.policy.phases.are_declared() {
            true => Binding::Variable(Variable::Global(label), 0),
            false => Binding::ExpandTime(label, 0),
        };
        self.registry.bindings.insert(label, binding);
        self.registry.unsure.insert(label);
    }

    /// The units that are to run first, because of the imports after the first `known`. Those that
    /// the code runs itself get their instances.
    pub fn imported_since(&mut self, known: usize) -> Vec<UnitId> {
        let mut first = Vec::new();
        for index in known..self.unit.imports.len() {
            match &self.unit.imports[index] {
                (unit, Timing::Before) if !unit.is_standard => first.push(unit.id),
                (unit, Timing::InPlace) => _ = self.instance_of(unit.id),
                _ => {}
            }
        }
        first
    }
}
