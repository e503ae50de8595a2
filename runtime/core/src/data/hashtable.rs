//! The store of a hashtable whose equivalence is built in.
//!
//! It is a vector of a few fields and then the entries, in the order of their insertion. That order
//! is the only one a program sees, so nothing it does depends on an address. A deleted entry stays
//! as a gap until the vector is replaced. Each of the `Buckets` starts a chain of entries.
//!
//! A key with no fixed content is hashed by its address. Any collection may move the young keys,
//! which are among those of the last entries; only a major one moves the others.
//! The first access after a collection puts the entries that may have moved in their new chains.
//!
//! In a weak table the collector breaks the keys that it takes, which are among those same entries,
//! and that access deletes them.

use std::cell::Cell;

use super::buckets::Buckets;
use super::equivalence::{equal, eqv, is_structure};
use super::hash;
use crate::heap::Weakness;
use crate::machine::Cx;
use crate::number;
use crate::value::{Location, Record, Value, Vector};

// The fields. Those that stand for an entry hold its number, and entries are numbered from one.
const EQUIVALENCE: usize = 0;
const WEAKNESS: usize = 1;
const BUCKETS: usize = 2;
const COUNT: usize = 3;
/// Before this there are only gaps, so that taking the first entry again and again is fast.
const START: usize = 4;
/// The entry that will be added next.
const END: usize = 5;
/// No entry before this had a young key after the last collection that the table knows of.
const RECENT: usize = 6;
/// The number of that collection.
const COLLECTION: usize = 7;
/// Whether a collection can move or break any of the keys.
const IS_EXPOSED: usize = 8;
/// The entry of the last structure that was looked up, which is often the next to be set.
const LAST_FOUND: usize = 9;
/// It holds what no program can get hold of, and so tells a table from a variable that holds a vector.
const SIGNATURE: usize = 10;
const FIELDS: usize = 11;

// The words of an entry.
const KEY: usize = 0;
const VALUE: usize = 1;
/// The hash above the number of the next entry in the chain.
const LINK: usize = 2;
const ENTRY_SIZE: usize = 3;

type Entry = [Cell<Value>; ENTRY_SIZE];

/// Ends a chain.
const NONE: usize = 0;
/// The key of a gap.
const GAP: Value = Value::UNDEFINED;
/// The top bit of a hash.
const BY_ADDRESS: u32 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
}

/// Neighbouring fixnums get neighbouring hashes, as do neighbouring objects, which spares the cache.
#[inline(always)]
fn identity_hash(key: Value) -> u32 {
    let (bits, flag) = match key.is_pointer() {
        true => (key.bits() >> 4, BY_ADDRESS),
        false => (key.bits() >> 1, 0),
    };
    (bits as u32).wrapping_add(hash::mix(0, bits >> 31) as u32) & !BY_ADDRESS | flag
}

#[inline(always)]
fn hash_of(entry: &Entry) -> u32 {
    (entry[LINK].get().bits() >> 32) as u32
}

#[inline(always)]
fn next_of(entry: &Entry) -> usize {
    (entry[LINK].get().bits() as u32 >> 1) as usize
}

#[inline(always)]
fn set_link(entry: &Entry, hash: u32, next: usize) {
    entry[LINK].set(Value::fixnum(i64::from(hash) << 31 | next as i64));
}

/// A location holds the vector, so that the table can grow and stay the same object.
#[derive(Clone, Copy)]
pub struct Table {
    home: Location,
    words: Vector,
    fields: &'static [Cell<Value>; FIELDS],
    buckets: Buckets,
}

impl Table {
    pub fn new(
        cx: &mut Cx,
        equivalence: Equivalence,
        weakness: Option<Weakness>,
        least_capacity: usize,
    ) -> Option<Table> {
        let (buckets, capacity) = Buckets::new(cx, least_capacity, size_of::<Entry>())?;
        let words = Vector::from_fn(cx, FIELDS + capacity * ENTRY_SIZE, |_| Value::fixnum(0));
        words.set(cx, BUCKETS, buckets.value());
        words.set(cx, SIGNATURE, Value::UNDEFINED);
        let table = Table::of(Location::new(cx, words.value()).value())?;
        table.set_number(EQUIVALENCE, equivalence as usize);
        table.set_number(WEAKNESS, weakness.map_or(NONE, |weakness| 1 + weakness as usize));
        [START, END, RECENT].into_iter().for_each(|field| table.set_number(field, 1));
        table.set_number(COLLECTION, cx.heap.collections());
        Some(table)
    }

