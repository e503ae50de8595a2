//! The properties of bindings, and the procedure with which a transformer looks up those and
//! compile-time values.

use cargo_scheme_runtime::machine::{Code, Cx, Outcome, Procedure, Root, arity};
use cargo_scheme_runtime::syntax::{Label, Syntax};
use cargo_scheme_runtime::value::{Argument, Symbol, Value};
use rustc_hash::FxHashMap;

use super::{Binding, Macro};
use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;

/// A binding, and the binding of the property's key.
type Key = (Label, Label);

#[derive(Default)]
pub(crate) struct Properties {
    values: FxHashMap<Key, Root>,
    /// The local definitions in scope, each with the value that it hides.
    local: Vec<(Key, Option<Root>)>,
}

impl Properties {
    /// Notes that a local definition of `key` hides the value `hidden`.
    pub fn note_local(&mut self, key: Key, hidden: Option<Root>) {
        self.local.push((key, hidden));
    }

    pub fn local_count(&self) -> usize {
        self.local.len()
    }

    /// Ends the scope of all local definitions but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        for (key, hidden) in self.local.drain(count..).rev() {
            match hidden {
                Some(value) => self.values.insert(key, value),
                None => self.values.remove(&key),
            };
        }
    }
}

/// What a transformer's result is called with, if that is a procedure.
pub(crate) static LOOKUP: Procedure = Procedure::new(&Code {
    name: "lookup",
    any: |cx, this, count| cx.with_arguments(count, &|cx, all| ask_expander(cx, this, all)),
    arity: arity(1, 1, false),
    ..Code::NONE
});

fn ask_expander(cx: &mut Cx, this: Value, arguments: &[Value]) -> Outcome {
    let is_identifier =
        |it: &&Value| Syntax::accept(**it).is_some_and(|it| it.as_identifier().is_some());
    if !matches!(arguments.len(), 1 | 2) {
        return cx.wrong_count(this, arguments.len());
    } else if let Some(&other) = arguments.iter().find(|it| !is_identifier(it)) {
        return cx.wrong_type("an identifier", other);
    }
    let topic = Symbol::intern(cx, "lookup").value();
    let question = cx.list(&[&[topic], arguments].concat());
    cx.ask(question)
}

impl Expander<'_> {
    /// Gives the value that the property had. Errors point at `form`.
    pub fn set_property(&mut self, key: Key, code: &Expr, form: &Syntax) -> Result<Option<Root>> {
        let value = self.evaluate(code, form)?;
        Ok(self.registry.properties.values.insert(key, self.registry.instances.cx.new_root(value)))
    }

    /// The property `key` of `identifier`, or without a key its compile-time value. `#f` if it has none.
    pub fn look_up(&mut self, identifier: &Syntax, key: Option<&Syntax>) -> Result<Value> {
        let root = match key {
            Some(key) => identifier
                .resolve()
                .zip(key.resolve())
                .and_then(|key| self.registry.properties.values.get(&key).copied()),
            None if !self.is_keyword_in_scope(identifier) => None,
            None => match self.lookup(identifier)? {
                Some(Binding::Macro(Macro::Value(value))) => Some(value),
                _ => None,
            },
        };
        Ok(root.map_or(Value::FALSE, |root| *self.registry.instances.cx.root(root)))
    }

    pub fn is_keyword_in_scope(&self, identifier: &Syntax) -> bool {
        identifier.resolve().is_some_and(|label| {
            let imported = self.units().meaning(label);
            imported.is_some() || self.registry.bindings.contains_key(&label)
        })
    }
}
