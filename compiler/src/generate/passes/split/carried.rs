//! What a frame or a jump carries to a piece.
//!
//! It is what is live there and no more, so that compiled code is safe for space. A closure would keep
//! its dead values alive too, such as the head of a stream that the function goes on to walk:
//!
//! ```scheme
//! (lambda () (cons label (walk stream)))   ; while `walk` runs, only `label` is needed
//! ```
//!
//! So a closure that has any is taken apart, or if it is large, copied without them. The collector
//! never sees a native frame, so the direct form pays for neither until it unwinds.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use crate::generate::ir::liveness::Liveness;
use crate::generate::ir::{Atom, Operation, Step};
use crate::generate::optimise::Fresh;

/// With more live values than this, a closure stays in one piece.
const MOST_APART: usize = 8;

enum Carried {
    Atom(Atom),
    /// A closure, with only the values at these indices.
    Trimmed(Var, Vec<usize>),
}

pub(super) struct Carrier<'a> {
    liveness: &'a Liveness,
    environments: &'a FxHashMap<Var, Vec<Name>>,
    fresh: &'a mut Fresh,
    /// The captured values that the piece being made has as parameters.
    apart: FxHashMap<Atom, Var>,
    /// How many values are left in each closure that it has been given trimmed.
    trimmed: FxHashMap<Var, usize>,
}

impl<'a> Carrier<'a> {
    pub fn new(
        liveness: &'a Liveness,
        environments: &'a FxHashMap<Var, Vec<Name>>,
        fresh: &'a mut Fresh,
    ) -> Self {
        Carrier {
            liveness,
            environments,
            fresh,
            apart: FxHashMap::default(),
            trimmed: FxHashMap::default(),
        }
    }

    pub fn temporary(&mut self, name: &str) -> Var {
        self.fresh.var(Name::new(name))
    }

    /// How the piece being made refers to an operand.
    pub fn atom(&self, atom: Atom) -> Atom {
        self.apart.get(&atom).map_or(atom, |&var| Atom::Var(var))
    }

    pub fn atoms(&self, atoms: &[Atom]) -> Vec<Atom> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn carried(&self, point: Var) -> Vec<Carried> {
        let mut carried = Vec::new();
        for places in self.liveness.free_at(point).chunk_by(|a, b| a.0 == b.0) {
            let (var, indices) =
                (places[0].0, places.iter().map(|place| place.1).collect::<Option<Vec<_>>>());
            match indices.filter(|it| it.len() < self.environments[&var].len()) {
                None => carried.push(Carried::Atom(Atom::Var(var))),
                Some(indices) if indices.len() > MOST_APART => {
                    carried.push(Carried::Trimmed(var, indices))
                }
                Some(indices) => {
                    carried.extend(indices.iter().map(|&it| Carried::Atom(Atom::Captured(var, it))))
                }
            }
        }
        carried
    }

    /// The operands for the piece at `point`, after any `steps` that make them.
    pub fn send(&mut self, point: Var, steps: &mut Vec<Step>) -> Vec<Atom> {
        let carried = self.carried(point);
        let send = |carried| match carried {
            Carried::Atom(atom) => self.atom(atom),
            Carried::Trimmed(closure, kept) if self.trimmed.get(&closure) == Some(&kept.len()) => {
                Atom::Var(closure)
            }
            Carried::Trimmed(closure, kept) => {
                let mut masks = vec![0; self.environments[&closure].len().div_ceil(32)];
                kept.iter().for_each(|index| masks[index / 32] |= 1 << (index % 32));
                let masks = masks.into_iter().map(|mask| Atom::Immediate(Value::fixnum(mask)));
                let copy = self.fresh.var(closure.name);
                steps.push(Step::plain(
                    copy,
                    Operation::Only,
                    [Atom::Var(closure)].into_iter().chain(masks).collect(),
                ));
                Atom::Var(copy)
            }
        };
        carried.into_iter().map(send).collect()
    }

    /// Starts on the piece at `point`, and gives the parameters for what is carried to it.
    pub fn receive(&mut self, point: Var) -> Vec<Var> {
        self.apart.clear();
        self.trimmed.clear();
        let carried = self.carried(point);
        let receive = |carried| match carried {
            Carried::Atom(atom @ Atom::Captured(closure, index)) => *self
                .apart
                .entry(atom)
                .or_insert(self.fresh.var(self.environments[&closure][index])),
            Carried::Atom(atom) => atom.var().expect("only variables are live"),
            Carried::Trimmed(closure, kept) => {
                self.trimmed.insert(closure, kept.len());
                closure
            }
        };
        carried.into_iter().map(receive).collect()
    }
}
