//! The store of a hashtable whose equivalence is built in.
//!
//! It is one vector: a few fields, the entries in the order of their insertion, and the buckets,
//! each of which starts a chain of entries. That order is the only one a program sees, so nothing
//! it does depends on an address. A deleted entry stays as a gap until the vector is replaced.
//!
//! A key with no fixed content is hashed by its address. Any collection may move the keys added
//! since the one before, which are those of the last entries; only a major one moves the others.
//! The first access after a collection puts the entries that may have moved in their new chains.
//!
//! In a weak table the collector breaks the keys that it takes, which are among those same entries,
//! and that access deletes them.

use super::equivalence::{equal, eqv};
use super::hash;
use crate::heap::Weakness;
use crate::machine::Cx;
use crate::number;
use crate::value::{Location, Value, Vector};

// The fields.
const EQUIVALENCE: usize = 0;
const COUNT: usize = 1;
/// Where the next entry goes.
const END: usize = 2;
/// Where the entries start that were added since the last collection that the table knows of.
const RECENT: usize = 3;
/// The number of that collection.
const COLLECTION: usize = 4;
/// One less than the number of buckets, which is a power of two, and that of the entries that fit.
const MASK: usize = 5;
const WEAKNESS: usize = 6;
/// Before this there are only gaps, so that taking the first entry again and again is fast.
const START: usize = 7;
const FIRST_ENTRY: usize = 8;

// The words of an entry. An entry is named by the index of its first word.
const KEY: usize = 0;
const VALUE: usize = 1;
const HASH: usize = 2;
const NEXT: usize = 3;
const ENTRY_SIZE: usize = 4;

/// Ends a chain, and is the hash of a gap.
const NONE: usize = 0;
/// A hash has one of these two flags, over its other bits.
const BY_CONTENT: usize = 1 << 29;
const BY_ADDRESS: usize = 1 << 30;

const LEAST_CAPACITY: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
}

impl Equivalence {
    #[inline(always)]
    fn hash(self, key: Value) -> usize {
        let content = if !key.is_pointer() {
            Some(hash::mix(0, key.bits()))
        } else if let Some(symbol) = key.as_symbol() {
            Some(hash::of_name(symbol.name()))
        } else {
            match self {
                Equivalence::Eq => None,
                Equivalence::Equal if is_structure(key) => Some(hash::of_structure(key)),
                _ => hash::of_number(key),
            }
        };
        content.map_or_else(|| address_hash(key), |hash| (hash as usize % BY_CONTENT) | BY_CONTENT)
    }

    #[inline(always)]
    fn holds(self, a: Value, b: Value) -> bool {
        match self {
            Equivalence::Eq => a == b,
            Equivalence::Eqv => eqv(a, b),
            Equivalence::Equal => equal(a, b),
        }
    }
}

/// Whether `equal?` looks inside it.
fn is_structure(key: Value) -> bool {
    key.as_pair().is_some()
        || key.as_text().is_some()
        || key.as_vector().is_some()
        || key.as_bytevector().is_some()
        || key.as_box().is_some()
}

fn address_hash(key: Value) -> usize {
    (hash::mix(0, key.bits()) as usize % BY_CONTENT) | BY_ADDRESS
}

/// A location holds the vector, so that the table can grow and stay the same object.
#[derive(Clone, Copy)]
pub struct Table {
    home: Location,
    words: Vector,
}

impl Table {
    pub fn new(
        cx: &mut Cx,
        equivalence: Equivalence,
        weakness: Option<Weakness>,
        capacity: usize,
    ) -> Option<Table> {
        let capacity = capacity.max(LEAST_CAPACITY).next_power_of_two();
        cx.reserve(capacity, (ENTRY_SIZE + 1) * size_of::<Value>())?;
        let length = FIRST_ENTRY + capacity * (ENTRY_SIZE + 1);
        let words = Vector::from_fn(cx, length, |_| Value::fixnum(NONE as i64));
        let table = Table { home: Location::new(cx, words.value()), words };
        table.set_number(EQUIVALENCE, equivalence as usize);
        table.set_number(WEAKNESS, weakness.map_or(NONE, |weakness| 1 + weakness as usize));
        table.set_number(START, FIRST_ENTRY);
        table.set_number(END, FIRST_ENTRY);
        table.set_number(RECENT, FIRST_ENTRY);
        table.set_number(COLLECTION, cx.heap.collections());
        table.set_number(MASK, capacity - 1);
        Some(table)
    }

