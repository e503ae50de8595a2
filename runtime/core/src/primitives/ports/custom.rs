//! Custom ports: what primitives ask of a port's server, and what the server does to the port.
//!
//! The server is a procedure in `(cargo-scheme r6rs custom-ports)`. It is the companion of the port's
//! object, and is called as `(server service port argument…)`.

use std::io::ErrorKind;
use std::rc::Rc;

use super::{Handle, decode, part};
use crate::io::custom::Channel;
use crate::io::demand::Demand;
use crate::io::input::Input;
use crate::io::output::{Buffering, Output};
use crate::io::parking;
use crate::io::port::{Content, Device, Direction, Port};
use crate::machine::{Cx, Outcome, signals};
use crate::value::{Bytevector, Symbol, Text, Value};

#[derive(Clone, Copy)]
pub enum Service {
    /// Read until the demand is met.
    Fill,
    /// Write all that is pending.
    Drain,
    /// Give back what was read ahead.
    Rewind,
    Position,
    Seek,
    Close,
}

impl Service {
    fn symbol(self, cx: &mut Cx) -> Value {
        const NAMES: [&str; 6] = ["fill", "drain", "rewind", "position", "seek", "close"];
        Symbol::intern(cx, NAMES[self as usize]).value()
    }
}

impl Handle {
    /// Leaves the rest of the operation, and its result, to the server.
    #[cold]
    pub fn hand_over<T>(&self, cx: &mut Cx, service: Service, more: &[Value]) -> Option<T> {
        let arguments = [&[service.symbol(cx), self.value], more].concat();
        cx.hand_over(self.server(), &arguments)
    }

    /// Has the operation start again, after the server has done its part.
    #[cold]
    pub fn retry_after<T>(&self, cx: &mut Cx, service: Service) -> Option<T> {
        let service = service.symbol(cx);
        cx.retry_after(self.server(), &[service, self.value])
    }

    /// Whether a read may have to stop and start again: for the server, a signal's handler or other threads.
    #[inline]
    pub fn may_starve(&self) -> bool {
        self.port.channel().is_some() || signals::are_handled() || parking::is_on()
    }

    #[cold]
    pub fn retry_when<T>(&self, cx: &mut Cx, demand: Demand) -> Option<T> {
        let Some(channel) = self.port.channel() else {
            return self.fail(cx, Direction::In, ErrorKind::Interrupted.into());
        };
        channel.demand.replace(demand);
        self.retry_after(cx, Service::Fill)
    }

    /// How many bytes have been flushed, but have yet to reach the port's procedure.
    #[inline]
    pub fn undelivered(&self) -> usize {
        self.port.channel().map_or(0, |channel| channel.outbox.borrow().len())
    }

    /// Ends an operation by having those bytes written.
    #[inline]
    pub fn deliver(&self, cx: &mut Cx) -> Option<()> {
        if self.undelivered() == 0 { Some(()) } else { self.hand_over(cx, Service::Drain, &[]) }
    }

    pub fn service_before_turning(&self, direction: Direction) -> Option<Service> {
        let channel = self.port.channel()?;
        if direction == Direction::In {
            let pending = self.port.output.borrow().contents().len() + self.undelivered();
            return (pending > 0).then_some(Service::Drain);
        }
        let can_rewind = channel.has_position && channel.can_seek;
        let is_ahead = channel.unread(&mut self.port.input.borrow_mut()) > 0;
        (can_rewind && is_ahead).then_some(Service::Rewind)
    }

    fn server(&self) -> Value {
        self.value.companion().unwrap_or(Value::FALSE)
    }

    fn device(&self, cx: &mut Cx) -> Option<&'static Channel> {
        self.port.channel().or_else(|| cx.wrong_type("a custom port", self.value))
    }
}

/// `abilities` lists those of `text`, `read`, `write`, `position` and `seek` that it has.
fn make_custom_port(cx: &mut Cx, name: Text, abilities: Value, server: Value) -> Outcome {
    let has = |name| abilities.items().filter_map(Value::as_symbol).any(|it| it.name() == name);
    let content = if has("text") { Content::Text } else { Content::Bytes };
    let channel =
        Rc::new(Channel::new(name.iter().collect(), content, has("position"), has("seek")));
    let input = has("read").then(|| Input::from_source(Box::new(Rc::clone(&channel))));
    let output =
        has("write").then(|| Output::to_sink(Box::new(Rc::clone(&channel)), Buffering::Block));
    let port = Port::new(input, output, content, Device::Custom(channel), None);
    Some(Rc::new(port).share(cx, Some(server)))
}

/// Gives the port the first `count` elements of `buffer`, or with none an end of file. Tells
/// whether the operation that is waiting can go on.
fn supply_port(cx: &mut Cx, handle: Handle, buffer: Value, count: usize) -> Option<bool> {
    let bytes: Vec<u8> = if let Some(text) = buffer.as_text() {
        let cells = part(cx, buffer, text.cells(), None, Some(count))?;
        cells.iter().map(|cell| cell.get()).collect::<String>().into()
    } else {
        let cells = cx.expect::<Bytevector>(buffer)?.cells();
        part(cx, buffer, cells, None, Some(count))?.iter().map(|cell| cell.get()).collect()
    };
    let (channel, input) = (handle.device(cx)?, &mut *handle.port.input.borrow_mut());
    cx.reserve(input.buffered().len(), 2)?;
    channel.supply(&bytes);
    Some(channel.demand.borrow_mut().is_met(input))
}

/// Takes all that is waiting to be written, as a string or a bytevector.
fn take_pending_output(cx: &mut Cx, handle: Handle) -> Outcome {
    let channel = handle.device(cx)?;
    handle.check(cx, Direction::Out, handle.port.output.borrow_mut().flush())?;
    let bytes = channel.outbox.take();
    match channel.content {
        Content::Text => decode(cx, &bytes),
        Content::Bytes => Some(Bytevector::new(cx, &bytes).value()),
    }
}

fn count_unread(cx: &mut Cx, handle: Handle) -> Option<usize> {
    Some(handle.device(cx)?.unread(&mut handle.port.input.borrow_mut()))
}

/// Drops what was read ahead, because the device is now at `position`. That of a textual device may
/// be any value, and is of no use here.
fn note_port_moved(cx: &mut Cx, handle: Handle, position: Value) -> Option<()> {
    if !handle.port.is_open() {
        return Some(());
    }
    let position = position.as_fixnum().and_then(|n| n.try_into().ok()).unwrap_or(0);
    handle.check(cx, Direction::In, handle.port.seek(position))
}

/// Closes the port without its server, and tells whether it was open.
fn shut_port(cx: &mut Cx, handle: Handle) -> Option<bool> {
    let was_open = handle.port.is_open();
    handle.check(cx, Direction::Out, handle.port.close()).map(|()| was_open)
}

primitives! {
    checked {
        "%make-custom-port" => make_custom_port(name abilities server): Allocates;
        "%port-supply!" => supply_port(port buffer count): Writes;
        "%port-take-pending!" => take_pending_output(port): Writes;
        "%port-unread" => count_unread(port): Writes;
        "%port-moved!" => note_port_moved(port position): Writes;
        "%port-shut!" => shut_port(port): Writes;
    }
}
