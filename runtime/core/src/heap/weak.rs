//! Weak references: weak pairs, ephemeron pairs, and the entries of weak hashtables.
//!
//! Each is two adjacent cells of an ordinary pair or vector, a key and a value, that are listed
//! here. A collection empties the cells before it starts and fills them again when it knows what
//! lived, so the tracing loop knows nothing of weakness, and `car` needs no test.
//!
//! A minor collection looks only at the references made since the last collection. A young key that
//! is stored in an older one lives until the next major collection.

use rustc_hash::FxHashMap;

use super::Heap;
use super::collect::Tracer;
use super::guardians::Guarded;
use crate::value::{Pair, Symbol, Value, Vector};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Weakness {
    /// The value is held as any other.
    Weak,
    /// The value is held only while something else holds the key.
    Ephemeron,
    /// For what is attached to a symbol, such as its properties. It is an ephemeron while the key is
    /// a secret gensym. Any other symbol can be made again from its name, so it is held for good.
    Symbolic,
}

/// An object, and which of its words is the key.
type Place = (Value, usize);

#[derive(Default)]
pub(super) struct WeakReferences {
    old: FxHashMap<Place, Weakness>,
    young: FxHashMap<Place, Weakness>,
    /// Whether any has ever been a pair.
    has_pairs: bool,
}

/// A reference whose cells are empty for the length of a collection.
#[derive(Clone, Copy)]
pub(super) struct Lifted {
    place: Place,
    weakness: Weakness,
    key: Value,
    value: Value,
}

impl Heap {
    pub fn weaken_pair(&mut self, pair: Pair, weakness: Weakness) {
        self.weak.has_pairs = true;
        self.weak.young.insert((pair.value(), 0), weakness);
    }

    /// Makes a weak reference of the element at `index` and the one after it.
    pub fn weaken_entry(&mut self, vector: Vector, index: usize, weakness: Weakness) {
        assert!(index + 1 < vector.len());
        self.weak.young.insert((vector.value(), 1 + index), weakness);
    }

    #[inline]
    pub fn weakness_of(&self, pair: Pair) -> Option<Weakness> {
        let place = self.weak.has_pairs.then_some((pair.value(), 0))?;
        self.weak.young.get(&place).or_else(|| self.weak.old.get(&place)).copied()
    }
}

fn cells((owner, word): Place) -> *mut [Value; 2] {
    owner.address().wrapping_add(word).cast()
}

impl WeakReferences {
    pub(super) fn has_young(&self) -> bool {
        !self.young.is_empty()
    }

    pub(super) fn relocate(&mut self, moved: impl Fn(Value) -> Value) {
        let relocate = |((owner, word), weakness)| ((moved(owner), word), weakness);
        self.old = self.old.drain().map(relocate).collect();
    }

    /// Takes out of the heap what the collection must not follow.
    pub(super) fn lift(&mut self, major: bool) -> Vec<Lifted> {
        let old = if major { std::mem::take(&mut self.old) } else { FxHashMap::default() };
        let lift = |(place, weakness)| {
            // SAFETY: both cells are within the object, which has not moved since it was listed.
            let cells = unsafe { &mut *cells(place) };
            let [key, value] = *cells;
            *cells = [Value::FALSE, if weakness == Weakness::Weak { value } else { Value::FALSE }];
            Lifted { place, weakness, key, value }
        };
        let is_still_weak = |&(place, weakness): &(Place, Weakness)| {
            // SAFETY: as above.
            let [key, _] = unsafe { *cells(place) };
            weakness != Weakness::Symbolic || key.as_symbol().is_some_and(Symbol::is_secret)
        };
        let listed = std::mem::take(&mut self.young).into_iter().chain(old);
        listed.filter(is_still_weak).map(lift).collect()
    }

    /// Once all else has been traced, traces what ephemerons hold and what guardians bring back, and
    /// fills the cells again.
    pub(super) fn settle(
        &mut self,
        lifted: &[Lifted],
        guarded: &mut Guarded,
        tracer: &mut impl Tracer,
    ) {
        trace_values_of_live_keys(lifted, tracer);
        if guarded.settle(tracer) {
            trace_values_of_live_keys(lifted, tracer);
        }
        for &Lifted { place: (owner, word), weakness, key, value } in lifted {
            let Some(owner) = tracer.survivor(owner) else { continue };
            // SAFETY: the object has its old layout. All that lived is old now, so no barrier is due.
            let cells = unsafe { &mut *cells((owner, word)) };
            let key = tracer.survivor(key);
            cells[0] = key.unwrap_or(Value::BROKEN);
            if weakness != Weakness::Weak {
                cells[1] = key.and(tracer.survivor(value)).unwrap_or(Value::BROKEN);
            }
            // A pair can be given another key; an entry that was deleted or broken cannot.
            if owner.as_pair().is_some() || cells[0].is_pointer() {
                self.old.insert((owner, word), weakness);
            }
        }
    }
}

/// A value may hold the key of another ephemeron. Each waits for the object that it lacks, and is
/// woken when that is reached, so a chain of them takes linear time in any order.
fn trace_values_of_live_keys(lifted: &[Lifted], tracer: &mut impl Tracer) {
    let mut awake: Vec<_> = lifted.iter().filter(|it| it.weakness != Weakness::Weak).collect();
    let mut waiting = FxHashMap::<Value, Vec<&Lifted>>::default();
    while let Some(ephemeron) = awake.pop() {
        let needed = [ephemeron.place.0, ephemeron.key];
        match needed.into_iter().find(|&object| tracer.survivor(object).is_none()) {
            Some(lacking) => waiting.entry(lacking).or_default().push(ephemeron),
            None => tracer.trace_from(ephemeron.value, &mut |reached| {
                awake.extend(waiting.remove(&reached).into_iter().flatten());
            }),
        }
    }
}
