//! The runtime's table of primitives, indexed by name.

use std::ops::Deref;
use std::sync::LazyLock;

use cargo_scheme_runtime::primitives::{self, Primitive};
use cargo_scheme_runtime::syntax::wire::{Decoder, Encoder, Wire};
use rustc_hash::FxHashMap;

/// A row of the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Prim(u32);

struct Index {
    rows: Vec<&'static Primitive>,
    /// The rows of each name, from the one that takes the fewest argument counts to the general one.
    by_name: FxHashMap<&'static str, Vec<Prim>>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let rows: Vec<_> = primitives::all().collect();
    let mut by_name: FxHashMap<_, Vec<Prim>> = FxHashMap::default();
    for (index, row) in rows.iter().enumerate() {
        by_name.entry(row.name).or_default().push(Prim(index as u32));
    }
    for variants in by_name.values_mut() {
        variants.sort_by_key(|prim| {
            let row = rows[prim.0 as usize];
            (row.has_rest, row.optional)
        });
    }
    Index { rows, by_name }
});

impl Prim {
    /// The general row of each name.
    pub fn all() -> impl Iterator<Item = Prim> {
        INDEX.by_name.values().filter_map(|variants| variants.last().copied())
    }

    /// The general row of a name that the compiler itself uses.
    pub fn builtin(name: &str) -> Prim {
        let general = INDEX.by_name.get(name).and_then(|variants| variants.last());
        *general.unwrap_or_else(|| panic!("the runtime has no primitive `{name}`"))
    }

    /// The best row for a call of this primitive with `count` arguments, if it takes so many.
    pub fn for_count(self, count: usize) -> Option<Prim> {
        INDEX.by_name[self.name].iter().copied().find(|variant| variant.accepts(count))
    }

    /// The row itself, which outlives this reference to it.
    pub fn row(self) -> &'static Primitive {
        INDEX.rows[self.0 as usize]
    }

    pub(crate) fn number(self) -> u32 {
        self.0
    }

    pub(crate) fn numbered(number: u32) -> Option<Prim> {
        ((number as usize) < INDEX.rows.len()).then_some(Prim(number))
    }
}

impl Deref for Prim {
    type Target = Primitive;

    fn deref(&self) -> &Primitive {
        self.row()
    }
}

impl Wire for Prim {
    fn write(&self, out: &mut Encoder) {
        self.0.write(out);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Prim> {
        Prim::numbered(u32::read(input)?)
    }
}
