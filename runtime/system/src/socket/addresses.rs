//! From the names of a host and a service to addresses.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};

use crate::failure::named_error;
use crate::os::{self, Hints};

/// Those to connect to, best first.
pub fn of_peer(host: &str, service: &str, mut hints: Hints) -> io::Result<Vec<SocketAddr>> {
    // `AI_ADDRCONFIG` does not count the loopback interface, and would hide it from a machine that has
    // no other of that family.
    hints.address_config &= host != "localhost" && host.parse::<IpAddr>().is_err();
    resolve(Some(host), service, hints)
}

/// Those to listen on. `service` may have a host before it, as in `127.0.0.1:80` and `[::1]:http`.
pub fn of_server(service: &str, hints: Hints) -> io::Result<Vec<SocketAddr>> {
    let (host, service) = service.rsplit_once(':').unwrap_or(("", service));
    let host = host.strip_prefix('[').and_then(|host| host.strip_suffix(']')).unwrap_or(host);
    resolve(Some(host).filter(|host| !host.is_empty()), service, hints)
}

fn resolve(host: Option<&str>, service: &str, hints: Hints) -> io::Result<Vec<SocketAddr>> {
    // The C library would take any number, and keep its low 16 bits.
    if !service.contains(char::is_alphabetic) && service.parse::<u16>().is_err() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "a port is a number from 0 to 65535"));
    }
    os::resolve(host, service, hints)
}

/// The error for a list of addresses that is empty.
pub fn none_found() -> io::Error {
    named_error("EAI_NONAME", "the host has no address of that family")
}
