//! The names that are in scope at the cursor, as the expansion has them there.

use cargo_scheme_expander::analysis::{BuiltIn, Detail};
use cargo_scheme_runtime::syntax::{Label, Name};
use serde_json::{Value, json};

use super::Cursor;

/// It is put at the cursor, so that there is an identifier to expand where nothing has been typed yet.
const PLACEHOLDER: &str = "x";

const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;

pub fn at(cursor: &Cursor) -> Value {
    let Cursor { workspace, text, offset } = cursor;
    let trial = workspace
        .supposing([(&**text, text.with_edits([(*offset..*offset, PLACEHOLDER)].into_iter()))]);
    let Some(probed) = trial.text(text.file) else { return json!([]) };
    let around = probed.forms_around(*offset);
    // In a string or a comment, the placeholder is part of no identifier.
    let identifier =
        around.first().filter(|it| it.as_identifier().is_some()).map(|it| probed.extent(it));
    let Some(start) = identifier.filter(|it| it.contains(offset)).map(|it| it.start) else {
        return json!([]);
    };

    let analysis = trial.analyse(text.file, Detail::Syntax);
    let (typed, range) = (text.content[start..*offset].to_lowercase(), text.range(start..*offset));
    let word = &probed.content[probed.extent(&around[0])];
    let is_offered = |name: &str| {
        name != word && !name.contains(' ') && has_in_order(&name.to_lowercase(), &typed)
    };
    let item = |(name, label): (Name, Label)| {
        let built_in = analysis.built_in(label);
        let kind = match built_in {
            _ if analysis.is_keyword(label) => KEYWORD,
            Some(BuiltIn::Primitive(_)) => FUNCTION,
            _ => VARIABLE,
        };
        // Local names come first, and built-in ones last.
        let rank = u8::from(label.is_top_level) + u8::from(built_in.is_some());
        let mut item = json!({
            "label": name.to_string(),
            "kind": kind,
            "sortText": format!("{rank}{name}"),
            "textEdit": { "range": range, "newText": name.to_string() },
        });
        if let Some(library) = analysis.library_of(label) {
            item["detail"] = library.into();
        }
        item
    };
    let scope = analysis.scope(around.iter().filter_map(|form| form.span));
    scope.into_iter().filter(|(name, _)| is_offered(name.as_str())).map(item).collect()
}

fn has_in_order(name: &str, typed: &str) -> bool {
    let mut rest = name.chars();
    typed.chars().all(|wanted| rest.any(|c| c == wanted))
}
