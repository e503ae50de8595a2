//! Renaming a binding, in all the files that know it by that name.
//!
//! A binding has its own name, and one more for each `rename` or `alias`. Those are its *stems*, and one
//! rename changes one of them. Any other spelling is a stem that an import has given a prefix, or taken one from.

mod trial;

use std::collections::BTreeMap;

use cargo_scheme_expander::analysis::forms_of;
use cargo_scheme_expander::{Occurrence, Role};
use cargo_scheme_runtime::syntax::{Name, Span};
use serde_json::{Map, Value, json};

use super::Cursor;
use crate::cli::lsp::protocol::{self, Answer, Code, Refusal};
use crate::cli::lsp::workspace::Workspace;
use crate::cli::lsp::workspace::bindings::{Binding, Search, place};
use crate::cli::lsp::workspace::survey::MOST_ENTRIES;

/// An identifier, and its new spelling.
struct Edit {
    occurrence: Occurrence,
    new: String,
}

/// By file, each in order.
type Edits = BTreeMap<Name, Vec<Edit>>;

/// The stem under the cursor, and all that is spelled with it.
struct Target<'w> {
    search: Search<'w>,
    chosen: Occurrence,
    stem: &'static str,
    occurrences: Vec<Occurrence>,
}

fn refusal(reason: impl Into<String>) -> Refusal {
    Code::Failed.because(reason)
}

/// The part of the identifier that the user is to replace.
pub fn prepare(cursor: &Cursor) -> Answer {
    let Target { chosen, stem, .. } = Target::at(cursor)?;
    let mut bytes = cursor.text.bytes(chosen.span);
    if cursor.text.content[bytes.clone()].ends_with(stem) {
        bytes.start = bytes.end - stem.len();
    }
    Ok(
        json!({ "placeholder": cursor.text.content[bytes.clone()], "range": cursor.text.range(bytes) }),
    )
}

pub fn to(cursor: &Cursor, new: &str) -> Answer {
    let Target { mut search, chosen, stem, mut occurrences } = Target::at(cursor)?;
    let new = new_stem(chosen.name.as_str(), stem, new);
    if !is_identifier(&new) {
        return Err(refusal(format!("`{new}` is not an identifier")));
    }
    occurrences.sort_by_key(|it| (place(it.span), it.role == Role::Mention));
    occurrences.dedup_by_key(|it| it.span);
    let mut edits = Edits::new();
    for occurrence in occurrences {
        let new = respelled(occurrence.name.as_str(), stem, &new)?;
        edits.entry(occurrence.span.file).or_default().push(Edit { occurrence, new });
    }
    if chosen.label.is_top_level {
        search.widen(&new);
    }
    trial::check(cursor.workspace, &search, &edits).map_err(refusal)?;
    warn_of_blind_spots(cursor.workspace, &search, stem);
    let changes = edits.iter().filter_map(|(&file, edits)| {
        let text = cursor.workspace.text(file)?;
        let edits = edits.iter().map(|it| text.edit(text.bytes(it.occurrence.span), &it.new));
        Some((text.uri.clone(), Value::from_iter(edits)))
    });
    Ok(json!({ "changes": Map::from_iter(changes) }))
}

/// In a file with an error, such as an import that is not found, a use may have no binding.
fn warn_of_blind_spots(workspace: &Workspace, search: &Search, stem: &str) {
    const MOST_NAMED: usize = 5;
    let failed =
        search.found.iter().filter(|it| it.analysis.diagnostics.iter().any(|it| it.lint.is_none()));
    let texts =
        failed.filter_map(|it| workspace.text(it.file)).filter(|text| text.content.contains(stem));
    let mut files: Vec<_> = texts.map(|text| workspace.shown(text.file)).collect();
    if files.len() > MOST_NAMED {
        files.splice(MOST_NAMED.., ["…".into()]);
    }
    if !files.is_empty() {
        let text = format!("errors may have hidden uses of `{stem}` in {}", files.join(", "));
        protocol::show(protocol::WARNING, &text);
    }
}

fn is_identifier(text: &str) -> bool {
    let is_whole = |span: Span| span.length as usize == text.chars().count();
    matches!(&forms_of(Name::new(""), text)[..], [form] if form.as_identifier().is_some() && form.span.is_some_and(is_whole))
}

/// What `stem` becomes if the user has typed `new` at `name`, with or without the prefix of that.
fn new_stem(name: &str, stem: &str, new: &str) -> String {
    match name.strip_suffix(stem) {
        Some(prefix) => new.strip_prefix(prefix).unwrap_or(new).to_owned(),
        None => format!("{}{new}", stem.strip_suffix(name).unwrap_or_default()),
    }
}

