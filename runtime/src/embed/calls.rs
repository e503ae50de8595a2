//! A call from Rust into Scheme, from its start to its end.

use super::callback::{self, Function, guarded};
use super::{Arguments, Error, ErrorKind, FromScheme, Scheme, Scope};
use crate::machine::{self, Module, Stop};
use crate::primitives::procedure;
use crate::value::Value;

/// How many callbacks may be calling Scheme at once. Each holds some of the thread's stack.
const MAX_NESTING: usize = 100;

/// How far a run has come.
pub(super) type Progress = Result<Value, Stop>;

impl Scheme {
    /// Calls a procedure of a generated module, after that module has run.
    #[doc(hidden)]
    #[inline]
    pub fn call_in<R: FromScheme>(
        &mut self,
        module: &'static Module,
        callee: &'static machine::Procedure,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        if !self.host().ready.iter().any(|ready| std::ptr::eq(*ready, module)) {
            self.invoke(module)?;
        }
        self.call(callee.value(), arguments)
    }

    #[cold]
    fn invoke(&mut self, module: &'static Module) -> Result<(), Error> {
        let instance = module.load(&mut self.cx);
        if self.cx.is_unfinished(instance) {
            return Err(Error::new(
                "the library, or one that it imports, has failed to start or is still starting",
            ));
        }
        self.run(procedure::invoke.value(), &[instance])?;
        self.host().ready.push(module);
        Ok(())
    }

    #[inline]
    pub(super) fn call<R: FromScheme>(
        &mut self,
        callee: Value,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        let arguments = arguments.convert(&mut Scope::new(&mut self.cx))?;
        let result = if R::IS_DEFERRED {
            let arguments = self.cx.list(arguments.as_ref());
            self.cx.cons(callee, arguments)
        } else {
            self.run(callee, arguments.as_ref())?
        };
        Scope::convert(&mut self.cx, result)
    }

    #[inline]
    pub(super) fn run(&mut self, callee: Value, arguments: &[Value]) -> Result<Value, Error> {
        if self.host().limits.is_any_set() || self.cx.pauses() > 0 {
            self.check_limits()?;
        }
        let progress = self.cx.run(callee, arguments);
        let mut output = self.host().output.iter();
        match progress {
            Ok(value) if output.all(|port| port.output.borrow().contents().is_empty()) => Ok(value),
            _ => self.finish(progress),
        }
    }

    #[cold]
    pub(super) fn check_limits(&mut self) -> Result<(), Error> {
        if self.cx.pauses() > MAX_NESTING {
            return Err(Error::new(format!(
                "callbacks have called Scheme more than {MAX_NESTING} deep"
            )));
        } else if self.cx.pauses() > 0 {
            self.cx.catch_errors_of_next_run();
            return Ok(());
        }
        let limits = &mut self.host().limits;
        limits.renew();
        let steps = limits.refill().inspect_err(|_| limits.clear_interrupt())?;
        self.cx.fuel.grant(steps);
        Ok(())
    }

    #[cold]
    fn finish(&mut self, progress: Progress) -> Result<Value, Error> {
        let result = self.serve(progress);
        self.settle(result)
    }

    /// Does what is left to do when a call has this result.
    pub(super) fn settle<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        if result.as_ref().is_err_and(|error| error.kind() != ErrorKind::Escaped) {
            self.leave_extents();
        }
        let mut output = self.host().output.iter();
        let flushed = output.try_for_each(|port| port.output.borrow_mut().flush());
        result.and_then(|value| {
            flushed
                .map(|()| value)
                .map_err(|cause| Error::new(format!("cannot write the output: {cause}")))
        })
    }

    /// Runs the `after` thunks of a call that has failed. Each gets the limits anew, and may fail too.
    fn leave_extents(&mut self) {
        loop {
            if self.cx.pauses() == 0 {
                self.host().limits.clear_interrupt();
                self.host().limits.renew();
            }
            let Some(after) = self.cx.leave_abandoned_extent() else { break };
            self.cx.registers.handlers = Value::NULL;
            let progress = self.cx.run(after, &[]);
            let _ = self.serve(progress);
        }
    }

    /// Carries a run on through its pauses.
    pub(super) fn serve(&mut self, mut progress: Progress) -> Result<Value, Error> {
        loop {
            progress = match progress {
                Ok(value) => return Ok(value),
                Err(Stop::Asked(question)) => self.answer(question)?,
                Err(Stop::Uncaught(it)) => {
                    return Err(Error::of_raised(&mut self.cx, it.payload, it.backtrace));
                }
                Err(Stop::Exit(status)) => {
                    let message = format!("the code called `exit` with status {status}");
                    return Err(Error::of(ErrorKind::Exit(status), message));
                }
                Err(Stop::Escaped) => {
                    return Err(Error::of(ErrorKind::Escaped, "the call left by a continuation"));
                }
            };
        }
    }

    /// Goes on with the run that has paused for `question`. After an error, that run is over.
    #[inline]
    pub(super) fn answer(&mut self, question: Value) -> Result<Progress, Error> {
        if question == Value::FALSE {
            let steps = self.host().limits.refill().inspect_err(|_| self.cx.abandon())?;
            self.cx.fuel.grant(steps);
            return Ok(self.cx.reply(Value::UNSPECIFIED));
        }
        let Some((callee, arguments)) = callback::asked_for(question) else {
            return self.ask_evaluator(question);
        };
        let (name, before) = (callee.name(), (self.cx.identity(), self.cx.pauses()));
        let result = guarded(|| match callee.function() {
            Function::Reentering(function) => {
                callback::with_items(arguments, |arguments| function(self, arguments))
            }
            _ => Err(Error::new("the callback is async, and this call from Rust is not awaited")),
        });
        if before != (self.cx.identity(), self.cx.pauses()) {
            return Err(Error::new("a callback has replaced the `Scheme` that was calling it"));
        }
        self.deliver(name, result)
    }

    /// Gives the paused run the result of the callback that it waits for.
    #[inline]
    pub(super) fn deliver(
        &mut self,
        name: Option<&str>,
        result: Result<Value, Error>,
    ) -> Result<Progress, Error> {
        let error = match result {
            Ok(value) => return Ok(self.cx.reply(value)),
            Err(error) => error,
        };
        if let ErrorKind::Exit(_) | ErrorKind::Interrupted | ErrorKind::OutOfSteps = error.kind() {
            self.cx.abandon();
            return Err(error);
        }
        let payload = error.to_raise(&mut self.cx, name);
        Ok(self.cx.answer(procedure::raise.value(), &[payload]))
    }
}
