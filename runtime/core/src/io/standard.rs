//! The process's three streams, and the parameters that start out holding them.

use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use super::input::Input;
use super::output::{Buffering, Output, Sink};
use super::port::{Content, Device, Direction, Port};
use super::stream::Stream;
use super::waiting;
use crate::data::condition;
use crate::data::parameter::Parameter;
use crate::machine::{Code, Cx, Outcome, Procedure, Singleton};
use crate::value::{Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum StandardStream {
    Input,
    Output,
    Error,
}

/// The converter of the parameter `$name`, which takes only a port that goes in `$direction`.
macro_rules! guard {
    ($name:literal, $direction:expr) => {{
        static CODE: Code = Code {
            name: $name,
            args1: Some(|cx, _, value| check_port(cx, $name, $direction, value)),
            ..Code::NONE
        };
        static GUARD: Procedure = Procedure::new(&CODE);
        GUARD.value()
    }};
}

/// A binary port will do: `read-u8` and `write-u8` use the current ports too.
fn check_port(cx: &mut Cx, who: &str, direction: Direction, value: Value) -> Outcome {
    if value.as_foreign::<Port>().is_some_and(|port| port.goes(direction)) {
        return Some(value);
    }
    let expected = if direction == Direction::In { "an input port" } else { "an output port" };
    let who = Symbol::intern(cx, who).value();
    let payload = condition::wrong_type(cx, who, expected, value);
    cx.raise(payload)
}

impl StandardStream {
    /// The parameter object that starts out holding this stream.
    #[inline]
    pub fn parameter(self, cx: &mut Cx) -> Value {
        match self {
            StandardStream::Input => {
                cx.singleton(Singleton::CurrentInputPort, |cx| StandardStream::Input.open(cx))
            }
            StandardStream::Output => {
                cx.singleton(Singleton::CurrentOutputPort, |cx| StandardStream::Output.open(cx))
            }
            StandardStream::Error => {
                cx.singleton(Singleton::CurrentErrorPort, |cx| StandardStream::Error.open(cx))
            }
        }
    }

    /// The port that this parameter holds now.
    #[inline]
    pub fn current(self, cx: &mut Cx) -> Value {
        Parameter::of(self.parameter(cx)).map_or(Value::FALSE, Parameter::get)
    }

    #[cold]
    fn open(self, cx: &mut Cx) -> Value {
        let port = self.port(cx, Content::Text).into_value(cx);
        let guard = match self {
            StandardStream::Input => guard!("current-input-port", Direction::In),
            StandardStream::Output => guard!("current-output-port", Direction::Out),
            StandardStream::Error => guard!("current-error-port", Direction::Out),
        };
        Parameter::new(cx, port, guard).closure().value()
    }

    /// The oldest textual port on this stream that is left, unless it has a transcoder.
    pub fn first_port(self, cx: &Cx) -> Option<Rc<Port>> {
        cx.all_foreign::<Port>().find(|port| {
            matches!(port.device, Device::Standard(stream) if stream == self)
                && port.content == Content::Text
                && port.transcoding.is_none()
        })
    }

    /// A new port on this stream. Closing it leaves the stream open.
    pub fn port(self, cx: &mut Cx, content: Content) -> Port {
        let device = Device::Standard(self);
        let output = match self {
            StandardStream::Input if cx.settings.expanding => {
                return Port::reading(Input::default(), content, device);
            }
            StandardStream::Input => {
                let stream = Stream::standard_input(screen_flusher(cx));
                return Port::reading(Input::from_source(Box::new(stream)), content, device);
            }
            StandardStream::Output if !cx.settings.expanding => {
                let by_line = io::stdout().is_terminal();
                let buffering = if by_line { Buffering::Line } else { Buffering::Block };
                let before = (content == Content::Bytes).then(|| screen_flusher(cx));
                Output::to_sink(Box::new(Screen { before }), buffering)
            }
            StandardStream::Output | StandardStream::Error => {
                Output::to_sink(Box::new(io::stderr()), Buffering::None)
            }
        };
        Port::writing(output, content, device)
    }
}

/// What flushes the first current output port, so that its text shows before the program waits for
/// input, and before what a binary port sends to the same stream.
fn screen_flusher(cx: &mut Cx) -> Box<dyn Fn()> {
    StandardStream::Output.parameter(cx);
    let screen = StandardStream::Output.first_port(cx);
    Box::new(move || screen.iter().for_each(|port| port.output.borrow_mut().flush_unasked()))
}

struct Screen {
    before: Option<Box<dyn Fn()>>,
}

impl Sink for Screen {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.before.iter().for_each(|before| before());
        if bytes.is_empty() {
            return Ok(());
        }
        // What Rust code has printed comes first.
        let mut stdout = io::stdout().lock();
        stdout.flush().and_then(|()| waiting::write_all(stdout, bytes))
    }
}

impl Sink for io::Stderr {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        waiting::write_all(self.lock(), bytes)
    }
}
