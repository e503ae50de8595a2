//! One awaited call, from its start through each wait to its end.

use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use cargo_scheme_concurrency::awaited::{self, Manner};

use super::Awaited;
use super::callback::Output;
use super::threads::Outstanding;
use crate::embed::Host;
use crate::embed::callback::{self, Callee, Function, guarded};
use crate::embed::calls::Progress;
use crate::embed::{Error, FromScheme, Handle, Local, Scheme, Scope};
use crate::machine::Stop;
use crate::value::Value;

/// A call that has not been made yet, and whose result will be an `R`.
///
/// Each function that calls Scheme is generic in its result. Asked for a `Deferred`, it converts its
/// arguments and no more. That is how [`Scheme::call_async`] can await any of them.
#[must_use = "the call is not made until it is awaited"]
pub struct Deferred<R> {
    /// A list of the procedure and its arguments.
    call: Handle,
    result: PhantomData<fn() -> R>,
}

impl<R> FromScheme for Deferred<R> {
    const IS_DEFERRED: bool = true;

    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        let is_call = value.0.list_length().is_some_and(|length| length > 0);
        is_call.then_some(()).ok_or_else(|| value.mismatch("a procedure and its arguments"))?;
        Ok(Deferred { call: scope.read(value)?, result: PhantomData })
    }
}

impl<R> fmt::Debug for Deferred<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deferred").finish_non_exhaustive()
    }
}

/// What a call has besides its continuation.
struct Task {
    manner: Manner,
    outstanding: Outstanding,
}

/// A call that waits.
pub(super) struct Suspended {
    continuation: Handle,
    /// The callback that it waits for, unless it has threads: then it waits for a race.
    callee: Option<Rc<Callee>>,
    task: Task,
    steps_left: u64,
}

/// Where a call has got to.
pub(super) enum Step<R> {
    Done(R),
    Waiting(Suspended, Awaited),
}

/// The same, while its run is still the paused one.
enum Halt {
    Done(Value),
    Waiting(Option<Rc<Callee>>, Awaited),
}

impl Scheme {
    /// Makes a call in which async callbacks can wait. `call` is any function that calls Scheme once,
    /// and gives the result as it gets it:
    ///
    /// ```
    /// # use cargo_scheme_runtime::{Error, Procedure, Scheme};
    /// async fn price(vm: &mut Scheme, rule: &Procedure) -> Result<u32, Error> {
    ///     vm.call_async(|vm| rule.call(vm, ("tea", 3))).await
    /// }
    /// ```
    ///
    /// Any executor can poll it. Dropping it while it waits leaves its `dynamic-wind` extents. For
    /// several calls at once there are [`Shared`](crate::Shared) and [`Pool`](crate::Pool).
    pub async fn call_async<R: FromScheme>(
        &mut self,
        call: impl FnOnce(&mut Scheme) -> Result<Deferred<R>, Error>,
    ) -> Result<R, Error> {
        let deferred = call(self)?;
        let mut step = self.start(deferred, Manner::Awaited)?;
        loop {
            step = match step {
                Step::Done(result) => return Ok(result),
                Step::Waiting(call, awaited) => {
                    let (call, output) = wait(call, awaited, |call| self.cancel(call)).await;
                    self.resume(call, output)?
                }
            }
        }
    }

    pub(super) fn start<R: FromScheme>(
        &mut self,
        call: Deferred<R>,
        manner: Manner,
    ) -> Result<Step<R>, Error> {
        if self.cx.pauses() > 0 {
            return Err(Error::new("a call cannot be awaited from within a callback"));
        }
        let call = Vec::from_iter(call.call.value(&mut self.cx)?.items());
        self.check_limits()?;
        let task = Task { manner, outstanding: Outstanding::default() };
        self.advance(task, |scheme, _| Ok(scheme.cx.run(call[0], &call[1..])))
    }

    pub(super) fn resume<R: FromScheme>(
        &mut self,
        call: Suspended,
        output: Box<dyn Output>,
    ) -> Result<Step<R>, Error> {
        self.restore(&call)?;
        self.advance(call.task, |scheme, task| match call.callee {
            Some(callee) => {
                let result = guarded(|| output.convert(&mut scheme.cx));
                scheme.deliver(callee.name(), result)
            }
            None => {
                task.outstanding.finish_race(&mut scheme.cx, output);
                Ok(scheme.cx.reply(Value::TRUE))
            }
        })
    }

