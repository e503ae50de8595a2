//! Ports as objects: their sorts, the current ones, those in memory, and closing.

use std::io::ErrorKind;

use super::custom::Service;
use super::{Handle, Named, decode};
use crate::io::input::Input;
use crate::io::output::{Buffering, Output};
use crate::io::port::{Content, Device, Direction, Port};
use crate::io::standard::StandardStream;
use crate::machine::{Cx, Outcome};
use crate::value::{Argument, Bytevector, Text, Value};

#[inline(always)]
fn is_eof_object(x: Value) -> bool {
    x == Value::EOF
}

#[inline(always)]
fn eof_object(_: &mut Cx) -> Value {
    Value::EOF
}

#[inline(never)]
fn is_port_that(x: Value, test: fn(&Port) -> bool) -> bool {
    x.as_foreign::<Port>().is_some_and(test)
}

#[inline(always)]
fn is_port(x: Value) -> bool {
    is_port_that(x, |_| true)
}

#[inline(always)]
fn is_input_port(x: Value) -> bool {
    is_port_that(x, |port| port.goes(Direction::In))
}

#[inline(always)]
fn is_output_port(x: Value) -> bool {
    is_port_that(x, |port| port.goes(Direction::Out))
}

#[inline(always)]
fn is_textual_port(x: Value) -> bool {
    is_port_that(x, |port| port.content == Content::Text)
}

#[inline(always)]
fn is_binary_port(x: Value) -> bool {
    is_port_that(x, |port| port.content == Content::Bytes)
}

fn is_input_port_open(_: &mut Cx, Handle { port, .. }: Handle) -> Option<bool> {
    Some(port.goes(Direction::In) && port.is_open())
}

fn is_output_port_open(_: &mut Cx, Handle { port, .. }: Handle) -> Option<bool> {
    Some(port.goes(Direction::Out) && port.is_open())
}

#[inline(always)]
fn input_port_parameter(cx: &mut Cx) -> Value {
    StandardStream::Input.parameter(cx)
}

#[inline(always)]
fn output_port_parameter(cx: &mut Cx) -> Value {
    StandardStream::Output.parameter(cx)
}

#[inline(always)]
fn error_port_parameter(cx: &mut Cx) -> Value {
    StandardStream::Error.parameter(cx)
}

fn standard_input_port(cx: &mut Cx) -> Outcome {
    Some(StandardStream::Input.port(cx, Content::Bytes).into_value(cx))
}

fn standard_output_port(cx: &mut Cx) -> Outcome {
    Some(StandardStream::Output.port(cx, Content::Bytes).into_value(cx))
}

fn standard_error_port(cx: &mut Cx) -> Outcome {
    Some(StandardStream::Error.port(cx, Content::Bytes).into_value(cx))
}

impl Named for Buffering {
    const NAMES: &[(&str, Self)] =
        &[("none", Buffering::None), ("line", Buffering::Line), ("block", Buffering::Block)];
}

impl Argument for Buffering {
    const EXPECTED: &'static str = "a buffer mode";

    fn accept(value: Value) -> Option<Buffering> {
        Buffering::named(value)
    }
}

#[inline(always)]
fn is_buffer_mode(x: Value) -> bool {
    Buffering::named(x).is_some()
}

fn output_port_buffer_mode(cx: &mut Cx, handle: Handle) -> Outcome {
    handle.check_goes(cx, Direction::Out)?;
    Some(handle.port.output.borrow().buffering().symbol(cx))
}

fn close_port(cx: &mut Cx, handle: Handle) -> Option<()> {
    if handle.port.channel().is_some() {
        return handle.hand_over(cx, Service::Close, &[]);
    }
    let drained = handle.port.output.borrow_mut().drain();
    let must_wait = drained.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted);
    let result = if must_wait { drained } else { drained.and(handle.port.close()) };
    handle.check(cx, Direction::Out, result)
}

