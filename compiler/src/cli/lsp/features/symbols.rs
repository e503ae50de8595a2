//! The outline of a document, and the definitions of the workspace by name.

use std::ops::Range;

use cargo_scheme_expander::Role;
use cargo_scheme_expander::analysis::Detail;
use cargo_scheme_runtime::syntax::Syntax;
use serde_json::{Value, json};

use super::definition_form::{DefinitionForm, is_definition};
use crate::cli::lsp::workspace::Workspace;
use crate::cli::lsp::workspace::text::{Text, head_of, parts_of};

const MODULE: u8 = 2;
const FUNCTION: u8 = 12;
const VARIABLE: u8 = 13;
const STRUCT: u8 = 23;
/// The protocol has no kind for a macro.
const OPERATOR: u8 = 25;

const MOST_MATCHES: usize = 1000;

struct Symbol {
    name: String,
    kind: u8,
    detail: String,
    form: Range<usize>,
    selection: Range<usize>,
    children: Vec<Symbol>,
}

/// A name that the expansion has found defined, and where.
type Known = (Range<usize>, String);

pub fn of_document(workspace: &Workspace, text: &Text) -> Value {
    let analysis = workspace.analyse(text.file, Detail::Bindings);
    let defined = analysis.occurrences().filter(|it| {
        it.role == Role::Definition
            && it.label.is_top_level
            && !it.is_introduced
            && it.span.file == text.file
    });
    let mut known: Vec<_> = defined.map(|it| (text.bytes(it.span), it.name.to_string())).collect();
    known.sort_by(|one, other| (one.0.start, &one.1).cmp(&(other.0.start, &other.1)));
    known.dedup();
    let symbols = outline(text, text.forms(), &known);
    if workspace.capabilities["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
        == true
    {
        return symbols.iter().map(|it| it.nested(text)).collect();
    }
    let mut flat = Vec::new();
    symbols.iter().for_each(|it| it.flatten(text, "", &mut flat));
    flat.into()
}

/// This goes by the looks of the forms alone, so that it expands nothing.
pub fn matching(workspace: &Workspace, query: &str) -> Value {
    let (mut found, query) = (Vec::new(), query.to_lowercase());
    for text in workspace
        .survey_of_folders()
        .holding(&query)
        .into_iter()
        .filter_map(|it| workspace.text(it))
    {
        let mut own = Vec::new();
        outline(&text, text.forms(), &[]).iter().for_each(|it| it.flatten(&text, "", &mut own));
        own.retain(|it| {
            it["name"].as_str().is_some_and(|name| name.to_lowercase().contains(&query))
        });
        found.extend(own);
        if found.len() >= MOST_MATCHES {
            break;
        }
    }
    found.into()
}

/// What a form defines is `known`, in order. If none of that is in it, as in a branch of `cond-expand` for
/// another Scheme, its looks decide.
fn outline(text: &Text, forms: &[Syntax], known: &[Known]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for whole in forms {
        let (parts, form) = (parts_of(whole), text.extent(whole));
        match (head_of(whole), &parts[..]) {
            ("define-library" | "library" | "module", [_, name, body @ ..]) => {
                let (selection, children) = (text.extent(name), outline(text, body, known));
                let name = Vec::from_iter(text.source(name).split_whitespace()).join(" ");
                symbols.push(Symbol {
                    name,
                    kind: MODULE,
                    detail: String::new(),
                    form,
                    selection,
                    children,
                });
            }
            ("begin" | "begin-for-syntax", _) => symbols.extend(outline(text, &parts, known)),
            ("cond-expand", [_, clauses @ ..]) => {
                clauses
                    .iter()
                    .for_each(|clause| symbols.extend(outline(text, &parts_of(clause), known)));
            }
            _ => {
                let first = known.partition_point(|it| it.0.start < form.start);
                let mut names = Vec::from_iter(
                    known[first..].iter().take_while(|it| it.0.start < form.end).cloned(),
                );
                names.extend(apparent_name(text, whole).filter(|_| names.is_empty()));
                symbols.extend(
                    names.into_iter().map(|name| Symbol::defined(text, form.clone(), name)),
                );
            }
        }
    }
    symbols
}

fn apparent_name(text: &Text, form: &Syntax) -> Option<Known> {
    let target = parts_of(form).into_iter().nth(1).filter(|_| is_definition(form));
    let name = std::iter::successors(target, Syntax::head).last()?;
    Some((text.extent(&name), name.as_identifier()?.to_string()))
}

impl Symbol {
    fn defined(text: &Text, form: Range<usize>, (selection, name): Known) -> Symbol {
        let definition = DefinitionForm::at(text, selection.start);
        let detail = definition.iter().flat_map(|it| it.calls(&name)).next().unwrap_or_default();
        let kind = match definition {
            Some(it) if it.is_macro() => OPERATOR,
            _ if !detail.is_empty() => FUNCTION,
            Some(it) if it.is_record() && text.content[selection.clone()] == name => STRUCT,
            Some(it) if it.is_record() => FUNCTION,
            _ => VARIABLE,
        };
        let selection = selection.start..selection.end.min(form.end);
        Symbol { name, kind, detail, form, selection, children: Vec::new() }
    }

    fn nested(&self, text: &Text) -> Value {
        // In mended text, a list may seem to end before or after its last item.
        let form = self.form.start..self.form.end.max(self.selection.end);
        json!({
            "name": self.name,
            "kind": self.kind,
            "detail": self.detail,
            "range": text.range(form),
            "selectionRange": text.range(self.selection.clone()),
            "children": Vec::from_iter(self.children.iter().map(|it| it.nested(text))),
        })
    }

    fn flatten(&self, text: &Text, container: &str, flat: &mut Vec<Value>) {
        let location = text.location(self.selection.clone());
        flat.push(json!({ "name": self.name, "kind": self.kind, "location": location, "containerName": container }));
        self.children.iter().for_each(|it| it.flatten(text, &self.name, flat));
    }
}
