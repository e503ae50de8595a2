//! Ports: an [`Input`] or an [`Output`], and what a program may do with it.
//!
//! Text in a buffer is always UTF-8. Another encoding, or another origin of bytes, is a matter for
//! the source or the sink behind the buffer.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::io::{self, ErrorKind, IsTerminal};

use super::input::Input;
use super::output::{Buffering, Output};
use super::stream::Stream;
use crate::data::parameter::Parameter;
use crate::machine::{Cx, Singleton};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Direction {
    In,
    Out,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Content {
    Text,
    Bytes,
}

/// What is at the other end.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Device {
    Memory,
    File(String),
    /// These are textual, but take bytes too: R7RS has no other way to their bytes.
    Standard(Standard),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Standard {
    Input,
    Output,
    Error,
}

pub struct Port {
    pub direction: Direction,
    pub content: Content,
    pub device: Device,
    is_open: Cell<bool>,
    /// The one that is against the port's direction stays empty.
    pub input: RefCell<Input>,
    pub output: RefCell<Output>,
}

impl Port {
    pub fn reading(input: Input, content: Content, device: Device) -> Port {
        Port { input: input.into(), ..Port::empty(Direction::In, content, device) }
    }

    pub fn writing(output: Output, content: Content, device: Device) -> Port {
        Port { output: output.into(), ..Port::empty(Direction::Out, content, device) }
    }

    fn empty(direction: Direction, content: Content, device: Device) -> Port {
        let (input, output) = Default::default();
        Port { direction, content, device, is_open: Cell::new(true), input, output }
    }

    pub fn into_value(self, cx: &mut Cx) -> Value {
        /// So that a collection comes well before a process runs out of file descriptors.
        const FILE: usize = 256 << 10;

        let is_file = matches!(self.device, Device::File(_));
        hold_outside_heap(cx, if is_file { FILE } else { self.input.borrow().buffered().len() });
        cx.new_foreign(self)
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.is_open.get()
    }

    /// Whether it is the sort of port that moves `content` in `direction`.
    #[inline]
    pub fn moves(&self, direction: Direction, content: Content) -> bool {
        self.direction == direction
            && (self.content == content || matches!(self.device, Device::Standard(_)))
    }

    /// What was written to memory can still be had afterwards.
    pub fn close(&self) -> io::Result<()> {
        self.is_open.set(false);
        self.input.take();
        self.output.borrow_mut().close()
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = if self.is_open() { "" } else { "closed " };
        let content = if self.content == Content::Text { "textual" } else { "binary" };
        let direction = if self.direction == Direction::In { "input" } else { "output" };
        let device = match &self.device {
            Device::Memory if self.content == Content::Text => "string",
            Device::Memory => "bytevector",
            Device::File(path) => path,
            Device::Standard(Standard::Input) => "stdin",
            Device::Standard(Standard::Output) => "stdout",
            Device::Standard(Standard::Error) => "stderr",
        };
        write!(f, "{state}{content} {direction} port {device}")
    }
}

/// Asks for a collection now and then, since the heap cannot see how much its ports hold.
fn hold_outside_heap(cx: &mut Cx, size: usize) {
    const BETWEEN_COLLECTIONS: usize = 32 << 20;
    thread_local!(static HELD: Cell<usize> = const { Cell::new(0) });

    HELD.set(HELD.get() + size);
    if HELD.get() > BETWEEN_COLLECTIONS {
        HELD.set(0);
        cx.heap.request_collection();
    }
}

impl Standard {
    /// The parameter object that starts out holding this stream.
    #[inline]
    pub fn parameter(self, cx: &mut Cx) -> Value {
        match self {
            Standard::Input => {
                cx.singleton(Singleton::CurrentInputPort, |cx| Standard::Input.open(cx))
            }
            Standard::Output => {
                cx.singleton(Singleton::CurrentOutputPort, |cx| Standard::Output.open(cx))
            }
            Standard::Error => {
                cx.singleton(Singleton::CurrentErrorPort, |cx| Standard::Error.open(cx))
            }
        }
    }

    /// What that parameter holds now, which need not be a port.
    #[inline]
    pub fn current(self, cx: &mut Cx) -> Value {
        Parameter::of(self.parameter(cx)).map_or(Value::FALSE, Parameter::get)
    }

    #[cold]
    fn open(self, cx: &mut Cx) -> Value {
        let device = Device::Standard(self);
        let port = match self {
            Standard::Input => Port::reading(standard_input(cx), Content::Text, device),
            Standard::Output if !cx.settings.expanding => {
                let by_line = io::stdout().is_terminal();
                let buffering = if by_line { Buffering::Line } else { Buffering::Block };
                let output = Output::to_sink(Box::new(io::stdout()), buffering);
                Port::writing(output, Content::Text, device)
            }
            Standard::Output | Standard::Error => {
                let output = Output::to_sink(Box::new(io::stderr()), Buffering::None);
                Port::writing(output, Content::Text, device)
            }
        };
        let port = port.into_value(cx);
        Parameter::new(cx, port, Value::FALSE).closure().value()
    }
}

/// It flushes standard output before it waits, so that a prompt shows.
fn standard_input(cx: &mut Cx) -> Input {
    if cx.settings.expanding {
        return Input::default();
    }
    Standard::Output.parameter(cx);
    let screen =
        cx.all_foreign::<Port>().find(|port| port.device == Device::Standard(Standard::Output));
    let prompt = move || screen.iter().for_each(|port| port.output.borrow_mut().flush_unasked());
    Input::from_source(Box::new(Stream::standard_input(Box::new(prompt))))
}

/// Flushes every port, and gives the first failure. That nobody is listening any more is none.
pub fn flush_all(cx: &mut Cx) -> io::Result<()> {
    let mut outcome = Ok(());
    for port in cx.all_foreign::<Port>() {
        match port.output.borrow_mut().flush() {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
            result => outcome = outcome.and(result),
        }
    }
    outcome
}
