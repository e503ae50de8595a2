//! Runs random programs in every way that we can run them, and compares what they print.
//!
//! `README.md` says how to ask for a long run, and how to add to the grammar.

mod engine;
mod entries;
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

use std::path::Path;
use std::str::FromStr;
use std::{env, fs, slice};

use engine::{Engine, Transcript};
use program::{PORTABLE, Program};

const PROGRAMS_PER_EXECUTABLE: usize = 250;

fn setting<T: FromStr>(name: &str, default: T) -> T {
    let Ok(text) = env::var(format!("CARGO_SCHEME_RANDOM_{name}")) else { return default };
    text.parse().unwrap_or_else(|_| panic!("CARGO_SCHEME_RANDOM_{name} cannot be `{text}`"))
}

#[test]
fn every_engine_agrees_with_the_interpreter() {
    let (first, count, size) = (setting("SEED", 0), setting("COUNT", 16), setting("SIZE", 60));
    let engines = setting("ENGINES", "interpret,native,release".to_owned());
    let engine = |name| Engine::named(name).unwrap_or_else(|| panic!("no engine is `{name}`"));
    let mut engines: Vec<_> = engines.split(',').map(engine).collect();
    if engines.contains(&Engine::Chez) && engine::chez_command().is_none() {
        println!("Chez Scheme is not installed, so it is left out");
        engines.retain(|&engine| engine != Engine::Chez);
    }

    let seeds: Vec<u64> = (first..first + count).collect();
    for seeds in seeds.chunks(PROGRAMS_PER_EXECUTABLE) {
        let programs: Vec<_> = seeds.iter().map(|&seed| generator::program(seed, size)).collect();
        if count == 1 {
            println!("{}", program::script(&programs, PORTABLE));
        }
        let reference = Transcript::reference(&programs);
        for &engine in &engines {
            if let Some(index) = first_failing(engine, &programs, &reference) {
                panic!("{}", report(engine, &programs, index, size));
            }
        }
        assert_eq!(reference.programs_run(), programs.len());
        println!("seeds {} to {} agree", seeds[0], seeds[seeds.len() - 1]);
    }
}

fn first_failing(engine: Engine, programs: &[Program], reference: &Transcript) -> Option<usize> {
    if let Some(index) = engine.difference(programs, reference)?.index {
        return Some(index.min(programs.len() - 1));
    }
    // The batch failed as a whole, so halve it until its culprit is alone.
    let mut suspects = 0..programs.len();
    while suspects.len() > 1 {
        let middle = suspects.start.midpoint(suspects.end);
        let half = &programs[suspects.start..middle];
        match engine.difference(half, &Transcript::reference(half)) {
            Some(_) => suspects.end = middle,
            None => suspects.start = middle,
        }
    }
    Some(suspects.start)
}

fn report(engine: Engine, batch: &[Program], index: usize, size: usize) -> String {
    let difference =
        |programs: &[Program]| engine.difference(programs, &Transcript::reference(programs));
    let culprit = &batch[index];
    let small = shrink::shrink(culprit.clone(), |candidates| {
        first_failing(engine, candidates, &Transcript::reference(candidates))
    });
    // A fault may need the rest of its batch, as one in the collector may.
    let smallest_first = [slice::from_ref(&small), slice::from_ref(culprit), batch];
    let (programs, account) = smallest_first
        .into_iter()
        .find_map(|programs| Some((programs, difference(programs)?.account)))
        .unwrap_or((batch, "The difference did not show a second time.\n".to_owned()));

    let script = program::script(programs, PORTABLE);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{}.ss", culprit.seed));
    fs::write(&path, &script).expect("room for the script");
    let shown = if programs.len() == 1 { &script } else { "It fails only among the others." };
    format!(
        "{shown}\nseed {} at size {size} fails; the program is {}\n{account}",
        culprit.seed,
        path.display()
    )
}
