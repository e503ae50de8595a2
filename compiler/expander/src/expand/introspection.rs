//! What a transformer may ask about the macro use that it is serving.
//!
//! ```scheme
//! (define-syntax (count-definitions form)
//!   (local-expand (cadr (syntax->list form)) 'top-level (list #'begin #'define-values)) …)
//! ```
//!
//! It sees its input under a mark, which is gone when it returns, and what it introduces gets a mark
//! only then. So syntax is treated as output on its way here, and as input on its way back.

use std::rc::Rc;

use cargo_scheme_runtime::data::condition::Standard;
use cargo_scheme_runtime::syntax::{Label, Mark, Name, Rib, Syntax, Wrap};
use cargo_scheme_runtime::value::{IntoValue, Symbol, Value};

use super::binding::{Binding, Macro};
use super::body::{Deferred, Pending, Target};
use super::forms::Formals;
use super::{Expander, name_of, primitive_of};
use crate::core::Variable;
use crate::diagnostic::{Diagnostic, Result};

/// Where a form stands.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// With the variable that gets its value.
    Expression(Option<Name>),
    Body,
    TopLevel,
}

/// A macro use whose transformer is running.
#[derive(Clone)]
pub(crate) struct MacroUse {
    pub keyword: Syntax,
    pub place: Place,
    /// What goes around all that is introduced at that place.
    pub context: Wrap,
    /// The same, with this use's mark.
    pub introduced: Wrap,
    /// The last error that the transformer was given for an answer.
    pub failure: Option<Box<Diagnostic>>,
}

pub(crate) enum Inquiry {
    /// What a keyword is bound to, among the definitions of a context too.
    Value(Syntax, Option<Rc<Rib>>),
    /// A symbol for the kind of place, or `#f` outside a transformer.
    Place,
    /// That of the variable which gets the value.
    Name,
    /// Applies the macros at the head of a form, but for those of the identifiers that follow.
    Expand(Value, Vec<Syntax>, Option<Rc<Rib>>),
    NewContext,
    /// Binds identifiers in a context: to the values of some code, or for `#f` as variables.
    Bind(Rc<Rib>, Vec<Syntax>, Value),
    /// An identifier that means the innermost local binding of this one's name.
    Shadower(Syntax),
    /// Defines a variable before the current top-level form.
    Lift(Value),
    /// Where an identifier's binding is from.
    Origin(Syntax),
    /// The value of a script's variable that was defined after the code which uses it.
    Definition(Syntax),
}

fn as_input(form: &Syntax) -> Syntax {
    form.with_wrap(form.wrap.with_mark(Mark::INPUT))
}

