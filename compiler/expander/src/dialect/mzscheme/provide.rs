//! Provide specs.

use cargo_scheme_runtime::syntax::{Name, Syntax};

use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::{expected, identifiers, name_of, plain_export};
use crate::module::{Export, Provision};
use crate::source::split;

/// What the operands of a `provide` export, each with whether it is protected.
pub(super) fn provisions(specs: &[Syntax]) -> Result<Vec<(Provision, bool)>> {
    let mut all = Vec::new();
    for spec in specs {
        let Some(("protect", inner)) = split(spec) else {
            all.extend(unprotected(spec)?.into_iter().map(|it| (it, false)));
            continue;
        };
        for spec in &inner {
            if let Some((keyword @ ("protect" | "all-from" | "all-from-except"), _)) = split(spec) {
                return Err(Diagnostic::new(
                    format!("`{keyword}` cannot stand inside `protect`"),
                    spec.span,
                ));
            }
            all.extend(unprotected(spec)?.into_iter().map(|it| (it, true)));
        }
    }
    Ok(all)
}

fn unprotected(spec: &Syntax) -> Result<Vec<Provision>> {
    let Some((keyword, operands)) = split(spec) else {
        return Ok(vec![Provision::One(plain_export(spec)?)]);
    };
    let all_defined = |prefix: Option<&Syntax>, except: &[Syntax]| -> Result<_> {
        let prefix = prefix.map_or(Ok(Name::new("")), name_of)?;
        let keyword = spec.head().expect("`split` found it");
        Ok(Provision::AllDefined { keyword, prefix, except: identifiers(except)? })
    };
    Ok(vec![match (keyword, &operands[..]) {
        ("rename", [local, external]) => {
            Provision::One(Export { name: name_of(external)?, ..plain_export(local)? })
        }
        ("struct", [name, fields]) => return structure(name, fields),
        ("all-from", [path]) => Provision::AllFrom { path: path.clone(), except: Vec::new() },
        ("all-from-except", [path, except @ ..]) => {
            Provision::AllFrom { path: path.clone(), except: identifiers(except)? }
        }
        ("all-defined", []) => all_defined(None, &[])?,
        ("all-defined-except", except) => all_defined(None, except)?,
        ("prefix-all-defined", [prefix]) => all_defined(Some(prefix), &[])?,
        ("prefix-all-defined-except", [prefix, except @ ..]) => all_defined(Some(prefix), except)?,
        _ => return Err(expected("a provide spec", spec)),
    }])
}

/// The names that `(define-struct name fields)` defines.
fn structure(identifier: &Syntax, fields: &Syntax) -> Result<Vec<Provision>> {
    let name = name_of(identifier)?;
    let mut names = vec![
        name.to_string(),
        format!("struct:{name}"),
        format!("make-{name}"),
        format!("{name}?"),
    ];
    for field in fields.as_list().ok_or_else(|| expected("a list of fields", fields))? {
        let field = name_of(&field)?;
        names.extend([format!("{name}-{field}"), format!("set-{name}-{field}!")]);
    }
    let export =
        |name: &String| plain_export(&identifier.with_name(Name::new(name))).map(Provision::One);
    names.iter().map(export).collect()
}
