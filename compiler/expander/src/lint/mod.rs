//! Warnings. They are worked out from finished units, so a cached unit gives the same as a new one.

mod calls;
mod probe;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Lint};
use crate::expand::Loader;
use crate::load::Session;
use crate::module::{Unit, Warning};

/// For the files that are the user's own.
pub(crate) fn warnings(session: &Session, units: &[Rc<Unit>]) -> Vec<Diagnostic> {
    warnings_of(session, units, units)
}

/// The same for only some of the `units` of a program.
pub(crate) fn warnings_of(
    session: &Session,
    units: &[Rc<Unit>],
    some: &[Rc<Unit>],
) -> Vec<Diagnostic> {
    let (mut calls, mut warnings) = (calls::Checker::new(session, units), Vec::new());
    for unit in some.iter().filter(|unit| !unit.is_standard) {
        let noted = unit.warnings.iter().filter(|it| session.is_own(it.span.file));
        warnings.extend(noted.map(|warning| *worded(session, unit, warning)));
        warnings.extend(calls.check(unit));
    }
    // One template may be filled many times.
    let mut seen = FxHashSet::default();
    warnings.retain(|it| seen.insert(it.span));
    session.files.illustrate_all(warnings)
}

fn worded(session: &Session, unit: &Unit, warning: &Warning) -> Box<Diagnostic> {
    let &Warning { lint, span, subject, meant } = warning;
    if lint == Lint::UnusedImport {
        return Diagnostic::warning(lint, format!("unused import: `{subject}`"), span);
    }
    let warning = Diagnostic::warning(lint, format!("`{subject}` is never defined"), span)
        .label("this fails if it is evaluated");
    match session.exporters(subject, unit.notation) {
        Some(exporters) => exporters.offer(warning),
        None => warning.suggest(subject, meant),
    }
}
