//! One Scheme, and its settings.
#![allow(unsafe_code)]

use std::fmt;
use std::io::{self, Write};
use std::rc::Rc;

use super::callback::guarded;
use super::evaluation::Evaluation;
use super::limits::Limits;
use super::types::Guest;
use super::{Error, Handle, Interrupter, IntoScheme, Scope};
use crate::data::parameter::Parameter;
use crate::io::output::{Buffering, Output, Sink};
use crate::io::port::{Content, Device, Port};
use crate::io::standard::StandardStream;
use crate::machine::{Cx, Module, Settings};
use crate::primitives::procedure;

/// A heap, and an instance of each module that has been called in it.
///
/// Each is independent of all others, and stays on the thread that made it. It is usable after any
/// error: the `dynamic-wind` extents that were open have been left.
#[repr(transparent)]
pub struct Scheme {
    pub(super) cx: Cx,
}

/// What a [`Cx`] keeps for the Rust program that it is part of.
#[derive(Default)]
pub(crate) struct Host {
    pub(super) limits: Limits,
    /// The modules that have run to their end.
    pub(super) ready: Vec<&'static Module>,
    /// The port that is flushed after each call, unless the program that this is part of sees to that.
    pub(super) output: Option<Rc<Port>>,
    pub(super) evaluation: Evaluation,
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
        cx.put_state_first::<Host>();
        cx.state::<Host>().output = Some(output);
        cx.state::<Host>().limits.interrupter.clone().attach_to(&mut cx);
        Scheme { cx }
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

    #[inline]
    pub(super) fn host(&mut self) -> &mut Host {
        // SAFETY: both ways to make a `Scheme` put its `Host` first, and nothing puts another there.
        unsafe { self.cx.first_state() }
    }

    #[inline]
    pub(super) fn around(cx: &mut Cx) -> &mut Scheme {
        cx.put_state_first::<Host>();
        // SAFETY: a `Scheme` is transparent, and asks nothing more of its `Cx`.
        unsafe { &mut *std::ptr::from_mut(cx).cast() }
    }

    /// Starts with the default settings, to change some.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Makes `writer` the current output port. It gets all that a call wrote before the call returns.
    pub fn set_output(&mut self, writer: impl Write + 'static) {
        self.cx.state::<Host>().output =
            Some(self.redirect(StandardStream::Output, writer, Buffering::Block));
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
        self.cx.state::<Host>().limits.steps = steps;
    }

    /// What stops this one's calls from another thread.
    pub fn interrupter(&self) -> Interrupter {
        let host = self.cx.existing_state::<Host>().expect("a `Scheme` is made with one");
        host.limits.interrupter.clone()
    }

    /// Makes a Scheme value, to pass it several times.
    pub fn make(&mut self, value: impl IntoScheme) -> Result<Handle, Error> {
        let value = Scope::new(&mut self.cx).make(value)?.0;
        Ok(Handle::new(&mut self.cx, value))
    }

    /// Collects now, and so drops each [`Opaque`](crate::Opaque) value that Scheme can no longer reach.
    pub fn collect(&mut self) {
        loop {
            self.cx.heap.request_major_collection();
            // If the heap is over its limit, the next call will say so.
            let _ = self.run(procedure::values.value(), &[]);
            if !self.tidy_evaluator() {
                break;
            }
        }
    }

    /// An error that raises `value`, when a callback returns it. Unlike [`Error::raise`], it takes a
    /// value that cannot leave its thread, such as a [`Handle`].
    pub fn raise(&mut self, value: impl IntoScheme) -> Error {
        match Scope::new(&mut self.cx).make(value).map(|payload| payload.0) {
            Ok(payload) => Error::of_raised(&mut self.cx, payload, Vec::new()),
            Err(error) => error,
        }
    }
}
