//! The C library's calls for what the sockets of `std` lack, each behind a safe function.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::net::{Shutdown, SocketAddr, SocketAddrV6, TcpListener, TcpStream};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::{io, mem, ptr};

use cargo_scheme_core::io::waiting;

use super::calls::{c_string, checked, flags_of, set_nonblocking, string_at};
use crate::failure::named_error;
use crate::os::{Family, Hints, Transport};

/// The addresses of a service, best first. Without a host, they are those to listen on.
pub fn resolve(host: Option<&str>, service: &str, hints: Hints) -> io::Result<Vec<SocketAddr>> {
    let (host, service) = (host.map(c_string).transpose()?, c_string(service)?);
    // SAFETY: zeros are a valid `addrinfo`.
    let mut wanted: libc::addrinfo = unsafe { mem::zeroed() };
    wanted.ai_family = match hints.family {
        Family::Any => libc::AF_UNSPEC,
        Family::V4 => libc::AF_INET,
        Family::V6 => libc::AF_INET6,
    };
    wanted.ai_socktype = match hints.transport {
        Transport::Stream => libc::SOCK_STREAM,
        Transport::Datagram => libc::SOCK_DGRAM,
    };
    wanted.ai_flags = flags_of([
        (host.is_none(), libc::AI_PASSIVE),
        (hints.numeric_host, libc::AI_NUMERICHOST),
        (hints.v4_mapped && hints.family == Family::V6, libc::AI_V4MAPPED),
        (hints.all && hints.family == Family::V6, libc::AI_ALL),
        (hints.address_config, libc::AI_ADDRCONFIG),
    ]);
    let (host, mut first) = (host.as_ref().map_or(ptr::null(), |it| it.as_ptr()), ptr::null_mut());
    // SAFETY: the call reads two C strings and the hints, and gives a list that is good until it is
    // freed. Nothing that is kept points into it.
    unsafe {
        match libc::getaddrinfo(host, service.as_ptr(), &wanted, &mut first) {
            0 => {}
            status => return Err(resolver_error(status)),
        }
        let entries = std::iter::successors(first.as_ref(), |entry| entry.ai_next.as_ref());
        let addresses = entries.filter_map(|entry| address_of(entry)).collect();
        libc::freeaddrinfo(first);
        Ok(addresses)
    }
}

fn resolver_error(status: c_int) -> io::Error {
    let cause = io::Error::last_os_error();
    let name = match status {
        libc::EAI_SYSTEM => return cause,
        libc::EAI_AGAIN => "EAI_AGAIN",
        libc::EAI_FAIL => "EAI_FAIL",
        libc::EAI_FAMILY => "EAI_FAMILY",
        libc::EAI_MEMORY => "EAI_MEMORY",
        libc::EAI_SERVICE => return named_error("EAI_SERVICE", "no service has that name"),
        _ => "EAI_NONAME",
    };
    // SAFETY: the call gives a C string for any number.
    named_error(name, unsafe { string_at(libc::gai_strerror(status)) })
}

/// # Safety
/// `entry` is one that `getaddrinfo` gave.
unsafe fn address_of(entry: &libc::addrinfo) -> Option<SocketAddr> {
    match entry.ai_family {
        libc::AF_INET => {
            // SAFETY: the family tells the type of the address.
            let raw = unsafe { entry.ai_addr.cast::<libc::sockaddr_in>().read_unaligned() };
            Some((raw.sin_addr.s_addr.to_ne_bytes(), u16::from_be(raw.sin_port)).into())
        }
        libc::AF_INET6 => {
            // SAFETY: the family tells the type of the address.
            let raw = unsafe { entry.ai_addr.cast::<libc::sockaddr_in6>().read_unaligned() };
            let (ip, port) = (raw.sin6_addr.s6_addr.into(), u16::from_be(raw.sin6_port));
            Some(SocketAddrV6::new(ip, port, raw.sin6_flowinfo, raw.sin6_scope_id).into())
        }
        _ => None,
    }
}

