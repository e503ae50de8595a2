//! What the printer must know of a character: whether it can be seen, and where R6RS allows it in a symbol.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Invisible,
    /// It can be seen, but needs an escape in a symbol.
    Punctuation,
    Subsequent,
    Initial,
}

impl Class {
    fn of(c: char) -> Class {
        use Class::{Initial, Invisible, Punctuation, Subsequent};
        /// The first code point of each run of one class, with that class in two bits below it.
        static RUNS: &[u32] = include!(concat!(env!("OUT_DIR"), "/classes.rs"));
        match c {
            'a'..='z' | 'A'..='Z' | '!' | '$' | '%' | '&' | '*' | '/' | ':' | '<'..='?' => Initial,
            '^' | '_' | '~' => Initial,
            '0'..='9' | '+' | '-' | '.' | '@' => Subsequent,
            '!'..='~' => Punctuation,
            '\0'..='\x7f' => Invisible,
            _ => {
                let run = RUNS[RUNS.partition_point(|run| run >> 2 <= c.into()) - 1];
                [Invisible, Punctuation, Subsequent, Initial][run as usize & 3]
            }
        }
    }
}

/// Whether `c` leaves a mark on the page.
#[inline]
pub(super) fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || Class::of(c) > Class::Invisible
}

pub(super) fn is_initial(c: char) -> bool {
    Class::of(c) == Class::Initial
}

pub(super) fn is_subsequent(c: char) -> bool {
    Class::of(c) >= Class::Subsequent
}
