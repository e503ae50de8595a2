//! Cargo's JSON messages, for editors.

use std::ops::Range;
use std::path::{self, Path};

use annotate_snippets::Renderer;
use cargo_scheme_expander::{Diagnostic, Lint};
use cargo_scheme_runtime::syntax::Span;
use serde_json::{Value, json};

use crate::report::{self, Mark, file_name};

/// The text of a file, and the bytes of it that a span covers.
struct Excerpt<'a> {
    text: &'a str,
    range: Range<usize>,
}

impl Excerpt<'_> {
    /// The line and column of a byte.
    fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.split('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }

    /// Each line that the span touches, with the columns that it covers.
    fn highlights(&self) -> Vec<Value> {
        let (first, last) = (self.position(self.range.start), self.position(self.range.end));
        let lines = (1..=last.0).zip(self.text.split('\n')).skip(first.0 - 1);
        let highlight = |(number, line): (usize, &str)| {
            json!({
                "text": line,
                "highlight_start": if number == first.0 { first.1 } else { 1 },
                "highlight_end": if number == last.0 { last.1 } else { line.chars().count() + 1 },
            })
        };
        lines.map(highlight).collect()
    }
}

/// For `diagnostic` alone, without the errors that were found with it.
pub fn compiler_message(diagnostic: &Diagnostic, program: &Path) -> Value {
    let child = |level: &str, message: &str, spans: Vec<Value>| {
        json!({
            "message": message, "code": null, "level": level, "spans": spans, "children": [],
            "rendered": null,
        })
    };
    let notes = report::notes(diagnostic).map(|note| child("note", &note, Vec::new()));
    let suggestion =
        diagnostic.suggestion().map(|it| child("help", &it, Vec::from_iter(patch(diagnostic))));
    let help = diagnostic.help.iter().map(|help| child("help", help, Vec::new()));
    let mut message = about(program, "compiler-message");
    message["message"] = json!({
        "$message_type": "diagnostic",
        "message": diagnostic.message,
        "code": code_of(diagnostic).map(|code| json!({ "code": code, "explanation": null })),
        "level": if diagnostic.lint.is_some() { "warning" } else { "error" },
        "spans": spans(diagnostic),
        "children": Vec::from_iter(notes.chain(suggestion).chain(help)),
        "rendered": report::render(diagnostic, &Renderer::plain()) + "\n\n",
    });
    message
}

fn spans(diagnostic: &Diagnostic) -> Vec<Value> {
    /// Readers of JSON refuse deep nesting.
    const MOST_EXPANSIONS: usize = 16;
    let spell = |Mark { span, label, is_primary }| {
        let mut spelled = json_span(diagnostic, span);
        (spelled["label"], spelled["is_primary"]) = (json!(label), json!(is_primary));
        spelled
    };
    let mut spans: Vec<_> = report::marks(diagnostic).into_iter().map(spell).collect();
    let outermost_first = diagnostic.expansions.iter().rev().take(MOST_EXPANSIONS);
    let expansion = outermost_first.fold(Value::Null, |outer, expansion| {
        let mut span = json_span(diagnostic, expansion.span);
        span["expansion"] = outer;
        json!({ "span": span, "macro_decl_name": expansion.name.to_string(), "def_site_span": null })
    });
    if let Some(primary) = spans.first_mut() {
        primary["expansion"] = expansion;
    }
    spans
}

/// The edit that an editor may offer. What a macro has made up stands nowhere to be replaced.
fn patch(diagnostic: &Diagnostic) -> Option<Value> {
    let is_written = |span: &Span| diagnostic.expansions.iter().all(|it| it.span != *span);
    let mut span = json_span(diagnostic, diagnostic.span.filter(is_written)?);
    span["is_primary"] = json!(true);
    span["suggested_replacement"] = json!(diagnostic.replacement);
    span["suggestion_applicability"] = json!("MaybeIncorrect");
    Some(span)
}