fn close_input_port(cx: &mut Cx, handle: Handle) -> Option<()> {
    handle.check_goes(cx, Direction::In)?;
    close_port(cx, handle)
}

fn close_output_port(cx: &mut Cx, handle: Handle) -> Option<()> {
    handle.check_goes(cx, Direction::Out)?;
    close_port(cx, handle)
}

fn open_input_string(cx: &mut Cx, text: Text) -> Outcome {
    let input = Input::from_bytes(text.to_utf8());
    Some(Port::reading(input, Content::Text, Device::String).into_value(cx))
}

fn open_input_bytevector(cx: &mut Cx, bytes: Bytevector) -> Outcome {
    let input = Input::from_bytes(bytes.iter().collect());
    Some(Port::reading(input, Content::Bytes, Device::Bytevector).into_value(cx))
}

fn open_output_string(cx: &mut Cx) -> Outcome {
    Some(Port::writing(Output::default(), Content::Text, Device::String).into_value(cx))
}

fn open_output_bytevector(cx: &mut Cx) -> Outcome {
    Some(Port::writing(Output::default(), Content::Bytes, Device::Bytevector).into_value(cx))
}

fn get_output_string(cx: &mut Cx, Handle { value, port }: Handle) -> Outcome {
    if !(matches!(port.device, Device::String) && port.goes(Direction::Out)) {
        return cx.wrong_type("a string output port", value);
    }
    port.with_gathered(|text| decode(cx, text))
}

fn get_output_bytevector(cx: &mut Cx, Handle { value, port }: Handle) -> Option<Bytevector> {
    if !(matches!(port.device, Device::Bytevector) && port.goes(Direction::Out)) {
        return cx.wrong_type("a bytevector output port", value);
    }
    Some(port.with_gathered(|bytes| Bytevector::new(cx, bytes)))
}

// In R6RS the port starts afresh each time.

fn take_output_string(cx: &mut Cx, handle: Handle) -> Outcome {
    get_output_string(cx, handle).inspect(|_| handle.port.forget_gathered())
}

fn take_output_bytevector(cx: &mut Cx, handle: Handle) -> Option<Bytevector> {
    get_output_bytevector(cx, handle).inspect(|_| handle.port.forget_gathered())
}

primitives! {
    predicates {
        "port?" => is_port(x): Tests;
        "input-port?" => is_input_port(x): Tests;
        "output-port?" => is_output_port(x): Tests;
        "textual-port?" => is_textual_port(x): Tests;
        "binary-port?" => is_binary_port(x): Tests;
        "eof-object?" => is_eof_object(x): Tests;
        "buffer-mode?" => is_buffer_mode(x): Tests;
    }
    total {
        "eof-object" => eof_object(): Tests;
        "%current-input-port" => input_port_parameter(): Allocates;
        "%current-output-port" => output_port_parameter(): Allocates;
        "%current-error-port" => error_port_parameter(): Allocates;
    }
    checked {
        "input-port-open?" => is_input_port_open(port): Reads;
        "output-port-open?" => is_output_port_open(port): Reads;
        "output-port-buffer-mode" => output_port_buffer_mode(port): Allocates;
        "standard-input-port" => standard_input_port(): Allocates;
        "standard-output-port" => standard_output_port(): Allocates;
        "standard-error-port" => standard_error_port(): Allocates;
        "close-port" => close_port(port): Transfers;
        "close-input-port" => close_input_port(port): Transfers;
        "close-output-port" => close_output_port(port): Transfers;
        "open-input-string" => open_input_string(text): Allocates;
        "open-input-bytevector" => open_input_bytevector(bytes): Allocates;
        "open-output-string" => open_output_string(): Allocates;
        "open-output-bytevector" => open_output_bytevector(): Allocates;
        "get-output-string" => get_output_string(port): Allocates;
        "get-output-bytevector" => get_output_bytevector(port): Allocates;
        "%take-output-string" => take_output_string(port): Writes;
        "%take-output-bytevector" => take_output_bytevector(port): Writes;
    }
}