    #[inline(always)]
    pub fn of(value: Value) -> Option<Table> {
        let home = value.as_location()?;
        Some(Table { home, words: home.contents().as_vector()? })
    }

    pub fn value(self) -> Value {
        self.home.value()
    }

    pub fn count(self, cx: &Cx) -> usize {
        if self.weakness().is_some() {
            self.follow_collections(cx);
        }
        self.number(COUNT)
    }

    pub fn get(self, cx: &Cx, key: Value) -> Option<Value> {
        let (_, entry) = self.find(cx, key);
        entry.map(|entry| self.word(entry + VALUE))
    }

    pub fn set(mut self, cx: &mut Cx, key: Value, value: Value) -> Option<()> {
        let (hash, entry) = self.find(cx, key);
        if let Some(entry) = entry {
            return self.words.set(cx, entry + VALUE, value);
        }
        if self.number(END) == FIRST_ENTRY + self.capacity() * ENTRY_SIZE {
            self = self.resize(cx)?;
        }
        self.append(cx, key, value, hash)
    }

    pub fn delete(self, cx: &mut Cx, key: Value) -> Option<()> {
        let (_, Some(entry)) = self.find(cx, key) else { return Some(()) };
        self.remove(entry);
        // Gaps must not come to outweigh the entries, which are listed by a walk over both.
        let used = (self.number(END) - FIRST_ENTRY) / ENTRY_SIZE;
        if used > 8 * (self.number(COUNT) + LEAST_CAPACITY) {
            self.resize(cx)?;
        }
        Some(())
    }

    pub fn clear(self, cx: &mut Cx, capacity: usize) -> Option<()> {
        let empty = Table::new(cx, self.equivalence(), self.weakness(), capacity)?;
        self.home.set(cx, empty.words.value());
        Some(())
    }

    /// A new table of the same entries, with room for `spare` more.
    pub fn copy(self, cx: &mut Cx, spare: usize) -> Option<Table> {
        self.follow_collections(cx);
        let copy = Table::new(cx, self.equivalence(), self.weakness(), self.count(cx) + spare)?;
        for entry in self.entries_from(FIRST_ENTRY) {
            let (key, value) = (self.word(entry + KEY), self.word(entry + VALUE));
            copy.append(cx, key, value, self.number(entry + HASH))?;
        }
        Some(copy)
    }

    /// The keys of the first entries, up to `most` of them.
    pub fn keys(self, cx: &mut Cx, most: usize) -> Vector {
        self.column(cx, KEY, most)
    }

    pub fn values(self, cx: &mut Cx, most: usize) -> Vector {
        self.column(cx, VALUE, most)
    }

    fn column(self, cx: &mut Cx, offset: usize, most: usize) -> Vector {
        let count = self.count(cx).min(most);
        let start = self.entries_from(self.number(START)).next().unwrap_or(self.number(END));
        self.set_number(START, start);
        let mut words = self.entries_from(start).map(|entry| self.word(entry + offset));
        Vector::from_fn(cx, count, |_| words.next().unwrap_or(Value::FALSE))
    }

    /// The hash of `key`, and its entry.
    #[inline(always)]
    fn find(self, cx: &Cx, key: Value) -> (usize, Option<usize>) {
        self.follow_collections(cx);
        let equivalence = self.equivalence();
        let hash = equivalence.hash(key);
        let mut entry = self.number(self.bucket(hash));
        while entry != NONE {
            if self.number(entry + HASH) == hash && equivalence.holds(self.word(entry + KEY), key) {
                return (hash, Some(entry));
            }
            entry = self.number(entry + NEXT);
        }
        (hash, None)
    }

