//! The ports on a socket. They keep it alive, and closing one does not close it.

use std::io;
use std::sync::Weak;

use cargo_scheme_core::io::input::{Input, Source};
use cargo_scheme_core::io::output::{Buffering, Output, Sink};
use cargo_scheme_core::io::parking::Backlog;
use cargo_scheme_core::io::port::{Content, Device, Direction, Port};
use cargo_scheme_core::io::waiting;

use super::Socket;
use super::endpoint::Flags;
use crate::nonblocking::CHUNK;

/// What a port's buffer usually comes to. It grows only by what has been received.
const USUAL_BUFFER: usize = 4 << 10;

pub fn input(socket: &Socket) -> Port {
    let input = Input::from_source(Box::new(socket.clone()));
    Port::reading(input, Content::Bytes, device(socket))
}

/// It has no buffer, since programs for SRFI 106 expect an answer to what they have not flushed.
pub fn output(socket: &Socket) -> Port {
    let sink = ToSocket { socket: socket.clone(), backlog: Backlog::default() };
    let output = Output::to_sink(Box::new(sink), Buffering::None);
    Port::writing(output, Content::Bytes, device(socket))
}

fn device(socket: &Socket) -> Device {
    Device::File(socket.name.to_string(), Weak::new())
}

impl Source for Socket {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let endpoint = &mut *self.endpoint.borrow_mut();
        buffer.extend(endpoint.receive(CHUNK, Flags::default())?);
        endpoint.stir();
        Ok(())
    }

    fn is_ready(&mut self) -> bool {
        self.endpoint.borrow().is_ready()
    }

    fn footprint(&self) -> usize {
        USUAL_BUFFER
    }
}

struct ToSocket {
    socket: Socket,
    backlog: Backlog,
}

impl Sink for ToSocket {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        // A port is flushed when it is closed, which may be after its socket is.
        if bytes.is_empty() && self.backlog.is_empty() {
            return Ok(());
        }
        let endpoint = self.socket.endpoint.borrow();
        self.backlog.send(bytes, |bytes| endpoint.try_send(bytes), |bytes| endpoint.send_all(bytes))
    }

    fn has_backlog(&self) -> bool {
        !self.backlog.is_empty()
    }

    fn await_room(&mut self) -> io::Result<()> {
        let watch = self.socket.endpoint.borrow().watch(Direction::Out);
        watch.map_or(Ok(()), |watch| waiting::until_ready(&[watch]))
    }
}
