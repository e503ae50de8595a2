//! The written form of values that show no others within them.

use std::fmt::Write;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::io::lexical::{CHARACTER_NAMES, MNEMONICS, is_constituent, may_be_number};
use crate::io::port::Port;
use crate::number;
use crate::syntax::Syntax;
use crate::value::{RecordType, Value};

/// Prints `value`, for `read` if it `escapes`. Past `longest` characters it need not be right.
pub(super) fn atom(out: &mut String, value: Value, escapes: bool, longest: usize) {
    if let Some(symbol) = value.as_symbol() {
        if escapes && needs_bars(symbol.name()) {
            quoted(out, '|', &mut symbol.name().chars().take(longest));
        } else {
            out.push_str(symbol.name());
        }
    } else if let Some(text) = value.as_text() {
        let mut chars = text.iter().take(longest);
        if escapes { quoted(out, '"', &mut chars) } else { out.extend(chars) }
    } else if let Some(c) = value.as_char() {
        if escapes { character(out, c) } else { out.push(c) }
    } else if number::is_number(value) {
        // Even the first digits of a number take a division of all of it.
        match limbs(value) {
            limbs if limbs > longest => {
                let _ = write!(out, "#<number of about {} digits>", limbs as u64 * 19_266 / 1000);
            }
            _ => number::write(out, value, 10),
        }
    } else {
        other(out, value);
    }
}

fn other(out: &mut String, value: Value) {
    if let Some(closure) = value.as_closure() {
        match closure.name() {
            None | Some("lambda") => out.push_str("#<procedure>"),
            Some(name) => out.extend(["#<procedure ", name, ">"]),
        }
    } else if let Some(record_type) = value.as_record_type() {
        out.extend(["#<record-type ", type_name(record_type), ">"]);
    } else if let Some(port) = value.as_foreign::<Port>() {
        let _ = write!(out, "#<{port}>");
    } else if let Some(syntax) = value.as_foreign::<Syntax>() {
        let _ = match (syntax.as_identifier(), syntax.span) {
            (Some(name), _) => write!(out, "#<syntax {name}>"),
            (None, Some(span)) => write!(out, "#<syntax at {span}>"),
            (None, None) => write!(out, "#<syntax>"),
        };
    } else {
        out.push_str(match value {
            Value::NULL => "()",
            Value::TRUE => "#t",
            Value::FALSE => "#f",
            Value::EOF => "#<eof>",
            Value::UNSPECIFIED => "#<unspecified>",
            _ => "#<object>",
        });
    }
}

/// The type's name, without the angle brackets that R7RS programs like to put around it.
pub(super) fn type_name<'a>(record_type: RecordType) -> &'a str {
    let name = record_type.name_text();
    name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)
}

/// How many words of bignum a number holds.
fn limbs(number: Value) -> usize {
    if let Some(ratio) = number.as_ratio() {
        limbs(ratio.numerator()) + limbs(ratio.denominator())
    } else if let Some(complex) = number.as_complex() {
        limbs(complex.real()) + limbs(complex.imaginary())
    } else {
        number.as_bignum().map_or(0, |bignum| bignum.limbs().len())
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

/// Whether `c` leaves a mark on the page.
fn is_visible(c: char) -> bool {
    use GeneralCategory::{Control, Format, PrivateUse, Unassigned};
    c.is_ascii_graphic()
        || !c.is_whitespace()
            && !matches!(c.general_category(), Control | Format | PrivateUse | Unassigned)
}

fn character(out: &mut String, c: char) {
    out.push_str("#\\");
    match CHARACTER_NAMES.iter().find(|&&(_, named)| named == c) {
        Some((name, _)) => out.push_str(name),
        None if is_visible(c) => out.push(c),
        None => {
            let _ = write!(out, "x{:x}", c as u32);
        }
    }
}

fn quoted(out: &mut String, quote: char, chars: &mut dyn Iterator<Item = char>) {
    out.push(quote);
    for c in chars {
        if c == quote || c == '\\' {
            out.extend(['\\', c]);
        } else if c == ' ' || is_visible(c) {
            out.push(c);
        } else if let Some(&(letter, _)) = MNEMONICS.iter().find(|&&(_, meant)| meant == c) {
            out.extend(['\\', letter]);
        } else {
            let _ = write!(out, "\\x{:x};", c as u32);
        }
    }
    out.push(quote);
}
