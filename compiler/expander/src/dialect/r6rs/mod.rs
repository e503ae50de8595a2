//! R6RS's `library`.

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::Syntax;

use super::{expected, import_spec, plain_export};
use crate::diagnostic::Result;
use crate::expand::forms::splicing_let_syntax;
use crate::expand::keyword::keywords;
use crate::module::{Declaration, Export, Policy};
use crate::source::split;

keywords! {
    "r6rs:let-syntax" "((keyword transformer) …) form …" => Splice(splicing_let_syntax);
    "r6rs:letrec-syntax" "((keyword transformer) …) form …" => Splice(splicing_let_syntax);
}

pub(super) const POLICY: Policy = Policy { notation: Notation::R6rs, ..Policy::STRICT };

pub(super) const TOP_LEVEL: &[&[&str]] = &[
    &["rnrs"],
    &["rnrs", "eval"],
    &["rnrs", "mutable-pairs"],
    &["rnrs", "mutable-strings"],
    &["rnrs", "r5rs"],
];

pub(super) fn library(form: &Syntax) -> Result<Declaration> {
    let parts = form.as_list().unwrap_or_default();
    let [_, name, exports, imports, body @ ..] = &parts[..] else {
        return Err(expected("`(library name (export …) (import …) body …)`", form));
    };
    let (name, version) = import_spec::library_name(name)?;
    let mut library = Declaration::new(Some(name), POLICY);
    let version = version.and_then(|version| version.as_list()).unwrap_or_default();
    library.version = version.iter().map(import_spec::natural).collect::<Result<_>>()?;

    let Some(("export", exports)) = split(exports) else {
        return Err(expected("`(export …)`", exports));
    };
    library.exports =
        exports.iter().map(export).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    let Some(("import", imports)) = split(imports) else {
        return Err(expected("`(import …)`", imports));
    };
    library.imports = imports.iter().map(import_spec::import).collect::<Result<_>>()?;
    library.body = body.to_vec();
    Ok(super::chez::adopt(library))
}

pub(super) fn export(spec: &Syntax) -> Result<Vec<Export>> {
    let renamed = |pair: &Syntax| {
        import_spec::rename(pair).map(|(identifier, name)| Export { identifier, name })
    };
    match split(spec) {
        Some(("rename", pairs)) => pairs.iter().map(renamed).collect(),
        _ => Ok(vec![plain_export(spec)?]),
    }
}
