//! The expansion of a whole module: its imports, its body and its exports.

mod assignable;
mod builder;
mod exports;
mod imports;
mod inspectors;
mod mentions;
mod provided;
mod redeclaration;
mod usage;

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, UnitId, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::scope::Scope;
use super::body::Body;
use super::errors::recovery::Recovery;
use super::script::{Fallback, Script};
use super::{Context, Expander, Loader};
use crate::core::definedness::{self, Definition};
use crate::core::{Expr, Variable};
use crate::diagnostic::Result;
use crate::module::{
    self, Declaration, Dialect, Export, Imported, Interface, LibraryName, Meaning, Need, Policy,
    Unit,
};

pub(crate) use self::builder::{Timing, UnitBuilder};
pub(crate) use self::mentions::DYNAMIC;

pub(crate) fn unit(loader: &mut dyn Loader, module: Declaration) -> Result<Unit> {
    let (declared, mut fallback) = (loader.job().declarations.len(), None);
    let notes = module.interaction.and_then(|_| loader.job().notes.clone());
    loop {
        match attempt(loader, &module, fallback) {
            ControlFlow::Break(outcome) => return outcome,
            ControlFlow::Continue(next) => fallback = Some(next),
        }
        loader.job_mut().declarations.truncate(declared);
        loader.job_mut().notes.clone_from(&notes);
    }
}

/// Only a script may need more than one.
fn attempt(
    loader: &mut dyn Loader,
    module: &Declaration,
    fallback: Option<Fallback>,
) -> ControlFlow<Result<Unit>, Fallback> {
    let id = module.name.as_ref().map_or_else(Unit::program_id, LibraryName::unit_id);
    let name = module.name.clone().unwrap_or_else(|| LibraryName(vec![loader.job().file_stem()]));
    let Policy { assigners, phases, inserts_data, .. } = module.policy;
    let mut unit = Unit {
        id,
        is_program: module.name.is_none(),
        version: module.version.clone(),
        is_standard: loader.job().is_standard,
        notation: module.policy.notation,
        file: Some(loader.job().file),
        interface: Interface { assigners, phases, inserts_data, ..Interface::default() },
        ..Unit::empty(name)
    };
    let registry = &mut loader.new_registry(id, unit.notation);
    let is_script = module.interaction.is_some();
    let earlier = (is_script && !phases.are_declared()).then(Default::default);
    let mut builder = UnitBuilder { recovery: Recovery::on(), earlier, ..UnitBuilder::new(id) };
    let context = Context::top_level(module.policy);
    let limit = fallback.as_ref().map_or(usize::MAX, |it| it.limit);
    builder.cautions.extend(fallback.map(|it| it.caution));
    let mut expander = Expander { loader, registry, unit: &mut builder, context };
    let outcome = expander.fill_unit(&mut unit, module, limit);
    let is_finished = outcome.is_ok();
    let outcome = expander.unit.recovery.conclude(outcome);
    let fallback = expander.fallback(outcome.as_ref().err().map(|errors| &**errors));
    let outcome = expander.tolerate(outcome, is_finished);
    loader.job_mut().consulted.append(&mut registry.instances.cx.files_consulted);
    match fallback {
        Some(fallback) => ControlFlow::Continue(fallback),
        None => ControlFlow::Break(outcome.map(|()| builder.finish(unit, registry.next_index))),
    }
}

/// The ribs around a unit's own, innermost first.
pub(crate) struct Header {
    pub language: Rc<Rib>,
    pub imports: Rc<Rib>,
    /// Both, as a wrap.
    pub outside: Wrap,
}

impl Header {
    /// The context of a form that stands at the end of the top level so far.
    pub fn context(&self, scope: &Scope) -> Wrap {
        scope.context_around(&self.outside, 0)
    }
}

/// Code that runs before the definition which hides an import still reads the import, as in
/// `(define old-abs abs) (define (abs x) …)`. A procedure may run later, so it is left as it is.
pub(crate) fn read_imports(definitions: &mut [Definition], mut hidden: FxHashMap<Variable, Expr>) {
    fn replace(expr: &mut Expr, imports: &FxHashMap<Variable, Expr>) {
        match expr {
            Expr::Reference(variable) if imports.contains_key(variable) => {
                *expr = imports[variable].clone();
            }
            Expr::Lambda(_) => {}
            _ => expr.for_each_child_mut(|child| replace(child, imports)),
        }
    }
    for definition in definitions {
        replace(&mut definition.value, &hidden);
        if let Some((variable, _)) = definition.variable {
            hidden.remove(&variable);
        }
    }
}

