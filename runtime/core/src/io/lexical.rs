//! The facts of the lexical syntax that the reader and the printer must agree on.

pub use super::Notation;

/// The names of characters in both R7RS and R6RS.
pub const CHARACTER_NAMES: &[(&str, char)] = &[
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
];

pub const R7RS_CHARACTER_NAMES: &[(&str, char)] = &[("null", '\0'), ("escape", '\x1b')];

pub const R6RS_CHARACTER_NAMES: &[(&str, char)] =
    &[("nul", '\0'), ("vtab", '\x0b'), ("page", '\x0c'), ("esc", '\x1b')];

/// The names that are read but never written.
pub const OTHER_CHARACTER_NAMES: &[(&str, char)] = &[
    ("bel", '\x07'),
    ("vt", '\x0b'),
    ("nel", '\u{85}'),
    ("ls", '\u{2028}'),
    ("linefeed", '\n'),
    ("rubout", '\x7f'),
];

/// The letters that stand for a character after a backslash, in both R7RS and R6RS.
pub const MNEMONICS: &[(char, char)] =
    &[('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08')];

/// Whether `c` can stand unescaped within an identifier or a number.
#[inline]
pub fn is_constituent(c: char) -> bool {
    const ASCII: [bool; 128] = {
        let mut table = [false; 128];
        let mut code = b'!';
        while code <= b'~' {
            table[code as usize] = !matches!(code, b'(' | b')' | b'[' | b']' | b'{' | b'}')
                && !matches!(code, b'"' | b';' | b'\'' | b'`' | b',' | b'|' | b'\\');
            code += 1;
        }
        table
    };
    ASCII.get(c as usize).copied().unwrap_or_else(|| !c.is_whitespace() && !c.is_control())
}

/// Whether `text` begins as a number without a prefix does.
#[inline]
pub fn may_be_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'+' | b'-' | b'.', _, ..])
}

#[inline]
pub fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}')
}
