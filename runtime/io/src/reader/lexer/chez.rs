//! The tokens of Chez Scheme that are made of names.

use super::{Lexer, Token};
use crate::reader::Malformed;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Symbol, Value};

use super::Shape;
use cargo_scheme_core::data::uniform::Element;
use cargo_scheme_core::number;

/// The character that three octal digits stand for.
pub(super) fn octal(digits: &str) -> Option<char> {
    let is_octal = digits.len() == 3 && digits.chars().all(|c| c.is_digit(8));
    u8::from_str_radix(digits, 8).ok().filter(|_| is_octal).map(char::from)
}

impl Lexer<'_> {
    /// What follows the `#{` of `#{name unique-name}`.
    pub(super) fn gensym(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        let (text, unique) = (self.gensym_part()?, self.gensym_part()?);
        match text.zip(unique) {
            Some((text, unique)) if self.skip('}') => {
                Ok(Token::Atom(Symbol::gensym(cx, &text, &unique).value()))
            }
            _ => Err(self.error("a gensym is written `#{name unique-name}`".into())),
        }
    }

    /// What follows the `#:` of a new gensym.
    pub(super) fn new_gensym(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        match self.gensym_part()? {
            Some(text) => Ok(Token::Atom(Symbol::fresh(cx, &text, false).value())),
            None => Err(self.error("expected a name after `#:`".into())),
        }
    }

    /// What follows a `#` and digits that are no label: a number in that radix, as in `#36rZ`, or a
    /// vector of that length, as in `#3(a b)`.
    pub(super) fn after_count(&mut self, cx: &mut Cx, count: u64) -> Result<Token, Malformed> {
        const LONGEST: u64 = 1 << 24;
        let start = self.text.len();
        self.word();
        let word = &self.text[start..];
        if let (Some(digits), 2..=36) = (word.strip_prefix(['r', 'R']), count) {
            let number = number::parse(cx, digits, count as u32);
            return number
                .map(Token::Atom)
                .map_err(|_| self.error(format!("`{}` is not a number", self.text)));
        }
        let shape = match word {
            "" => Some(Shape::Vector),
            "vu8" => Some(Shape::Bytevector),
            "vfx" => Some(Shape::Uniform(Element::Fixnum)),
            _ => None,
        };
        match shape.filter(|_| self.skip('(')) {
            Some(_) if count > LONGEST => Err(self.error("this vector is too long".into())),
            Some(shape) => {
                self.length = Some(count as usize);
                Ok(Token::Open(shape, ')'))
            }
            None => Err(self.error(format!("expected `=` or `#` after `#{count}`"))),
        }
    }

    /// The rest of three octal digits in a string, as in `"\033"`.
    pub(super) fn octal_escape(&mut self, first: char) -> Option<char> {
        let digits = [
            Some(first),
            self.input.read_char_if(|c| c.is_digit(8)),
            self.input.read_char_if(|c| c.is_digit(8)),
        ];
        octal(&digits.into_iter().collect::<Option<String>>()?)
    }

    fn gensym_part(&mut self) -> Result<Option<String>, Malformed> {
        while self.input.read_char_if(char::is_whitespace).is_some() {}
        if !self.notation.has_bar_quoting() && self.skip('|') {
            self.text.clear();
            return Ok(Some(self.quoted('|', "symbol")?.into()));
        }
        self.name()
    }

    /// What follows `#%`, `#2%` or `#3%`: a name, which is to mean what it does in `(chezscheme)`.
    pub(super) fn primitive(
        &mut self,
        cx: &mut Cx,
        level: Option<u32>,
    ) -> Result<Token, Malformed> {
        let name = self.name()?.ok_or_else(|| self.error("expected a name after `%`".into()))?;
        let mut form = vec![Symbol::intern(cx, "$primitive").value()];
        form.extend(level.map(|level| Value::fixnum(level.into())));
        form.push(Symbol::spelled(cx, &name).value());
        Ok(Token::Atom(cx.list(&form)))
    }

    /// The identifier that stands here, even if it looks like a number.
    pub(super) fn name(&mut self) -> Result<Option<String>, Malformed> {
        let start = self.input.offset();
        self.text.clear();
        self.constituents();
        self.quoted_constituents()?;
        Ok((self.input.offset() > start).then(|| self.text.clone()))
    }
}
