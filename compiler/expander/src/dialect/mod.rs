//! The dialects: thin fronts that tell what a file is, and parse it into the module core.

pub(crate) mod chez;
pub(crate) mod ganz;
mod import_spec;
pub(crate) mod mzscheme;
mod r6rs;
mod r7rs;
mod srfi83;
pub(crate) mod tower;

use std::str::FromStr;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::wire;
pub(crate) use import_spec::{body_import, import as header_import, library_name};
pub(crate) use r7rs::choose_clause;
use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Declaration, Export, Import, Job, LibraryName, Origin, Policy};
use crate::source::{Source, show};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Dialect {
    R7rs,
    R6rs,
    Chez,
    Chez7,
    Ganz,
    Tower,
    MzScheme,
}

wire!(enum Dialect { 0 R7rs, 1 R6rs, 2 Chez, 3 Chez7, 4 Ganz, 5 Tower, 6 MzScheme });

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Dialect, String> {
        match name {
            "r7rs" => Ok(Dialect::R7rs),
            "r6rs" => Ok(Dialect::R6rs),
            "chez" | "chezscheme" => Ok(Dialect::Chez),
            "chez7" => Ok(Dialect::Chez7),
            "ganz" => Ok(Dialect::Ganz),
            "tower" => Ok(Dialect::Tower),
            "mzscheme" => Ok(Dialect::MzScheme),
            // Its libraries are known by their shape, and it has no top level of its own.
            "srfi-83" => Ok(Dialect::R6rs),
            _ => Err(format!(
                "the dialect `{name}` is not supported; `r7rs`, `r6rs`, `srfi-83`, `mzscheme`, `chez`, `chez7`, `tower` and `ganz` are"
            )),
        }
    }
}

impl Dialect {
    fn policy(self) -> Policy {
        match self {
            Dialect::R7rs => r7rs::POLICY,
            Dialect::R6rs => r6rs::POLICY,
            Dialect::Chez => chez::POLICY,
            Dialect::Chez7 => chez::POLICY_7,
            Dialect::Ganz => ganz::POLICY,
            Dialect::Tower => tower::POLICY,
            Dialect::MzScheme => Policy { runs_in_order: true, ..mzscheme::POLICY },
        }
    }

    /// Whether `import` is a form of its top level. If not, a script's imports are gathered first.
    fn imports_in_place(self) -> bool {
        matches!(self, Dialect::Chez | Dialect::Chez7 | Dialect::Tower | Dialect::MzScheme)
    }

    /// The dialect whose top level goes with `notation`.
    pub(crate) fn with_notation(notation: Notation) -> Dialect {
        match notation {
            Notation::R7rs => Dialect::R7rs,
            Notation::R6rs => Dialect::R6rs,
            Notation::Chez => Dialect::Chez,
            Notation::MzScheme => Dialect::MzScheme,
        }
    }

    /// A script with no forms yet.
    pub(crate) fn script(self) -> Declaration {
        let language = Import::all(match self {
            Dialect::R7rs => r7rs::TOP_LEVEL,
            Dialect::R6rs => r6rs::TOP_LEVEL,
            Dialect::Chez | Dialect::Chez7 => chez::TOP_LEVEL,
            Dialect::Ganz => ganz::LANGUAGE,
            Dialect::Tower => tower::LANGUAGE,
            Dialect::MzScheme => mzscheme::LANGUAGE,
        });
        let defers_unbound = self.imports_in_place();
        let policy =
            Policy { shadows_imports: true, redefines: true, defers_unbound, ..self.policy() };
        Declaration { language, top_level: Some(self), ..Declaration::new(None, policy) }
    }

    /// The dialect that a file's directive chooses.
    fn of_directive(job: &Job, source: &Source) -> Result<Option<Dialect>> {
        source
            .directive
            .as_ref()
            .map(|name| name.parse().map_err(|error| Diagnostic::new(error, job.start())))
            .transpose()
    }

    /// The dialect that a file asks for, by its directive or by its shape, or else the one given.
    fn of_file(job: &Job, source: &Source) -> Result<Option<Dialect>> {
        let shape = mzscheme::is_script(&source.forms).then_some(Dialect::MzScheme);
        Ok(Dialect::of_directive(job, source)?.or(shape).or(job.session.options.dialect))
    }

    /// The dialect of a program that starts with `form`, if that imports a standard library.
    fn of_program(form: &Syntax) -> Option<Dialect> {
        let ("import", specs) = split(form)? else { return None };
        specs.iter().find_map(|spec| match import_spec::import(spec).ok()?.set.origin() {
            Origin::Library(name, ..) if name.starts_with("scheme") => Some(Dialect::R7rs),
            Origin::Library(name, ..)
                if name.starts_with("rnrs") || name.starts_with("chezscheme") =>
            {
                Some(Dialect::R6rs)
            }
            _ => None,
        })
    }
}

/// The name at the head of a declaration, and the rest. Declarations are known by spelling, since
/// nothing is bound yet where they stand.
pub(crate) fn split(form: &Syntax) -> Option<(&'static str, Vec<Syntax>)> {
    let mut items = form.as_list().filter(|items| !items.is_empty())?;
    Some((items.remove(0).as_identifier()?.as_str(), items))
}

fn operands(form: &Syntax) -> Vec<Syntax> {
    split(form).unwrap_or_default().1
}

