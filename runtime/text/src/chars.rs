//! Characters.

use crate::properties::Properties;
use crate::unicode::{self, simple_fold};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::primitives::equivalence::chain;
use cargo_scheme_core::value::{Symbol, Value};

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

/// A property that is computed for ASCII, and remembered for other characters.
macro_rules! either {
    ($in_ascii:ident, $beyond:ident) => {
        |c: char| if c.is_ascii() { c.$in_ascii() } else { Properties::of(c).$beyond() }
    };
}

properties! {
    is_char_alphabetic -> bool = either!(is_ascii_alphabetic, is_alphabetic);
    is_char_digit -> bool = |c: char| c.is_ascii_digit() || !c.is_ascii() && unicode::digit_value(c).is_some();
    is_char_numeric -> bool = char::is_numeric;
    is_char_whitespace -> bool = char::is_whitespace;
    is_char_upper_case -> bool = either!(is_ascii_uppercase, is_uppercase);
    is_char_lower_case -> bool = either!(is_ascii_lowercase, is_lowercase);
    is_char_title_case -> bool = |c| unicode::category_name(c) == "Lt";
    char_upcase -> char = either!(to_ascii_uppercase, uppercase);
    char_downcase -> char = either!(to_ascii_lowercase, lowercase);
    char_titlecase -> char = unicode::simple_titlecase;
    char_foldcase -> char = simple_fold;
}

fn digit_value(_: &mut Cx, c: char) -> Outcome {
    Some(unicode::digit_value(c).map_or(Value::FALSE, |digit| Value::fixnum(digit.into())))
}

fn char_general_category(cx: &mut Cx, c: char) -> Option<Symbol> {
    Some(Symbol::intern(cx, Properties::of(c).category_name()))
}

cargo_scheme_core::primitives! {
    inline {
        "char->integer" => char_to_integer(c): Tests.always(&data::char_to_integer);
        "integer->char" => integer_to_char(code): Tests.always(&data::integer_to_char);
        "char=?" => char_eq(a b): Tests.always(&data::char_eq);
        "char<?" => char_lt(a b): Tests.always(&data::char_lt);
        "char>?" => char_gt(a b): Tests.always(&data::char_gt);
        "char<=?" => char_le(a b): Tests.always(&data::char_le);
        "char>=?" => char_ge(a b): Tests.always(&data::char_ge);
        "char-alphabetic?" => is_char_alphabetic(c): Tests;
        "char-numeric?" => is_char_digit(c): Tests;
        "r6rs:char-numeric?" => is_char_numeric(c): Tests;
        "char-whitespace?" => is_char_whitespace(c): Tests;
        "char-upper-case?" => is_char_upper_case(c): Tests;
        "char-lower-case?" => is_char_lower_case(c): Tests;
    }
    checked {
        "char=?" => chars_eq(first ..rest): Tests or char_eq;
        "char<?" => chars_lt(first ..rest): Tests or char_lt;
        "char>?" => chars_gt(first ..rest): Tests or char_gt;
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
