//! From characters to tokens. It looks no further than it must, so a terminal is never kept waiting.

mod chez;
mod mzscheme;
mod text;

use super::switches::{Switch, Switches};
use super::{Malformed, Stretch};
use cargo_scheme_core::data::folding::fold_case;
use cargo_scheme_core::data::uniform::Element;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::io::lexical::{Notation, ends_line, is_constituent, may_be_number};
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::number::{self, ParseError};
use cargo_scheme_core::value::{Symbol, Text, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    List,
    Vector,
    Bytevector,
    Uniform(Element),
}

pub enum Token {
    Atom(Value),
    /// With the character that must close it.
    Open(Shape, char),
    Close(char),
    Dot,
    /// With the name of the symbol that it stands for.
    Abbreviation(&'static str),
    Box,
    /// `#ci` or `#cs`, with whether the next datum's case is folded.
    Case(bool),
    DatumComment,
    Label(u64),
    Reference(u64),
    Dialect(String),
    End,
}

pub struct Lexer<'a> {
    input: &'a mut Input,
    /// Where the last token began.
    start: usize,
    /// The characters of the last token.
    text: String,
    pub notation: Notation,
    /// Whether case is folded, where `#ci` or `#cs` overrules the input.
    pub folds_case: Option<bool>,
    pub switches: Switches,
    /// That which the last token gave to the vector that it opens, until the parser takes it.
    pub length: Option<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(input: &'a mut Input, notation: Notation) -> Lexer<'a> {
        Lexer {
            input,
            start: 0,
            text: String::new(),
            notation,
            folds_case: None,
            switches: Switches::default(),
            length: None,
        }
    }

    /// Where the last token stands.
    pub fn span(&self) -> Stretch {
        Stretch { start: self.start, end: self.input.offset() }
    }

    #[inline]
    pub fn next(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        loop {
            self.start = self.input.offset();
            self.text.clear();
            let Some(c) = self.input.peek_char() else { return Ok(Token::End) };
            if c != '#' && (is_constituent(c) || self.begins_quoting(c)) {
                return self.identifier_or_number(cx);
            }
            self.input.read_char();
            return Ok(match c {
                '(' => Token::Open(Shape::List, ')'),
                '[' => Token::Open(Shape::List, ']'),
                '{' | '}' if self.notation == Notation::Chez => {
                    Token::Atom(Symbol::intern(cx, c.encode_utf8(&mut [0; 4])).value())
                }
                '{' if self.notation != Notation::R6rs => Token::Open(Shape::List, '}'),
                ')' | ']' | '}' => Token::Close(c),
                '\'' => Token::Abbreviation("quote"),
                '`' => Token::Abbreviation("quasiquote"),
                ',' if self.skip('@') => Token::Abbreviation("unquote-splicing"),
                ',' => Token::Abbreviation("unquote"),
                '"' => Token::Atom(Text::from_str(cx, self.quoted(c, "string")?).value()),
                '|' => Token::Atom(Symbol::spelled(cx, self.quoted(c, "symbol")?).value()),
                '#' => match self.after_hash(cx)? {
                    Some(token) => token,
                    None => continue,
                },
                ';' => {
                    while self.input.read_char().is_some_and(|c| !ends_line(c) && c != '\u{2029}') {
                    }
                    continue;
                }
                _ if c.is_whitespace() => continue,
                _ => return Err(self.error(format!("unexpected character U+{:04X}", c as u32))),
            });
        }
    }

    fn error(&self, message: String) -> Malformed {
        self.span().error(message)
    }

    fn skip(&mut self, expected: char) -> bool {
        self.input.read_char_if(|c| c == expected).is_some()
    }

    /// Adds constituents to the text, up to a delimiter or a `#`.
    #[inline]
    fn word(&mut self) {
        while let Some(c) = self.input.read_char_if(|c| is_constituent(c) && c != '#') {
            self.text.push(c);
        }
    }

    /// Adds constituents to the text, up to a delimiter or a comment.
    fn constituents(&mut self) {
        loop {
            self.word();
            let is_inside = match self.input.peek_byte(0) {
                Some(b'#') => !matches!(self.input.peek_byte(1), Some(b';' | b'|')),
                // The mantissa width of R6RS, as in 1.1|53.
                Some(b'|') => {
                    number::is_number_syntax(&self.text)
                        && self.input.peek_byte(1).is_some_and(|byte| byte.is_ascii_digit())
                }
                _ => false,
            };
            if !is_inside {
                return;
            }
            self.text.extend(self.input.read_char());
        }
    }

    /// Folds the text from `start` on, if `#!fold-case` or `#ci` is in force.
    fn fold_from(&mut self, start: usize) {
        if self.folds_case.unwrap_or(self.input.fold_case) {
            let folded = fold_case(&self.text[start..]);
            self.text.replace_range(start.., &folded);
        }
    }

    fn identifier_or_number(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        self.constituents();
        while self.switches.is_off(Switch::BarQuotes) && self.skip('|') {
            self.text.push('|');
            self.constituents();
        }
        self.fold_from(0);
        if self.input.peek_byte(0).is_some_and(|byte| self.begins_quoting(byte.into())) {
            self.quoted_constituents()?;
        } else if self.text == "." {
            return Ok(Token::Dot);
        } else if may_be_number(&self.text)
            && let Some(number) = self.number(cx)?
        {
            return Ok(Token::Atom(number));
        }
        Ok(Token::Atom(Symbol::spelled(cx, &self.text).value()))
    }

    fn begins_quoting(&self, c: char) -> bool {
        c == '\\' || c == '|' && self.notation.has_bar_quoting()
    }

    /// The rest of an identifier, from its first backslash or bar.
    fn quoted_constituents(&mut self) -> Result<(), Malformed> {
        loop {
            if self.skip('\\') {
                let c = self.escaped_constituent()?;
                self.text.push(c);
            } else if self.notation.has_bar_quoting() && self.skip('|') {
                let opening = self.span();
                self.text.extend(std::iter::from_fn(|| self.input.read_char_if(|c| c != '|')));
                if !self.skip('|') {
                    return Err(opening.error("this symbol is never closed".into()));
                }
            } else {
                return Ok(());
            }
            let plain = self.text.len();
            self.constituents();
            self.fold_from(plain);
        }
    }

    /// What follows a backslash in an identifier.
    fn escaped_constituent(&mut self) -> Result<char, Malformed> {
        let start = self.input.offset() - 1;
        match self.input.read_char() {
            Some('x') => self.hex_escape(start),
            Some(c) if self.notation.has_bar_quoting() => Ok(c),
            // Chez Scheme's `\#system` stands in scripts without a directive too.
            Some(c) if c.is_ascii_punctuation() && self.notation != Notation::R6rs => Ok(c),
            _ => Err(self.error("a backslash in an identifier must begin `\\x…;`".into())),
        }
    }

    fn number(&mut self, cx: &mut Cx) -> Result<Option<Value>, Malformed> {
        let is_exact = self.switches.is_off(Switch::InexactDecimals) && !self.text.starts_with('#');
        let exact = is_exact.then(|| number::parse(cx, &format!("#e{}", self.text), 10).ok());
        match exact.flatten().map_or_else(|| number::parse(cx, &self.text, 10), Ok) {
            Ok(number) => Ok(Some(number)),
            Err(ParseError::NotANumber) => Ok(None),
            Err(ParseError::TooLarge) => Err(self.error("this number is too large".into())),
        }
    }

    /// What follows a `#`; nothing, if it is a comment.
    fn after_hash(&mut self, cx: &mut Cx) -> Result<Option<Token>, Malformed> {
        let Some(c) = self.input.read_char_if(|c| !c.is_whitespace()) else {
            return Err(self.error("a `#` cannot stand alone".into()));
        };
        self.text.extend(['#', c]);
        Ok(Some(match c.to_ascii_lowercase() {
            '(' => Token::Open(Shape::Vector, ')'),
            '[' if self.notation == Notation::MzScheme => Token::Open(Shape::Vector, ']'),
            ':' if self.notation == Notation::MzScheme => self.keyword(cx)?,
            '"' if self.notation == Notation::MzScheme => self.byte_string(cx)?,
            'r' | 'p' if self.begins_regexp() => self.regexp(cx, c.eq_ignore_ascii_case(&'p'))?,
            ':' if self.notation == Notation::Chez => self.new_gensym(cx)?,
            '&' => Token::Box,
            'c' if self.skip('s') || self.skip('S') => Token::Case(false),
            'c' if self.skip('i') || self.skip('I') => Token::Case(true),
            '\'' => Token::Abbreviation("syntax"),
            '`' => Token::Abbreviation("quasisyntax"),
            ',' if self.skip('@') => Token::Abbreviation("unsyntax-splicing"),
            ',' => Token::Abbreviation("unsyntax"),
            ';' => Token::DatumComment,
            '\\' => Token::Atom(Value::char(self.character()?)),
            '|' => return self.block_comment().map(|()| None),
            '!' => return self.directive(),
            '{' => self.gensym(cx)?,
            '%' if self.notation == Notation::Chez => self.primitive(cx, None)?,
            '%' => self.identifier_or_number(cx)?,
            '2' | '3' if self.skip('%') => self.primitive(cx, c.to_digit(10))?,
            '0'..='9' => self.label(cx)?,
            'b' | 'o' | 'd' | 'x' | 'e' | 'i' => {
                self.constituents();
                let number = self.number(cx)?;
                Token::Atom(
                    number.ok_or_else(|| self.error(format!("`{}` is not a number", self.text)))?,
                )
            }
            _ => self.hash_word()?,
        }))
    }

    fn hash_word(&mut self) -> Result<Token, Malformed> {
        self.word();
        let is = |words: [&str; 2]| words.iter().any(|word| self.text.eq_ignore_ascii_case(word));
        if is(["#t", "#true"]) {
            Ok(Token::Atom(Value::TRUE))
        } else if is(["#f", "#false"]) {
            Ok(Token::Atom(Value::FALSE))
        } else if is(["#u8", "#vu8"]) && self.skip('(') {
            Ok(Token::Open(Shape::Bytevector, ')'))
        } else if let Some(element) = Element::tagged(&self.text[1..])
            && self.skip('(')
        {
            Ok(Token::Open(Shape::Uniform(element), ')'))
        } else {
            Err(self.error(format!("unknown syntax `{}`", self.text)))
        }
    }

    fn directive(&mut self) -> Result<Option<Token>, Malformed> {
        self.word();
        match &*self.text[2..].to_ascii_lowercase() {
            "eof" => return Ok(Some(Token::Atom(Value::EOF))),
            "bwp" => return Ok(Some(Token::Atom(Value::BROKEN))),
            "fold-case" => self.input.fold_case = true,
            "no-fold-case" => self.input.fold_case = false,
            name => {
                self.notation = Notation::of_dialect(name)
                    .ok_or_else(|| self.error(format!("unknown directive `{}`", self.text)))?;
                return Ok(Some(Token::Dialect(name.into())));
            }
        }
        Ok(None)
    }

    fn label(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        while let Some(digit) = self.input.read_char_if(|c| c.is_ascii_digit()) {
            self.text.push(digit);
        }
        match self.text[1..].parse() {
            Ok(label) if self.skip('=') => Ok(Token::Label(label)),
            Ok(label) if self.skip('#') => Ok(Token::Reference(label)),
            Ok(count) if self.notation != Notation::R6rs => self.after_count(cx, count),
            Ok(_) => Err(self.error(format!("expected `=` or `#` after `{}`", self.text))),
            Err(_) => Err(self.error("this datum label is too large".into())),
        }
    }

    fn block_comment(&mut self) -> Result<(), Malformed> {
        let opening = self.span();
        let mut depth = 1usize;
        while depth > 0 {
            match self.input.read_char() {
                Some('|') if self.skip('#') => depth -= 1,
                Some('#') if self.skip('|') => depth += 1,
                Some(_) => {}
                None => return Err(opening.error("this comment is never closed".into())),
            }
        }
        Ok(())
    }
}