    #[inline(always)]
    pub fn of(value: Value) -> Option<Table> {
        let home = value.as_location()?;
        let words = home.contents().as_vector()?;
        let fields = words.cells().first_chunk()?;
        Some(Table { home, words, fields, buckets: Buckets::of(fields[BUCKETS].get())? })
    }

    /// As [`Table::of`], for an object that may be anything.
    pub fn recognise(value: Value) -> Option<Table> {
        Table::of(value).filter(|table| table.fields[SIGNATURE].get() == Value::UNDEFINED)
    }

    /// Readies a table that has been copied from another heap, where its keys had other addresses.
    pub fn settle_in(self, cx: &mut Cx) -> Option<()> {
        let copy = self.empty_copy(cx, self.number(COUNT))?;
        for (_, entry) in self.entries_from(START) {
            let (key, before) = (entry[KEY].get(), hash_of(entry));
            let hash = if before & BY_ADDRESS == 0 { before } else { identity_hash(key) };
            if key != Value::BROKEN || self.weakness().is_none() {
                copy.append(cx, key, entry[VALUE].get(), hash)?;
            }
        }
        self.home.set(cx, copy.words.value());
        Some(())
    }

    pub fn value(self) -> Value {
        self.home.value()
    }

    #[inline]
    pub fn count(self, cx: &Cx) -> usize {
        if self.weakness().is_some() {
            self.follow_collections(cx);
        }
        self.number(COUNT)
    }

    #[inline(always)]
    pub fn get(self, cx: &Cx, key: Value) -> Option<Value> {
        let (_, number) = self.find(cx, key);
        Some(self.entry(number)?[VALUE].get())
    }

    #[inline(always)]
    pub fn set(self, cx: &mut Cx, key: Value, value: Value) -> Option<()> {
        let last = self.entry(self.number(LAST_FOUND)).filter(|last| equal(key, last[KEY].get()));
        let entry = match last {
            Some(entry) => entry,
            None => {
                let (hash, number) = self.find(cx, key);
                let Some(entry) = self.entry(number) else {
                    return Table::add(self.home, cx, key, value, hash);
                };
                entry
            }
        };
        cx.heap.store(&entry[VALUE], value);
        Some(())
    }

    /// Like the other paths that are not inlined, it takes only the location: that fits a register.
    #[inline(never)]
    fn add(home: Location, cx: &mut Cx, key: Value, value: Value, hash: u32) -> Option<()> {
        let mut table = Table::of(home.value())?;
        if table.entry(table.number(END)).is_none() {
            table = table.resize(cx)?;
        }
        table.append(cx, key, value, hash)
    }

    pub fn delete(self, cx: &mut Cx, key: Value) -> Option<()> {
        let (_, number @ 1..) = self.find(cx, key) else { return Some(()) };
        self.remove(number)?;
        // Gaps must not come to outweigh the entries, which are listed by a walk over both.
        if self.number(END) > 8 * (self.number(COUNT) + 4) {
            self.resize(cx)?;
        }
        Some(())
    }

    pub fn clear(self, cx: &mut Cx, capacity: usize) -> Option<()> {
        let empty = self.empty_copy(cx, capacity)?;
        self.home.set(cx, empty.words.value());
        Some(())
    }

    pub fn empty_copy(self, cx: &mut Cx, capacity: usize) -> Option<Table> {
        Table::new(cx, self.equivalence(), self.weakness(), capacity)
    }

    pub fn copy(self, cx: &mut Cx) -> Option<Table> {
        let is_sparse = 4 * ENTRY_SIZE * self.number(COUNT) < self.words.len();
        if is_sparse || self.weakness().is_some() {
            return self.rebuild(cx, 0);
        }
        // The chains hold numbers, not addresses, so they are right for the copy too.
        cx.reserve(self.words.len(), 2 * size_of::<Value>())?;
        let (words, buckets) =
            (Vector::concatenate(cx, &[self.words.cells()]), self.buckets.copy(cx));
        words.set(cx, BUCKETS, buckets.value());
        Table::of(Location::new(cx, words.value()).value())
    }

    /// A new table of the same entries, without gaps, and with room for `spare` more.
    fn rebuild(self, cx: &mut Cx, spare: usize) -> Option<Table> {
        self.follow_collections(cx);
        let copy = self.empty_copy(cx, self.count(cx) + spare)?;
        for (_, entry) in self.entries_from(START) {
            copy.append(cx, entry[KEY].get(), entry[VALUE].get(), hash_of(entry))?;
        }
        Some(copy)
    }

