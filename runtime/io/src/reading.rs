//! Reading characters, bytes and data from ports.

use std::io;
use std::ops::Deref;

use crate::reader;
use cargo_scheme_core::io::demand::Demand;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::io::parking;
use cargo_scheme_core::io::port::{Content, Direction};
use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::primitives::ports::{Handle, decode, end_of, mismatch, part};
use cargo_scheme_core::value::{Bytevector, Text, Value};

/// An open input port.
struct Source(Handle);

impl Deref for Source {
    type Target = Handle;

    fn deref(&self) -> &Handle {
        &self.0
    }
}

impl Source {
    #[inline(always)]
    fn open(cx: &mut Cx, given: Option<Value>, content: Content) -> Option<Source> {
        let source = Handle::open(cx, given, Direction::In, content)?;
        // Not before text is asked for, since standard input gives bytes too.
        if content == Content::Text && source.port.may_start_with_mark() {
            let input = &mut *source.port.input.borrow_mut();
            input.pass_byte_order_mark();
            // Whether to wait is for the operation itself to say.
            if parking::is_on() && input.take_starvation() {
                parking::take_request();
            }
        }
        Some(Source(source))
    }

    /// Consumes the end of the input, unless a failure ended it.
    #[cold]
    fn pass_end(&self, cx: &mut Cx, input: &mut Input) -> Outcome {
        self.check_end(cx, input, Input::pass_end)
    }

    /// Sees the end of the input, unless a failure ended it.
    #[cold]
    fn see_end(&self, cx: &mut Cx, input: &mut Input) -> Outcome {
        self.check_end(cx, input, Input::take_error)
    }

    fn check_end(
        &self,
        cx: &mut Cx,
        input: &mut Input,
        take: fn(&mut Input) -> io::Result<()>,
    ) -> Outcome {
        if self.port.channel().is_some() && input.take_starvation() {
            return self.retry_when(cx, Demand::bytes(input.buffered().len() + 1));
        }
        let Err(error) = take(input) else { return Some(Value::EOF) };
        if mismatch(&error).is_some() {
            // R6RS leaves the port past the bytes at fault, so what came before them is lost.
            input.advance(input.buffered().len());
        }
        self.fail(cx, Direction::In, error)
    }

    /// Makes sure that the port will not starve the operation which has this demand.
    #[inline]
    fn secure(&self, cx: &mut Cx, input: &mut Input, mut demand: Demand) -> Option<()> {
        if !self.may_starve() || demand.is_met(input) {
            return Some(());
        }
        self.retry_when(cx, demand)
    }
}

fn byte_value(byte: u8) -> Value {
    Value::fixnum(byte.into())
}

/// The next byte, if it is in the buffer and is a whole item of `content`. It passes `count` bytes.
#[inline(always)]
fn buffered_byte(port: Option<Value>, content: Content, count: usize) -> Option<u8> {
    let mut input = Handle::ready(port, Direction::In, content)?.input.try_borrow_mut().ok()?;
    let byte = input.next_buffered().filter(|byte| content == Content::Bytes || byte.is_ascii())?;
    input.advance(count);
    Some(byte)
}

/// Defines the procedures that take, or only look at, one character or byte.
macro_rules! single_items {
    ($($name:ident: $content:ident, $count:literal, $value:expr, $next:expr, $at_end:ident;)*) => {$(
        #[inline(always)]
        fn $name(cx: &mut Cx, port: Option<Value>) -> Outcome {
            #[inline(never)]
            fn in_general(cx: &mut Cx, port: Option<Value>) -> Outcome {
                let source = Source::open(cx, port, Content::$content)?;
                let input = &mut *source.port.input.borrow_mut();
                $next(input).map($value).or_else(|| source.$at_end(cx, input))
            }
            match buffered_byte(port, Content::$content, $count) {
                Some(byte) => Some($value(byte.into())),
                None => in_general(cx, port),
            }
        }
    )*};
}

single_items! {
    read_char: Text, 1, Value::char, Input::read_char, pass_end;
    peek_char: Text, 0, Value::char, Input::peek_char, see_end;
    read_u8: Bytes, 1, byte_value, Input::read_byte, pass_end;
    peek_u8: Bytes, 0, byte_value, |input| Input::peek_byte(input, 0), see_end;
}

