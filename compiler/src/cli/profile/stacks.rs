//! From the addresses of each sample to a stack of Scheme procedures.
//!
//! That is the one which was running, and those that were waiting for it. One that has made a tail call is
//! not among them, even if its frame is still there.

use std::cell::OnceCell;
use std::rc::Rc;
use std::time::Duration;

use cargo_scheme_expander::Program;
use cargo_scheme_profiler::samples::{Call, Sample};
use rustc_hash::{FxHashMap, FxHashSet};

use super::procedures::{Procedures, Row};
use super::report::Profile;
use super::symbols::{Place, Service, Symbols};
use crate::generate::{Crate, Origins, Waits};

pub struct Stacks<'a> {
    crates: &'a [Crate],
    /// Those of each crate, once a sample has been in it.
    origins: Vec<OnceCell<Origins>>,
    /// The index of each crate, by the base of its module.
    bases: FxHashMap<u32, usize>,
    symbols: Symbols<'a>,
    procedures: Procedures,
    meanings: FxHashMap<Call, Rc<[Activation]>>,
    /// The time of each stack, innermost first, and whether that reaches the bottom.
    times: FxHashMap<(Vec<Row>, bool), Duration>,
    samples: usize,
}

/// One function's frame, which may stand for several procedures if they are inlined.
struct Activation {
    /// Innermost first.
    rows: Vec<Row>,
    is_waiting: bool,
}

impl<'a> Stacks<'a> {
    /// `modules` has the base and the instance of each.
    pub fn new(
        program: &Program,
        crates: &'a [Crate],
        modules: &[(u32, u64)],
        symbols: Symbols<'a>,
    ) -> Stacks<'a> {
        let index_of = |name| crates.iter().position(|it| it.unit().id.instance().bits() == name);
        Stacks {
            crates,
            origins: crates.iter().map(|_| OnceCell::new()).collect(),
            bases: modules
                .iter()
                .filter_map(|&(base, name)| Some((base, index_of(name)?)))
                .collect(),
            symbols,
            procedures: Procedures::of(program),
            meanings: FxHashMap::default(),
            times: FxHashMap::default(),
            samples: 0,
        }
    }

    pub fn add(&mut self, sample: Sample) {
        let meanings = Vec::from_iter(sample.calls.iter().map(|&call| self.meaning(call)));
        let activations = meanings.iter().flat_map(|it| it.iter()).enumerate();
        let live = activations.filter(|(depth, it)| *depth == 0 || it.is_waiting);
        let mut stack = Vec::from_iter(live.flat_map(|(_, it)| it.rows.iter().copied()));

        let [collector, runtime] =
            [Some(Service::Collector), None].map(|service| self.procedures.of_service(service));
        // A collection is for all that has been allocated, not for the procedure that it interrupts.
        let is_alone = stack.is_empty() || stack.contains(&collector);
        if is_alone {
            stack = vec![if stack.is_empty() { runtime } else { collector }];
        }
        *self.times.entry((without_repeats(stack), sample.is_whole || is_alone)).or_default() +=
            sample.time;
        self.samples += 1;
    }

    /// A stack that was too deep to walk gets the callers that its outermost procedure has in the whole
    /// stacks, in the same proportions.
    pub fn finish(self) -> Profile {
        let (whole, cut): (Vec<_>, Vec<_>) = self.times.into_iter().partition(|it| it.0.1);
        let mut stacks =
            FxHashMap::from_iter(whole.into_iter().map(|((stack, _), time)| (stack, time)));
        let (mut callers, mut completed) = (FxHashMap::default(), Vec::new());
        for ((stack, _), time) in cut {
            let outermost = stack[stack.len() - 1];
            let shares = callers.entry(outermost).or_insert_with(|| callers_of(outermost, &stacks));
            for (outer, share) in shares.iter() {
                completed
                    .push((without_repeats([&stack[..], outer].concat()), time.mul_f64(*share)));
            }
        }
        completed.into_iter().for_each(|(stack, time)| *stacks.entry(stack).or_default() += time);
        Profile { procedures: self.procedures.rows, stacks, samples: self.samples }
    }

    /// Innermost first.
    fn meaning(&mut self, call: Call) -> Rc<[Activation]> {
        if let Some(known) = self.meanings.get(&call) {
            return Rc::clone(known);
        }
        let places = self.symbols.places(call.address);
        let mut activations = Vec::from_iter(places.iter().filter_map(|it| self.activation(it)));
        if let Some((base, number)) = call.site {
            // The address is where it will go on, and only the function there says anything of the call.
            let function = activations.pop().and_then(|it| it.rows.last().copied());
            let site = self.bases.get(&base).and_then(|&module| self.origins(module).site(number));
            let rows = site.and_then(|it| self.procedures.of_site(it)).into_iter().chain(function);
            activations = vec![Activation { rows: rows.collect(), is_waiting: true }];
        }
        activations.retain(|it| !it.rows.is_empty());
        if let Some(service) = self.symbols.service(call.address).filter(|_| activations.is_empty())
        {
            let rows = vec![self.procedures.of_service(Some(service))];
            activations.push(Activation { rows, is_waiting: true });
        }
        Rc::clone(self.meanings.entry(call).or_insert(activations.into()))
    }

    fn activation(&mut self, place: &Place) -> Option<Activation> {
        let (origin, unit) =
            (self.origins(place.module).of_line(place.line)?, self.crates[place.module].unit());
        let mut rows = Vec::from_iter(origin.site.and_then(|it| self.procedures.of_site(it)));
        rows.extend(origin.enclosing.iter().map(|&it| self.procedures.of_written(it, unit)));
        let is_waiting =
            origin.waits != Waits::ForNone && origin.waits != Waits::ExceptAt(place.column);
        Some(Activation { rows, is_waiting })
    }

    fn origins(&self, module: usize) -> &Origins {
        self.origins[module].get_or_init(|| self.crates[module].origins())
    }
}

/// Each procedure where it is innermost, which folds any shape of recursion.
fn without_repeats(mut stack: Vec<Row>) -> Vec<Row> {
    let mut seen = FxHashSet::default();
    stack.retain(|&row| seen.insert(row));
    stack
}

/// What is outside `row` in these stacks, each with its share. If it is in none, that is nothing.
fn callers_of(row: Row, stacks: &FxHashMap<Vec<Row>, Duration>) -> Vec<(Vec<Row>, f64)> {
    let mut times = FxHashMap::<_, f64>::default();
    for (stack, time) in stacks.iter().filter(|it| !it.1.is_zero()) {
        if let Some(depth) = stack.iter().position(|&it| it == row) {
            *times.entry(&stack[depth + 1..]).or_default() += time.as_secs_f64();
        }
    }
    let sum: f64 = times.values().sum();
    let shares =
        Vec::from_iter(times.into_iter().map(|(outer, time)| (outer.to_vec(), time / sum)));
    if shares.is_empty() { vec![(Vec::new(), 1.0)] } else { shares }
}
