//! The expansion of a whole module: its imports, its body and its exports.

use std::cell::OnceCell;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, UnitId, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Body;
use super::recovery::Recovery;
use super::scope::Scope;
use super::{Expander, Timing};
use crate::core::definedness::{self, Definition};
use crate::core::{Expr, TopLevel, Variable};
use crate::diagnostic::Result;
use crate::interpret::Instances;
use crate::load::Job;
use crate::module::{self, Declaration, Dialect, Evaluation, Export, LibraryName, Meaning, Unit};

pub(crate) fn unit(job: &mut Job, module: Declaration) -> Result<Unit> {
    let id = module.name.as_ref().map_or(job.program_id(), LibraryName::unit_id);
    let name = module.name.clone().unwrap_or_else(|| LibraryName(vec![job.file_stem()]));
    let mut unit = Unit {
        id,
        is_program: module.name.is_none(),
        version: module.version.clone(),
        is_standard: job.session.expands_standard,
        declares_phases: module.policy.declares_phases,
        separates_instances: module.policy.separates_instances,
        inserts_data: module.policy.inserts_data,
        notation: module.policy.notation,
        ..Unit::empty(name)
    };
    let instances =
        Instances::for_expansion(id, unit.notation, job.session.files.library_dirs.clone());
    let mut expander = Expander::new(job, id, module.policy, instances);
    expander.recovery = Recovery::on();
    let outcome = expander.fill_unit(&mut unit, &module);
    expander.recovery.conclude(outcome)?;
    Ok(expander.into_unit(unit))
}

