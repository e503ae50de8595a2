//! Transcoders, and the textual port that one makes of a binary port.

mod codec;
mod decoder;
mod encoder;

use std::cell::Cell;
use std::rc::Rc;
use std::{error, fmt};

pub use self::codec::Codec;
use self::decoder::Decoder;
use super::input::Input;
use super::port::{Content, Device, Direction, Port};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum EolStyle {
    None,
    Lf,
    Cr,
    CrLf,
    Nel,
    CrNel,
    Ls,
}

/// What is done about a [`Mismatch`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Handling {
    Ignore,
    Raise,
    Replace,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Transcoder {
    pub codec: Codec,
    pub eol_style: EolStyle,
    pub handling: Handling,
}

impl Transcoder {
    /// What buffers do by themselves.
    pub const NATIVE: Transcoder =
        Transcoder { codec: Codec::Utf8, eol_style: EolStyle::None, handling: Handling::Replace };
}

/// What a codec cannot translate. It travels inside an `io::Error`.
#[derive(Clone, Copy, Debug)]
pub enum Mismatch {
    Undecodable,
    Unencodable(char),
}

impl Mismatch {
    pub fn message(self) -> &'static str {
        match self {
            Mismatch::Undecodable => "the bytes are no character of the codec",
            Mismatch::Unencodable(_) => "the codec has no bytes for the character",
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl error::Error for Mismatch {}

/// A transcoder at work on one port, with the state that its two directions share.
pub struct Transcoding {
    pub transcoder: Transcoder,
    /// The position at which the text begins.
    origin: Cell<u64>,
    /// For each direction, whether it is there, where UTF-16 has its byte-order mark.
    is_at_origin: [Cell<bool>; 2],
    /// If the device has no position, what is read and what is written are separate texts.
    has_position: bool,
    is_little_endian: Cell<bool>,
}

impl Transcoding {
    pub(super) fn move_to(&self, position: u64) {
        self.is_at_origin.iter().for_each(|it| it.set(position == self.origin.get()));
    }

    /// Tells whether `direction` was at the origin.
    fn leave_origin(&self, direction: Direction) -> bool {
        let was_there = self.is_at_origin[direction as usize].take();
        if self.has_position {
            self.is_at_origin.iter().for_each(|it| it.set(false));
        }
        was_there
    }

    pub(super) fn restart(&self) {
        self.origin.set(0);
        self.move_to(0);
    }
}

impl Port {
    /// Closes this binary port, and gives its buffers and its device to a textual one.
    pub fn transcoded(&self, transcoder: Transcoder) -> Rc<Port> {
        let transcoding = Rc::new(Transcoding {
            transcoder,
            origin: self.position().unwrap_or(0).into(),
            is_at_origin: [true.into(), true.into()],
            has_position: self.has_position(),
            is_little_endian: matches!(
                transcoder.codec,
                Codec::Utf16 { is_little_endian: true, .. }
            )
            .into(),
        });
        let facing = if self.faces(Direction::In) { Direction::In } else { Direction::Out };
        let (mut input, mut output) = (self.input.take(), self.output.take());
        // A source that can starve must not do so in the middle of a character.
        if transcoder != Transcoder::NATIVE || self.channel().is_some() {
            let decoder = Decoder::new(input, Rc::clone(&transcoding));
            input = Input::from_source(Box::new(decoder));
        }
        if !transcoder.writes_plain_utf8() {
            output.encode_with(encoder::new(Rc::clone(&transcoding)));
        }
        let port = Rc::new(Port::new(
            self.goes(Direction::In).then_some(input),
            self.goes(Direction::Out).then_some(output),
            Content::Text,
            self.device.clone(),
            Some(transcoding),
        ));
        port.face(facing);
        port.cursor.swap(&self.cursor);
        if matches!(self.device, Device::Bytevector) && self.goes(Direction::Out) {
            self.heir.get_or_init(|| Rc::clone(&port));
        }
        self.shut();
        port
    }
}