fn is_char_ready(cx: &mut Cx, port: Option<Value>) -> Option<bool> {
    Some(Handle::open(cx, port, Direction::In, Content::Text)?.port.input.borrow_mut().is_ready())
}

fn is_u8_ready(cx: &mut Cx, port: Option<Value>) -> Option<bool> {
    Some(Source::open(cx, port, Content::Bytes)?.port.input.borrow_mut().is_ready())
}

/// Reads up to a linefeed or `other_ending`, and passes it. A return takes a linefeed with it.
fn line(cx: &mut Cx, port: Option<Value>, other_ending: u8) -> Outcome {
    let source = Source::open(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    source.secure(cx, input, Demand::line(other_ending))?;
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

/// Reads `count` characters, or fewer at the end, and makes its result of them with `finish`.
fn characters(
    cx: &mut Cx,
    port: Option<Value>,
    count: usize,
    finish: &dyn Fn(&mut Cx, &[char]) -> Value,
) -> Outcome {
    let source = Source::open(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    source.secure(cx, input, Demand::characters(count))?;
    let mut chars = Vec::new();
    while chars.len() < count {
        let wanted = &input.buffered()[..input.buffered().len().min(count - chars.len())];
        if let length @ 1.. = wanted.iter().take_while(|byte| byte.is_ascii()).count() {
            cx.reserve(chars.len() + length, size_of::<char>())?;
            chars.extend(wanted[..length].iter().map(|&byte| char::from(byte)));
            input.advance(length);
            continue;
        }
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
    Some(finish(cx, &chars))
}

fn read_string(cx: &mut Cx, count: usize, port: Option<Value>) -> Outcome {
    characters(cx, port, count, &|cx, chars| Text::new(cx, chars).value())
}

/// Reads `count` bytes, or fewer at the end, and makes its result of them with `finish`.
fn bytes(
    cx: &mut Cx,
    port: Option<Value>,
    count: usize,
    finish: &dyn Fn(&mut Cx, &[u8]) -> Value,
) -> Outcome {
    let source = Source::open(cx, port, Content::Bytes)?;
    let input = &mut *source.port.input.borrow_mut();
    source.secure(cx, input, Demand::bytes(count))?;
    while let length = input.buffered().len()
        && length < count
    {
        cx.reserve(length, 1)?;
        if !input.extend() {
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
    target.check_mutable(cx)?;
    let cells = part(cx, target.value(), target.cells(), start, end)?;
    bytes(cx, port, cells.len(), &|_, bytes| {
        cells.iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
        Value::fixnum(bytes.len() as i64)
    })
}

fn read(cx: &mut Cx, port: Option<Value>) -> Outcome {
    let source = Source::open(cx, port, Content::Text)?;
    let input = &mut *source.port.input.borrow_mut();
    let result = if !source.may_starve() {
        reader::read(cx, input)
    } else {
        let attempt = input.attempt(|input| reader::read(cx, input));
        attempt.or_else(|| source.retry_when(cx, Demand::datum(input.buffered())))?
    };
    source.see_end(cx, input)?;
    match result {
        Ok(datum) => datum.or_else(|| source.pass_end(cx, input)),
        Err(message) => cx.fail_as(FaultKind::Lexical, message, &[source.value]),
    }
}

/// Lends `scan` the bytes of an input port, textual or binary, for a primitive that `Transfers`.
/// If the port starves meanwhile, nothing is consumed, and the primitive starts again.
pub fn scan_port<T>(
    cx: &mut Cx,
    port: Value,
    scan: impl FnOnce(&mut Cx, &mut Input) -> Option<T>,
) -> Option<T> {
    let content = cx.expect::<Handle>(port)?.port.content;
    let source = Source::open(cx, Some(port), content)?;
    let input = &mut *source.port.input.borrow_mut();
    let result = if !source.may_starve() {
        scan(cx, input)
    } else {
        let attempt = input.attempt(|input| scan(cx, input));
        attempt.or_else(|| source.retry_when(cx, Demand::bytes(input.buffered().len() + 1)))?
    }?;
    source.see_end(cx, input).and(Some(result))
}

// R6RS puts the port first, and always wants it.

#[inline(always)]
fn get_char(cx: &mut Cx, port: Value) -> Outcome {
    read_char(cx, Some(port))
}

#[inline(always)]
fn lookahead_char(cx: &mut Cx, port: Value) -> Outcome {
    peek_char(cx, Some(port))
}

#[inline(always)]
fn get_u8(cx: &mut Cx, port: Value) -> Outcome {
    read_u8(cx, Some(port))
}

#[inline(always)]
fn lookahead_u8(cx: &mut Cx, port: Value) -> Outcome {
    peek_u8(cx, Some(port))
}

fn get_line(cx: &mut Cx, port: Value) -> Outcome {
    line(cx, Some(port), b'\n')
}

fn get_string_n(cx: &mut Cx, port: Value, count: usize) -> Outcome {
    read_string(cx, count, Some(port))
}

pub(super) fn get_string_all(cx: &mut Cx, port: Value) -> Outcome {
    read_string(cx, usize::MAX, Some(port))
}

fn get_string_into(cx: &mut Cx, port: Value, target: Text, start: usize, count: usize) -> Outcome {
    target.check_mutable(cx)?;
    let start = Some(start);
    let cells = part(cx, target.value(), target.cells(), start, end_of(start, Some(count)))?;
    characters(cx, Some(port), count, &|_, chars| {
        cells.iter().zip(chars).for_each(|(cell, &c)| cell.set(c));
        Value::fixnum(chars.len() as i64)
    })
}

fn get_bytevector_n(cx: &mut Cx, port: Value, count: usize) -> Outcome {
    read_bytevector(cx, count, Some(port))
}

fn get_bytevector_into(
    cx: &mut Cx,
    port: Value,
    target: Bytevector,
    start: usize,
    count: usize,
) -> Outcome {
    read_into_bytevector(cx, target, Some(port), Some(start), end_of(Some(start), Some(count)))
}

fn get_bytevector_some(cx: &mut Cx, port: Value) -> Outcome {
    peek_u8(cx, Some(port))?;
    let available = cx.expect::<Handle>(port)?.port.input.borrow().buffered().len();
    read_bytevector(cx, available.max(1), Some(port))
}

fn get_bytevector_all(cx: &mut Cx, port: Value) -> Outcome {
    read_bytevector(cx, usize::MAX, Some(port))
}

fn is_port_eof(cx: &mut Cx, handle: Handle) -> Option<bool> {
    handle.check_goes(cx, Direction::In)?;
    let peek = if handle.port.content == Content::Text { peek_char } else { peek_u8 };
    Some(peek(cx, Some(handle.value))? == Value::EOF)
}

fn get_datum(cx: &mut Cx, port: Value) -> Outcome {
    read(cx, Some(port))
}

cargo_scheme_core::primitives! {
    checked {
        "read-char" => read_char([port]): Transfers;
        "peek-char" => peek_char([port]): Transfers;
        "read-u8" => read_u8([port]): Transfers;
        "peek-u8" => peek_u8([port]): Transfers;
        "char-ready?" => is_char_ready([port]): Transfers;
        "u8-ready?" => is_u8_ready([port]): Transfers;
        "read-line" => read_line([port]): Transfers;
        "read-string" => read_string(count [port]): Transfers;
        "read-bytevector" => read_bytevector(count [port]): Transfers;
        "read-bytevector!" => read_into_bytevector(target [port start end]): Transfers;
        "read" => read([port]): Transfers;
        "get-char" => get_char(port): Transfers;
        "lookahead-char" => lookahead_char(port): Transfers;
        "get-u8" => get_u8(port): Transfers;
        "lookahead-u8" => lookahead_u8(port): Transfers;
        "get-line" => get_line(port): Transfers;
        "get-string-n" => get_string_n(port count): Transfers;
        "get-string-all" => get_string_all(port): Transfers;
        "get-string-n!" => get_string_into(port target start count): Transfers;
        "get-bytevector-n" => get_bytevector_n(port count): Transfers;
        "get-bytevector-n!" => get_bytevector_into(port target start count): Transfers;
        "get-bytevector-some" => get_bytevector_some(port): Transfers;
        "get-bytevector-all" => get_bytevector_all(port): Transfers;
        "port-eof?" => is_port_eof(port): Transfers;
        "get-datum" => get_datum(port): Transfers;
    }
}
