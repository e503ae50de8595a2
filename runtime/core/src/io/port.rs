//! Ports: an [`Input`], an [`Output`] or both, and what a program may do with them.
//!
//! Operations on text see only UTF-8. Another encoding is a matter for the source behind an input's
//! buffer, and for the encoder that follows each operation on an output.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::sync::Weak;

use super::custom::Channel;
use super::input::Input;
use super::output::Output;
use super::parking;
use super::position::Cursor;
use super::standard::StandardStream;
use super::transcoding::{Codec, Transcoding};
use crate::heap::Charge;
use crate::machine::Cx;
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
#[derive(Clone)]
pub enum Device {
    String,
    Bytevector,
    /// The port's source and sink keep the file open.
    File(String, Weak<File>),
    Standard(StandardStream),
    Custom(Rc<Channel>),
}

impl Device {
    pub fn name(&self) -> &str {
        match self {
            Device::String => "string",
            Device::Bytevector => "bytevector",
            Device::File(path, _) => path,
            Device::Standard(StandardStream::Input) => "stdin",
            Device::Standard(StandardStream::Output) => "stdout",
            Device::Standard(StandardStream::Error) => "stderr",
            Device::Custom(channel) => &channel.name,
        }
    }
}

pub struct Port {
    /// A bit for each direction and content that it is ready for: none once it is closed. An
    /// input/output port faces one way at a time, since both ways share a position.
    readiness: Cell<u8>,
    reads: bool,
    writes: bool,
    /// `Port::turn`, through a pointer, so that a program which needs none does not link it.
    pub turning: Option<Turning>,
    pub content: Content,
    pub device: Device,
    /// One that the port does not use stays empty.
    pub input: RefCell<Input>,
    pub output: RefCell<Output>,
    pub transcoding: Option<Rc<Transcoding>>,
    pub(super) cursor: RefCell<Cursor>,
    /// The transcoded port that took over the bytes which this one was gathering.
    pub(super) heir: OnceCell<Rc<Port>>,
    charge: Charge,
}

type Turning = fn(&Port, Direction) -> io::Result<()>;

#[inline(always)]
const fn bit(direction: Direction, content: Content) -> u8 {
    1 << (2 * direction as u8 + content as u8)
}

impl Port {
    pub fn reading(input: Input, content: Content, device: Device) -> Port {
        Port::assemble(Some(input), None, content, device)
    }

    pub fn writing(output: Output, content: Content, device: Device) -> Port {
        Port::assemble(None, Some(output), content, device)
    }

    /// A port that may go both ways.
    pub fn new(
        input: Option<Input>,
        output: Option<Output>,
        content: Content,
        device: Device,
        transcoding: Option<Rc<Transcoding>>,
    ) -> Port {
        let mut port = Port::assemble(input, output, content, device);
        port.turning = Some(Port::turn);
        port.transcoding = transcoding;
        port
    }

    fn assemble(
        input: Option<Input>,
        output: Option<Output>,
        content: Content,
        device: Device,
    ) -> Port {
        let port = Port {
            readiness: Cell::new(0),
            reads: input.is_some(),
            writes: output.is_some(),
            content,
            device,
            input: input.unwrap_or_default().into(),
            output: output.unwrap_or_default().into(),
            turning: None,
            transcoding: None,
            cursor: RefCell::default(),
            heir: OnceCell::new(),
            charge: Charge::default(),
        };
        port.face(if port.reads { Direction::In } else { Direction::Out });
        port
    }

    pub fn into_value(self, cx: &mut Cx) -> Value {
        Rc::new(self).share(cx, None)
    }

    /// A custom port has a `server`: the procedure that works its device.
    pub fn share(self: Rc<Port>, cx: &mut Cx, server: Option<Value>) -> Value {
        self.charge_to(cx, &self.output.borrow());
        cx.share_foreign(self, server)
    }

    /// Tells the heap how much memory the port holds. `output` is its own, which the caller has borrowed.
    pub fn charge_to(&self, cx: &mut Cx, output: &Output) {
        cx.heap.charge(&self.charge, self.footprint(output));
    }

    fn footprint(&self, output: &Output) -> usize {
        size_of::<Port>() + self.input.borrow().footprint() + output.footprint()
    }

    /// Whether a byte-order mark at its start is no part of its text. Editors on Windows write one.
    #[inline]
    pub fn may_start_with_mark(&self) -> bool {
        matches!(self.device, Device::File(..) | Device::Standard(_))
            && self.transcoding.as_ref().is_none_or(|it| it.transcoder.codec == Codec::Utf8)
    }

