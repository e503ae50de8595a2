//! The edits that put a diagnostic right: another spelling, one more import, or one less.

use std::ops::Range;

use cargo_scheme_expander::analysis::Analysis;
use cargo_scheme_expander::{Dialect, Lint};
use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Span, Syntax};
use serde_json::{Value, json};

use super::{Cursor, diagnostics};
use crate::cli::lsp::workspace::text::{Text, head_of, parts_of};

/// For the diagnostics that touch the text from the cursor to `end`.
pub fn within(cursor: &Cursor, end: usize, analysis: &Analysis) -> Vec<Value> {
    let Cursor { workspace, text, offset } = cursor;
    let mut actions = Vec::new();
    for diagnostic in &analysis.diagnostics {
        let Some(span) = diagnostic.span.filter(|span| span.file == text.file) else { continue };
        let bytes = text.bytes(span);
        if bytes.end < *offset || end < bytes.start {
            continue;
        }
        let mut offer = |title: String, edited: &Text, (bytes, new): (Range<usize>, String)| {
            actions.push(json!({
                "title": title,
                "kind": "quickfix",
                "diagnostics": [diagnostics::at(workspace, text, span, diagnostic)],
                "edit": { "changes": { &edited.uri: [edited.edit(bytes, &new)] } },
            }));
        };
        if let Some(meant) = &diagnostic.replacement {
            offer(format!("Change to `{meant}`"), text, (bytes.clone(), meant.clone()));
        }
        if diagnostic.lint == Some(Lint::UnusedImport) {
            offer(
                "Remove the unused import".into(),
                text,
                (with_leading_space(text, &bytes), String::new()),
            );
        }
        // An included file has the imports of its library.
        let Some(root) = workspace.text(analysis.file) else { continue };
        let name = &text.content[bytes];
        for library in &diagnostic.exporters {
            let header = Header::new(cursor, &root, span, analysis);
            offer(
                format!("Import `{name}` from `{library}`"),
                &root,
                header.importing(name, library),
            );
        }
    }
    actions
}

/// The space before it goes too, unless a comment ends in that.
fn with_leading_space(text: &Text, bytes: &Range<usize>) -> Range<usize> {
    let start = text.content[..bytes.start].trim_end().len();
    let (line_start, _) = text.line(text.line_of(start));
    if text.content[line_start..start].contains(';') { bytes.clone() } else { start..bytes.end }
}

/// The forms among which a module, a program or a script has its imports.
struct Header<'t> {
    text: &'t Text,
    /// The parts of the declaration that come before any import. A program has none.
    opening: Vec<Syntax>,
    forms: Vec<Syntax>,
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Import,
    Require,
    /// The tower's `import`. It takes one module, as Ganz's `include-module` does.
    ImportOne,
    Include,
}

impl<'t> Header<'t> {
    /// That of the code at `span`, in the file `text` or in one that it includes.
    fn new(cursor: &Cursor, text: &'t Text, span: Span, analysis: &Analysis) -> Header<'t> {
        let outermost = match text.forms() {
            [only] => Some(only.clone()),
            _ if span.file == text.file => text.forms_around(text.bytes(span).start).pop(),
            _ => None,
        };
        let directive =
            text.content.lines().find_map(|line| line.strip_prefix("#!")?.trim().parse().ok());
        let keyword = outermost.as_ref().map_or("", head_of);
        let style = match directive.or(cursor.workspace.default_dialect(text.file)) {
            _ if matches!(keyword, "define-library" | "library") => Style::Import,
            _ if analysis.main.as_ref().is_some_and(|it| it.notation == Notation::MzScheme) => {
                Style::Require
            }
            Some(Dialect::Ganz) => Style::Include,
            Some(Dialect::Tower) => Style::ImportOne,
            _ => Style::Import,
        };
        let mut opening = outermost.as_ref().map_or(Vec::new(), parts_of);
        let clauses = |heads: &[&str]| {
            opening.iter().skip(2).take_while(|it| heads.contains(&head_of(it))).count()
        };
        let length = match keyword {
            "define-library" => 2 + clauses(&["export"]),
            "module" if style == Style::Include => 2 + clauses(&["import", "export"]),
            "library" | "module" => 3,
            _ => return Header { text, opening: Vec::new(), forms: text.forms().to_vec(), style },
        };
        let forms = opening.split_off(length.min(opening.len()));
        Header { text, opening, forms, style }
    }

    /// The edit that imports `name` from `library`.
    fn importing(&self, name: &str, library: &str) -> (Range<usize>, String) {
        let (keyword, spec) = match self.style {
            Style::Import | Style::ImportOne => ("import", library.to_owned()),
            Style::Require => ("require", format!("(library {library})")),
            Style::Include => ("include-module", library.to_owned()),
        };
        let takes_many = matches!(self.style, Style::Import | Style::Require);
        let import = self.forms.iter().find(|it| head_of(it) == keyword && takes_many);
        if let Some(specs) = import.map(parts_of) {
            let is_selection = |it: &&Syntax| {
                head_of(it) == "only"
                    && parts_of(it).get(1).is_some_and(|set| self.text.source(set) == spec)
            };
            return match specs.iter().find(is_selection) {
                Some(only) => self.after(&parts_of(only), name),
                None => self.after(&specs, &spec),
            };
        }
        let form = format!("({keyword} {spec})");
        match self.forms.first().map(|first| self.text.extent(first).start) {
            Some(start) if self.opening.is_empty() || self.indentation(start).is_some() => {
                let indentation = self.indentation(start).unwrap_or_default();
                (start..start, format!("{form}\n{indentation}"))
            }
            _ => self.after(&self.opening, &form),
        }
    }

    /// Adds an item to a list: on a line of its own, if the last of its `items` has one.
    fn after(&self, items: &[Syntax], new: &str) -> (Range<usize>, String) {
        let Range { start, end } = items.last().map_or(0..0, |last| self.text.extent(last));
        let gap =
            self.indentation(start).map_or(" ".into(), |indentation| format!("\n{indentation}"));
        (end..end, gap + new)
    }

    /// What is before `offset` on its line, if that is only space.
    fn indentation(&self, offset: usize) -> Option<&str> {
        let (start, _) = self.text.line(self.text.line_of(offset));
        Some(&self.text.content[start..offset]).filter(|it| it.trim().is_empty())
    }
}
