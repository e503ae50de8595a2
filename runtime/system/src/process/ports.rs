//! The ports on a child's pipes. Each closes its pipe when it is closed or collected.

use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::mem;
use std::rc::Rc;

use cargo_scheme_core::io::input::{Input, Source};
use cargo_scheme_core::io::output::{Buffering, Output, Sink};
use cargo_scheme_core::io::parking;
use cargo_scheme_core::io::port::{Content, Device, Port};
use cargo_scheme_core::machine::signals;

use super::pipes::Pipes;
use crate::nonblocking::CHUNK;
use crate::os::{self, PipeEnd};

/// What the ports of a child are like.
#[derive(Clone, Copy)]
pub struct Style {
    pub content: Content,
    pub buffering: Buffering,
    /// Whether writing what the child will never read is an error.
    pub reports_broken_pipe: bool,
}

/// The ports on the standard input, output and error of the child `id`.
pub fn open(pipes: &Rc<RefCell<Pipes>>, id: u32, style: Style) -> [Port; 3] {
    let device = |stream: &str, pipe: &Option<PipeEnd>| {
        Device::File(
            format!("pid {id} {stream}"),
            pipe.as_ref().map(os::file_of).unwrap_or_default(),
        )
    };
    let reading = |stream, index: usize| {
        let input = Input::from_source(Box::new(FromChild { pipes: Rc::clone(pipes), index }));
        Port::reading(input, style.content, device(stream, &pipes.borrow().outlets[index].pipe))
    };
    let sink = ToChild { pipes: Rc::clone(pipes), reports_broken_pipe: style.reports_broken_pipe };
    let output = Output::to_sink(Box::new(sink), style.buffering);
    let stdin = Port::writing(output, style.content, device("stdin", &pipes.borrow().stdin.pipe));
    [stdin, reading("stdout", 0), reading("stderr", 1)]
}

struct ToChild {
    pipes: Rc<RefCell<Pipes>>,
    reports_broken_pipe: bool,
}

impl Sink for ToChild {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let pipes = &mut *self.pipes.borrow_mut();
        pipes.stdin.offer(bytes)?;
        while pipes.stdin.has_unsent() && !parking::is_on() {
            match pipes.await_progress(None) {
                // A signal's handler is to run, and to start the write again after that would repeat
                // some bytes. So it counts as done, and the rest are a backlog.
                Err(error) if error.kind() == ErrorKind::Interrupted && !signals::is_pending() => {
                    return Ok(());
                }
                result => result?,
            }
        }
        if mem::take(&mut pipes.stdin.is_broken) && self.reports_broken_pipe {
            return Err(ErrorKind::BrokenPipe.into());
        }
        Ok(())
    }

    fn has_backlog(&self) -> bool {
        self.pipes.borrow().stdin.has_unsent()
    }

    fn await_room(&mut self) -> io::Result<()> {
        self.pipes.borrow_mut().await_progress(None)
    }
}

impl Drop for ToChild {
    fn drop(&mut self) {
        self.pipes.borrow_mut().stdin.finish();
    }
}

struct FromChild {
    pipes: Rc<RefCell<Pipes>>,
    index: usize,
}

impl Source for FromChild {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let pipes = &mut *self.pipes.borrow_mut();
        while !pipes.outlets[self.index].is_ready() {
            pipes.await_progress(None)?;
        }
        buffer.extend(mem::take(&mut pipes.outlets[self.index].backlog));
        Ok(())
    }

    fn is_ready(&mut self) -> bool {
        let pipes = &mut *self.pipes.borrow_mut();
        let is_ready = |pipes: &Pipes| pipes.outlets[self.index].is_ready();
        is_ready(pipes) || pipes.progress().is_err() || is_ready(pipes)
    }

    fn footprint(&self) -> usize {
        CHUNK
    }
}

impl Drop for FromChild {
    fn drop(&mut self) {
        self.pipes.borrow_mut().outlets[self.index].close();
    }
}
