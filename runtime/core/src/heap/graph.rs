//! Objects outside any heap, on their way from one to another.
//!
//! A graph is laid out as the collector would copy it, with each pointer replaced by the number of its
//! object. So it keeps sharing and cycles, and takes no recursion.
#![allow(unsafe_code)]

use std::mem::transmute;

use super::PAIR;
use crate::machine::Cx;
use crate::value::{FORWARDED, Header, Kind, Symbol, Value, WORD};

/// Where the number of an object stands in a pointer to it, and in the mark that it has been reached.
const NUMBER_SHIFT: u32 = 8;
const TAG_MASK: u64 = 0xf;

pub struct Graph {
    /// The roots, and then each object. Of a static or a foreign one there is only the header, and its
    /// address.
    words: Vec<u64>,
    roots: usize,
    objects: usize,
}

/// The objects that have been reached, each with the first word that its mark has replaced.
struct Reached(Vec<(Value, u64)>);

impl Reached {
    /// What stands for the value with these bits.
    ///
    /// # Safety
    /// They are those of a value, and no object is read elsewhere until this is dropped.
    #[inline]
    unsafe fn encode(&mut self, bits: u64) -> u64 {
        // SAFETY: by the caller's promise.
        let value = unsafe { transmute::<u64, Value>(bits) };
        if !value.is_pointer() {
            return bits;
        }
        // SAFETY: a pointer leads to an object, whose first word `drop` puts back. Statics are not written.
        let mark = unsafe {
            let first = *value.address();
            if first & 0xff == FORWARDED {
                first
            } else {
                let mark = (self.0.len() as u64) << NUMBER_SHIFT | FORWARDED;
                self.0.push((value, first));
                if !is_static(first) {
                    *value.address() = mark;
                }
                mark
            }
        };
        mark & !0xff | bits & TAG_MASK
    }
}

impl Drop for Reached {
    fn drop(&mut self) {
        for &(value, first) in self.0.iter().filter(|(_, first)| !is_static(*first)) {
            // SAFETY: the word is the object's own, and nothing has moved since `encode` took it.
            unsafe { *value.address() = first };
        }
    }
}

fn is_static(first: u64) -> bool {
    Header::in_word(first).is_some_and(|header| header.has(Header::STATIC))
}

/// Whether a graph leaves out what the object holds.
fn is_opaque(header: Header) -> bool {
    header.has(Header::STATIC) || header.is(Kind::Foreign)
}

impl Graph {
    /// All that `roots` lead to, and the originals of its objects in the order of their numbers.
    pub fn of(roots: &[Value]) -> (Graph, Vec<Value>) {
        let (mut reached, mut objects) = (Reached(Vec::new()), Vec::new());
        // SAFETY: only roots and the value words of objects are encoded. Each object's size is that of
        // the header which it had when it was reached, and `words` has just been given room for it.
        let words = unsafe {
            let mut words = Vec::from_iter(roots.iter().map(|root| reached.encode(root.bits())));
            while let Some(&(value, first)) = reached.0.get(objects.len()) {
                objects.push(value);
                match Header::in_word(first) {
                    None => {
                        words.extend([first, *value.address().add(1)].map(|it| reached.encode(it)))
                    }
                    Some(header) if is_opaque(header) => words.extend([first, value.bits()]),
                    Some(header) => {
                        let start = words.len();
                        words.resize(start + header.size() / WORD, 0);
                        let copy = &mut words[start..];
                        let bytes = header.unpadded_size();
                        copy.as_mut_ptr().cast::<u8>().copy_from(value.address().cast(), bytes);
                        copy[0] = first & !(Header::LARGE | Header::MARKED);
                        header.value_words().for_each(|at| copy[at] = reached.encode(copy[at]));
                    }
                }
            }
            words
        };
        (Graph { words, roots: roots.len(), objects: objects.len() }, objects)
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.words.len() * WORD
    }

    /// Makes the objects in the heap of `cx`. Gives the roots, and the objects by their numbers.
    ///
    /// `substitutes` stand for the objects of their numbers, and are in that order. One for a record type
    /// must have its fields. A foreign object that has none becomes `#f`.
    pub fn build(&self, cx: &mut Cx, substitutes: &[(usize, Value)]) -> (Vec<Value>, Vec<Value>) {
        let mut substitutes = substitutes.iter().peekable();
        let (mut made, mut unlinked) = (Vec::with_capacity(self.objects), Vec::new());
        let mut rest = &self.words[self.roots..];
        while let [first, ..] = *rest {
            let header = Header::in_word(first);
            let size = header.filter(|&it| !is_opaque(it)).map_or(PAIR, Header::size);
            let (words, after) = rest.split_at(size / WORD);
            let substitute = substitutes.next_if(|(number, _)| *number == made.len());
            // SAFETY: `of` copied the words from an object, whose place they take until they are linked.
            made.push(
                substitute.map_or_else(|| unsafe { make(cx, words, &mut unlinked) }, |it| it.1),
            );
            rest = after;
        }
        let decode = |word: u64| match word & 0b11 {
            0 => made[(word >> NUMBER_SHIFT) as usize],
            // SAFETY: what is no pointer was copied from a value.
            _ => unsafe { transmute::<u64, Value>(word) },
        };
        for address in unlinked {
            // SAFETY: the object is filled, and is new since the last collection, so it needs no barrier.
            unsafe {
                for cell in super::collect::shape(address).1.map(|at| address.add(at)) {
                    *cell = decode(*cell).bits();
                }
            }
        }
        (self.words[..self.roots].iter().map(|&root| decode(root)).collect(), made)
    }
}

/// The object that `words` stand for. If it holds values, it is added to `unlinked`.
///
/// # Safety
/// The words are those of one object of a graph, and it is linked before it is read or collected.
unsafe fn make(cx: &mut Cx, words: &[u64], unlinked: &mut Vec<*mut u64>) -> Value {
    let header = Header::in_word(words[0]);
    // SAFETY: by the caller's promise. A static lies at one address for all threads, a symbol's bytes
    // came from a `str`, and the new object has the size of `words`.
    unsafe {
        let address = match header {
            Some(header) if header.has(Header::STATIC) => return transmute::<u64, Value>(words[1]),
            Some(header) if header.is(Kind::Foreign) => return Value::FALSE,
            Some(header) if header.is(Kind::Symbol) => {
                let name = std::slice::from_raw_parts(words[1..].as_ptr().cast(), header.length());
                return Symbol::intern(cx, str::from_utf8_unchecked(name)).value();
            }
            Some(header) => cx.heap.allocate_object(header),
            None => cx.heap.allocate(PAIR),
        };
        let start = usize::from(header.is_some());
        address.add(start).copy_from_nonoverlapping(words[start..].as_ptr(), words.len() - start);
        unlinked.push(address);
        Value::pointer(address, header.map_or(crate::value::Tag::Pair, Header::tag))
    }
}
