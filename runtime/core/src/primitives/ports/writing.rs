//! Writing characters, bytes and data to ports.

use std::cell::Cell;

use super::{Handle, end_of, part};
use crate::io::output::{BLOCK, Output};
use crate::io::port::{Content, Device, Direction};
use crate::io::printer::{Printer, Style};
use crate::io::standard::StandardStream;
use crate::machine::{Cx, Singleton};
use crate::number::Digits;
use crate::value::{Bytevector, Record, Text, Value};

impl Handle {
    #[inline(always)]
    fn sink(cx: &mut Cx, given: Option<Value>, content: Content) -> Option<Handle> {
        Handle::open(cx, given, Direction::Out, content)
    }

    /// Adds to the port's buffer, and passes that on if it is time.
    #[inline(always)]
    fn put(&self, cx: &mut Cx, add: impl FnOnce(&mut Output)) -> Option<()> {
        let output = &mut *self.port.output.borrow_mut();
        add(output);
        if output.is_due() { self.pass_on(cx, output) } else { Some(()) }
    }

    #[cold]
    #[inline(never)]
    fn pass_on(self, cx: &mut Cx, output: &mut Output) -> Option<()> {
        self.settle(cx, output)?;
        if output.has_backlog() {
            return cx.hand_over(procedure::flush_output_port.value(), &[self.value]);
        }
        self.deliver(cx)
    }

    fn settle(&self, cx: &mut Cx, output: &mut Output) -> Option<()> {
        self.check(cx, Direction::Out, output.settle())?;
        self.port.charge_to(cx, output);
        // What stays in memory may double before it is due again.
        cx.reserve(output.contents().len() + self.undelivered(), 2)
    }
}

/// Puts one byte, if that takes no call.
#[inline(always)]
fn try_put(port: Option<Value>, content: Content, byte: u8) -> bool {
    Handle::ready(port, Direction::Out, content)
        .is_some_and(|port| port.output.try_borrow_mut().is_ok_and(|mut it| it.try_put_byte(byte)))
}

#[inline(always)]
fn write_char(cx: &mut Cx, c: char, port: Option<Value>) -> Option<()> {
    #[inline(never)]
    fn in_general(cx: &mut Cx, c: char, port: Option<Value>) -> Option<()> {
        Handle::sink(cx, port, Content::Text)?.put(cx, |output| output.put_char(c))
    }
    if c.is_ascii() && try_put(port, Content::Text, c as u8) {
        Some(())
    } else {
        in_general(cx, c, port)
    }
}

fn newline(cx: &mut Cx, port: Option<Value>) -> Option<()> {
    write_char(cx, '\n', port)
}

fn write_string(
    cx: &mut Cx,
    text: Text,
    port: Option<Value>,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    let sink = Handle::sink(cx, port, Content::Text)?;
    let chars = part(cx, text.value(), text.cells(), start, end)?;
    sink.put(cx, |output| output.put_chars(chars.iter().map(Cell::get)))
}

#[inline(always)]
fn write_u8(cx: &mut Cx, byte: u8, port: Option<Value>) -> Option<()> {
    #[inline(never)]
    fn in_general(cx: &mut Cx, byte: u8, port: Option<Value>) -> Option<()> {
        Handle::sink(cx, port, Content::Bytes)?.put(cx, |output| output.put_byte(byte))
    }
    if try_put(port, Content::Bytes, byte) { Some(()) } else { in_general(cx, byte, port) }
}

fn write_bytevector(
    cx: &mut Cx,
    bytes: Bytevector,
    port: Option<Value>,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    let sink = Handle::sink(cx, port, Content::Bytes)?;
    let bytes = part(cx, bytes.value(), bytes.cells(), start, end)?;
    sink.put(cx, |output| output.put_all(bytes.iter().map(Cell::get)))
}

/// Prints a block at a time: the text of shared data can be far larger than memory.
fn print(cx: &mut Cx, value: Value, port: Option<Value>, style: Style) -> Option<()> {
    let sink = Handle::sink(cx, port, Content::Text)?;
    if let Some(n) = value.as_fixnum().filter(|_| Printer::is_plain(cx)) {
        sink.put(cx, |output| output.put_bytes(Digits::new(n, 10).as_bytes()))?;
        return sink.deliver(cx);
    }
    let mut printer = Printer::for_program(cx, value, style);
    let mut block = String::with_capacity(64);
    loop {
        let is_done = printer.print(&mut block, BLOCK);
        if printer.deferred.is_some() {
            return print_with_writers(cx, printer, block, sink, style);
        } else if is_done {
            sink.put(cx, |output| output.put_bytes(block.as_bytes()))?;
            return sink.deliver(cx);
        }
        // The printer cannot be suspended, so a custom port gets all its blocks at the end.
        let output = &mut *sink.port.output.borrow_mut();
        output.put_bytes(block.as_bytes());
        sink.settle(cx, output)?;
        block.clear();
    }
}

