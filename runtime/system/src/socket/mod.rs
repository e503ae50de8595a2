//! The primitives of SRFI 106. The numbers here are those of the constants in `(srfi 106)`.
//!
//! Those that wait keep their progress in a foreign object, so they can be called again after a signal or a turn of
//! other threads.

mod addresses;
mod endpoint;
mod opening;
mod ports;

use std::cell::{Cell, RefCell};
use std::io;
use std::net::Shutdown;
use std::rc::Rc;

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Argument, Bytevector, Text, Value};
use cargo_scheme_io::files::with_descriptor;

use self::endpoint::{Endpoint, Flags};
use self::opening::Dialler;
use crate::failure::Attempt;
use crate::nonblocking::CHUNK;
use crate::os::{Family, Hints, Transport};
use crate::values::{foreign_argument, text};

/// Its ports hold clones.
#[derive(Clone)]
struct Socket {
    /// The address of its peer, or that of a server.
    name: Rc<str>,
    endpoint: Rc<RefCell<Endpoint>>,
}

foreign_argument!(Socket, "a socket");

impl Socket {
    fn make(cx: &mut Cx, name: &str, endpoint: Endpoint) -> Value {
        cx.new_foreign(Socket { name: name.into(), endpoint: Rc::new(endpoint.into()) })
    }
}

/// Gives the result of an operation on the socket at `address`, or raises its failure.
fn check<T>(
    cx: &mut Cx,
    who: &str,
    action: &str,
    address: &str,
    result: io::Result<T>,
) -> Option<T> {
    let address = if result.is_err() { text(cx, address) } else { Value::FALSE };
    Attempt::new(who, action, &[address]).check(cx, result)
}

// Constants

macro_rules! constants {
    ($($type:ty, $expected:literal: $($number:literal => $meaning:expr),*;)*) => {$(
        impl Argument for $type {
            const EXPECTED: &'static str = $expected;

            fn accept(value: Value) -> Option<Self> {
                match value.as_fixnum()? {
                    $($number => Some($meaning),)*
                    _ => None,
                }
            }
        }
    )*};
}

/// The transport that a protocol needs, if it needs one.
struct Protocol(Option<Transport>);

struct Sides(Shutdown);

constants! {
    Family, "an address family": 0 => Family::Any, 2 => Family::V4, 10 => Family::V6;
    Transport, "a socket domain": 1 => Transport::Stream, 2 => Transport::Datagram;
    Protocol, "an IP protocol":
        0 => Protocol(None), 6 => Protocol(Some(Transport::Stream)), 17 => Protocol(Some(Transport::Datagram));
    Sides, "a shutdown method":
        1 => Sides(Shutdown::Read), 2 => Sides(Shutdown::Write), 3 => Sides(Shutdown::Both);
}

/// Which of `bits` are set in `value`, if no others are.
fn decode<const N: usize>(value: Value, bits: [i64; N]) -> Option<[bool; N]> {
    let set = value.as_fixnum().filter(|set| set & !bits.iter().sum::<i64>() == 0)?;
    Some(bits.map(|bit| set & bit != 0))
}

impl Argument for Flags {
    const EXPECTED: &'static str = "a message type";

    fn accept(value: Value) -> Option<Flags> {
        let [is_urgent, peeks, waits_for_all] = decode(value, [1, 2, 256])?;
        Some(Flags { is_urgent, peeks, waits_for_all })
    }
}

fn hints(
    cx: &mut Cx,
    family: Family,
    transport: Transport,
    flags: Value,
    Protocol(needed): Protocol,
) -> Option<Hints> {
    if needed.is_some_and(|needed| needed != transport) {
        return cx.fail("the protocol is not one of that socket domain", &[]);
    }
    // Nothing in SRFI 106 shows a canonical name.
    let [_canonical_name, numeric_host, v4_mapped, all, address_config] =
        decode(flags, [2, 4, 8, 16, 32]).or_else(|| cx.wrong_type("address-info flags", flags))?;
    Some(Hints { family, transport, numeric_host, v4_mapped, all, address_config })
}

// Opening and closing

fn make_server_socket(
    cx: &mut Cx,
    service: Text,
    family: Family,
    transport: Transport,
    protocol: Protocol,
) -> Outcome {
    let hints = hints(cx, family, transport, Value::fixnum(0), protocol)?;
    let name = String::from(service);
    let listen = |_: &mut Cx| opening::listen(addresses::of_server(&name, hints)?, transport);
    let endpoint = with_descriptor(cx, listen)?;
    let endpoint = check(cx, "make-server-socket", "listen", &name, endpoint)?;
    Some(Socket::make(cx, &name, endpoint))
}