    /// The keys and values of `record`, if it is one of the tables of `(cargo-scheme hashtables)`.
    pub fn entries_of_hashtable(cx: &Cx, record: Record) -> Option<Vec<(Value, Value)>> {
        const STORE: usize = 0;
        const DIRECT_KEYS: usize = 1;
        let store = Table::of(record.get(STORE)?)?;
        store.follow_collections(cx);
        let stored = store.entries_from(START).map(|(_, it)| (it[KEY].get(), it[VALUE].get()));
        if record.get(DIRECT_KEYS)?.is_true() {
            return Some(stored.collect());
        }
        let cells = stored.flat_map(|(_, chain)| chain.items()).filter_map(Value::as_pair);
        Some(cells.map(|it| (it.car(), it.cdr())).filter(|it| it.0 != Value::BROKEN).collect())
    }

    /// The keys of the first entries, up to `most` of them.
    pub fn keys(self, cx: &mut Cx, most: usize) -> Vector {
        self.column(cx, KEY, most)
    }

    pub fn values(self, cx: &mut Cx, most: usize) -> Vector {
        self.column(cx, VALUE, most)
    }

    fn column(self, cx: &mut Cx, word: usize, most: usize) -> Vector {
        let count = self.count(cx).min(most);
        let first = self.entries_from(START).next();
        self.set_number(START, first.map_or(self.number(END), |(number, _)| number));
        let start = self.number(START);
        if self.number(END) - start == self.number(COUNT) {
            let (entries, _) = self.words.cells()[FIELDS..].as_chunks::<ENTRY_SIZE>();
            let gapless = &entries[start - 1..][..count];
            return Vector::from_fn(cx, count, |index| gapless[index][word].get());
        }
        let mut words = self.entries_from(START).map(|(_, entry)| entry[word].get());
        Vector::from_fn(cx, count, |_| words.next().unwrap_or(Value::FALSE))
    }

    /// The hash of `key`, and the number of its entry or [`NONE`].
    #[inline(always)]
    fn find(self, cx: &Cx, key: Value) -> (u32, usize) {
        self.follow_collections(cx);
        let may_have_copies =
            if key.is_pointer() { key.as_symbol().is_none() } else { key.is_nan() };
        if self.equivalence() != Equivalence::Eq && may_have_copies {
            return Table::find_object(self.home, key);
        }
        self.search(identity_hash(key), |entry| entry[KEY].get() == key)
    }

    #[inline(never)]
    fn find_object(home: Location, key: Value) -> (u32, usize) {
        let Some(table) = Table::of(home.value()) else { return (0, NONE) };
        if table.equivalence() == Equivalence::Equal && is_structure(key) {
            let hash = hash::of_structure(key) as u32 & !BY_ADDRESS;
            let found = table.search(hash, |it| hash_of(it) == hash && equal(key, it[KEY].get()));
            table.set_number(LAST_FOUND, found.1);
            return found;
        }
        let hash = hash::of_number(key).map_or(identity_hash(key), |it| it as u32 & !BY_ADDRESS);
        table.search(hash, |entry| eqv(key, entry[KEY].get()))
    }

    #[inline(always)]
    fn search(self, hash: u32, matches: impl Fn(&Entry) -> bool) -> (u32, usize) {
        let mut number = self.buckets.head(hash).get();
        while let Some(entry) = self.entry(number)
            && !matches(entry)
        {
            number = next_of(entry);
        }
        (hash, number)
    }

    #[inline(always)]
    fn follow_collections(self, cx: &Cx) {
        if self.fields[COLLECTION].get() != Value::fixnum(cx.heap.collections() as i64) {
            Table::relink_moved_keys(self.home, cx);
        }
    }

    #[cold]
    #[inline(never)]
    fn relink_moved_keys(home: Location, cx: &Cx) -> Option<()> {
        let table = Table::of(home.value())?;
        let all_moved = cx.heap.last_major_collection() > table.number(COLLECTION);
        let mut recent = table.number(END);
        if table.number(IS_EXPOSED) != 0 {
            if all_moved {
                table.buckets.clear();
            }
            for (number, entry) in table.entries_from(if all_moved { START } else { RECENT }) {
                let (key, before) = (entry[KEY].get(), hash_of(entry));
                let hash = if before & BY_ADDRESS == 0 { before } else { identity_hash(key) };
                if cx.heap.is_young(key) {
                    recent = recent.min(number);
                }
                if !all_moved {
                    table.unlink(number, entry);
                }
                if key == Value::BROKEN && table.weakness().is_some() {
                    table.vacate(entry);
                } else {
                    table.link(number, entry, hash);
                }
            }
        }
        table.set_number(RECENT, recent);
        table.set_number(COLLECTION, cx.heap.collections());
        Some(())
    }

