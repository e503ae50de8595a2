//! Buffered input, as bytes or as UTF-8 characters.
//!
//! A failed read looks like the end of the input until [`Input::pass_end`] is asked, which keeps
//! errors off the fast paths.

use std::io::{self, ErrorKind};

/// Where bytes come from.
pub trait Source {
    /// Appends some bytes to `buffer`, waiting if it must. It appends none at the end.
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()>;

    /// Whether [`Source::fill`] would return without waiting.
    fn is_ready(&mut self) -> bool;

    /// About how many bytes of buffers it takes to read from it.
    fn footprint(&self) -> usize {
        0
    }

    /// The position on the device of the first of the last `unread` bytes that it gave.
    fn position(&mut self, _unread: usize) -> io::Result<u64> {
        Err(ErrorKind::Unsupported.into())
    }

    fn seek(&mut self, _position: u64) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}

#[derive(Default)]
pub struct Input {
    buffer: Vec<u8>,
    /// The next byte of the buffer.
    position: usize,
    /// How many bytes came before the buffer.
    discarded: usize,
    source: Option<Box<dyn Source>>,
    /// How the source ended. It is not asked again until this is passed: a terminal would wait.
    end: Option<io::Result<()>>,
    /// Whether what has been consumed must stay in the buffer, for [`Input::attempt`].
    is_anchored: bool,
    /// Whether `#!fold-case` is in force.
    pub fold_case: bool,
}

impl Input {
    pub fn from_bytes(bytes: Vec<u8>) -> Input {
        Input { buffer: bytes, ..Input::default() }
    }

    pub fn from_source(source: Box<dyn Source>) -> Input {
        Input { source: Some(source), ..Input::default() }
    }

    /// The bytes that its buffers take.
    pub fn footprint(&self) -> usize {
        self.buffer.capacity() + self.source.as_ref().map_or(0, |source| source.footprint())
    }

    /// Consumes a UTF-8 byte-order mark, if that is next and is at the start of the device.
    #[inline]
    pub fn pass_byte_order_mark(&mut self) {
        const MARK: &[u8] = "\u{feff}".as_bytes();
        if MARK.iter().zip(0..).all(|(&byte, ahead)| self.peek_byte(ahead) == Some(byte))
            && self.position().unwrap_or(self.offset() as u64) == 0
        {
            self.advance(MARK.len());
        }
    }

    /// How many bytes have been consumed.
    #[inline]
    pub fn offset(&self) -> usize {
        self.discarded + self.position
    }

    /// The bytes that can be had without asking the source.
    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    #[inline(always)]
    pub fn next_buffered(&self) -> Option<u8> {
        self.buffer.get(self.position).copied()
    }

