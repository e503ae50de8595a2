//! Any text gives syntax that says where it stands, or an error whose positions are in that text.

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::reader;
use cargo_scheme_runtime::syntax::{Name, Span};

use super::{Source, read, written};
use crate::diagnostic::Result;

fn source(text: &str) -> Result<Source> {
    read(Name::new(""), text, false)
}

fn placed(span: Option<Span>, what: &str) -> String {
    let Span { line, column, length, .. } = span.unwrap();
    format!("{line}:{column}+{length} {what}")
}

#[test]
fn each_form_knows_where_it_stands() {
    let Source { forms, directive } =
        source("#!/bin/scheme\n#!tower (λ\n 'b . #(cd)) #!ganz").unwrap();
    assert_eq!(directive.as_deref(), Some("tower"));
    let (items, tail) = forms[0].as_dotted().unwrap();
    let tail = tail.unwrap();
    let (quotation, elements) = (items[1].as_list().unwrap(), tail.as_vector().unwrap());
    let parts = [forms, items, quotation, vec![tail], elements].concat();
    let found: Vec<_> = parts.iter().map(|it| placed(it.span, &written(it))).collect();
    let whole = "2:9+15 (λ (quote b) . #(cd))";
    assert_eq!(
        found,
        [whole, "2:10+1 λ", "3:2+2 (quote b)", "3:2+1 quote", "3:3+1 b", "3:7+5 #(cd)", "3:9+2 cd"]
    );
    assert_eq!(source("a #!r6rs").unwrap().directive, None);
}

#[test]
fn a_directive_or_a_module_form_chooses_the_notation() {
    for (text, expected) in [
        (r"#!mzscheme a|b c|d |\|1 a\ b |1| #[x] #ci A|B|C", r"(|ab cd| |\\1| |a b| |1| #(x) aBc)"),
        ("#!chezscheme a|b|{c}", "(ab |{| c |}|)"),
        ("#!chezscheme #%a #3%+ #{b 1}", "(($primitive a) ($primitive 3 +) #{b 1})"),
        ("(a|b|) #cs(module a|b|) (a|b|)", "((a b) (module ab) (a b))"),
        ("#!r7rs (module a|b|)", "((module a b))"),
    ] {
        let forms: Vec<_> = source(text).unwrap().forms.iter().map(written).collect();
        assert_eq!(format!("({})", forms.join(" ")), expected);
    }
}

#[test]
fn errors_point_at_the_culprit() {
    for (text, expected) in [
        ("(a\r\n (λ #(b)", "2:2+1 this list is never closed"),
        ("λ \"a", "1:3+1 this string is never closed"),
        ("\r#| #| |#", "2:1+2 this comment is never closed"),
        ("(a]", "1:3+1 expected `)`, but found `]`"),
        ("a)", "1:2+1 this `)` closes nothing"),
        ("(')", "1:3+1 expected a datum before `)`"),
        ("#;", "1:1+2 expected a datum, but the text ends"),
        ("(#;a . b)", "1:6+1 a dot can stand only before the last datum of a list"),
        ("#(a . b)", "1:5+1 a dot can stand only before the last datum of a list"),
        ("(a . #;b)", "1:9+1 expected a datum after the dot"),
        ("(a . b cd)", "1:8+2 only one datum can follow a dot"),
        ("#u8(1 256)", "1:7+3 a bytevector holds only integers from 0 to 255"),
        ("#0=a #0#", "1:6+3 no datum has the label `#0=`"),
        ("#0=#1=#0#", "1:4+6 a datum label cannot stand for itself alone"),
        (r#""a\q""#, r"1:3+2 unknown escape `\q`"),
        (r#""\xd800;""#, r"1:2+7 `\xd800;` is not a Unicode scalar value"),
        (r"#\spaces", r"1:1+8 unknown character `#\spaces`"),
        ("#!r5rs", "1:1+6 unknown directive `#!r5rs`"),
        ("#tru", "1:1+4 unknown syntax `#tru`"),
        ("#xg", "1:1+3 `#xg` is not a number"),
    ] {
        let error = source(text).err().unwrap();
        assert_eq!(placed(error.span, &error.message), expected);
    }
}

/// Pieces of every kind of token, so that most texts are nearly right.
const PIECES: &str = "( ( ( ) ) ) [ ] { } #( #[ #u8( #vu8( . ' ` , ,@ #' #` #, #,@ #& #; #| |# ; \" \" | \
    \\ \\x \\x41; \\xd800; # #\\ #\\x #\\space #0= #0# #1= #1# #99999999999999999999= #! #!r6rs #!eof \
    #!chezscheme #!mzscheme #!fold-case #!/ #ci #cs #{ #% #2% #t #false #e #i #x #b 0 1 255 256 / + - e \
    e999999999 i @ |53 +inf.0 -nan.0 module library a İ λ 字 😀 \u{feff} \u{202e} \0";
const SPACES: [&str; 9] = [" ", " ", " ", "\n", "\n  ", "\r", "\t", "\u{85}", "\u{2028}"];

const NOTATIONS: [Notation; 4] =
    [Notation::R7rs, Notation::R6rs, Notation::Chez, Notation::MzScheme];

/// A linear congruential generator, so that every run has the same texts.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn text(&mut self, pieces: &[&str]) -> String {
        let mut text = String::new();
        for _ in 0..self.below(14) {
            text += pieces[self.below(pieces.len())];
            text += SPACES.get(self.below(2 * SPACES.len())).unwrap_or(&"");
        }
        text
    }
}

fn is_within(text: &str, Span { line, column, length, .. }: Span) -> bool {
    let line = text.split(['\n', '\r']).count() >= line as usize && line > 0;
    line && column > 0 && (column - 1 + length) as usize <= text.chars().count()
}

#[test]
fn any_text_gives_data_or_an_error_within_it() {
    let (pieces, mut random) = (Vec::from_iter(PIECES.split_ascii_whitespace()), Random(7));
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..100 {
        let cx = &mut Cx::new(Settings::default());
        for _ in 0..500 {
            let text = random.text(&pieces);
            match read(Name::new(""), &text, random.below(8) == 0) {
                Ok(Source { forms, .. }) => {
                    assert!(
                        forms.iter().all(|form| !written(form).contains("#<object>")),
                        "{text:?}"
                    );
                    accepted += 1;
                }
                Err(error) => {
                    // Whatever the reader accepts can be syntax.
                    assert!(error.span.is_some() && !error.message.contains("nests"), "{text:?}");
                    let mut spans = error.related.iter().map(|hint| hint.0).chain(error.span);
                    assert!(spans.all(|span| is_within(&text, span)), "{text:?}");
                    refused += 1;
                }
            }

            // A port may also hold bytes that are no text.
            let mut bytes = text.into_bytes();
            let place = random.below(4 * bytes.len() + 1);
            bytes.get_mut(place).into_iter().for_each(|byte| *byte = random.below(256) as u8);
            cx.notation = NOTATIONS[random.below(NOTATIONS.len())];
            let mut input = Input::from_bytes(bytes);
            while let Ok(Some(_)) = reader::read(cx, &mut input) {}
        }
    }
    assert!(accepted > 2000 && refused > 2000, "{accepted} accepted, {refused} refused");
}
