//! Sockets, as near to POSIX as `std` comes.

use std::io::{self, ErrorKind, Write};
use std::net::{
    IpAddr, Ipv4Addr, Ipv6Addr, Shutdown, SocketAddr, TcpListener, TcpStream, ToSocketAddrs,
};

use super::unsupported;
use crate::os::{Family, Hints};

/// The addresses of a service, best first. Without a host, they are those to listen on.
pub fn resolve(host: Option<&str>, service: &str, hints: Hints) -> io::Result<Vec<SocketAddr>> {
    let Ok(port) = service.parse::<u16>() else { return unsupported("names for services") };
    let mut addresses: Vec<SocketAddr> = match host {
        None => vec![(Ipv4Addr::UNSPECIFIED, port).into(), (Ipv6Addr::UNSPECIFIED, port).into()],
        Some(host) if hints.numeric_host && host.parse::<IpAddr>().is_err() => {
            return Err(io::Error::new(ErrorKind::InvalidInput, "the host is not numeric"));
        }
        Some(host) => (host, port).to_socket_addrs()?.collect(),
    };
    addresses.retain(|address| match hints.family {
        Family::Any => true,
        Family::V4 => address.is_ipv4(),
        Family::V6 => address.is_ipv6(),
    });
    Ok(addresses)
}

/// A stream that does not wait, though making it does.
pub fn start_connecting(address: SocketAddr) -> io::Result<TcpStream> {
    let stream = TcpStream::connect(address)?;
    stream.set_nonblocking(true).map(|()| stream)
}

pub fn lengthen_backlog(_: &TcpListener) -> io::Result<()> {
    Ok(())
}

pub fn shut_down<S>(_: &S, _: Shutdown) -> io::Result<()> {
    unsupported("shutdown but that of a stream")
}

pub fn send_all(mut stream: &TcpStream, bytes: &[u8]) -> io::Result<()> {
    stream.set_nonblocking(false)?;
    stream.write_all(bytes).and(stream.set_nonblocking(true))
}

pub fn send_urgent(_: &TcpStream, _: &[u8]) -> io::Result<usize> {
    unsupported("out-of-band data")
}

pub fn receive_urgent(_: &TcpStream, _: &mut [u8], _: bool) -> io::Result<usize> {
    unsupported("out-of-band data")
}
