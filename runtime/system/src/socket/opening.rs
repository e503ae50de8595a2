//! Making the sockets of servers and clients.

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::vec;

use cargo_scheme_core::io::port::Direction;
use cargo_scheme_core::io::waiting::Watch;

use super::addresses::none_found;
use super::endpoint::Endpoint;
use crate::nonblocking::when_ready;
use crate::os::{self, Transport};

/// Binds the first of `addresses` that this machine has. One that is taken is not passed over, or two
/// servers would answer to one name.
pub fn listen(addresses: Vec<SocketAddr>, transport: Transport) -> io::Result<Endpoint> {
    let mut result = Err(none_found());
    for address in addresses {
        result = match transport {
            Transport::Stream => TcpListener::bind(address).and_then(Endpoint::listener),
            Transport::Datagram => UdpSocket::bind(address).and_then(Endpoint::datagram),
        };
        if !result.as_ref().is_err_and(|error| error.kind() != ErrorKind::AddrInUse) {
            break;
        }
    }
    result
}

/// A connection that is being made, to each address in turn.
pub struct Dialler {
    transport: Transport,
    addresses: Vec<SocketAddr>,
    untried: vec::IntoIter<SocketAddr>,
    /// The attempt that a signal cut short.
    under_way: Option<TcpStream>,
}

impl Dialler {
    pub fn new(addresses: Vec<SocketAddr>, transport: Transport) -> Dialler {
        Dialler { transport, addresses, untried: Vec::new().into_iter(), under_way: None }
    }

    /// After a signal it goes on where it was, and after any other failure it starts again.
    pub fn connect(&mut self) -> io::Result<Endpoint> {
        let mut result = match self.under_way.take() {
            Some(stream) => self.complete(stream),
            None => {
                self.untried = self.addresses.clone().into_iter();
                Err(none_found())
            }
        };
        while result.as_ref().is_err_and(|error| error.kind() != ErrorKind::Interrupted)
            && let Some(address) = self.untried.next()
        {
            result = match self.transport {
                Transport::Stream => os::start_connecting(address).and_then(|it| self.complete(it)),
                Transport::Datagram => associate(address),
            };
        }
        result
    }

    fn complete(&mut self, stream: TcpStream) -> io::Result<Endpoint> {
        let outcome = || match stream.take_error()? {
            Some(error) => Err(error),
            None => stream.peer_addr().map_err(|_| ErrorKind::WouldBlock.into()),
        };
        match when_ready(Watch::new(&stream, Direction::Out), outcome) {
            Ok(_) => Endpoint::stream(stream),
            Err(error) => {
                self.under_way = (error.kind() == ErrorKind::Interrupted).then_some(stream);
                Err(error)
            }
        }
    }
}

/// A socket whose datagrams go to `peer`, and come only from there.
fn associate(peer: SocketAddr) -> io::Result<Endpoint> {
    let socket = match peer {
        SocketAddr::V4(_) => UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0))?,
        SocketAddr::V6(_) => UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0))?,
    };
    socket.connect(peer)?;
    Endpoint::datagram(socket)
}
