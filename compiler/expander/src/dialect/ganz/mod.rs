//! Steven Ganz's `module`, whose import identifiers are bound anew wherever it is included.

pub(super) mod forms;

use cargo_scheme_runtime::syntax::{Span, Syntax};

use super::import_spec::{Grammar, module_name};
use super::{expected, name_of, plain_export, r7rs};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Loader;
use crate::module::{Declaration, Import, ImportSet, LibraryName, Origin, Policy};
use crate::source::split;

pub(super) const POLICY: Policy = r7rs::POLICY;

pub(super) const LANGUAGE: &[&[&str]] = &[&["cargo-scheme", "ganz"]];

pub(super) struct Module<'a> {
    pub name: Option<Syntax>,
    /// The identifiers of its import clause.
    pub imports: Vec<Syntax>,
    /// The `include-module` forms there.
    pub inclusions: Vec<Syntax>,
    /// Each export, and all that it may expand into if that is declared.
    pub exports: Vec<(Syntax, Option<Vec<Syntax>>)>,
    pub forms: &'a [Syntax],
}

/// The operands of a `module` form.
pub(super) fn module(operands: &[Syntax], span: Option<Span>) -> Result<Module<'_>> {
    let name = operands.first().filter(|name| name.as_identifier().is_some()).cloned();
    let [imports, exports, forms @ ..] = &operands[usize::from(name.is_some())..] else {
        return Err(Diagnostic::new(
            "expected `(module [name] (import …) (export …) form …)`",
            span,
        ));
    };
    let Some(("import", imports)) = split(imports) else {
        return Err(expected("`(import …)`", imports));
    };
    let Some(("export", exports)) = split(exports) else {
        return Err(expected("`(export …)`", exports));
    };
    if forms.is_empty() {
        return Err(Diagnostic::new("a module needs at least one form in its body", span));
    }
    let (imports, inclusions): (Vec<_>, Vec<_>) =
        imports.into_iter().partition(|it| it.as_identifier().is_some());
    inclusions.iter().try_for_each(|form| included(form).map(drop))?;
    Ok(Module {
        name,
        imports,
        inclusions,
        exports: exports.iter().map(export).collect::<Result<_>>()?,
        forms,
    })
}

pub(super) fn include_set(set: &Syntax) -> Result<ImportSet> {
    let forms = &["only", "except", "prefix", "rename"];
    Grammar { atom: &module_name, forms, renames_new_first: false }.set(set)
}

/// What an `include-module` form in an import clause includes.
pub(super) fn included(form: &Syntax) -> Result<ImportSet> {
    match split(form) {
        Some(("include-module", sets)) if sets.len() == 1 => include_set(&sets[0]),
        _ => Err(expected("an identifier or `(include-module include-set)`", form)),
    }
}

fn export(spec: &Syntax) -> Result<(Syntax, Option<Vec<Syntax>>)> {
    let parts = spec.as_list().unwrap_or_else(|| vec![spec.clone()]);
    let indirect = match (parts.len(), parts.get(1).and_then(split)) {
        (1, _) => None,
        (2, Some(("indirect-export", names))) => Some(names),
        _ => return Err(expected("an identifier or `(identifier (indirect-export …))`", spec)),
    };
    indirect.iter().flatten().chain(&parts[..1]).try_for_each(|it| name_of(it).map(drop))?;
    Ok((parts[0].clone(), indirect))
}

/// The library `name`, if `form` is a module named as its file is. One with import identifiers has
/// no instance of its own: it only carries the module to those that include it.
pub(super) fn library(
    loader: &mut dyn Loader,
    form: &Syntax,
    name: &LibraryName,
) -> Result<Option<Declaration>> {
    let mut parts = form.as_list().unwrap_or_default();
    let Module { name: own_name, imports, inclusions, exports, .. } =
        module(parts.get(1..).unwrap_or_default(), form.span)?;
    let Some(own_name) = own_name.filter(|it| it.as_identifier().as_ref() == name.0.last()) else {
        return Ok(None);
    };
    let mut has_imports = !imports.is_empty();
    for inclusion in &inclusions {
        let name = match included(inclusion)?.origin() {
            Origin::Library(name, ..) => name.clone(),
            Origin::Module(name) => LibraryName(vec![name_of(name)?]),
        };
        has_imports |= loader.import(&name, inclusion.span)?.interface.template.is_some();
    }

    let mut library = Declaration {
        language: Import::all(LANGUAGE),
        ..Declaration::new(Some(name.clone()), POLICY)
    };
    if has_imports {
        library.template = Some(own_name);
    } else {
        // Without its name it is included where it stands.
        parts.remove(1);
        library.exports = exports.iter().map(|it| plain_export(&it.0)).collect::<Result<_>>()?;
    }
    library.body.push(Syntax::list(parts, form.span));
    Ok(Some(library))
}
