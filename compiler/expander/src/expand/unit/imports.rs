//! Loading what a module imports, and taking note of when that runs.

use std::rc::Rc;

use crate::expand::keyword::keyword_label;
use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Label, Name, Rib, Wrap};
use rustc_hash::FxHashMap;

use crate::core::{Expr, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::body::{Body, Deferred, Target};
use crate::expand::{Expander, Timing};
use crate::module::{ExpandTime, Import, ImportSet, Imported, LibraryName, Origin, Phases, Unit};

type Loaded = (Rc<Unit>, Vec<Imported>);

impl Expander<'_> {
    /// Loads the libraries of a module's header. Gives a rib of their bindings, and the unit of each
    /// with what it gave.
    pub fn import_all(
        &mut self,
        imports: &[Import],
        declares_phases: bool,
    ) -> Result<(Rc<Rib>, Vec<Loaded>)> {
        let (rib, mut units, mut errors) = (Rc::new(Rib::default()), Vec::new(), Vec::new());
        // Where each name first came from, its meaning, and the levels that it has been imported for.
        let mut seen: FxHashMap<Name, (&Origin, Label, Vec<i64>)> = FxHashMap::default();
        for import in imports {
            let origin = import.set.origin();
            let loaded = (self.loader.load_origin(origin, import.span))
                .and_then(|unit| {
                    Ok((self.select(&import.set, unit.exports_in(&Wrap::default()))?, unit))
                })
                .or_else(|error| Ok((Vec::new(), self.without_import(error)?)));
            let Ok((bindings, unit)) = loaded.map_err(|error: Box<Diagnostic>| errors.push(*error))
            else {
                continue;
            };
            let (mut conflicts, firm) = (Vec::new(), bindings.iter().filter(|it| !it.yields));
            rib.reserve(bindings.len());
            // The exports of one library cannot conflict.
            if let ([Import { set: ImportSet::All(_), .. }], false) = (imports, declares_phases) {
                firm.for_each(|it| _ = rib.bind(it.name, &it.marks, it.label));
                units.push((unit, bindings));
                break;
            }
            seen.reserve(bindings.len());
            for &Imported { name, ref marks, label, .. } in firm {
                let (first, meaning, levels) =
                    seen.entry(name).or_insert((origin, label, Vec::new()));
                let is_repeated =
                    declares_phases && import.levels.iter().any(|it| levels.contains(it));
                if let Some(own) = self.own_version(*meaning, label) {
                    *meaning = own;
                    rib.bind(name, marks, own);
                } else if *meaning != label || is_repeated {
                    conflicts.push((name, *first, *meaning != label));
                } else if declares_phases {
                    levels.extend(&import.levels);
                    for phase in import.levels.iter().filter_map(|&level| u32::try_from(level).ok())
                    {
                        rib.at_phase(phase).bind(name, marks, label);
                    }
                } else {
                    rib.bind(name, marks, label);
                }
            }
            if let [(name, first, differs), ..] = conflicts[..] {
                let meanings = if differs { ", with different meanings" } else { "" };
                let message =
                    format!("`{name}` is imported from `{first}` and from `{origin}`{meanings}");
                let names: Vec<_> = conflicts.iter().map(|conflict| conflict.0.as_str()).collect();
                let help = format!("leave one out, as in `(except {origin} {})`", names.join(" "));
                errors.push(*Diagnostic::new(message, import.span).help(help));
            }
            units.push((unit, bindings));
        }
        self.bind_yielding(&rib, units.iter().flat_map(|(_, bindings)| bindings));
        Diagnostic::gather(errors).or_else(|error| self.without_import(error).map(drop))?;
        Ok((rib, units))
    }

    /// R6RS's `let-syntax` splices, and R7RS's does not. Systems that have both standards have only one,
    /// so their code imports both. It gets that of its own standard.
    fn own_version(&self, first: Label, second: Label) -> Option<Label> {
        let versions = [["let-syntax", "r6rs:let-syntax"], ["letrec-syntax", "r6rs:letrec-syntax"]];
        let mut versions =
            versions.into_iter().filter(|_| first != second).map(|it| it.map(keyword_label));
        let [r7rs, r6rs] = versions.find(|it| it.contains(&first) && it.contains(&second))?;
        Some(if self.context.policy.notation == Notation::R7rs { r7rs } else { r6rs })
    }

    /// An import among the forms of `body`.
    pub fn import_here(&mut self, body: &mut Body, unit: &Rc<Unit>, levels: &[i64]) -> Result<()> {
        if !self.context.policy.runs_in_order {
            return self.note_import(unit, levels);
        } else if self.context.phase == 0 && levels.contains(&0) && !unit.is_standard {
            body.push(Target::Nothing, Deferred::Done(unit.invocation()), self.context.span);
        }
        self.note_timed_import(unit, levels, Timing::InPlace)
    }

    /// Takes note of an import, and makes the expand-time definitions that come with it.
    pub fn note_import(&mut self, unit: &Rc<Unit>, levels: &[i64]) -> Result<()> {
        self.note_timed_import(unit, levels, Timing::Before)
    }

    /// `timing` holds if the import is for the run.
    fn note_timed_import(&mut self, unit: &Rc<Unit>, levels: &[i64], timing: Timing) -> Result<()> {
        let is_for_run = self.context.phase == 0 && levels.contains(&0);
        self.unit.imports.push((Rc::clone(unit), if is_for_run { timing } else { Timing::Never }));
        let is_for_expansion = levels.iter().any(|level| level + i64::from(self.context.phase) > 0);
        let invokes =
            self.context.policy.phases.are_declared() && is_for_expansion && !unit.is_standard;
        // Where each phase has its instances, a higher one is visited only when it uses a macro.
        let visits = is_for_run
            || !(self.context.policy.phases == Phases::Isolated
                && unit.interface.phases == Phases::Isolated);
        let steps = [
            visits.then_some(ExpandTime::Visit(unit.id)),
            invokes.then_some(ExpandTime::Invoke(unit.id)),
        ];
        for step in steps.into_iter().flatten() {
            self.perform(&step)?;
            self.unit.expand_time.push(step);
        }
        Ok(())
    }

    /// A reference to what a standard library exports as `name`.
    pub fn standard_variable(&mut self, library: &[&str], name: &str) -> Result<Expr> {
        let library = self.loader.language(&LibraryName::new(library))?;
        Ok(Expr::Reference(Variable::Global(library.export(name).expect("the library exports it"))))
    }
}
