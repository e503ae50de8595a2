//! From a pattern over characters to one over their UTF-8, for byte strings and ports.

use regex_syntax::utf8::Utf8Sequences;

use crate::pattern::Node;
use crate::set::Set;

/// What matches the encoding of any member of `set`.
pub fn encoding_of(set: &Set) -> Node {
    let ascii = Set::span('\0', '\x7f');
    let wide = set.without(&ascii);
    let sequences = wide.char_ranges().flat_map(|(first, last)| Utf8Sequences::new(first, last));
    let sequences = sequences.map(|sequence| {
        let bytes =
            sequence.as_slice().iter().map(|byte| Node::Set(Set::span(byte.start, byte.end)));
        Node::sequence(bytes.collect())
    });
    let narrow = Some(set.intersection(&ascii)).filter(|narrow| narrow.ranges().len() > 0);
    Node::choice(narrow.map(Node::Set).into_iter().chain(sequences).collect())
}

/// Replaces each set in `node` with its encoding.
pub fn encode(node: &mut Node) {
    match node {
        Node::Set(set) => *node = encoding_of(set),
        _ => node.children_mut().iter_mut().for_each(encode),
    }
}

/// No fewer than the nodes of [`encoding_of`] the set, in the usual case; and within a few times, always.
pub fn weight(set: &Set) -> usize {
    set.ranges().map(|range| if range.end <= 0x80 { 1 } else { 4 }).sum()
}
