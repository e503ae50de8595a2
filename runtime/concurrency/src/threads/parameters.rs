//! Giving each thread its own values of parameters.
//!
//! A parameter holds the value that it has for the running thread, so reading one costs the same with
//! threads as without. A *binding* pairs it with the other value, and a switch exchanges the two: for each
//! `parameterize` that either thread is in, and for each parameter that it has inherited or set.

use cargo_scheme_core::data::parameter::Parameter;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Pair, Value};

use super::context::{Context, Field};

/// Those that the running thread has a binding of. Some may come twice.
fn bound(cx: &Cx) -> impl Iterator<Item = Value> + use<> {
    let own = Context::of(cx, cx.thread).get(Field::Bindings).items().filter_map(Value::as_pair);
    cx.bindings().chain(own).map(Pair::car)
}

fn add_binding(cx: &mut Cx, parameter: Parameter, others: Value) -> Value {
    let binding = cx.cons(parameter.closure().value(), parameter.get());
    cx.cons(binding, others)
}

/// Has the value of `parameter` put back for the other threads, whatever the running one gives it.
pub fn make_own(cx: &mut Cx, parameter: Parameter) {
    if bound(cx).all(|other| other != parameter.closure().value()) {
        let context = Context::of(cx, cx.thread);
        let bindings = add_binding(cx, parameter, context.get(Field::Bindings));
        context.set(cx, Field::Bindings, bindings);
    }
}

/// The bindings that give a new thread the values of the running one.
pub fn inheritance(cx: &mut Cx) -> Value {
    bound(cx).filter_map(Parameter::of).fold(Value::NULL, |bindings, parameter| {
        let mut known = bindings.items().filter_map(Value::as_pair).map(Pair::car);
        let is_known = known.any(|other| other == parameter.closure().value());
        if is_known { bindings } else { add_binding(cx, parameter, bindings) }
    })
}
