//! Buffered output, as bytes or as UTF-8 characters.
//!
//! Putting never fails. After each operation its maker asks [`Output::is_due`], and only then deals
//! with the sink.

use std::io::{self, Write};

/// How many bytes gather before they go to a sink.
pub const BLOCK: usize = 32 << 10;

/// When the buffer goes to the sink, besides when it is full.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Buffering {
    #[default]
    Block,
    Line,
    None,
}

/// By default it has no sink, and keeps all that it is given.
#[derive(Default)]
pub struct Output {
    buffer: Vec<u8>,
    /// A buffer longer than this is due.
    limit: usize,
    sink: Option<Box<dyn Write>>,
    buffering: Buffering,
    /// The failure of a flush that had nobody to report to.
    postponed: Option<io::Error>,
}

impl Output {
    pub fn to_sink(sink: Box<dyn Write>, buffering: Buffering) -> Output {
        Output { buffer: Vec::new(), limit: 0, sink: Some(sink), buffering, postponed: None }
    }

    #[inline]
    pub fn put_byte(&mut self, byte: u8) {
        self.buffer.push(byte);
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    #[inline]
    pub fn put_char(&mut self, c: char) {
        if c.is_ascii() {
            self.buffer.push(c as u8);
        } else {
            self.put_bytes(c.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    /// Puts a run of characters, at the speed of a copy if all are ASCII.
    #[inline]
    pub fn put_chars(&mut self, chars: impl Iterator<Item = char> + Clone) {
        if chars.clone().fold(0, |bits, c| bits | c as u32) < 0x80 {
            self.buffer.extend(chars.map(|c| c as u8));
        } else {
            chars.for_each(|c| self.put_char(c));
        }
    }

    /// Whether it is time for [`Output::settle`].
    #[inline]
    pub fn is_due(&self) -> bool {
        self.buffer.len() > self.limit
    }

    /// Flushes if the buffering calls for it, and decides when to be due again.
    pub fn settle(&mut self) -> io::Result<()> {
        if self.sink.is_none() {
            self.limit = BLOCK.max(2 * self.buffer.len());
            return Ok(());
        }
        self.limit = if self.buffering == Buffering::Block { BLOCK } else { 0 };
        let must_flush = match self.buffering {
            Buffering::Block => false,
            Buffering::Line => self.buffer.contains(&b'\n'),
            Buffering::None => true,
        };
        if must_flush || self.buffer.len() > BLOCK || self.postponed.is_some() {
            return self.flush();
        }
        Ok(())
    }

    /// What could not be written is dropped, so that a failure is reported once.
    pub fn flush(&mut self) -> io::Result<()> {
        let Some(sink) = &mut self.sink else { return Ok(()) };
        let result = match self.postponed.take() {
            Some(error) => Err(error),
            None => sink.write_all(&self.buffer).and_then(|()| sink.flush()),
        };
        self.buffer.clear();
        result
    }

    /// Flushes, and leaves a failure for the next operation to report.
    pub fn flush_unasked(&mut self) {
        if let Err(error) = self.flush() {
            (self.postponed, self.limit) = (Some(error), 0);
        }
    }

    /// Flushes and lets go of the sink, even if the flush fails.
    pub fn close(&mut self) -> io::Result<()> {
        let result = self.flush();
        self.sink = None;
        result
    }

    /// The bytes that have not gone to a sink.
    pub fn contents(&self) -> &[u8] {
        &self.buffer
    }

    pub fn clear(&mut self) {
        self.buffer.clear();
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.flush_unasked();
    }
}
