//! Guardians, which hand a program the objects that it can no longer reach.
//!
//! ```scheme
//! (define guardian (make-guardian))
//! (guardian (list 'garbage))
//! (collect)
//! (guardian)   ; (garbage)
//! ```

use super::Heap;
use super::collect::Copier;
use crate::value::{Pair, Value};

/// None of the three is a root.
#[derive(Clone, Copy)]
struct Registration {
    object: Value,
    /// A pair whose car is the guardian's list of what has died.
    queue: Value,
    /// The pair that will join that list, made beforehand since a collection cannot allocate. Its car
    /// stands for the object.
    link: Value,
}

#[derive(Default)]
pub(super) struct Guarded {
    old: Vec<Registration>,
    young: Vec<Registration>,
}

impl Heap {
    pub fn guard(&mut self, object: Value, queue: Pair, link: Pair) {
        self.guarded.young.push(Registration { object, queue: queue.value(), link: link.value() });
    }

    /// Ends the registrations with `queue`, and gives their links.
    pub fn unguard(&mut self, queue: Pair) -> Vec<Pair> {
        let Guarded { old, young } = &mut self.guarded;
        let is_own = |it: &mut Registration| it.queue == queue.value();
        let ended = old.extract_if(.., is_own).chain(young.extract_if(.., is_own));
        ended.filter_map(|it| it.link.as_pair()).collect()
    }
}

impl Guarded {
    /// All that a collection may bring back.
    pub(super) fn links(&self) -> impl Iterator<Item = Value> {
        self.old.iter().chain(&self.young).map(|it| it.link)
    }

    /// Once all else has been copied, queues what has died. Tells whether that copied anything.
    pub(super) fn settle<const MAJOR: bool>(&mut self, copier: &mut Copier<MAJOR>) -> bool {
        if MAJOR {
            self.young.append(&mut self.old);
        }
        // What is dead is decided first: one object's return does not save another from its guardian.
        let fate = |it: Registration| (it, copier.survivor(it.object));
        let mut waiting: Vec<_> = self.young.drain(..).map(fate).collect();
        let count = waiting.len();
        // A guardian may itself come back with an object.
        loop {
            let has_guardian =
                |(it, _): &mut (Registration, _)| copier.survivor(it.queue).is_some();
            let ready: Vec<_> = waiting.extract_if(.., has_guardian).collect();
            if ready.is_empty() {
                return waiting.len() < count;
            }
            for (Registration { queue, link, .. }, object) in ready {
                copier.copy_from(link, &mut |_| ());
                let moved = |value| copier.survivor(value).and_then(Value::as_pair);
                let (Some(queue), Some(link)) = (moved(queue), moved(link)) else { continue };
                if let Some(object) = object {
                    self.old.push(Registration {
                        object,
                        queue: queue.value(),
                        link: link.value(),
                    });
                } else {
                    // All that lived is old now, so no barrier is due.
                    link.cells()[1].set(queue.cells()[0].replace(link.value()));
                }
            }
        }
    }
}
