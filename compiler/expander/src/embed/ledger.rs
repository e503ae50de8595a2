//! Which labels an environment has made, so that they can go when no code can name them any more.
//!
//! A variable keeps its label when it is defined again. But a keyword gets a new one, and so does each
//! name that a macro introduces, so without this a script that is loaded again and again would leak:
//!
//! ```scheme
//! (define-values (low high) (bounds))   ; defines a hidden variable too
//! ```
//!
//! Only a macro can name what is hidden. So all of a script's labels stay while a macro that it defined
//! has a name, and so do those of the scripts whose macros it used.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use cargo_scheme_runtime::syntax::Label;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluator::Sandbox;
use super::script::Generation;
use crate::expand::Registry;

pub(super) struct Ledger {
    sandbox: Weak<Sandbox>,
    /// Oldest first. One that has another owner is of a script that may yet go on.
    generations: Vec<Rc<RefCell<Generation>>>,
    /// How many there may be before the next sweep.
    limit: usize,
}

const LEAST_LIMIT: usize = 16;

impl Ledger {
    pub fn new(sandbox: &Rc<Sandbox>) -> Ledger {
        Ledger { sandbox: Rc::downgrade(sandbox), generations: Vec::new(), limit: LEAST_LIMIT }
    }

    pub fn is_closed(&self) -> bool {
        self.sandbox.strong_count() == 0
    }

    pub fn begin(&mut self, registry: &mut Registry) -> Rc<RefCell<Generation>> {
        if self.generations.len() > self.limit {
            self.sweep(registry);
        }
        self.generations.push(Rc::default());
        Rc::clone(&self.generations[self.generations.len() - 1])
    }

    /// Frees the labels that cannot be named, and tells whether there were any.
    pub fn sweep(&mut self, registry: &mut Registry) -> bool {
        let sandbox = self.sandbox.upgrade();
        let namespace = sandbox.as_ref().and_then(|it| it.namespace.get());
        let named = namespace.map(|it| it.named_labels()).unwrap_or_default();
        let is_kept = self.kept_whole(&named, registry);
        let (mut dead, mut settled) = (FxHashSet::default(), Generation::default());
        for (generation, is_kept) in std::mem::take(&mut self.generations).into_iter().zip(is_kept)
        {
            if is_kept {
                self.generations.push(generation);
                continue;
            }
            for label in generation.take().made {
                if named.contains(&label) {
                    settled.made.push(label)
                } else {
                    _ = dead.insert(label)
                }
            }
        }
        self.generations.insert(0, Rc::new(settled.into()));
        self.limit = LEAST_LIMIT + 2 * self.generations.len();
        namespace.iter().for_each(|it| it.forget(&dead));
        dead.iter().for_each(|&label| registry.forget(label));
        !dead.is_empty()
    }

    /// For each generation, whether any of its labels may yet be named.
    fn kept_whole(&self, named: &FxHashSet<Label>, registry: &Registry) -> Vec<bool> {
        let mut makers = FxHashMap::default();
        let mut pending = Vec::new();
        for (index, generation) in self.generations.iter().enumerate() {
            let made = &generation.borrow().made;
            let keywords = || made.iter().filter(|&&label| registry.is_keyword(label));
            makers.extend(keywords().map(|&label| (label, index)));
            let is_running = Rc::strong_count(generation) > 1;
            pending
                .extend((is_running || keywords().any(|it| named.contains(it))).then_some(index));
        }
        let mut is_kept = vec![false; self.generations.len()];
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_kept[index], true) {
                let used = &self.generations[index].borrow().used;
                pending.extend(used.iter().filter_map(|label| makers.get(label)));
            }
        }
        is_kept
    }
}
