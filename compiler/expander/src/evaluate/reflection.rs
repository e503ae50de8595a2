//! What Chez Scheme lets a program ask about code and libraries: `expand`, `library-exports` and its kin.

use std::rc::Rc;

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use cargo_scheme_runtime::value::{IntoValue, Value};
use rustc_hash::FxHashMap;

use super::Answerer;
use super::answer::Answer;
use crate::core::{Constant, Expr, Statement, TopLevel, Variable};
use crate::diagnostic::Result;
use crate::dialect;
use crate::expand::{Namespace, identifier_for, primitive_label, syntax_of};
use crate::module::{LibraryName, Meaning, Unit};
use crate::print::{self, Free};

impl Answerer<'_> {
    /// The core code of `form`, as a datum that means the same to `eval`. Where the environment has no
    /// name for something in it, a syntax object stands for that.
    pub(super) fn expand(&mut self, form: Value, environment: Value) -> Result<Answer> {
        let known = environment.as_foreign::<Rc<Namespace>>().cloned();
        let form = self.expander().live_syntax(form)?;
        let namespace = known.map_or_else(|| self.namespace(Value::FALSE), Ok)?;
        let (code, names) = self.expansion(&namespace, &form)?;
        let cx = &mut self.registry.instances.cx;
        let objects = self.unit.live.finish(cx);
        let spell = |cx: &mut Cx, free: Free, name: Name| {
            let label: Label = match free {
                Free::Global(label) => label,
                Free::Primitive(primitive) => primitive_label(primitive),
            };
            let meaning =
                namespace.place(&Syntax::list(Vec::new(), None).with_name(name)).resolve();
            let is_forward = meaning.is_none() && label.unit == self.unit.id;
            (meaning != Some(label) && !is_forward)
                .then(|| identifier_for(name.as_str(), label).into_value(cx))
        };
        Ok(Answer::value(print::datum(cx, &code, names, objects, &spell)))
    }

    /// The same as text, for people. Whatever `form` defines, the interaction environment stays as it is.
    pub(super) fn expansion_text(&mut self, form: &Syntax) -> Result<String> {
        let namespace = self.namespace(Value::FALSE)?.copy(true);
        let (unit, first) = (self.unit.id, self.registry.next_index);
        let ((code, names), mut body) = (self.expansion(&namespace, form)?, Vec::new());
        add_forms(code, &|label| label.unit == unit && label.index >= first, &mut body);
        let cx = &mut self.registry.instances.cx;
        let objects = self.unit.live.finish(cx);
        Ok(print::core_text(cx, &body, names, objects))
    }

    /// The code of `form`, and the names of the top-level variables that it may have.
    fn expansion(
        &mut self,
        namespace: &Namespace,
        form: &Syntax,
    ) -> Result<(Expr, FxHashMap<Label, Name>)> {
        let mut code = self
            .with_modules(Rc::clone(&namespace.modules), |it| it.top_level_form(namespace, form))?;
        let mut names = namespace.variable_names();
        code.for_each_variable(|variable| {
            if let Variable::Global(label) = variable
                && let Some(Meaning::Variable(name)) = self.session.units.meaning(label)
            {
                names.entry(label).or_insert(*name);
            }
        });
        strip_checks(&mut code);
        Ok((code, names))
    }

    /// The exports of a library, its version, and the names of its imports.
    pub(super) fn describe_library(&mut self, name: Value) -> Result<Answer> {
        let name = dialect::library_name(&syntax_of(name)?)?.0;
        let unit = self.loader().import(&name, None)?;
        let cx = self.cx();
        let exports: Vec<_> = unit.interface.exports.iter().map(|it| it.0.to_symbol(cx)).collect();
        let version: Vec<_> = unit.version.iter().map(|&part| Value::fixnum(part as i64)).collect();
        let imports = unit.imports.iter().filter_map(|(name, _)| name.as_public());
        let parts = vec![cx.list(&exports), cx.list(&version), list_of_names(cx, imports)];
        Ok(Answer::values(parts))
    }

    /// The names of the libraries that have been loaded.
    pub(super) fn libraries(&mut self) -> Answer {
        let declared = self.session.job.declarations.iter().map(|it| it.0.clone());
        let is_named =
            |unit: &&Rc<Unit>| !unit.is_program && unit.name.written() == unit.name.to_string();
        let loaded = self.session.units.all().filter(is_named).filter_map(|it| it.name.as_public());
        let mut names: Vec<_> = declared.chain(loaded).collect();
        names.sort_by_key(LibraryName::to_string);
        Answer::value(list_of_names(self.cx(), names.into_iter()))
    }
}

fn list_of_names(cx: &mut Cx, names: impl Iterator<Item = LibraryName>) -> Value {
    let mut lists = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    for name in names.filter(|name| seen.insert(name.clone())) {
        let part = |part: &Name| {
            part.as_str()
                .parse()
                .map_or_else(|_| part.to_symbol(cx), |n: u32| Value::fixnum(n.into()))
        };
        let parts: Vec<_> = name.0.iter().map(part).collect();
        lists.push(cx.list(&parts));
    }
    cx.list(&lists)
}

/// Takes the code of a top-level form apart. In it, to define a variable that `is_new` is to assign it.
fn add_forms(code: Expr, is_new: &dyn Fn(Label) -> bool, forms: &mut Vec<TopLevel>) {
    match code {
        Expr::Block(statements, result)
            if statements.iter().all(|it| matches!(it, Statement::Run(_))) =>
        {
            for statement in statements {
                let Statement::Run(code) = statement else { continue };
                add_forms(code, is_new, forms);
            }
            add_forms(*result, is_new, forms);
        }
        Expr::Assign(Variable::Global(label), value) if is_new(label) => {
            forms.push((Some(label), *value))
        }
        Expr::Constant(Constant::Immediate(Value::UNSPECIFIED)) if !forms.is_empty() => {}
        code => forms.push((None, code)),
    }
}

/// Leaves out the checks that top-level variables have values, which `eval` will put back.
fn strip_checks(code: &mut Expr) {
    let is_undefined =
        |it: &Expr| matches!(it, Expr::Constant(Constant::Immediate(Value::UNDEFINED)));
    match code {
        Expr::If(test, built_in, _) if matches!(&**test, Expr::Call(_, operands, _) if operands.iter().any(is_undefined)) =>
        {
            *code = built_in.take();
        }
        _ => {
            if let Some(variable) = code.checked_operand().and_then(Expr::variable) {
                *code = Expr::Reference(variable);
            }
        }
    }
    code.for_each_child_mut(strip_checks);
}
