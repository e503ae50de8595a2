//! The tokens of Chez Scheme that are made of names.

use super::{Lexer, Token};
use crate::io::reader::Malformed;
use crate::machine::Cx;
use crate::value::{Symbol, Value};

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
