//! What a name is: how to call it, the library that defines it, and its comment.

use cargo_scheme_expander::analysis::BuiltIn;
use cargo_scheme_expander::core::Prim;
use serde_json::{Value, json};

use super::Cursor;
use super::definition_form::DefinitionForm;
use super::navigation::definitions_of;
use crate::cli::lsp::protocol::Answer;
use crate::cli::lsp::workspace::built_in::Row;

/// A macro may have a great many rules.
const MOST_CALLS: usize = 12;

pub fn at(cursor: &Cursor) -> Answer {
    let Cursor { workspace, text, offset } = cursor;
    let bindings = workspace.bindings(text.file);
    let Some(&(_, occurrence)) = workspace.occurrences_at(&bindings, text, *offset).first() else {
        return Ok(Value::Null);
    };
    let (name, label) = (occurrence.name.to_string(), occurrence.label);
    let (mut calls, comment) = match bindings.analysis.built_in(label) {
        Some(BuiltIn::Keyword { operands: "", .. }) => Default::default(),
        Some(BuiltIn::Keyword { operands, .. }) => {
            (vec![format!("({name} {operands})")], String::new())
        }
        Some(BuiltIn::Primitive(primitive)) => (vec![call_of(&name, primitive)], String::new()),
        _ => {
            let sites = definitions_of(workspace, &bindings, label)?;
            let form =
                sites.first().and_then(|(text, bytes)| DefinitionForm::at(text, bytes.start));
            form.map(|form| (form.calls(&name), form.comment())).unwrap_or_default()
        }
    };
    if calls.len() > MOST_CALLS {
        calls.splice(MOST_CALLS.., ["…".into()]);
    }
    let code = if calls.is_empty() { name } else { calls.join("\n") };
    let origin = match (bindings.analysis.library_of(label), bindings.analysis.built_in(label)) {
        (Some(library), _) => format!("From `{library}`."),
        (None, Some(_)) => "Built in.".into(),
        (None, None) => String::new(),
    };
    let parts = [format!("```scheme\n{code}\n```"), comment, origin];
    let value = Vec::from_iter(parts.into_iter().filter(|it| !it.is_empty())).join("\n\n");
    Ok(
        json!({ "contents": { "kind": "markdown", "value": value }, "range": text.range(text.bytes(occurrence.span)) }),
    )
}

/// With the names that its row gives the parameters.
fn call_of(name: &str, primitive: Prim) -> String {
    let row = Row::of(&BuiltIn::Primitive(primitive));
    let written = row
        .and_then(|row| row.rest.split_once(')'))
        .map(|it| it.0.replace('_', "-").replace("..", ". "));
    let parameters = written.unwrap_or_else(|| {
        let (required, optional) =
            ("x ".repeat(primitive.required), "[x] ".repeat(primitive.optional));
        format!("{required}{optional}{}", if primitive.has_rest { ". more" } else { "" })
    });
    format!("({})", format!("{name} {parameters}").trim_end())
}
