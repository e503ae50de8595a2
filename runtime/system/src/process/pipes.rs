//! The three pipes to a child.
//!
//! A child that is stuck on one pipe serves no other. So whatever the program waits for, all three are
//! kept moving, and what the child writes meanwhile is held until the program reads it.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::process::Command;

use cargo_scheme_core::io::parking;
use cargo_scheme_core::io::port::Direction;
use cargo_scheme_core::io::waiting::{self, Watch};

use crate::nonblocking::{CHUNK, append, unless_blocked};
use crate::os::{self, PipeEnd};

/// How much of a stream is held for a program that is not reading it. Then the child has to wait.
const BACKLOG_LIMIT: usize = 256 << 20;

pub struct Pipes {
    pub stdin: Inlet,
    /// The standard output, and the standard error.
    pub outlets: [Outlet; 2],
    pub backlog_limit: usize,
}

/// The pipe that the child reads.
#[derive(Default)]
pub struct Inlet {
    /// It is gone once either side has closed it.
    pub pipe: Option<PipeEnd>,
    unsent: VecDeque<u8>,
    is_finished: bool,
    /// Whether bytes have been dropped, because the child no longer reads.
    pub is_broken: bool,
}

/// A pipe that the child writes.
#[derive(Default)]
pub struct Outlet {
    /// It is gone once either side has closed it.
    pub pipe: Option<PipeEnd>,
    pub backlog: Vec<u8>,
}

impl Pipes {
    /// Gives `command` the other ends, which close when it is dropped.
    pub fn attach(command: &mut Command, merges_outputs: bool) -> io::Result<Pipes> {
        let ((child_stdin, stdin), (stdout, child_stdout)) = (io::pipe()?, io::pipe()?);
        let (stderr, child_stderr) = if merges_outputs {
            (None, child_stdout.try_clone()?)
        } else {
            let (ours, theirs) = io::pipe()?;
            (Some(os::reading_end(ours)?), theirs)
        };
        command.stdin(child_stdin).stdout(child_stdout).stderr(child_stderr);
        let outlet = |pipe| Outlet { pipe, backlog: Vec::new() };
        Ok(Pipes {
            stdin: Inlet { pipe: Some(os::writing_end(stdin)?), ..Inlet::default() },
            outlets: [Some(os::reading_end(stdout)?), stderr].map(outlet),
            backlog_limit: BACKLOG_LIMIT,
        })
    }

    /// Moves what can be moved, or else waits until a pipe or `other` is ready.
    pub fn await_progress(&mut self, other: Option<Watch>) -> io::Result<()> {
        if self.progress()? {
            return Ok(());
        }
        let feeding = self.stdin.pipe.iter().filter(|_| self.stdin.has_unsent());
        let draining = self.outlets.iter().filter(|it| it.backlog.len() < self.backlog_limit);
        let watches: Vec<_> = (feeding.map(|pipe| Watch::new(pipe, Direction::Out)))
            .chain(draining.flat_map(|it| &it.pipe).map(|pipe| Watch::new(pipe, Direction::In)))
            .chain(other)
            .collect();
        waiting::until_ready(&watches)
    }

    /// Moves what can be moved without waiting, and tells whether there was any.
    pub fn progress(&mut self) -> io::Result<bool> {
        let mut has_moved = self.stdin.feed()?;
        for outlet in self.outlets.iter_mut().filter(|it| it.backlog.len() < self.backlog_limit) {
            has_moved |= outlet.drain()?;
        }
        Ok(has_moved)
    }
}

impl Inlet {
    pub fn has_unsent(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// Sends as much of `bytes` as the pipe takes now, and keeps the rest for later.
    pub fn offer(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.unsent.extend(bytes);
        self.feed().map(drop)
    }

    /// Closes the pipe as soon as all has been sent.
    pub fn finish(&mut self) {
        self.is_finished = true;
        self.pipe.take_if(|_| self.unsent.is_empty());
    }

    /// Tells whether any bytes have gone.
    fn feed(&mut self) -> io::Result<bool> {
        let before = self.unsent.len();
        let watch = self.pipe.as_ref().map(|pipe| Watch::new(pipe, Direction::Out));
        while self.has_unsent() {
            let written = match &mut self.pipe {
                Some(pipe) => unless_blocked(pipe.write(self.unsent.as_slices().0)),
                None => Err(ErrorKind::BrokenPipe.into()),
            };
            match written {
                Ok(Some(count)) => drop(self.unsent.drain(..count)),
                Ok(None) => break,
                Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                    *self = Inlet { is_broken: true, ..Inlet::default() };
                }
                Err(error) => return Err(error),
            }
        }
        self.pipe.take_if(|_| self.is_finished && self.unsent.is_empty());
        let has_moved = self.unsent.len() < before;
        watch.into_iter().filter(|_| has_moved).for_each(parking::stir);
        Ok(has_moved)
    }
}

impl Outlet {
    /// Whether it has bytes to give, or has ended.
    pub fn is_ready(&self) -> bool {
        !self.backlog.is_empty() || self.pipe.is_none()
    }

    /// Closes the pipe, and drops the backlog.
    pub fn close(&mut self) {
        self.stir();
        *self = Outlet::default();
    }

    /// Tells whether any bytes have come, or the end.
    fn drain(&mut self) -> io::Result<bool> {
        let Some(pipe) = &mut self.pipe else { return Ok(false) };
        let read = append(&mut self.backlog, CHUNK, |room| pipe.read(room));
        let Some(count) = unless_blocked(read)? else { return Ok(false) };
        self.stir();
        self.pipe.take_if(|_| count == 0);
        Ok(true)
    }

    fn stir(&self) {
        self.pipe.iter().for_each(|pipe| parking::stir(Watch::new(pipe, Direction::In)));
    }
}
