//! The input direction of a transcoder: a source of UTF-8 that draws on an input of bytes.

use std::io;
use std::rc::Rc;

use super::codec::Decoded;
use super::{Codec, EolStyle, Handling, Mismatch, Transcoder, Transcoding};
use crate::io::input::{Input, Source};
use crate::io::port::Direction;

/// About how much text it makes at once.
const BATCH: usize = 4 << 10;

pub(super) struct Decoder {
    raw: Input,
    transcoding: Rc<Transcoding>,
    /// Whether it gave a return that may prove to be the first half of a line ending.
    is_after_return: bool,
    /// How many bytes of text it has given.
    given: usize,
    /// Offsets in the text, each with its offset in `raw`. The two run in step up to the next.
    marks: Vec<(usize, usize)>,
}

impl Decoder {
    pub fn new(raw: Input, transcoding: Rc<Transcoding>) -> Decoder {
        let marks = vec![(0, raw.offset())];
        Decoder { raw, transcoding, is_after_return: false, given: 0, marks }
    }

    /// The index of the mark that covers the first of the last `count` bytes of text.
    fn mark_before(&self, count: usize) -> usize {
        self.marks.partition_point(|mark| mark.0 + count <= self.given).saturating_sub(1)
    }

    /// Consumes `size` raw bytes, for which it gives `c`.
    fn give(&mut self, c: Option<char>, size: usize, out: &mut Vec<u8>) {
        let mut room = [0; 4];
        let text = c.map_or(&[][..], |c| c.encode_utf8(&mut room).as_bytes());
        out.extend_from_slice(text);
        self.raw.advance(size);
        self.given += text.len();
        if text.len() != size {
            self.marks.pop_if(|mark| mark.0 == self.given);
            self.marks.push((self.given, self.raw.offset()));
        }
    }

    fn decode_at(&self, offset: usize) -> Decoded {
        let Transcoding { transcoder, is_little_endian, .. } = &*self.transcoding;
        transcoder.codec.decode(&self.raw.buffered()[offset..], is_little_endian.get())
    }

    fn pass_byte_order_mark(&mut self, out: &mut Vec<u8>) {
        if let &[first, second, ..] = self.raw.buffered()
            && self.transcoding.leave_origin(Direction::In)
            && let (0xfe, 0xff) | (0xff, 0xfe) = (first, second)
        {
            self.transcoding.is_little_endian.set(first == 0xff);
            self.give(None, 2, out);
        }
    }

    /// Copies the bytes that mean the same in Latin-1 and UTF-8, in any style.
    fn copy_plain(&mut self, out: &mut Vec<u8>) {
        let bytes = self.raw.buffered();
        let is_plain = |byte: &&u8| byte.is_ascii() && **byte != b'\r';
        let count = bytes.iter().take(BATCH).take_while(is_plain).count();
        out.extend_from_slice(&bytes[..count]);
        self.raw.advance(count);
        self.given += count;
    }

    /// Decodes some of what is buffered, of which there is no more if `is_final`. A mismatch is
    /// raised only when the text before it has been taken.
    fn decode_buffered(&mut self, is_final: bool, out: &mut Vec<u8>) -> io::Result<()> {
        let Transcoder { codec, eol_style, handling } = self.transcoding.transcoder;
        let start = out.len();
        while out.len() - start < BATCH {
            match codec {
                Codec::Utf16 { has_mark: true, .. } => self.pass_byte_order_mark(out),
                Codec::Utf16 { .. } => {}
                _ if self.is_after_return => {}
                _ => self.copy_plain(out),
            }
            let (c, size) = match (self.decode_at(0), self.raw.buffered().len()) {
                (Decoded::Character(c, size), _) => (Some(c), size),
                (Decoded::Invalid(size), _) => (None, size),
                (Decoded::Incomplete, size @ 1..) if is_final => (None, size),
                (Decoded::Incomplete, _) => break,
            };
            let is_after_return = std::mem::take(&mut self.is_after_return);
            match (c, handling) {
                (None, Handling::Raise) if out.len() > start => break,
                (None, Handling::Raise) => {
                    self.give(None, size, out);
                    return Err(io::Error::other(Mismatch::Undecodable));
                }
                (None, Handling::Replace) => self.give(Some('\u{fffd}'), size, out),
                _ if eol_style == EolStyle::None => self.give(c, size, out),
                (Some('\n' | '\u{85}'), _) if is_after_return => self.give(None, size, out),
                (Some('\u{85}' | '\u{2028}'), _) => self.give(Some('\n'), size, out),
                (Some('\r'), _) => match self.decode_at(size) {
                    Decoded::Character('\n' | '\u{85}', more) => {
                        self.give(Some('\n'), size + more, out)
                    }
                    // No position may split a line ending. On a pipe, waiting would delay a line.
                    Decoded::Incomplete if self.transcoding.has_position && !is_final => break,
                    next => {
                        self.is_after_return = matches!(next, Decoded::Incomplete);
                        self.give(Some('\n'), size, out)
                    }
                },
                _ => self.give(c, size, out),
            }
        }
        Ok(())
    }
}

impl Source for Decoder {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        self.marks.drain(..self.mark_before(buffer.len()));
        let (start, mut is_final) = (buffer.len(), false);
        loop {
            self.decode_buffered(is_final, buffer)?;
            if buffer.len() > start {
                return Ok(());
            }
            is_final = !self.raw.extend();
            self.raw.take_error()?;
            if self.raw.buffered().is_empty() {
                return self.raw.pass_end();
            }
        }
    }

    fn is_ready(&mut self) -> bool {
        self.raw.is_ready()
    }

    fn footprint(&self) -> usize {
        self.raw.footprint() + BATCH
    }

    fn position(&mut self, unread: usize) -> io::Result<u64> {
        let (text, raw) = self.marks[self.mark_before(unread)];
        let decoded_ahead = self.raw.offset() - (raw + self.given.saturating_sub(unread + text));
        Ok(self.raw.position()?.saturating_sub(decoded_ahead as u64))
    }

    fn seek(&mut self, position: u64) -> io::Result<()> {
        self.raw.seek(position)?;
        (self.marks, self.is_after_return) = (vec![(self.given, self.raw.offset())], false);
        Ok(())
    }
}
