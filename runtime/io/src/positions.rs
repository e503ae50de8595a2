//! Asking where a port stands, and moving it.

use std::io::ErrorKind;

use cargo_scheme_core::io::port::{Content, Direction};
use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::primitives::ports::Handle;
use cargo_scheme_core::primitives::ports::custom::Service;
use cargo_scheme_core::value::Value;

fn port_has_position(_: &mut Cx, handle: Handle) -> Option<bool> {
    Some(handle.port.has_position())
}

fn port_can_seek(_: &mut Cx, handle: Handle) -> Option<bool> {
    Some(handle.port.can_seek())
}

fn port_position(cx: &mut Cx, handle: Handle) -> Outcome {
    handle.check_open(cx)?;
    match (handle.port.channel(), handle.port.position()) {
        (Some(channel), _) if channel.has_position => handle.hand_over(cx, Service::Position, &[]),
        (None, Ok(position)) => Some(Value::fixnum(position as i64)),
        _ => cx.wrong_type("a port that can tell its position", handle.value),
    }
}

fn set_port_position(cx: &mut Cx, handle: Handle, position: Value) -> Option<()> {
    let Handle { value, port } = handle;
    handle.check_open(cx)?;
    if !port.can_seek() {
        return cx.wrong_type("a port whose position can be set", value);
    }
    if port.channel().is_some_and(|channel| channel.content == Content::Text) {
        return handle.hand_over(cx, Service::Seek, &[position]);
    }
    let refuse = |cx: &mut Cx| {
        cx.fail_as(FaultKind::IoPosition, "the port has no such position", &[value, position])
    };
    let index = match position.as_fixnum() {
        Some(index @ 0..) => index as u64,
        None if position.as_bignum().is_none() => return cx.wrong_type("a position", position),
        _ => return refuse(cx),
    };
    if port.channel().is_some() {
        return handle.hand_over(cx, Service::Seek, &[position]);
    }
    handle.check(cx, Direction::Out, port.output.borrow_mut().flush())?;
    match port.seek(index) {
        Err(error) if error.kind() == ErrorKind::InvalidInput => refuse(cx),
        result => handle.check(cx, Direction::In, result),
    }
}

cargo_scheme_core::primitives! {
    checked {
        "port-has-port-position?" => port_has_position(port): Writes;
        "port-has-set-port-position!?" => port_can_seek(port): Writes;
        "port-position" => port_position(port): Transfers;
        "set-port-position!" => set_port_position(port position): Transfers;
    }
}
