//! An open socket, and the moving of its bytes.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream, UdpSocket};

use cargo_scheme_core::io::parking;
use cargo_scheme_core::io::port::Direction;
use cargo_scheme_core::io::waiting::Watch;

use crate::failure::named_error;
use crate::nonblocking::{CHUNK, append, unless_blocked, when_ready};
use crate::os;

pub enum Endpoint {
    Listener(TcpListener),
    Stream {
        stream: TcpStream,
        /// What has been received but not yet given: it was peeked at, or a signal cut a wait short.
        held: Vec<u8>,
    },
    Datagram {
        socket: UdpSocket,
        /// Whom a server answers: the sender of the last datagram.
        sender: Option<SocketAddr>,
    },
    Closed,
}

/// The flags of `send` and `recv`.
#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub is_urgent: bool,
    pub peeks: bool,
    pub waits_for_all: bool,
}

impl Endpoint {
    pub fn listener(listener: TcpListener) -> io::Result<Endpoint> {
        listener.set_nonblocking(true)?;
        os::lengthen_backlog(&listener)?;
        Ok(Endpoint::Listener(listener))
    }

    pub fn stream(stream: TcpStream) -> io::Result<Endpoint> {
        stream.set_nonblocking(true)?;
        // Each write is sent by itself, and Nagle's algorithm would hold up the second of a request.
        // Some systems refuse this once the peer has gone, which the next transfer reports.
        let _ = stream.set_nodelay(true);
        Ok(Endpoint::Stream { stream, held: Vec::new() })
    }

    pub fn datagram(socket: UdpSocket) -> io::Result<Endpoint> {
        socket.set_nonblocking(true)?;
        Ok(Endpoint::Datagram { socket, sender: None })
    }

    /// The error for an operation that this kind of socket does not have.
    fn unfit(&self) -> io::Error {
        match self {
            Endpoint::Listener(_) => named_error("ENOTCONN", "it only accepts connections"),
            Endpoint::Stream { .. } => named_error("EINVAL", "it is not a server"),
            Endpoint::Datagram { .. } => named_error("EOPNOTSUPP", "it is for datagrams"),
            Endpoint::Closed => named_error("EBADF", "the socket is closed"),
        }
    }

    pub fn watch(&self, direction: Direction) -> Option<Watch> {
        match self {
            Endpoint::Listener(listener) => Some(Watch::new(listener, direction)),
            Endpoint::Stream { stream, .. } => Some(Watch::new(stream, direction)),
            Endpoint::Datagram { socket, .. } => Some(Watch::new(socket, direction)),
            Endpoint::Closed => None,
        }
    }

    /// Has the threads that wait for it look again.
    pub fn stir(&self) {
        self.watch(Direction::In).into_iter().for_each(parking::stir);
    }

    /// Gives the new socket, and the address of its peer.
    pub fn accept(&self) -> io::Result<(Endpoint, SocketAddr)> {
        let Endpoint::Listener(listener) = self else { return Err(self.unfit()) };
        loop {
            match when_ready(Watch::new(listener, Direction::In), || listener.accept()) {
                // That client gave up while it was in the queue.
                Err(error) if error.kind() == ErrorKind::ConnectionAborted => {}
                result => return result.and_then(|(it, peer)| Ok((Endpoint::stream(it)?, peer))),
            }
        }
    }

    /// Waits until some of `bytes` can be sent, and gives how many were.
    pub fn send(&self, bytes: &[u8], flags: Flags) -> io::Result<usize> {
        match self {
            Endpoint::Stream { stream, .. } => {
                when_ready(Watch::new(stream, Direction::Out), || {
                    if flags.is_urgent {
                        os::send_urgent(stream, bytes)
                    } else {
                        (&*stream).write(bytes)
                    }
                })
            }
            Endpoint::Datagram { socket, sender } if !flags.is_urgent => {
                when_ready(Watch::new(socket, Direction::Out), || match sender {
                    Some(sender) if socket.peer_addr().is_err() => socket.send_to(bytes, sender),
                    _ => socket.send(bytes),
                })
            }
            _ => Err(self.unfit()),
        }
    }

    /// As [`Endpoint::send`], but it fails where that would wait for room in a stream.
    pub fn try_send(&self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Endpoint::Stream { stream, .. } => (&*stream).write(bytes),
            _ => parking::without(|| self.send(bytes, Flags::default())),
        }
    }

    pub fn send_all(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Endpoint::Stream { stream, .. } => os::send_all(stream, bytes),
            _ => self.send(bytes, Flags::default()).map(drop),
        }
    }

    /// Up to `size` bytes, and none at the end of a stream.
    pub fn receive(&mut self, size: usize, flags: Flags) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self {
            // The system does not wait for urgent data either.
            Endpoint::Stream { stream, .. } if flags.is_urgent => {
                append(&mut bytes, size, |room| os::receive_urgent(stream, room, flags.peeks))?;
            }
            Endpoint::Stream { stream, held } => {
                let least = if flags.waits_for_all { size } else { size.min(1) };
                gather(stream, held, least, size)?;
                bytes.extend_from_slice(&held[..size.min(held.len())]);
                if !flags.peeks {
                    *held = held.split_off(bytes.len());
                }
            }
            Endpoint::Datagram { socket, sender } if !flags.is_urgent => {
                let take = if flags.peeks { UdpSocket::peek_from } else { UdpSocket::recv_from };
                append(&mut bytes, CHUNK, |room| {
                    let watch = Watch::new(socket, Direction::In);
                    let (count, from) = when_ready(watch, || take(socket, room))?;
                    *sender = Some(from);
                    Ok(count)
                })?;
                bytes.truncate(size);
            }
            _ => return Err(self.unfit()),
        }
        Ok(bytes)
    }

    /// Whether [`Endpoint::receive`] would return without waiting.
    pub fn is_ready(&self) -> bool {
        let peeked = match self {
            Endpoint::Stream { stream, held } if held.is_empty() => stream.peek(&mut [0]),
            Endpoint::Datagram { socket, .. } => socket.peek(&mut [0]),
            _ => return true,
        };
        !peeked.is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
    }

    pub fn shut_down(&self, how: Shutdown) -> io::Result<()> {
        let result = match self {
            Endpoint::Listener(listener) => os::shut_down(listener, how),
            Endpoint::Stream { stream, .. } => stream.shutdown(how),
            Endpoint::Datagram { socket, .. } => os::shut_down(socket, how),
            Endpoint::Closed => Err(self.unfit()),
        };
        // Whether the peer has gone already is a race that the program cannot win.
        result.or_else(
            |error| if error.kind() == ErrorKind::NotConnected { Ok(()) } else { Err(error) },
        )
    }
}

/// Adds to `held` what has come, up to `most` bytes in all. It waits for `least`, or for the end.
fn gather(mut stream: &TcpStream, held: &mut Vec<u8>, least: usize, most: usize) -> io::Result<()> {
    let watch = Watch::new(stream, Direction::In);
    let mut read = |held: &mut Vec<u8>| append(held, most - held.len(), |room| stream.read(room));
    if (least..most).contains(&held.len()) {
        unless_blocked(read(held))?;
    }
    while held.len() < least && when_ready(watch, || read(held))? > 0 {}
    Ok(())
}
