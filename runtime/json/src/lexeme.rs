//! Where a string, a number or a literal ends. The text may come in pieces, and each byte is looked
//! at once.

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::value::{Symbol, Value};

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
    String { has_escapes: bool, follows_backslash: bool },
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
    pub const STRING: Lexeme = Lexeme::String { has_escapes: false, follows_backslash: false };

    #[inline(always)]
    pub fn end_in(&mut self, piece: &[u8], is_last: bool) -> End {
        match self {
            Lexeme::String { has_escapes, follows_backslash } => {
                let mut at = 0;
                loop {
                    if !*follows_backslash {
                        at += plain_length(&piece[at..]);
                    }
                    match piece.get(at) {
                        None if !is_last => return End::Beyond,
                        None | Some(..0x20) => return End::Broken(at, "the rest of a string"),
                        Some(_) if *follows_backslash => *follows_backslash = false,
                        Some(b'"') => return End::After(at + 1),
                        Some(_) => (*has_escapes, *follows_backslash) = (true, true),
                    }
                    at += 1;
                }
            }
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

/// How many bytes come before a quote, a backslash or a control character. It tests eight at once.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    // Sets the top bit of the first byte that is below `bound`, and of none before it.
    let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let (words, rest) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let special = (below(word, 0x20) | equal(word, b'"') | equal(word, b'\\')) & (ONES << 7);
        if special != 0 {
            return 8 * index + special.trailing_zeros() as usize / 8;
        }
    }
    let is_plain = |byte: &&u8| !matches!(byte, ..0x20 | b'"' | b'\\');
    8 * words.len() + rest.iter().take_while(is_plain).count()
}
