//! What SRFI 14's sets of characters are made of: the standard classes, and tries of code points.

use std::ops::{Range, RangeInclusive};

use unicode_properties::GeneralCategory::{DecimalNumber, SpaceSeparator, TitlecaseLetter};
use unicode_properties::GeneralCategoryGroup::{Other, Punctuation, Separator, Symbol};
use unicode_properties::UnicodeGeneralCategory;

use crate::trie::{CharSet, Operation};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Argument, IntoValue, Text, Value};

/// The planes that Unicode has begun to fill. The others are empty, or for private use.
const POPULATED: [RangeInclusive<char>; 2] = ['\0'..='\u{3ffff}', '\u{e0000}'..='\u{e0fff}'];

#[derive(Clone, Copy)]
struct Class(fn(char) -> bool);

impl Class {
    fn named(name: &str) -> Option<Class> {
        Some(Class(match name {
            "lower-case" => char::is_lowercase,
            "upper-case" => char::is_uppercase,
            "title-case" => |c| c.general_category() == TitlecaseLetter,
            "letter" => char::is_alphabetic,
            "digit" => is_digit,
            "letter+digit" => |c| c.is_alphabetic() || is_digit(c),
            "graphic" => is_graphic,
            "printing" => |c| c.is_whitespace() || is_graphic(c),
            "whitespace" => char::is_whitespace,
            "blank" => |c| c == '\t' || c.is_whitespace() && c.general_category() == SpaceSeparator,
            "punctuation" => |c| c.general_category_group() == Punctuation,
            "symbol" => |c| c.general_category_group() == Symbol,
            _ => return None,
        }))
    }
}

impl Argument for Class {
    const EXPECTED: &'static str = "the name of a class of characters";

    fn accept(value: Value) -> Option<Class> {
        Class::named(value.as_symbol()?.name())
    }
}

fn is_digit(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_digit() } else { c.general_category() == DecimalNumber }
}

fn is_graphic(c: char) -> bool {
    c.is_ascii_graphic() || !matches!(c.general_category_group(), Separator | Other)
}

impl Argument for CharSet {
    const EXPECTED: &'static str = "the trie of a char-set";

    fn accept(value: Value) -> Option<CharSet> {
        (value.as_boolean().is_some() || value.as_vector().is_some()).then(|| CharSet::of(value))
    }
}

impl IntoValue for CharSet {
    fn into_value(self, _: &mut Cx) -> Value {
        self.value()
    }
}

/// A code point, or any number past the last.
struct Code(u32);

impl Argument for Code {
    const EXPECTED: &'static str = "a code point";

    fn accept(value: Value) -> Option<Code> {
        value.as_fixnum().filter(|&n| n >= 0).map(|n| Code(n.try_into().unwrap_or(u32::MAX)))
    }
}

/// The set of `members`, which come in order but may repeat.
fn trie_of(cx: &mut Cx, members: &mut dyn Iterator<Item = char>) -> CharSet {
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for code in members.map(u32::from) {
        match ranges.last_mut() {
            Some(last) if code <= last.end => last.end = code + 1,
            _ => ranges.push(code..code + 1),
        }
    }
    CharSet::from_ranges(cx, &ranges)
}

fn is_in_class(_: &mut Cx, class: Class, c: char) -> Option<bool> {
    Some(class.0(c))
}

fn class_trie(cx: &mut Cx, class: Class) -> Option<CharSet> {
    Some(trie_of(cx, &mut POPULATED.into_iter().flatten().filter(|&c| class.0(c))))
}

fn string_trie(cx: &mut Cx, text: Text) -> Option<CharSet> {
    let mut members: Vec<char> = text.iter().collect();
    members.sort_unstable();
    Some(trie_of(cx, &mut members.into_iter()))
}

/// The characters from `start` up to `end`. The surrogates are not characters.
fn range_trie(cx: &mut Cx, Code(start): Code, Code(end): Code) -> Option<CharSet> {
    let parts = [start..end.min(0xd800), start.max(0xe000)..end.min(0x11_0000)];
    let ranges: Vec<_> = parts.into_iter().filter(|range| !range.is_empty()).collect();
    Some(CharSet::from_ranges(cx, &ranges))
}

fn trie_contains(_: &mut Cx, set: CharSet, Code(code): Code) -> Option<bool> {
    Some(set.contains(code))
}

fn trie_size(_: &mut Cx, set: CharSet) -> Option<usize> {
    Some(set.size() as usize)
}

/// The least code point of the set from `code` on, or `#f`.
fn trie_next(_: &mut Cx, set: CharSet, Code(code): Code) -> Outcome {
    Some(set.next(code).map_or(Value::FALSE, |member| Value::fixnum(member.into())))
}

macro_rules! operations {
    ($($name:ident: $operation:expr;)*) => {$(
        fn $name(cx: &mut Cx, a: CharSet, b: CharSet) -> Option<CharSet> {
            let operation: Operation = $operation;
            Some(a.combine(cx, operation, b))
        }
    )*};
}

operations! {
    trie_union: |a, b| a | b;
    trie_intersection: |a, b| a & b;
    trie_difference: |a, b| a & !b;
    trie_xor: |a, b| a ^ b;
}

cargo_scheme_core::primitives! {
    checked {
        "%in-class?" => is_in_class(class c): Tests;
        "%class-trie" => class_trie(class): Allocates;
        "%string-trie" => string_trie(text): Allocates;
        "%range-trie" => range_trie(start end): Allocates;
        "%trie-contains?" => trie_contains(set code): Reads;
        "%trie-size" => trie_size(set): Reads;
        "%trie-next" => trie_next(set code): Reads;
        "%trie-union" => trie_union(a b): Allocates;
        "%trie-intersection" => trie_intersection(a b): Allocates;
        "%trie-difference" => trie_difference(a b): Allocates;
        "%trie-xor" => trie_xor(a b): Allocates;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_class_has_a_member_outside_the_populated_planes() {
        let is_populated = |c: &char| POPULATED.iter().any(|range| range.contains(c));
        for c in ('\0'..=char::MAX).filter(|c| !is_populated(c)) {
            assert!(c.general_category_group() == Other && !c.is_alphabetic(), "{c:?}");
        }
    }
}
