//! From a place in a string to its place in the literal, whose escapes are longer than what they mean.

use std::ops::Range;

use cargo_scheme_expander::SourceFile;
use cargo_scheme_runtime::syntax::Span;

use crate::report;

/// The span that spells these `bytes` of `text`, if `whole` is a literal that spells all of it.
pub fn part(file: &SourceFile, whole: Span, text: &str, bytes: Range<usize>) -> Option<Span> {
    let literal = &file.text[report::bytes(file, whole)?];
    let starts = starts(literal, text)?;
    let start_of =
        |offset: usize| Some(starts[text.get(..offset.min(text.len()))?.chars().count()]);
    let (start, end) = (start_of(bytes.start)?, start_of(bytes.end)?);
    let mut span = Span { length: literal.get(start..end)?.chars().count() as u32, ..whole };
    for c in literal[..start].chars() {
        (span.line, span.column) =
            if c == '\n' { (span.line + 1, 1) } else { (span.line, span.column + 1) };
    }
    Some(span)
}

/// The offset in `literal` of each character of `text`, then that of the closing quotation mark.
fn starts(literal: &str, text: &str) -> Option<Vec<usize>> {
    let mut rest = literal.strip_prefix('"')?;
    let mut starts = Vec::new();
    for meant in text.chars() {
        rest = after_continuations(rest);
        starts.push(literal.len() - rest.len());
        let mut chars = rest.chars();
        rest = match (chars.next()?, chars.clone().next()) {
            ('\\', Some('x' | 'X')) => rest.split_once(';')?.1,
            ('\\', _) => chars.next().map(|_| chars.as_str())?,
            // The reader makes a line feed of any line ending.
            (c, _) if c == meant || meant == '\n' => chars.as_str(),
            _ => return None,
        };
    }
    starts.push(literal.len() - 1);
    (after_continuations(rest) == "\"").then_some(starts)
}

/// Skips each backslash that joins two lines, with the spaces around the line's end.
fn after_continuations(mut rest: &str) -> &str {
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    while let Some(next_line) =
        rest.strip_prefix('\\').and_then(|it| it.trim_start_matches(is_space).strip_prefix('\n'))
    {
        rest = next_line.trim_start_matches(is_space);
    }
    rest
}
