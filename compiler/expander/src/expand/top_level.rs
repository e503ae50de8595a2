//! The expansion of a whole module: its imports, its body and its exports.

use std::path::Path;
use std::rc::Rc;

use cargo_scheme_runtime::machine::Settings;
use cargo_scheme_runtime::syntax::{MarkSupply, Name, Syntax, UnitId, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::body::Body;
use super::scope::Scope;
use crate::core::definedness::{self, Definition};
use crate::core::{Expr, TopLevel, Variable};
use crate::diagnostic::Result;
use crate::interpret::Instances;
use crate::module::{Declaration, Export, Fingerprint, Job, LibraryName, Policy, Unit};

pub(crate) fn unit(job: &mut Job, module: Declaration) -> Result<Unit> {
    let (language, mut imported) = job.import_all(&module.language, false)?;
    let (imports, more) = job.import_all(&module.imports, module.policy.declares_phases)?;
    imported.extend(more);
    let id = module.name.as_ref().map_or(job.program_id(), LibraryName::unit_id);
    let (file, is_standard, policy) = (job.file, job.session.expands_standard, module.policy);

    let mut expander = Expander::new(job, id, policy);
    for (import, unit) in module.language.iter().chain(&module.imports).zip(&imported) {
        expander.nested(import.span, |expander| expander.note_import(unit, &import.levels))?;
    }
    let scope = Scope::outermost(&imports, policy);
    let definitions = Rc::clone(&scope.rib);
    let in_scope =
        |form: &Syntax| form.in_scope(&language).in_scope(&imports).in_scope(&definitions);
    let mut body = Body::new(scope, true);
    expander.scan(&mut body, module.body.iter().map(in_scope).collect())?;
    let at_end = body.scope.context(0).around(&Wrap::default().with_rib(&imports));
    let inside = |form: &Syntax| form.with_wrap(at_end.around(&form.wrap));
    let mut body = expander.finish_top_level(body)?;

    // What it has only from its language, it does not export.
    let exports = module
        .exports
        .iter()
        .map(|it| Export { identifier: inside(&it.identifier), name: it.name });
    let exports = expander.exports(exports)?;
    let mut offered: Vec<_> = exports.iter().map(|export| export.1).collect();
    for identifier in module.implicit_exports.iter().map(inside) {
        offered.push(identifier.resolve().ok_or_else(|| expander.not_defined(&identifier))?);
    }
    let reachable =
        Some(expander.reachable(offered.clone())?).filter(|_| policy.declares_indirect_exports);
    let template = module.template.as_ref().and_then(|name| inside(name).resolve());
    let assignable =
        if policy.shares_assignment { expander.own_variables(offered) } else { Vec::new() };
    // An assignment of its own tells every later pass that the variable may change.
    let touch = |variable| (None, Expr::Assign(variable, Box::new(Expr::Reference(variable))));
    body.extend(assignable.iter().copied().map(Variable::Global).map(touch));

    // A standard library has no effect of its own, so it runs only for those that refer to it.
    let wanted =
        expander.imports.iter().filter(|(unit, is_for_run)| *is_for_run && !unit.is_standard);
    let used = body.iter().flat_map(|form| expander.units_used_by(&form.1));
    let mut seen = FxHashSet::default();
    let invokes: Vec<_> =
        wanted.map(|(unit, _)| unit.id).chain(used).filter(|&unit| seen.insert(unit)).collect();
    // Where an import is a form of the body, it has put its own invocation there.
    let on_import = invokes
        .iter()
        .filter(|_| !policy.separates_levels)
        .filter_map(|&id| expander.job.session.unit(id)?.invocation());
    body.splice(..0, on_import.map(|code| (None, code)));
    let invoker = policy.runs_on_import.then(|| expander.defer(&mut body));

    let Expander { mut meanings, next_index, mut instances, imports, expand_time, .. } = expander;
    meanings.sort_by_key(|(index, _)| *index);
    std::mem::take(&mut instances.cx.files_consulted).iter().for_each(|path| job.consulted(path));
    let stem = Path::new(file.as_str()).file_stem().unwrap_or_default().to_string_lossy();
    let unit = Unit {
        id,
        is_program: module.name.is_none(),
        name: module.name.unwrap_or_else(|| LibraryName::new(&[&stem])),
        version: module.version,
        is_standard,
        imports: imports.iter().map(|(unit, _)| (unit.name.clone(), unit.fingerprint)).collect(),
        invokes,
        exports,
        meanings,
        assignable,
        reachable,
        template,
        invoker,
        expand_time,
        body,
        var_limit: next_index,
        fingerprint: Fingerprint::default(),
    };
    Ok(unit.sealed())
}

/// Code that runs before the definition which hides an import still reads the import, as in
/// `(define old-abs abs) (define (abs x) …)`. A procedure may run later, and reads the definition.
fn read_imports(expr: &mut Expr, imports: &FxHashMap<Variable, Expr>) {
    match expr {
        Expr::Reference(variable) if imports.contains_key(variable) => {
            *expr = imports[variable].clone();
        }
        Expr::Lambda(_) => {}
        _ => expr.for_each_child_mut(|child| read_imports(child, imports)),
    }
}

impl<'j, 's, 'a> Expander<'j, 's, 'a> {
    fn new(job: &'j mut Job<'s, 'a>, unit: UnitId, policy: Policy) -> Self {
        let mut instances = Instances::new(Settings { expanding: true, ..Settings::default() });
        instances.cx.marks = MarkSupply::new(unit);
        Expander {
            job,
            unit,
            policy,
            bindings: FxHashMap::default(),
            locals: Vec::new(),
            meanings: Vec::new(),
            imports: Vec::new(),
            visited: FxHashSet::default(),
            expand_time: Vec::new(),
            indirect_exports: Vec::new(),
            awaited: FxHashMap::default(),
            assignments: FxHashMap::default(),
            next_index: 0,
            instances,
            phase: 0,
            span: None,
            procedure: None,
            depth: 0,
        }
    }

    fn finish_top_level(&mut self, mut body: Body) -> Result<Vec<TopLevel>> {
        let mut not_yet_hidden = std::mem::take(&mut body.hidden_imports);
        let mut definitions = self.expand_deferred(body)?;
        for definition in &mut definitions {
            read_imports(&mut definition.value, &not_yet_hidden);
            if let Some((variable, _)) = definition.variable {
                not_yet_hidden.remove(&variable);
            }
        }
        Ok(self.check_globals(definitions, false))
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
        let form = |it: Definition| match it.variable {
            Some((Variable::Global(label), _)) => (Some(label), it.value),
            _ => (None, it.value),
        };
        definedness::check(definitions, new_flag).into_iter().map(form).collect()
    }
}
