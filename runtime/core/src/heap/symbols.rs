//! The symbol table. It is weak: a symbol that nothing else holds is collected.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;

use crate::data::gensym;
use crate::value::{Symbol, Value};

/// A symbol that hashes as its name does.
#[derive(PartialEq, Eq)]
struct Interned(Symbol);

impl Hash for Interned {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.name().hash(state);
    }
}

impl Borrow<str> for Interned {
    fn borrow(&self) -> &str {
        self.0.name()
    }
}

#[derive(Default)]
pub struct Symbols {
    interned: FxHashSet<Interned>,
    /// The fresh gensyms of each series, in the order of their serial numbers.
    gensyms: [Series; 2],
}

#[derive(Default)]
struct Series {
    all: Vec<(usize, Value)>,
    /// None before this is young.
    first_young: usize,
}

impl Series {
    fn sweep(&mut self, start: usize, survivor: impl Fn(Value) -> Option<Value>) {
        let is_dead =
            |(_, symbol): &mut (_, Value)| survivor(*symbol).map(|it| *symbol = it).is_none();
        self.all.extract_if(start.., is_dead).for_each(drop);
        self.first_young = self.all.len();
    }
}

impl Symbols {
    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.interned.get(name).map(|interned| interned.0).or_else(|| {
            let (series, serial) = gensym::serial_of(name)?;
            let all = &self.gensyms[series].all;
            let symbol = all[all.binary_search_by_key(&serial, |it| it.0).ok()?].1.as_symbol();
            symbol.filter(|it| it.name() == name)
        })
    }

    pub fn list_gensym(&mut self, series: usize, serial: usize, symbol: Symbol) {
        self.gensyms[series].all.push((serial, symbol.value()));
    }

    pub(super) fn sweep_young(
        &mut self,
        survivor: impl Fn(Value) -> Option<Value>,
        is_young: impl Fn(Value) -> bool,
    ) {
        for series in &mut self.gensyms {
            let start = series.first_young;
            series.sweep(start, &survivor);
            series.first_young =
                start + series.all[start..].iter().take_while(|it| !is_young(it.1)).count();
        }
    }

    pub fn insert(&mut self, symbol: Symbol) {
        self.interned.insert(Interned(symbol));
    }

    pub(super) fn sweep(&mut self, survivor: impl Fn(Value) -> Option<Value>) {
        self.gensyms.iter_mut().for_each(|series| series.sweep(0, &survivor));
        let survivors = std::mem::take(&mut self.interned).into_iter();
        self.interned = survivors
            .filter_map(|interned| survivor(interned.0.value())?.as_symbol().map(Interned))
            .collect();
    }
}
