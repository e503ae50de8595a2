//! What sets of characters are made of: the standard classes, and vectors of *edges*. Edges are
//! rising code points, which in turn begin a range of members and are the first past it.

use std::ops::RangeInclusive;

use unicode_properties::GeneralCategory::{DecimalNumber, SpaceSeparator, TitlecaseLetter};
use unicode_properties::GeneralCategoryGroup::{Other, Punctuation, Separator, Symbol};
use unicode_properties::UnicodeGeneralCategory;

use crate::machine::Cx;
use crate::value::{Argument, Text, Value, Vector};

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

/// The edges of `members`, which come in order but may repeat.
fn edges(cx: &mut Cx, members: &mut dyn Iterator<Item = char>) -> Vector {
    let mut edges: Vec<i64> = Vec::new();
    for code in members.map(|c| i64::from(u32::from(c))) {
        match edges.last_mut() {
            Some(end) if code <= *end => *end = code + 1,
            _ => edges.extend([code, code + 1]),
        }
    }
    Vector::from_fn(cx, edges.len(), |index| Value::fixnum(edges[index]))
}

fn is_in_class(_: &mut Cx, class: Class, c: char) -> Option<bool> {
    Some(class.0(c))
}

fn class_edges(cx: &mut Cx, class: Class) -> Option<Vector> {
    Some(edges(cx, &mut POPULATED.into_iter().flatten().filter(|&c| class.0(c))))
}

fn string_edges(cx: &mut Cx, text: Text) -> Option<Vector> {
    let mut members: Vec<char> = text.iter().collect();
    members.sort_unstable();
    Some(edges(cx, &mut members.into_iter()))
}

/// How many edges are at or below `code`: an odd number, for a member.
fn edges_up_to(_: &mut Cx, edges: Vector, code: i64) -> Option<usize> {
    Some(edges.cells().partition_point(|edge| edge.get().as_fixnum() <= Some(code)))
}

primitives! {
    checked {
        "%in-class?" => is_in_class(class c): Tests;
        "%class-edges" => class_edges(class): Allocates;
        "%string-edges" => string_edges(text): Allocates;
        "%edges-up-to" => edges_up_to(edges code): Reads;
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
