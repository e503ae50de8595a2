//! Strings.

use std::cell::Cell;
use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization;

use crate::properties::Properties;
use crate::unicode::title_case;
use cargo_scheme_core::data::folding::fold_case;
use cargo_scheme_core::data::range;
use cargo_scheme_core::data::range::characters;
use cargo_scheme_core::data::text::{are_same, is_ascii};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::primitives::equivalence::chain;
use cargo_scheme_core::primitives::lists::{length, reserve_list};
use cargo_scheme_core::primitives::vectors::elements;
use cargo_scheme_core::value::{Text, Value, Vector, WORD, copy_cells};

#[inline(always)]
fn string_length(_: &mut Cx, text: Text) -> Option<usize> {
    Some(text.len())
}

#[inline(always)]
fn string_ref(cx: &mut Cx, text: Text, index: usize) -> Option<char> {
    text.get(index).or_else(|| cx.out_of_range(text.value(), index))
}

#[inline(always)]
fn string_set(cx: &mut Cx, text: Text, index: usize, c: char) -> Option<()> {
    text.check_mutable(cx)?;
    let cell = text.cells().get(index);
    cell.map(|cell| cell.set(c)).or_else(|| cx.out_of_range(text.value(), index))
}

/// A string of `length` values, each of which must be a character.
#[inline(always)]
fn from_values(cx: &mut Cx, length: usize, values: impl Iterator<Item = Value>) -> Option<Text> {
    let text = Text::from_fn(cx, length, |_| '\0');
    for (cell, value) in text.cells().iter().zip(values) {
        cell.set(cx.expect(value)?);
    }
    Some(text)
}

fn make_string(cx: &mut Cx, length: usize, fill: Option<char>) -> Option<Text> {
    cx.reserve(length, size_of::<char>())?;
    let fill = fill.unwrap_or(' ');
    Some(Text::from_fn(cx, length, |_| fill))
}

fn string_of(cx: &mut Cx, chars: &[Value]) -> Option<Text> {
    from_values(cx, chars.len(), chars.iter().copied())
}

fn list_to_string(cx: &mut Cx, list: Value) -> Option<Text> {
    let length = length(cx, list)?;
    from_values(cx, length, list.items())
}

