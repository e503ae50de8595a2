//! Finds the programs of a batch that fail, and reports one of them in its smallest form.

use std::path::Path;
use std::{fs, iter, slice};

use crate::engine::{Difference, Engine, Transcript};
use crate::program::{self, PORTABLE, Program};
use crate::shrink;

pub struct Failure {
    engine: Engine,
    batch: Vec<Program>,
    index: usize,
    pub account: String,
}

/// A program that ends the run hides those after it, so the batch then runs again without it.
pub fn all(
    engine: Engine,
    programs: &[Program],
    reference: &Transcript,
) -> impl Iterator<Item = Failure> {
    let mut differences = engine.differences(programs, reference).into_iter();
    let mut batch = programs.to_vec();
    let mut fatal = None;
    iter::from_fn(move || {
        if let Some(index) = fatal.take() {
            batch.remove(index);
            differences = differences_in(engine, &batch).into_iter();
        }
        let difference = differences.next()?;
        let index = culprit(engine, &batch, &difference);
        fatal = difference.ends_run.then_some(index);
        Some(Failure { engine, batch: batch.clone(), index, account: difference.account })
    })
}

fn differences_in(engine: Engine, programs: &[Program]) -> Vec<Difference> {
    if programs.is_empty() {
        return Vec::new();
    }
    engine.differences(programs, &Transcript::reference(programs))
}

fn culprit(engine: Engine, programs: &[Program], difference: &Difference) -> usize {
    if let Some(index) = difference.index {
        return index;
    }
    // The batch failed as a whole, so halve it until its culprit is alone.
    let mut suspects = 0..programs.len();
    while suspects.len() > 1 {
        let middle = suspects.start.midpoint(suspects.end);
        if differences_in(engine, &programs[suspects.start..middle]).iter().any(|it| it.ends_run) {
            suspects.end = middle;
        } else {
            suspects.start = middle;
        }
    }
    suspects.start
}

impl Failure {
    pub fn seed(&self) -> u64 {
        self.batch[self.index].seed
    }

    /// Shrinks the program and saves it. `kind` says what its number stands for.
    pub fn report(&self, kind: &str) -> String {
        let first_difference =
            |programs: &[Program]| differences_in(self.engine, programs).into_iter().next();
        let program = &self.batch[self.index];
        let small = shrink::shrink(program.clone(), |candidates| {
            Some(culprit(self.engine, candidates, &first_difference(candidates)?))
        });
        // A fault may need the rest of its batch, as one in the collector may.
        let smallest_first = [slice::from_ref(&small), slice::from_ref(program), &self.batch];
        let (programs, account) = smallest_first
            .into_iter()
            .find_map(|programs| Some((programs, first_difference(programs)?.account)))
            .unwrap_or((&self.batch, "The difference did not show a second time.\n".to_owned()));

        let script = program::script(programs, PORTABLE);
        let name = format!("random-{kind}-{}.ss", self.seed());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, &script).expect("room for the script");
        let shown = if programs.len() == 1 { &script } else { "It fails only among the others." };
        format!(
            "{shown}\n{kind} {} fails; the program is {}\n{account}",
            self.seed(),
            path.display()
        )
    }
}