/// A stream that does not wait, and can be written to once its connection is made or refused.
pub fn start_connecting(address: SocketAddr) -> io::Result<TcpStream> {
    match address {
        SocketAddr::V4(address) => {
            // SAFETY: zeros are a valid `sockaddr_in`.
            let mut raw: libc::sockaddr_in = unsafe { mem::zeroed() };
            (raw.sin_family, raw.sin_port) = (libc::AF_INET as _, address.port().to_be());
            raw.sin_addr.s_addr = u32::from_ne_bytes(address.ip().octets());
            connect(libc::AF_INET, &raw)
        }
        SocketAddr::V6(address) => {
            // SAFETY: zeros are a valid `sockaddr_in6`.
            let mut raw: libc::sockaddr_in6 = unsafe { mem::zeroed() };
            (raw.sin6_family, raw.sin6_port) = (libc::AF_INET6 as _, address.port().to_be());
            (raw.sin6_flowinfo, raw.sin6_scope_id) = (address.flowinfo(), address.scope_id());
            raw.sin6_addr.s6_addr = address.ip().octets();
            connect(libc::AF_INET6, &raw)
        }
    }
}

fn connect<A>(family: c_int, address: &A) -> io::Result<TcpStream> {
    let socket = stream_socket(family)?;
    set_nonblocking(&socket)?;
    let (address, size) = (ptr::from_ref(address).cast(), size_of::<A>() as libc::socklen_t);
    // SAFETY: the call reads no more of the address than its size.
    match checked(unsafe { libc::connect(socket.as_raw_fd(), address, size) }) {
        Err(error) if error.raw_os_error() != Some(libc::EINPROGRESS) => Err(error),
        _ => Ok(socket.into()),
    }
}

#[cfg(not(target_vendor = "apple"))]
fn stream_socket(family: c_int) -> io::Result<OwnedFd> {
    // SAFETY: the call takes no pointer, and nothing else owns the new descriptor.
    unsafe {
        let descriptor = checked(libc::socket(family, libc::SOCK_STREAM | libc::SOCK_CLOEXEC, 0))?;
        Ok(OwnedFd::from_raw_fd(descriptor))
    }
}

#[cfg(target_vendor = "apple")]
fn stream_socket(family: c_int) -> io::Result<OwnedFd> {
    // SAFETY: the calls take no pointer, and nothing else owns the new descriptor.
    unsafe {
        let socket = OwnedFd::from_raw_fd(checked(libc::socket(family, libc::SOCK_STREAM, 0))?);
        checked(libc::fcntl(socket.as_raw_fd(), libc::F_SETFD, libc::FD_CLOEXEC))?;
        Ok(socket)
    }
}

/// `std` lets only 128 connections wait to be accepted.
pub fn lengthen_backlog(listener: &TcpListener) -> io::Result<()> {
    // SAFETY: the call takes no pointer.
    checked(unsafe { libc::listen(listener.as_raw_fd(), libc::SOMAXCONN) }).map(drop)
}

/// Shuts down a socket that is not a stream.
pub fn shut_down(socket: &impl AsRawFd, how: Shutdown) -> io::Result<()> {
    let how = match how {
        Shutdown::Read => libc::SHUT_RD,
        Shutdown::Write => libc::SHUT_WR,
        Shutdown::Both => libc::SHUT_RDWR,
    };
    // SAFETY: the call takes no pointer.
    checked(unsafe { libc::shutdown(socket.as_raw_fd(), how) }).map(drop)
}

pub fn send_all(stream: &TcpStream, bytes: &[u8]) -> io::Result<()> {
    waiting::write_all(stream, bytes)
}

pub fn send_urgent(stream: &TcpStream, bytes: &[u8]) -> io::Result<usize> {
    let (start, room) = (bytes.as_ptr().cast(), bytes.len());
    // SAFETY: the call reads no more bytes than there are.
    counted(unsafe { libc::send(stream.as_raw_fd(), start, room, libc::MSG_OOB) })
}

pub fn receive_urgent(stream: &TcpStream, bytes: &mut [u8], peeks: bool) -> io::Result<usize> {
    let flags = flags_of([(true, libc::MSG_OOB), (peeks, libc::MSG_PEEK)]);
    let (start, room) = (bytes.as_mut_ptr().cast(), bytes.len());
    // SAFETY: the call writes no more bytes than there is room for.
    counted(unsafe { libc::recv(stream.as_raw_fd(), start, room, flags) })
}

fn counted(result: isize) -> io::Result<usize> {
    result.try_into().map_err(|_| io::Error::last_os_error())
}
