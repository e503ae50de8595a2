//! Seeded properties: each notation, through each engine, agrees with a naive matcher.

mod model;

use std::cell::Cell;

use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::Value;
use cargo_scheme_io::reader;
use cargo_scheme_regex::engine::{Bytes, Detail, Found, Regex};
use cargo_scheme_regex::pattern::Pattern;
use cargo_scheme_regex::syntax::{self, Notation};
use cargo_scheme_regex::{sre, utf8};

use self::model::{Forms, Model, Oracle, Random, Spans};

const PX: Notation = Notation::MzScheme { is_extended: true, is_of_bytes: false };
const ALL_FORMS: Forms = Forms { lazy: true, backtracking: true };
const REGULAR: Forms = Forms { lazy: true, backtracking: false };

fn parse(text: &str, notation: Notation) -> Pattern {
    let parsed = syntax::parse(&Vec::from_iter(text.chars()), notation);
    parsed.unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

fn read(sre: Value) -> Pattern {
    sre::read(sre, &mut |_| None).unwrap_or_else(|error| panic!("{}", error.message))
}

fn datum(cx: &mut Cx, text: &str) -> Value {
    reader::read(cx, &mut Input::from_bytes(text.into())).unwrap().unwrap()
}

fn spans(found: Found<'_>) -> Option<Spans> {
    let span = |pair: &[cargo_scheme_regex::engine::Slot]| Some(pair[0].get()?..pair[1].get()?);
    found.unwrap().map(|slots| slots.chunks(2).map(span).collect())
}

fn cells(text: &[char]) -> Vec<Cell<char>> {
    text.iter().copied().map(Cell::new).collect()
}

fn search(regex: &mut Regex, text: &[char], from: usize) -> Option<Spans> {
    spans(regex.search(&mut &cells(text)[..], from, Detail::Groups))
}

fn match_whole(regex: &mut Regex, text: &[char]) -> Option<Spans> {
    spans(regex.match_whole(&mut &cells(text)[..], text.len(), Detail::Groups))
}

fn end(spans: &Spans) -> Option<usize> {
    spans[0].as_ref().map(|whole| whole.end)
}

/// Calls `check` with random models, each with its number of groups.
fn for_models(
    seed: u64,
    count: usize,
    forms: Forms,
    mut check: impl FnMut(&mut Random, &Model, usize),
) {
    let random = &mut Random(seed);
    for _ in 0..count {
        let mut groups = 0;
        let model = Model::random(random, forms, 4, &mut groups);
        check(random, &model, groups);
    }
}

fn first_match(oracle: &Oracle, model: &Model, from: usize) -> Option<Spans> {
    (from..=oracle.text.len()).find_map(|start| oracle.matches(model, start).into_iter().next())
}

#[test]
fn a_perl_pattern_has_the_first_match_that_backtracking_finds() {
    for_models(1, 3000, ALL_FORMS, |random, model, groups| {
        let regex = &mut Regex::new(parse(&model.perl(), Notation::Perl)).unwrap();
        for _ in 0..6 {
            let text = &random.text(9);
            let (from, oracle) =
                (random.below(3), Oracle { text, groups, is_word: char::is_alphabetic });
            let case = (model.perl(), String::from_iter(text), from);
            assert_eq!(search(regex, text, from), first_match(&oracle, model, from), "{case:?}");
            let whole = oracle.matches(model, 0).into_iter().find(|it| end(it) == Some(text.len()));
            assert_eq!(match_whole(regex, text), whole, "{case:?}");
        }
    });
}

#[test]
fn a_plain_sre_has_the_longest_match() {
    let cx = &mut Cx::new(Default::default());
    for_models(2, 2000, Forms { lazy: false, backtracking: false }, |random, model, groups| {
        let regex = &mut Regex::new(read(datum(cx, &model.sre()))).unwrap();
        for _ in 0..6 {
            let text = &random.text(9);
            let oracle = Oracle { text, groups, is_word: char::is_alphabetic };
            let longest = |start| oracle.matches(model, start).into_iter().rev().max_by_key(end);
            assert_eq!(
                search(regex, text, 0),
                (0..=text.len()).find_map(longest),
                "{} {text:?}",
                model.sre()
            );
        }
    });
}

#[test]
fn an_sre_and_one_made_from_a_pattern_match_the_same_strings() {
    let cx = &mut Cx::new(Default::default());
    for_models(3, 1500, ALL_FORMS, |random, model, groups| {
        let made = sre::write(cx, &parse(&model.perl(), Notation::Perl)).unwrap();
        for sre in [made, datum(cx, &model.sre())] {
            let regex = &mut Regex::new(read(sre)).unwrap();
            for _ in 0..8 {
                let text = &random.text(4);
                let oracle = Oracle { text, groups, is_word: char::is_alphabetic };
                let whole =
                    oracle.matches(model, 0).into_iter().find(|it| end(it) == Some(text.len()));
                assert_eq!(match_whole(regex, text), whole, "{} {text:?}", model.sre());
            }
        }
    });
}

#[test]
fn a_pattern_finds_in_utf8_what_it_finds_in_characters() {
    for_models(4, 1500, ALL_FORMS, |random, model, groups| {
        // Without the first character, an empty match could lie within the bytes of one.
        let mut pattern = parse(&format!(".{}", model.perl()), PX);
        utf8::encode(&mut pattern.root);
        let regex = &mut Regex::new(pattern).unwrap();
        for _ in 0..6 {
            let text = &random.text(9);
            let oracle = Oracle { text, groups, is_word: |c| c.is_ascii_alphabetic() };
            let offset = |index: usize| text[..index].iter().map(|c| c.len_utf8()).sum::<usize>();
            let wanted = first_match(&oracle, model, 1).map(|mut spans| {
                spans[0] = spans[0].take().map(|whole| whole.start - 1..whole.end);
                spans
                    .into_iter()
                    .map(|span| span.map(|it| offset(it.start)..offset(it.end)))
                    .collect()
            });
            let bytes = String::from_iter(text).into_bytes();
            let subject = &mut Bytes {
                fetch: &mut |index| bytes.get(index).copied(),
                may_wait: random.flip(),
            };
            assert_eq!(
                spans(regex.search(subject, 0, Detail::Groups)),
                wanted,
                "{} {text:?}",
                model.perl()
            );
        }
    });
}

/// The first alternative never matches, but makes the backtracker and the attempts at each place
/// give way to the other engines. Its many letters make each code two bytes long.
#[test]
fn the_engines_that_take_over_find_the_same() {
    let ideographs = String::from_iter(('\u{4e00}'..).take(300));
    for_models(5, 250, REGULAR, |random, model, groups| {
        let ending = if random.flip() { &ideographs } else { "!" };
        let source = format!("(?s:.*){{12}}{ending}|{}", model.perl());
        let regex = &mut Regex::new(parse(&source, Notation::Perl)).unwrap();
        for _ in 0..3 {
            let text = &[vec!['-'; 2], random.text(14)].concat();
            let oracle = Oracle { text, groups, is_word: char::is_alphabetic };
            assert_eq!(
                search(regex, text, 0),
                first_match(&oracle, model, 0),
                "{} {text:?}",
                model.perl()
            );
        }
    });
}

#[test]
fn a_search_reads_no_further_than_it_must() {
    let text = "one <b>two</b> ".repeat(1000).into_bytes();
    for source in [r"<(\w+)>.*?</", r"<(\w+)>.*?</\1>", r"(?<=>)\w+(?=<)"] {
        let regex = &mut Regex::new(parse(source, Notation::Perl)).unwrap();
        let mut read = Vec::new();
        let fetch = &mut |index| text.get(index).copied().inspect(|_| read.push(index));
        assert!(
            spans(regex.search(&mut Bytes { fetch, may_wait: false }, 7500, Detail::Groups))
                .is_some()
        );
        assert!(read.iter().all(|index| (7499..7520).contains(index)), "{source}: {read:?}");
    }
}

#[test]
fn any_text_is_a_pattern_or_is_refused() {
    let pieces: Vec<_> = r"( ) (? (?: (?< (?= (?( [ ] [^ [: :] { } , | * + ? \ \p{ \x \Q \k< \g ^ $ . - > # 0 1 9 a d i x L é"
        .split(' ')
        .collect();
    let random = &mut Random(6);
    for _ in 0..30_000 {
        let text: Vec<char> =
            (0..random.below(8)).flat_map(|_| random.pick(&pieces).chars()).collect();
        let mzscheme =
            Notation::MzScheme { is_extended: random.flip(), is_of_bytes: random.flip() };
        if let Ok(pattern) = syntax::parse(&text, random.pick(&[Notation::Perl, mzscheme])) {
            search(&mut Regex::new(pattern).unwrap(), &text, 0);
        }
    }
}