fn vector_to_string(
    cx: &mut Cx,
    vector: Vector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Text> {
    let part = elements(cx, vector, start, end)?;
    from_values(cx, part.len(), part.iter().map(Cell::get))
}

fn string_to_list(cx: &mut Cx, text: Text, start: Option<usize>, end: Option<usize>) -> Outcome {
    let part = characters(cx, text, start, end)?;
    reserve_list(cx, part.len())?;
    Some(part.iter().rfold(Value::NULL, |rest, c| cx.cons(Value::char(c.get()), rest)))
}

fn string_to_vector(
    cx: &mut Cx,
    text: Text,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Vector> {
    let part = characters(cx, text, start, end)?;
    cx.reserve(part.len(), WORD)?;
    Some(Vector::from_fn(cx, part.len(), |index| Value::char(part[index].get())))
}

fn string_copy(cx: &mut Cx, text: Text, start: Option<usize>, end: Option<usize>) -> Option<Text> {
    let part = characters(cx, text, start, end)?;
    Some(Text::concatenate(cx, &[part]))
}

fn substring(cx: &mut Cx, text: Text, start: usize, end: usize) -> Option<Text> {
    string_copy(cx, text, Some(start), Some(end))
}

fn string_copy_into(
    cx: &mut Cx,
    to: Text,
    at: usize,
    from: Text,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    to.check_mutable(cx)?;
    let source = characters(cx, from, start, end)?;
    let target = range::destination(cx, to.value(), to.len(), at, source.len())?;
    copy_cells(&to.cells()[target], source);
    Some(())
}

fn string_fill(
    cx: &mut Cx,
    text: Text,
    fill: char,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    text.check_mutable(cx)?;
    characters(cx, text, start, end)?.iter().for_each(|cell| cell.set(fill));
    Some(())
}

fn join(cx: &mut Cx, parts: &[&[Cell<char>]]) -> Option<Text> {
    let length = parts.iter().map(|part| part.len()).fold(0, usize::saturating_add);
    cx.reserve(length, size_of::<char>())?;
    Some(Text::concatenate(cx, parts))
}

fn string_append(cx: &mut Cx, texts: &[Value]) -> Option<Text> {
    let (mut few, mut many) = ([&[][..]; 8], Vec::new());
    let parts = few.get_mut(..texts.len()).unwrap_or_else(|| {
        many.resize(texts.len(), &[][..]);
        &mut many
    });
    for (part, &text) in parts.iter_mut().zip(texts) {
        *part = cx.expect::<Text>(text)?.cells();
    }
    join(cx, parts)
}

fn string_append2(cx: &mut Cx, a: Text, b: Text) -> Option<Text> {
    join(cx, &[a.cells(), b.cells()])
}

#[inline(always)]
fn recased(cx: &mut Cx, text: Text, ascii: fn(&char) -> char, any: fn(&str) -> String) -> Text {
    let chars = text.cells();
    if is_ascii(chars) {
        return Text::from_fn(cx, chars.len(), |index| ascii(&chars[index].get()));
    }
    Text::from_str(cx, &any(&String::from(text)))
}

fn string_upcase(cx: &mut Cx, text: Text) -> Option<Text> {
    Some(recased(cx, text, char::to_ascii_uppercase, str::to_uppercase))
}

fn string_downcase(cx: &mut Cx, text: Text) -> Option<Text> {
    // Only these two have a lower case that is longer, or that depends on their neighbours.
    if !is_ascii(text.cells()) && !text.iter().any(|c| matches!(c, 'İ' | 'Σ')) {
        let lower = |index: usize| Properties::of(text.cells()[index].get()).lowercase();
        return Some(Text::from_fn(cx, text.len(), lower));
    }
    Some(recased(cx, text, char::to_ascii_lowercase, str::to_lowercase))
}

fn string_titlecase(_: &mut Cx, text: Text) -> Option<String> {
    Some(title_case(&String::from(text)))
}

fn string_foldcase(cx: &mut Cx, text: Text) -> Option<Text> {
    Some(recased(cx, text, char::to_ascii_lowercase, fold_case))
}

/// Folds no more than it must: ASCII folds a character at a time.
fn caseless_order(a: Text, b: Text) -> Ordering {
    for (x, y) in a.iter().zip(b.iter()) {
        if !(x.is_ascii() && y.is_ascii()) {
            return fold_case(&String::from(a)).cmp(&fold_case(&String::from(b)));
        } else if !x.eq_ignore_ascii_case(&y) {
            return x.to_ascii_lowercase().cmp(&y.to_ascii_lowercase());
        }
    }
    a.len().cmp(&b.len())
}

/// Defines the conversion to each of Unicode's normalisation forms.
macro_rules! normal_forms {
    ($($name:ident $form:ident;)*) => {$(
        fn $name(cx: &mut Cx, text: Text) -> Option<Text> {
            from_expansion(cx, text.iter().$form())
        }
    )*};
}

normal_forms! {
    string_nfc nfc;
    string_nfd nfd;
    string_nfkc nfkc;
    string_nfkd nfkd;
}

/// A string of `chars`. They are counted first, since one character may decompose into eighteen.
fn from_expansion(cx: &mut Cx, mut chars: impl Iterator<Item = char> + Clone) -> Option<Text> {
    let length = chars.clone().count();
    cx.reserve(length, size_of::<char>())?;
    Some(Text::from_fn(cx, length, |_| chars.next().unwrap_or_default()))
}

/// Defines the comparisons of any number of strings, as they are and without case.
macro_rules! comparisons {
    ($($operator:tt $exact:ident $caseless:ident;)*) => {$(
        fn $exact(cx: &mut Cx, first: Text, rest: &[Value]) -> Option<bool> {
            chain(cx, first, rest, |a, b| a.cells() $operator b.cells())
        }

        fn $caseless(cx: &mut Cx, first: Text, rest: &[Value]) -> Option<bool> {
            chain(cx, first, rest, |a, b| caseless_order(a, b) $operator Ordering::Equal)
        }
    )*};
}

comparisons! {
    == strings_eq strings_ci_eq;
    < strings_lt strings_ci_lt;
    > strings_gt strings_ci_gt;
    <= strings_le strings_ci_le;
    >= strings_ge strings_ci_ge;
}

fn string_eq(_: &mut Cx, a: Text, b: Text) -> Option<bool> {
    Some(are_same(a.cells(), b.cells()))
}

fn string_lt(_: &mut Cx, a: Text, b: Text) -> Option<bool> {
    Some(a.cells() < b.cells())
}

fn string_gt(cx: &mut Cx, a: Text, b: Text) -> Option<bool> {
    string_lt(cx, b, a)
}

cargo_scheme_core::primitives! {
    inline {
        "string-length" => string_length(text): Tests.always(&data::string_length);
        "string-ref" => string_ref(text index): Reads.always(&data::string_ref);
        "string-set!" => string_set(text index c): Writes.always(&data::string_set);
    }
    checked {
        "make-string" => make_string(length [fill]): Allocates;
        "string" => string_of(..chars): Allocates;
        "list->string" => list_to_string(list): Allocates;
        "vector->string" => vector_to_string(vector [start end]): Allocates;
        "string->list" => string_to_list(text [start end]): Allocates;
        "string->vector" => string_to_vector(text [start end]): Allocates;
        "string-copy" => string_copy(text [start end]): Allocates;
        "substring" => substring(text start end): Allocates;
        "string-copy!" => string_copy_into(to at from [start end]): Writes;
        "string-fill!" => string_fill(text fill [start end]): Writes;
        "string-append" => string_append(..texts): Allocates or string_append2;
        "string-append" => string_append2(a b): Allocates;
        "string-upcase" => string_upcase(text): Allocates;
        "string-downcase" => string_downcase(text): Allocates;
        "string-titlecase" => string_titlecase(text): Allocates;
        "string-foldcase" => string_foldcase(text): Allocates;
        "string-normalize-nfc" => string_nfc(text): Allocates;
        "string-normalize-nfd" => string_nfd(text): Allocates;
        "string-normalize-nfkc" => string_nfkc(text): Allocates;
        "string-normalize-nfkd" => string_nfkd(text): Allocates;
        "string=?" => strings_eq(first ..rest): Reads or string_eq;
        "string=?" => string_eq(a b): Reads;
        "string<?" => strings_lt(first ..rest): Reads or string_lt;
        "string<?" => string_lt(a b): Reads;
        "string>?" => strings_gt(first ..rest): Reads or string_gt;
        "string>?" => string_gt(a b): Reads;
        "string<=?" => strings_le(first ..rest): Reads;
        "string>=?" => strings_ge(first ..rest): Reads;
        "string-ci=?" => strings_ci_eq(first ..rest): Reads;
        "string-ci<?" => strings_ci_lt(first ..rest): Reads;
        "string-ci>?" => strings_ci_gt(first ..rest): Reads;
        "string-ci<=?" => strings_ci_le(first ..rest): Reads;
        "string-ci>=?" => strings_ci_ge(first ..rest): Reads;
    }
}
