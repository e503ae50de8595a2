//! The expansion of a whole module: its imports, its body and its exports.

use std::path::Path;
use std::rc::Rc;

use cargo_scheme_runtime::machine::Settings;
use cargo_scheme_runtime::syntax::{Label, MarkSupply, Name, Rib, Syntax, UnitId};
use rustc_hash::FxHashMap;

use super::body::{Body, Level};
use super::{Expander, name_of};
use crate::core::{Expr, TopLevel, Variable, definedness};
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret::Instances;
use crate::module::{Declaration, Export, Fingerprint, Job, LibraryName, Unit};

pub(crate) fn unit(job: &mut Job, module: Declaration) -> Result<Unit> {
    let (language, mut imported) = job.import_all(&module.language)?;
    let (imports, more) = job.import_all(&module.imports)?;
    imported.extend(more);
    let id = module.name.as_ref().map_or(job.program_id(), LibraryName::unit_id);
    let (file, is_standard) = (job.file, job.session.expands_standard);

    let mut expander = Expander::new(job, id, &module);
    let definitions = Rc::new(Rib::default());
    let context =
        |form: &Syntax| form.in_scope(&language).in_scope(&imports).in_scope(&definitions);
    let mut body = Body::new(Rc::clone(&definitions), Level::Top { imports: Rc::clone(&imports) });
    expander.scan(&mut body, module.body.iter().map(context).collect())?;
    let body = expander.finish_top_level(body)?;
    let exports = module
        .exports
        .iter()
        .map(|it| Export { identifier: context(&it.identifier), name: it.name });
    let exports = expander.exports(exports)?;

    // A standard library has no effect of its own, so it runs only for those that refer to it.
    let declared = module.language.iter().chain(&module.imports).zip(&imported);
    let wanted = declared.filter(|(import, unit)| import.is_for_run && !unit.is_standard);
    let mut invokes: Vec<UnitId> = Vec::new();
    for unit in wanted
        .map(|(_, unit)| unit.id)
        .chain(body.iter().flat_map(|form| units_referred_to(&form.1)))
    {
        if unit != id && !invokes.contains(&unit) {
            invokes.push(unit);
        }
    }

    let Expander { mut meanings, next_index, mut instances, .. } = expander;
    meanings.sort_by_key(|(index, _)| *index);
    std::mem::take(&mut instances.cx.files_consulted).iter().for_each(|path| job.consulted(path));
    let stem = Path::new(file.as_str()).file_stem().unwrap_or_default().to_string_lossy();
    let unit = Unit {
        id,
        is_program: module.name.is_none(),
        name: module.name.unwrap_or_else(|| LibraryName::new(&[&stem])),
        version: module.version,
        is_standard,
        imports: imported.iter().map(|unit| (unit.name.clone(), unit.fingerprint)).collect(),
        invokes,
        exports,
        meanings,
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

/// The units whose variables `code` uses, in the order of their first use.
pub(super) fn units_referred_to(code: &Expr) -> Vec<UnitId> {
    let mut units = Vec::new();
    code.for_each_variable(|variable| match variable {
        Variable::Global(label) if !units.contains(&label.unit) => units.push(label.unit),
        _ => {}
    });
    units
}

impl<'j, 's, 'a> Expander<'j, 's, 'a> {
    fn new(job: &'j mut Job<'s, 'a>, unit: UnitId, module: &Declaration) -> Self {
        let mut instances = Instances::new(Settings { expanding: true, ..Settings::default() });
        instances.cx.marks = MarkSupply::new(unit);
        Expander {
            job,
            unit,
            policy: module.policy,
            bindings: FxHashMap::default(),
            locals: Vec::new(),
            meanings: Vec::new(),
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
        let new_flag =
            |name| Variable::Global(self.new_global(Name::new(&format!("{name}-is-defined"))));
        let forms =
            definedness::check(definitions, new_flag).into_iter().map(|it| match it.variable {
                Some((Variable::Global(label), _)) => (Some(label), it.value),
                _ => (None, it.value),
            });
        Ok(forms.collect())
    }

    fn exports(&self, exports: impl Iterator<Item = Export>) -> Result<Vec<(Name, Label)>> {
        let mut labels: FxHashMap<Name, Label> = FxHashMap::default();
        for Export { identifier, name } in exports {
            let own_name = name_of(&identifier);
            let Some(label) = identifier.resolve() else {
                let error = self.error(
                    &identifier,
                    format!("`{own_name}` is exported, but not defined or imported"),
                );
                return Err(error.suggest(own_name, identifier.wrap.visible_names()));
            };
            if let Some(&span) =
                self.assignments.get(&label).filter(|_| !self.policy.assigns_exports)
            {
                return Err(Diagnostic::new(
                    format!("`{own_name}` is exported, so it cannot be assigned"),
                    span,
                )
                .help("export a procedure that reads it instead"));
            }
            if labels.insert(name, label).is_some_and(|other| other != label) {
                return Err(
                    self.error(&identifier, format!("two bindings are exported as `{name}`"))
                );
            }
        }
        let mut exports: Vec<_> = labels.into_iter().collect();
        exports.sort();
        Ok(exports)
    }
}
