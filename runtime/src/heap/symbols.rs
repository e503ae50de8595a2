//! The symbol table. It is weak: a symbol that nothing else holds is collected.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;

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
pub(crate) struct Symbols(FxHashSet<Interned>);

impl Symbols {
    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).map(|interned| interned.0)
    }

    pub fn insert(&mut self, symbol: Symbol) {
        self.0.insert(Interned(symbol));
    }

    pub(super) fn sweep(&mut self, survivor: impl Fn(Value) -> Option<Value>) {
        let survivors = std::mem::take(&mut self.0).into_iter();
        self.0 = survivors
            .filter_map(|interned| survivor(interned.0.value())?.as_symbol().map(Interned))
            .collect();
    }
}
