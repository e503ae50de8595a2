//! The reader and the printer, each checked through the other.

use std::io;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::io::input::{Input, Source};
use cargo_scheme_runtime::io::printer::{Printer, Style, brief, written};
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::reader::read;
use cargo_scheme_runtime::value::{Record, RecordType, Symbol, Text, Value, Vector};

const NOTATIONS: [Notation; 4] =
    [Notation::R7rs, Notation::R6rs, Notation::Chez, Notation::MzScheme];

fn new_cx() -> Cx {
    Cx::new(Settings::default())
}

fn datum(cx: &mut Cx, text: &str) -> Value {
    read(cx, &mut Input::from_bytes(text.into())).unwrap().unwrap()
}

fn printed(value: Value, style: Style) -> String {
    let mut text = String::new();
    Printer::new(value, style).print(&mut text, usize::MAX);
    text
}

fn printed_by(cx: &mut Cx, value: Value, style: Style) -> String {
    let mut text = String::new();
    Printer::for_program(cx, value, style).print(&mut text, usize::MAX);
    text
}

/// Gives one byte at a time, so that every token straddles the end of the buffer.
struct Trickle(std::vec::IntoIter<u8>);

impl Source for Trickle {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        buffer.extend(self.0.next());
        Ok(())
    }

    fn is_ready(&mut self) -> bool {
        true
    }
}

fn trickle(bytes: &[u8]) -> Input {
    Input::from_source(Box::new(Trickle(Vec::from(bytes).into_iter())))
}

