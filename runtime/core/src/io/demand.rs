//! What must be buffered before an operation on a custom port is worth trying.
//!
//! A demand looks at each byte once, so a source that gives a byte at a time takes linear time.
//! It is met no later than the operation could finish, so a source that waits is never asked for
//! more than is needed.

use super::input::Input;
use super::lexical::ends_line;
use super::position::count_characters;

pub struct Demand {
    need: Need,
    /// How many of the buffered bytes it has looked at.
    seen: usize,
}

enum Need {
    /// So many more.
    Bytes(usize),
    Characters(usize),
    /// A linefeed, or this other ending and the byte that may belong to it.
    Line(u8),
    Datum(Nesting),
}

impl Demand {
    pub fn bytes(count: usize) -> Demand {
        Demand { need: Need::Bytes(count), seen: 0 }
    }

    pub fn characters(count: usize) -> Demand {
        Demand { need: Need::Characters(count), seen: 0 }
    }

    pub fn line(other_ending: u8) -> Demand {
        Demand { need: Need::Line(other_ending), seen: 0 }
    }

    /// For more than `text`, in which the reader found no whole datum.
    pub fn datum(text: &[u8]) -> Demand {
        let mut nesting = Nesting { depth: 0, within: Within::Code, previous: ' ' };
        nesting.surfaces_in(text);
        Demand { need: Need::Datum(nesting), seen: text.len() }
    }

    /// Buffers what the source has, for as long as is needed. An end or a failure meets any demand.
    pub fn is_met(&mut self, input: &mut Input) -> bool {
        while !self.is_met_by(input.buffered()) {
            if !input.extend() {
                return !input.take_starvation();
            }
        }
        true
    }

    fn is_met_by(&mut self, buffered: &[u8]) -> bool {
        // The port's own procedures may have read from it.
        let Some(new) = buffered.get(self.seen..) else { return true };
        let last = buffered[..self.seen].last();
        self.seen = buffered.len();
        let take = |count: &mut usize, more| {
            *count = count.saturating_sub(more);
            *count == 0
        };
        match &mut self.need {
            Need::Bytes(count) => take(count, new.len()),
            // No character is longer than this, and to count all would make short reads slow.
            Need::Characters(count) if new.len() / 4 >= *count => true,
            Need::Characters(count) => take(count, count_characters(new)),
            Need::Line(other) => {
                let previous = [last].into_iter().chain(new.iter().map(Some));
                new.iter().zip(previous).any(|(&byte, last)| byte == b'\n' || last == Some(other))
            }
            Need::Datum(nesting) => nesting.surfaces_in(new),
        }
    }
}

/// A rough reading of text: enough to know that a datum cannot have ended yet.
struct Nesting {
    depth: usize,
    within: Within,
    /// The last character, unless it has been used up by a pair such as `#|`.
    previous: char,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Code,
    String,
    Bars,
    LineComment,
    BlockComments(usize),
    /// Text whose meaning depends on the notation. From there on, only the reader can tell.
    Doubt,
}

impl Nesting {
    /// Passes `text`, and tells whether some place in it may be outside all data.
    fn surfaces_in(&mut self, text: &[u8]) -> bool {
        let mut surfaces = false;
        for c in text.utf8_chunks().flat_map(|chunk| chunk.valid().chars()) {
            self.pass(c);
            surfaces |= matches!((self.within, self.depth), (Within::Code, 0) | (Within::Doubt, _));
        }
        surfaces
    }

    fn pass(&mut self, c: char) {
        use Within::{Bars, BlockComments, Code, Doubt, LineComment, String};
        let previous = std::mem::replace(&mut self.previous, ' ');
        self.within = match (self.within, previous, c) {
            (Code | String, '\\', _) | (Code, '#', ';') => self.within,
            (Code, '#', '|') => BlockComments(1),
            (Code, '0'..='9' | '.', '|') | (Bars, _, '\\') => Doubt,
            (Code, _, '|') => Bars,
            (Code, _, '"') => String,
            (Code, _, ';') => LineComment,
            (String, _, '"') | (Bars, _, '|') | (BlockComments(1), '|', '#') => Code,
            (LineComment, ..) if ends_line(c) || c == '\u{2029}' => Code,
            (BlockComments(depth), '|', '#') => BlockComments(depth - 1),
            (BlockComments(depth), '#', '|') => BlockComments(depth + 1),
            (within, ..) => {
                match (within, c) {
                    (Code, '(' | '[') => self.depth += 1,
                    (Code, ')' | ']') => self.depth = self.depth.saturating_sub(1),
                    _ => {}
                }
                self.previous = c;
                within
            }
        };
    }
}
