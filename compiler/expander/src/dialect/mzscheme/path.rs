//! Module paths: a declared name, `"file"`, `(file …)`, `(lib …)`, `(planet …)` or `(library …)`.

use std::path::PathBuf;

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::LANGUAGE;
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::{expected, import_spec};
use crate::expand::Loader;
use crate::module::{FilePath, LibraryName, Origin, VersionReference};
use crate::source::split;

pub(super) fn is_path(form: &Syntax) -> bool {
    match split(form) {
        Some(("lib" | "file" | "planet", operands)) => {
            operands.first().is_some_and(|it| it.as_string().is_some())
        }
        Some(("library", operands)) => matches!(&operands[..], [name] if name.as_list().is_some()),
        _ => form.as_identifier().is_some() || form.as_string().is_some(),
    }
}

/// What a file's own `(module name …)` is known as. No library has such a name.
pub(crate) fn declared_name(name: Name) -> LibraryName {
    LibraryName::new(&[&format!("'{name}")])
}

/// The module that `path` names, in the file being expanded.
pub(crate) fn origin(loader: &mut dyn Loader, path: &Syntax) -> Result<Origin> {
    let (name, version) = match (path.as_identifier(), split(path)) {
        (Some(name), _) => (symbolic(loader, name, path)?, VersionReference::ANY),
        (_, Some(("library", operands))) if is_path(path) => {
            import_spec::library_reference(&operands[0])?
        }
        _ => (in_file(loader, path)?, VersionReference::ANY),
    };
    Ok(Origin::Library(name, version, Some(path.clone())))
}

/// A load handler may have declared the module of a file, under the name that the resolver gives that.
fn in_file(loader: &mut dyn Loader, path: &Syntax) -> Result<LibraryName> {
    let library = loader.library_at(&file_path(path)?, path)?;
    if loader.job().declarations.is_empty() {
        return Ok(library);
    }
    let resolved = declared_name(loader.resolved_name(&library));
    Ok(if loader.job().declared(&resolved).is_some() { resolved } else { library })
}

/// The modules that MzScheme made its language of. Here each is all of it.
const PRIMITIVE_MODULES: [&str; 15] = [
    "#%kernel",
    "#%stx",
    "#%qq-and-or",
    "#%cond",
    "#%define-et-al",
    "#%small-scheme",
    "#%stxcase",
    "#%stxloc",
    "#%with-stx",
    "#%stxcase-scheme",
    "#%qqstx",
    "#%define",
    "#%more-scheme",
    "#%misc",
    "#%stxmz-body",
];

fn symbolic(loader: &dyn Loader, name: Name, path: &Syntax) -> Result<LibraryName> {
    let (declared, built_in) = (declared_name(name), LibraryName::new(LANGUAGE[0]));
    if built_in.0 == [name] || PRIMITIVE_MODULES.contains(&name.as_str()) {
        return Ok(built_in);
    }
    loader.job().declared(&declared).map(|_| declared).ok_or_else(|| {
        Diagnostic::new(format!("no module `{name}` has been declared"), path.span)
            .help("a name stands for a module that is declared earlier in the same file")
            .help(format!("the module in a file is required by its path, as in `\"{name}.ss\"`"))
    })
}

/// The file that a path other than a name leads to.
pub(crate) fn file_path(path: &Syntax) -> Result<FilePath> {
    if path.as_string().is_some() {
        return relative(path).map(FilePath::Beside);
    }
    let (keyword, operands) = split(path).unwrap_or_default();
    let inside = |folders: &[Syntax], start: PathBuf, file: &Syntax| {
        let joined = folders
            .iter()
            .chain([file])
            .try_fold(start, |path, part| Ok(path.join(relative(part)?)));
        joined.map(FilePath::InLibraryDir)
    };
    match (keyword, &operands[..]) {
        ("file", [file]) => Ok(FilePath::Beside(text(file)?.into())),
        ("lib", [file]) => inside(&[], "mzlib".into(), file),
        ("lib", [file, collections @ ..]) => inside(collections, PathBuf::new(), file),
        ("planet", [file, package, folders @ ..]) => inside(folders, planet_package(package)?, file),
        _ => Err(expected("a module path", path).help(
            "that is a name, a relative path as a string, `(file …)`, `(lib …)`, `(planet …)` or `(library …)`",
        )),
    }
}

/// The folder of `("owner" "package.plt" version …)`. One version of a package can be installed.
fn planet_package(package: &Syntax) -> Result<PathBuf> {
    let parts = package.as_list().unwrap_or_default();
    let [owner, archive, ..] = &parts[..] else {
        return Err(expected("`(\"owner\" \"package.plt\" version …)`", package));
    };
    Ok(PathBuf::from("planet").join(relative(owner)?).join(relative(archive)?.with_extension("")))
}

fn text(form: &Syntax) -> Result<&str> {
    form.as_string()
        .filter(|text| !text.is_empty())
        .ok_or_else(|| expected("a path, as a string", form))
}

/// A relative path with `/` between its parts, whatever the platform.
fn relative(form: &Syntax) -> Result<PathBuf> {
    let text = text(form)?;
    if text.split('/').any(str::is_empty) || text.contains(['\\', '\0']) {
        return Err(expected("a relative path with `/` between its parts", form)
            .help("`(file \"…\")` takes any path of this platform"));
    }
    Ok(text.split('/').collect())
}
