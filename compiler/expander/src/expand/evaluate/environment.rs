//! Environments, and the expansion of one form in one.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Syntax, UnitId, Wrap};
use cargo_scheme_runtime::value::{IntoValue, Value};

use super::Answer;
use crate::core::definedness::Definition;
use crate::core::{Expr, Statement, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect;
use crate::expand::awaited::Awaited;
use crate::expand::binding::{Binding, Macro, builtin_identifier};
use crate::expand::body::Body;
use crate::expand::scope::Scope;
use crate::expand::top_level::read_imports;
use crate::expand::{self, Expander, Timing};
use crate::module::{Declaration, Dialect, ExpandTime, Interaction, Meaning, Origin, Policy};

pub(super) struct Environment {
    policy: Policy,
    /// What it starts with.
    base: Wrap,
    /// All that is bound in it now.
    context: RefCell<Wrap>,
    /// If definitions may be made in it. They are taken out while a form is expanded.
    open: RefCell<Option<Definitions>>,
}

struct Definitions {
    scope: Scope,
    awaited: Awaited,
}

impl Environment {
    fn closed(policy: Policy, base: Wrap) -> Environment {
        let policy = Policy { defers_unbound: false, ..policy };
        Environment { policy, context: RefCell::new(base.clone()), base, open: RefCell::new(None) }
    }

    fn open(policy: Policy, base: Wrap) -> Environment {
        let policy = Policy {
            shadows_imports: true,
            redefines: true,
            defers_unbound: true,
            redeclares_modules: true,
            ..policy
        };
        let scope = Scope::outermost(&Rc::default(), policy);
        let context = RefCell::new(scope.context(0).around(&base));
        let open = RefCell::new(Some(Definitions { scope, awaited: Awaited::default() }));
        Environment { policy, base, context, open }
    }

    fn place(&self, form: &Syntax) -> Syntax {
        form.with_wrap(self.context.borrow().around(&form.wrap))
    }

    pub fn names(&self) -> Vec<Name> {
        self.context.borrow().visible_names()
    }
}

impl Expander<'_, '_, '_> {
    /// A new top level, with what a script of `dialect` starts with.
    pub(super) fn new_top_level(&mut self, dialect: Dialect) -> Result<Environment> {
        let script = dialect.script();
        Ok(Environment::open(script.policy, self.header_context(&script)?))
    }

    fn header_context(&mut self, module: &Declaration) -> Result<Wrap> {
        self.policy = module.policy;
        Ok(self.open(module)?.1.outside)
    }

    /// The environment that `handle` stands for. `#f` is the interaction environment.
    pub(super) fn environment(&mut self, handle: Value) -> Result<Rc<Environment>> {
        if let Some(known) =
            handle.as_foreign::<Rc<Environment>>().or(self.evaluator.interaction.as_ref())
        {
            return Ok(Rc::clone(known));
        }
        let mut environment = self.new_top_level(self.top_level_dialect())?;
        if let Some(main) = self.evaluator.program.map(|program| program.main())
            && let Some(interaction) = &main.interaction
        {
            self.perform(&ExpandTime::Visit(main.id))?;
            environment = self.continuation_of(interaction, &environment)?;
        }
        Ok(Rc::clone(self.evaluator.interaction.insert(Rc::new(environment))))
    }

    /// The program's own top level over `fresh`. Its variables are assigned by new definitions.
    fn continuation_of(
        &mut self,
        interaction: &Interaction,
        fresh: &Environment,
    ) -> Result<Environment> {
        let environment = Environment::open(fresh.policy, interaction.context.around(&fresh.base));
        if let Some(Definitions { scope, awaited }) = &mut *environment.open.borrow_mut() {
            let mut body = Body::new(std::mem::take(scope), true);
            let anywhere = Syntax::list(Vec::new(), None);
            for &(name, label) in &interaction.variables {
                self.declare(&mut body, &anywhere.with_name(name), label, None)?;
                body.scope.variables.insert(label);
            }
            (*scope, *awaited) = (body.scope, Awaited::of(&interaction.awaited));
        }
        self.policy = environment.policy;
        let main =
            self.evaluator.program.into_iter().flat_map(|program| program.main().variables());
        main.for_each(|(label, _)| self.bind_evaluated(label));
        Ok(environment)
    }

    pub(super) fn answer_environment(&mut self, specs: Value, is_open: bool) -> Result<Answer> {
        let specs = self.syntax_of(specs)?.as_list().unwrap_or_default();
        let imports = specs.iter().map(dialect::header_import).collect::<Result<Vec<_>>>()?;
        for import in &imports {
            if let Origin::Library(_, _, Some(form)) = import.set.origin() {
                self.repeat_fault(form)?;
            }
        }
        let policy = Policy { notation: self.instances.cx.notation, ..Policy::STRICT };
        let known = self.imports.len();
        let base =
            self.header_context(&Declaration { imports, ..Declaration::new(None, policy) })?;
        let environment = if is_open {
            Environment::open(policy, base)
        } else {
            Environment::closed(policy, base)
        };
        let handle = self.instances.cx.new_foreign(Rc::new(environment));
        let code = self.live_reference(handle);
        let first = self.imported_since(known);
        Ok(self.run_code(first, code))
    }

    /// A new environment with the bindings of an old one. Those of variables are shared, until a
    /// definition hides them.
    pub(super) fn answer_copy(&mut self, handle: Value, is_open: bool) -> Result<Answer> {
        let old = self.environment(handle)?;
        let (policy, base) = (old.policy, old.context.borrow().clone());
        let copy = if is_open {
            Environment::open(policy, base)
        } else {
            Environment::closed(policy, base)
        };
        Ok(Answer::value(self.instances.cx.new_foreign(Rc::new(copy))))
    }

    /// Whether a symbol is a variable with a value.
    pub(super) fn answer_is_bound(&mut self, name: Value, handle: Value) -> Result<Answer> {
        let identifier = self.syntax_of(name)?;
        let environment = self.environment(handle)?;
        let awaited =
            environment.open.borrow().as_ref().and_then(|it| it.awaited.label(&identifier, 0));
        let has_value =
            |this: &mut Self, label: Label| this.instances.value_of(label) != Value::UNDEFINED;
        let is_bound = match self.lookup(&environment.place(&identifier))? {
            Some(Binding::Variable(Variable::Global(label), _) | Binding::ExpandTime(label, 0)) => {
                has_value(self, label)
            }
            Some(Binding::Imported(_) | Binding::Primitive(_)) => true,
            Some(_) => false,
            None => awaited.is_some_and(|label| has_value(self, label)),
        };
        Ok(Answer::value(Value::boolean(is_bound)))
    }

    /// The forms of a source file, as a list of syntax objects.
    pub(super) fn answer_read(&mut self, path: Value) -> Result<Answer> {
        let path = PathBuf::from(path.as_text().map(String::from).unwrap_or_default());
        let forms = self.job.session.files.source(&path, None)?.forms;
        let cx = &mut self.instances.cx;
        let forms: Vec<_> = forms.into_iter().map(|form| form.into_value(cx)).collect();
        Ok(Answer::value(cx.list(&forms)))
    }

    pub(super) fn answer_eval(&mut self, datum: Value, handle: Value) -> Result<Answer> {
        let known = handle.as_foreign::<Rc<Environment>>().cloned();
        let form = self.live_syntax(datum)?;
        let environment = known.map_or_else(|| self.environment(Value::FALSE), Ok)?;
        self.expand_in(&environment, &form)
    }

    pub(super) fn expand_in(&mut self, environment: &Environment, form: &Syntax) -> Result<Answer> {
        let (known, first_label) = (self.imports.len(), self.next_index);
        self.policy = environment.policy;
        self.instances.level = self.instances.level_for_syntax(self.policy.declares_phases);
        // A relative path or an `include` starts from the file that the form was read from.
        let file = std::mem::replace(
            &mut self.job.file,
            form.span.map_or(Name::new("eval"), |span| span.file),
        );
        let code = match environment.open.take() {
            None => {
                self.policy.defers_unbound = false;
                self.expression(&environment.place(form))
            }
            Some(Definitions { scope, awaited }) => {
                let mut body = Body::new(scope, true);
                self.awaited = awaited;
                let code = self.top_level_form(&mut body, environment, form);
                self.bind_new_variables();
                environment.context.replace(body.scope.context(0).around(&environment.base));
                let awaited = std::mem::take(&mut self.awaited);
                environment.open.replace(Some(Definitions { scope: body.scope, awaited }));
                code
            }
        };
        (self.job.file, self.instances.level) = (file, 0);
        self.forget_local_macros(first_label);
        let (code, first) = (code?, self.imported_since(known));
        Ok(self.run_code(first, code))
    }

    fn top_level_form(
        &mut self,
        body: &mut Body,
        environment: &Environment,
        form: &Syntax,
    ) -> Result<Expr> {
        let mut placed = environment.place(form);
        // Libraries and imports are known by their spelling where no keyword stands for them.
        if placed.head().is_some_and(|head| head.resolve().is_none()) {
            if let Some(library) = dialect::library(self.job, form, None)? {
                return self.declare_library(library).map(|()| Expr::UNSPECIFIED);
            } else if let Some(("import", specs)) = dialect::split(&placed) {
                placed =
                    Syntax::list([vec![builtin_identifier("import")], specs].concat(), form.span);
            }
        }
        self.scan(body, vec![placed])?;
        self.bind_new_variables();
        let mut definitions = self.expand_deferred(body)?;
        read_imports(&mut definitions, std::mem::take(&mut body.hidden_imports));
        let result = definitions
            .pop_if(|last| last.variable.is_none())
            .map_or(Expr::UNSPECIFIED, |last| last.value);
        let others: Vec<_> = definitions.into_iter().map(Definition::into_top_level).collect();
        Ok(Expr::block(vec![Statement::Run(Expr::of_top_level(&others))], result))
    }

    /// Frees the local macros from the label `first` on, unless a lasting one could expand into them.
    fn forget_local_macros(&mut self, first: u32) {
        let (unit, end) = (self.unit, self.next_index);
        let labels =
            |is_top_level| (first..end).map(move |index| Label { unit, index, is_top_level });
        if labels(true).any(|label| matches!(self.bindings.get(&label), Some(Binding::Macro(_)))) {
            return;
        }
        for binding in labels(false).filter_map(|label| self.bindings.remove(&label)) {
            if let Binding::Macro(Macro::Procedure { procedure: root, .. } | Macro::Value(root)) =
                binding
            {
                self.instances.cx.release_root(root);
            }
        }
    }

    fn bind_new_variables(&mut self) {
        for (index, meaning) in std::mem::take(&mut self.meanings) {
            if let Meaning::Variable(_) = meaning {
                self.bind_evaluated(Label { unit: self.unit, index, is_top_level: true });
            }
        }
    }

    /// A variable of a top level whose forms are evaluated in turn. Its definition may fail; and
    /// once that has run, later transformers can use it, unless phases are declared.
    fn bind_evaluated(&mut self, label: Label) {
        let binding = match self.policy.declares_phases {
            true => Binding::Variable(Variable::Global(label), 0),
            false => Binding::ExpandTime(label, 0),
        };
        self.bindings.insert(label, binding);
        self.unsure.insert(label);
    }

    fn declare_library(&mut self, mut library: Declaration) -> Result<()> {
        let name =
            library.name.take().ok_or_else(|| Diagnostic::new("a library needs a name", None))?;
        library.name = Some(self.job.unused_name(&name));
        let unit = expand::unit(self.job, library)?;
        self.job.declare(name, unit);
        Ok(())
    }

    /// The units that are to run first, because of the imports after the first `known`. Those that
    /// the code runs itself get their instances.
    fn imported_since(&mut self, known: usize) -> Vec<UnitId> {
        let mut first = Vec::new();
        for index in known..self.imports.len() {
            match &self.imports[index] {
                (unit, Timing::Before) if !unit.is_standard => first.push(unit.id),
                (unit, Timing::InPlace) => _ = self.instance_of(unit.id),
                _ => {}
            }
        }
        first
    }
}