    /// Whether `error` means only that whoever read the program's output has all that they want.
    pub fn has_lost_its_reader(&self, error: &io::Error) -> bool {
        error.kind() == ErrorKind::BrokenPipe
            && matches!(self.device, Device::Standard(StandardStream::Output))
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.readiness.get() != 0
    }

    pub fn goes(&self, direction: Direction) -> bool {
        if direction == Direction::In { self.reads } else { self.writes }
    }

    /// The current ports are textual, but take bytes too: R7RS has no other way to their bytes.
    fn carries(&self, content: Content) -> bool {
        let is_standard = matches!(self.device, Device::Standard(_)) && self.transcoding.is_none();
        self.content == content || (is_standard && content == Content::Bytes)
    }

    /// Whether it is the sort of port that moves `content` in `direction`.
    pub fn moves(&self, direction: Direction, content: Content) -> bool {
        self.goes(direction) && self.carries(content)
    }

    /// Whether it is that sort, is open, and faces that way.
    #[inline(always)]
    pub fn is_ready(&self, direction: Direction, content: Content) -> bool {
        self.readiness.get() & bit(direction, content) != 0
    }

    pub fn faces(&self, direction: Direction) -> bool {
        self.is_ready(direction, self.content)
    }

    pub(super) fn face(&self, direction: Direction) {
        let bytes = if self.carries(Content::Bytes) { bit(direction, Content::Bytes) } else { 0 };
        self.readiness.set(bit(direction, self.content) | bytes);
    }

    pub fn channel(&self) -> Option<&Channel> {
        if let Device::Custom(channel) = &self.device { Some(channel) } else { None }
    }

    /// Refuses all operations from now on.
    pub(super) fn shut(&self) {
        self.readiness.set(0);
        self.input.take();
        self.charge.set(self.footprint(&self.output.borrow()));
    }

    /// What was written to memory can still be had afterwards.
    pub fn close(&self) -> io::Result<()> {
        let result = self.output.borrow_mut().close();
        self.shut();
        result
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = if self.is_open() { "" } else { "closed " };
        let content = if self.content == Content::Text { "textual" } else { "binary" };
        let direction = match (self.reads, self.writes) {
            (true, true) => "input/output",
            (true, false) => "input",
            (false, _) => "output",
        };
        write!(f, "{state}{content} {direction} port {}", self.device.name())
    }
}

/// The system's words for `error`, fit for the middle of a message.
pub fn reason(error: &io::Error) -> String {
    let words = error.to_string().to_ascii_lowercase();
    words.split(" (os error").next().unwrap_or(&words).to_owned()
}

impl Port {
    /// A flush for which no condition can be raised, so its error names the port.
    fn flush_for_good(&self) -> io::Result<()> {
        let output = &mut *self.output.borrow_mut();
        // A backlog is that of a thread which never came to the end of its write.
        match if output.has_backlog() { Ok(()) } else { parking::without(|| output.flush()) } {
            Err(error) if !self.has_lost_its_reader(&error) => Err(io::Error::other(format!(
                "cannot write to {} ({})",
                self.device.name(),
                reason(&error)
            ))),
            _ => Ok(()),
        }
    }
}

thread_local!(static LOST_OUTPUT: Cell<Option<io::Error>> = const { Cell::new(None) });

impl Drop for Port {
    fn drop(&mut self) {
        if let Err(error) = self.flush_for_good() {
            // If the thread is ending, there is no one left to tell.
            let _ = LOST_OUTPUT.try_with(|lost| lost.set(lost.take().or(Some(error))));
        }
    }
}

/// The first failure to flush a port that was collected while it was open.
pub fn take_lost_output() -> io::Result<()> {
    LOST_OUTPUT.take().map_or(Ok(()), Err)
}

/// Flushes every port, and gives the first failure.
pub fn flush_all(cx: &mut Cx) -> io::Result<()> {
    let mut outcome = Ok(());
    for port in cx.all_foreign::<Port>() {
        outcome = outcome.and(port.flush_for_good());
    }
    outcome
}

/// Flushes every port. One that cannot be written says so when it is next used.
pub fn flush_all_unasked(cx: &mut Cx) {
    cx.all_foreign::<Port>().for_each(|port| port.output.borrow_mut().flush_unasked());
}
