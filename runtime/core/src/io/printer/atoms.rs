//! The written form of values that show no others within them.

use std::fmt::Write;
use std::sync::OnceLock;

use super::settings::Settings;
use super::{Manner, escapes};
use crate::data::keyword::Keyword;
use crate::data::named::Named;
use crate::data::regexp::Regexp;
use crate::data::symbol::Spelling;
use crate::io::Notation;
use crate::io::port::Port;
use crate::number::{self, Number};
use crate::value::Value;

/// The text of a value if that is a syntax object. The part that has those sets this as it makes the first.
pub static SYNTAX_PRINTER: OnceLock<fn(Value) -> Option<String>> = OnceLock::new();

pub(super) fn atom(out: &mut String, value: Value, manner: Manner) {
    let Manner { escapes, notation, longest_atom: longest, settings } = manner;
    if let Some(symbol) = value.as_symbol() {
        match symbol.spelling() {
            Spelling { text, .. } if !escapes => out.push_str(text),
            Spelling { text, unique: Some(unique) } if settings.shows_gensyms => {
                symbol.disclose();
                escapes::gensym(out, text, unique, notation);
            }
            Spelling { text, .. } => escapes::symbol(out, text, notation, longest),
        }
    } else if let Some(text) = value.as_text() {
        let mut chars = text.iter().take(longest);
        if escapes { escapes::quoted(out, '"', &mut chars, notation) } else { out.extend(chars) }
    } else if let Some(c) = value.as_char() {
        if escapes { escapes::character(out, c, notation) } else { out.push(c) }
    } else if number::is_number(value) {
        // Even the first digits of a number take a division of all of it.
        match limbs(value) {
            limbs if limbs > longest => {
                let _ = write!(out, "#<number of about {} digits>", limbs as u64 * 19_266 / 1000);
            }
            _ if settings.radix == 10 && settings.precision.is_none() => {
                number::write(out, value, 10)
            }
            _ => in_radix(out, value, settings),
        }
    } else {
        other(out, value, notation);
    }
}

/// With the prefix that `read` needs, and capital digits.
#[cold]
fn in_radix(out: &mut String, value: Value, Settings { radix, precision, .. }: Settings) {
    let Some(z) = Number::of(value) else { return };
    let is_exact = z.re.is_exact() && z.im.is_exact();
    let radix = if is_exact || number::can_write_inexact(radix) { radix } else { 10 };
    let mut digits = String::new();
    number::write_with_precision(&mut digits, z, radix, precision);
    let _ = match radix {
        10 => write!(out, "{digits}"),
        2 => write!(out, "#b{digits}"),
        8 => write!(out, "#o{digits}"),
        _ if !z.is_finite() => write!(out, "{digits}"),
        16 => write!(out, "#x{}", digits.to_ascii_uppercase()),
        _ => write!(out, "#{radix}r{}", digits.to_ascii_uppercase()),
    };
}

fn other(out: &mut String, value: Value, notation: Notation) {
    if let Some(closure) = value.as_closure() {
        match closure.name() {
            None | Some("lambda") => out.push_str("#<procedure>"),
            Some(name) => out.extend(["#<procedure ", Spelling::of(name).text, ">"]),
        }
    } else if let Some(record_type) = value.as_record_type() {
        out.extend(["#<record-type ", record_type.plain_name(), ">"]);
    } else if let Some(name) = Keyword::name_of(value) {
        out.extend(["#:", name]);
    } else if let Some(regexp) = Regexp::of(value) {
        out.push_str(regexp.prefix());
        escapes::quoted(out, '"', &mut regexp.source.chars(), notation);
    } else if let Some(object) = value.as_foreign::<Named>() {
        out.extend(["#<", object.type_name, ">"]);
    } else if let Some(port) = value.as_foreign::<Port>() {
        let _ = write!(out, "#<{port}>");
    } else if let Some(text) = SYNTAX_PRINTER.get().and_then(|print| print(value)) {
        out.push_str(&text);
    } else {
        out.push_str(match value {
            Value::NULL => "()",
            Value::TRUE => "#t",
            Value::FALSE => "#f",
            Value::BROKEN => "#!bwp",
            Value::EOF if notation == Notation::Chez => "#!eof",
            Value::EOF => "#<eof>",
            Value::UNSPECIFIED if matches!(notation, Notation::Chez | Notation::MzScheme) => {
                "#<void>"
            }
            Value::UNSPECIFIED => "#<unspecified>",
            _ => "#<object>",
        });
    }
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