    #[inline(always)]
    fn follow_collections(self, cx: &Cx) {
        if self.number(COLLECTION) != cx.heap.collections() {
            self.relink_moved_keys(cx);
        }
    }

    #[cold]
    #[inline(never)]
    fn relink_moved_keys(self, cx: &Cx) {
        let all_moved = cx.heap.last_major_collection() > self.number(COLLECTION);
        for entry in self.entries_from(if all_moved { FIRST_ENTRY } else { self.number(RECENT) }) {
            if self.word(entry + KEY) == Value::BROKEN && self.weakness().is_some() {
                self.remove(entry);
            } else if self.number(entry + HASH) & BY_ADDRESS != 0 {
                self.unlink(entry);
                self.link(entry, address_hash(self.word(entry + KEY)));
            }
        }
        self.set_number(RECENT, self.number(END));
        self.set_number(COLLECTION, cx.heap.collections());
    }

    /// Moves to a vector without gaps, where the entries can grow by half at least.
    #[cold]
    fn resize(self, cx: &mut Cx) -> Option<Table> {
        let words = self.copy(cx, self.count(cx) / 2 + 1)?.words;
        self.home.set(cx, words.value());
        Some(Table { words, ..self })
    }

    fn append(self, cx: &mut Cx, key: Value, value: Value, hash: usize) -> Option<()> {
        let entry = self.number(END);
        self.set_number(END, entry + ENTRY_SIZE);
        self.set_number(COUNT, self.number(COUNT) + 1);
        self.link(entry, hash);
        // A number that is gone can be made again, and `eqv?` could not tell.
        if let Some(weakness) = self.weakness()
            && key.is_pointer()
            && (self.equivalence() == Equivalence::Eq || !number::is_number(key))
        {
            cx.heap.weaken_entry(self.words, entry + KEY, weakness);
        }
        self.words.set(cx, entry + KEY, key)?;
        self.words.set(cx, entry + VALUE, value)
    }

    fn remove(self, entry: usize) {
        self.unlink(entry);
        (entry..entry + ENTRY_SIZE).for_each(|index| self.set_number(index, NONE));
        self.set_number(COUNT, self.number(COUNT) - 1);
    }

    fn link(self, entry: usize, hash: usize) {
        let bucket = self.bucket(hash);
        self.set_number(entry + HASH, hash);
        self.set_number(entry + NEXT, self.number(bucket));
        self.set_number(bucket, entry);
    }

    fn unlink(self, entry: usize) {
        let mut link = self.bucket(self.number(entry + HASH));
        while self.number(link) != entry {
            link = self.number(link) + NEXT;
        }
        self.set_number(link, self.number(entry + NEXT));
    }

    fn entries_from(self, start: usize) -> impl Iterator<Item = usize> {
        let places = (start..self.number(END)).step_by(ENTRY_SIZE);
        places.filter(move |entry| self.number(entry + HASH) != NONE)
    }

    fn bucket(self, hash: usize) -> usize {
        self.words.len() - 1 - (hash & self.number(MASK))
    }

    fn capacity(self) -> usize {
        self.number(MASK) + 1
    }

    fn equivalence(self) -> Equivalence {
        match self.number(EQUIVALENCE) {
            code if code == Equivalence::Eq as usize => Equivalence::Eq,
            code if code == Equivalence::Eqv as usize => Equivalence::Eqv,
            _ => Equivalence::Equal,
        }
    }

    fn weakness(self) -> Option<Weakness> {
        match self.number(WEAKNESS) {
            NONE => None,
            code if code == 1 + Weakness::Weak as usize => Some(Weakness::Weak),
            _ => Some(Weakness::Ephemeron),
        }
    }

    fn word(self, index: usize) -> Value {
        self.words.cells()[index].get()
    }

    fn number(self, index: usize) -> usize {
        self.word(index).as_fixnum().unwrap_or_default() as usize
    }

    /// A fixnum needs no write barrier.
    fn set_number(self, index: usize, number: usize) {
        self.words.cells()[index].set(Value::fixnum(number as i64));
    }
}
