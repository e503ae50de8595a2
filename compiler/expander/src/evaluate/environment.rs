//! Environments, as programs have them: handles of namespaces.

use std::path::Path;
use std::rc::Rc;

use cargo_scheme_runtime::reader::Switches;
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::{IntoValue, Value};

use super::Answerer;
use super::answer::Answer;
use super::question::READ_ERROR;
use crate::core::Expr;
use crate::diagnostic::Result;
use crate::dialect;
use crate::expand::{Namespace, syntax_of};
use crate::module::{Declaration, Dialect, Origin, Policy};
use crate::source::read_up_to_fault;

impl Answerer<'_> {
    /// A new top level, with what a script of `dialect` starts with.
    pub(super) fn new_top_level(&mut self, dialect: Dialect) -> Result<Namespace> {
        self.expander().new_namespace(&dialect.script(), true)
    }

    /// The namespace that `environment` stands for. `#f` is the interaction environment.
    pub(super) fn namespace(&mut self, environment: Value) -> Result<Rc<Namespace>> {
        if let Some(known) = environment.as_foreign().or(self.registry.interaction.as_ref()) {
            return Ok(Rc::clone(known));
        }
        let main = self.program().map(|program| Rc::clone(program.main()));
        let dialect =
            main.as_ref().and_then(|main| Some(main.evaluation.interaction.as_ref()?.dialect));
        let dialect = dialect.unwrap_or(Dialect::with_notation(self.cx().notation));
        let namespace = self.with_modules(Rc::clone(&self.registry.home), |it| {
            let fresh = it.new_top_level(dialect)?;
            match main {
                Some(main) => it.expander().resume_top_level(&main, fresh),
                None => Ok(fresh),
            }
        })?;
        Ok(Rc::clone(self.registry.interaction.insert(Rc::new(namespace))))
    }

    pub fn namespace_importing(&mut self, specs: &[Syntax], is_open: bool) -> Result<Namespace> {
        let imports = specs.iter().map(dialect::header_import).collect::<Result<Vec<_>>>()?;
        for import in &imports {
            if let Origin::Library(_, _, Some(form)) = import.set.origin() {
                self.repeat_fault(form)?;
            }
        }
        let policy = Policy { notation: self.cx().notation, ..Policy::STRICT };
        let header = Declaration { imports, ..Declaration::new(None, policy) };
        self.expander().new_namespace(&header, is_open)
    }

    pub(super) fn new_environment(&mut self, imports: Value, is_open: bool) -> Result<Answer> {
        let specs = syntax_of(imports)?.as_list().unwrap_or_default();
        let namespace = self.namespace_importing(&specs, is_open)?;
        let environment = self.cx().new_foreign(Rc::new(namespace));
        let code = self.expander().live_reference(environment);
        let first = self.expander().imported_since(0);
        Ok(self.run_code(first, code))
    }

    pub(super) fn copy_environment(&mut self, environment: Value, is_open: bool) -> Result<Answer> {
        let copy = self.namespace(environment)?.copy(is_open);
        Ok(Answer::value(self.cx().new_foreign(Rc::new(copy))))
    }

    /// Whether a symbol is a variable with a value.
    pub(super) fn is_bound(&mut self, name: Value, environment: Value) -> Result<Answer> {
        let (identifier, namespace) = (syntax_of(name)?, self.namespace(environment)?);
        Ok(Answer::value(Value::boolean(self.expander().has_value_in(&namespace, &identifier)?)))
    }

    /// The forms of a source file as a list of syntax objects, and the condition to raise after those
    /// if the next cannot be read.
    pub(super) fn read(&mut self, file: &Path) -> Result<Answer> {
        let (name, text) = self.session.files.text(file)?;
        let (source, fault) = read_up_to_fault(name, &text, false, Switches::current(self.cx()))?;
        let fault = fault.map_or(Value::FALSE, |error| self.condition(READ_ERROR, error));
        let cx = self.cx();
        let forms: Vec<_> = source.forms.into_iter().map(|form| form.into_value(cx)).collect();
        Ok(Answer::values(vec![cx.list(&forms), fault]))
    }

    pub(super) fn eval(&mut self, form: Value, environment: Value) -> Result<Answer> {
        // To make the interaction environment runs code, after which neither value is good.
        let known = environment.as_foreign::<Rc<Namespace>>().cloned();
        let form = self.expander().live_syntax(form)?;
        let namespace = known.map_or_else(|| self.namespace(Value::FALSE), Ok)?;
        self.eval_in(&namespace, &form)
    }

    pub fn eval_in(&mut self, namespace: &Namespace, form: &Syntax) -> Result<Answer> {
        self.with_modules(Rc::clone(&namespace.modules), |it| it.compile(namespace, form))
    }

    fn compile(&mut self, namespace: &Namespace, form: &Syntax) -> Result<Answer> {
        let known = self.unit.imports.len();
        // A relative path or an `include` starts from the file that the form was read from.
        let span = form.span.or_else(|| form.as_list()?.iter().find_map(|part| part.span));
        let file = span.map_or(Name::new("eval"), |span| span.file);
        let outer = std::mem::replace(&mut self.session.job.file, file);
        let code = self.top_level_form(namespace, form);
        self.session.job.file = outer;
        let (code, first) = (code?, self.expander().imported_since(known));
        Ok(self.run_code(first, code))
    }

    /// An earlier form may call what a later one defines, so a keyword that yields must do so now.
    pub(super) fn anticipate(&mut self, forms: &[Syntax], environment: Value) -> Result<Answer> {
        let namespace = self.namespace(environment)?;
        self.expander().withdraw_from(&namespace, forms)?;
        Ok(Answer::value(Value::UNSPECIFIED))
    }

    pub(super) fn top_level_form(&mut self, namespace: &Namespace, form: &Syntax) -> Result<Expr> {
        let (mut expander, mut placed) = (self.expander(), Some(namespace.place(form)));
        if let Some(whole) = placed.take_if(|_| namespace.is_open()) {
            placed = expander.after_declarations(form, whole)?;
        }
        placed.map_or(Ok(Expr::UNSPECIFIED), |placed| expander.expand_in(namespace, placed))
    }
}
