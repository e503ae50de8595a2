//! For SRFI 115 and `(cargo-scheme regex)`, which search strings.
//!
//! One that compiles gives a *matcher*, or else a list of a message and its irritants.

use std::cell::{Cell, RefCell};

use cargo_scheme_core::data::range;
use cargo_scheme_core::machine::{Charge, Cx, Outcome};
use cargo_scheme_core::value::{Argument, Pair, RecordType, Symbol, Text, Value};
use cargo_scheme_text::outline::class_trie;
use cargo_scheme_text::trie::CharSet;

use super::{give_up, positions};
use crate::engine::{Detail, Regex};
use crate::pattern::Pattern;
use crate::sre::{self, Invalid};
use crate::syntax::{self, Notation};

struct Matcher {
    regex: RefCell<Regex>,
    _charge: Charge,
}

impl Argument for &'static Matcher {
    const EXPECTED: &'static str = "a compiled pattern";

    #[inline]
    fn accept(value: Value) -> Option<Self> {
        value.as_foreign()
    }
}

impl Argument for Detail {
    const EXPECTED: &'static str = "a boolean";

    #[inline]
    fn accept(wants_groups: Value) -> Option<Detail> {
        Some(if wants_groups.as_boolean()? { Detail::Groups } else { Detail::Bounds })
    }
}

fn compile(cx: &mut Cx, pattern: Result<Pattern, Invalid>) -> Value {
    match pattern.and_then(|pattern| Ok(Regex::new(pattern)?)) {
        Ok(regex) => {
            let charge = cx.charge(regex.footprint());
            cx.allow_copies::<Matcher>(|_, object| {
                let pattern = object.as_foreign::<Matcher>()?.regex.borrow().pattern().clone();
                Some(Box::new(move |cx| Some(compile(cx, Ok(pattern.clone())))))
            });
            cx.new_foreign(Matcher { regex: regex.into(), _charge: charge })
        }
        Err(Invalid { message, culprit }) => {
            let (message, irritants) = (Text::from_str(cx, &message), cx.list(culprit.as_slice()));
            cx.cons(message.value(), irritants)
        }
    }
}

/// The one field of a `char_set` is its trie, or the name of a class.
fn compile_sre(cx: &mut Cx, sre: Value, char_set: RecordType) -> Outcome {
    let pattern = sre::read(sre, &mut |value| {
        let record = value.as_record().filter(|record| record.record_type() == char_set)?;
        if let Some(class) = record.get(0)?.as_symbol() {
            let trie = class_trie(cx, class.value())?;
            record.set(cx, 0, trie)?;
        }
        CharSet::accept(record.get(0)?).map(sre::members_of)
    });
    Some(compile(cx, pattern))
}

fn compile_perl(cx: &mut Cx, text: Text) -> Outcome {
    let pattern = syntax::parse(&Vec::from_iter(text.iter()), Notation::Perl);
    let culprit = Some(text.value());
    Some(compile(cx, pattern.map_err(|error| Invalid { message: error.to_string(), culprit })))
}

/// The name of each group from the first, or `#f` for one that has none.
fn group_names(cx: &mut Cx, matcher: &'static Matcher) -> Outcome {
    let regex = matcher.regex.borrow();
    let symbol = |name: &Option<Box<str>>| {
        name.as_ref().map_or(Value::FALSE, |it| Symbol::intern(cx, it).value())
    };
    let names: Vec<Value> = regex.pattern().names.iter().map(symbol).collect();
    Some(cx.list(&names))
}

fn matcher_to_sre(cx: &mut Cx, matcher: &'static Matcher) -> Outcome {
    sre::write(cx, matcher.regex.borrow().pattern())
}

fn trie_to_sre(cx: &mut Cx, trie: CharSet) -> Outcome {
    Some(sre::write_set(cx, &sre::members_of(trie)))
}

#[inline]
fn part<'a>(cx: &mut Cx, text: Text, start: usize, end: usize) -> Option<&'a [Cell<char>]> {
    Some(&text.cells()[range::selected(cx, text.value(), text.len(), Some(start), Some(end))?])
}

