//! One Scheme, and the calls into it.

use std::fmt;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::callback::{self, condition_for, guarded};
use super::limits::Limits;
use super::types::Guest;
use super::{Arguments, Error, ErrorKind, FromScheme, Handle, Interrupter, IntoScheme, Scope};
use crate::data::parameter::Parameter;
use crate::io::output::{Buffering, Output, Sink};
use crate::io::port::{Content, Device, Port};
use crate::io::standard::StandardStream;
use crate::machine::{self, Cx, Module, Settings, Stop};
use crate::primitives::procedure;
use crate::value::Value;

/// How many callbacks may be calling Scheme at once. Each holds some of the thread's stack.
const MAX_NESTING: usize = 100;

/// A heap, and an instance of each module that has been called in it.
///
/// Each is independent of all others, and stays on the thread that made it. It is usable after any
/// error: the `dynamic-wind` extents that were open have been left.
pub struct Scheme {
    pub(super) cx: Cx,
    limits: Limits,
    /// The modules that have run to their end.
    ready: Vec<&'static Module>,
    /// The port that is flushed after each call, unless the program that this is part of sees to that.
    output: Option<Rc<Port>>,
    /// What the last [`ErrorKind::Raised`] stood for, after its serial number.
    last_raised: Option<(u64, Handle)>,
}

/// The settings of a [`Scheme`] that cannot change once it is made.
#[derive(Clone, Default, Debug)]
pub struct Builder(Settings);

impl Builder {
    /// Limits live data, the continuation included; past that, a condition is raised. The default is a
    /// quarter of the memory that the process may use, of which a recursion may take 1 GiB.
    pub fn heap_limit(mut self, bytes: usize) -> Builder {
        self.0.heap_capacity = Some(bytes);
        self
    }

    /// Sets how much of the thread's stack a call uses before it moves that to the heap. The default
    /// is 256 KiB; more makes deep recursion faster. The thread must have that much left, and some more.
    pub fn stack_size(mut self, bytes: usize) -> Builder {
        self.0.stack_budget = bytes.max(32 << 10);
        self
    }

    /// Sets what `(command-line)` gives. The default is no words.
    pub fn command_line(mut self, words: impl IntoIterator<Item: Into<String>>) -> Builder {
        self.0.arguments = words.into_iter().map(Into::into).collect();
        self
    }

    #[doc(hidden)]
    pub fn stress(mut self) -> Builder {
        self.0.stress = true;
        self
    }

    /// Makes the [`Scheme`].
    pub fn build(self) -> Scheme {
        let mut cx = Cx::new(self.0);
        cx.fuel.is_metered = true;
        let output = Rc::new(StandardStream::Output.port(&mut cx, Content::Text));
        install(&mut cx, StandardStream::Output, &output);
        Scheme { output: Some(output), ..Scheme::around(cx) }
    }
}

fn install(cx: &mut Cx, stream: StandardStream, port: &Rc<Port>) {
    let port = Rc::clone(port).share(cx, None);
    Parameter::of(stream.parameter(cx)).iter().for_each(|parameter| parameter.set(cx, port));
}

struct Writer<W>(Guest<W>);

impl<W: Write> Sink for Writer<W> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(writer) = self.0.get_mut() else { return Ok(()) };
        let written = guarded(|| Ok(writer.write_all(bytes).and_then(|()| writer.flush())));
        written.map_err(io::Error::other)?
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scheme").finish_non_exhaustive()
    }
}

impl Default for Scheme {
    fn default() -> Scheme {
        Scheme::new()
    }
}

impl Scheme {
    /// One with the default settings, whose ports are the process's own streams.
    pub fn new() -> Scheme {
        Scheme::builder().build()
    }

    pub(super) fn around(cx: Cx) -> Scheme {
        Scheme { cx, limits: Limits::default(), ready: Vec::new(), output: None, last_raised: None }
    }

    /// Starts with the default settings, to change some.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Makes `writer` the current output port. It gets all that a call wrote before the call returns.
    pub fn set_output(&mut self, writer: impl Write + 'static) {
        self.output = Some(self.redirect(StandardStream::Output, writer, Buffering::Block));
    }

    /// Makes `writer` the current error port.
    pub fn set_error_output(&mut self, writer: impl Write + 'static) {
        self.redirect(StandardStream::Error, writer, Buffering::None);
    }

    fn redirect(
        &mut self,
        stream: StandardStream,
        writer: impl Write + 'static,
        buffering: Buffering,
    ) -> Rc<Port> {
        let output = Output::to_sink(Box::new(Writer(Guest::new(writer))), buffering);
        let port = Rc::new(Port::writing(output, Content::Text, Device::Standard(stream)));
        install(&mut self.cx, stream, &port);
        port
    }

    /// Limits each call from Rust to about so many steps, which are procedure calls and turns of loops.
    /// Scheme code cannot catch the failure. Those that a callback makes count for the call around it.
    pub fn set_step_limit(&mut self, steps: Option<u64>) {
        self.limits.steps = steps;
    }

    /// What stops this one's calls from another thread.
    pub fn interrupter(&self) -> Interrupter {
        self.limits.interrupter.clone()
    }

    /// Makes a Scheme value, to pass it several times.
    pub fn make(&mut self, value: impl IntoScheme) -> Result<Handle, Error> {
        let value = Scope::new(&mut self.cx).make(value)?.0;
        Ok(Handle::new(&mut self.cx, value))
    }

