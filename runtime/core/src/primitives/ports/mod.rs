//! Input and output, and what its primitives share: finding the port, and reporting its failures.

pub mod custom;
pub mod objects;
pub mod writing;

use std::cell::Cell;
use std::io;

use crate::data::range;
use crate::io::port::{Content, Direction, Port, reason};
use crate::io::standard::StandardStream;
use crate::io::transcoding::Mismatch;
use crate::machine::{Cx, FaultKind};
use crate::value::{Argument, Symbol, Text, Value};

/// A port, and the value that stands for it in messages. It does not outlive the primitive.
#[derive(Clone, Copy)]
pub struct Handle {
    pub value: Value,
    pub port: &'static Port,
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
    pub fn open(
        cx: &mut Cx,
        given: Option<Value>,
        direction: Direction,
        content: Content,
    ) -> Option<Handle> {
        let value = match (given, direction) {
            (Some(value), _) => value,
            (None, Direction::In) => StandardStream::Input.current(cx),
            (None, Direction::Out) => StandardStream::Output.current(cx),
        };
        match Handle::accept(value) {
            Some(handle) if handle.port.is_ready(direction, content) => Some(handle),
            _ => Handle::turn(cx, value, direction, content),
        }
    }

    /// The same if it needs no call to tell. A fast path that makes none needs no stack frame.
    #[inline(always)]
    pub fn ready(
        given: Option<Value>,
        direction: Direction,
        content: Content,
    ) -> Option<&'static Port> {
        given?.as_foreign::<Port>().filter(|port| port.is_ready(direction, content))
    }

    /// What is not ready is an input/output port that faces the other way, or else a mistake.
    #[cold]
    #[inline(never)]
    fn turn(cx: &mut Cx, value: Value, direction: Direction, content: Content) -> Option<Handle> {
        let Some(handle) = Handle::accept(value).filter(|it| it.port.moves(direction, content))
        else {
            return refuse(cx, value, direction, content);
        };
        handle.check_open(cx)?;
        if let Some(service) = handle.service_before_turning(direction) {
            return handle.retry_after(cx, service);
        }
        let turned = handle.port.turning.map_or(Ok(()), |turn| turn(handle.port, direction));
        handle.check(cx, Direction::Out, turned)?;
        Some(handle)
    }

    pub fn check_open(&self, cx: &mut Cx) -> Option<()> {
        if self.port.is_open() { Some(()) } else { cx.fail("the port is closed", &[self.value]) }
    }

    pub fn check_goes(&self, cx: &mut Cx, direction: Direction) -> Option<()> {
        let expected = if direction == Direction::In { "an input port" } else { "an output port" };
        if self.port.goes(direction) { Some(()) } else { cx.wrong_type(expected, self.value) }
    }

    /// Raises the failure of a read or a write.
    #[inline]
    pub fn check(&self, cx: &mut Cx, direction: Direction, result: io::Result<()>) -> Option<()> {
        result.map_or_else(|error| self.fail(cx, direction, error), Some)
    }

    #[cold]
    pub fn fail<T>(&self, cx: &mut Cx, direction: Direction, error: io::Error) -> Option<T> {
        match mismatch(&error) {
            Some(it @ Mismatch::Undecodable) => {
                return cx.fail_as(FaultKind::IoDecoding, it.message(), &[self.value]);
            }
            Some(it @ Mismatch::Unencodable(c)) => {
                let irritants = [self.value, Value::char(c)];
                return cx.fail_as(FaultKind::IoEncoding, it.message(), &irritants);
            }
            None => {}
        }
        let (kind, verb) = match direction {
            Direction::Out if self.port.has_lost_its_reader(&error) => return cx.exit(0),
            Direction::Out => (FaultKind::IoWrite, "write"),
            Direction::In => (FaultKind::IoRead, "read"),
        };
        cx.fail_as(kind, format!("cannot {verb} ({})", reason(&error)), &[self.value])
    }
}

pub fn mismatch(error: &io::Error) -> Option<Mismatch> {
    error.get_ref()?.downcast_ref().copied()
}

fn refuse<T>(cx: &mut Cx, value: Value, direction: Direction, content: Content) -> Option<T> {
    let expected = match (content, direction) {
        (Content::Text, Direction::In) => "a textual input port",
        (Content::Text, Direction::Out) => "a textual output port",
        (Content::Bytes, Direction::In) => "a binary input port",
        (Content::Bytes, Direction::Out) => "a binary output port",
    };
    cx.wrong_type(expected, value)
}

/// One of a few values that programs name by symbols.
pub trait Named: Copy + PartialEq + 'static {
    const NAMES: &[(&str, Self)];

    fn named(value: Value) -> Option<Self> {
        let name = value.as_symbol()?.name();
        Self::NAMES.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    fn symbol(self, cx: &mut Cx) -> Value {
        let row = Self::NAMES.iter().find(|row| row.1 == self);
        row.map_or(Value::FALSE, |row| Symbol::intern(cx, row.0).value())
    }
}

/// The `cells` of `sequence` from `start` to `end`, which default to its ends.
#[inline]
pub fn part<'a, T>(
    cx: &mut Cx,
    sequence: Value,
    cells: &'a [Cell<T>],
    start: Option<usize>,
    end: Option<usize>,
) -> Option<&'a [Cell<T>]> {
    Some(&cells[range::selected(cx, sequence, cells.len(), start, end)?])
}

/// The end of `count` elements from `start`, which is how R6RS selects a part.
#[inline]
pub fn end_of(start: Option<usize>, count: Option<usize>) -> Option<usize> {
    start.zip(count).map(|(start, count)| start.saturating_add(count))
}

/// A string of these bytes of UTF-8.
#[inline]
pub fn decode(cx: &mut Cx, bytes: &[u8]) -> Option<Value> {
    cx.reserve(bytes.len(), size_of::<char>())?;
    Some(Text::from_utf8(cx, bytes).value())
}