fn json_span(diagnostic: &Diagnostic, span: Span) -> Value {
    let (file, start) = (diagnostic.file(span), (span.line as usize, span.column as usize));
    let excerpt =
        file.and_then(|it| Some(Excerpt { text: &it.text, range: report::bytes(it, span)? }));
    let (mut range, end, text) = match excerpt {
        Some(excerpt) => {
            (excerpt.range.clone(), excerpt.position(excerpt.range.end), excerpt.highlights())
        }
        None => (0..0, start, Vec::new()),
    };
    if let Some(saved) = file.and_then(|it| it.saved.as_deref()) {
        range = saved_offset(saved, range.start)..saved_offset(saved, range.end);
    }
    json!({
        "file_name": file_name(diagnostic, span),
        "byte_start": range.start,
        "byte_end": range.end,
        "line_start": start.0,
        "line_end": end.0,
        "column_start": start.1,
        "column_end": end.1,
        "is_primary": false,
        "text": text,
        "label": null,
        "suggested_replacement": null,
        "suggestion_applicability": null,
        "expansion": null,
    })
}

pub fn code_of(diagnostic: &Diagnostic) -> Option<&str> {
    match diagnostic.lint {
        Some(Lint::FailingCall) => Some("failing_calls"),
        Some(Lint::UnboundVariable) => Some("unbound_variables"),
        Some(Lint::UnusedImport) => Some("unused_imports"),
        Some(Lint::Rust) | None => diagnostic.code.as_deref(),
    }
}

/// Where a byte of the decoded text is in the file, which may have a byte-order mark and CRLF.
fn saved_offset(saved: &str, offset: usize) -> usize {
    let mark = saved.len() - saved.strip_prefix('\u{feff}').unwrap_or(saved).len();
    let pairs = saved.match_indices("\r\n").map(|(at, _)| at);
    pairs.fold(mark + offset, |offset, at| offset + usize::from(at < offset))
}

pub fn compiler_artifact(program: &Path, executable: &Path) -> Value {
    let mut message = about(program, "compiler-artifact");
    message["profile"] = json!({
        "opt_level": "3", "debuginfo": 0, "debug_assertions": false, "overflow_checks": false,
        "test": false,
    });
    message["features"] = json!([]);
    message["filenames"] = json!([absolute(executable)]);
    message["executable"] = json!(absolute(executable));
    message["fresh"] = json!(false);
    message
}

/// The fields by which Cargo's messages name a package and its target. A program is both.
fn about(program: &Path, reason: &str) -> Value {
    let (name, path) = (program.file_stem().unwrap_or_default().display(), absolute(program));
    json!({
        "reason": reason,
        "package_id": format!("path+file://{path}#{name}@0.0.0"),
        "manifest_path": path,
        "target": {
            "kind": ["bin"], "crate_types": ["bin"], "name": name.to_string(), "src_path": path,
            "edition": "2024", "doc": false, "doctest": false, "test": false,
        },
    })
}

fn absolute(path: &Path) -> String {
    path::absolute(path).as_deref().unwrap_or(path).display().to_string()
}

#[cfg(test)]
mod tests {
    use cargo_scheme_expander::SourceFile;
    use cargo_scheme_runtime::syntax::Name;

    use super::*;

    #[test]
    fn any_span_is_shown_with_its_position() {
        for text in ["", "\n", "(λ\t\"字\"\n\n  e\u{301}\x0c)", "a\n\u{2028}b\n"] {
            for (line, column) in (0..5).flat_map(|line| (0..9).map(move |column| (line, column))) {
                for length in [0, 1, 2, 7, u32::MAX] {
                    let name = Name::new("a.scm");
                    let span = Span { file: name, line, column, length };
                    let mut diagnostic = Diagnostic::new("wrong", Some(span));
                    let (path, text) = ("dir/a.scm".into(), text.into());
                    diagnostic.files.push(SourceFile { name, path, text, saved: None }.into());
                    diagnostic.label = Some("here".into());
                    let message = compiler_message(&diagnostic, Path::new("a.scm"));
                    let rendered = message["message"]["rendered"].as_str().unwrap();
                    let position = format!("dir/a.scm:{line}:{column}");
                    assert!(rendered.contains(&position), "{position} is not in\n{rendered}");
                }
            }
        }
    }
}