/// Searches from `from` on, in the text that `start` and `end` bound.
fn search(
    cx: &mut Cx,
    matcher: &'static Matcher,
    text: Text,
    start: usize,
    end: usize,
    from: usize,
    detail: Detail,
) -> Outcome {
    let mut subject = part(cx, text, start, end)?;
    positions(
        cx,
        matcher.regex.borrow_mut().search(&mut subject, from.saturating_sub(start), detail),
        start,
    )
}

fn match_whole(
    cx: &mut Cx,
    matcher: &'static Matcher,
    text: Text,
    start: usize,
    end: usize,
    detail: Detail,
) -> Outcome {
    let mut subject = part(cx, text, start, end)?;
    positions(cx, matcher.regex.borrow_mut().match_whole(&mut subject, end - start, detail), start)
}

/// Cuts the text at each match that is not empty, and lists the matches, the gaps between them, or
/// both in turn. Both end with a match if the text does.
fn cut(
    cx: &mut Cx,
    matcher: &'static Matcher,
    text: Text,
    start: usize,
    end: usize,
    keeps_matches: bool,
    keeps_gaps: bool,
) -> Outcome {
    let mut subject = part(cx, text, start, end)?;
    let (mut regex, head) = (matcher.regex.borrow_mut(), Pair::new(cx, Value::FALSE, Value::NULL));
    let mut last = head;
    let mut add = |cx: &mut Cx, piece: &[Cell<char>]| {
        cx.reserve(piece.len(), size_of::<char>())?;
        let piece = Text::concatenate(cx, &[piece]).value();
        let pair = Pair::new(cx, piece, Value::NULL);
        std::mem::replace(&mut last, pair).set_cdr(cx, pair.value());
        Some(())
    };
    let (mut from, mut after) = (0, 0);
    loop {
        let found = regex.search(&mut subject, from, Detail::Bounds);
        let Some(bounds) = found.map_or_else(|excess| give_up(cx, excess), Some)? else { break };
        let (left, right) = bounds[0].get().zip(bounds[1].get()).expect("a match has both");
        from = right + usize::from(left == right);
        if left < right {
            if keeps_gaps {
                add(cx, &subject[after..left])?;
            }
            if keeps_matches {
                add(cx, &subject[left..right])?;
            }
            after = right;
        }
    }
    if keeps_gaps && (!keeps_matches || after == 0 || after < subject.len()) {
        add(cx, &subject[after..])?;
    }
    Some(head.cdr())
}

/// One string of `pieces`, which come last first. Each is a string, or a pair of indices in `text`.
fn join(cx: &mut Cx, text: Text, pieces: Value) -> Option<Text> {
    let mut parts =
        Vec::with_capacity(pieces.list_length().or_else(|| cx.wrong_type("a list", pieces))?);
    for piece in pieces.items() {
        parts.push(match piece.as_pair() {
            Some(span) => {
                let (start, end) = (cx.expect(span.car())?, cx.expect(span.cdr())?);
                part(cx, text, start, end)?
            }
            None => cx.expect::<Text>(piece)?.cells(),
        });
    }
    parts.reverse();
    cx.reserve(
        parts.iter().map(|part| part.len()).fold(0, usize::saturating_add),
        size_of::<char>(),
    )?;
    Some(Text::concatenate(cx, &parts))
}

cargo_scheme_core::primitives! {
    checked {
        "%compile-sre" => compile_sre(sre char_set): Allocates;
        "%compile-perl" => compile_perl(text): Allocates;
        "%group-names" => group_names(matcher): Allocates;
        "%matcher->sre" => matcher_to_sre(matcher): Allocates;
        "%trie->sre" => trie_to_sre(trie): Allocates;
        "%search" => search(matcher text start end from detail): Allocates;
        "%match-whole" => match_whole(matcher text start end detail): Allocates;
        "%cut" => cut(matcher text start end keeps_matches keeps_gaps): Allocates;
        "%join" => join(text pieces): Allocates;
    }
}