impl Expander<'_> {
    pub fn inquire(&mut self, inquiry: Inquiry) -> Result<Value> {
        let current = self.unit.macro_uses.last().cloned();
        let outside = || Diagnostic::new("only a transformer can ask that, while it runs", None);
        Ok(match inquiry {
            Inquiry::Place => current.map_or(Value::FALSE, |it| self.place_name(it.place)),
            Inquiry::Origin(identifier) => self.origin_of(&identifier),
            Inquiry::Definition(identifier) => self.definition_so_far(&identifier)?,
            Inquiry::Name => match current.ok_or_else(outside)?.place {
                Place::Expression(Some(name)) => name.to_symbol(&mut self.registry.instances.cx),
                _ => Value::FALSE,
            },
            Inquiry::Value(identifier, rib) => {
                let identifier = current.ok_or_else(outside)?.as_output(&identifier);
                self.keyword_value(&rib.iter().fold(identifier, |it, rib| it.in_scope(rib)))?
            }
            Inquiry::Expand(form, stops, rib) => {
                let output =
                    self.expand_locally(&current.ok_or_else(outside)?, form, &stops, rib)?;
                as_input(&output).into_value(&mut self.registry.instances.cx)
            }
            Inquiry::NewContext => self.registry.instances.cx.new_foreign(Rc::new(Rib::default())),
            Inquiry::Bind(rib, identifiers, code) => {
                self.bind_in_context(&current.ok_or_else(outside)?, &rib, &identifiers, code)?;
                Value::UNSPECIFIED
            }
            Inquiry::Shadower(identifier) => {
                self.shadower(&identifier).into_value(&mut self.registry.instances.cx)
            }
            Inquiry::Lift(form) => {
                let identifier = self.lift(&current.ok_or_else(outside)?, form)?;
                as_input(&identifier).into_value(&mut self.registry.instances.cx)
            }
        })
    }

    fn place_name(&mut self, place: Place) -> Value {
        let name = match place {
            Place::Expression(_) => "expression",
            Place::Body => "body",
            Place::TopLevel if self.unit.module_body.has_language() => "module",
            Place::TopLevel => "top-level",
        };
        Symbol::intern(&mut self.registry.instances.cx, name).value()
    }

    /// A list of the value, `#t` for a macro that has none, or `#f` if it is no macro.
    fn keyword_value(&mut self, identifier: &Syntax) -> Result<Value> {
        let binding =
            if self.is_keyword_in_scope(identifier) { self.lookup(identifier)? } else { None };
        let cx = &mut self.registry.instances.cx;
        let value = match binding {
            Some(Binding::Macro(Macro::Procedure { procedure, handles_set: true })) => {
                let procedure = *cx.root(procedure);
                Standard::VariableTransformer.make(cx, &[procedure])
            }
            Some(Binding::Macro(Macro::Procedure { procedure: root, .. } | Macro::Value(root))) => {
                *cx.root(root)
            }
            other => return Ok(Value::boolean(matches!(other, Some(Binding::Macro(_))))),
        };
        Ok(cx.list(&[value]))
    }

    fn expand_locally(
        &mut self,
        current: &MacroUse,
        form: Value,
        stops: &[Syntax],
        rib: Option<Rc<Rib>>,
    ) -> Result<Syntax> {
        let inside = |wrap: &Wrap| rib.iter().fold(wrap.clone(), |wrap, rib| wrap.with_rib(rib));
        let (form, context) = (self.output_of(current, form)?, inside(&current.context));
        let (mut form, mut steps) = (form.with_wrap(inside(&form.wrap)), 0);
        let stops: Vec<_> = stops.iter().filter_map(Syntax::resolve).collect();
        self.descend()?;
        loop {
            let keyword = form.head().unwrap_or_else(|| form.clone());
            let goes_on = keyword.resolve().is_some_and(|it| !stops.contains(&it))
                && self.is_keyword_in_scope(&keyword);
            let binding = if goes_on { self.lookup(&keyword)? } else { None };
            let Some(Binding::Macro(transformer)) = binding else { return Ok(form) };
            self.count_step(&keyword, &mut steps)?;
            self.unit.place = current.place;
            let output = self.apply_macro(&transformer, &keyword, &form, &context)?;
            self.enter_expansion(&keyword, &form);
            form = output;
        }
    }

    /// A variable there only hides other bindings, until the macro's output binds it in earnest.
    fn bind_in_context(
        &mut self,
        current: &MacroUse,
        rib: &Rc<Rib>,
        names: &[Syntax],
        code: Value,
    ) -> Result<()> {
        let required: Vec<_> = names.iter().map(|name| current.as_output(name)).collect();
        let labels =
            required.iter().map(|name| self.bind(rib, name)).collect::<Result<Vec<_>>>()?;
        if !code.is_true() {
            let placeholder = Binding::Variable(
                Variable::Local(self.temporary("placeholder")),
                self.context.phase,
            );
            self.registry
                .bindings
                .extend(labels.into_iter().map(|label| (label, placeholder.clone())));
            return Ok(());
        }
        let (form, formals) =
            (self.output_of(current, code)?.in_scope(rib), Formals { required, rest: None });
        let code = self.one_phase_up(&form, |this, form| {
            this.nested(form.span, |this| this.values_as_vector(&formals, form))
        })?;
        let values = self.evaluate(&code, &form)?.as_vector();
        for (label, value) in labels.into_iter().zip(values.iter().flat_map(|it| it.iter())) {
            let binding = Binding::Macro(self.macro_of(value));
            self.registry.bindings.insert(label, binding);
        }
        Ok(())
    }

    fn shadower(&self, identifier: &Syntax) -> Syntax {
        let name = name_of(identifier);
        let Some(label) = self.registry.innermost_local(name) else { return identifier.clone() };
        identifier.with_wrap(identifier.wrap.under_input_mark(|wrap| {
            let rib = Rc::new(Rib::default());
            rib.bind(name, wrap, label);
            wrap.with_rib(&rib)
        }))
    }

    fn lift(&mut self, current: &MacroUse, form: Value) -> Result<Syntax> {
        if self.context.phase > 0 {
            return Err(self.error(
                &current.keyword,
                "an expression cannot be lifted out of a transformer's code",
            ));
        }
        let (form, name) = (self.output_of(current, form)?, Name::new("lifted"));
        let label = self.new_global(name, false);
        let variable = Variable::Global(label);
        self.registry.bindings.insert(label, Binding::Variable(variable, 0));
        let (target, trace) = (Target::Define(variable, name), self.context.trace.clone());
        let pending: Pending = (target, Deferred::Expression(form), self.context.span, trace);
        self.unit.lifted.push(pending);
        Ok(super::keyword::identifier_for(name.as_str(), label))
    }

    /// `lexical`, `#f` for a name of the top level, or a list of a module's name and the name there.
    fn origin_of(&mut self, identifier: &Syntax) -> Value {
        let names = match identifier.visible_binding() {
            Some(label) if !label.is_top_level => {
                return Symbol::intern(&mut self.registry.instances.cx, "lexical").value();
            }
            Some(label) => self.source_of(label, name_of(identifier)),
            None => None,
        };
        let cx = &mut self.registry.instances.cx;
        names.map_or(Value::FALSE, |names| {
            let symbols = names.map(|name| name.to_symbol(cx));
            cx.list(&symbols)
        })
    }

    /// The module that defines `label`, and its name there. Here it is spelled `name`.
    fn source_of(&self, label: Label, name: Name) -> Option<[Name; 2]> {
        let built_in = |name| Some([Name::new("#%kernel"), Name::new(name)]);
        if let Some(keyword) = self.units().keyword(label) {
            return built_in(keyword.spelling());
        } else if let Some(primitive) = primitive_of(label) {
            return built_in(primitive.name);
        }
        let Some(owner) = self.units().get(label.unit) else {
            return self.unit.module_body.has_language().then(|| [self.job().file_stem(), name]);
        };
        let export = owner.interface.exports.iter().find(|export| export.1 == label);
        (!owner.is_program)
            .then(|| [Name::new(&owner.name.written()), export.map_or(name, |it| it.0)])
    }
}

impl MacroUse {
    /// A syntax object of the transformer's, as it will be if that returns it.
    pub fn as_output(&self, part: &Syntax) -> Syntax {
        let original = part.wrap.without_input_mark().cloned();
        part.with_wrap(original.unwrap_or_else(|| self.introduced.around(&part.wrap)))
    }
}
