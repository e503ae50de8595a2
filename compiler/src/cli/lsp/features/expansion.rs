//! Showing what a macro makes of its use. The protocol has no request for that, so it is two commands, which
//! any editor offers as code actions.

use cargo_scheme_expander::Role;
use cargo_scheme_expander::analysis::{Analysis, Detail, Steps};
use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::Cursor;
use crate::cli::lsp::protocol::{self, Answer, Code};

pub struct Command {
    pub name: &'static str,
    manner: &'static str,
    steps: Steps,
}

pub const COMMANDS: [Command; 2] = [
    Command { name: "scheme.expandOnce", manner: "by one step", steps: Steps::One },
    Command { name: "scheme.expand", manner: "fully", steps: Steps::All },
];

/// The innermost use of a macro around the cursor, and its keyword.
fn macro_use(cursor: &Cursor, analysis: &Analysis) -> Option<(Span, Name)> {
    let uses = analysis
        .occurrences()
        .filter(|it| it.role == Role::MacroUse && it.span.file == cursor.text.file);
    let keywords: FxHashSet<_> = uses.map(|it| it.span).collect();
    let around = cursor.text.forms_around(cursor.offset);
    // A keyword is a use by itself only where it heads no list.
    let is_head = matches!(&around[..], [form, list, ..] if list.head().is_some_and(|it| it.span == form.span));
    around.iter().skip(is_head.into()).find_map(|form| {
        let keyword = form.head().unwrap_or_else(|| form.clone());
        form.span
            .zip(keyword.as_identifier())
            .filter(|_| keyword.span.is_some_and(|it| keywords.contains(&it)))
    })
}

pub fn actions(cursor: &Cursor, analysis: &Analysis, position: &Value) -> Vec<Value> {
    let Some((_, keyword)) = macro_use(cursor, analysis) else { return Vec::new() };
    let place = json!({ "textDocument": { "uri": cursor.text.uri }, "position": position });
    let action = |Command { name, manner, .. }| {
        let title = format!("Expand `{keyword}` {manner}");
        json!({ "title": title, "command": { "title": title, "command": name, "arguments": [place] } })
    };
    COMMANDS.map(action).into()
}

/// Has the editor show the expansion, which is also the result.
pub fn execute(command: &str, cursor: &Cursor) -> Answer {
    let Some(command) = COMMANDS.into_iter().find(|it| it.name == command) else {
        return Err(Code::InvalidParams.because(format!("the server has no command `{command}`")));
    };
    let workspace = cursor.workspace;
    let analysis = workspace.analyse(cursor.text.file, Detail::Syntax);
    let expansion =
        macro_use(cursor, &analysis).and_then(|(span, _)| analysis.expansion(span, command.steps));
    let expansion =
        expansion.ok_or_else(|| Code::Failed.because("no macro has been expanded here"))?;
    if workspace.capabilities["window"]["showDocument"]["support"] == true {
        let uri = workspace.keep("expansion.scm", &expansion)?;
        let params = json!({ "uri": uri, "takeFocus": true });
        protocol::send(&protocol::request(uri.into(), "window/showDocument", params));
    } else {
        protocol::show(protocol::INFORMATION, &expansion);
    }
    Ok(expansion.into())
}