/// The ribs around a unit's own, innermost first.
pub(super) struct Header {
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
/// `(define old-abs abs) (define (abs x) …)`. A procedure may run later, and reads the definition.
pub(super) fn read_imports(definitions: &mut [Definition], mut hidden: FxHashMap<Variable, Expr>) {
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

impl Expander<'_, '_, '_> {
    fn fill_unit(&mut self, unit: &mut Unit, module: &Declaration) -> Result<()> {
        let (mut body, header) = self.open(module)?;
        self.scan_top_level(&mut body, module, &header)?;
        self.finish_top_level(unit, &mut body)?;
        self.offer_exports(unit, module, &body.scope, &header.imports)?;
        self.order_imports(unit, module.predecessor.as_deref());
        self.prepare_for_evaluation(unit, module, &body.scope, &header);
        (unit.has_effects, unit.standard_visits) =
            (self.has_effects(unit), self.standard_visits(unit));
        unit.warnings = self.warnings(unit, &module.body);
        Ok(())
    }

    /// Imports what the header of `module` names, and gives its top level, still empty.
    pub(super) fn open(&mut self, module: &Declaration) -> Result<(Body, Header)> {
        let (language, mut units) = self.job.import_all(&module.language, false)?;
        let (imports, more) =
            self.job.import_all(&module.imports, module.policy.declares_phases)?;
        units.extend(more);
        for (import, (unit, _)) in module.language.iter().chain(&module.imports).zip(&units) {
            self.nested(import.span, |this| this.note_import(unit, &import.levels))?;
        }
        for (import, (unit, bindings)) in module.imports.iter().zip(&units[module.language.len()..])
        {
            self.note_offer(unit, &import.set, bindings, import.span);
        }
        let mut body = Body::new(Scope::outermost(&imports, module.policy), true);
        let locations = module.predecessor.iter().flat_map(|old| old.locations.iter().flatten());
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
        if self.policy.runs_in_order {
            self.language = Some(Rc::clone(&header.language));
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
            self.span = language.span;
            self.recall_redeclarations()?;
            forms = self.enter_language(body, language, &header.language, &context, forms)?;
        }
        self.scan(body, forms)?;
        self.check_body_was_begun()
    }

    fn finish_top_level(&mut self, unit: &mut Unit, body: &mut Body) -> Result<()> {
        let mut definitions = self.expand_deferred(body)?;
        self.refuse_free_variables().or_else(|error| self.recover(error))?;
        if self.policy.defers_unbound {
            let settle = self.awaited.settle(self.unit);
            definitions.iter_mut().for_each(|definition| settle(&mut definition.value));
        }
        read_imports(&mut definitions, std::mem::take(&mut body.hidden_imports));
        let origin = |it: &Definition| match it.variable? {
            (Variable::Global(label), _) => Some((label.index, it.site?.span)),
            _ => None,
        };
        unit.origins = definitions.iter().filter_map(origin).collect();
        unit.body = self.check_globals(definitions, false);
        Ok(())
    }

    /// The forms of a top level, or of a `meta` in it, with the checks for use before definition.
    pub(super) fn check_globals(
        &mut self,
        definitions: Vec<Definition>,
        is_meta: bool,
    ) -> Vec<TopLevel> {
        let new_flag = |name| {
            Variable::Global(self.new_global(Name::new(&format!("{name}-is-defined")), is_meta))
        };
        definedness::check(definitions, new_flag)
            .into_iter()
            .map(Definition::into_top_level)
            .collect()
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
        let contexts = Syntax::contexts(if self.policy.runs_in_order { &module.body } else { &[] });
        let by_spelling = |export: &Syntax| {
            let others = contexts.iter().map(|it| export.with_wrap(it.wrap.clone()));
            let mut candidates = [export.clone()].into_iter().chain(others).map(|it| inside(&it));
            candidates.find(|it| it.resolve().is_some()).unwrap_or_else(|| inside(export))
        };
        let declared = module
            .exports
            .iter()
            .map(|it| Export { identifier: by_spelling(&it.identifier), name: it.name });
        let (provided, protected) = self.provided_exports(scope)?;
        (unit.exports, unit.protected) = (self.exports(declared.chain(provided))?, protected);

        let mut offered: Vec<_> = unit.exports.iter().map(|export| export.1).collect();
        for identifier in module.implicit_exports.iter().map(inside) {
            offered.push(identifier.resolve().ok_or_else(|| self.not_defined(&identifier))?);
        }
        let reachable = self.reachable(offered.clone())?;
        unit.reachable = self.policy.declares_indirect_exports.then_some(reachable);
        unit.template = module.template.as_ref().and_then(|name| inside(name).resolve());
        if !unit.is_program {
            self.find_assignable(unit, offered, scope);
        }
        unit.locations =
            module.is_redeclarable.then(|| self.locations(scope, module.predecessor.as_deref()));
        let locations = unit.locations.iter().flatten().map(|(_, label)| *label);
        let assignable = unit.assignable.iter().chain(&unit.assigned_by_macros);
        let changing: Vec<_> = assignable.copied().chain(locations).collect();
        unit.expect_assignments(changing);
        Ok(())
    }

    /// The variables that a later declaration of the module takes over.
    fn locations(&self, scope: &Scope, predecessor: Option<&Unit>) -> Vec<(Name, Label)> {
        let mut locations = predecessor.and_then(|old| old.locations.clone()).unwrap_or_default();
        let is_new = |label: &Label| label.unit == self.unit && scope.variables.contains(label);
        locations.extend(
            scope.bindings(&Wrap::default()).into_iter().filter(|(_, label)| is_new(label)),
        );
        locations
    }

    /// Sets which units run before `unit`, and which it runs itself.
    fn order_imports(&mut self, unit: &mut Unit, predecessor: Option<&Unit>) {
        if let Some(old) = predecessor {
            // Where nothing has said that it is declared again, as in a further instance, it does.
            unit.body.insert(0, (None, unit.succession_of(old)));
            self.imports
                .extend(self.job.session.unit(old.id).map(|old| (Rc::clone(old), Timing::InPlace)));
        }
        // A standard library has no effect of its own, so it runs only for those that refer to it.
        let timed = |wanted| {
            let imports = self
                .imports
                .iter()
                .filter(move |(unit, timing)| *timing == wanted && !unit.is_standard);
            imports.map(|(unit, _)| unit.id)
        };
        let (direct, indirect) = (FxHashSet::from_iter(timed(Timing::InPlace)), OnceCell::new());
        let runs_later = |id: &UnitId| {
            let session = &self.job.session;
            direct.contains(id)
                || (session.unit(*id).is_some_and(|it| !it.is_standard)
                    && indirect
                        .get_or_init(|| session.run_with(direct.iter().copied()))
                        .contains(id))
        };
        let used = unit.body.iter().flat_map(|form| self.units_used_by(&form.1));
        let (used_later, used): (Vec<_>, Vec<_>) = used.partition(runs_later);
        let mut seen = FxHashSet::<UnitId>::default();
        unit.invokes = timed(Timing::Before).chain(used).filter(|&id| seen.insert(id)).collect();
        unit.links =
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
        unit.evaluation = self.evaluation_by(unit);
        if unit.evaluation == Evaluation::None {
            return;
        }
        unit.mentions = self.mentions_in(unit);
        if !unit.is_program {
            return;
        }
        let mut dependencies = FxHashSet::from_iter(unit.dependencies());
        for (name, declared) in &self.job.declarations {
            unit.declares.push((name.clone(), declared.name.clone()));
            self.imports.push((Rc::clone(declared), Timing::InPlace));
            unit.links.extend(Some(declared.id).filter(|&id| dependencies.insert(id)));
        }
        // A script is its own interaction environment; a program is, if it asks for that.
        if module.interaction.is_some() || unit.evaluation == Evaluation::Interactive {
            let own = scope.bindings(&Wrap::default()).into_iter();
            unit.interaction = Some(module::Interaction {
                dialect: module.interaction.unwrap_or(Dialect::with_notation(unit.notation)),
                context: header.context(scope),
                variables: own.filter(|(_, label)| scope.variables.contains(label)).collect(),
                awaited: self.awaited.variables(),
            });
            let variables =
                self.meanings.iter().filter(|(_, it)| matches!(it, Meaning::Variable(_)));
            unit.expect_assignments(variables.map(|&(index, _)| Label {
                unit: self.unit,
                index,
                is_top_level: true,
            }));
        }
    }

    fn into_unit(mut self, unit: Unit) -> Unit {
        let consulted = std::mem::take(&mut self.instances.cx.files_consulted);
        consulted.iter().for_each(|path| self.job.consulted(path));
        self.meanings.sort_by_key(|(index, _)| *index);
        let imports = self.imports.iter().map(|(unit, _)| (unit.name.clone(), unit.fingerprint));
        let unit = Unit {
            imports: imports.collect(),
            application: self.implicit.application(),
            rust: self.rust,
            meanings: self.meanings,
            expand_time: self.expand_time,
            var_limit: self.next_index,
            ..unit
        };
        unit.sealed()
    }
}
