//! The ports on a socket. They keep it alive, and closing one does not close it.

use std::io;
use std::sync::Weak;

use cargo_scheme_core::io::input::{Input, Source};
use cargo_scheme_core::io::output::{Buffering, Output, Sink};
use cargo_scheme_core::io::port::{Content, Device, Port};

use super::Socket;
use super::endpoint::Flags;
use crate::nonblocking::CHUNK;

pub fn input(socket: &Socket) -> Port {
    let input = Input::from_source(Box::new(socket.clone()));
    Port::reading(input, Content::Bytes, device(socket))
}

/// It has no buffer, since programs for SRFI 106 expect an answer to what they have not flushed.
pub fn output(socket: &Socket) -> Port {
    let output = Output::to_sink(Box::new(socket.clone()), Buffering::None);
    Port::writing(output, Content::Bytes, device(socket))
}

fn device(socket: &Socket) -> Device {
    Device::File(socket.name.to_string(), Weak::new())
}

impl Source for Socket {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        self.endpoint.borrow_mut().receive(CHUNK, Flags::default()).map(|it| buffer.extend(it))
    }

    fn is_ready(&mut self) -> bool {
        self.endpoint.borrow().is_ready()
    }

    fn footprint(&self) -> usize {
        CHUNK
    }
}

impl Sink for Socket {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        // A port is flushed when it is closed, which may be after its socket is.
        if bytes.is_empty() { Ok(()) } else { self.endpoint.borrow().send_all(bytes) }
    }
}
