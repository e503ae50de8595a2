//! Chez Scheme's `module`. In a body the expander takes it as a scope; alone in a file it is a
//! library like any other.

mod eval_when;
mod meta;
mod modules;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Span, Syntax};

use super::{expected, name_of, operands, plain_export};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::keyword::keywords;
use crate::module::{
    Assigners, Declaration, Import, LibraryName, Origin, PhaseHelp, Policy, Redefinition,
};

keywords! {
    "module" "[name] (export …) form …" => Definition(modules::module);
    "import" "import-spec …" => Definition(modules::import);
    "import-only" "import-spec …" => Definition(modules::import);
    "export" "export-spec …" => Definition(modules::export);
    "alias" "new-name old-name" => Definition(modules::alias);
    "%library-as-module" "name library" => Definition(modules::library_as_module);
    "meta" ". definition" => Definition(meta::meta);
    "meta-cond" "(test form …) … [(else form …)]" => Splice(meta::meta_cond);
    "eval-when" "(situation …) form …" => Splice(eval_when::eval_when);
    "%when-compiling" "form" => Definition(eval_when::when_compiling);
    "%when-compiling-and-running" "form" => Definition(eval_when::when_compiling);
    "fluid-let-syntax" "((keyword transformer) …) body …" => Expression(meta::fluid_let_syntax);
    "define-property" "identifier key expression" => Definition(meta::define_property);
}

pub(super) const POLICY: Policy = Policy {
    redefinition: Redefinition::OfImports,
    assigners: Assigners::Importers,
    matches_namesakes: true,
    includes_at_keyword: true,
    has_general_case: true,
    notation: Notation::Chez,
    phase_help: PhaseHelp {
        for_syntax: "define it with `meta`, or in a library of its own",
        ..Policy::STRICT.phase_help
    },
    ..Policy::STRICT
};

/// Version 7, to the letter.
pub(super) const POLICY_7: Policy = Policy {
    has_wildcard: false,
    renames_new_first: true,
    lists_implicit_exports: true,
    ends_messages_with_forms: true,
    ..POLICY
};

pub(super) const TOP_LEVEL: &[&[&str]] = &[&["chezscheme"]];

/// Whether a library or program imports `(chezscheme)`.
pub(super) fn is_imported_by(module: &Declaration) -> bool {
    let is_chez =
        |it: &Import| matches!(it.set.origin(), Origin::Library(name, ..) if name.is_of_chez());
    module.imports.iter().any(is_chez)
}

/// A library or program that imports `(chezscheme)` has Chez's notation, and its forms.
pub(super) fn adopt(mut module: Declaration) -> Declaration {
    if is_imported_by(&module) {
        let Policy { notation, phase_help, includes_at_keyword, has_general_case, .. } = POLICY;
        module.policy =
            Policy { notation, phase_help, includes_at_keyword, has_general_case, ..module.policy };
    }
    module
}

pub(super) struct Module<'a> {
    pub name: Option<Syntax>,
    pub exports: Vec<Syntax>,
    /// What the exported macros say that they expand into.
    pub implicit: Vec<Syntax>,
    pub forms: &'a [Syntax],
}

/// The operands of a `module` form.
pub(super) fn module(operands: &[Syntax], span: Option<Span>) -> Result<Module<'_>> {
    let (name, interface, forms) = match operands {
        [name, interface, forms @ ..] if name.as_identifier().is_some() => {
            (Some(name.clone()), interface, forms)
        }
        [interface, forms @ ..] => (None, interface, forms),
        [] => return Err(Diagnostic::new("expected `(module [name] (export …) form …)`", span)),
    };
    let mut module = Module { name, exports: Vec::new(), implicit: Vec::new(), forms };
    let no_list = || {
        expected("a list of exports", interface)
            .help("a module with a language stands at the top level of a `#!mzscheme` file")
    };
    for export in interface.as_list().ok_or_else(no_list)? {
        let mut identifiers = flatten(&export)?.into_iter();
        module.exports.extend(identifiers.next());
        module.implicit.extend(identifiers);
    }
    Ok(module)
}

/// The identifiers of an export, which is one or `(identifier export …)`.
fn flatten(export: &Syntax) -> Result<Vec<Syntax>> {
    let parts =
        export.as_list().filter(|parts| !parts.is_empty()).unwrap_or_else(|| vec![export.clone()]);
    name_of(&parts[0])?;
    let implicit = parts[1..].iter().map(flatten).collect::<Result<Vec<_>>>()?;
    Ok([vec![parts[0].clone()], implicit.concat()].concat())
}

/// The library `name`, if `form` is a module named as its file is.
pub(super) fn library(
    form: &Syntax,
    name: &LibraryName,
    policy: Policy,
) -> Result<Option<Declaration>> {
    let operands = operands(form);
    let Module { name: own_name, exports, implicit, forms } = module(&operands, form.span)?;
    if own_name.and_then(|it| it.as_identifier()).as_ref() != name.0.last() {
        return Ok(None);
    }
    Ok(Some(Declaration {
        language: Import::all(TOP_LEVEL),
        exports: exports.iter().map(plain_export).collect::<Result<_>>()?,
        implicit_exports: implicit,
        body: forms.to_vec(),
        ..Declaration::new(Some(name.clone()), policy)
    }))
}
