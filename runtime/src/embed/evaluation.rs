//! The place for an expander in a [`Scheme`]. It is another crate, so that only a program which
//! evaluates code links it.

use std::any::Any;

use super::callback::guarded;
use super::calls::Progress;
use super::{Callback, Error, FromScheme, Handle, IntoScheme, Local, Rest, Scheme, Scope};
use crate::embed::Host;
use crate::machine::{Cx, Stop};
use crate::primitives::procedure;
use crate::value::Value;

/// What answers the questions that are not for a callback.
pub trait Evaluator: Any {
    /// A procedure and its arguments, for the paused run to call. An error ends that run.
    fn answer(&mut self, cx: &mut Cx, question: Value) -> Result<(Value, Vec<Value>), Error>;

    /// Lets go of the values that no code can name any more, and tells whether there were any.
    fn tidy(&mut self, cx: &mut Cx) -> bool;
}

#[derive(Default)]
pub(super) struct Evaluation {
    evaluator: Option<Box<dyn Evaluator>>,
    /// It has been taken out, to answer.
    is_busy: bool,
    /// What has stopped the expansion under way, which it can only report as an error in the source.
    halt: Option<Error>,
}

const BUSY: &str = "code cannot be evaluated from Rust while a macro is being expanded";

impl Scheme {
    /// Its evaluator, which `make` gives if it has none yet.
    #[doc(hidden)]
    pub fn evaluator<E: Evaluator>(&mut self, make: impl FnOnce() -> E) -> Result<&mut E, Error> {
        let Evaluation { evaluator, is_busy, .. } = &mut self.cx.state::<Host>().evaluation;
        if *is_busy {
            return Err(Error::new(BUSY));
        }
        let evaluator: &mut dyn Any = &mut **evaluator.get_or_insert_with(|| Box::new(make()));
        evaluator
            .downcast_mut()
            .ok_or_else(|| Error::new("another version of the expander is in use"))
    }

    /// A call that does no more than ask the evaluator. The question is a list of `request` and `value`,
    /// which is for a variable called `name`.
    #[doc(hidden)]
    pub fn ask<R: FromScheme>(
        &mut self,
        request: impl Any,
        name: &str,
        value: impl IntoScheme,
    ) -> Result<R, Error> {
        let value = value.into_named(name, &mut Scope::new(&mut self.cx))?.0;
        let request = self.cx.new_foreign(request);
        self.call(procedure::ask.value(), (Made(request), Made(value)))
    }

    #[cold]
    pub(super) fn ask_evaluator(&mut self, question: Value) -> Result<Progress, Error> {
        let before = (self.cx.identity(), self.cx.pauses());
        let Some(answer) = self.with_evaluator(|it, cx| it.answer(cx, question)) else {
            let is_busy = self.cx.state::<Host>().evaluation.is_busy;
            let refusal = if is_busy { BUSY } else { "code cannot be evaluated here" };
            return self.deliver(None, Err(Error::new(refusal)));
        };
        if before != (self.cx.identity(), self.cx.pauses()) {
            return Err(Error::new("a callback has replaced the `Scheme` that was calling it"));
        }
        let answer = self.cx.state::<Host>().evaluation.halt.take().map_or(answer, Err);
        let (callee, arguments) = answer.inspect_err(|_| self.cx.abandon())?;
        Ok(self.cx.answer(callee, &arguments))
    }

    pub(super) fn tidy_evaluator(&mut self) -> bool {
        self.with_evaluator(|it, cx| it.tidy(cx)).unwrap_or(false)
    }

    fn with_evaluator<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Evaluator, &mut Cx) -> T,
    ) -> Option<T> {
        let (mut evaluator, heap) =
            (self.cx.state::<Host>().evaluation.evaluator.take()?, self.cx.identity());
        self.cx.state::<Host>().evaluation.is_busy = true;
        let result = work(&mut *evaluator, &mut self.cx);
        if self.cx.identity() == heap {
            let evaluation = &mut self.cx.state::<Host>().evaluation;
            (evaluation.evaluator, evaluation.is_busy) = (Some(evaluator), false);
        }
        Some(result)
    }
}

/// A value of this heap, made since the last collection.
struct Made(Value);

impl IntoScheme for Made {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        Ok(scope.local(self.0))
    }
}

/// Goes on with a run that has paused for fuel or for a callback. For those who own no [`Scheme`].
pub fn answer_for_rust(cx: &mut Cx, question: Value) -> Result<Value, Stop> {
    let scheme = Scheme::around(cx);
    scheme.answer(question).unwrap_or_else(|error| {
        if !scheme.cx.fuel.is_metered {
            return Err(super::program::stop_for(&error));
        }
        scheme.cx.state::<Host>().evaluation.halt = Some(error);
        Err(Stop::Escaped)
    })
}

/// Counts work of the expander towards the limits of the call, and tells whether that may go on.
pub fn spend_steps(cx: &mut Cx, mut steps: i64) -> bool {
    while cx.state::<Host>().evaluation.halt.is_none() {
        steps = cx.fuel.spend(steps);
        if steps == 0 {
            return true;
        }
        match cx.state::<Host>().limits.refill() {
            Ok(fuel) => cx.fuel.grant(fuel),
            Err(error) => cx.state::<Host>().evaluation.halt = Some(error),
        }
    }
    false
}

/// Whether the heap's limit leaves room for so many bytes of the expander's own.
pub fn has_room(cx: &mut Cx, bytes: usize) -> bool {
    cx.heap.allows(bytes)
}

/// The procedure of a `define-rust`, for the interpreter. If `make` panics, each call raises that.
pub fn rust_procedure(cx: &mut Cx, name: &str, make: fn() -> Callback) -> Value {
    let failing = |error: Error| {
        Callback::new(move |_: Rest<Handle>| Err::<(), _>(Error::new(error.message())))
    };
    match guarded(|| Ok(make())) {
        Ok(callback) => callback.into_procedure_of(cx, Some(name), Some(make)),
        Err(error) => failing(error).into_procedure(cx, Some(name)),
    }
}
