//! The device of a custom port: two queues, which Scheme code fills and empties.
//!
//! A primitive cannot call the port's procedures. So an empty inbox *starves* its reader, which
//! consumes nothing, leaves its [`Demand`], and is called again once that is met.

use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind};
use std::rc::Rc;

use super::demand::Demand;
use super::input::{Input, Source};
use super::output::Sink;
use super::port::Content;
use super::position::count_characters;

pub struct Channel {
    pub name: String,
    /// What the port's procedures deal in. A transcoded port's still deal in bytes.
    pub content: Content,
    pub has_position: bool,
    pub can_seek: bool,
    inbox: RefCell<Vec<u8>>,
    /// Whether an end of file follows what is in the inbox.
    has_ended: Cell<bool>,
    /// The position after what has left the inbox, if the device began at 0.
    received: Cell<u64>,
    pub demand: RefCell<Demand>,
    pub outbox: RefCell<Vec<u8>>,
}

impl Channel {
    pub fn new(name: String, content: Content, has_position: bool, can_seek: bool) -> Channel {
        let (inbox, has_ended, received, outbox) = Default::default();
        let demand = Demand::bytes(0).into();
        Channel {
            name,
            content,
            has_position,
            can_seek,
            inbox,
            has_ended,
            received,
            demand,
            outbox,
        }
    }

    /// No bytes are an end of file.
    pub fn supply(&self, bytes: &[u8]) {
        self.inbox.borrow_mut().extend_from_slice(bytes);
        self.has_ended.set(bytes.is_empty());
    }

    /// How many of the bytes or characters that were supplied `input` has yet to consume.
    pub fn unread(&self, input: &mut Input) -> usize {
        let inbox = self.inbox.borrow();
        if self.content == Content::Text {
            return count_characters(input.buffered()) + count_characters(&inbox);
        }
        let ahead = input.position().map_or(0, |next| self.received.get().saturating_sub(next));
        ahead as usize + inbox.len()
    }
}

impl Source for Rc<Channel> {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let inbox = &mut *self.inbox.borrow_mut();
        if inbox.is_empty() && !self.has_ended.take() {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.received.set(self.received.get() + inbox.len() as u64);
        buffer.append(inbox);
        Ok(())
    }

    /// Nothing tells whether a procedure would wait, and to say no would stall a loop that polls.
    fn is_ready(&mut self) -> bool {
        true
    }

    fn position(&mut self, unread: usize) -> io::Result<u64> {
        Ok(self.received.get().saturating_sub(unread as u64))
    }

    fn seek(&mut self, position: u64) -> io::Result<()> {
        self.inbox.take();
        self.has_ended.set(false);
        self.received.set(position);
        Ok(())
    }
}

impl Sink for Rc<Channel> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.outbox.borrow_mut().extend_from_slice(bytes);
        Ok(())
    }
}
