//! R6RS's `library`.

use cargo_scheme_runtime::syntax::Syntax;

use super::{expected, import_spec, name_of, split};
use crate::diagnostic::Result;
use crate::module::{Declaration, Export, Policy};

pub(super) const POLICY: Policy = Policy::STRICT;

pub(super) const TOP_LEVEL: &[&[&str]] =
    &[&["rnrs"], &["rnrs", "mutable-pairs"], &["rnrs", "mutable-strings"], &["rnrs", "r5rs"]];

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
    for spec in exports {
        match split(&spec) {
            Some(("rename", pairs)) => {
                for pair in pairs {
                    let (identifier, name) = import_spec::rename(&pair)?;
                    library.exports.push(Export { identifier, name });
                }
            }
            _ => library.exports.push(Export { name: name_of(&spec)?, identifier: spec }),
        }
    }
    let Some(("import", imports)) = split(imports) else {
        return Err(expected("`(import …)`", imports));
    };
    library.imports = imports.iter().map(import_spec::import).collect::<Result<_>>()?;
    library.body = body.to_vec();
    Ok(library)
}
