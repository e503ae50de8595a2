//! Modules that running code asks for by a path or a name: the standard resolver and `dynamic-require`.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use cargo_scheme_runtime::value::{Symbol, Value};

use super::Answer;
use crate::core::{Expr, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::mzscheme;
use crate::expand::Expander;
use crate::expand::binding::Binding;
use crate::module::{ExpandTime, LibraryName, Meaning, Origin, Unit};
use crate::source::{show, written};

pub(super) const DYNAMIC: &[&str] = &["cargo-scheme", "mzscheme", "dynamic"];

impl Expander<'_, '_, '_> {
    /// The module that `path` names in a `require`. If this expansion's own code could have installed
    /// a resolver, that decides.
    pub(in crate::expand) fn resolve_module_path(&mut self, path: &Syntax) -> Result<Origin> {
        let may_have_resolver = !self.instances.is_run
            && self.instances.cx.has_instance(LibraryName::new(DYNAMIC).unit_id().instance());
        if !may_have_resolver || path.as_identifier().is_some() {
            return mzscheme::origin(self.job, path);
        }
        let call = Expr::call(
            self.standard_variable(DYNAMIC, "resolve")?,
            vec![self.quotation(path)?],
            None,
        );
        let symbol = self.evaluate(&call, path)?;
        let name =
            path.with_name(symbol.as_symbol().map_or(Name::new(""), |it| Name::new(it.name())));
        Ok(match mzscheme::origin(self.job, &name)? {
            Origin::Library(name, version, _) => Origin::Library(name, version, Some(path.clone())),
            origin => origin,
        })
    }

    /// Declares the module at a path, under a name that identifies it, and gives that.
    pub(super) fn answer_resolve(&mut self, path: Value) -> Result<Answer> {
        let path = self.syntax_of(path)?;
        let unit = match self.compiled_in(&path)? {
            Some(unit) => unit,
            None => {
                mzscheme::origin(self.job, &path).and_then(|it| self.job.load_origin(&it, None))?
            }
        };
        let name = Name::new(&format!(",{}", unit.name));
        if self.job.declared(&mzscheme::declared_name(name)).is_none() {
            self.job.declarations.push((mzscheme::declared_name(name), unit));
        }
        Ok(Answer::value(Symbol::intern(&mut self.instances.cx, name.as_str()).value()))
    }

    /// The module of the program that `path` led to when it was compiled. Its file may be gone.
    fn compiled_in(&self, path: &Syntax) -> Result<Option<Rc<Unit>>> {
        let (Some(program), spelling) = (self.evaluator.program, written(path)) else {
            return Ok(None);
        };
        self.repeat_fault(path)?;
        let literal = program
            .named
            .iter()
            .find(|(other, _)| *other == spelling)
            .map(|(_, name)| name.clone());
        let likely =
            mzscheme::file_path(path).ok().into_iter().flat_map(|path| path.likely_names());
        let find = |name: LibraryName| {
            program
                .units
                .iter()
                .find(|unit| unit.name == name && !unit.is_standard && !unit.is_program)
        };
        Ok(literal.into_iter().chain(likely).find_map(find).cloned())
    }

    /// Fails if the module that a literal named was at fault when the program was compiled.
    pub(super) fn repeat_fault(&self, literal: &Syntax) -> Result<()> {
        let spelling = &written(literal);
        let mut faults = self.evaluator.program.iter().flat_map(|program| &program.faults);
        faults
            .find(|(other, _)| other == spelling)
            .map_or(Ok(()), |(_, fault)| Err(Diagnostic::new(fault, None)))
    }

    /// Runs a module and gives an export. With `#f` for that it only runs it, and with void only visits.
    pub(super) fn answer_require(
        &mut self,
        module: Value,
        export: Value,
        is_for_syntax: bool,
    ) -> Result<Answer> {
        let (module, name) =
            (self.syntax_of(module)?, export.as_symbol().map(|it| Name::new(it.name())));
        let only_visits = export == Value::UNSPECIFIED;
        let unit = self.current_declaration(&module)?;
        if only_visits {
            return self
                .perform(&ExpandTime::Visit(unit.id))
                .map(|()| Answer::value(Value::UNSPECIFIED));
        }
        let code = name
            .map_or(Ok(Expr::UNSPECIFIED), |name| self.exported_variable(&unit, name, &module))?;
        self.instances.is_further = self.instances.is_run && is_for_syntax;
        Ok(self.run_code(vec![unit.id], code))
    }

    /// Of the declarations that a script makes of the module, the last that the run has come to.
    fn current_declaration(&mut self, module: &Syntax) -> Result<Rc<Unit>> {
        let origin = mzscheme::origin(self.job, module)?;
        let last = self.job.load_origin(&origin, None)?;
        let Origin::Library(name, ..) = origin else { return Ok(last) };
        let mut versions =
            self.job.declarations.iter().filter(|(other, _)| *other == name).map(|(_, unit)| unit);
        let is_current =
            |unit: &&Rc<Unit>| self.instances.cx.successor(unit.id.instance()).is_none();
        Ok(versions.find(is_current).filter(|_| self.instances.is_run).cloned().unwrap_or(last))
    }

    fn exported_variable(&mut self, unit: &Unit, name: Name, module: &Syntax) -> Result<Expr> {
        let shown = show(module);
        let module_name = if shown.contains(',') { unit.name.written() } else { shown };
        let refusal = |reason: &str| {
            Diagnostic::new(format!("dynamic-require: `{name}` {reason} `{module_name}`"), None)
        };
        let Some(&(_, label)) = unit.exports.iter().find(|export| export.0 == name) else {
            return Err(refusal("is not exported by"));
        };
        if unit.protected.contains(&name) {
            return Err(refusal("is protected in"));
        }
        match self.is_variable(label).then(|| self.binding(label, module)).transpose()?.flatten() {
            Some(Binding::Imported(_)) => Ok(self.checked_reference(label, name)),
            Some(Binding::Variable(Variable::Global(label), _)) => {
                Ok(self.checked_reference(label, name))
            }
            Some(Binding::Primitive(primitive)) => Ok(Expr::Primitive(primitive)),
            _ => Err(refusal("is not a variable of")),
        }
    }

    /// Whether `label` could be a variable. Looking a macro up would run its code.
    fn is_variable(&self, label: Label) -> bool {
        let meaning = self.job.session.unit(label.unit).and_then(|unit| unit.meaning(label.index));
        meaning.is_none_or(|meaning| matches!(meaning, Meaning::Variable(_)))
    }
}