/// What `name` becomes if its `stem` becomes `new`.
fn respelled(name: &str, stem: &str, new: &str) -> Answer<String> {
    if let Some(prefix) = name.strip_suffix(stem) {
        return Ok(format!("{prefix}{new}"));
    }
    let dropped = stem.strip_suffix(name).unwrap_or_default();
    let rest = new.strip_prefix(dropped).map(String::from);
    rest.ok_or_else(|| {
        refusal(format!("an import drops the prefix `{dropped}`, which `{new}` lacks"))
    })
}

/// The longest of `stems` that `name` ends in, or else the one that ends in it.
fn stem_of(name: Name, stems: &[&'static str]) -> Option<&'static str> {
    let (name, stems) = (name.as_str(), stems.iter().copied());
    let longest = stems.clone().filter(|stem| name.ends_with(stem)).max_by_key(|stem| stem.len());
    longest.or_else(|| stems.clone().find(|stem| stem.ends_with(name)))
}

/// Whether it is the new name in a `rename` or an `alias`.
fn is_new_name(occurrence: &Occurrence) -> bool {
    occurrence.role == Role::Renaming(occurrence.name)
}

impl<'w> Target<'w> {
    fn at(cursor: &Cursor<'w>) -> Answer<Target<'w>> {
        let Cursor { workspace, text, offset } = cursor;
        let bindings = workspace.bindings(text.file);
        let Some(&(binding, chosen)) = workspace.occurrences_at(&bindings, text, *offset).first()
        else {
            return Err(refusal("there is no binding here to rename"));
        };
        let built_in =
            || refusal(format!("`{}` is built in, so it cannot be renamed", chosen.name));
        if workspace.is_copy(text.file) {
            return Err(built_in());
        } else if chosen.label.is_top_level && !workspace.survey(text.file).is_whole {
            return Err(refusal(format!(
                "the workspace has over {MOST_ENTRIES} files, too many to find every use"
            )));
        }
        let search = Search::new(workspace, bindings, binding, &chosen);
        let mut modules = search.occurrences(binding);

        let renamings =
            || modules.iter().flatten().filter(|it| matches!(it.role, Role::Renaming(_)));
        let mut stems: Vec<_> =
            renamings().filter(|it| is_new_name(it)).map(|it| it.name.as_str()).collect();
        let aliases = stems.clone();
        match binding {
            Binding::Defined(_, name) => stems.push(name.as_str()),
            Binding::BuiltIn(_) => stems.extend(renamings().map(|it| it.name.as_str())),
        }
        let stem = stem_of(chosen.name, &stems);
        let stem = match (binding, stem) {
            (Binding::Defined(span, name), Some(stem)) if stem == name.as_str() => {
                if !workspace.text(span.file).is_some_and(|text| text.spells(span, name)) {
                    return Err(refusal(format!(
                        "a macro makes up the name `{name}`, so it cannot be renamed"
                    )));
                }
                stem
            }
            (_, Some(stem)) if aliases.contains(&stem) => {
                keep_to_own_module(&mut modules, &chosen, stem);
                stem
            }
            (Binding::Defined(_, name), _) => {
                return Err(refusal(format!("`{}` stands for `{name}`: rename that", chosen.name)));
            }
            (Binding::BuiltIn(_), _) => return Err(built_in()),
        };
        let mut occurrences = modules.concat();
        occurrences.retain(|it| stem_of(it.name, &stems) == Some(stem));
        Ok(Target { search, chosen, stem, occurrences })
    }
}

/// An alias that its module does not export has nothing to do with its namesake in another.
fn keep_to_own_module(modules: &mut Vec<Vec<Occurrence>>, chosen: &Occurrence, alias: &str) {
    let is_private = |module: &[Occurrence]| {
        let is_exported = |it: &Occurrence| {
            module.iter().any(|other| other.span == it.span && other.role == Role::Export)
        };
        let concerns = |it: &&Occurrence| {
            it.name.as_str() == alias
                || matches!(it.role, Role::Renaming(new) if new.as_str() == alias)
        };
        module.iter().filter(concerns).any(is_new_name)
            && !module.iter().filter(concerns).any(is_exported)
    };
    let is_own = |module: &[Occurrence]| module.iter().any(|it| it.span == chosen.span);
    if modules.iter().any(|module| is_own(module) && is_private(module)) {
        // Its macros carry the alias into other modules, but the text of those is in this one's files.
        let own = modules.iter().filter(|module| is_own(module) && is_private(module));
        let files: Vec<_> =
            own.flatten().filter(|it| !it.is_introduced).map(|it| it.span.file).collect();
        modules.iter_mut().for_each(|module| module.retain(|it| files.contains(&it.span.file)));
    } else {
        modules.retain(|module| !is_private(module));
    }
}
