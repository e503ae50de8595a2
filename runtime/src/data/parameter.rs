//! Parameter objects. Binding is shallow: `parameterize` swaps the value as its extent is entered
//! and left, so reading one takes constant time.

use crate::machine::{Code, Cx, Entry, Outcome, SiteId};
use crate::primitives::Argument;
use crate::value::{Closure, Value};

const VALUE: usize = 0;
const CONVERTER: usize = 1;

static CODE: Code = Code { name: "parameter", entry: Entry::Any(enter) };

/// With no argument it gives its value; with one, it converts that and takes it for its value.
fn enter(cx: &mut Cx, this: Value, arguments: &[Value]) -> Outcome {
    fn set(cx: &mut Cx, value: Value, &[this]: &[Value; 1]) -> Outcome {
        Parameter(Closure::assume(this)).set(cx, value);
        Some(Value::UNSPECIFIED)
    }
    let parameter = Parameter(Closure::assume(this));
    match *arguments {
        [] => Some(parameter.get()),
        [value] if !parameter.converter().is_true() => set(cx, value, &[this]),
        [value] => match cx.apply(parameter.converter(), &[value]) {
            Some(converted) => set(cx, converted, &[this]),
            None => cx.save(set, SiteId::NONE, &[this]),
        },
        _ => cx.wrong_count(this, arguments),
    }
}

#[derive(Clone, Copy)]
pub struct Parameter(Closure);

impl Parameter {
    /// `converter` is a procedure or `#f`; `value` has been through it.
    pub fn new(cx: &mut Cx, value: Value, converter: Value) -> Parameter {
        Parameter(Closure::new(cx, &CODE, &[value, converter]))
    }

    pub fn of(value: Value) -> Option<Parameter> {
        value.as_closure().filter(|closure| std::ptr::eq(closure.code(), &CODE)).map(Parameter)
    }

    pub fn closure(self) -> Closure {
        self.0
    }

    pub fn get(self) -> Value {
        self.0.captured(VALUE)
    }

    pub fn set(self, cx: &mut Cx, value: Value) {
        self.0.set_captured(cx, VALUE, value);
    }

    pub fn converter(self) -> Value {
        self.0.captured(CONVERTER)
    }
}

impl Argument for Parameter {
    const EXPECTED: &'static str = "a parameter";

    fn accept(value: Value) -> Option<Parameter> {
        Parameter::of(value)
    }
}
