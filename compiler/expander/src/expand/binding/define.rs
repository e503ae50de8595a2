//! Giving the names of a body their meanings: as variables, as keywords, or as what they import.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax, Wrap};

use super::{Binding, Macro};
use crate::core::{Expr, Var, Variable};
use crate::diagnostic::Result;
use crate::expand::body::{Body, Deferred, Target};
use crate::expand::{Expander, name_of};
use crate::module::{ExpandTime, Meaning, Unit};

impl Expander<'_> {
    /// Gives `identifier` a meaning in the body. If the top level may do that twice, the forms so
    /// far keep the one that they had: from this scope, or else `outer`.
    pub fn declare(
        &mut self,
        body: &mut Body,
        identifier: &Syntax,
        label: Label,
        outer: Option<Label>,
    ) -> Result<()> {
        let name = self.identifier(identifier)?;
        if !body.scope.redefines
            && let Some(old) =
                body.scope.get(identifier, self.context.phase).filter(|&old| old != label)
            && !self.unit.module_body.is_only_for_patterns(name, old)
            && !self.unit.yielding.contains(&(name, old))
        {
            let first = body.scope.definitions.get(&old).copied();
            let error = self
                .error(identifier, format!("`{name}` is defined or imported twice"))
                .related(first.filter(|&first| Some(first) != identifier.span), "first here");
            return Err(match self.unit.provided.source_of(identifier, old) {
                Some(path) => error.help(format!("it is already imported from `{path}`")),
                None => error,
            });
        }
        if label.unit == self.unit.id && !body.scope.redefines {
            body.scope.definitions.extend(identifier.span.map(|span| (label, span)));
        }
        if body.scope.separates_levels {
            body.scope.bind_at(identifier, label, self.context.phase);
        } else {
            let outer = outer.filter(|&outer| !self.unit.yielding.contains(&(name, outer)));
            body.scope.bind(identifier, label, outer, body.position());
        }
        Ok(())
    }

    /// Checks that the body may define `identifier`.
    fn definable(&self, body: &Body, identifier: &Syntax) -> Result<Name> {
        let name = self.identifier(identifier)?;
        if body.scope.protected.as_ref().is_some_and(|imports| imports.has(name, &identifier.wrap))
            && !self.yields(identifier)
        {
            let mut error = self
                .error(identifier, format!("`{name}` is imported, so it cannot be defined"))
                .help(format!("leave it out of the import with `(except library {name})`"));
            if self.unit.id == Unit::program_id() {
                error = error.help("if this file is a script, which may do that, give `--script`");
            }
            return Err(error);
        }
        Ok(name)
    }

    /// Defines `identifier` as a keyword or a module, which the caller binds the label to.
    pub fn define_label(&mut self, body: &mut Body, identifier: &Syntax) -> Result<Label> {
        let label = self.new_label(body.is_top);
        self.define_as(body, identifier, label).map(|()| label)
    }

    pub fn define_as(&mut self, body: &mut Body, identifier: &Syntax, label: Label) -> Result<()> {
        self.definable(body, identifier)?;
        self.index_definition(identifier, label);
        self.registry.local_keywords.extend((!body.is_top).then(|| (name_of(identifier), label)));
        self.declare(body, identifier, label, identifier.resolve())
    }

    pub fn define_variable(&mut self, body: &mut Body, identifier: &Syntax) -> Result<Target> {
        let name = self.definable(body, identifier)?;
        let is_meta = body.is_meta();
        // `meta` may share its names with the run, but neither assigns the other's variable.
        let is_own = |label: &Label| {
            body.scope.variables.contains(label)
                && matches!(self.registry.bindings.get(label), Some(Binding::ExpandTime(_, 1..)))
                    == is_meta
        };
        let own = body.scope.get(identifier, self.context.phase).filter(is_own);
        if let Some(label) =
            own.filter(|_| body.scope.redefines && !body.scope.is_alias(identifier))
        {
            self.index_definition(identifier, label);
            self.declare(body, identifier, label, None)?;
            return Ok(Target::Redefine(Variable::Global(label), name));
        }
        if let Some(label) =
            self.unit.inside.as_ref().filter(|_| body.is_top).and_then(|_| identifier.resolve())
        {
            match self.variable_of_open_module(label) {
                Some(true) => return Ok(Target::Redefine(Variable::Global(label), name)),
                Some(false) => return Err(self.constant_error(identifier)),
                None => {}
            }
        }
        let is_plain = identifier.wrap.has_marks_of(&Wrap::default());
        if let Some(label) = body.locations.get(&name).copied().filter(|_| is_plain && !is_meta) {
            return self.take_over(body, identifier, label);
        }
        let forward = (is_meta || body.scope.redefines)
            .then(|| self.unit.forward.take(identifier, self.context.phase));
        let (label, variable) = match forward.flatten() {
            Some(label) => (label, Variable::Global(label)),
            None => self.new_variable(body, name),
        };
        let binding = if is_meta {
            Binding::ExpandTime(label, self.context.phase)
        } else {
            Binding::Variable(variable, self.context.phase)
        };
        self.registry.bindings.insert(label, binding);
        self.index_definition(identifier, label);
        body.scope.variables.insert(label);
        if label.is_top_level {
            body.scope.rib.definer.replace(Some(self.unit.id));
        } else {
            self.registry.locals.push(label);
        }
        // Earlier procedures see this definition in place of an imported variable, but not of a keyword.
        let (hidden, keyword) =
            match body.scope.redefines.then(|| self.hidden_by(identifier)).flatten() {
                Some(Binding::Primitive(primitive)) => (Some(Expr::Primitive(primitive)), None),
                Some(Binding::Imported(import)) => {
                    (Some(Expr::Reference(Variable::Global(import))), None)
                }
                _ => (None, identifier.resolve()),
            };
        body.hidden_imports.extend(hidden.map(|import| (variable, import)));
        self.declare(body, identifier, label, keyword)?;
        Ok(Target::Define(variable, name))
    }

    /// The binding that a definition of `identifier` hides. One that is out of reach does not count.
    fn hidden_by(&mut self, identifier: &Syntax) -> Option<Binding> {
        let label = self.label_of(identifier).ok()??;
        self.binding(label, identifier).ok()?
    }

    /// Defines `identifier` as a variable that an earlier declaration of the module made.
    fn take_over(&mut self, body: &mut Body, identifier: &Syntax, label: Label) -> Result<Target> {
        let (name, variable) = (name_of(identifier), Variable::Global(label));
        body.locations.remove(&name);
        self.index_definition(identifier, label);
        self.registry.bindings.insert(label, Binding::Variable(variable, 0));
        self.registry.unsure.insert(label);
        self.declare(body, identifier, label, None)?;
        Ok(Target::Redefine(variable, name))
    }

    fn new_variable(&mut self, body: &Body, name: Name) -> (Label, Variable) {
        if body.is_top || body.is_meta() {
            let label = self.new_global(name, body.is_meta());
            return (label, Variable::Global(label));
        }
        let label = self.new_label(false);
        (label, Variable::Local(Var { id: label.index, name }))
    }

    /// Defines a variable that only generated code refers to.
    pub fn define_hidden(&mut self, body: &mut Body, name: Name, value: Deferred) -> Variable {
        let (_, variable) = self.new_variable(body, name);
        self.add_definition(body, Target::Define(variable, name), value, self.context.span);
        variable
    }

    /// Binds `label` to a macro. One at the top level is kept for importers, even if it has no name
    /// there: an exported macro may expand into it.
    pub fn bind_macro(&mut self, label: Label, transformer: &Syntax, is_top: bool) -> Result<()> {
        let (binding, meaning): (_, Meaning) = match self.transformer(transformer) {
            Ok(made) => made,
            Err(error) => {
                self.recover(error)?;
                self.registry.bindings.insert(label, Binding::Macro(Macro::Broken));
                return Ok(());
            }
        };
        self.registry.bindings.insert(label, Binding::Macro(binding));
        if is_top {
            // Where phases are declared, a visit makes every transformer, used or not.
            let is_eager = self.context.policy.phases.are_declared()
                && matches!(meaning, Meaning::Transformer(_));
            self.unit.expand_time.extend(is_eager.then_some(ExpandTime::Define(label)));
            self.unit.meanings.push((label.index, meaning));
        }
        Ok(())
    }
}
