//! The objects in a datum that is evaluated. What it quotes is the very object and not a copy, and it
//! may hold what has no written form, such as a procedure.
//!
//! The code takes a vector of those objects as its one argument.

use cargo_scheme_runtime::machine::{Cx, Root};
use cargo_scheme_runtime::syntax::{self, Form, MAX_NESTING, Syntax};
use cargo_scheme_runtime::value::{Value, Vector};
use rustc_hash::FxHashMap;

use crate::core::{Expr, Var};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Expander, node_of};

#[derive(Default)]
pub(crate) struct LiveData {
    /// The vector, and the variable that the code has it in.
    objects: Option<(Root, Var)>,
    /// The forms that stand for objects, and the index of each.
    indices: FxHashMap<usize, (Syntax, usize)>,
    /// One of them has no written form.
    has_opaque: bool,
}

impl LiveData {
    /// The parameter that the code needs, and its argument.
    pub fn finish(&mut self, cx: &mut Cx) -> Option<(Var, Value)> {
        self.objects.take().map(|(root, var)| (var, cx.release_root(root)))
    }

    fn is_opaque(&self, form: &Syntax) -> bool {
        match form.form() {
            Form::Identifier(_) => self.indices.contains_key(&node_of(form)),
            Form::List(items, tail) => items.iter().chain(tail).any(|it| self.is_opaque(it)),
            Form::Vector(items) => items.iter().any(|it| self.is_opaque(it)),
            _ => false,
        }
    }
}

fn too_deep() -> Box<Diagnostic> {
    Diagnostic::new(format!("the datum nests more than {MAX_NESTING} deep"), None)
}

/// A datum that running code has made, as syntax.
pub(crate) fn syntax_of(datum: Value) -> Result<Syntax> {
    syntax::from_live_datum(datum).map(|(form, _)| form).map_err(|_| too_deep())
}

impl Expander<'_> {
    /// A form to evaluate, as syntax. Its objects are kept.
    pub fn live_syntax(&mut self, datum: Value) -> Result<Syntax> {
        let (form, originals) = syntax::from_live_datum(datum).map_err(|_| too_deep())?;
        let (forms, objects): (Vec<_>, Vec<_>) = originals.into_iter().unzip();
        self.keep_live(&objects);
        self.unit.live.has_opaque = forms.iter().any(|it| it.as_identifier().is_some());
        self.unit.live.indices =
            forms.into_iter().zip(0..).map(|entry| (node_of(&entry.0), entry)).collect();
        Ok(form)
    }

    /// Code that gives `object`, which is the only one.
    pub fn live_reference(&mut self, object: Value) -> Expr {
        let objects = self.keep_live(&[object]);
        self.primitive("vector-ref", vec![Expr::local(objects), Expr::index(0)])
    }

    fn keep_live(&mut self, objects: &[Value]) -> Var {
        let (var, vector) =
            (self.temporary("objects"), Vector::new(&mut self.registry.instances.cx, objects));
        self.unit.live.objects = Some((self.registry.instances.cx.new_root(vector.value()), var));
        var
    }

    /// Code that gives the object for which `form` stands, if there is one. A transformer's code is
    /// run apart, and has none.
    pub fn live_object(&self, form: &Syntax) -> Option<Expr> {
        let (_, objects) = self.unit.live.objects.filter(|_| self.context.phase == 0)?;
        let &(_, index) = self.unit.live.indices.get(&node_of(form))?;
        Some(self.primitive("vector-ref", vec![Expr::local(objects), Expr::index(index)]))
    }

    /// Code for a quoted datum that is, or holds, a live object. A macro may have built it anew.
    pub fn live_quotation(&mut self, datum: &Syntax) -> Option<Result<Expr>> {
        if let Some(object) = self.live_object(datum) {
            return Some(Ok(object));
        } else if !self.unit.live.has_opaque
            || self.context.phase > 0
            || !self.unit.live.is_opaque(datum)
        {
            return None;
        }
        let mut quote_all =
            |items: &[Syntax]| -> Result<_> { items.iter().map(|it| self.quotation(it)).collect() };
        let (constructor, parts) = match datum.form() {
            Form::List(items, None) => ("list", quote_all(items)),
            Form::List(items, Some(tail)) => {
                ("cons*", quote_all(&[&items[..], std::slice::from_ref(tail)].concat()))
            }
            Form::Vector(items) => ("vector", quote_all(items)),
            _ => return None,
        };
        Some(parts.map(|parts| self.primitive(constructor, parts)))
    }
}
