//! A diagnostic as rustc would show it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use cargo_scheme_expander::{Diagnostic, Expansion, SourceFile};
use cargo_scheme_runtime::syntax::Span;

/// Of a longer chain of macros, this many are shown at each end.
const SHOWN_AT_AN_END: usize = 3;

#[cfg(feature = "cli")]
pub fn styled(diagnostic: &Diagnostic) -> String {
    render_all(diagnostic, &Renderer::styled())
}

/// `diagnostic`, and the errors that were found with it.
pub fn plain(diagnostic: &Diagnostic) -> String {
    render_all(diagnostic, &Renderer::plain())
}

fn render_all(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let mut texts: Vec<_> = diagnostic.all().map(|it| render(it, renderer)).collect();
    let count = diagnostic.all().filter(|it| it.span.is_some()).count();
    if count > 1 {
        let title = Level::ERROR.primary_title(format!("aborting due to {count} previous errors"));
        texts.push(renderer.render(&[Group::with_title(title)]));
    }
    texts.join("\n\n")
}

/// `diagnostic` alone.
pub fn render(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = if diagnostic.lint.is_some() { Level::WARNING } else { Level::ERROR };
    let mut title = level.primary_title(&diagnostic.message);
    // As rustc does, it shows the number of an error, but not the name of a lint.
    if let Some(code) = diagnostic.code.as_ref().filter(|code| code.starts_with('E')) {
        title = title.id(code);
    }
    let mut group = Group::with_title(title);
    let mut marks = marks(diagnostic);
    while let Some(first) = marks.first().map(|mark| mark.span) {
        let path = file_name(diagnostic, first);
        let file = diagnostic.file(first).filter(|file| bytes(file, first).is_some());
        let in_file: Vec<_> = marks.extract_if(.., |mark| mark.span.file == first.file).collect();
        let Some(file) = file else {
            let (line, column) = (first.line as usize, first.column as usize);
            group = group.element(Origin::path(path).line(line).char_column(column));
            continue;
        };
        let annotations = in_file.into_iter().filter_map(|Mark { span, label, is_primary }| {
            let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            Some(kind.span(bytes(file, span)?).label(label))
        });
        group = group.element(Snippet::source(&file.text).path(path).annotations(annotations));
    }
    let notes = notes(diagnostic).map(|note| Level::NOTE.message(note));
    let help = diagnostic.suggestion().into_iter().chain(diagnostic.help.iter().cloned());
    renderer.render(&[group.elements(notes).elements(help.map(|help| Level::HELP.message(help)))])
}

/// A place that a diagnostic points at.
pub struct Mark {
    pub span: Span,
    pub label: Option<String>,
    pub is_primary: bool,
}

/// The primary one comes first.
pub fn marks(diagnostic: &Diagnostic) -> Vec<Mark> {
    let Some(span) = diagnostic.span else { return Vec::new() };
    let mut marks = vec![Mark { span, label: diagnostic.label.clone(), is_primary: true }];
    let (inner, outer) = ends(&diagnostic.expansions);
    let uses = inner.iter().chain(outer).rev();
    let uses = uses.map(|it| (it.span, format!("in this use of `{}`", it.name)));
    for (span, label) in diagnostic.related.iter().cloned().chain(uses) {
        if marks.iter().all(|mark| mark.span != span) {
            marks.push(Mark {
                span,
                label: Some(label).filter(|it| !it.is_empty()),
                is_primary: false,
            });
        }
    }
    marks
}

/// The innermost expansions to show; and if some are left out, the outermost.
fn ends(expansions: &[Expansion]) -> (&[Expansion], &[Expansion]) {
    if expansions.len() <= 2 * SHOWN_AT_AN_END {
        return (expansions, &[]);
    }
    (&expansions[..SHOWN_AT_AN_END], &expansions[expansions.len() - SHOWN_AT_AN_END..])
}

pub fn notes(diagnostic: &Diagnostic) -> impl Iterator<Item = String> {
    origin_note(diagnostic).into_iter().chain(diagnostic.notes.iter().cloned())
}

/// The chain of macros that wrote the text at fault.
fn origin_note(diagnostic: &Diagnostic) -> Option<String> {
    let names = |expansions: &[Expansion]| {
        let mut names: Vec<_> =
            expansions.iter().rev().map(|it| format!("`{}`", it.name)).collect();
        names.dedup();
        names
    };
    let (inner, outer) = ends(&diagnostic.expansions);
    let gap = outer.first().map(|_| "…".to_owned());
    match &[names(outer), Vec::from_iter(gap), names(inner)].concat()[..] {
        [] => None,
        [only] => Some(format!("this is in the output of the macro {only}")),
        chain => Some(format!("this is in the output of the macros {}", chain.join(" → "))),
    }
}

pub fn file_name(diagnostic: &Diagnostic, span: Span) -> String {
    diagnostic.file(span).map_or(span.file.to_string(), |file| file.path.display().to_string())
}

/// The bytes that a span covers. There are none if the file lacks its start, as it may after an edit.
pub fn bytes(file: &SourceFile, span: Span) -> Option<Range<usize>> {
    let mut lines = file.text.split_inclusive('\n');
    let before = lines.by_ref().take((span.line as usize).checked_sub(1)?);
    let line_start: usize = before.map(str::len).sum();
    let (offset, _) = lines.next()?.char_indices().nth((span.column as usize).checked_sub(1)?)?;
    let start = line_start + offset;
    let covered = file.text[start..].chars().take(span.length as usize);
    Some(start..start + covered.map(char::len_utf8).sum::<usize>())
}
