//! Reading characters, bytes and data from ports.

use super::{Handle, decode, part};
use crate::io::input::Input;
use crate::io::port::{Content, Direction};
use crate::io::reader;
use crate::machine::{Cx, FaultKind, Outcome};
use crate::value::{Bytevector, Text, Value};

impl Handle {
    #[inline(always)]
    fn source(cx: &mut Cx, given: Option<Value>, content: Content) -> Option<Handle> {
        Handle::open(cx, given, Direction::In, content)
    }

    /// Consumes the end of the input, unless a failure ended it.
    #[cold]
    fn pass_end(&self, cx: &mut Cx, input: &mut Input) -> Outcome {
        self.check(cx, input.pass_end()).map(|()| Value::EOF)
    }

    /// Sees the end of the input, unless a failure ended it.
    #[cold]
    fn see_end(&self, cx: &mut Cx, input: &mut Input) -> Outcome {
        self.check(cx, input.take_error()).map(|()| Value::EOF)
    }
}

fn byte_value(byte: u8) -> Value {
    Value::fixnum(byte.into())
}

#[inline]
fn read_char(cx: &mut Cx, port: Option<Value>) -> Outcome {
    let source = Handle::source(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    input.read_char().map(Value::char).or_else(|| source.pass_end(cx, input))
}

#[inline]
fn peek_char(cx: &mut Cx, port: Option<Value>) -> Outcome {
    let source = Handle::source(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    input.peek_char().map(Value::char).or_else(|| source.see_end(cx, input))
}

fn read_u8(cx: &mut Cx, port: Option<Value>) -> Outcome {
    let source = Handle::source(cx, port, Content::Bytes)?;
    let input = &mut *source.port.input.borrow_mut();
    input.read_byte().map(byte_value).or_else(|| source.pass_end(cx, input))
}

fn peek_u8(cx: &mut Cx, port: Option<Value>) -> Outcome {
    let source = Handle::source(cx, port, Content::Bytes)?;
    let input = &mut *source.port.input.borrow_mut();
    input.peek_byte(0).map(byte_value).or_else(|| source.see_end(cx, input))
}

fn is_char_ready(cx: &mut Cx, port: Option<Value>) -> Option<bool> {
    Some(Handle::source(cx, port, Content::Text)?.port.input.borrow_mut().is_ready())
}

fn is_u8_ready(cx: &mut Cx, port: Option<Value>) -> Option<bool> {
    Some(Handle::source(cx, port, Content::Bytes)?.port.input.borrow_mut().is_ready())
}

/// Reads up to a linefeed or `other_ending`, and passes it. A return takes a linefeed with it.
fn line(cx: &mut Cx, port: Option<Value>, other_ending: u8) -> Outcome {
    let source = Handle::source(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    let mut length = 0;
    while input.peek_byte(length).is_some() {
        let unseen = &input.buffered()[length..];
        let Some(more) = unseen.iter().position(|&byte| byte == b'\n' || byte == other_ending)
        else {
            length += unseen.len();
            cx.reserve(length, size_of::<char>())?;
            continue;
        };
        length += more;
        let text = decode(cx, &input.buffered()[..length])?;
        input.advance(length);
        if input.read_byte() == Some(b'\r') && input.peek_byte(0) == Some(b'\n') {
            input.advance(1);
        }
        return Some(text);
    }
    if length == 0 {
        return source.pass_end(cx, input);
    }
    source.see_end(cx, input)?;
    decode(cx, input.buffered()).inspect(|_| input.advance(length))
}

fn read_line(cx: &mut Cx, port: Option<Value>) -> Outcome {
    line(cx, port, b'\r')
}

fn read_string(cx: &mut Cx, count: usize, port: Option<Value>) -> Outcome {
    let source = Handle::source(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    let mut chars = Vec::new();
    while chars.len() < count {
        match input.read_char() {
            Some(c) => chars.push(c),
            None if chars.is_empty() => return source.pass_end(cx, input),
            None => {
                source.see_end(cx, input)?;
                break;
            }
        }
        if chars.len().is_power_of_two() {
            cx.reserve(chars.len(), size_of::<char>())?;
        }
    }
    Some(Text::new(cx, &chars).value())
}

/// Reads `count` bytes, or fewer at the end, and makes its result of them with `finish`.
fn bytes(
    cx: &mut Cx,
    port: Option<Value>,
    count: usize,
    finish: &dyn Fn(&mut Cx, &[u8]) -> Value,
) -> Outcome {
    let source = Handle::source(cx, port, Content::Bytes)?;
    let input = &mut *source.port.input.borrow_mut();
    while let length = input.buffered().len()
        && length < count
    {
        cx.reserve(length, 1)?;
        if input.peek_byte(length).is_none() {
            if length == 0 {
                return source.pass_end(cx, input);
            }
            source.see_end(cx, input)?;
            break;
        }
    }
    let length = count.min(input.buffered().len());
    let result = finish(cx, &input.buffered()[..length]);
    input.advance(length);
    Some(result)
}

fn read_bytevector(cx: &mut Cx, count: usize, port: Option<Value>) -> Outcome {
    bytes(cx, port, count, &|cx, bytes| Bytevector::new(cx, bytes).value())
}

fn read_into_bytevector(
    cx: &mut Cx,
    target: Bytevector,
    port: Option<Value>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome {
    let cells = part(cx, target.value(), target.cells(), start, end)?;
    bytes(cx, port, cells.len(), &|_, bytes| {
        cells.iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
        Value::fixnum(bytes.len() as i64)
    })
}

fn read(cx: &mut Cx, port: Option<Value>) -> Outcome {
    let source = Handle::source(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    let result = reader::read(cx, input);
    source.check(cx, input.take_error())?;
    match result {
        Ok(datum) => datum.or_else(|| source.pass_end(cx, input)),
        Err(message) => cx.fail_as(FaultKind::Lexical, message, &[source.value]),
    }
}

// R6RS puts the port first, and always wants it.

fn get_char(cx: &mut Cx, port: Value) -> Outcome {
    read_char(cx, Some(port))
}

fn lookahead_char(cx: &mut Cx, port: Value) -> Outcome {
    peek_char(cx, Some(port))
}

fn get_u8(cx: &mut Cx, port: Value) -> Outcome {
    read_u8(cx, Some(port))
}

fn lookahead_u8(cx: &mut Cx, port: Value) -> Outcome {
    peek_u8(cx, Some(port))
}

fn get_line(cx: &mut Cx, port: Value) -> Outcome {
    line(cx, Some(port), b'\n')
}

fn get_string_n(cx: &mut Cx, port: Value, count: usize) -> Outcome {
    read_string(cx, count, Some(port))
}

fn get_string_all(cx: &mut Cx, port: Value) -> Outcome {
    read_string(cx, usize::MAX, Some(port))
}

fn get_datum(cx: &mut Cx, port: Value) -> Outcome {
    read(cx, Some(port))
}

primitives! {
    checked {
        "read-char" => read_char([port]): Writes;
        "peek-char" => peek_char([port]): Writes;
        "read-u8" => read_u8([port]): Writes;
        "peek-u8" => peek_u8([port]): Writes;
        "char-ready?" => is_char_ready([port]): Writes;
        "u8-ready?" => is_u8_ready([port]): Writes;
        "read-line" => read_line([port]): Writes;
        "read-string" => read_string(count [port]): Writes;
        "read-bytevector" => read_bytevector(count [port]): Writes;
        "read-bytevector!" => read_into_bytevector(target [port start end]): Writes;
        "read" => read([port]): Writes;
        "get-char" => get_char(port): Writes;
        "lookahead-char" => lookahead_char(port): Writes;
        "get-u8" => get_u8(port): Writes;
        "lookahead-u8" => lookahead_u8(port): Writes;
        "get-line" => get_line(port): Writes;
        "get-string-n" => get_string_n(port count): Writes;
        "get-string-all" => get_string_all(port): Writes;
        "get-datum" => get_datum(port): Writes;
    }
}