    pub(super) fn cancel(&mut self, mut call: Suspended) {
        if self.restore(&call).is_ok() {
            match call.callee {
                Some(_) => self.cx.abandon(),
                None => drop(self.cx.reply(Value::FALSE)),
            }
            call.task.outstanding.break_promises_from(&mut self.cx, 0);
            let _ = self.settle::<()>(Err(Error::new("the call was dropped")));
        }
    }

    /// Makes `call` the paused run again.
    fn restore(&mut self, call: &Suspended) -> Result<(), Error> {
        let continuation = call.continuation.value(&mut self.cx)?;
        self.cx.restore_paused(continuation);
        self.cx.state::<Host>().limits.resume(call.steps_left);
        self.cx.fuel.grant(0);
        Ok(())
    }

    fn advance<R: FromScheme>(
        &mut self,
        mut task: Task,
        go_on: impl FnOnce(&mut Scheme, &mut Task) -> Result<Progress, Error>,
    ) -> Result<Step<R>, Error> {
        awaited::set_manner(&mut self.cx, task.manner);
        let halt = go_on(self, &mut task).and_then(|it| self.serve_until_waiting(it, &mut task));
        awaited::set_manner(&mut self.cx, Manner::Blocking);
        let result = match halt {
            Ok(Halt::Waiting(callee, awaited)) => {
                let call = self.suspend(callee, task);
                return match self.settle(Ok(())) {
                    Ok(()) => Ok(Step::Waiting(call, awaited)),
                    Err(error) => {
                        self.cancel(call);
                        Err(error)
                    }
                };
            }
            Ok(Halt::Done(value)) => Ok(value),
            Err(error) => Err(error),
        };
        task.outstanding.break_promises_from(&mut self.cx, 0);
        let value = self.settle(result)?;
        Scope::convert(&mut self.cx, value).map(Step::Done)
    }

    fn serve_until_waiting(
        &mut self,
        mut progress: Progress,
        task: &mut Task,
    ) -> Result<Halt, Error> {
        // A call is resumed with no fuel, so it asks for some if any of its code runs.
        let mut has_worked = false;
        while let Err(Stop::Asked(question)) = progress {
            if let Some(patience) = awaited::patience(question) {
                return Ok(Halt::Waiting(None, task.outstanding.race(patience, has_worked)));
            }
            has_worked = true;
            let asked = callback::asked_for(question);
            let Some((callee, arguments, Function::Waiting(start))) =
                asked.as_ref().map(|(callee, arguments)| (callee, *arguments, callee.function()))
            else {
                progress = self.answer(question)?;
                continue;
            };
            let started =
                guarded(|| callback::with_items(arguments, |all| start(&mut self.cx, all)));
            progress = match started {
                Ok(future) if self.cx.scheduler.is_some() => {
                    task.outstanding.add(&mut self.cx, Rc::clone(callee), future)
                }
                Ok(future) => return Ok(Halt::Waiting(Some(Rc::clone(callee)), future)),
                Err(error) => self.deliver(callee.name(), Err(error))?,
            }
        }
        self.serve(progress).map(Halt::Done)
    }

    fn suspend(&mut self, callee: Option<Rc<Callee>>, task: Task) -> Suspended {
        let steps_left = self.cx.state::<Host>().limits.left() + self.cx.fuel.granted() as u64;
        let continuation = self.cx.take_paused();
        Suspended {
            continuation: Handle::new(&mut self.cx, continuation),
            callee,
            task,
            steps_left,
        }
    }
}

/// Waits for the callback of `call`. If this is dropped before that is ready, `cancel` gets the call.
pub(super) async fn wait(
    call: Suspended,
    awaited: Awaited,
    cancel: impl FnOnce(Suspended),
) -> (Suspended, Box<dyn Output>) {
    let guard = Unfinished::new(call, cancel);
    let output = awaited.output().await;
    (guard.finish(), output)
}

/// Gives a value to a function when it is dropped, unless it has been finished.
pub(super) struct Unfinished<T, F: FnOnce(T)>(Option<(T, F)>);

impl<T, F: FnOnce(T)> Unfinished<T, F> {
    pub fn new(value: T, cancel: F) -> Self {
        Unfinished(Some((value, cancel)))
    }

    pub fn finish(mut self) -> T {
        self.0.take().expect("only this and `drop` take it").0
    }
}

impl<T, F: FnOnce(T)> Drop for Unfinished<T, F> {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|(value, cancel)| cancel(value));
    }
}
