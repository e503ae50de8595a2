//! The tokens that only MzScheme has.

use super::{Lexer, Token};
use crate::reader::Malformed;
use cargo_scheme_core::data::keyword::Keyword;
use cargo_scheme_core::data::regexp::Regexp;
use cargo_scheme_core::io::Notation;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::Bytevector;

impl Lexer<'_> {
    /// What follows the `#:` of a keyword.
    pub(super) fn keyword(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        let name = self.name()?.unwrap_or_default();
        Ok(Token::Atom(Keyword::intern(cx, &name)))
    }

    /// The rest of an escape in a string that begins with `first`, and ends when it has enough digits.
    pub(super) fn numeric_escape(&mut self, first: char) -> Option<char> {
        let digits_ahead = (0..)
            .take_while(|&at| self.input.peek_byte(at).is_some_and(|it| it.is_ascii_hexdigit()));
        let count = digits_ahead.take(8).count();
        // The standards end theirs with a semicolon, and that serves here too.
        let is_standard = first == 'x' && self.input.peek_byte(count) == Some(b';');
        let (radix, most) = match first {
            'e' => return Some('\x1b'),
            'x' => (16, if is_standard { count } else { 2 }),
            'u' => (16, 4),
            'U' => (16, 8),
            _ => (8, 2),
        };
        let more = std::iter::from_fn(|| self.input.read_char_if(|c| c.is_digit(radix))).take(most);
        let digits: String =
            first.is_ascii_digit().then_some(first).into_iter().chain(more).collect();
        if is_standard {
            self.skip(';');
        }
        char::from_u32(u32::from_str_radix(&digits, radix).ok()?)
    }

    /// What follows the `#"` of a byte string.
    pub(super) fn byte_string(&mut self, cx: &mut Cx) -> Result<Token, Malformed> {
        Ok(Token::Atom(Bytevector::new(cx, &self.quoted_bytes()?).value()))
    }

    fn quoted_bytes(&mut self) -> Result<Vec<u8>, Malformed> {
        self.text.clear();
        let bytes: Result<Vec<_>, _> =
            self.quoted('"', "byte string")?.chars().map(u8::try_from).collect();
        bytes.map_err(|_| self.error("a byte string holds only characters up to U+00FF".into()))
    }

    /// Passes the `x` of `#rx` or `#px`. A script that starts with `require` has the default notation.
    pub(super) fn begins_regexp(&mut self) -> bool {
        matches!(self.notation, Notation::MzScheme | Notation::R7rs) && self.skip('x')
    }

    /// What follows that.
    pub(super) fn regexp(&mut self, cx: &mut Cx, is_extended: bool) -> Result<Token, Malformed> {
        let is_of_bytes = self.skip('#');
        if !self.skip('"') {
            return Err(self.error(format!("expected a string after `{}x`", self.text)));
        }
        self.text.clear();
        let source = if is_of_bytes {
            self.quoted_bytes()?.into_iter().map(char::from).collect()
        } else {
            self.quoted('"', "regular expression")?.into()
        };
        Ok(Token::Atom(cx.new_foreign(Regexp::new(source, is_extended, is_of_bytes))))
    }
}
