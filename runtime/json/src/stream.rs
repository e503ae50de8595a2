//! A stream of texts: what separates them, how long each may be, and where the parser is among
//! them.

use cargo_scheme_core::number::is_number;

use crate::parser::{Consumer, Parser, Progress, is_space};
use crate::problem::{Position, Problem};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const RECORD_SEPARATOR: u8 = 0x1e;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// Nothing marks the texts off.
    Plain,
    /// After a failure, reading goes on with the next line.
    Lines,
    /// RFC 7464: a text follows each record separator, and one that is malformed is passed over.
    Sequence,
}

pub struct Stream {
    framing: Framing,
    parser: Parser,
    size_limit: usize,
    /// How many characters the current text has had, with the space before it.
    size: usize,
    pub position: Position,
    /// The byte that must be passed before the next text.
    awaited: Option<u8>,
}

impl Stream {
    pub fn new(framing: Framing, depth_limit: usize, size_limit: usize) -> Stream {
        let (parser, position) = (Parser::new(depth_limit), Position::default());
        Stream { framing, parser, size_limit, size: 0, position, awaited: None }
    }

    /// The bytes that it holds outside the heap.
    pub fn carried(&self) -> usize {
        self.parser.carried()
    }

    /// Moves the start of `piece` past what it uses.
    pub fn read(
        &mut self,
        piece: &mut &[u8],
        is_last: bool,
        consumer: &mut impl Consumer,
    ) -> Result<Progress, Problem> {
        loop {
            self.pass_separator(piece);
            let problem = match self.parse(piece, is_last, consumer) {
                Ok(Progress::Starved) if !piece.is_empty() => continue,
                Ok(progress) => return Ok(progress),
                Err(problem) => problem,
            };
            consumer.abandon();
            self.parser.reset();
            self.size = 0;
            self.awaited = match self.framing {
                Framing::Plain => None,
                Framing::Lines => Some(b'\n'),
                Framing::Sequence => Some(RECORD_SEPARATOR),
            };
            if !(self.framing == Framing::Sequence && problem.is_of_syntax()) {
                return Err(problem);
            }
        }
    }

    fn pass_separator(&mut self, piece: &mut &[u8]) {
        if let Some(awaited) = self.awaited {
            let found = piece.iter().position(|&byte| byte == awaited);
            self.pass(piece, found.map_or(piece.len(), |index| index + 1));
            self.awaited.take_if(|_| found.is_some());
        }
    }

    /// Gives the number of characters that it passed.
    fn pass(&mut self, piece: &mut &[u8], length: usize) -> usize {
        let passed;
        (passed, *piece) = piece.split_at(length);
        self.position.pass(passed)
    }

    /// Parses no more of `piece` than it takes to pass the limit.
    fn parse(
        &mut self,
        piece: &mut &[u8],
        is_last: bool,
        consumer: &mut impl Consumer,
    ) -> Result<Progress, Problem> {
        if self.size == 0 {
            *piece = piece.strip_prefix(BYTE_ORDER_MARK).unwrap_or(piece);
        }
        let length = piece.len().min(self.size_limit - self.size + 1);
        let mut rest = &piece[..length];
        let progress = self.parser.parse(&mut rest, is_last && length == piece.len(), consumer);
        self.size += self.pass(piece, length - rest.len());
        if self.size > self.size_limit && !matches!(progress, Err(Problem::NoRoom)) {
            return Err(Problem::TooLong(self.size_limit));
        }
        if let Ok(Progress::Gave(value)) = progress
            && self.parser.is_between_texts()
        {
            self.size = 0;
            if self.framing == Framing::Sequence {
                self.awaited = Some(RECORD_SEPARATOR);
                // Only a space shows that a number was not cut short.
                if is_number(value) && !piece.first().copied().is_some_and(is_space) {
                    return Err(Problem::Expected("a space"));
                }
            }
        }
        progress
    }
}
