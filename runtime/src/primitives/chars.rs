//! Characters.

use super::equivalence::chain;
use crate::data::unicode::{self, simple_fold};
use crate::machine::{Cx, Outcome};
use crate::value::{Symbol, Value};

#[inline(always)]
fn is_char(x: Value) -> bool {
    x.as_char().is_some()
}

#[inline(always)]
fn char_to_integer(_: &mut Cx, c: char) -> Option<usize> {
    Some(c as usize)
}

#[inline(always)]
fn integer_to_char(cx: &mut Cx, code: Value) -> Option<char> {
    let c = code.as_fixnum().and_then(|code| char::from_u32(code.try_into().ok()?));
    c.or_else(|| cx.wrong_type("a Unicode scalar value", code))
}

/// Defines the comparisons of two characters, of any number, and of any number without case.
macro_rules! comparisons {
    ($($operator:tt $two:ident $exact:ident $caseless:ident;)*) => {$(
        #[inline(always)]
        fn $two(_: &mut Cx, a: char, b: char) -> Option<bool> {
            Some(a $operator b)
        }

        fn $exact(cx: &mut Cx, first: char, rest: &[Value]) -> Option<bool> {
            chain(cx, first, rest, |a, b| a $operator b)
        }

        fn $caseless(cx: &mut Cx, first: char, rest: &[Value]) -> Option<bool> {
            chain(cx, first, rest, |a, b| simple_fold(a) $operator simple_fold(b))
        }
    )*};
}

comparisons! {
    == char_eq chars_eq chars_ci_eq;
    < char_lt chars_lt chars_ci_lt;
    > char_gt chars_gt chars_ci_gt;
    <= char_le chars_le chars_ci_le;
    >= char_ge chars_ge chars_ci_ge;
}

/// Defines the procedures that are a plain function of one character.
macro_rules! properties {
    ($($name:ident -> $result:ty = $property:expr;)*) => {$(
        #[inline(always)]
        fn $name(_: &mut Cx, c: char) -> Option<$result> {
            Some($property(c))
        }
    )*};
}

properties! {
    is_char_alphabetic -> bool = char::is_alphabetic;
    is_char_digit -> bool = |c: char| c.is_ascii_digit() || !c.is_ascii() && unicode::digit_value(c).is_some();
    is_char_numeric -> bool = char::is_numeric;
    is_char_whitespace -> bool = char::is_whitespace;
    is_char_upper_case -> bool = char::is_uppercase;
    is_char_lower_case -> bool = char::is_lowercase;
    is_char_title_case -> bool = |c| unicode::category_name(c) == "Lt";
    char_upcase -> char = unicode::simple_uppercase;
    char_downcase -> char = unicode::simple_lowercase;
    char_titlecase -> char = unicode::simple_titlecase;
    char_foldcase -> char = simple_fold;
}

fn digit_value(_: &mut Cx, c: char) -> Outcome {
    Some(unicode::digit_value(c).map_or(Value::FALSE, |digit| Value::fixnum(digit.into())))
}

fn char_general_category(cx: &mut Cx, c: char) -> Option<Symbol> {
    Some(Symbol::intern(cx, unicode::category_name(c)))
}

primitives! {
    predicates {
        "char?" => is_char(x): Tests;
    }
    inline {
        "char->integer" => char_to_integer(c): Tests;
        "integer->char" => integer_to_char(code): Tests;
        "char=?" => char_eq(a b): Tests;
        "char<?" => char_lt(a b): Tests;
        "char>?" => char_gt(a b): Tests;
        "char<=?" => char_le(a b): Tests;
        "char>=?" => char_ge(a b): Tests;
        "char-alphabetic?" => is_char_alphabetic(c): Tests;
        "char-numeric?" => is_char_digit(c): Tests;
        "r6rs:char-numeric?" => is_char_numeric(c): Tests;
        "char-whitespace?" => is_char_whitespace(c): Tests;
        "char-upper-case?" => is_char_upper_case(c): Tests;
        "char-lower-case?" => is_char_lower_case(c): Tests;
    }
    checked {
        "char=?" => chars_eq(first ..rest): Tests;
        "char<?" => chars_lt(first ..rest): Tests;
        "char>?" => chars_gt(first ..rest): Tests;
        "char<=?" => chars_le(first ..rest): Tests;
        "char>=?" => chars_ge(first ..rest): Tests;
        "char-ci=?" => chars_ci_eq(first ..rest): Tests;
        "char-ci<?" => chars_ci_lt(first ..rest): Tests;
        "char-ci>?" => chars_ci_gt(first ..rest): Tests;
        "char-ci<=?" => chars_ci_le(first ..rest): Tests;
        "char-ci>=?" => chars_ci_ge(first ..rest): Tests;
        "char-title-case?" => is_char_title_case(c): Tests;
        "char-upcase" => char_upcase(c): Tests;
        "char-downcase" => char_downcase(c): Tests;
        "char-titlecase" => char_titlecase(c): Tests;
        "char-foldcase" => char_foldcase(c): Tests;
        "digit-value" => digit_value(c): Tests;
        "char-general-category" => char_general_category(c): Allocates;
    }
}
