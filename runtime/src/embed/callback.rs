//! Rust functions as Scheme procedures.
//!
//! One that only converts its arguments and result cannot cause a collection, so it is called where
//! it stands, as a primitive is. One that takes the [`Scheme`], or is async, is called once the run
//! has paused.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::awaited::Awaited;
use super::types::Guest;
use super::{Error, IntoScheme, Local, RustFunction, Scheme, Scope};
use crate::machine::{Code, Cx, Outcome, Replica};
use crate::value::{Closure, Symbol, Value, Vector};

/// A Rust function, to be given to Scheme as a procedure.
///
/// Each parameter is [`FromScheme`](crate::FromScheme) or borrows such a type, as `&str` and `&[f64]`
/// do; or it borrows a [`SchemeType`](crate::SchemeType). The last may be [`Rest`](crate::Rest). The
/// result is [`IntoScheme`]. To call Scheme in turn, it takes `&mut Scheme` first, and must then
/// be `Fn`; any other may be `FnMut`. An `Err` or a panic is raised in Scheme as an error.
#[derive(Clone)]
pub struct Callback(pub(super) Borrowing<'static>);

/// A callback whose function may borrow for `'env`.
#[derive(Clone)]
pub struct Borrowing<'env> {
    pub(super) required: usize,
    pub(super) has_rest: bool,
    pub(super) function: Function<'env>,
}

pub(super) type Taking<'env, Access, T> = dyn Fn(&mut Access, &[Value]) -> Result<T, Error> + 'env;

#[derive(Clone)]
pub(super) enum Function<'env> {
    Converting(Rc<Taking<'env, Cx, Value>>),
    Reentering(Rc<Taking<'env, Scheme, Value>>),
    Waiting(Rc<Taking<'env, Cx, Awaited>>),
}

impl Callback {
    /// Wraps a function or closure of up to eight parameters, whose types must be written out.
    pub fn new<Signature>(function: impl RustFunction<Signature>) -> Callback {
        function.into_callback()
    }

    pub(super) fn into_procedure(self, cx: &mut Cx, name: Option<&str>) -> Value {
        self.into_procedure_of(cx, name, None)
    }

    /// If it has a `maker`, each worker can make one of its own.
    pub(super) fn into_procedure_of(
        self,
        cx: &mut Cx,
        name: Option<&str>,
        maker: Option<fn() -> Callback>,
    ) -> Value {
        let shown = Symbol::spelled(cx, name.unwrap_or("callback")).value();
        let captured = [Vector::new(cx, &[shown]).value(), self.into_callee(cx, name, maker)];
        Closure::new(cx, &CODE, &captured).value()
    }

    fn into_callee(
        self,
        cx: &mut Cx,
        name: Option<&str>,
        maker: Option<fn() -> Callback>,
    ) -> Value {
        let Callback(Borrowing { required, has_rest, function }) = self;
        let (name, function) = (name.map(Box::from), Guest::new(function));
        cx.allow_copies::<Rc<Callee>>(|_, object| object.as_foreign::<Rc<Callee>>()?.replica());
        cx.new_foreign(Rc::new(Callee { name, required, has_rest, function, maker }))
    }
}

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callback").field("arity", &self.0.required).finish_non_exhaustive()
    }
}

impl IntoScheme for Callback {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let procedure = self.into_procedure(scope.cx, None);
        Ok(scope.local(procedure))
    }

    fn into_named<'s>(self, name: &str, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        let procedure = self.into_procedure(scope.cx, Some(name));
        Ok(scope.local(procedure))
    }
}

/// A callback, as its procedure holds it.
pub(super) struct Callee {
    name: Option<Box<str>>,
    required: usize,
    has_rest: bool,
    function: Guest<Function<'static>>,
    maker: Option<fn() -> Callback>,
}

impl Callee {
    fn replica(&self) -> Option<Replica> {
        let (name, maker) = (self.name.clone(), self.maker?);
        Some(Box::new(move |cx| {
            cargo_scheme_concurrency::answer_callbacks_by(cx, super::evaluation::answer_for_rust);
            match guarded(|| Ok(maker())) {
                Ok(callback) => Some(callback.into_callee(cx, name.as_deref(), Some(maker))),
                Err(error) => cx.fail(error.message().to_owned(), &[]),
            }
        }))
    }

    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    #[inline]
    pub fn function(&self) -> &Function<'static> {
        self.function.get().expect("a guest has its value until it is dropped")
    }

    /// That of a callback's procedure. The reference is good until the next collection.
    #[inline]
    fn of<'a>(procedure: Value) -> Option<&'a Rc<Callee>> {
        procedure.as_closure().filter(|it| std::ptr::eq(it.code(), &CODE))?.captured(1).as_foreign()
    }
}

/// A closure captures a vector of its name, and the callee.
static CODE: Code = Code {
    name: "",
    any: |cx, this, count| cx.with_arguments(count, &|cx, all| enter(cx, this, all)),
    arity: -1,
    ..Code::NONE
};

fn enter(cx: &mut Cx, this: Value, arguments: &[Value]) -> Outcome {
    let count = arguments.len();
    let accepts = |it: &&Rc<Callee>| count == it.required || (it.has_rest && count > it.required);
    let Some(callee) = Callee::of(this).filter(accepts) else {
        return match Callee::of(this) {
            Some(_) => cx.wrong_count(this, count),
            None => cx.fail("a worker has no copy of the Rust closure", &[this]),
        };
    };
    let Function::Converting(function) = callee.function() else {
        let arguments = cx.list(arguments);
        let question = cx.cons(this, arguments);
        return cx.ask(question);
    };
    guarded(|| function(cx, arguments)).map_or_else(
        |error| {
            let payload = error.to_raise(cx, callee.name());
            cx.raise(payload)
        },
        Some,
    )
}

/// The callback that a paused run wants called, if it wants one, and the list of its arguments.
#[inline]
pub(super) fn asked_for(question: Value) -> Option<(Rc<Callee>, Value)> {
    let call = question.as_pair()?;
    Some((Rc::clone(Callee::of(call.car())?), call.cdr()))
}

/// Lends `work` the items of `list`, side by side.
#[inline]
pub(super) fn with_items<T>(list: Value, work: impl FnOnce(&[Value]) -> T) -> T {
    let (mut few, mut items) = ([Value::NULL; 8], list.items());
    let count = few.iter_mut().zip(&mut items).map(|(place, item)| *place = item).count();
    if items.next().is_none() { work(&few[..count]) } else { work(&Vec::from_iter(list.items())) }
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