    /// Consumes bytes that have been peeked at.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.position += count;
    }

    /// Steps back over `bytes` if they were the last to be consumed, and otherwise puts them in.
    pub fn unread(&mut self, bytes: &[u8]) {
        if self.buffer[..self.position].ends_with(bytes) {
            self.position -= bytes.len();
        } else {
            let (consumed, rest) = self.buffer.split_at(self.position);
            self.buffer = [consumed, bytes, rest].concat();
        }
    }

    /// The byte that stands `ahead` places after the next one.
    #[inline]
    pub fn peek_byte(&mut self, ahead: usize) -> Option<u8> {
        self.buffer.get(self.position + ahead).copied().or_else(|| self.refill(ahead))
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self, ahead: usize) -> Option<u8> {
        if self.source.is_some() && !self.is_anchored {
            self.discard_consumed();
        }
        let (source, wanted) = (self.source.as_mut()?, self.position + ahead);
        while self.end.is_none() && self.buffer.len() <= wanted {
            let before = self.buffer.len();
            let result = source.fill(&mut self.buffer);
            if self.buffer.len() == before {
                self.end = Some(result);
            }
        }
        self.buffer.get(wanted).copied()
    }

    fn discard_consumed(&mut self) {
        self.buffer.drain(..self.position);
        self.discarded += std::mem::take(&mut self.position);
    }

    /// Asks the source for more than is buffered, and tells whether there was any.
    pub fn extend(&mut self) -> bool {
        self.peek_byte(self.buffered().len()).is_some()
    }

    #[inline]
    pub fn read_byte(&mut self) -> Option<u8> {
        self.peek_byte(0).inspect(|_| self.advance(1))
    }

    /// The next character and its size in bytes.
    #[inline]
    fn decode(&mut self) -> Option<(char, usize)> {
        let first = self.peek_byte(0)?;
        if first.is_ascii() { Some((first.into(), 1)) } else { self.decode_wide() }
    }

    /// Takes one byte more at a time, so as never to wait for a byte of the next character.
    #[inline(never)]
    fn decode_wide(&mut self) -> Option<(char, usize)> {
        let mut size = 1;
        loop {
            match str::from_utf8(&self.buffered()[..size]).map_err(|error| error.error_len()) {
                Ok(text) => return Some((text.chars().next()?, size)),
                Err(Some(bad)) => return Some((char::REPLACEMENT_CHARACTER, bad)),
                Err(None) => {}
            }
            if self.peek_byte(size).is_none() {
                return (!self.is_starving()).then_some((char::REPLACEMENT_CHARACTER, size));
            }
            size += 1;
        }
    }

    #[inline]
    pub fn peek_char(&mut self) -> Option<char> {
        self.decode().map(|(c, _)| c)
    }

    #[inline]
    pub fn read_char(&mut self) -> Option<char> {
        let (c, size) = self.decode()?;
        self.advance(size);
        Some(c)
    }

    /// Consumes the next character if it passes `test`.
    #[inline]
    pub fn read_char_if(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        let (c, size) = self.decode().filter(|&(c, _)| test(c))?;
        self.advance(size);
        Some(c)
    }

    /// Whether a byte, or the end, can be had without waiting.
    pub fn is_ready(&mut self) -> bool {
        !self.buffered().is_empty()
            || self.end.is_some()
            || self.source.as_mut().is_none_or(|source| source.is_ready())
    }

    /// The error that ended the input, if one did.
    pub fn take_error(&mut self) -> io::Result<()> {
        self.end.take_if(|end| end.is_err()).unwrap_or(Ok(()))
    }

    /// Consumes the end of the input, after which a terminal may give more.
    pub fn pass_end(&mut self) -> io::Result<()> {
        self.end.take().unwrap_or(Ok(()))
    }

    /// Whether the source has stopped short of its end. It is to be asked again when it has been fed, or
    /// when the signal that interrupted it has been handled.
    fn is_starving(&self) -> bool {
        let Some(Err(error)) = &self.end else { return false };
        matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
    }

    /// The same, and lets the source be asked again.
    pub fn take_starvation(&mut self) -> bool {
        self.is_starving() && self.end.take().is_some()
    }

    /// The result of `read`, unless the source starves: then nothing is consumed.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Input) -> T) -> Option<T> {
        if self.position > self.buffered().len() {
            self.discard_consumed();
        }
        let before = (self.position, self.fold_case);
        self.is_anchored = true;
        let result = read(self);
        self.is_anchored = false;
        if self.take_starvation() {
            (self.position, self.fold_case) = before;
            return None;
        }
        Some(result)
    }

    /// All the bytes, consumed or not, of an input that has no source.
    pub fn contents(&self) -> &[u8] {
        &self.buffer
    }

    /// The position on the device of the next byte.
    pub fn position(&mut self) -> io::Result<u64> {
        match &mut self.source {
            Some(source) => source.position(self.buffer.len() - self.position),
            None => Ok(self.position as u64),
        }
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        match &mut self.source {
            Some(source) => {
                source.seek(position)?;
                (self.position, self.end) = (self.buffer.len(), None);
            }
            None if position <= self.buffer.len() as u64 => self.position = position as usize,
            None => return Err(ErrorKind::InvalidInput.into()),
        }
        Ok(())
    }
}
