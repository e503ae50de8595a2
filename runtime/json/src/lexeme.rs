//! Where a string, a number or a literal ends. The text may come in pieces.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Symbol, Value};

use crate::block::Block;

/// The bytes that end a number: spaces, punctuation, and the separator of RFC 7464.
const IS_DELIMITER: [bool; 256] = {
    let (mut table, mut delimiters) = ([false; 256], b" \n\t\r,:[]{}\"\x1e".as_slice());
    while let [byte, rest @ ..] = delimiters {
        (table[*byte as usize], delimiters) = (true, rest);
    }
    table
};

#[derive(Clone, Copy)]
pub enum Literal {
    True,
    False,
    Null,
}

impl Literal {
    fn spelling(self) -> &'static [u8] {
        [&b"true"[..], b"false", b"null"][self as usize]
    }

    pub fn value(self, cx: &mut Cx) -> Value {
        match self {
            Literal::True => Value::TRUE,
            Literal::False => Value::FALSE,
            Literal::Null => Symbol::intern(cx, "null").value(),
        }
    }
}

/// A token that has begun, and all that must be remembered of it to find its end.
#[derive(Clone, Copy)]
pub enum Lexeme {
    /// It begins after the opening quote, and ends after the closing one.
    String(Quotation),
    /// It goes up to a delimiter, so that `0x1F` is one malformed number.
    Number,
    /// With how many of its letters have come.
    Literal(Literal, usize),
}

pub enum End {
    /// It is whole after so many bytes.
    After(usize),
    /// It goes on past this piece.
    Beyond,
    /// After so many bytes comes something other than what is named.
    Broken(usize, &'static str),
}

impl Lexeme {
    pub const STRING: Lexeme = Lexeme::String(Quotation { is_plain: true, is_in_escape: false });

    #[inline(always)]
    pub fn end_in(&mut self, piece: &[u8], is_last: bool) -> End {
        match self {
            Lexeme::String(quotation) => quotation.end_in(piece, is_last),
            Lexeme::Number => {
                match piece.iter().position(|&byte| IS_DELIMITER[usize::from(byte)]) {
                    Some(length) => End::After(length),
                    None if is_last => End::After(piece.len()),
                    None => End::Beyond,
                }
            }
            Lexeme::Literal(literal, seen) => {
                let wanted = &literal.spelling()[*seen..];
                let length = wanted.iter().zip(piece).take_while(|(a, b)| a == b).count();
                *seen += length;
                if length == wanted.len() {
                    End::After(length)
                } else if length == piece.len() && !is_last {
                    End::Beyond
                } else {
                    let rest = ["the rest of `true`", "the rest of `false`", "the rest of `null`"];
                    End::Broken(length, rest[*literal as usize])
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Quotation {
    /// It is sure to be ASCII without escapes.
    pub is_plain: bool,
    /// The last piece ended in the backslash of an escape.
    is_in_escape: bool,
}

impl Quotation {
    #[inline(always)]
    fn end_in(&mut self, piece: &[u8], is_last: bool) -> End {
        let mut at = 0;
        loop {
            at += self.run_length(&piece[at..]);
            match piece.get(at) {
                Some(b'"') if self.is_plain || !self.is_escaped(&piece[..at]) => {
                    return End::After(at + 1);
                }
                Some(b'"') => at += 1,
                None if !is_last => {
                    self.is_in_escape = self.is_escaped(piece);
                    return End::Beyond;
                }
                _ => return End::Broken(at, "the rest of a string"),
            }
        }
    }

    /// How many bytes come before a quote or a control character.
    #[inline(always)]
    fn run_length(&mut self, bytes: &[u8]) -> usize {
        let (blocks, rest) = bytes.as_chunks();
        for (index, block) in blocks.iter().copied().map(Block::new).enumerate() {
            self.is_plain &= block.equal_to(b'\\').or(block.beyond_ascii()).first().is_none();
            if let Some(first) = block.equal_to(b'"').or(block.controls()).first() {
                return Block::SIZE * index + first;
            }
        }
        self.is_plain &= rest.is_ascii() && !rest.contains(&b'\\');
        let last = rest.iter().take_while(|byte| !matches!(byte, ..b' ' | b'"')).count();
        Block::SIZE * blocks.len() + last
    }

    /// Whether an odd number of backslashes ends the string, up to the end of `start` of this
    /// piece.
    fn is_escaped(self, start: &[u8]) -> bool {
        let backslashes = start.iter().rev().take_while(|&&byte| byte == b'\\').count();
        (backslashes % 2 == 1) != (backslashes == start.len() && self.is_in_escape)
    }
}
