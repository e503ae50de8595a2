//! Runs random programs in every way that we can run them, and compares what they print.
//!
//! `README.md` says how to ask for a long run, and how to add to the grammar.

mod engine;
mod entries;
mod failure;
mod generator;
mod grammar;
mod layout;
#[path = "../harness/process.rs"]
mod process;
mod program;
mod rng;
mod scope;
mod shrink;
mod types;

use std::str::FromStr;
use std::sync::Mutex;
use std::time::Instant;
use std::{env, iter, thread};

use engine::{Engine, Transcript};
use failure::Failure;
use program::{PORTABLE, Program};

const PROGRAMS_PER_EXECUTABLE: usize = 250;

#[test]
fn every_engine_agrees_with_the_interpreter() {
    let (first, count, size) = (setting("SEED", 0), setting("COUNT", 16), setting("SIZE", 60));
    let seeds: Vec<u64> = (first..first + count).collect();
    let batches = seeds.chunks(PROGRAMS_PER_EXECUTABLE).map(|seeds| {
        let programs: Vec<_> = seeds.iter().map(|&seed| generator::program(seed, size)).collect();
        if count == 1 {
            println!("{}", program::script(&programs, PORTABLE));
        }
        programs
    });
    try_all("seed", batches);
}

#[test]
fn every_rule_that_checks_itself_holds() {
    try_all("rule", iter::once(generator::self_checks()));
}

/// Runs each batch in each engine, and shrinks the first program that fails.
fn try_all(kind: &'static str, batches: impl Iterator<Item = Vec<Program>> + Send) {
    let trial = Trial {
        kind,
        engines: engines(),
        most_failures: setting("FAILURES", 1).max(1),
        failures: Mutex::default(),
    };
    let batches = Mutex::new(batches);
    let next_batch = || batches.lock().unwrap().next().filter(|_| !trial.is_over());
    thread::scope(|scope| {
        for job in 0..setting("JOBS", 1).max(1) {
            let trial = &trial;
            scope.spawn(move || {
                engine::JOB.set(job);
                iter::from_fn(next_batch).for_each(|programs| trial.run(&programs));
            });
        }
    });
    let failures = trial.failures.into_inner().unwrap();
    if let Some(first) = failures.first() {
        let seeds: Vec<_> = failures.iter().map(Failure::seed).collect();
        println!("the {kind}s that fail: {seeds:?}; shrinking the first");
        panic!("{}", first.report(kind));
    }
}

/// What the jobs of one test share.
struct Trial {
    /// What the number of a program stands for: a seed or a rule.
    kind: &'static str,
    engines: Vec<Engine>,
    most_failures: usize,
    /// One for each program that has failed.
    failures: Mutex<Vec<Failure>>,
}

impl Trial {
    fn run(&self, programs: &[Program]) {
        let reference = Transcript::reference(programs);
        let (mut verdict, mut times) = ("agree", Vec::new());
        for &engine in &self.engines {
            let start = Instant::now();
            for failure in failure::all(engine, programs, &reference) {
                verdict = "do not all agree";
                self.record(failure);
                if self.is_over() {
                    return;
                }
            }
            times.push(format!("{engine:?} {:.1?}", start.elapsed()));
        }
        let (first, last) = (programs[0].seed, programs[programs.len() - 1].seed);
        println!("{}s {first} to {last} {verdict} ({})", self.kind, times.join(", "));
    }

    fn record(&self, failure: Failure) {
        let mut failures = self.failures.lock().unwrap();
        if failures.iter().all(|known| known.seed() != failure.seed()) {
            println!("{} {} fails\n{}", self.kind, failure.seed(), failure.account);
            failures.push(failure);
        }
    }

    fn is_over(&self) -> bool {
        self.failures.lock().unwrap().len() >= self.most_failures
    }
}

fn engines() -> Vec<Engine> {
    let names = setting("ENGINES", "interpret,native,release".to_owned());
    let engine = |name| Engine::named(name).unwrap_or_else(|| panic!("no engine is `{name}`"));
    let mut engines: Vec<_> = names.split(',').map(engine).collect();
    if engines.contains(&Engine::Chez) && engine::chez_command().is_none() {
        println!("Chez Scheme is not installed, so it is left out");
        engines.retain(|&engine| engine != Engine::Chez);
    }
    engines
}

fn setting<T: FromStr>(name: &str, default: T) -> T {
    let Ok(text) = env::var(format!("CARGO_SCHEME_RANDOM_{name}")) else { return default };
    text.parse().unwrap_or_else(|_| panic!("CARGO_SCHEME_RANDOM_{name} cannot be `{text}`"))
}
