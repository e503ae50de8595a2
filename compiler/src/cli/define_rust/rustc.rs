//! rustc's diagnostics, moved from the generated copy of a text to the Scheme file.

use cargo_scheme_expander::{Diagnostic, Lint, RustDefinition};
use cargo_scheme_runtime::syntax::Span;
use serde_json::Value;

use super::RustTexts;
use crate::generate::emit::rust::{margin, path};

/// Words of the notes that lead to a file in the cache, in which rustc has spelled out a long type.
const ABOUT_LONG_TYPES: [&str; 2] = [".long-type-", "to print the full type name"];

impl RustTexts<'_> {
    /// Our form of a diagnostic in rustc's JSON, if it is about one of the texts.
    pub fn translate(&self, rustc: &Value) -> Option<Box<Diagnostic>> {
        let mut marks: Vec<_> =
            items(&rustc["spans"]).filter_map(|span| Some((self.place(span)?, span))).collect();
        marks.sort_by_key(|(_, span)| span["is_primary"] != true);
        let ((primary, first), others) = marks.split_first()?;
        let words = |text: &Value| Some(self.with_own_paths(text.as_str()?));

        let mut diagnostic = self.diagnostic(words(&rustc["message"])?, Some(*primary));
        diagnostic.lint = (rustc["level"] == "warning").then_some(Lint::Rust);
        diagnostic.code = rustc["code"]["code"].as_str().map(str::to_owned);
        diagnostic.label = words(&first["label"]);
        let labelled =
            |(place, span): &(Span, &Value)| (*place, words(&span["label"]).unwrap_or_default());
        diagnostic.related = others.iter().map(labelled).collect();
        for child in items(&rustc["children"]) {
            let message = words(&child["message"]).unwrap_or_default();
            let place = items(&child["spans"]).find_map(|span| self.place(span));
            match place {
                _ if ABOUT_LONG_TYPES.iter().any(|words| message.contains(words)) => {}
                _ if child["level"] == "help" => diagnostic.help.push(message + &edits(child)),
                Some(place) if place != *primary => diagnostic.related.push((place, message)),
                _ => diagnostic.notes.push(message),
            }
        }
        Some(diagnostic)
    }

    /// Where one of rustc's spans is in the Scheme. For one in a Rust macro, that is where it is used.
    fn place(&self, span: &Value) -> Option<Span> {
        let file = span["file_name"].as_str()?.replace('\\', "/");
        if let Some(definition) = self.definitions.iter().find(|it| file.ends_with(&path(it))) {
            let offset = |field: &str| {
                Some((span[field].as_u64()? as usize).saturating_sub(margin(definition).len()))
            };
            return self.span(definition, offset("byte_start")?..offset("byte_end")?);
        }
        let including = || self.included_at(span).filter(|_| span["is_primary"] == true)?.span;
        self.place(&span["expansion"]["span"]).or_else(including)
    }

    /// The definition whose text the generated code includes on the lines of `span`.
    fn included_at(&self, span: &Value) -> Option<&RustDefinition> {
        let lines: String = items(&span["text"]).filter_map(|it| it["text"].as_str()).collect();
        self.definitions.iter().copied().find(|it| lines.contains(&path(it)))
    }

    /// rustc names a closure's type by its file, as in `{closure@FILE:3:17: 3:20}`.
    fn with_own_paths(&self, text: &str) -> String {
        self.definitions.iter().fold(text.to_owned(), |text, definition| {
            let Some(file) = definition.span.and_then(|it| self.file(it)) else { return text };
            let copy = path(definition);
            let rename = |piece: &str| match piece.split_once(&copy) {
                Some((_, rest)) => format!("{}{rest}", file.path.display()),
                None => piece.to_owned(),
            };
            let mut pieces = text.split('@');
            let first = pieces.next().unwrap_or_default().to_owned();
            pieces.fold(first, |text, piece| text + "@" + &rename(piece))
        })
    }
}

/// The code that a help suggests, to follow its words.
fn edits(help: &Value) -> String {
    let texts = items(&help["spans"]).filter_map(|span| span["suggested_replacement"].as_str());
    let texts = texts.map(str::trim).filter(|text| !text.is_empty());
    let quoted: Vec<_> = texts.map(|text| format!("`{text}`")).collect();
    if quoted.is_empty() { String::new() } else { format!(": {}", quoted.join(", ")) }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}
