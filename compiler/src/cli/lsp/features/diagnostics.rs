//! The errors and warnings of a document. An error in another file shows at the form that leads there.

use cargo_scheme_expander::analysis::{Analysis, Detail};
use cargo_scheme_expander::{Diagnostic, Lint};
use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::cli::define_rust::RustTexts;
use crate::cli::json::code_of;
use crate::cli::lsp::protocol::{ERROR, INFORMATION, WARNING};
use crate::cli::lsp::workspace::Workspace;
use crate::cli::lsp::workspace::text::Text;
use crate::report;

const UNNECESSARY: u8 = 1;

pub fn of(workspace: &Workspace, text: &Text) -> Value {
    if workspace.is_copy(text.file) {
        return json!([]);
    }
    // Much of the time, a text that is being typed cannot be read. There is no need to expand it to say so.
    if let Some(error) = workspace.misreading(text)
        && let Some(span) = error.span
    {
        return json!([at(workspace, text, span, &error)]);
    }
    let analysis = workspace.analyse(text.file, Detail::Bindings);
    let in_rust = RustTexts::new(&analysis.checked, &analysis.rust_files).parse().err();
    let (mut shown, mut taken) = (Vec::new(), FxHashSet::default());
    let mut entrances = None;
    for diagnostic in analysis.diagnostics.iter().chain(in_rust.iter().flat_map(|it| it.all())) {
        if let Some(span) = place_in(text.file, diagnostic) {
            shown.push(at(workspace, text, span, diagnostic));
        } else if let Some(span) = diagnostic.span.filter(|_| diagnostic.lint.is_none()) {
            let entrances = entrances.get_or_insert_with(|| entrances_from(text.file, &analysis));
            let entrance = places(diagnostic).find_map(|it| entrances.get(&it.file)).copied();
            shown.extend(
                taken
                    .insert(entrance)
                    .then(|| from_afar(workspace, text, entrance, span, diagnostic)),
            );
        } else if diagnostic.span.is_none() {
            shown.push(about_whole_file(&message(diagnostic)));
        }
    }
    for caution in
        analysis.main.iter().filter(|it| it.file == Some(text.file)).flat_map(|it| &it.cautions)
    {
        let mut warning = about_whole_file(caution);
        warning["severity"] = WARNING.into();
        shown.push(warning);
    }
    shown.into()
}

pub fn about_whole_file(message: &str) -> Value {
    let start = json!({ "line": 0, "character": 0 });
    json!({ "range": { "start": start, "end": start }, "severity": ERROR, "source": "scheme", "message": message })
}

/// Its own span, and then the uses of the macros that wrote that.
fn places(diagnostic: &Diagnostic) -> impl Iterator<Item = Span> {
    diagnostic.span.into_iter().chain(diagnostic.expansions.iter().map(|it| it.span))
}

fn place_in(file: Name, diagnostic: &Diagnostic) -> Option<Span> {
    places(diagnostic).find(|span| span.file == file)
}

/// `diagnostic` as it is shown at `span`. Of a long form, only the first line is marked.
pub fn at(workspace: &Workspace, text: &Text, span: Span, diagnostic: &Diagnostic) -> Value {
    let bytes = text.bytes(span);
    let end =
        text.content[bytes.clone()].find('\n').map_or(bytes.end, |length| bytes.start + length);
    let others = report::marks(diagnostic).into_iter().filter(|mark| mark.span != span);
    let related = others.filter_map(|mark| {
        let text = workspace.text(mark.span.file)?;
        let message =
            mark.label.filter(|_| !mark.is_primary).unwrap_or_else(|| diagnostic.message.clone());
        Some(json!({ "location": text.location(text.bytes(mark.span)), "message": message }))
    });
    let mut shown = json!({
        "range": text.range(bytes.start..end),
        "severity": if diagnostic.lint.is_some() { WARNING } else { ERROR },
        "source": "scheme",
        "message": message(diagnostic),
        "relatedInformation": Vec::from_iter(related),
        "tags": Vec::from_iter((diagnostic.lint == Some(Lint::UnusedImport)).then_some(UNNECESSARY)),
    });
    if let Some(code) = code_of(diagnostic) {
        shown["code"] = code.into();
    }
    shown
}

fn message(diagnostic: &Diagnostic) -> String {
    let label = diagnostic.label.iter().map(|label| format!(": {label}"));
    let notes = report::notes(diagnostic).map(|note| format!("\nnote: {note}"));
    let help = diagnostic.suggestion().into_iter().chain(diagnostic.help.clone());
    let rest = label.chain(notes).chain(help.map(|help| format!("\nhelp: {help}")));
    diagnostic.message.clone() + &String::from_iter(rest)
}

/// An error at `span` of another file. With no `entrance`, that file is no import, but of the same library.
fn from_afar(
    workspace: &Workspace,
    text: &Text,
    entrance: Option<Span>,
    span: Span,
    error: &Diagnostic,
) -> Value {
    let start = Span { file: text.file, line: 1, column: 1, length: 0 };
    let mut shown = at(workspace, text, entrance.unwrap_or(start), error);
    shown["message"] =
        format!("in {}:{}: {}", workspace.shown(span.file), span.line, error.message).into();
    shown["severity"] = if entrance.is_some() { ERROR } else { INFORMATION }.into();
    shown
}

/// For each file that `start` leads to, the import or inclusion in `start` by which it does so most directly.
fn entrances_from(start: Name, analysis: &Analysis) -> FxHashMap<Name, Span> {
    let mut links = FxHashMap::<_, Vec<_>>::default();
    analysis.links().for_each(|link| links.entry(link.span.file).or_default().push(link));
    let (mut entrances, mut files, mut next) = (FxHashMap::default(), vec![start], 0);
    while let Some(file) = files.get(next).copied() {
        for link in links.remove(&file).unwrap_or_default() {
            let entrance = if file == start { link.span } else { entrances[&file] };
            entrances.entry(link.file).or_insert(entrance);
            files.push(link.file);
        }
        next += 1;
    }
    entrances
}