/// A client's socket before it is connected.
struct Client {
    name: String,
    dialler: RefCell<Dialler>,
}

foreign_argument!(Client, "a client");

fn find_peer(
    cx: &mut Cx,
    host: Text,
    service: Text,
    family: Family,
    transport: Transport,
    flags: Value,
    protocol: Protocol,
) -> Outcome {
    let hints = hints(cx, family, transport, flags, protocol)?;
    let (host, service) = (String::from(host), String::from(service));
    let name = if host.contains(':') {
        format!("[{host}]:{service}")
    } else {
        format!("{host}:{service}")
    };
    let addresses = with_descriptor(cx, |_| addresses::of_peer(&host, &service, hints))?;
    let addresses = check(cx, "make-client-socket", "find the address", &name, addresses)?;
    Some(cx.new_foreign(Client { name, dialler: Dialler::new(addresses, transport).into() }))
}

fn connect(cx: &mut Cx, client: &'static Client) -> Outcome {
    let endpoint = with_descriptor(cx, |_| client.dialler.borrow_mut().connect())?;
    let endpoint = check(cx, "make-client-socket", "connect", &client.name, endpoint)?;
    Some(Socket::make(cx, &client.name, endpoint))
}

fn accept(cx: &mut Cx, server: &'static Socket) -> Outcome {
    let accepted = with_descriptor(cx, |_| server.endpoint.borrow().accept())?;
    let (endpoint, peer) = check(cx, "socket-accept", "accept", &server.name, accepted)?;
    Some(Socket::make(cx, &peer.to_string(), endpoint))
}

fn shut_down(cx: &mut Cx, socket: &'static Socket, Sides(how): Sides) -> Option<()> {
    let result = socket.endpoint.borrow().shut_down(how);
    check(cx, "socket-shutdown", "shut down", &socket.name, result)
}

fn close(_: &mut Cx, socket: &'static Socket) -> Option<()> {
    socket.endpoint.replace(Endpoint::Closed).stir();
    Some(())
}

// Moving bytes

/// Sends some of the bytes from `start` on, and gives how many.
fn send(
    cx: &mut Cx,
    socket: &'static Socket,
    bytes: Bytevector,
    start: usize,
    mut flags: Flags,
) -> Option<usize> {
    // More than a datagram can hold, so that one which is too long is refused, and not cut.
    const MOST: usize = 4 * CHUNK;

    let rest = bytes.cells().get(start..).unwrap_or_default();
    let part: Vec<_> = rest.iter().take(MOST).map(Cell::get).collect();
    // Only the last byte is urgent.
    flags.is_urgent &= part.len() == rest.len();
    let count = socket.endpoint.borrow().send(&part, flags);
    check(cx, "socket-send", "send", &socket.name, count)
}

fn receive(cx: &mut Cx, socket: &'static Socket, size: usize, flags: Flags) -> Option<Bytevector> {
    if flags.waits_for_all {
        cx.reserve(size, 1)?;
    }
    let bytes = socket.endpoint.borrow_mut().receive(size, flags);
    let bytes = check(cx, "socket-recv", "receive", &socket.name, bytes)?;
    Some(Bytevector::new(cx, &bytes))
}

fn input_port(cx: &mut Cx, socket: &'static Socket) -> Outcome {
    Some(ports::input(socket).into_value(cx))
}

fn output_port(cx: &mut Cx, socket: &'static Socket) -> Outcome {
    Some(ports::output(socket).into_value(cx))
}

cargo_scheme_core::primitives! {
    checked {
        "make-server-socket" => make_server_socket(service family transport protocol): Opens;
        "make-client-socket" => find_peer(host service family transport flags protocol): Opens;
        "%socket-connect" => connect(client): Opens;
        "%socket-accept" => accept(server): Opens;
        "socket-shutdown" => shut_down(socket how): Writes;
        "%socket-close" => close(socket): Writes;
        "socket-send" => send(socket bytes start flags): Transfers;
        "socket-recv" => receive(socket size flags): Transfers;
        "%socket-input-port" => input_port(socket): Writes;
        "%socket-output-port" => output_port(socket): Writes;
    }
}
