//! One character to bytes, and back.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Codec {
    Latin1,
    Utf8,
    /// In this order, unless it has a byte-order mark that says otherwise.
    Utf16 {
        is_little_endian: bool,
        has_mark: bool,
    },
}

/// What some bytes begin with, and its size.
pub(super) enum Decoded {
    Character(char, usize),
    Invalid(usize),
    /// It takes more bytes to tell.
    Incomplete,
}

impl Codec {
    pub(super) fn decode(self, bytes: &[u8], is_little_endian: bool) -> Decoded {
        match (self, bytes) {
            (_, []) => Decoded::Incomplete,
            (Codec::Latin1, &[byte, ..]) => Decoded::Character(byte.into(), 1),
            (Codec::Utf8, _) => decode_utf8(bytes),
            (Codec::Utf16 { .. }, _) => decode_utf16(bytes, is_little_endian),
        }
    }

    /// Appends the bytes for `c`, if it has any.
    pub(super) fn encode(self, c: char, is_little_endian: bool, out: &mut Vec<u8>) -> Option<()> {
        match self {
            Codec::Latin1 => out.push(u8::try_from(c).ok()?),
            Codec::Utf8 => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            Codec::Utf16 { .. } => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    out.extend(if is_little_endian {
                        unit.to_le_bytes()
                    } else {
                        unit.to_be_bytes()
                    });
                }
            }
        }
        Some(())
    }
}

fn decode_utf8(bytes: &[u8]) -> Decoded {
    let size = (bytes[0].leading_ones() as usize).clamp(1, 4).min(bytes.len());
    match str::from_utf8(&bytes[..size]).map(|text| text.chars().next()) {
        Ok(c) => c.map_or(Decoded::Incomplete, |c| Decoded::Character(c, size)),
        Err(error) => error.error_len().map_or(Decoded::Incomplete, Decoded::Invalid),
    }
}

fn decode_utf16(bytes: &[u8], is_little_endian: bool) -> Decoded {
    let unit = if is_little_endian { u16::from_le_bytes } else { u16::from_be_bytes };
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    match char::decode_utf16(units).next() {
        Some(Ok(c)) => Decoded::Character(c, 2 * c.len_utf16()),
        Some(Err(error)) if bytes.len() >= 4 || error.unpaired_surrogate() >= 0xdc00 => {
            Decoded::Invalid(2)
        }
        _ => Decoded::Incomplete,
    }
}
