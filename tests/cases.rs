//! Runs the programs under `tests/cases/` and `examples/` through the `cargo-scheme` binary.
//!
//! `tests/README.md` describes a case and the matrix of modes.

mod harness;

use std::env;
use std::path::Path;
use std::process::ExitCode;

use harness::case::{Case, Ending};
use harness::trial::{self, Mode};
use libtest_mimic::{Arguments, Trial};

/// The groups that lean on the emitter and the collector, and so always run in every mode.
const DEMANDING_GROUPS: [&str; 4] = ["compiler", "control", "examples", "rust"];

/// The groups that depend on measuring the native stack.
const PORTABLE_GROUPS: [&str; 2] = ["control", "limits"];

/// Of the other cases, one in this many is built when the full matrix is not asked for.
const SAMPLE_INTERVAL: usize = 8;

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the workspace's folder");
    let mut cases = Case::in_groups(&root.join("tests/cases"));
    cases.extend(Case::in_group(&root.join("examples")));

    // Other systems do not enforce these limits, or have no way to set them.
    cases.retain(|case| case.limits.is_empty() || cfg!(target_os = "linux"));

    let wants_all = env::var_os("CARGO_SCHEME_TEST_ALL").is_some_and(|value| value == "1");
    let mut trials = Vec::new();
    for mode in [Mode::Interpret, Mode::Stress, Mode::Native, Mode::Release] {
        let applies = |case: &&Case| match mode {
            Mode::Interpret | Mode::Stress if case.needs_rustc => false,
            // A compile error is reported before the modes part ways.
            _ => mode == Mode::Interpret || case.ending != Ending::CompileError,
        };
        for (index, case) in cases.iter().filter(applies).enumerate() {
            let is_routine = mode == Mode::Interpret
                || DEMANDING_GROUPS.contains(&case.group.as_str())
                || (mode == Mode::Native && index % SAMPLE_INTERVAL == 0);
            if is_routine || wants_all {
                let tier = if is_routine { "" } else { "full::" };
                let name = format!("{tier}{}::{}/{}", mode.name(), case.group, case.name);
                let case = case.clone();
                trials.push(Trial::test(name, move || Ok(trial::run(&case, mode)?)));
            }
        }
    }
    // These build the runtime once more, so only the full matrix has them.
    let is_portable = |case: &&Case| wants_all && PORTABLE_GROUPS.contains(&case.group.as_str());
    for case in cases.iter().filter(is_portable).cloned() {
        let name = format!("full::{}::{}/{}", Mode::Portable.name(), case.group, case.name);
        trials.push(Trial::test(name, move || Ok(trial::run(&case, Mode::Portable)?)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