    /// Moves to a vector without gaps, where the entries can grow by half at least.
    #[cold]
    fn resize(self, cx: &mut Cx) -> Option<Table> {
        let copy = self.rebuild(cx, self.count(cx) / 2 + 1)?;
        self.home.set(cx, copy.words.value());
        Some(Table { home: self.home, ..copy })
    }

    #[inline(always)]
    fn append(self, cx: &mut Cx, key: Value, value: Value, hash: u32) -> Option<()> {
        let number = self.number(END);
        let entry = self.entry(number)?;
        self.set_number(END, number + 1);
        self.set_number(COUNT, self.number(COUNT) + 1);
        self.link(number, entry, hash);
        if hash & BY_ADDRESS != 0 {
            self.set_number(IS_EXPOSED, 1);
        }
        // A number that is gone can be made again, and `eqv?` could not tell.
        if let Some(weakness) = self.weakness()
            && key.is_pointer()
            && (self.equivalence() == Equivalence::Eq || !number::is_number(key))
        {
            self.set_number(IS_EXPOSED, 1);
            cx.heap.weaken_entry(self.words, FIELDS + (number - 1) * ENTRY_SIZE + KEY, weakness);
        }
        cx.heap.store(&entry[KEY], key);
        cx.heap.store(&entry[VALUE], value);
        Some(())
    }

    fn remove(self, number: usize) -> Option<()> {
        let entry = self.entry(number)?;
        self.unlink(number, entry);
        self.vacate(entry);
        Some(())
    }

    fn vacate(self, entry: &Entry) {
        entry[KEY].set(GAP);
        entry[VALUE].set(Value::FALSE);
        self.set_number(COUNT, self.number(COUNT) - 1);
    }

    #[inline(always)]
    fn link(self, number: usize, entry: &Entry, hash: u32) {
        let head = self.buckets.head(hash);
        set_link(entry, hash, head.get());
        head.set(number);
    }

    #[inline(always)]
    fn unlink(self, number: usize, entry: &Entry) {
        let head = self.buckets.head(hash_of(entry));
        if head.get() == number {
            return head.set(next_of(entry));
        }
        let (_, before) = self.search(hash_of(entry), |other| next_of(other) == number);
        self.entry(before).inspect(|before| set_link(before, hash_of(before), next_of(entry)));
    }

    /// The entry with this number, if there is room for such.
    #[inline(always)]
    fn entry(self, number: usize) -> Option<&'static Entry> {
        let start = FIELDS + number.checked_sub(1)? * ENTRY_SIZE;
        self.words.cells().get(start..start + ENTRY_SIZE)?.first_chunk()
    }

    /// The entries from the one that `field` names, with their numbers.
    fn entries_from(self, field: usize) -> impl Iterator<Item = (usize, &'static Entry)> {
        let numbers = self.number(field)..self.number(END);
        let entries = numbers.filter_map(move |number| Some((number, self.entry(number)?)));
        entries.filter(|(_, entry)| entry[KEY].get() != GAP)
    }

    #[inline(always)]
    fn equivalence(self) -> Equivalence {
        match self.number(EQUIVALENCE) {
            code if code == Equivalence::Eq as usize => Equivalence::Eq,
            code if code == Equivalence::Eqv as usize => Equivalence::Eqv,
            _ => Equivalence::Equal,
        }
    }

    #[inline(always)]
    fn weakness(self) -> Option<Weakness> {
        match self.number(WEAKNESS) {
            NONE => None,
            code if code == 1 + Weakness::Weak as usize => Some(Weakness::Weak),
            code if code == 1 + Weakness::Ephemeron as usize => Some(Weakness::Ephemeron),
            _ => Some(Weakness::Symbolic),
        }
    }

    #[inline(always)]
    fn number(self, field: usize) -> usize {
        (self.fields[field].get().bits() >> 1) as usize
    }

    /// A fixnum needs no write barrier.
    #[inline(always)]
    fn set_number(self, field: usize, number: usize) {
        self.fields[field].set(Value::fixnum(number as i64));
    }
}
