//! Where the parentheses of a source file probably went wrong, to judge by its indentation.

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::reader::{Lexer, Stretch, Token};

/// People often leave the bodies of these unindented.
const WRAPPERS: [&str; 5] = ["library", "define-library", "module", "begin", "let"];

/// A token, and how it stands in its line. Columns count from 0.
#[derive(Clone, Copy)]
struct Placed {
    span: Stretch,
    column: usize,
    /// The column of the first token of its line.
    indent: usize,
}

struct Open {
    opening: Placed,
    closer: char,
    /// How many of its items have begun.
    items: usize,
    starts_with_list: bool,
    /// It is one of the wrappers, and none of its lines has been indented.
    may_be_flush: bool,
}

impl Open {
    /// Whether a line that starts at `column` looks as if it were outside this list.
    fn excludes(&mut self, column: usize) -> bool {
        let Placed { column: own, indent, .. } = self.opening;
        let looks_outside =
            column <= indent || column == own || (self.starts_with_list && column < own);
        self.may_be_flush &= looks_outside;
        looks_outside && !self.may_be_flush
    }
}

/// The first sign of each kind of mistake.
#[derive(Default)]
struct Signs {
    /// The token that a closer should have followed, and that closer.
    missing: Option<(Stretch, char)>,
    /// A closer that ends a top-level form before an indented line.
    early: Option<Stretch>,
    /// The opening quote of a string that goes past its line.
    long_string: Option<Stretch>,
}

/// What is probably wrong at some token.
pub(super) enum Hint {
    /// This closer should follow it.
    Unclosed(char),
    /// It opens a list that needs this closer, and has another.
    Mismatched(char),
    ClosedEarly,
    LongString,
}

impl Hint {
    pub fn label(&self) -> String {
        match self {
            Hint::Unclosed(closer) => format!("a `{closer}` probably belongs after this"),
            Hint::Mismatched(closer) => format!("this needs a `{closer}`"),
            Hint::ClosedEarly => {
                "the form ends here, but the indentation says that it goes on".into()
            }
            Hint::LongString => {
                "this string goes past its line: is its closing `\"` missing?".into()
            }
        }
    }
}

/// A place to look at, and what is wrong there, for a `fault` that is a bracket or a quote without
/// its partner. The data of `text` begin at `start`.
pub(super) fn hint(
    cx: &mut Cx,
    text: &str,
    start: usize,
    fault: Stretch,
) -> Option<(Stretch, Hint)> {
    let (mut input, mut signs) = (Input::from_bytes(text.into()), Signs::default());
    input.advance(start);
    let mut lexer = Lexer::new(&mut input, Notation::default());
    let (mut open, mut previous) = (Vec::<Open>::new(), None::<(Placed, bool)>);
    let (mut column, mut scanned) = (0, start);
    while let Ok(token) = lexer.next(cx) {
        let span = lexer.span();
        for c in text[scanned..span.start].chars() {
            column = match c {
                '\n' | '\r' => 0,
                '\t' => (column / 8 + 1) * 8,
                _ => column + 1,
            };
        }
        scanned = span.start;
        let neighbour = previous.filter(|(it, _)| !text[it.span.end..span.start].contains('\n'));
        let here = Placed { span, column, indent: neighbour.map_or(column, |(it, _)| it.indent) };
        let spelling = &text[span.start..span.end];
        match (&token, open.last_mut()) {
            (Token::End, None) => return None,
            (Token::End, Some(list)) => {
                let at_end = previous.map(|(last, _)| (last.span, list.closer));
                return signs.missing.or(at_end).map(|(it, closer)| (it, Hint::Unclosed(closer)));
            }
            (Token::Close(_), None) => {
                return signs.early.map(|closer| (closer, Hint::ClosedEarly));
            }
            (Token::Close(closer), Some(list)) if *closer != list.closer => {
                return Some((list.opening.span, Hint::Mismatched(list.closer)));
            }
            (Token::Close(_), Some(_)) => _ = open.pop(),
            (_, Some(list)) => {
                if list.items == 0 {
                    list.starts_with_list = matches!(token, Token::Open(..));
                    list.may_be_flush = WRAPPERS.contains(&spelling) && list.opening.column == 0;
                }
                list.items += 1;
                if neighbour.is_none() && list.excludes(column) && signs.missing.is_none() {
                    signs.missing = previous.map(|(last, _)| (last.span, list.closer));
                }
            }
            (_, None) => {
                // The forms so far were whole, however they were indented.
                signs.missing = None;
                match previous {
                    _ if column == 0 => signs.early = None,
                    Some((closer, true)) => _ = signs.early.get_or_insert(closer.span),
                    _ => {}
                }
            }
        }
        if spelling.starts_with('"') && spelling.contains('\n') {
            signs.long_string.get_or_insert(Stretch { end: span.start + 1, ..span });
        } else if let Token::Open(_, closer) = token {
            let (items, starts_with_list, may_be_flush) = Default::default();
            open.push(Open { opening: here, closer, items, starts_with_list, may_be_flush });
        }
        previous = Some((here, matches!(token, Token::Close(_))));
    }
    signs
        .long_string
        .filter(|_| text[fault.start..].starts_with('"'))
        .map(|it| (it, Hint::LongString))
}
