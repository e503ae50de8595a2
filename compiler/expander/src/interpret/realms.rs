//! Which instance of a unit some code gets, where one heap has several.
//!
//! A *realm* is a set of instances: the program has one, and so has each new MzScheme namespace. Within a
//! realm, a dialect that keeps its phases apart has a *level* for each.

use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

/// The default is the program's.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Realm(u32);

/// Tells the instances of a unit apart. The default is the first, which alone may be compiled.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tier {
    realm: Realm,
    level: u32,
}

#[derive(Default)]
pub(super) struct Realms {
    pub current: Realm,
    count: u32,
    /// Where a realm has an instance from, by the name of the unit's first instance.
    borrowed: FxHashMap<(Value, Realm), Realm>,
}

impl Realms {
    pub fn add(&mut self) -> Realm {
        self.count += 1;
        Realm(self.count)
    }

    /// The instance that code at `level` gets of a unit, whose first one is named `first`.
    pub fn tier(&self, first: Value, level: u32) -> Tier {
        Tier {
            realm: self.borrowed.get(&(first, self.current)).copied().unwrap_or(self.current),
            level,
        }
    }

    /// Gives `borrower` the instances that the current realm has of a unit.
    pub fn lend(&mut self, first: Value, borrower: Realm) {
        self.borrowed.insert((first, borrower), self.tier(first, 0).realm);
    }
}

impl Tier {
    pub fn is_first(self) -> bool {
        self == Tier::default()
    }

    pub fn is_of_the_program(self) -> bool {
        self.realm == Realm::default()
    }

    /// The name of this instance, from that of the `first`.
    pub fn name(self, first: Value) -> Value {
        let own = i64::from(self.realm.0) << 16 ^ i64::from(self.level);
        first.as_fixnum().map_or(first, |number| Value::fixnum(number ^ own))
    }
}
