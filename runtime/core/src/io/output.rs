//! Buffered output, as bytes or as UTF-8 characters.
//!
//! Putting never fails. After each operation its maker asks [`Output::is_due`], and only then deals
//! with the sink.

use std::io::{self, ErrorKind, SeekFrom};

use super::position::count_characters;

/// How many bytes gather before they go to a sink.
pub const BLOCK: usize = 32 << 10;

/// How many gather in memory, at least, before the heap is told of them.
const UNCOUNTED: usize = 256;

/// When the buffer goes to the sink, besides when it is full.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Buffering {
    #[default]
    Block,
    Line,
    None,
}

/// Where bytes go.
pub trait Sink {
    /// Passes all of `bytes` to the device. While threads are parked it does not wait for that, but keeps a
    /// backlog, which goes first the next time.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    fn has_backlog(&self) -> bool {
        false
    }

    /// Waits until more of the backlog can go.
    fn await_room(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn seek(&mut self, _to: SeekFrom) -> io::Result<u64> {
        Err(ErrorKind::Unsupported.into())
    }
}

/// Replaces the UTF-8 in a buffer, from an index on, by another encoding.
pub type Encoder = Box<dyn FnMut(&mut Vec<u8>, usize) -> io::Result<()>>;

/// By default it has no sink, and keeps all that it is given.
#[derive(Default)]
pub struct Output {
    buffer: Vec<u8>,
    /// A buffer longer than this is due.
    limit: usize,
    /// How much of the buffer [`Output::settle`] has seen.
    settled: usize,
    /// Whether that, or what went before it, ends in the middle of a line.
    is_within_line: bool,
    /// How much of the buffer [`Output::column`] has seen, and the column there.
    measured: (usize, usize),
    sink: Option<Box<dyn Sink>>,
    encoder: Option<Encoder>,
    buffering: Buffering,
    /// The failure of a flush that had nobody to report to.
    postponed: Option<io::Error>,
}

impl Output {
    pub fn to_sink(sink: Box<dyn Sink>, buffering: Buffering) -> Output {
        let mut output = Output::default();
        (output.sink, output.buffering) = (Some(sink), buffering);
        output
    }

    /// From now on each operation is due, so that it is the one to fail if its text is unfit.
    pub fn encode_with(&mut self, encoder: Encoder) {
        (self.encoder, self.settled, self.limit) = (Some(encoder), self.buffer.len(), 0);
    }

    pub fn buffering(&self) -> Buffering {
        self.buffering
    }

    pub fn set_buffering(&mut self, buffering: Buffering) {
        (self.buffering, self.limit) = (buffering, 0);
    }

    /// The bytes that its buffer takes, or may come to take before it is next due.
    pub fn footprint(&self) -> usize {
        self.buffer.capacity().max(self.limit)
    }

    #[inline]
    pub fn put_byte(&mut self, byte: u8) {
        self.buffer.push(byte);
    }

    /// Puts the byte only if the buffer then has no need to grow, and is not due.
    #[inline(always)]
    pub fn try_put_byte(&mut self, byte: u8) -> bool {
        let fits = self.buffer.len() < self.limit && self.buffer.len() < self.buffer.capacity();
        if fits {
            self.buffer.push(byte);
        }
        fits
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    #[inline]
    pub fn put_all(&mut self, bytes: impl Iterator<Item = u8>) {
        self.buffer.extend(bytes);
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

    /// Whether nothing has been put yet, or a linefeed was the last.
    pub fn is_at_line_start(&self) -> bool {
        self.buffer[self.settled..].last().map_or(!self.is_within_line, |&byte| byte == b'\n')
    }

    /// How many characters follow the last linefeed in the buffer. It looks at each byte only once.
    pub fn column(&mut self) -> usize {
        let (seen, before) = self.measured;
        let new = &self.buffer[seen..];
        let column = match new.iter().rposition(|&byte| byte == b'\n') {
            Some(linefeed) => count_characters(&new[linefeed + 1..]),
            None => before + count_characters(new),
        };
        self.measured = (self.buffer.len(), column);
        column
    }

    /// Whether it is time for [`Output::settle`].
    #[inline]
    pub fn is_due(&self) -> bool {
        self.buffer.len() > self.limit
    }

    /// Encodes what is new, flushes if the buffering calls for it, and decides when it is next due.
    pub fn settle(&mut self) -> io::Result<()> {
        let must_flush = match self.buffering {
            Buffering::Block => false,
            Buffering::Line => self.buffer[self.settled..].contains(&b'\n'),
            Buffering::None => true,
        };
        self.is_within_line = !self.is_at_line_start();
        let encode = |encoder: &mut Encoder| encoder(&mut self.buffer, self.settled);
        let encoded = self.encoder.as_mut().map_or(Ok(()), encode);
        self.settled = self.buffer.len();
        self.limit = match self.sink {
            _ if self.encoder.is_some() || self.buffering != Buffering::Block => 0,
            Some(_) => BLOCK,
            None => UNCOUNTED.max(2 * self.buffer.len()),
        };
        if must_flush || self.buffer.len() > BLOCK || self.postponed.is_some() {
            self.flush()?;
        }
        if self.has_backlog() {
            self.limit = 0;
        }
        encoded
    }

    /// What could not be written is dropped, so that a failure is reported once.
    pub fn flush(&mut self) -> io::Result<()> {
        let Some(sink) = &mut self.sink else { return Ok(()) };
        let result = match self.postponed.take() {
            Some(error) => Err(error),
            None => sink.send(&self.buffer),
        };
        self.is_within_line = !self.is_at_line_start();
        self.buffer.clear();
        (self.settled, self.measured) = (0, (0, 0));
        result
    }

    pub fn has_backlog(&self) -> bool {
        self.sink.as_ref().is_some_and(|sink| sink.has_backlog())
    }

    /// Flushes, and waits until the sink has no backlog. It can be started again.
    pub fn drain(&mut self) -> io::Result<()> {
        loop {
            self.flush()?;
            match self.sink.as_mut().filter(|sink| sink.has_backlog()) {
                Some(sink) => sink.await_room()?,
                None => return Ok(()),
            }
        }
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
        if self.sink.take().is_some() {
            (self.buffer, self.limit) = (Vec::new(), 0);
        }
        result
    }

    /// The bytes that have not gone to a sink.
    pub fn contents(&self) -> &[u8] {
        &self.buffer
    }

    /// Changes those bytes in a port in memory, between two operations.
    pub fn edit(&mut self, change: impl FnOnce(&mut Vec<u8>)) {
        change(&mut self.buffer);
        self.is_within_line = self.buffer.last().is_some_and(|&byte| byte != b'\n');
        (self.settled, self.measured) = (self.buffer.len(), (0, 0));
    }

    /// The position on the device of the next byte.
    pub fn position(&mut self) -> io::Result<u64> {
        let sent = self.sink.as_mut().map_or(Ok(0), |sink| sink.seek(SeekFrom::Current(0)))?;
        Ok(sent + self.buffer.len() as u64)
    }

    /// Moves the sink, after a flush.
    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        self.sink.as_mut().ok_or(ErrorKind::Unsupported)?.seek(SeekFrom::Start(position)).map(drop)
    }
}
