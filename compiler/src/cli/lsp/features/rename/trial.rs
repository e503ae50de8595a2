//! Whether a rename keeps the meaning of the code. The edited files are expanded, and each identifier must
//! refer to what it did. So hygiene decides what is a capture, and no rule of any dialect is stated twice.

use std::collections::{BTreeMap, BTreeSet};

use cargo_scheme_expander::Role;
use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax};
use rustc_hash::FxHashSet;

use super::{Edit, Edits};
use crate::cli::lsp::workspace::Workspace;
use crate::cli::lsp::workspace::bindings::{Binding, Bindings, Search, place};
use crate::cli::lsp::workspace::text::head_of;

/// The file, line and column of an identifier.
type Place = (Name, u32, u32);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Referent {
    Defined(Place),
    BuiltIn(Label),
}

/// What an identifier refers to.
#[derive(Default)]
struct Meaning {
    expanded: BTreeSet<Referent>,
    /// In a template that may never have been filled.
    mentioned: BTreeSet<Referent>,
}

/// Fails with the reason why `edits` would change what the files of `search` mean.
pub fn check(workspace: &Workspace, search: &Search, edits: &Edits) -> Result<(), String> {
    let shown = |(file, line, column): Place| format!("{}:{line}:{column}", workspace.shown(file));
    if let Some(edit) = edits.values().flatten().find(|edit| meets_its_new_name(workspace, edit)) {
        let place = shown(place(edit.occurrence.span));
        return Err(format!(
            "the template at {place} has `{}` already, which could capture it",
            edit.new
        ));
    }
    let texts: Vec<_> =
        edits.iter().filter_map(|(&file, edits)| Some((workspace.text(file)?, edits))).collect();
    let trial = workspace.supposing(texts.iter().map(|(text, edits)| {
        let edits = edits.iter().map(|it| (text.bytes(it.occurrence.span), &*it.new));
        (&**text, text.with_edits(edits))
    }));
    let renamed: Vec<_> = search.found.iter().map(|it| trial.bindings(it.file)).collect();

    for (before, after) in search.found.iter().zip(&renamed) {
        let (before, after) = (&before.analysis.diagnostics, &after.analysis.diagnostics);
        let known: FxHashSet<_> =
            before.iter().map(|it| it.span.map(|span| moved(span, edits))).collect();
        if let Some(new) = after.iter().find(|it| !known.contains(&it.span.map(place))) {
            let place =
                new.span.map_or(String::new(), |span| format!(" at {}", shown(place(span))));
            return Err(format!("the new name would break the code{place}: {}", new.message));
        }
    }
    let names =
        edits.values().flatten().flat_map(|it| [it.occurrence.name, Name::new(&it.new)]).collect();
    let before = meanings(&search.found, &names, |span| moved(span, edits));
    let after = meanings(&renamed, &names, place);
    let differs = |place: &&Place| match (before.get(place), after.get(place)) {
        (Some(old), Some(new)) if old.expanded.is_empty() => old.mentioned != new.mentioned,
        (Some(old), Some(new)) => old.expanded != new.expanded,
        (None, Some(new)) => !new.expanded.is_empty(),
        (_, None) => true,
    };
    match before.keys().chain(after.keys()).find(differs) {
        Some(&place) => Err(format!(
            "the new name would capture: the identifier at {} would refer to another binding",
            shown(place)
        )),
        None => Ok(()),
    }
}

/// A template that nothing here fills cannot be tried. It is safe if the new name is nowhere in it.
fn meets_its_new_name(workspace: &Workspace, Edit { occurrence, new }: &Edit) -> bool {
    let text = workspace.text(occurrence.span.file).filter(|_| occurrence.role == Role::Mention);
    let around =
        text.map_or(Vec::new(), |text| text.forms_around(text.bytes(occurrence.span).start));
    let template = around
        .into_iter()
        .find(|it| matches!(head_of(it), "syntax-rules" | "syntax" | "quasisyntax"));
    *new != occurrence.name.as_str()
        && Syntax::names_in(template.as_slice(), |_| false).contains(&Name::new(new))
}

/// Where what starts at `span` does so after `edits`.
fn moved(span: Span, edits: &Edits) -> Place {
    let edits = edits.get(&span.file).map_or(&[][..], Vec::as_slice);
    let earlier = &edits[..edits.partition_point(|it| place(it.occurrence.span) < place(span))];
    let on_its_line = earlier.iter().rev().take_while(|it| it.occurrence.span.line == span.line);
    let shift =
        |column, it: &Edit| column + it.new.chars().count() as u32 - it.occurrence.span.length;
    (span.file, span.line, on_its_line.fold(span.column, shift))
}

/// Those of the identifiers with one of these `names`.
fn meanings(
    all: &[Bindings],
    names: &FxHashSet<Name>,
    place: impl Fn(Span) -> Place,
) -> BTreeMap<Place, Meaning> {
    let mut meanings = BTreeMap::<_, Meaning>::new();
    for bindings in all {
        for it in bindings.analysis.occurrences().filter(|it| names.contains(&it.name)) {
            let referent = match bindings.of(it.label) {
                Some(Binding::Defined(span, _)) => Referent::Defined(place(span)),
                Some(Binding::BuiltIn(label)) => Referent::BuiltIn(label),
                None => continue,
            };
            let Meaning { expanded, mentioned } = meanings.entry(place(it.span)).or_default();
            if it.role == Role::Mention { mentioned } else { expanded }.insert(referent);
        }
    }
    meanings
}
