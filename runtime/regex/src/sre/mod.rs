//! SRFI 115's notation, in which a pattern is a Scheme datum.

mod named;
mod read;
mod write;

pub use read::{Invalid, read};
pub use write::{write, write_set};

use cargo_scheme_text::trie::CharSet;

use crate::set::{CODE_LIMIT, Set};

/// The members of the trie of an SRFI 14 set.
pub fn members_of(trie: CharSet) -> Set {
    let mut from = 0;
    Set::new(std::iter::from_fn(|| {
        let start = trie.next(from)?;
        from = trie.next_absent(start).unwrap_or(CODE_LIMIT);
        Some(start..from)
    }))
}
