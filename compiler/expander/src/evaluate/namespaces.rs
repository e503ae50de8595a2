//! MzScheme's namespaces: environments that may have modules of their own, or be the inside of one.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Wrap};
use cargo_scheme_runtime::value::{IntoValue, Value};

use super::Answerer;
use super::answer::Answer;
use crate::core::{Expr, Statement};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{ModuleTable, Namespace, syntax_of};
use crate::module::Dialect;

impl Answerer<'_> {
    /// The interaction environment has those of the program, and need not be made for this.
    pub(super) fn modules_of(&self, environment: Value) -> Rc<ModuleTable> {
        let own = environment.as_foreign::<Rc<Namespace>>().map(|it| &it.modules);
        Rc::clone(own.unwrap_or(&self.registry.home))
    }

    pub(super) fn with_modules<T>(
        &mut self,
        table: Rc<ModuleTable>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.expander().switch_modules(table);
        let result = work(self);
        self.expander().switch_modules(outer);
        result
    }

    pub(super) fn new_namespace(&mut self, is_empty: bool) -> Result<Answer> {
        let modules = self.expander().new_module_table();
        if is_empty {
            return Ok(self.empty_namespace(modules));
        }
        let namespace = self.new_top_level(Dialect::MzScheme)?.with_modules(modules);
        Ok(Answer::value(self.cx().new_foreign(Rc::new(namespace))))
    }

    pub(super) fn empty_namespace(&mut self, modules: Rc<ModuleTable>) -> Answer {
        let namespace =
            Namespace::new(Dialect::MzScheme.script().policy, Wrap::default(), true, modules);
        Answer::value(self.cx().new_foreign(Rc::new(namespace)))
    }

    /// Runs a module, and gives the namespace of its body.
    pub(super) fn module_namespace(&mut self, module: Value) -> Result<Answer> {
        let unit = self.current_declaration(&syntax_of(module)?)?;
        let (name, policy) = (unit.name.written(), Dialect::MzScheme.script().policy);
        let mut expander = self.expander();
        let namespace = expander.open_module(&unit, policy)?.ok_or_else(|| {
            Diagnostic::new(
                format!("module->namespace: `{name}` is built in, or is of another dialect"),
                None,
            )
        })?;
        let mut checks = Vec::new();
        if expander.has_inspectors() {
            checks.push(Statement::Run(expander.inspection(
                "check-control",
                unit.id,
                Name::new(&name),
            )?));
        }
        let namespace = expander.registry.instances.cx.new_foreign(namespace);
        let code = Expr::block(checks, expander.live_reference(namespace));
        Ok(self.run_code(vec![unit.id], code))
    }

    pub(super) fn attach(&mut self, module: Value, target: Value) -> Result<Answer> {
        let table = self.modules_of(target);
        let unit = self.current_declaration(&syntax_of(module)?)?;
        self.expander().attach(&unit, &table).map(|()| Answer::value(Value::UNSPECIFIED))
    }

    /// The names that are bound, as symbols.
    pub(super) fn names(&mut self, environment: Value) -> Result<Answer> {
        let (names, cx) = (self.namespace(environment)?.names(), self.cx());
        let symbols: Vec<_> = names.into_iter().map(|name| name.to_symbol(cx)).collect();
        Ok(Answer::value(cx.list(&symbols)))
    }

    /// `form`, with the meanings that it has in an environment.
    pub(super) fn place(&mut self, form: Value, environment: Value) -> Result<Answer> {
        let form = syntax_of(form)?;
        let placed = self.namespace(environment)?.place(&form);
        Ok(Answer::value(placed.into_value(self.cx())))
    }
}
