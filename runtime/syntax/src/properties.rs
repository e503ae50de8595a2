//! MzScheme's syntax properties: an association list that travels with a form.

use std::rc::Rc;

use super::quoted::Packer;
use super::tree::Node;
use super::{Form, Syntax, Wrap};
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::Value;

impl Syntax {
    pub fn properties(&self, cx: &mut Cx) -> Value {
        self.node.properties.as_ref().map_or(Value::NULL, |bundle| bundle.object(cx, 0))
    }

    pub fn with_properties(&self, cx: &mut Cx, properties: Value) -> Syntax {
        let properties = Packer::alone(cx, properties);
        Syntax { node: Rc::new(Node { properties, ..Node::clone(&self.node) }), ..self.clone() }
    }

    /// With the properties of `other`, unless it has its own.
    pub fn inheriting(self, other: &Syntax) -> Syntax {
        match (&self.node.properties, &other.node.properties) {
            (None, properties @ Some(_)) => {
                let node = Node { properties: properties.clone(), ..Node::clone(&self.node) };
                Syntax { node: Rc::new(node), ..self }
            }
            _ => self,
        }
    }

    /// Does `change` to this object. But a list that a transformer has built, and made one object to
    /// give it properties, has no context of its own: there it is done to each part.
    pub fn map_pieces(&self, change: &mut dyn FnMut(&Syntax) -> Syntax) -> Syntax {
        if self.node.properties.is_some() { self.map_built(change) } else { change(self) }
    }

    fn map_built(&self, change: &mut dyn FnMut(&Syntax) -> Syntax) -> Syntax {
        let mut each =
            |parts: &[Syntax]| parts.iter().map(|part| part.map_built(change)).collect::<Vec<_>>();
        let form = match self.form() {
            _ if !self.wrap.is(&Wrap::default()) => return change(self),
            Form::List(items, tail) => Form::List(each(items), each(tail.as_slice()).pop()),
            Form::Vector(items) => Form::Vector(each(items)),
            _ => return change(self),
        };
        Syntax::new(form, self.span).inheriting(self)
    }
}
