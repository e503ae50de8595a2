//! The grammar of RFC 8259, as a machine that is fed pieces of text and reports events.
//!
//! It keeps its own stack, so it can stop anywhere, and no depth of nesting uses the native one. It
//! takes nothing that follows a value, though it has to see the byte after a number.

use cargo_scheme_core::value::Value;

use crate::lexeme::{End, Lexeme, Literal, Quotation};
use crate::problem::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Array,
    Object,
}

/// What stands between the quotes of a string.
#[derive(Clone, Copy)]
pub struct Quoted<'a> {
    pub bytes: &'a [u8],
    /// They are sure to be ASCII without escapes.
    pub is_plain: bool,
}

/// Strings and numbers are as they were written, and their insides are not checked yet.
pub enum Event<'a> {
    Open(Container),
    Close(Container),
    Key(Quoted<'a>),
    String(Quoted<'a>),
    Number(&'a [u8]),
    Literal(Literal),
}

pub trait Consumer {
    /// A value stops the parser. The event that completes a text must give one.
    fn take(&mut self, event: Event) -> Result<Option<Value>, Problem>;

    /// The text that it has had events of will not be completed.
    fn abandon(&mut self) {}
}

pub enum Progress {
    Gave(Value),
    /// All of the piece is used up.
    Starved,
    /// The input has ended where a text might have begun.
    Ended,
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
enum Expect {
    #[default]
    Value,
    ValueOrClose,
    Key,
    KeyOrClose,
    Colon,
    CommaOrClose,
}

#[derive(Default)]
pub struct Parser {
    expect: Expect,
    open: Vec<Container>,
    depth_limit: usize,
    /// The token that the last piece ended in, and its bytes so far.
    partial: Option<Lexeme>,
    carry: Vec<u8>,
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

impl Parser {
    pub fn new(depth_limit: usize) -> Parser {
        Parser { depth_limit, ..Parser::default() }
    }

    /// Forgets the text that it is in.
    pub fn reset(&mut self) {
        *self = Parser::new(self.depth_limit);
    }

    pub fn is_between_texts(&self) -> bool {
        self.open.is_empty() && self.partial.is_none()
    }

    /// The bytes that it holds of an unfinished token.
    pub fn carried(&self) -> usize {
        self.carry.len()
    }

    /// Moves the start of `piece` past what it uses.
    pub fn parse(
        &mut self,
        piece: &mut &[u8],
        is_last: bool,
        consumer: &mut impl Consumer,
    ) -> Result<Progress, Problem> {
        let mut rest = *piece;
        let progress = self.run(&mut rest, is_last, consumer);
        *piece = rest;
        progress
    }

    #[inline(always)]
    fn run(
        &mut self,
        piece: &mut &[u8],
        is_last: bool,
        consumer: &mut impl Consumer,
    ) -> Result<Progress, Problem> {
        if let Some(lexeme) = self.partial.take()
            && let Some(value) = self.token(lexeme, piece, is_last, consumer)?
        {
            return Ok(Progress::Gave(value));
        }
        while let Some((&byte, rest)) = piece.split_first() {
            use Expect::{Colon, CommaOrClose, Key, KeyOrClose, Value, ValueOrClose};
            let mut literal = |this: &mut Parser, piece: &mut &[u8], literal| {
                this.token(Lexeme::Literal(literal, 0), piece, is_last, consumer)
            };
            let given = match (byte, self.expect) {
                _ if is_space(byte) => {
                    *piece = rest;
                    continue;
                }
                (b':', Colon) => {
                    (*piece, self.expect) = (rest, Value);
                    continue;
                }
                (b',', CommaOrClose) => {
                    let next = if self.is_in(Container::Array) { Value } else { Key };
                    (*piece, self.expect) = (rest, next);
                    continue;
                }
                (b'"', Value | ValueOrClose | Key | KeyOrClose) => {
                    *piece = rest;
                    self.token(Lexeme::STRING, piece, is_last, consumer)?
                }
                (b'-' | b'0'..=b'9', Value | ValueOrClose) => {
                    self.token(Lexeme::Number, piece, is_last, consumer)?
                }
                (b't', Value | ValueOrClose) => literal(self, piece, Literal::True)?,
                (b'f', Value | ValueOrClose) => literal(self, piece, Literal::False)?,
                (b'n', Value | ValueOrClose) => literal(self, piece, Literal::Null)?,
                (b'[' | b'{', Value | ValueOrClose) => {
                    let event = self.open(byte)?;
                    *piece = rest;
                    consumer.take(event)?
                }
                (b']', ValueOrClose | CommaOrClose) if self.is_in(Container::Array) => {
                    *piece = rest;
                    consumer.take(self.close(Container::Array))?
                }
                (b'}', KeyOrClose | CommaOrClose) if self.is_in(Container::Object) => {
                    *piece = rest;
                    consumer.take(self.close(Container::Object))?
                }
                _ => return Err(self.unexpected()),
            };
            if let Some(value) = given {
                return Ok(Progress::Gave(value));
            }
        }
        match is_last {
            false => Ok(Progress::Starved),
            true if self.is_between_texts() => Ok(Progress::Ended),
            true => Err(self.unexpected()),
        }
    }

    fn is_in(&self, container: Container) -> bool {
        self.open.last() == Some(&container)
    }

    #[inline]
    fn open(&mut self, bracket: u8) -> Result<Event<'static>, Problem> {
        if self.open.len() >= self.depth_limit {
            return Err(Problem::TooDeep(self.depth_limit));
        }
        let (container, expect) = match bracket {
            b'[' => (Container::Array, Expect::ValueOrClose),
            _ => (Container::Object, Expect::KeyOrClose),
        };
        self.open.push(container);
        self.expect = expect;
        Ok(Event::Open(container))
    }

    #[inline]
    fn close(&mut self, container: Container) -> Event<'static> {
        self.open.pop();
        self.expect = self.after_value();
        Event::Close(container)
    }

    #[inline]
    fn after_value(&self) -> Expect {
        if self.open.is_empty() { Expect::Value } else { Expect::CommaOrClose }
    }

    /// Passes the rest of a string, a number or a literal, or as much of it as `piece` has.
    #[inline(always)]
    fn token(
        &mut self,
        mut lexeme: Lexeme,
        piece: &mut &[u8],
        is_last: bool,
        consumer: &mut impl Consumer,
    ) -> Result<Option<Value>, Problem> {
        let mut bytes = match lexeme.end_in(piece, is_last) {
            End::After(length) => {
                let bytes;
                (bytes, *piece) = piece.split_at(length);
                bytes
            }
            End::Beyond => {
                self.carry.extend_from_slice(std::mem::take(piece));
                self.partial = Some(lexeme);
                return Ok(None);
            }
            End::Broken(length, expected) => {
                *piece = &piece[length..];
                return Err(Problem::Expected(expected));
            }
        };
        let is_key = matches!(self.expect, Expect::Key | Expect::KeyOrClose);
        self.expect = if is_key { Expect::Colon } else { self.after_value() };
        if !self.carry.is_empty() {
            self.carry.extend_from_slice(bytes);
            bytes = &self.carry;
        }
        let given = consumer.take(match lexeme {
            Lexeme::String(Quotation { is_plain, .. }) => {
                let quoted = Quoted { bytes: &bytes[..bytes.len() - 1], is_plain };
                if is_key { Event::Key(quoted) } else { Event::String(quoted) }
            }
            Lexeme::Number => Event::Number(bytes),
            Lexeme::Literal(literal, _) => Event::Literal(literal),
        });
        self.carry.clear();
        given
    }

    #[cold]
    fn unexpected(&self) -> Problem {
        Problem::Expected(match self.expect {
            Expect::Value => "a value",
            Expect::ValueOrClose => "a value or `]`",
            Expect::Key => "a key in double quotes",
            Expect::KeyOrClose => "a key in double quotes, or `}`",
            Expect::Colon => "`:`",
            Expect::CommaOrClose if self.is_in(Container::Array) => "`,` or `]`",
            Expect::CommaOrClose => "`,` or `}`",
        })
    }
}
