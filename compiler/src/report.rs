//! A diagnostic as rustc would show it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use cargo_scheme_expander::{Diagnostic, SourceFile};
use cargo_scheme_runtime::syntax::Span;

#[cfg(feature = "cli")]
pub fn styled(diagnostic: &Diagnostic) -> String {
    render(diagnostic, &Renderer::styled())
}

pub fn plain(diagnostic: &Diagnostic) -> String {
    render(diagnostic, &Renderer::plain())
}

fn render(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let mut group = Group::with_title(Level::ERROR.primary_title(&diagnostic.message));
    if let Some(span) = diagnostic.span {
        let path = file_name(diagnostic, span);
        group = match diagnostic.file.as_ref().and_then(|file| Excerpt::new(file, span)) {
            Some(excerpt) => {
                let label = diagnostic.label.as_deref();
                let mark = AnnotationKind::Primary.span(excerpt.range).label(label);
                group.element(Snippet::source(excerpt.text).path(path).annotation(mark))
            }
            None => group.element(
                Origin::path(path).line(span.line as usize).char_column(span.column as usize),
            ),
        };
    }
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
    renderer.render(&[group.elements(help)])
}

pub fn file_name(diagnostic: &Diagnostic, span: Span) -> String {
    diagnostic.file.as_ref().map_or(span.file.to_string(), |file| file.path.display().to_string())
}

/// The text of a file, and the bytes of it that a span covers.
pub struct Excerpt<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
}

impl<'a> Excerpt<'a> {
    /// There is none if the file lacks the span's start, as it may after an edit.
    pub fn new(file: &'a SourceFile, span: Span) -> Option<Excerpt<'a>> {
        let text = file.text.as_str();
        let mut lines = text.split_inclusive('\n');
        let before = lines.by_ref().take((span.line as usize).checked_sub(1)?);
        let line_start: usize = before.map(str::len).sum();
        let (offset, _) =
            lines.next()?.char_indices().nth((span.column as usize).checked_sub(1)?)?;
        let start = line_start + offset;
        let length: usize =
            text[start..].chars().take(span.length as usize).map(char::len_utf8).sum();
        Some(Excerpt { text, range: start..start + length })
    }
}
