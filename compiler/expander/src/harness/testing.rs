//! A Scheme test file as one of Cargo's tests.
//!
//! SRFI 64 leaves the exit status alone, so its runners write each result to a file that the environment names.

use std::path::Path;
use std::process::{self, Command, Stdio};
use std::rc::Rc;
use std::{env, fmt, fs};

use cargo_scheme_runtime::machine::Settings;
use cargo_scheme_runtime::program;

use super::Package;
use crate::evaluate::Evaluator;
use crate::load::{Disk, Session, expand_program};
use crate::run::STACK_BUDGET;
use crate::{DEEP_STACK, Diagnostic};

pub const RESULTS_VARIABLE: &str = "CARGO_SCHEME_TEST_RESULTS";
/// The name of the test that a process has been started for.
const TEST_VARIABLE: &str = "CARGO_SCHEME_TEST";

/// The options with which an executable of unit tests runs the one of this `name`, and says little.
pub fn options_for_one_test(name: &str) -> [&str; 5] {
    [name, "--exact", "--nocapture", "--quiet", "--test-threads=1"]
}

impl Package {
    /// The body of the test at the Rust `path`. A program may exit or use the standard streams, so
    /// `file` gets a process of its own.
    pub fn test(&'static self, path: &str, file: &'static str) -> Result<(), String> {
        let name = path.split_once("::").map_or(path, |(_crate, name)| name);
        if env::var_os(TEST_VARIABLE).is_some_and(|started_for| started_for == name) {
            self.be_program(file);
        }
        let results = format!("cargo-scheme-{}-{}", process::id(), name.replace(':', "-"));
        let results = env::temp_dir().join(results);
        let output = fs::File::create_new(&results).and(env::current_exe()).and_then(|this| {
            Command::new(this)
                .args(options_for_one_test(name))
                .env(TEST_VARIABLE, name)
                .env(RESULTS_VARIABLE, &results)
                .stdin(Stdio::null())
                .output()
        });
        let tally = Tally::of(&fs::read_to_string(&results).unwrap_or_default());
        let _ = fs::remove_file(&results);
        let output = output.map_err(|cause| format!("cannot run {file}: {cause}"))?;
        let printed = String::from_utf8_lossy(&output.stdout);
        print!("{}", printed.split_once("running 1 test\n").map_or(&*printed, |(_, own)| own));
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        tally.fault(output.status).map_or(Ok(()), |fault| Err(format!("{file}: {fault}")))
    }

    fn be_program(&'static self, file: &'static str) -> ! {
        let run = move |settings: Settings| -> Result<i32, Box<Diagnostic>> {
            let (file, options, host) = (Path::new(file), self.options(), Rc::new(Disk));
            let program = expand_program(file, &options, host.clone())?;
            let session = Session::of_program(file, &options, host);
            let mut evaluator = Evaluator::new(session, settings, program.main().notation, &[]);
            evaluator.registry.instances.rust = self.rust;
            Box::new(evaluator).run_main(program)
        };
        program::set_command_line(&[file]);
        program::run_process(DEEP_STACK, STACK_BUDGET, move |settings| {
            run(settings).inspect_err(|error| eprintln!("error: {error}")).unwrap_or(1)
        })
    }
}

/// The results of some tests.
#[derive(Default)]
pub struct Tally {
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Tally {
    /// From the lines of the results file. A test that was expected to fail passes by doing so.
    pub fn of(lines: &str) -> Tally {
        let count = |kinds: &[&str]| lines.lines().filter(|line| kinds.contains(line)).count();
        Tally {
            passed: count(&["pass", "xfail"]),
            failed: count(&["fail", "xpass"]),
            skipped: count(&["skip"]),
        }
    }

    pub fn add(&mut self, other: &Tally) {
        self.passed += other.passed;
        self.failed += other.failed;
        self.skipped += other.skipped;
    }

    /// What is wrong with a test file that gave these results and ended with `status`.
    pub fn fault(&self, status: process::ExitStatus) -> Option<String> {
        let failures = (self.failed > 0).then(|| format!("{} failed", self.failed));
        let ending = match status.code() {
            Some(0) => None,
            Some(code) => Some(format!("it ended with status {code}")),
            None => Some(format!("it ended with {status}")),
        };
        failures.into_iter().chain(ending).reduce(|first, second| format!("{first}, and {second}"))
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed, {} skipped", self.passed, self.failed, self.skipped)
    }
}
