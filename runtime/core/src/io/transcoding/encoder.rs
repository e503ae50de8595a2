//! The output direction of a transcoder.

use std::io;
use std::rc::Rc;

use super::{Codec, EolStyle, Handling, Mismatch, Transcoder, Transcoding};
use crate::io::output::Encoder;
use crate::io::port::Direction;

impl Transcoder {
    pub(super) fn writes_plain_utf8(self) -> bool {
        self.codec == Codec::Utf8 && self.line_ending() == "\n"
    }

    fn line_ending(self) -> &'static str {
        match self.eol_style {
            EolStyle::None | EolStyle::Lf => "\n",
            EolStyle::Cr => "\r",
            EolStyle::CrLf => "\r\n",
            EolStyle::Nel => "\u{85}",
            EolStyle::CrNel => "\r\u{85}",
            EolStyle::Ls => "\u{2028}",
        }
    }
}

/// If it fails, it keeps the text before the character at fault, and drops the rest.
pub(super) fn new(transcoding: Rc<Transcoding>) -> Encoder {
    let mut text = String::new();
    Box::new(move |buffer, start| {
        text.clear();
        text += &String::from_utf8_lossy(&buffer[start..]);
        buffer.truncate(start);
        let transcoder = transcoding.transcoder;
        if matches!(transcoder.codec, Codec::Utf16 { has_mark: true, .. })
            && !text.is_empty()
            && transcoding.leave_origin(Direction::Out)
        {
            transcoding.put('\u{feff}', buffer)?;
        }
        text.chars().try_for_each(|c| match c {
            '\n' => transcoder.line_ending().chars().try_for_each(|c| transcoding.put(c, buffer)),
            _ => transcoding.put(c, buffer),
        })
    })
}

impl Transcoding {
    fn put(&self, c: char, out: &mut Vec<u8>) -> io::Result<()> {
        let Transcoder { codec, handling, .. } = self.transcoder;
        let is_little_endian = self.has_position && self.is_little_endian.get();
        match (codec.encode(c, is_little_endian, out), handling) {
            (Some(()), _) | (None, Handling::Ignore) => {}
            // Only Latin-1 lacks characters.
            (None, Handling::Replace) => out.push(b'?'),
            (None, Handling::Raise) => return Err(io::Error::other(Mismatch::Unencodable(c))),
        }
        Ok(())
    }
}
