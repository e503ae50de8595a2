//! Modules that running code asks for by a path or a name: the standard resolver and `dynamic-require`.

use std::path::Path;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use cargo_scheme_runtime::value::{Text, Value};

use super::Answerer;
use super::answer::Answer;
use crate::core::{Expr, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::mzscheme;
use crate::expand::binding::Binding;
use crate::expand::{Loader, syntax_of};
use crate::module::{ExpandTime, FilePath, LibraryName, Meaning, Origin, Unit, VersionReference};
use crate::source::{show, written};

impl Answerer<'_> {
    /// Gives a symbol that identifies the module at `path`, and its file if it is not declared under that
    /// symbol yet. If it `loads`, it declares it. A relative path starts beside the module that the symbol `importer` identifies, if any.
    pub(super) fn resolve(
        &mut self,
        path: Value,
        importer: Option<Name>,
        loads: bool,
    ) -> Result<Answer> {
        let start = importer
            .and_then(|it| Some(Path::new(it.as_str().strip_prefix(',')?).parent()?.to_owned()));
        let start = start.filter(|dir| dir.is_absolute() && dir.is_dir());
        let path = syntax_of(path)?;
        if loads && start.is_none() {
            self.repeat_fault(&path)?;
        }
        let library = match mzscheme::file_path(&path) {
            Ok(file) => {
                let nominal = file.likely_names().next().filter(|_| !loads);
                let found = match (file, start) {
                    (FilePath::Beside(file), Some(start)) => {
                        self.session.library_at(&FilePath::Beside(start.join(file)), &path)
                    }
                    (file, _) => self.library_for_run(file, &path),
                };
                // A file that is not to be loaded need not exist.
                found.or_else(|error| nominal.ok_or(error))?
            }
            Err(_) => {
                let origin = mzscheme::origin(self.session, &path)?;
                self.loader().load_origin(&origin, None)?.name.clone()
            }
        };
        let name = self.session.resolved_name(&library);
        let is_new = self.session.job.declared(&mzscheme::declared_name(name)).is_none();
        let file = self.session.file_of(&library).filter(|_| is_new);
        if loads && is_new {
            let origin = Origin::Library(library, VersionReference::ANY, Some(path));
            let unit = self.loader().load_origin(&origin, None)?;
            self.session.job.declarations.push((mzscheme::declared_name(name), unit));
        }
        let file = file.map_or(Value::FALSE, |file| {
            Text::from_str(self.cx(), &file.to_string_lossy()).value()
        });
        Ok(Answer::values(vec![name.to_symbol(self.cx()), file]))
    }

    /// The module at `file`, which `path` spells. The files of those that were compiled in may be gone.
    fn library_for_run(&mut self, file: FilePath, path: &Syntax) -> Result<LibraryName> {
        let Some(program) = self.program() else { return self.session.library_at(&file, path) };
        let spelling = written(path);
        if let Some((_, name)) = program.named.iter().find(|(other, _)| *other == spelling) {
            return Ok(name.clone());
        }
        self.session.library_at(&file, path).or_else(|error| match file {
            // An executable has no directory of its own.
            FilePath::Beside(file) => {
                self.session.library_at(&FilePath::InLibraryDir(file), path).or(Err(error))
            }
            FilePath::InLibraryDir(_) => Err(error),
        })
    }

    /// Fails if the module that a literal named was at fault when the program was compiled.
    pub(super) fn repeat_fault(&self, literal: &Syntax) -> Result<()> {
        let (program, spelling) = (self.program(), &written(literal));
        let mut faults = program.iter().flat_map(|program| &program.faults);
        faults
            .find(|(other, _)| other == spelling)
            .map_or(Ok(()), |(_, fault)| Err(Diagnostic::new(fault, None)))
    }

    /// Runs a module and gives an export. With `#f` for that it only runs it, and with void only visits.
    pub(super) fn require(
        &mut self,
        module: Value,
        export: Value,
        is_for_syntax: bool,
    ) -> Result<Answer> {
        let (module, name) =
            (syntax_of(module)?, export.as_symbol().map(|it| Name::new(it.name())));
        let only_visits = export == Value::UNSPECIFIED;
        let unit = self.current_declaration(&module)?;
        if only_visits {
            return self
                .expander()
                .perform(&ExpandTime::Visit(unit.id))
                .map(|()| Answer::value(Value::UNSPECIFIED));
        }
        let code = name
            .map_or(Ok(Expr::UNSPECIFIED), |name| self.exported_variable(&unit, name, &module))?;
        self.registry.instances.level = self.registry.instances.level_for_syntax(is_for_syntax);
        Ok(self.run_code(vec![unit.id], code))
    }

    /// Of the declarations that a script makes of the module, the last that the run has come to.
    pub(super) fn current_declaration(&mut self, module: &Syntax) -> Result<Rc<Unit>> {
        let origin = mzscheme::origin(self.session, module)?;
        let last = self.loader().load_origin(&origin, None)?;
        let Origin::Library(name, ..) = origin else { return Ok(last) };
        let (declarations, instances) = (&self.session.job.declarations, &self.registry.instances);
        let mut versions = declarations.iter().filter(|it| it.0 == name).map(|(_, unit)| unit);
        let is_current = |unit: &&Rc<Unit>| instances.cx.successor(unit.id.instance()).is_none();
        Ok(versions.find(is_current).filter(|_| instances.is_run).cloned().unwrap_or(last))
    }

    fn exported_variable(&mut self, unit: &Unit, name: Name, module: &Syntax) -> Result<Expr> {
        let shown = show(module);
        let module_name = if shown.contains(',') { unit.name.written() } else { shown };
        let refusal = |reason: &str| {
            Diagnostic::new(format!("dynamic-require: `{name}` {reason} `{module_name}`"), None)
        };
        let Some(&(_, label)) = unit.interface.exports.iter().find(|export| export.0 == name)
        else {
            return Err(refusal("is not exported by"));
        };
        if unit.interface.protected.contains(&name)
            || self.session.units.get(label.unit).is_some_and(|owner| owner.protects(label))
        {
            return Err(refusal("is protected in"));
        }
        match self
            .is_variable(label)
            .then(|| self.expander().binding(label, module))
            .transpose()?
            .flatten()
        {
            Some(Binding::Imported(_)) => Ok(self.expander().checked_reference(label, name)),
            Some(Binding::Variable(Variable::Global(label), _)) => {
                Ok(self.expander().checked_reference(label, name))
            }
            Some(Binding::Primitive(primitive)) => Ok(Expr::Primitive(primitive)),
            _ => Err(refusal("is not a variable of")),
        }
    }

    /// Whether `label` could be a variable. Looking a macro up would run its code.
    fn is_variable(&self, label: Label) -> bool {
        let meaning = self.session.units.meaning(label);
        meaning.is_none_or(|meaning| matches!(meaning, Meaning::Variable(_)))
    }
}