#[test]
fn text_reads_as_data() {
    let cx = &mut new_cx();
    for (text, expected) in [
        ("[a (b . c) . (d)] #(1 #()) #u8(0 255) #vu8()", "(a (b . c) d) #(1 #()) #u8(0 255) #u8()"),
        ("#t#F #true #false #!eof", "#t #f #t #f #<eof>"),
        ("1+ ->x @ ... + - .a λ a#b #%app", "|1+| ->x @ ... + - .a λ |a#b| |#%app|"),
        (r"|a b||| \x41;b a\x20; |\|\t| \x31;", r"|a b| || Ab |a | |\|\t| |1|"),
        (r"#\a#\( #\x #\x3bb #\nul #\esc #\page", r"#\a #\( #\x #\λ #\null #\escape #\xc"),
        (r#""\a\v\x3bb;\"\\""#, r#""\a\xb;λ\"\\""#),
        ("\"a\r\nb\rc\u{85}d\\ \r\n  e\"", r#""a\nb\nc\nde""#),
        ("'a `b ,c ,@d", "(quote a) (quasiquote b) (unquote c) (unquote-splicing d)"),
        ("#'a #`b #,c #,@d", "(syntax a) (quasisyntax b) (unsyntax c) (unsyntax-splicing d)"),
        ("a;b\rc #| #| |# ) |# d#|e|# #!r6rs", "a c d"),
        ("(#;a b #;#;c d . #;e f #;g) '#;h i #;j", "(b . f) (quote i)"),
        (r"A #!fold-case A |A| \x41;B #\A #\TAB #!no-fold-case A", r"A a A Ab #\A #\tab A"),
        ("#5=(a . #5#) #1=#(#1# '#1#)", "#0=(a . #0#) #1=#(#1# (quote #1#))"),
        ("{a [b]{c}} #&(d) #0=#&#0#", "(a (b) (c)) #&(d) #0=#&#0#"),
        ("#ci(A #csB C) D #ciE #!fold-case #CS F G", "(a B c) D e F g"),
        ("#0=(#1=#0# #1#) (#0=(a) #0#)", "#0=(#0# #0#) ((a) (a))"),
    ] {
        let expected = format!("({expected})");
        for mut input in [Input::from_bytes(text.into()), trickle(text.as_bytes())] {
            let data: Vec<_> = std::iter::from_fn(|| read(cx, &mut input).unwrap()).collect();
            assert_eq!(written(cx.list(&data)), expected);
        }
    }
}

#[test]
fn styles_differ_in_escapes_and_labels() {
    let cx = &mut new_cx();
    let (shared, cyclic) = (r#"(#7=("a" #\b |c d|) . #7#)"#, r#"(1 . #7=("a" #(#7#)))"#);
    for (text, style, expected) in [
        (shared, Style::Display, "((a b c d) a b c d)"),
        (shared, Style::Write, r#"(("a" #\b |c d|) "a" #\b |c d|)"#),
        (shared, Style::Simple, r#"(("a" #\b |c d|) "a" #\b |c d|)"#),
        (shared, Style::Shared, r#"(#0=("a" #\b |c d|) . #0#)"#),
        (cyclic, Style::Display, "(1 . #0=(a #(#0#)))"),
        (cyclic, Style::Write, r#"(1 . #0=("a" #(#0#)))"#),
    ] {
        let value = datum(cx, text);
        assert_eq!(printed(value, style), expected);
    }
}

#[test]
fn each_notation_has_its_spellings() {
    let cx = &mut new_cx();
    let value = datum(cx, r#"(|a b| 1+ +a ->b #%c #\null #\xc "\v\x1b;" #u8(1) #!eof #{|d e| 0})"#);
    let expected = [
        r#"(|a b| |1+| +a ->b |#%c| #\null #\xc "\xb;\x1b;" #u8(1) #<eof> #{|d e| 0})"#,
        r#"(a\x20;b \x31;+ \x2B;a ->b \x23;%c #\nul #\page "\v\x1B;" #vu8(1) #<eof> #{d\x20;e 0})"#,
        r#"(a\x20;b \x31;+ \x2B;a ->b \x23;%c #\nul #\page "\v\x1B;" #vu8(1) #!eof #{d\x20;e 0})"#,
        r#"(|a b| |1+| +a ->b #%c #\nul #\page "\xb;\x1b;" #u8(1) #<eof> #{|d e| 0})"#,
    ];
    for (notation, expected) in NOTATIONS.into_iter().zip(expected) {
        cx.notation = notation;
        assert_eq!(printed_by(cx, value, Style::Write), expected);
    }
}

#[test]
fn objects_without_a_syntax_say_what_they_are() {
    let cx = &mut new_cx();
    let (name, fields) = (Symbol::intern(cx, "<node>"), datum(cx, "#(item next)"));
    let node = RecordType::define(cx, name, None, fields.as_vector().unwrap(), Value::FALSE);
    let record = Record::new(cx, node, &[Value::TRUE, Value::NULL]);
    record.set(cx, 1, record.value());
    for (value, expected) in [
        (record.value(), "#0=#<node #t #0#>"),
        (node.value(), "#<record-type node>"),
        (cx.values(&[Value::EOF, Value::UNSPECIFIED]), "#<values #<eof> #<unspecified>>"),
        (cargo_scheme_runtime::primitives::procedure::newline.value(), "#<procedure newline>"),
    ] {
        assert_eq!(written(value), expected);
    }
}

#[test]
fn depth_and_length_need_no_native_stack() {
    let cx = &mut new_cx();
    let deep = "(#(".repeat(100_000) + &")".repeat(200_000);
    let long = format!("({}b)", "a ".repeat(200_000));
    for text in [deep, long] {
        let value = datum(cx, &text);
        assert!(written(value) == text);
        assert_eq!(brief(value), format!("{}...", &text[..200]));
    }
}

#[test]
fn brief_looks_at_little() {
    let cx = &mut new_cx();
    let exponential = (0..100).fold(Value::NULL, |half, _| cx.cons(half, half));
    let wide = Text::from_fn(cx, 1000, |_| '😀').value();
    for value in [exponential, wide] {
        assert_eq!(brief(value).chars().count(), 203);
    }
    let ring = datum(cx, "#0=(a b . #0#)");
    assert_eq!(brief(ring), "#0=(a b . #0#)");
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn text(&mut self, most_pieces: usize) -> String {
        const PIECES: &str = "( ) [ ] #( #u8( . ' , @ # #; #| |# | \" \\ \\x ; #\\ #! #0= #1= #0# \
            #1# #& #ci { } #!mzscheme 0 1 + - / e i x a inf.0 λ \r \n \t \0 \u{85} \u{a0} \u{2028} \u{feff} \u{10ffff} \
            \u{ffff} #{ #2% : ->";
        let pieces: Vec<_> = PIECES.split(' ').chain([" "; 4]).collect();
        (0..self.below(most_pieces + 1)).map(|_| pieces[self.below(pieces.len())]).collect()
    }

    fn atom(&mut self, cx: &mut Cx) -> Value {
        let text = self.text(4);
        match self.below(5) {
            0 => Text::from_str(cx, &text).value(),
            1 => text.chars().next().map_or(Value::NULL, Value::char),
            2 => Symbol::gensym(cx, &text, &self.text(2)).value(),
            _ => Symbol::spelled(cx, &text).value(),
        }
    }

    /// Pairs and vectors that point at each other, and at atoms.
    fn graph(&mut self, cx: &mut Cx) -> Value {
        let nodes: Vec<_> = (0..6)
            .map(|_| match self.below(3) {
                0 => Vector::new(cx, &[Value::NULL; 2]).value(),
                _ => cx.cons(Value::NULL, Value::NULL),
            })
            .collect();
        for (node, index) in nodes.iter().flat_map(|node| [(node, 0), (node, 1)]) {
            let target = nodes.get(self.below(11)).copied().unwrap_or_else(|| self.atom(cx));
            match node.as_pair() {
                Some(pair) if index == 0 => pair.set_car(cx, target),
                Some(pair) => pair.set_cdr(cx, target),
                None => node.as_vector().unwrap().set(cx, index, target).unwrap(),
            }
        }
        nodes[0]
    }
}

/// Whether two graphs unfold to the same tree, down to `depth`.
fn agree(a: Value, b: Value, depth: usize) -> bool {
    let parts = |value: Value| match (value.as_pair(), value.as_vector()) {
        (Some(pair), _) => Some((true, vec![pair.car(), pair.cdr()])),
        (_, vector) => vector.map(|vector| (false, vector.iter().collect())),
    };
    match (parts(a), parts(b), a.as_text().zip(b.as_text())) {
        (Some((x, xs)), Some((y, ys)), _) => {
            (x, xs.len()) == (y, ys.len())
                && (depth == 0 || xs.iter().zip(ys).all(|(&a, b)| agree(a, b, depth - 1)))
        }
        (_, _, Some((a, b))) => a.iter().eq(b.iter()),
        _ => a == b,
    }
}

#[test]
fn read_inverts_write() {
    let (cx, mut random) = (&mut new_cx(), Random(1));
    for _ in 0..4000 {
        let value = random.graph(cx);
        cx.notation = NOTATIONS[random.below(NOTATIONS.len())];
        for style in [Style::Write, Style::Shared] {
            let text = printed_by(cx, value, style);
            assert!(agree(value, datum(cx, &text), 7), "{text}");
        }
    }
}

#[test]
fn no_placeholder_of_a_label_is_left_in_data() {
    let (cx, mut random) = (&mut new_cx(), Random(2));
    for _ in 0..10_000 {
        let text = random.text(10);
        let mut input = Input::from_bytes(text.as_str().into());
        input.fold_case = random.below(2) == 0;
        while let Ok(Some(datum)) = read(cx, &mut input) {
            assert!(!written(datum).contains("#<object>"), "{text:?}");
        }
    }
}

#[test]
fn bad_bytes_decode_as_the_standard_library_has_it() {
    let mut random = Random(3);
    let alphabet = [b'a', 0x80, 0x9f, 0xa0, 0xc0, 0xce, 0xe0, 0xed, 0xf0, 0xf4, 0xff];
    let bytes: Vec<_> = (0..5000).map(|_| alphabet[random.below(alphabet.len())]).collect();
    let mut input = trickle(&bytes);
    let text: String = std::iter::from_fn(|| input.read_char()).collect();
    assert_eq!(text, String::from_utf8_lossy(&bytes));
}
