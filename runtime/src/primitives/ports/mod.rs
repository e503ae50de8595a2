//! Input and output, and what its primitives share: finding the port, and reporting its failures.

pub(super) mod files;
pub(super) mod objects;
pub(super) mod reading;
pub(super) mod writing;

#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::io::{self, ErrorKind};

use super::Argument;
use crate::data::range;
use crate::io::port::{Content, Direction, Port, Standard};
use crate::machine::{Cx, FaultKind};
use crate::value::{Text, Value};

/// A port, and the value that stands for it in messages. It does not outlive the primitive.
struct Handle {
    value: Value,
    port: &'static Port,
}

impl Argument for Handle {
    const EXPECTED: &'static str = "a port";

    #[inline]
    fn accept(value: Value) -> Option<Handle> {
        value.as_foreign().map(|port| Handle { value, port })
    }
}

impl Handle {
    /// The port given, or else the current one, if it is open and of the right sort.
    #[inline(always)]
    fn open(
        cx: &mut Cx,
        given: Option<Value>,
        direction: Direction,
        content: Content,
    ) -> Option<Handle> {
        let value = match (given, direction) {
            (Some(value), _) => value,
            (None, Direction::In) => Standard::Input.current(cx),
            (None, Direction::Out) => Standard::Output.current(cx),
        };
        match Handle::accept(value) {
            Some(handle) if handle.port.moves(direction, content) && handle.port.is_open() => {
                Some(handle)
            }
            _ => {
                refuse(cx, value, direction, content);
                None
            }
        }
    }

    /// Raises the failure of a read or a write.
    #[inline]
    fn check(&self, cx: &mut Cx, result: io::Result<()>) -> Option<()> {
        result.map_or_else(|error| self.fail(cx, error), Some)
    }

    #[cold]
    fn fail(&self, cx: &mut Cx, error: io::Error) -> Option<()> {
        let (kind, verb) = match self.port.direction {
            // Whoever read the output has all that they want.
            Direction::Out if error.kind() == ErrorKind::BrokenPipe => return cx.exit(0),
            Direction::Out => (FaultKind::IoWrite, "write"),
            Direction::In => (FaultKind::IoRead, "read"),
        };
        cx.fail_as(kind, format!("cannot {verb} ({})", reason(&error)), &[self.value])
    }
}

#[cold]
#[inline(never)]
fn refuse(cx: &mut Cx, value: Value, direction: Direction, content: Content) -> Option<()> {
    if value.as_foreign::<Port>().is_some_and(|port| port.moves(direction, content)) {
        return cx.fail("the port is closed", &[value]);
    }
    let expected = match (content, direction) {
        (Content::Text, Direction::In) => "a textual input port",
        (Content::Text, Direction::Out) => "a textual output port",
        (Content::Bytes, Direction::In) => "a binary input port",
        (Content::Bytes, Direction::Out) => "a binary output port",
    };
    cx.wrong_type(expected, value)
}

/// The system's words for `error`, fit for the middle of a message.
fn reason(error: &io::Error) -> String {
    let words = error.to_string().to_lowercase();
    words.split(" (os error").next().unwrap_or(&words).to_owned()
}

/// The `cells` of `sequence` from `start` to `end`, which default to its ends.
#[inline]
fn part<'a, T>(
    cx: &mut Cx,
    sequence: Value,
    cells: &'a [Cell<T>],
    start: Option<usize>,
    end: Option<usize>,
) -> Option<&'a [Cell<T>]> {
    Some(&cells[range::selected(cx, sequence, cells.len(), start, end)?])
}

/// A string of these bytes of UTF-8.
fn decode(cx: &mut Cx, bytes: &[u8]) -> Option<Value> {
    cx.reserve(bytes.len(), size_of::<char>())?;
    let text = if bytes.is_ascii() {
        Text::from_fn(cx, bytes.len(), |index| bytes[index].into())
    } else {
        Text::from_str(cx, &String::from_utf8_lossy(bytes))
    };
    Some(text.value())
}
