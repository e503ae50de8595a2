//! Symbols, strings and characters, spelled so that a reader of the notation gets them back.

use std::fmt::Write;

use super::classes::{is_initial, is_subsequent, is_visible};
use crate::io::lexical::{
    CHARACTER_NAMES, MNEMONICS, Notation, R6RS_CHARACTER_NAMES, R7RS_CHARACTER_NAMES,
    is_constituent, may_be_number,
};
use crate::number;

/// Past `longest` characters it need not be right.
pub(super) fn symbol(out: &mut String, name: &str, notation: Notation, longest: usize) {
    let mut chars = name.chars().take(longest);
    match notation {
        // R6RS cannot write this one at all.
        _ if name.is_empty() => out.push_str("||"),
        _ if is_plain_word(name.as_bytes()) => out.push_str(name),
        Notation::R6rs | Notation::Chez => {
            let is_peculiar = matches!(name, "+" | "-" | "...") || name.starts_with("->");
            for (index, c) in chars.enumerate() {
                let is_plain = is_initial(c) || (index > 0 || is_peculiar) && is_subsequent(c);
                if is_plain { out.push(c) } else { hex_escape(out, c, notation) }
            }
        }
        Notation::MzScheme if !needs_bars(name.strip_prefix("#%").unwrap_or(name)) => {
            out.push_str(name);
        }
        // A bar cannot stand between bars.
        Notation::MzScheme => out.extend(["|", &name.replace('|', r"|\||"), "|"]),
        Notation::R7rs if needs_bars(name) => quoted(out, '|', &mut chars, notation),
        Notation::R7rs => out.push_str(name),
    }
}

/// Most names are of this form, which every notation writes as it is.
fn is_plain_word(name: &[u8]) -> bool {
    name.first().is_some_and(u8::is_ascii_alphabetic)
        && name.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'-')
}

pub(super) fn gensym(out: &mut String, text: &str, unique: &str, notation: Notation) {
    out.push_str("#{");
    for (part, end) in [(text, ' '), (unique, '}')] {
        // A part is never taken for a number, so it may begin as one does.
        if !part.is_empty() && part.chars().all(is_subsequent) {
            out.push_str(part);
        } else {
            symbol(out, part, notation, usize::MAX);
        }
        out.push(end);
    }
}

/// Whether a reader of R7RS could take `name` for anything but that symbol.
fn needs_bars(name: &str) -> bool {
    let is_plain = |c| is_constituent(c) && is_visible(c) && c != '#';
    let begins_as_number = || match name.strip_prefix(['+', '-']).unwrap_or(name).as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => true,
        word => word.get(..5).is_some_and(|start| {
            start.eq_ignore_ascii_case(b"inf.0") || start.eq_ignore_ascii_case(b"nan.0")
        }),
    };
    matches!(name, "" | ".")
        || !name.chars().all(is_plain)
        || may_be_number(name) && (begins_as_number() || number::is_number_syntax(name))
}

pub(super) fn character(out: &mut String, c: char, notation: Notation) {
    let own_names =
        if notation == Notation::R7rs { R7RS_CHARACTER_NAMES } else { R6RS_CHARACTER_NAMES };
    out.push_str("#\\");
    match CHARACTER_NAMES.iter().chain(own_names).find(|&&(_, named)| named == c) {
        Some((name, _)) => out.push_str(name),
        None if is_visible(c) => out.push(c),
        None => hex(out, c, notation),
    }
}

pub(super) fn quoted(
    out: &mut String,
    quote: char,
    chars: &mut dyn Iterator<Item = char>,
    notation: Notation,
) {
    out.push(quote);
    for c in chars {
        if c == quote || c == '\\' {
            out.extend(['\\', c]);
        } else if c == ' ' || is_visible(c) {
            out.push(c);
        } else if let Some(&(letter, _)) = MNEMONICS.iter().find(|&&(_, meant)| meant == c) {
            out.extend(['\\', letter]);
        } else if notation.follows_r6rs() && matches!(c, '\x0b' | '\x0c') {
            out.push_str(if c == '\x0b' { r"\v" } else { r"\f" });
        } else {
            hex_escape(out, c, notation);
        }
    }
    out.push(quote);
}

fn hex_escape(out: &mut String, c: char, notation: Notation) {
    out.push('\\');
    hex(out, c, notation);
    out.push(';');
}

/// Each report's examples have their own case of digits.
fn hex(out: &mut String, c: char, notation: Notation) {
    let code = u32::from(c);
    let _ =
        if notation.follows_r6rs() { write!(out, "x{code:X}") } else { write!(out, "x{code:x}") };
}
