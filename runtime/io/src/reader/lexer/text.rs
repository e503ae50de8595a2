//! Characters and strings, with their names and escapes.

use super::Lexer;
use super::chez::octal;
use crate::reader::{Malformed, Stretch};
use cargo_scheme_core::io::lexical::{
    CHARACTER_NAMES, MNEMONICS, Notation, OTHER_CHARACTER_NAMES, R6RS_CHARACTER_NAMES,
    R7RS_CHARACTER_NAMES, ends_line, is_constituent,
};

impl Lexer<'_> {
    /// What follows `#\`.
    pub(super) fn character(&mut self) -> Result<char, Malformed> {
        let Some(first) = self.input.read_char() else {
            return Err(self.error("expected a character after `#\\`".into()));
        };
        self.text.clear();
        self.text.push(first);
        if is_constituent(first) {
            self.word();
        }
        if self.text.len() == first.len_utf8() {
            return Ok(first);
        }
        self.fold_from(0);
        let names =
            [CHARACTER_NAMES, R7RS_CHARACTER_NAMES, R6RS_CHARACTER_NAMES, OTHER_CHARACTER_NAMES];
        let named =
            names.into_iter().flatten().find(|(name, _)| *name == self.text).map(|&(_, c)| c);
        named
            .or_else(|| scalar_value(self.text.strip_prefix(['x', 'X'])?))
            .or_else(|| octal(&self.text).filter(|_| self.notation != Notation::R6rs))
            .ok_or_else(|| self.error(format!("unknown character `#\\{}`", self.text)))
    }

    /// The contents of a string or of a symbol in bars, whose opening `quote` has been read.
    pub(super) fn quoted(&mut self, quote: char, noun: &str) -> Result<&str, Malformed> {
        let opening = self.span();
        loop {
            match self.input.read_char() {
                Some(c) if c == quote => return Ok(&self.text),
                Some('\\') => {
                    let escaped = self.escape()?;
                    self.text.extend(escaped);
                }
                Some(c) if ends_line(c) => {
                    self.finish_line_ending(c);
                    self.text.push('\n');
                }
                Some(c) => self.text.push(c),
                None => return Err(opening.unpaired(format!("this {noun} is never closed"))),
            }
        }
    }

    fn finish_line_ending(&mut self, first: char) {
        if first == '\r' {
            self.input.read_char_if(|c| matches!(c, '\n' | '\u{85}'));
        }
    }

    /// What follows a backslash between quotes; nothing, if it joins two lines.
    fn escape(&mut self) -> Result<Option<char>, Malformed> {
        let start = self.input.offset() - 1;
        let is_indented = self.skip_intraline_space();
        let message = match self.input.read_char() {
            None => return Ok(None),
            Some(c) if ends_line(c) => {
                self.finish_line_ending(c);
                self.skip_intraline_space();
                return Ok(None);
            }
            Some(_) if is_indented => "a backslash and spaces must end their line".into(),
            Some(c @ ('0'..='7' | 'u' | 'U' | 'x' | 'e'))
                if self.notation == Notation::MzScheme =>
            {
                match self.numeric_escape(c) {
                    Some(c) => return Ok(Some(c)),
                    None => "this escape does not give a Unicode scalar value".into(),
                }
            }
            Some('x' | 'X') => return self.hex_escape(start).map(Some),
            Some(c @ ('"' | '\\' | '|' | '\'')) => return Ok(Some(c)),
            Some(c @ '0'..='3') if self.notation != Notation::R6rs => match self.octal_escape(c) {
                Some(c) => return Ok(Some(c)),
                None => format!("unknown escape `\\{c}`"),
            },
            Some('v') => return Ok(Some('\x0b')),
            Some('f') => return Ok(Some('\x0c')),
            Some(letter) => match MNEMONICS.iter().find(|&&(known, _)| known == letter) {
                Some(&(_, c)) => return Ok(Some(c)),
                None => format!("unknown escape `\\{letter}`"),
            },
        };
        Err(Stretch { start, end: self.input.offset() }.error(message))
    }

    /// Tells whether there was any.
    fn skip_intraline_space(&mut self) -> bool {
        let start = self.input.offset();
        while self.input.read_char_if(|c| c.is_whitespace() && !ends_line(c)).is_some() {}
        self.input.offset() > start
    }

    /// What follows the `\x` that began at `start`.
    pub(super) fn hex_escape(&mut self, start: usize) -> Result<char, Malformed> {
        let digits: String =
            std::iter::from_fn(|| self.input.read_char_if(|c| c.is_ascii_hexdigit())).collect();
        let message = match (self.skip(';'), scalar_value(&digits)) {
            (true, Some(c)) => return Ok(c),
            (true, None) => format!("`\\x{digits};` is not a Unicode scalar value"),
            (false, _) => format!("the escape `\\x{digits}` must end in `;`"),
        };
        Err(Stretch { start, end: self.input.offset() }.error(message))
    }
}

fn scalar_value(hex: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(hex, 16).ok().filter(|_| !hex.starts_with('+'))?)
}