    /// Collects now, and so drops each [`Opaque`](crate::Opaque) value that Scheme can no longer reach.
    pub fn collect(&mut self) {
        self.last_raised = None;
        self.cx.heap.request_major_collection();
        // If the heap is over its limit, the next call will say so.
        let _ = self.run(procedure::values.value(), &[]);
    }

    /// Calls a procedure of a generated module, after that module has run.
    #[doc(hidden)]
    #[inline]
    pub fn call_in<R: FromScheme>(
        &mut self,
        module: &'static Module,
        callee: &'static machine::Procedure,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        if !self.ready.iter().any(|ready| std::ptr::eq(*ready, module)) {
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
        self.ready.push(module);
        Ok(())
    }

    #[inline]
    pub(super) fn call<R: FromScheme>(
        &mut self,
        callee: Value,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        let arguments = arguments.convert(&mut Scope::new(&mut self.cx))?;
        let result = self.run(callee, arguments.as_ref())?;
        Scope::convert(&mut self.cx, result)
    }

    #[inline]
    fn run(&mut self, callee: Value, arguments: &[Value]) -> Result<Value, Error> {
        if self.limits.is_any_set() || self.cx.pauses() > 0 {
            self.check_limits()?;
        }
        match self.cx.run(callee, arguments) {
            Ok(value)
                if self.output.iter().all(|port| port.output.borrow().contents().is_empty()) =>
            {
                Ok(value)
            }
            outcome => self.finish(outcome),
        }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), Error> {
        if self.cx.pauses() > MAX_NESTING {
            return Err(Error::new(format!(
                "callbacks have called Scheme more than {MAX_NESTING} deep"
            )));
        } else if self.cx.pauses() > 0 {
            self.cx.catch_errors_of_next_run();
            return Ok(());
        }
        self.limits.renew();
        self.cx.fuel.grant(self.limits.refill().inspect_err(|_| self.limits.clear_interrupt())?);
        Ok(())
    }

    #[cold]
    fn finish(&mut self, outcome: Result<Value, Stop>) -> Result<Value, Error> {
        let result = self.serve(outcome);
        if result.as_ref().is_err_and(|error| error.kind() != ErrorKind::Escaped) {
            self.leave_extents();
        }
        let flushed = self.output.iter().try_for_each(|port| port.output.borrow_mut().flush());
        result.and_then(|value| {
            flushed
                .map(|()| value)
                .map_err(|cause| Error::new(format!("cannot write the output: {cause}")))
        })
    }

    /// Runs the `after` thunks of a call that has failed. Each gets the limits anew, and may fail too.
    fn leave_extents(&mut self) {
        let raised = self.last_raised.take();
        loop {
            if self.cx.pauses() == 0 {
                self.limits.clear_interrupt();
                self.limits.renew();
            }
            let Some(after) = self.cx.leave_abandoned_extent() else { break };
            self.cx.registers.handlers = Value::NULL;
            let outcome = self.cx.run(after, &[]);
            let _ = self.serve(outcome);
        }
        self.last_raised = raised;
    }

    /// Carries a run on through its pauses.
    fn serve(&mut self, mut outcome: Result<Value, Stop>) -> Result<Value, Error> {
        loop {
            outcome = match outcome {
                Ok(value) => return Ok(value),
                Err(Stop::Asked(Value::FALSE)) => {
                    let steps = self.limits.refill().inspect_err(|_| self.cx.abandon())?;
                    self.cx.fuel.grant(steps);
                    self.cx.answer(procedure::values.value(), &[])
                }
                Err(Stop::Asked(question)) => self.call_back(question)?,
                Err(Stop::Uncaught(uncaught)) => {
                    static RAISES: AtomicU64 = AtomicU64::new(1);
                    let serial = RAISES.fetch_add(1, Ordering::Relaxed);
                    self.last_raised = Some((serial, Handle::new(&mut self.cx, uncaught.payload)));
                    return Err(Error::raised(&mut self.cx, uncaught, serial));
                }
                Err(Stop::Exit(status)) => {
                    return Err(Error::of(
                        ErrorKind::Exit(status),
                        format!("the code called `exit` with status {status}"),
                    ));
                }
                Err(Stop::Escaped) => {
                    return Err(Error::of(ErrorKind::Escaped, "the call left by a continuation"));
                }
            };
        }
    }

    /// Calls the callback that a paused run has asked for, and goes on with that run.
    pub(super) fn call_back(&mut self, question: Value) -> Result<Result<Value, Stop>, Error> {
        let callee = question.items().next().unwrap_or(Value::FALSE);
        let (pauses, callee) = (self.cx.pauses(), Handle::new(&mut self.cx, callee));
        let result = callback::serve(self, question);
        let Some(callee) = callee.value(&mut self.cx).ok().filter(|_| self.cx.pauses() == pauses)
        else {
            return Err(Error::new("a callback has replaced the `Scheme` that was calling it"));
        };
        let error = match result {
            Ok(value) => return Ok(self.cx.answer(procedure::values.value(), &[value])),
            Err(error) => error,
        };
        if let ErrorKind::Exit(_) | ErrorKind::Interrupted | ErrorKind::OutOfSteps = error.kind() {
            self.cx.abandon();
            return Err(error);
        }
        let original = self.last_raised.as_ref().filter(|(serial, _)| *serial == error.serial());
        let original = original.and_then(|(_, payload)| payload.value(&mut self.cx).ok());
        let payload = original
            .unwrap_or_else(|| condition_for(&mut self.cx, callback::name_of(callee), &error));
        Ok(self.cx.answer(procedure::raise.value(), &[payload]))
    }
}
