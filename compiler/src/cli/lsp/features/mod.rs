//! The answer to each request, a file each.

mod completion;
mod definition_form;
mod diagnostics;
mod expansion;
mod fixes;
mod hover;
mod navigation;
mod rename;
mod symbols;

use std::rc::Rc;

use serde_json::{Value, json};

pub use self::diagnostics::about_whole_file;
use super::protocol::{Answer, Code, DIAGNOSE};
use super::workspace::Workspace;
use super::workspace::text::Text;

pub fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": { "includeText": false } },
        "codeActionProvider": true,
        "completionProvider": {},
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "executeCommandProvider": { "commands": expansion::COMMANDS.map(|it| it.name) },
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "workspaceSymbolProvider": true,
    })
}

pub fn answer(workspace: &Workspace, method: &str, params: &Value) -> Answer {
    let cursor = || Cursor::at(workspace, params, &params["position"]);
    match method {
        DIAGNOSE => Ok(diagnostics::of(workspace, &*document(workspace, params)?)),
        "textDocument/codeAction" => {
            let start = Cursor::at(workspace, params, &params["range"]["start"])?;
            let end = Cursor::at(workspace, params, &params["range"]["end"])?;
            Ok(code_actions(&start, end.offset, params))
        }
        "textDocument/completion" => Ok(completion::at(&cursor()?)),
        "textDocument/definition" => navigation::definition(&cursor()?),
        "textDocument/documentSymbol" => {
            Ok(symbols::of_document(workspace, &*document(workspace, params)?))
        }
        "textDocument/hover" => hover::at(&cursor()?),
        "textDocument/prepareRename" => rename::prepare(&cursor()?),
        "textDocument/references" => {
            Ok(navigation::references(&cursor()?, params["context"]["includeDeclaration"] != false))
        }
        "textDocument/rename" => rename::to(&cursor()?, string(params, "newName")?),
        "workspace/executeCommand" => {
            let place = &params["arguments"][0];
            expansion::execute(
                string(params, "command")?,
                &Cursor::at(workspace, place, &place["position"])?,
            )
        }
        "workspace/symbol" => Ok(symbols::matching(workspace, string(params, "query")?)),
        _ => Err(Code::MethodNotFound.because(format!("the server has no method `{method}`"))),
    }
}

fn code_actions(start: &Cursor, end: usize, params: &Value) -> Value {
    let bindings = start.workspace.bindings(start.text.file);
    let mut actions = fixes::within(start, end, &bindings.analysis);
    actions.extend(expansion::actions(start, &bindings.analysis, &params["range"]["start"]));
    if let Some(kinds) = params["context"]["only"].as_array() {
        actions.retain(|action| kinds.contains(&action["kind"]));
    }
    actions.into()
}

/// The place that a request is about.
struct Cursor<'w> {
    workspace: &'w Workspace<'w>,
    text: Rc<Text>,
    offset: usize,
}

impl<'w> Cursor<'w> {
    fn at(workspace: &'w Workspace, params: &Value, position: &Value) -> Answer<Cursor<'w>> {
        let text = document(workspace, params)?;
        let malformed =
            || Code::InvalidParams.because("a position needs a `line` and a `character`");
        Ok(Cursor { workspace, offset: text.offset(position).ok_or_else(malformed)?, text })
    }
}

fn document(workspace: &Workspace, params: &Value) -> Answer<Rc<Text>> {
    let uri = string(&params["textDocument"], "uri")?;
    workspace
        .document(uri)
        .ok_or_else(|| Code::InvalidParams.because(format!("cannot read `{uri}`")))
}

fn string<'v>(params: &'v Value, key: &str) -> Answer<&'v str> {
    params[key]
        .as_str()
        .ok_or_else(|| Code::InvalidParams.because(format!("`{key}` must be a string")))
}
