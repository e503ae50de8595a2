//! Where a port stands. Positions count the characters of a string, and the bytes of any other
//! device. A custom port's are its own affair.

use std::borrow::Cow;
use std::io::{self, ErrorKind};

use super::port::{Device, Direction, Port};

/// What a port in memory keeps about its position.
#[derive(Default)]
pub(super) struct Cursor {
    /// An offset in bytes and its position, from which the next position is counted.
    landmark: (usize, usize),
    /// An output that has moved back is cut there, and this is what it is writing over.
    displaced: Vec<u8>,
    cut: usize,
}

pub(super) fn begins_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

pub fn count_characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| begins_character(byte)).count()
}

impl Port {
    pub fn has_position(&self) -> bool {
        match &self.device {
            Device::String | Device::Bytevector => true,
            Device::File(..) => self.position().is_ok(),
            Device::Standard(_) => false,
            Device::Custom(channel) => channel.has_position,
        }
    }

    pub fn can_seek(&self) -> bool {
        self.channel().map_or_else(|| self.has_position(), |channel| channel.can_seek)
    }

    pub fn position(&self) -> io::Result<u64> {
        let (mut input, mut output) = (self.input.borrow_mut(), self.output.borrow_mut());
        let (offset, text) = if self.faces(Direction::In) {
            (input.position()?, input.contents())
        } else {
            (output.position()?, output.contents())
        };
        let Device::String = self.device else { return Ok(offset) };
        let landmark = &mut self.cursor.borrow_mut().landmark;
        let passed = count_characters(&text[landmark.0..offset as usize]);
        *landmark = (offset as usize, landmark.1 + passed);
        Ok(landmark.1 as u64)
    }

    /// Moves a port that has been flushed. Of a custom port, it moves only the buffers.
    pub fn seek(&self, position: u64) -> io::Result<()> {
        match self.device {
            Device::String | Device::Bytevector if self.goes(Direction::Out) => {
                self.move_output_in_memory(position)?
            }
            Device::String => {
                let input = &mut *self.input.borrow_mut();
                let landmark = &mut self.cursor.borrow_mut().landmark;
                let offset = self.offset_of(input.contents(), position, *landmark)?;
                *landmark = (offset, position as usize);
                input.seek(offset as u64)?
            }
            _ if self.goes(Direction::In) => self.input.borrow_mut().seek(position)?,
            Device::Custom(_) => {}
            _ => self.output.borrow_mut().seek(position)?,
        }
        self.transcoding.iter().for_each(|transcoding| transcoding.move_to(position));
        Ok(())
    }

    /// Makes an input/output port face `direction`. What was read ahead is given back if the device
    /// can take it, and otherwise kept: then the two ways are independent, as a pipe's are.
    pub(super) fn turn(&self, direction: Direction) -> io::Result<()> {
        if direction == Direction::In {
            self.output.borrow_mut().flush()?;
        } else if self.has_position() && self.can_seek() {
            let position = self.input.borrow_mut().position()?;
            self.seek(position)?;
        }
        self.face(direction);
        Ok(())
    }

    /// The offset of `position` in `contents`, counting from a known offset and its position.
    fn offset_of(&self, contents: &[u8], position: u64, from: (usize, usize)) -> io::Result<usize> {
        let is_start = |&at: &usize| contents.get(at).is_none_or(|&byte| begins_character(byte));
        let offset = usize::try_from(position).ok().and_then(|position| match self.device {
            Device::String if position < from.1 => {
                (0..from.0).rev().filter(is_start).nth(from.1 - position - 1)
            }
            Device::String => (from.0..=contents.len()).filter(is_start).nth(position - from.1),
            _ => (position <= contents.len()).then_some(position),
        });
        offset.ok_or_else(|| ErrorKind::InvalidInput.into())
    }

    fn move_output_in_memory(&self, position: u64) -> io::Result<()> {
        let (output, cursor) = (&mut *self.output.borrow_mut(), &mut *self.cursor.borrow_mut());
        let (before, mut result) = (output.contents().len(), Ok(0));
        output.edit(|bytes| {
            bytes.extend_from_slice(self.still_displaced(cursor, bytes));
            result = self.offset_of(bytes, position, cursor.landmark);
            cursor.cut = *result.as_ref().unwrap_or(&before);
            cursor.displaced = bytes.split_off(cursor.cut);
        });
        result.map(|offset| cursor.landmark = (offset, position as usize))
    }

    /// The part of what was displaced that `written` does not reach.
    fn still_displaced<'a>(&self, cursor: &'a Cursor, written: &[u8]) -> &'a [u8] {
        if cursor.displaced.is_empty() {
            return &[];
        }
        let count = match (&self.device, &written[cursor.cut..]) {
            (Device::String, text) => count_characters(text),
            (_, bytes) => bytes.len(),
        };
        let offset = self.offset_of(&cursor.displaced, count as u64, (0, 0));
        offset.map_or(&[], |at| &cursor.displaced[at..])
    }

    /// Gives `take` all that has been written to a port in memory, wherever the port stands.
    pub fn with_gathered<T>(&self, take: impl FnOnce(&[u8]) -> T) -> T {
        let port = self.heir.get().map_or(self, |heir| heir);
        let (output, cursor) = (port.output.borrow(), port.cursor.borrow());
        take(&match port.still_displaced(&cursor, output.contents()) {
            [] => Cow::Borrowed(output.contents()),
            rest => Cow::Owned([output.contents(), rest].concat()),
        })
    }

    /// Ends a port in memory where it stands.
    pub fn forget_displaced(&self) {
        self.cursor.borrow_mut().displaced.clear();
    }

    /// Makes `bytes`, which are one character or one byte, the next to be read.
    pub fn unread(&self, bytes: &[u8]) {
        let input = &mut *self.input.borrow_mut();
        let landmark = &mut self.cursor.borrow_mut().landmark;
        input.unread(bytes);
        if landmark.0 > input.offset() {
            *landmark = (input.offset(), landmark.1 - 1);
        }
    }

    /// Makes a port in memory start afresh.
    pub fn forget_gathered(&self) {
        let port = self.heir.get().map_or(self, |heir| heir);
        port.output.borrow_mut().edit(Vec::clear);
        port.cursor.take();
        port.transcoding.iter().for_each(|transcoding| transcoding.restart());
    }
}