impl Expander<'_> {
    /// At most `load_limit` files are compiled in.
    fn fill_unit(
        &mut self,
        unit: &mut Unit,
        module: &Declaration,
        load_limit: usize,
    ) -> Result<()> {
        let (mut body, header) = self.open(module)?;
        if module.interaction.is_some() {
            self.unit.script =
                Some(Script::new(&body, header.outside.clone(), &module.body, load_limit));
        }
        let scanned = self.scan_top_level(&mut body, module, &header);
        if let Some(trail) = self.notes().and_then(|notes| notes.trail.as_mut()) {
            trail.top_level = header.context(&body.scope);
        }
        scanned?;
        self.finish_top_level(unit, &mut body)?;
        self.offer_exports(unit, module, &body.scope, &header.imports)?;
        self.order_imports(unit, module.predecessor.as_deref());
        self.prepare_for_evaluation(unit, module, &body.scope, &header);
        (unit.interface.has_effects, unit.interface.standard_visits) =
            (self.has_effects(unit), self.standard_visits(unit));
        unit.warnings = self.warnings(unit, &module.body);
        Ok(())
    }

    /// Imports what the header of `module` names, and gives its top level, still empty.
    pub fn open(&mut self, module: &Declaration) -> Result<(Body, Header)> {
        let (language, mut units) = self.import_all(&module.language, false)?;
        for library in &module.fallback {
            let unit = self.loader.load_origin(library.set.origin(), None)?;
            let exports = unit.exports_in(&Wrap::default()).into_iter();
            self.bind_yielding(
                &language,
                Vec::from_iter(exports.map(|it| Imported { yields: true, ..it })).iter(),
            );
            self.note_import(&unit, &library.levels)?;
        }
        let (imports, more) =
            self.import_all(&module.imports, module.policy.phases.are_declared())?;
        units.extend(more);
        for (import, (unit, _)) in module.language.iter().chain(&module.imports).zip(&units) {
            self.nested(import.span, |this| this.note_import(unit, &import.levels))?;
        }
        for (import, (unit, bindings)) in module.imports.iter().zip(&units[module.language.len()..])
        {
            self.note_offer(unit, &import.set, bindings, import.span);
        }
        let mut body = Body::new(Scope::outermost(&imports, module.policy), true);
        let locations =
            module.predecessor.iter().flat_map(|old| old.interface.locations.iter().flatten());
        body.locations = locations.copied().collect();
        let outside = Wrap::default().with_rib(&language).with_rib(&imports);
        Ok((body, Header { language, imports, outside }))
    }

    fn scan_top_level(
        &mut self,
        body: &mut Body,
        module: &Declaration,
        header: &Header,
    ) -> Result<()> {
        let placed = |form: &Syntax, body: &Body| {
            form.with_wrap(header.context(&body.scope).around(&form.wrap))
        };
        if self.context.policy.runs_in_order {
            self.unit.language = Some(Rc::clone(&header.language));
            self.withdraw_yielding_keywords(&header.language, &module.body);
            // What a macro has written into a module has the language too.
            for context in Syntax::contexts(&module.body) {
                for (name, label) in header.language.bindings(&Wrap::default()) {
                    header.language.bind(name, &context.wrap, label);
                }
            }
            return module.body.iter().try_for_each(|form| {
                self.scan(body, vec![placed(form, body)])?;
                self.expand_so_far(body)
            });
        }
        let context = header.context(&body.scope);
        let mut forms =
            module.body.iter().map(|form| form.with_wrap(context.around(&form.wrap))).collect();
        if let Some(language) = &module.shaped_by {
            self.context.span = language.span;
            self.recall_redeclarations()?;
            forms = self.enter_language(body, language, &header.language, &context, forms)?;
        }
        self.scan(body, forms)?;
        self.check_body_was_begun()
    }

    fn finish_top_level(&mut self, unit: &mut Unit, body: &mut Body) -> Result<()> {
        let mut definitions = self.expand_deferred(body)?;
        self.refuse_free_variables().or_else(|error| self.recover(error))?;
        let is_shared = unit.is_program && self.shares_top_level(self.need_of(&definitions));
        let mut forward = std::mem::take(&mut self.unit.forward);
        let initial = forward.keep_variables(|name| is_shared && self.yields(name));
        if self.context.policy.defers_unbound || self.unit.script.is_some() {
            let settle = forward.settle(self.unit.id);
            definitions.iter_mut().for_each(|definition| settle(&mut definition.value));
        }
        self.unit.forward = forward;
        let origin = |it: &Definition| match it.variable? {
            (Variable::Global(label), _) => Some((label.index, it.site?.span)),
            _ => None,
        };
        unit.interface.origins = definitions.iter().filter_map(origin).collect();
        let hidden = &body.hidden_imports;
        let definitions = if is_shared {
            self.check_shared(definitions, hidden.clone(), initial)
        } else {
            read_imports(&mut definitions, hidden.clone());
            self.check_globals(definitions, hidden, false)
        };
        unit.code.body = self
            .with_imports_run(definitions)
            .into_iter()
            .map(Definition::into_top_level)
            .collect();
        Ok(())
    }

    /// A script that evaluates code is its own interaction environment. A program is, if it asks for that.
    fn shares_top_level(&self, need: Need) -> bool {
        need == Need::Interactive || (need != Need::None && self.unit.script.is_some())
    }

    /// The forms of a top level, or of a `meta` in it, with the checks for use before definition.
    pub fn check_globals(
        &mut self,
        definitions: Vec<Definition>,
        hidden: &FxHashMap<Variable, Expr>,
        is_meta: bool,
    ) -> Vec<Definition> {
        let new_flag =
            |name| Variable::Global(self.new_global(definedness::flag_name(name), is_meta));
        definedness::check(definitions, hidden, new_flag)
    }

    /// Sets what `unit` exports, and what others may reach and assign.
    fn offer_exports(
        &mut self,
        unit: &mut Unit,
        module: &Declaration,
        scope: &Scope,
        imports: &Rc<Rib>,
    ) -> Result<()> {
        // What it has only from its language, it does not export.
        let at_end = scope.context(0).around(&Wrap::default().with_rib(imports));
        let inside = |form: &Syntax| form.with_wrap(at_end.around(&form.wrap));
        let contexts =
            Syntax::contexts(if self.context.policy.runs_in_order { &module.body } else { &[] });
        let by_spelling = |export: &Syntax| {
            let others = contexts.iter().map(|it| export.with_wrap(it.wrap.clone()));
            let mut candidates = [export.clone()].into_iter().chain(others).map(|it| inside(&it));
            candidates.find(|it| it.resolve().is_some()).unwrap_or_else(|| inside(export))
        };
        let declared = module
            .exports
            .iter()
            .map(|it| Export { identifier: by_spelling(&it.identifier), name: it.name });
        // What is passed on goes on yielding.
        let passed_on = declared.clone().filter(|it| self.yields(&it.identifier)).map(|it| it.name);
        unit.interface.yielding = module.yielding.iter().copied().chain(passed_on).collect();
        let provided = self.provided_exports(scope, &mut unit.interface)?;
        unit.interface.exports = self.exports(declared.chain(provided))?;
        unit.interface.yielding.sort();

        let mut offered: Vec<_> = unit.interface.exports.iter().map(|export| export.1).collect();
        for identifier in module.implicit_exports.iter().map(inside) {
            let label = identifier.resolve().ok_or_else(|| self.not_defined(&identifier))?;
            self.index_use(&identifier, label);
            offered.push(label);
        }
        let reachable = self.reachable(offered.clone())?;
        unit.interface.reachable =
            self.context.policy.declares_indirect_exports.then_some(reachable);
        unit.interface.template = module.template.as_ref().and_then(|name| inside(name).resolve());
        if !unit.is_program {
            self.find_assignable(unit, offered, scope);
        }
        unit.interface.locations =
            module.is_redeclarable.then(|| self.locations(scope, module.predecessor.as_deref()));
        let locations = unit.interface.locations.iter().flatten().map(|(_, label)| *label);
        let assignable = unit.interface.assignable.iter().chain(&unit.interface.assigned_by_macros);
        let changing: Vec<_> = assignable.copied().chain(locations).collect();
        unit.expect_assignments(changing);
        Ok(())
    }

    /// The variables that a later declaration of the module takes over.
    fn locations(&self, scope: &Scope, predecessor: Option<&Unit>) -> Vec<(Name, Label)> {
        let mut locations =
            predecessor.and_then(|old| old.interface.locations.clone()).unwrap_or_default();
        let is_new = |label: &Label| label.unit == self.unit.id && scope.variables.contains(label);
        locations.extend(
            scope.bindings(&Wrap::default()).into_iter().filter(|(_, label)| is_new(label)),
        );
        locations
    }

    /// Sets which units run before `unit`, and which it runs itself.
    fn order_imports(&mut self, unit: &mut Unit, predecessor: Option<&Unit>) {
        if let Some(old) = predecessor {
            // Where nothing has said that it is declared again, as in a further instance, it does.
            unit.code.body.insert(0, (None, unit.succession_of(old)));
            self.unit.imports.extend(
                self.loader.units().get(old.id).map(|old| (Rc::clone(old), Timing::InPlace)),
            );
        }
        // A standard library has no effect of its own, so it runs only for those that refer to it.
        let timed = |wanted| {
            let imports = self.unit.imports.iter();
            let imports =
                imports.filter(move |(unit, timing)| *timing == wanted && !unit.is_standard);
            imports.map(|(unit, _)| unit.id)
        };
        let (direct, indirect) = (FxHashSet::from_iter(timed(Timing::InPlace)), OnceCell::new());
        let runs_later = |id: &UnitId| {
            let units = self.units();
            direct.contains(id)
                || (units.get(*id).is_some_and(|it| !it.is_standard)
                    && indirect.get_or_init(|| units.run_with(direct.iter().copied())).contains(id))
        };
        let used = unit.code.body.iter().flat_map(|form| self.units_used_by(&form.1));
        let (used_later, used): (Vec<_>, Vec<_>) = used.partition(runs_later);
        let mut seen = FxHashSet::<UnitId>::default();
        unit.code.invokes =
            timed(Timing::Before).chain(used).filter(|&id| seen.insert(id)).collect();
        unit.code.links =
            timed(Timing::InPlace).chain(used_later).filter(|&id| seen.insert(id)).collect();
    }

    /// Keeps what evaluated code will need of `unit`.
    fn prepare_for_evaluation(
        &mut self,
        unit: &mut Unit,
        module: &Declaration,
        scope: &Scope,
        header: &Header,
    ) {
        if module.shaped_by.is_some() {
            let mut variables = scope.bindings(&Wrap::default());
            let (assigned, locations) = (&self.unit.assignments, unit.interface.locations.clone());
            variables.retain(|(_, label)| {
                scope.variables.contains(label) && assigned.contains_key(label)
            });
            let variables = locations.unwrap_or(variables);
            unit.evaluation.inside =
                Some(module::Inside { context: header.context(scope), variables });
        }
        unit.evaluation.need = self.evaluation_by(unit);
        if unit.evaluation.need == Need::None {
            return;
        }
        unit.evaluation.mentions = self.mentions_in(unit);
        if !unit.is_program {
            return;
        }
        let mut dependencies = FxHashSet::from_iter(unit.dependencies());
        for (name, declared) in &self.loader.job().declarations {
            unit.evaluation.declares.push((name.clone(), declared.name.clone()));
            self.unit.imports.push((Rc::clone(declared), Timing::InPlace));
            unit.code.links.extend(Some(declared.id).filter(|&id| dependencies.insert(id)));
        }
        if self.shares_top_level(unit.evaluation.need) {
            let own = scope.bindings(&Wrap::default()).into_iter();
            unit.evaluation.interaction = Some(module::Interaction {
                dialect: module.interaction.unwrap_or(Dialect::with_notation(unit.notation)),
                context: header.context(scope),
                variables: own.filter(|(_, label)| scope.variables.contains(label)).collect(),
                undefined: self.unit.forward.variables(),
            });
            let variables =
                self.unit.meanings.iter().filter(|(_, it)| matches!(it, Meaning::Variable(_)));
            unit.expect_assignments(variables.map(|&(index, _)| Label {
                unit: self.unit.id,
                index,
                is_top_level: true,
            }));
        }
    }
}
