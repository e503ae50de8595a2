//! The primitives that read. They never wait for input, and never call a generator or a custom
//! port.
//!
//! A *reader* takes what it is given: a character, the end-of-file object, all that a port has in
//! its buffer, or `#f` for nothing. If that yields no result it gives itself, and `%json-failure`
//! tells a failure from the need for more.

use std::cell::RefCell;
use std::rc::Rc;

use cargo_scheme_core::io::port::{Content, Direction, Port};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Argument, IntoValue, Pair, Symbol, Value};

use crate::parser::Progress;
use crate::problem::Problem;
use crate::stream::{Framing, Stream};
use crate::values::{Builder, Relay, Stack};

struct State {
    stream: Stream,
    stack: Stack,
    scratch: Vec<char>,
    /// A character that was given but not used, such as the one after a number.
    held: Option<char>,
    failure: Option<String>,
}

#[derive(Clone, Copy)]
struct Reader {
    value: Value,
    state: &'static RefCell<State>,
    spill: Pair,
}

impl Argument for Reader {
    const EXPECTED: &'static str = "a JSON reader";

    fn accept(value: Value) -> Option<Reader> {
        Some(Reader { value, state: value.as_foreign()?, spill: value.companion()?.as_pair()? })
    }
}

#[derive(Clone, Copy)]
enum Wanted {
    Value,
    Event,
}

impl Reader {
    fn read(self, cx: &mut Cx, input: Value, wanted: Wanted) -> Outcome {
        let state = &mut *self.state.borrow_mut();
        if let Some(c) = input.as_char().or(state.held.take()) {
            let mut buffer = [0; 4];
            let mut piece = c.encode_utf8(&mut buffer).as_bytes();
            let result = self.feed(cx, state, &mut piece, false, wanted);
            state.held = Some(c).filter(|_| piece.len() == c.len_utf8());
            result
        } else if let Some(port) = input.as_foreign::<Port>()
            && port.is_ready(Direction::In, Content::Text)
        {
            let input = &mut *port.input.borrow_mut();
            let mut piece = input.buffered();
            let result = self.feed(cx, state, &mut piece, false, wanted);
            input.advance(input.buffered().len() - piece.len());
            result
        } else {
            self.feed(cx, state, &mut &[][..], input == Value::EOF, wanted)
        }
    }

    fn feed(
        self,
        cx: &mut Cx,
        state: &mut State,
        piece: &mut &[u8],
        is_last: bool,
        wanted: Wanted,
    ) -> Outcome {
        let State { stream, stack, scratch, failure, .. } = state;
        let progress = match wanted {
            Wanted::Event => stream.read(piece, is_last, &mut Relay { cx, scratch }),
            Wanted::Value => {
                let mut builder = Builder { cx, stack, spill: self.spill, scratch };
                stream.read(piece, is_last, &mut builder).inspect(|_| builder.spill())
            }
        };
        match progress {
            Ok(Progress::Gave(value)) => Some(value),
            Ok(Progress::Ended) => Some(Value::EOF),
            Ok(Progress::Starved) => cx.reserve(stream.carried(), 1).map(|()| self.value),
            Err(Problem::NoRoom) => None,
            Err(problem) => {
                *failure = Some(problem.describe(stream.position, piece));
                Some(self.value)
            }
        }
    }
}

fn make_reader(cx: &mut Cx, framing: Symbol, depth_limit: usize, size_limit: usize) -> Outcome {
    let framing = match framing.name() {
        "plain" => Framing::Plain,
        "lines" => Framing::Lines,
        "sequence" => Framing::Sequence,
        _ => return cx.wrong_type("plain, lines or sequence", framing.value()),
    };
    let stream = Stream::new(framing, depth_limit, size_limit);
    let (stack, scratch, held, failure) = Default::default();
    let state = RefCell::new(State { stream, stack, scratch, held, failure });
    let spill = cx.cons(Value::NULL, Value::NULL);
    Some(cx.share_foreign(Rc::new(state), Some(spill)))
}

fn read_value(cx: &mut Cx, reader: Reader, input: Value) -> Outcome {
    reader.read(cx, input, Wanted::Value)
}

fn read_event(cx: &mut Cx, reader: Reader, input: Value) -> Outcome {
    reader.read(cx, input, Wanted::Event)
}

/// Gives the description of a failure once, and otherwise `#f`.
fn take_failure(cx: &mut Cx, reader: Reader) -> Outcome {
    let failure = reader.state.borrow_mut().failure.take();
    Some(failure.map_or(Value::FALSE, |description| description.into_value(cx)))
}

cargo_scheme_core::primitives! {
    checked {
        "%json-reader" => make_reader(framing depth_limit size_limit): Allocates;
        "%json-read-value" => read_value(reader input): Writes;
        "%json-read-event" => read_event(reader input): Writes;
        "%json-failure" => take_failure(reader): Writes;
    }
}
