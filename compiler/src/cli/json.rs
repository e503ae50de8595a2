//! Cargo's JSON messages, for editors.

use std::path::{self, Path};

use cargo_scheme_expander::Diagnostic;
use cargo_scheme_runtime::syntax::Span;
use serde_json::{Value, json};

use crate::report::{self, Excerpt, file_name};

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

pub fn compiler_message(diagnostic: &Diagnostic, program: &Path) -> Value {
    let help = |help: &String| {
        json!({
            "message": help, "code": null, "level": "help", "spans": [], "children": [],
            "rendered": null,
        })
    };
    let mut message = about(program, "compiler-message");
    message["message"] = json!({
        "$message_type": "diagnostic",
        "message": diagnostic.message,
        "code": null,
        "level": "error",
        "spans": Vec::from_iter(diagnostic.span.map(|span| json_span(diagnostic, span))),
        "children": Vec::from_iter(diagnostic.help.iter().map(help)),
        "rendered": report::plain(diagnostic) + "\n",
    });
    message
}

fn json_span(diagnostic: &Diagnostic, span: Span) -> Value {
    let start = (span.line as usize, span.column as usize);
    let (range, end, text) = match diagnostic.file.as_ref().and_then(|it| Excerpt::new(it, span)) {
        Some(excerpt) => {
            (excerpt.range.clone(), excerpt.position(excerpt.range.end), excerpt.highlights())
        }
        None => (0..0, start, Vec::new()),
    };
    json!({
        "file_name": file_name(diagnostic, span),
        "byte_start": range.start,
        "byte_end": range.end,
        "line_start": start.0,
        "line_end": end.0,
        "column_start": start.1,
        "column_end": end.1,
        "is_primary": true,
        "text": text,
        "label": diagnostic.label,
        "suggested_replacement": null,
        "suggestion_applicability": null,
        "expansion": null,
    })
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
                    let diagnostic = Diagnostic {
                        message: "wrong".into(),
                        span: Some(Span { file: Name::new("a.scm"), line, column, length }),
                        label: Some("here".into()),
                        help: Vec::new(),
                        file: Some(SourceFile { path: "dir/a.scm".into(), text: text.into() }),
                    };
                    let message = compiler_message(&diagnostic, Path::new("a.scm"));
                    let rendered = message["message"]["rendered"].as_str().unwrap();
                    let position = format!("dir/a.scm:{line}:{column}");
                    assert!(rendered.contains(&position), "{position} is not in\n{rendered}");
                }
            }
        }
    }
}
