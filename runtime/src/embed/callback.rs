//! Rust functions as Scheme procedures.
//!
//! One that only converts its arguments and result cannot cause a collection, so it is called where
//! it stands, as a primitive is. One that takes the [`Scheme`] is called once the run has paused.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::types::Guest;
use super::{Error, ErrorKind, IntoScheme, Local, RustFunction, Scheme, Scope};
use crate::data::condition::{self, Standard};
use crate::machine::{Code, Cx, Outcome};
use crate::value::{Closure, Symbol, Text, Value, Vector};

const ANONYMOUS: &str = "callback";

/// A Rust function, to be given to Scheme as a procedure.
///
/// Each parameter is [`FromScheme`](crate::FromScheme) or borrows such a type, as `&str` and `&[f64]`
/// do. The result is [`IntoScheme`]. To call Scheme in turn, it takes `&mut Scheme` first, and must then
/// be `Fn`; any other may be `FnMut`. An `Err` or a panic is raised in Scheme as an error.
#[derive(Clone)]
pub struct Callback {
    pub(super) arity: usize,
    pub(super) function: Function,
}

type Converting = dyn Fn(&mut Cx, &[Value]) -> Result<Value, Error>;
type Reentering = dyn Fn(&mut Scheme, &[Value]) -> Result<Value, Error>;

#[derive(Clone)]
pub(super) enum Function {
    Converting(Rc<Converting>),
    Reentering(Rc<Reentering>),
}

impl Callback {
    /// Wraps a function or closure of up to eight parameters, whose types must be written out.
    pub fn new<Signature>(function: impl RustFunction<Signature>) -> Callback {
        function.into_callback()
    }

    pub(super) fn into_procedure(self, cx: &mut Cx, name: &str) -> Value {
        let name = Symbol::spelled(cx, name).value();
        let captured = [Vector::new(cx, &[name]).value(), cx.new_foreign(Guest::new(self))];
        Closure::new(cx, &CODE, &captured).value()
    }
}

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callback").field("arity", &self.arity).finish_non_exhaustive()
    }
}

/// A closure captures a vector of its name, and the callback.
static CODE: Code = Code {
    name: "",
    any: |cx, this, count| cx.with_arguments(count, &|cx, all| enter(cx, this, all)),
    arity: -1,
    ..Code::NONE
};

impl IntoScheme for Callback {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let procedure = self.into_procedure(scope.cx, ANONYMOUS);
        Ok(scope.local(procedure))
    }
}

/// The callback in a procedure. It is good until the next collection.
fn callback_of<'a>(procedure: Value) -> Option<&'a Callback> {
    let closure = procedure.as_closure().filter(|closure| std::ptr::eq(closure.code(), &CODE))?;
    closure.captured(1).as_foreign::<Guest<Callback>>()?.get()
}

fn enter(cx: &mut Cx, this: Value, arguments: &[Value]) -> Outcome {
    let Some(callback) = callback_of(this).filter(|it| it.arity == arguments.len()) else {
        return cx.wrong_count(this, arguments.len());
    };
    let Function::Converting(function) = &callback.function else {
        let arguments = cx.list(arguments);
        let question = cx.cons(this, arguments);
        return cx.ask(question);
    };
    guarded(|| function(cx, arguments)).map_or_else(
        |error| {
            let payload = condition_for(cx, name_of(this), &error);
            cx.raise(payload)
        },
        Some,
    )
}

/// Makes the call that a paused run has asked for, if `question` is one.
pub(super) fn serve(scheme: &mut Scheme, question: Value) -> Result<Value, Error> {
    let call: Vec<_> = question.items().collect();
    match call.first().and_then(|&callee| callback_of(callee)).map(|it| it.function.clone()) {
        Some(Function::Reentering(function)) => guarded(move || function(scheme, &call[1..])),
        _ => Err(Error::new("code cannot be evaluated here")),
    }
}

/// Runs code of the user's, which must not unwind into Scheme.
#[inline]
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(panic_error(panic)))
}

#[cold]
fn panic_error(panic: Box<dyn Any + Send>) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    let error = Error::new(format!("Rust code panicked: {}", text.unwrap_or("no message")));
    drop(Guest::new(panic));
    error
}

/// The name of a callback's procedure, if it has one. It is good until the next collection.
pub(super) fn name_of<'a>(procedure: Value) -> Option<&'a str> {
    procedure.as_closure().and_then(Closure::name).filter(|name| *name != ANONYMOUS)
}

/// What the procedure of this name raises for `error`.
#[cold]
pub(super) fn condition_for(cx: &mut Cx, name: Option<&str>, error: &Error) -> Value {
    let kind =
        if error.kind() == ErrorKind::Conversion { Standard::Assertion } else { Standard::Error };
    let message = Text::from_str(cx, error.message()).value();
    let who = name.map_or(Value::FALSE, |name| Symbol::intern(cx, name).value());
    condition::described(cx, &[kind], who, message, &[])
}