/// Leaves the rest to Scheme, as a list of texts and of the records that have writers.
#[cold]
fn print_with_writers(
    cx: &mut Cx,
    mut printer: Printer,
    mut text: String,
    sink: Handle,
    style: Style,
) -> Option<()> {
    let (mut parts, mut is_done) = (Vec::new(), false);
    loop {
        cx.reserve(text.len(), size_of::<char>())?;
        parts.push(Text::from_str(cx, &std::mem::take(&mut text)).value());
        parts.extend(printer.deferred.take().map(Record::value));
        if is_done {
            break;
        }
        is_done = printer.print(&mut text, BLOCK);
    }
    let arguments = [cx.list(&parts), sink.value, Value::boolean(style != Style::Display)];
    cx.hand_over(cx.hook(Singleton::RecordPrinter).unwrap_or(Value::FALSE), &arguments)
}

fn display(cx: &mut Cx, value: Value, port: Option<Value>) -> Option<()> {
    match (value.as_text(), value.as_char()) {
        (Some(text), _) => write_string(cx, text, port, None, None),
        (_, Some(c)) => write_char(cx, c, port),
        _ => print(cx, value, port, Style::Display),
    }
}

fn write(cx: &mut Cx, value: Value, port: Option<Value>) -> Option<()> {
    print(cx, value, port, Style::Write)
}

fn write_shared(cx: &mut Cx, value: Value, port: Option<Value>) -> Option<()> {
    print(cx, value, port, Style::Shared)
}

fn write_simple(cx: &mut Cx, value: Value, port: Option<Value>) -> Option<()> {
    print(cx, value, port, Style::Simple)
}

fn flush_output_port(cx: &mut Cx, port: Option<Value>) -> Option<()> {
    let port = port.unwrap_or_else(|| StandardStream::Output.current(cx));
    let sink: Handle = cx.expect(port)?;
    sink.check_goes(cx, Direction::Out)?;
    sink.check_open(cx)?;
    sink.check(cx, Direction::Out, sink.port.output.borrow_mut().drain())?;
    sink.deliver(cx)
}

fn is_at_line_start(cx: &mut Cx, handle: Handle) -> Option<bool> {
    handle.check_goes(cx, Direction::Out)?;
    Some(handle.port.output.borrow().is_at_line_start())
}

fn string_port_column(cx: &mut Cx, handle: Handle) -> Option<usize> {
    if !matches!(handle.port.device, Device::String) {
        return cx.wrong_type("a string port", handle.value);
    }
    Some(handle.port.output.borrow_mut().column())
}

// R6RS puts the port first, and always wants it.

#[inline(always)]
fn put_char(cx: &mut Cx, port: Value, c: char) -> Option<()> {
    write_char(cx, c, Some(port))
}

pub fn put_string(
    cx: &mut Cx,
    port: Value,
    text: Text,
    start: Option<usize>,
    count: Option<usize>,
) -> Option<()> {
    write_string(cx, text, Some(port), start, end_of(start, count))
}

fn put_bytevector(
    cx: &mut Cx,
    port: Value,
    bytes: Bytevector,
    start: Option<usize>,
    count: Option<usize>,
) -> Option<()> {
    write_bytevector(cx, bytes, Some(port), start, end_of(start, count))
}

#[inline(always)]
fn put_u8(cx: &mut Cx, port: Value, byte: u8) -> Option<()> {
    write_u8(cx, byte, Some(port))
}

fn put_datum(cx: &mut Cx, port: Value, value: Value) -> Option<()> {
    write(cx, value, Some(port))
}

primitives! {
    checked {
        "write-char" => write_char(c [port]): Transfers;
        "newline" => newline([port]): Transfers;
        "write-string" => write_string(text [port start end]): Transfers;
        "write-u8" => write_u8(byte [port]): Transfers;
        "write-bytevector" => write_bytevector(bytes [port start end]): Transfers;
        "display" => display(value [port]): Transfers;
        "write" => write(value [port]): Transfers;
        "write-shared" => write_shared(value [port]): Transfers;
        "write-simple" => write_simple(value [port]): Transfers;
        "flush-output-port" => flush_output_port([port]): Transfers;
        "%port-at-line-start?" => is_at_line_start(port): Writes;
        "%string-port-column" => string_port_column(port): Writes;
        "put-char" => put_char(port c): Transfers;
        "put-string" => put_string(port text [start count]): Transfers;
        "put-u8" => put_u8(port byte): Transfers;
        "put-bytevector" => put_bytevector(port bytes [start count]): Transfers;
        "put-datum" => put_datum(port value): Transfers;
    }
}
