//! `cond-expand`, and its feature requirements.

use cargo_scheme_runtime::syntax::Syntax;

use crate::diagnostic::Result;
use crate::dialect::{expected, import_spec};
use crate::expand::keyword::{Use, keywords};
use crate::expand::{Expander, Loader};
use crate::source::split;

keywords! {
    "cond-expand" "(requirement form …) …" => Splice(cond_expand);
}

fn cond_expand(expander: &mut Expander, usage: &Use, _: bool) -> Result<Vec<Syntax>> {
    choose_clause(expander.loader, &usage.operands)
}

/// The forms of the first clause of a `cond-expand` whose requirement holds; none if none does.
pub(crate) fn choose_clause(loader: &mut dyn Loader, clauses: &[Syntax]) -> Result<Vec<Syntax>> {
    for clause in clauses {
        let parts = clause.as_list().unwrap_or_default();
        let (requirement, forms) =
            parts.split_first().ok_or_else(|| expected("`(requirement form …)`", clause))?;
        if holds(loader, requirement)? {
            return Ok(forms.to_vec());
        }
    }
    Ok(Vec::new())
}

fn holds(loader: &mut dyn Loader, requirement: &Syntax) -> Result<bool> {
    if let Some(feature) = requirement.as_identifier() {
        return Ok(feature.as_str() == "else" || loader.has_feature(feature));
    }
    let (keyword, operands) = split(requirement).unwrap_or_default();
    let mut each = |operands: &[Syntax]| {
        operands.iter().map(|it| holds(loader, it)).collect::<Result<Vec<_>>>()
    };
    match (keyword, &operands[..]) {
        ("and", _) => Ok(!each(&operands)?.contains(&false)),
        ("or", _) => Ok(each(&operands)?.contains(&true)),
        ("not", [inner]) => Ok(!holds(loader, inner)?),
        ("library", [name]) => Ok(loader.has_library(&import_spec::library_name(name)?.0)),
        _ => Err(expected("a feature requirement", requirement)),
    }
}
