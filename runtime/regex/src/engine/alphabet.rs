//! A pattern's own alphabet: a short code for each class of characters that it cannot tell apart.
//!
//! The automata work on bytes. With these codes in place of UTF-8, a character is one byte for nearly
//! every pattern, and `alpha` is as small as `(/ "az")`. The classes of word characters get the bytes
//! of ASCII's word characters, so that the automata's ASCII word boundaries serve all of Unicode.

use std::ops::Range;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::{self, Excess};
use crate::pattern::Node;
use crate::set::{CODE_LIMIT, Set};

/// Only its first [`Alphabet::width`] bytes count.
pub type Code = [u8; 4];

pub struct Alphabet {
    /// The bytes in each code.
    pub width: usize,
    ascii: [Code; 128],
    /// The intervals of code points that no set of the pattern divides: the start and the code of each.
    starts: Vec<u32>,
    codes: Vec<Code>,
}

impl Alphabet {
    pub fn of(root: &Node) -> Result<Alphabet, Excess> {
        let word = root.word_repertoires().next().map(|repertoire| repertoire.word());
        let line_endings = ['\n', '\r'].map(|c| Set::of([c]));
        let own = root.descendants().filter_map(Node::as_set);
        let sets: FxHashSet<&Set> = own.chain(word).chain(&line_endings).collect();

        let ranges = sets.iter().flat_map(|set| set.ranges());
        let mut starts: Vec<u32> =
            ranges.flat_map(|range| [range.start, range.end]).chain([0]).collect();
        starts.sort_unstable();
        starts.dedup();
        starts.pop_if(|last| *last == CODE_LIMIT);

        let classes = partition(&starts, &sets)?;
        let (width, codes) = assign_codes(&starts, &classes, word);
        let mut alphabet = Alphabet { width, ascii: [Code::default(); 128], starts, codes };
        alphabet.ascii = std::array::from_fn(|c| alphabet.search(c as u32));
        Ok(alphabet)
    }

    #[inline(always)]
    pub fn code(&self, c: u32) -> Code {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.search(c))
    }

    #[inline(never)]
    fn search(&self, c: u32) -> Code {
        self.codes[self.starts.partition_point(|&start| start <= c) - 1]
    }

    /// What matches the code of any member of `set`, which is one of the pattern's; and about how
    /// many states of an automaton that is worth.
    pub fn expression(&self, set: &Set) -> (Hir, usize) {
        let mut codes: Vec<Code> =
            intervals(&self.starts, set).flatten().map(|it| self.codes[it]).collect();
        codes.sort_unstable();
        codes.dedup();
        let last = self.width - 1;
        let alternatives = codes.chunk_by(|a, b| a[..last] == b[..last]).map(|alike| {
            let ends = alike.iter().map(|code| ClassBytesRange::new(code[last], code[last]));
            Hir::concat(vec![
                Hir::literal(&alike[0][..last]),
                Hir::class(Class::Bytes(ClassBytes::new(ends))),
            ])
        });
        (Hir::alternation(alternatives.collect()), 1 + codes.len() / 64)
    }
}

/// The indices of the intervals that make up each range of `set`.
fn intervals(starts: &[u32], set: &Set) -> impl Iterator<Item = Range<usize>> {
    let index = |code| starts.partition_point(|&start| start < code);
    set.ranges().map(move |range| index(range.start)..index(range.end))
}

/// A number for each interval, which is the same for two just if the same sets hold them.
fn partition(starts: &[u32], sets: &FxHashSet<&Set>) -> Result<Vec<usize>, Excess> {
    let (mut classes, mut latest, mut work) = (vec![0; starts.len()], 0, 0);
    for set in sets {
        let mut inside = FxHashMap::default();
        for interval in intervals(starts, set).flatten() {
            classes[interval] = *inside.entry(classes[interval]).or_insert_with(|| {
                latest += 1;
                latest
            });
            work += 1;
        }
        if work > limits::RANGES {
            return Err(Excess::Ranges);
        }
    }
    Ok(classes)
}

/// The width of the codes, and the code of each interval. A line ending is its own byte, repeated.
/// The other classes are numbered, those in `word` apart, and a code is the digits of that number.
fn assign_codes(starts: &[u32], classes: &[usize], word: Option<&Set>) -> (usize, Vec<Code>) {
    let is_line_ending = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let is_word_byte =
        |byte: &u8| word.is_some() && (byte.is_ascii_alphanumeric() || *byte == b'_');
    let digits: [Vec<u8>; 2] = [false, true].map(|in_word| {
        (0..=u8::MAX)
            .filter(|byte| !is_line_ending(byte) && is_word_byte(byte) == in_word)
            .collect()
    });

    let mut numbering = [FxHashMap::default(), FxHashMap::default()];
    let mut numbers = Vec::with_capacity(starts.len());
    for (&start, &class) in starts.iter().zip(classes) {
        let side = usize::from(word.is_some_and(|word| word.contains(start)));
        let next = numbering[side].len();
        numbers.push((side, *numbering[side].entry(class).or_insert(next)));
    }

    let suffices =
        |&width: &u32| (0..2).all(|side| digits[side].len().pow(width) >= numbering[side].len());
    let width = (1..4).find(suffices).unwrap_or(4) as usize;
    let codes = starts.iter().zip(numbers).map(|(&start, (side, mut number))| {
        if let Some(ending) = u8::try_from(start).ok().filter(is_line_ending) {
            return [ending; 4];
        }
        let (mut code, digits) = (Code::default(), &digits[side]);
        for byte in code[..width].iter_mut().rev() {
            (*byte, number) = (digits[number % digits.len()], number / digits.len());
        }
        code
    });
    (width, codes.collect())
}
