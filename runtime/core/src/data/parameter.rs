//! Parameter objects. Binding is shallow: `parameterize` swaps the value as its extent is entered
//! and left, so reading one takes constant time.

use crate::machine::{Code, Cx, Outcome, SiteId};
use crate::value::{Argument, Closure, Value};

const VALUE: usize = 0;
const CONVERTER: usize = 1;

static CODE: Code = Code { name: "parameter", args0: Some(read), args1: Some(write), ..Code::NONE };

fn read(_: &mut Cx, this: Value) -> Outcome {
    Some(Parameter(Closure::assume(this)).get())
}

/// Converts the argument, and takes that for the parameter's value.
fn write(cx: &mut Cx, this: Value, value: Value) -> Outcome {
    fn set(cx: &mut Cx, value: Value, &[this]: &[Value; 1]) -> Outcome {
        let parameter = Parameter(Closure::assume(this));
        cx.scheduler.inspect(|scheduler| scheduler.will_set(cx, parameter));
        parameter.set(cx, value);
        Some(Value::UNSPECIFIED)
    }
    let converter = Parameter(Closure::assume(this)).converter();
    match if converter.is_true() { cx.apply(converter, &[value]) } else { Some(value) } {
        Some(converted) => set(cx, converted, &[this]),
        None => cx.save(set, SiteId::NONE, &[this]),
    }
}

#[derive(Clone, Copy)]
pub struct Parameter(Closure);

impl Parameter {
    /// `converter` is a procedure or `#f`; `value` has been through it.
    pub fn new(cx: &mut Cx, value: Value, converter: Value) -> Parameter {
        Parameter(Closure::new(cx, &CODE, &[value, converter]))
    }

    #[inline]
    pub fn of(value: Value) -> Option<Parameter> {
        value.as_closure().filter(|closure| std::ptr::eq(closure.code(), &CODE)).map(Parameter)
    }

    pub fn closure(self) -> Closure {
        self.0
    }

    #[inline]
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
