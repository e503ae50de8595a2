//! What a file is: which dialect it is in, and whether it holds libraries, a program or a script.

use cargo_scheme_runtime::syntax::Syntax;
use rustc_hash::FxHashSet;

use super::r7rs::features::choose_clause;
use super::{chez, expected, ganz, import_spec, keyword, library, mzscheme, operands, tower};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Job, Loader};
use crate::module::{Declaration, Dialect, Import, LibraryName, Origin};
use crate::source::{Source, split};

impl Dialect {
    /// The dialect that a file's directive chooses.
    fn of_directive(job: &Job, source: &Source) -> Result<Option<Dialect>> {
        source
            .directive
            .as_ref()
            .map(|name| name.parse().map_err(|error| Diagnostic::new(error, job.start())))
            .transpose()
    }

    /// The dialect that a file asks for, by its directive or by its shape, or else the one given.
    pub(crate) fn of_file(
        job: &Job,
        source: &Source,
        given: Option<Dialect>,
    ) -> Result<Option<Dialect>> {
        let shape = mzscheme::is_script(&source.forms).then_some(Dialect::MzScheme);
        Ok(Dialect::of_directive(job, source)?.or(shape).or(given))
    }

    /// The dialect of a program that starts with `form`, if that imports a standard library.
    fn of_program(form: &Syntax) -> Option<Dialect> {
        let ("import", specs) = split(form)? else { return None };
        specs.iter().find_map(|spec| match import_spec::import(spec).ok()?.set.origin() {
            Origin::Library(name, ..) if name.starts_with("rnrs") || name.is_of_chez() => {
                Some(Dialect::R6rs)
            }
            Origin::Library(name, ..) if name.starts_with("scheme") => Some(Dialect::R7rs),
            _ => None,
        })
    }
}

/// Whether a file is one that could be imported, and no program, script or fragment.
pub(crate) fn declares_module(source: &Source) -> bool {
    let is_declaration =
        |form| matches!(keyword(form), Some("define-library" | "library" | "module"));
    !source.forms.is_empty() && source.forms.iter().all(is_declaration)
}

/// The library `name`, if the file declares it. `given` is the dialect that the user has chosen.
pub(crate) fn library_file(
    loader: &mut dyn Loader,
    source: Source,
    name: &LibraryName,
    given: Option<Dialect>,
) -> Result<Option<Declaration>> {
    let dialect = Dialect::of_file(loader.job(), &source, given)?;
    let has_libraries =
        source.forms.iter().any(|it| matches!(keyword(it), Some("library" | "define-library")));
    if dialect == Some(Dialect::MzScheme) && !has_libraries {
        return mzscheme::library(loader, &source.forms, name).map(Some);
    }
    let wanted = &name.as_declared();
    let is_wanted =
        |own: &LibraryName| own.serves_as(name) || (wanted != name && own.0.ends_with(&wanted.0));
    for form in &source.forms {
        let declaration = if keyword(form) == Some("module") {
            match dialect {
                Some(Dialect::Ganz) => ganz::library(loader, form, wanted)?,
                Some(Dialect::Tower) => Some(tower::library(form, Some(wanted))?),
                Some(Dialect::Chez7) => chez::library(form, wanted, chez::POLICY_7)?,
                _ => chez::library(form, wanted, chez::POLICY)?,
            }
        } else {
            Some(
                library(loader, form, Some(wanted))?
                    .ok_or_else(|| expected("a library or a module", form))?,
            )
        };
        if let Some(declaration) = declaration.filter(|it| it.name.as_ref().is_some_and(is_wanted))
        {
            return Ok(Some(Declaration { name: Some(name.clone()), ..declaration }));
        }
    }
    Ok(None)
}

/// What is known of FILE besides its text.
pub(crate) struct MainFile {
    /// The name that a module gets from being in it.
    pub own_name: LibraryName,
    /// The dialect that the user has chosen.
    pub dialect: Option<Dialect>,
    /// The user says that it is a script, whatever its first form.
    pub is_script: bool,
}

/// What FILE is: a library alone, a program, or a script. Also gives the libraries that a script
/// declares.
pub(crate) fn program_file(
    loader: &mut dyn Loader,
    source: Source,
    MainFile { own_name, dialect: given, is_script }: MainFile,
) -> Result<(Vec<Declaration>, Declaration)> {
    if let ([form], false) = (&source.forms[..], is_script)
        && let Some(library) = library(loader, form, None)?
    {
        return Ok((Vec::new(), library));
    }
    let directive = Dialect::of_directive(loader.job(), &source)?;
    let dialect = Dialect::of_file(loader.job(), &source, given)?.unwrap_or(Dialect::Chez);
    match (&source.forms[..], dialect) {
        _ if is_script => {}
        ([form], Dialect::Tower) if keyword(form) == Some("module") => {
            return Ok((Vec::new(), tower::library(form, None)?));
        }
        ([form], Dialect::MzScheme) if keyword(form) == Some("module") => {
            return Ok((
                Vec::new(),
                mzscheme::module(loader, &operands(form), own_name, form.span)?,
            ));
        }
        _ => {}
    }
    let redeclares_modules = dialect == Dialect::MzScheme && mzscheme::may_redeclare(&source.forms);
    let mut forms: Vec<_> = source.forms.into_iter().rev().collect();
    splice_choices(loader, &mut forms)?;
    let program = forms
        .last()
        .and_then(Dialect::of_program)
        .filter(|_| !is_script && matches!(directive, None | Some(Dialect::R6rs | Dialect::R7rs)));
    let (mut main, gathers_imports) = match program {
        Some(dialect) => (Declaration::new(None, directive.unwrap_or(dialect).policy()), true),
        None => (dialect.script(), !dialect.imports_in_place()),
    };
    main.policy.redeclares_modules = redeclares_modules;
    // To Chez Scheme, `#!r6rs` in a script says only how it is read.
    if directive == Some(Dialect::R6rs)
        && program.is_none()
        && forms.last().and_then(keyword) == Some("import")
    {
        (main.fallback, main.policy.defers_unbound) = (Import::all(chez::TOP_LEVEL), true);
    }

    let (mut libraries, mut names) = (Vec::new(), FxHashSet::default());
    while let Some(form) = forms.pop() {
        if let Some(library) = library(loader, &form, None)? {
            if let Some(name) = library.name.as_ref().filter(|&name| !names.insert(name.clone())) {
                return Err(Diagnostic::new(
                    format!("the library `{name}` is declared twice"),
                    form.span,
                ));
            }
            libraries.push(library);
        } else if let Some(("import", specs)) = split(&form)
            && gathers_imports
            // With Chez's `import`, one after the header is a form of the body.
            && (main.body.is_empty() || !chez::is_imported_by(&main))
        {
            main.imports.extend(specs.iter().map(import_spec::import).collect::<Result<Vec<_>>>()?);
        } else {
            main.body.push(form);
        }
        if main.body.is_empty() {
            splice_choices(loader, &mut forms)?;
        }
    }
    Ok((libraries, chez::adopt(main)))
}

/// Among a file's first forms, `cond-expand` may choose imports. `forms` has the next one last.
fn splice_choices(loader: &mut dyn Loader, forms: &mut Vec<Syntax>) -> Result<()> {
    while let Some(("cond-expand", clauses)) = forms.last().and_then(split) {
        forms.pop();
        forms.extend(choose_clause(loader, &clauses)?.into_iter().rev());
    }
    Ok(())
}
