//! The limits on a pattern and on a search. `docs/regular-expressions.md` states them.

use std::fmt;

/// How deep a pattern may nest. The passes over one recurse, on the stack of the running program.
pub const DEPTH: usize = 250;
/// How many nodes a pattern may have, with counted repetitions written out.
pub const SIZE: usize = 250_000;
/// How many ranges of characters may be handled in making a pattern's sets, and again its alphabet.
pub const RANGES: usize = 10_000_000;

/// The steps that a backtracking search may take, and how many more for each character that it reaches.
pub const STEPS: u64 = 100_000_000;
pub const STEPS_PER_CHARACTER: u64 = 100;
/// How many entries its stack may have.
pub const BACKTRACK_POINTS: usize = 10_000_000;

/// A limit that has been passed.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Excess {
    Depth,
    Size,
    Ranges,
    Steps,
    BacktrackPoints,
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Excess::Depth => write!(f, "the pattern nests more than {DEPTH} deep"),
            Excess::Size => {
                write!(
                    f,
                    "the pattern has more than {SIZE} parts, with its repetitions written out"
                )
            }
            Excess::Ranges => write!(f, "the pattern has too many large sets of characters"),
            Excess::Steps => {
                write!(f, "the regular expression passed the backtracking limit of {STEPS} steps")
            }
            Excess::BacktrackPoints => write!(
                f,
                "the regular expression passed the backtracking limit of {BACKTRACK_POINTS} open choices"
            ),
        }
    }
}
