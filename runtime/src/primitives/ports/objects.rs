//! Ports as objects: their sorts, the current ones, those in memory, and closing.

use super::{Handle, decode};
use crate::io::input::Input;
use crate::io::output::Output;
use crate::io::port::{Content, Device, Direction, Port, Standard};
use crate::machine::{Cx, Outcome};
use crate::value::{Bytevector, Text, Value};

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
    is_port_that(x, |port| port.direction == Direction::In)
}

#[inline(always)]
fn is_output_port(x: Value) -> bool {
    is_port_that(x, |port| port.direction == Direction::Out)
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
    Some(port.direction == Direction::In && port.is_open())
}

fn is_output_port_open(_: &mut Cx, Handle { port, .. }: Handle) -> Option<bool> {
    Some(port.direction == Direction::Out && port.is_open())
}

#[inline(always)]
fn input_port_parameter(cx: &mut Cx) -> Value {
    Standard::Input.parameter(cx)
}

#[inline(always)]
fn output_port_parameter(cx: &mut Cx) -> Value {
    Standard::Output.parameter(cx)
}

#[inline(always)]
fn error_port_parameter(cx: &mut Cx) -> Value {
    Standard::Error.parameter(cx)
}

fn close_port(cx: &mut Cx, handle: Handle) -> Option<()> {
    handle.check(cx, handle.port.close())
}

fn close_input_port(cx: &mut Cx, handle: Handle) -> Option<()> {
    match handle.port.direction {
        Direction::In => close_port(cx, handle),
        Direction::Out => cx.wrong_type("an input port", handle.value),
    }
}

fn close_output_port(cx: &mut Cx, handle: Handle) -> Option<()> {
    match handle.port.direction {
        Direction::Out => close_port(cx, handle),
        Direction::In => cx.wrong_type("an output port", handle.value),
    }
}

fn open_input_string(cx: &mut Cx, text: Text) -> Outcome {
    let input = Input::from_bytes(text.iter().collect::<String>().into());
    Some(Port::reading(input, Content::Text, Device::Memory).into_value(cx))
}

fn open_input_bytevector(cx: &mut Cx, bytes: Bytevector) -> Outcome {
    let input = Input::from_bytes(bytes.iter().collect());
    Some(Port::reading(input, Content::Bytes, Device::Memory).into_value(cx))
}

fn open_output_string(cx: &mut Cx) -> Outcome {
    Some(Port::writing(Output::default(), Content::Text, Device::Memory).into_value(cx))
}

fn open_output_bytevector(cx: &mut Cx) -> Outcome {
    Some(Port::writing(Output::default(), Content::Bytes, Device::Memory).into_value(cx))
}

impl Handle {
    fn gathers(&self, content: Content) -> bool {
        self.port.device == Device::Memory && self.port.moves(Direction::Out, content)
    }

    fn gathered_text(&self, cx: &mut Cx) -> Outcome {
        if !self.gathers(Content::Text) {
            return cx.wrong_type("a string output port", self.value);
        }
        decode(cx, self.port.output.borrow().contents())
    }
}

fn get_output_string(cx: &mut Cx, handle: Handle) -> Outcome {
    handle.gathered_text(cx)
}

/// As `get-output-string`, but the port starts afresh.
fn take_output_string(cx: &mut Cx, handle: Handle) -> Outcome {
    handle.gathered_text(cx).inspect(|_| handle.port.output.borrow_mut().clear())
}

fn get_output_bytevector(cx: &mut Cx, handle: Handle) -> Option<Bytevector> {
    if !handle.gathers(Content::Bytes) {
        return cx.wrong_type("a bytevector output port", handle.value);
    }
    Some(Bytevector::new(cx, handle.port.output.borrow().contents()))
}

primitives! {
    predicates {
        "port?" => is_port(x): Tests;
        "input-port?" => is_input_port(x): Tests;
        "output-port?" => is_output_port(x): Tests;
        "textual-port?" => is_textual_port(x): Tests;
        "binary-port?" => is_binary_port(x): Tests;
        "eof-object?" => is_eof_object(x): Tests;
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
        "close-port" => close_port(port): Writes;
        "close-input-port" => close_input_port(port): Writes;
        "close-output-port" => close_output_port(port): Writes;
        "open-input-string" => open_input_string(text): Allocates;
        "open-input-bytevector" => open_input_bytevector(bytes): Allocates;
        "open-output-string" => open_output_string(): Allocates;
        "open-output-bytevector" => open_output_bytevector(): Allocates;
        "get-output-string" => get_output_string(port): Allocates;
        "get-output-bytevector" => get_output_bytevector(port): Allocates;
        "%take-output-string" => take_output_string(port): Writes;
    }
}
