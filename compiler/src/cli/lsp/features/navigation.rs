//! Going to a definition, and listing the references to one.

use std::ops::Range;
use std::rc::Rc;

use cargo_scheme_expander::Role;
use cargo_scheme_expander::analysis::BuiltIn;
use cargo_scheme_runtime::syntax::{Label, Span};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::Cursor;
use crate::cli::lsp::protocol::Answer;
use crate::cli::lsp::workspace::Workspace;
use crate::cli::lsp::workspace::bindings::{Bindings, Search, place};
use crate::cli::lsp::workspace::built_in::Row;
use crate::cli::lsp::workspace::text::Text;

/// A stretch of some file.
pub type Site = (Rc<Text>, Range<usize>);

/// On the name of a library or of an included file, it gives that file.
pub fn definition(cursor: &Cursor) -> Answer {
    let Cursor { workspace, text, offset } = cursor;
    let (bindings, mut sites) = (workspace.bindings(text.file), Vec::new());
    for (_, occurrence) in workspace.occurrences_at(&bindings, text, *offset) {
        sites.extend(definitions_of(workspace, &bindings, occurrence.label)?);
    }
    let links =
        bindings.analysis.links().filter(|it| it.span.file == text.file && sites.is_empty());
    let link =
        links.filter(|it| text.bytes(it.span).contains(offset)).min_by_key(|it| it.span.length);
    if let Some(link) = link {
        sites.extend(workspace.text(workspace.on_disk(link.file)?).map(|text| (text, 0..0)));
    }
    Ok(sites.into_iter().map(|(text, bytes)| text.location(bytes)).collect())
}

pub fn definitions_of(
    workspace: &Workspace,
    bindings: &Bindings,
    label: Label,
) -> Answer<Vec<Site>> {
    let own = |bindings: &Bindings| {
        let mut spans: Vec<_> = bindings.definitions(label).iter().map(|it| it.span).collect();
        spans.dedup();
        spans.into_iter().filter_map(|span| site(workspace, span)).collect()
    };
    Ok(match bindings.analysis.built_in(label).filter(|_| bindings.definitions(label).is_empty()) {
        None => own(bindings),
        // Its labels are the same when it is expanded again, and then it has positions.
        Some(BuiltIn::Library(file)) => own(&workspace.bindings(workspace.on_disk(file)?)),
        Some(in_rust) => match Row::of(&in_rust) {
            Some(row) => Vec::from_iter(
                workspace.text(workspace.carried_file(&row.path)?).zip(Some(row.bytes)),
            ),
            None => Vec::new(),
        },
    })
}

fn site(workspace: &Workspace, span: Span) -> Option<Site> {
    let text = workspace.text(span.file)?;
    let bytes = text.bytes(span);
    Some((text, bytes))
}

pub fn references(cursor: &Cursor, includes_definitions: bool) -> Value {
    let Cursor { workspace, text, offset } = cursor;
    let bindings = workspace.bindings(text.file);
    let Some(&(binding, occurrence)) = workspace.occurrences_at(&bindings, text, *offset).first()
    else {
        return Value::Null;
    };
    let all = Search::new(workspace, bindings, binding, &occurrence).occurrences(binding).concat();
    let definitions = all.iter().filter(|it| it.role == Role::Definition && !includes_definitions);
    let mut seen: FxHashSet<_> = definitions.map(|it| it.span).collect();
    let mut spans: Vec<_> =
        all.iter().map(|it| it.span).filter(|&span| seen.insert(span)).collect();
    spans.sort_by_key(|&span| place(span));
    let sites = spans.into_iter().filter_map(|span| site(workspace, span));
    sites.map(|(text, bytes)| text.location(bytes)).collect()
}
