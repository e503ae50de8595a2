//! Guardians, which hand a program the objects that it can no longer reach.
//!
//! ```scheme
//! (define guardian (make-guardian))
//! (guardian (list 'garbage))
//! (collect)
//! (guardian)   ; (garbage)
//! ```

use super::Heap;
use super::collect::Tracer;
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
    pub(super) fn has_young(&self) -> bool {
        !self.young.is_empty()
    }

    /// Has the next [`Guarded::settle`] look at every registration.
    pub(super) fn reconsider_old(&mut self) {
        self.young.append(&mut self.old);
    }

    pub(super) fn relocate(&mut self, moved: impl Fn(Value) -> Value) {
        for Registration { object, queue, link } in &mut self.old {
            [object, queue, link].into_iter().for_each(|value| *value = moved(*value));
        }
    }

    /// Once all else has been traced, queues what has died. Tells whether that traced any more.
    pub(super) fn settle(&mut self, tracer: &mut impl Tracer) -> bool {
        // What is dead is decided first: one object's return does not save another from its guardian.
        let fate = |it: Registration| (it, tracer.survivor(it.object));
        let mut waiting: Vec<_> = self.young.drain(..).map(fate).collect();
        let count = waiting.len();
        // A guardian may itself come back with an object.
        loop {
            let has_guardian =
                |(it, _): &mut (Registration, _)| tracer.survivor(it.queue).is_some();
            let ready: Vec<_> = waiting.extract_if(.., has_guardian).collect();
            if ready.is_empty() {
                return waiting.len() < count;
            }
            for (Registration { queue, link, .. }, object) in ready {
                tracer.trace_from(link, &mut |_| ());
                let moved = |value| tracer.survivor(value).and_then(Value::as_pair);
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
