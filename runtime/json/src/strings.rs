//! The values of strings and keys. Each function takes `scratch` as room for the characters.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Symbol, Text, Value};

use crate::block::Block;
use crate::parser::Quoted;
use crate::problem::{Problem, count_characters};

#[inline]
pub fn string(cx: &mut Cx, quoted: Quoted, scratch: &mut Vec<char>) -> Result<Value, Problem> {
    let Quoted { bytes, is_plain } = quoted;
    cx.reserve(bytes.len(), size_of::<char>()).ok_or(Problem::NoRoom)?;
    let text = match is_plain {
        true => Text::from_fn(cx, bytes.len(), |index| bytes[index].into()),
        false => Text::new(cx, decode(bytes, scratch)?),
    };
    Ok(text.value())
}

#[inline]
pub fn key(cx: &mut Cx, quoted: Quoted, scratch: &mut Vec<char>) -> Result<Value, Problem> {
    let symbol = match str::from_utf8(quoted.bytes) {
        Ok(name) if quoted.is_plain || !name.contains('\\') => Symbol::spelled(cx, name),
        _ => Symbol::spelled(cx, &String::from_iter(decode(quoted.bytes, scratch)?)),
    };
    Ok(symbol.value())
}

fn decode<'a>(mut bytes: &[u8], scratch: &'a mut Vec<char>) -> Result<&'a [char], Problem> {
    if scratch.len() < bytes.len() {
        scratch.resize(bytes.len(), '\0');
    }
    let mut length = 0;
    while !bytes.is_empty() {
        // A whole block is copied, and as much of it is kept as was plain.
        if let Some(&block) = bytes.first_chunk::<{ Block::SIZE }>() {
            scratch[length..][..Block::SIZE].copy_from_slice(&block.map(char::from));
            let block = Block::new(block);
            let Some(plain) = block.equal_to(b'\\').or(block.beyond_ascii()).first() else {
                (bytes, length) = (&bytes[Block::SIZE..], length + Block::SIZE);
                continue;
            };
            (bytes, length) = (&bytes[plain..], length + plain);
        }
        // The closing quote is among the characters from the fault to the end of the token.
        let locate = |fault| Problem::Malformed(fault, count_characters(bytes) + 1);
        (scratch[length], bytes) = character(bytes).map_err(locate)?;
        length += 1;
    }
    Ok(&scratch[..length])
}

/// What was read and the bytes after it, or what is wrong.
type Decoded<'a, T> = Result<(T, &'a [u8]), &'static str>;

#[inline(always)]
fn character(bytes: &[u8]) -> Decoded<'_, char> {
    const NOT_UTF8: &str = "a string is not UTF-8";
    let bits = |byte: u8, count: u32| u32::from(byte) & ((1 << count) - 1);
    let (code, least, rest) = match *bytes {
        [b'\\', ref rest @ ..] => return escape(rest),
        [a @ ..0x80, ref rest @ ..] => (a.into(), 0, rest),
        [a @ 0xc0..0xe0, b @ 0x80..0xc0, ref rest @ ..] => {
            (bits(a, 5) << 6 | bits(b, 6), 0x80, rest)
        }
        [a @ 0xe0..0xf0, b @ 0x80..0xc0, c @ 0x80..0xc0, ref rest @ ..] => {
            (bits(a, 4) << 12 | bits(b, 6) << 6 | bits(c, 6), 0x800, rest)
        }
        [a @ 0xf0..0xf8, b @ 0x80..0xc0, c @ 0x80..0xc0, d @ 0x80..0xc0, ref rest @ ..] => {
            (bits(a, 3) << 18 | bits(b, 6) << 12 | bits(c, 6) << 6 | bits(d, 6), 0x1_0000, rest)
        }
        _ => return Err(NOT_UTF8),
    };
    Ok((char::from_u32(code).filter(|_| code >= least).ok_or(NOT_UTF8)?, rest))
}

/// `bytes` follow a backslash.
#[inline(always)]
fn escape(bytes: &[u8]) -> Decoded<'_, char> {
    let (c, rest) = match bytes {
        [c @ (b'"' | b'\\' | b'/'), rest @ ..] => (char::from(*c), rest),
        [b'b', rest @ ..] => ('\x08', rest),
        [b'f', rest @ ..] => ('\x0c', rest),
        [b'n', rest @ ..] => ('\n', rest),
        [b'r', rest @ ..] => ('\r', rest),
        [b't', rest @ ..] => ('\t', rest),
        [b'u', rest @ ..] => {
            let (mut code, mut rest) = code_unit(rest)?;
            if let (0xd800..0xdc00, Some(second)) = (code, rest.strip_prefix(b"\\u"))
                && let (low @ 0xdc00..0xe000, after) = code_unit(second)?
            {
                (code, rest) = (0x1_0000 + ((code - 0xd800) << 10) + (low - 0xdc00), after);
            }
            (char::from_u32(code).ok_or("a surrogate lacks its other half")?, rest)
        }
        _ => return Err("a string has an unknown escape"),
    };
    Ok((c, rest))
}

#[inline]
fn code_unit(bytes: &[u8]) -> Decoded<'_, u32> {
    let append = |code: u32, &digit: &u8| Some(code << 4 | char::from(digit).to_digit(16)?);
    let read = |(digits, rest): (&[u8; 4], _)| Some((digits.iter().try_fold(0, append)?, rest));
    bytes.split_first_chunk().and_then(read).ok_or("`\\u` lacks its four hexadecimal digits")
}
