//! Require specs, as import sets.

use cargo_scheme_runtime::syntax::Syntax;

use crate::diagnostic::Result;
use crate::dialect::{expected, identifiers, name_of};
use crate::module::{ImportSet, Origin};
use crate::source::split;

pub(super) struct Requirement {
    pub path: Syntax,
    /// If the spec spells out the names that it binds, those. They have contexts of their own.
    pub locals: Vec<Syntax>,
    selection: Selection,
}

enum Selection {
    /// With a prefix, and but for some.
    All(Option<Syntax>, Vec<Syntax>),
    Only,
    /// The export that becomes the one local name.
    Renamed(Syntax),
}

pub(super) fn requirement(spec: &Syntax) -> Result<Requirement> {
    let (keyword, operands) = split(spec).unwrap_or_default();
    let malformed = |shape| Err(expected(&format!("`({keyword} {shape})`"), spec));
    let (path, locals, selection) = match (keyword, &operands[..]) {
        ("only", [path, names @ ..]) => (path, names, Selection::Only),
        ("only", _) => return malformed("module identifier …"),
        ("prefix", [prefix, path]) => {
            (path, &[][..], Selection::All(Some(prefix.clone()), Vec::new()))
        }
        ("prefix", _) => return malformed("prefix module"),
        ("all-except", [path, names @ ..]) => (path, &[][..], Selection::All(None, names.to_vec())),
        ("all-except", _) => return malformed("module identifier …"),
        ("prefix-all-except", [prefix, path, names @ ..]) => {
            (path, &[][..], Selection::All(Some(prefix.clone()), names.to_vec()))
        }
        ("prefix-all-except", _) => return malformed("prefix module identifier …"),
        ("rename", [path, local, export]) => {
            (path, std::slice::from_ref(local), Selection::Renamed(export.clone()))
        }
        ("rename", _) => return malformed("module local-name exported-name"),
        _ => (spec, &[][..], Selection::All(None, Vec::new())),
    };
    Ok(Requirement { path: path.clone(), locals: locals.to_vec(), selection })
}

impl Requirement {
    /// What it takes from `origin`, which its path names. `locals` are in the order of that.
    pub fn import_set(&self, origin: Origin) -> Result<ImportSet> {
        let all = Box::new(ImportSet::All(origin));
        Ok(match &self.selection {
            Selection::Only => ImportSet::Only(all, identifiers(&self.locals)?),
            Selection::Renamed(export) => {
                let only = ImportSet::Only(all, identifiers(std::slice::from_ref(export))?);
                ImportSet::Rename(Box::new(only), vec![(export.clone(), name_of(&self.locals[0])?)])
            }
            Selection::All(prefix, unwanted) => {
                let rest = ImportSet::Except(all, identifiers(unwanted)?);
                match prefix {
                    Some(prefix) => ImportSet::Prefix(Box::new(rest), name_of(prefix)?),
                    None => rest,
                }
            }
        })
    }
}
