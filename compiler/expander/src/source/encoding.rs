//! From the bytes of a source file to its text.

use cargo_scheme_runtime::syntax::{Name, Span};

use crate::diagnostic::{Diagnostic, Result};

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark, with line feeds for line ends.
pub(crate) fn decode(file: Name, bytes: &[u8]) -> Result<String> {
    let (text, fault) = read(bytes);
    let Some(Fault { offset, encoding, label, cause }) = fault else { return Ok(tidy(text)) };
    let before = tidy(text[..offset].to_owned());
    let line = before.split('\n').count() as u32;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() as u32 + 1;
    let span = Span { file, line, column, length: 1 };
    let message = format!("the file is not valid {encoding}");
    Err(Diagnostic::new(message, Some(span)).label(label).help(cause))
}

/// The same for any bytes, with U+FFFD for those that make no character.
pub fn source_text(bytes: &[u8]) -> String {
    tidy(read(bytes).0)
}

/// Makes all line ends alike, and drops the Ctrl-Z with which some DOS programs end a file.
fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1a').len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

struct Fault {
    /// In the decoded text.
    offset: usize,
    encoding: &'static str,
    label: String,
    cause: String,
}

fn read(bytes: &[u8]) -> (String, Option<Fault>) {
    let whole_file = |text: String, cause: &str| {
        let label = "zero bytes stand among its first characters".into();
        (text, Some(Fault { offset: 0, encoding: "UTF-8", label, cause: cause.into() }))
    };
    let without_zeros = || String::from_utf8_lossy(bytes).replace(['\0', '\u{fffd}'], "");
    const UNMARKED: &str = "it looks like UTF-16 without a byte-order mark; save it as UTF-8";
    match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => {
            whole_file(without_zeros(), "it looks like UTF-32; save it as UTF-8")
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // This is often valid UTF-8, with a zero byte beside each letter.
        [1..=255, 0, ..] => whole_file(utf16(bytes, u16::from_le_bytes).0, UNMARKED),
        [0, 1..=255, ..] => whole_file(utf16(bytes, u16::from_be_bytes).0, UNMARKED),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => utf8(rest),
    }
}

fn utf8(bytes: &[u8]) -> (String, Option<Fault>) {
    let error = match str::from_utf8(bytes) {
        Ok(text) => return (text.to_owned(), None),
        Err(error) => error,
    };
    let (offset, byte) = (error.valid_up_to(), bytes[error.valid_up_to()]);
    let cause = if bytes.contains(&0) {
        "it looks like a binary file, and not like source".into()
    } else if error.error_len().is_none() && !bytes[..offset].is_ascii() {
        "it ends in the middle of a character, so it may have been cut short".into()
    } else {
        let code_page = "it is probably in a legacy code page";
        match windows_1252(byte) {
            Some(c) => format!("{code_page} (in Windows-1252 this is `{c}`); save it as UTF-8"),
            None => format!("{code_page}; save it as UTF-8"),
        }
    };
    let label = format!("the byte 0x{byte:02X} makes no character here");
    let fault = Fault { offset, encoding: "UTF-8", label, cause };
    (String::from_utf8_lossy(bytes).into_owned(), Some(fault))
}

/// The letters and the common punctuation of that code page.
fn windows_1252(byte: u8) -> Option<char> {
    match byte {
        0x80 => Some('€'),
        0x91..=0x97 => "‘’“”•–—".chars().nth(usize::from(byte - 0x91)),
        0xa1.. if byte != 0xad => Some(byte.into()),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<Fault>) {
    let (pairs, odd) = bytes.as_chunks();
    let chars = char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.ok());
    let (mut text, mut first_fault) = (String::new(), None);
    for c in chars.chain(odd.iter().map(|_| None)) {
        first_fault = first_fault.or(c.is_none().then_some(text.len()));
        text.push(c.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    let fault = |offset| Fault {
        offset,
        encoding: "UTF-16",
        label: "half of a character".into(),
        cause: "it may have been cut short, or added to in another encoding".into(),
    };
    (text, first_fault.map(fault))
}
