//! The primitives on characters, strings and sets of characters.

mod char_sets;
mod chars;
mod properties;
mod regexps;
mod strings;
pub mod trie;
mod unicode;

cargo_scheme_core::part! { char_sets chars regexps strings }