fn keyword(form: &Syntax) -> Option<&'static str> {
    Some(form.head()?.as_identifier()?.as_str())
}

fn expected(what: &str, found: &Syntax) -> Box<Diagnostic> {
    Diagnostic::new(format!("expected {what}, but found `{}`", show(found)), found.span)
}

fn name_of(identifier: &Syntax) -> Result<Name> {
    identifier.as_identifier().ok_or_else(|| expected("an identifier", identifier))
}

/// The export of `identifier` under its own name.
fn plain_export(identifier: &Syntax) -> Result<Export> {
    Ok(Export { name: name_of(identifier)?, identifier: identifier.clone() })
}

/// The library that `form` declares, if it is such a form. `wanted` is the name that led to it.
pub(crate) fn library(
    job: &mut Job,
    form: &Syntax,
    wanted: Option<&LibraryName>,
) -> Result<Option<Declaration>> {
    match keyword(form) {
        Some("define-library") => r7rs::library(job, form).map(Some),
        Some("library") if srfi83::has_its_shape(form) => {
            srfi83::library(job, form, wanted).map(Some)
        }
        Some("library") => r6rs::library(form).map(Some),
        _ => Ok(None),
    }
}

/// The name that `form` declares, if it is a library of R6RS or R7RS.
pub(crate) fn list_name(form: &Syntax) -> Option<LibraryName> {
    let ("define-library" | "library", operands) = split(form)? else { return None };
    Some(library_name(operands.first()?).ok()?.0)
}

/// Whether a file is one that could be imported, and no program, script or fragment.
pub(crate) fn declares_module(source: &Source) -> bool {
    let is_declaration =
        |form| matches!(keyword(form), Some("define-library" | "library" | "module"));
    !source.forms.is_empty() && source.forms.iter().all(is_declaration)
}

/// The library `name`, if the file declares it.
pub(crate) fn library_file(
    job: &mut Job,
    source: Source,
    name: &LibraryName,
) -> Result<Option<Declaration>> {
    let dialect = Dialect::of_file(job, &source)?;
    let has_libraries =
        source.forms.iter().any(|it| matches!(keyword(it), Some("library" | "define-library")));
    if dialect == Some(Dialect::MzScheme) && !has_libraries {
        return mzscheme::library(job, &source.forms, name).map(Some);
    }
    let wanted = &name.as_declared();
    let is_wanted =
        |own: &LibraryName| own == name || (wanted != name && own.0.ends_with(&wanted.0));
    for form in &source.forms {
        let declaration = if keyword(form) == Some("module") {
            match dialect {
                Some(Dialect::Ganz) => ganz::library(job, form, wanted)?,
                Some(Dialect::Tower) => Some(tower::library(form, Some(wanted))?),
                Some(Dialect::Chez7) => chez::library(form, wanted, chez::POLICY_7)?,
                _ => chez::library(form, wanted, chez::POLICY)?,
            }
        } else {
            Some(
                library(job, form, Some(wanted))?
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

/// What FILE is: a library alone, a program, or a script. Also gives the libraries that a script
/// declares.
pub(crate) fn program_file(
    job: &mut Job,
    source: Source,
) -> Result<(Vec<Declaration>, Declaration)> {
    if let [form] = &source.forms[..]
        && let Some(library) = library(job, form, None)?
    {
        return Ok((Vec::new(), library));
    }
    let directive = Dialect::of_directive(job, &source)?;
    let dialect = Dialect::of_file(job, &source)?.unwrap_or(Dialect::Chez);
    match (&source.forms[..], dialect) {
        ([form], Dialect::Tower) if keyword(form) == Some("module") => {
            return Ok((Vec::new(), tower::library(form, None)?));
        }
        ([form], Dialect::MzScheme) if keyword(form) == Some("module") => {
            return Ok((
                Vec::new(),
                mzscheme::module(job, &operands(form), job.own_name(), form.span)?,
            ));
        }
        _ => {}
    }
    let redeclares_modules = dialect == Dialect::MzScheme && mzscheme::may_redeclare(&source.forms);
    let mut forms: Vec<_> = source.forms.into_iter().rev().collect();
    splice_choices(job, &mut forms)?;
    let program = forms
        .last()
        .and_then(Dialect::of_program)
        .filter(|_| matches!(directive, None | Some(Dialect::R6rs | Dialect::R7rs)));
    let (mut main, gathers_imports) = match program {
        Some(dialect) => (Declaration::new(None, directive.unwrap_or(dialect).policy()), true),
        None => (dialect.script(), !dialect.imports_in_place()),
    };
    main.policy.redeclares_modules = redeclares_modules;

    let (mut libraries, mut names) = (Vec::new(), FxHashSet::default());
    while let Some(form) = forms.pop() {
        if let Some(library) = library(job, &form, None)? {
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
            splice_choices(job, &mut forms)?;
        }
    }
    Ok((libraries, chez::adopt(main)))
}

/// Among a file's first forms, `cond-expand` may choose imports. `forms` has the next one last.
fn splice_choices(job: &mut Job, forms: &mut Vec<Syntax>) -> Result<()> {
    while let Some(("cond-expand", clauses)) = forms.last().and_then(split) {
        forms.pop();
        forms.extend(choose_clause(job, &clauses)?.into_iter().rev());
    }
    Ok(())
}
