//! From the bytes of a source file to its syntax.

use cargo_scheme_runtime::io::reader::{self, Extent};
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{self, MAX_NESTING, Name, Span, Syntax, Unfit};

use crate::diagnostic::{Diagnostic, Result};

pub(crate) struct Source {
    pub forms: Vec<Syntax>,
    /// The `#!name` before the first form.
    pub directive: Option<String>,
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark, with line feeds for line ends.
pub(crate) fn decode(file: Name, bytes: &[u8]) -> Result<String> {
    let (text, is_whole) = match bytes {
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            let valid = rest.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (valid.to_owned(), valid.len() == rest.len())
        }
    };
    let text =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    // UTF-16 without its mark is often valid UTF-8, with a zero byte beside each letter.
    let starts_with_zero = text.chars().take(2).any(|c| c == '\0');
    if is_whole && !starts_with_zero {
        return Ok(text);
    }
    let before = if starts_with_zero { "" } else { &text };
    let line = before.split('\n').count() as u32;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() as u32 + 1;
    Err(Diagnostic::new(
        "the file is not valid UTF-8",
        Some(Span { file, line, column, length: 1 }),
    )
    .help(
        "it may be in a legacy code page, or in UTF-16 without a byte-order mark; save it as UTF-8",
    ))
}

/// The text up to the first fault, and whether there was none.
fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (pairs, odd) = bytes.as_chunks();
    let chars = char::decode_utf16(pairs.iter().copied().map(unit));
    let text: String = chars.map_while(|c| c.ok()).collect();
    let is_whole = odd.is_empty() && text.encode_utf16().count() == pairs.len();
    (text, is_whole)
}

pub(crate) fn read(file: Name, text: &str, fold_case: bool) -> Result<Source> {
    // A heap that is never run is never collected, so the reader's values need no roots.
    let cx = &mut Cx::new(Settings::default());
    let source = reader::read_source(cx, text, fold_case).map_err(|error| {
        let Extent { line, column, length } = error.extent;
        Diagnostic::new(error.message, Some(Span { file, line, column, length }))
    })?;
    let forms = syntax::from_source(source.data, file, &source.extents).map_err(|unfit| {
        let span = if let Unfit::TooDeep(span) = unfit { span } else { None };
        Diagnostic::new(format!("the source nests more than {MAX_NESTING} deep"), span)
    })?;
    Ok(Source { forms: forms.as_list().unwrap_or_default(), directive: source.directive })
}

/// Whether `text` ends in the middle of a datum.
pub(crate) fn is_incomplete(text: &str) -> bool {
    // The line end is left unread by any fault that more text could not put right.
    let result =
        reader::read_source(&mut Cx::new(Settings::default()), &format!("{text}\n"), false);
    result.is_err_and(|error| error.is_at_end)
}

/// A form as `write` shows it.
pub(crate) fn written(form: &Syntax) -> String {
    let cx = &mut Cx::new(Settings::default());
    cargo_scheme_runtime::io::printer::written(form.to_datum(cx))
}

/// A form as a message shows it, cut short if it is long.
pub(crate) fn show(form: &Syntax) -> String {
    let cx = &mut Cx::new(Settings::default());
    let datum = form.to_datum(cx);
    cargo_scheme_runtime::io::printer::brief(datum)
}
