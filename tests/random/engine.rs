//! The ways to run programs, and where they disagree with the interpreter.

use std::cell::Cell;
use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use crate::process::{self, Finished};
use crate::program::{self, PORTABLE, PORTABLE_IN_CHEZ, Program};

/// Guards against a hang, with room for a slow machine. The first build compiles the runtime too.
pub const BUILD_LIMIT: Duration = Duration::from_secs(1800);
const RUN_LIMIT: Duration = Duration::from_secs(300);

/// What `expect` prints when a program finds its own result wrong.
const WRONG: &str = " WRONG";

thread_local! {
    /// Builds that share a cache take turns, so each further job of a long run has its own.
    pub static JOB: Cell<usize> = const { Cell::new(0) };
}

/// All but Chez Scheme run with and without stress.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Engine {
    Interpret,
    Native,
    Release,
    Chez,
}

/// What one run made of some programs.
pub struct Transcript {
    label: String,
    /// How many it was given.
    programs: usize,
    /// The line of each program that came to its end.
    lines: Vec<String>,
    /// What went wrong after those.
    trouble: Option<String>,
}

/// Where a run disagrees with the interpreter, or a program with its own checks.
pub struct Difference {
    /// The program at fault, unless the batch failed as a whole.
    pub index: Option<usize>,
    /// The programs after it did not run.
    pub ends_run: bool,
    pub account: String,
}

impl Engine {
    pub fn named(name: &str) -> Option<Engine> {
        let all = [Engine::Interpret, Engine::Native, Engine::Release, Engine::Chez];
        all.into_iter().find(|engine| format!("{engine:?}").eq_ignore_ascii_case(name))
    }

    pub fn differences(self, programs: &[Program], reference: &Transcript) -> Vec<Difference> {
        let folder = folder_with(programs, self);
        let run = |command, stress| Transcript::of(command, folder.path(), programs, self, stress);
        let transcripts = match self {
            Engine::Interpret => vec![run(tool(&["run", "--interpret"]), true)],
            Engine::Chez => {
                let mut chez = Command::new(chez_command().expect("Chez Scheme is installed"));
                chez.args(["--script", "main.ss"]);
                vec![run(chez, false)]
            }
            Engine::Native | Engine::Release => {
                let executable = folder.path().join("program").with_extension(EXE_EXTENSION);
                let mut build = tool(&["build"]);
                build.args((self == Engine::Release).then_some("--release"));
                build.arg("-o").arg(&executable).current_dir(folder.path());
                if let Some(trouble) = trouble(&process::finish(&mut build, "", BUILD_LIMIT)) {
                    let account = format!("the {self:?} build failed: {trouble}");
                    return vec![Difference { index: None, ends_run: true, account }];
                }
                [false, true].map(|stress| run(Command::new(&executable), stress)).into()
            }
        };
        transcripts.iter().flat_map(|transcript| reference.differences(transcript)).collect()
    }
}

impl Transcript {
    /// What the interpreter makes of `programs`.
    pub fn reference(programs: &[Program]) -> Transcript {
        let folder = folder_with(programs, Engine::Interpret);
        Transcript::of(
            tool(&["run", "--interpret"]),
            folder.path(),
            programs,
            Engine::Interpret,
            false,
        )
    }

    fn of(
        mut command: Command,
        folder: &Path,
        programs: &[Program],
        engine: Engine,
        stress: bool,
    ) -> Transcript {
        command.current_dir(folder).env("CARGO_SCHEME_HEAP", "1G");
        command.env("CARGO_SCHEME_STRESS", if stress { "1" } else { "0" });
        let finished = process::finish(&mut command, "", RUN_LIMIT);
        let output = finished.as_ref().map_or("", |finished| &finished.stdout);
        let lines = output.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        Transcript {
            label: format!("{engine:?}{}", if stress { " under stress" } else { "" }),
            programs: programs.len(),
            lines: lines.map(str::to_owned).collect(),
            trouble: trouble(&finished),
        }
    }

    fn differences(&self, other: &Transcript) -> Vec<Difference> {
        let both = [self, other];
        let account = |index: usize| {
            let accounts = both.map(|it| {
                let said = it.lines.get(index).or(it.trouble.as_ref());
                format!("{}:\n    {}\n", it.label, said.map_or("nothing more", |text| text))
            });
            accounts.concat()
        };
        let finished = self.lines.len().min(other.lines.len());
        let is_wrong = |&index: &usize| {
            self.lines[index] != other.lines[index] || self.lines[index].contains(WRONG)
        };
        let mut differences: Vec<_> = (0..finished)
            .filter(is_wrong)
            .map(|index| Difference {
                index: Some(index),
                ends_run: false,
                account: account(index),
            })
            .collect();
        if both.iter().any(|it| it.trouble.is_some() || it.lines.len() != self.programs) {
            let index = (finished > 0).then(|| finished.min(self.programs - 1));
            differences.push(Difference { index, ends_run: true, account: account(finished) });
        }
        differences
    }
}

pub fn chez_command() -> Option<&'static str> {
    let runs = |name: &&str| Command::new(name).arg("--version").output().is_ok();
    ["chezscheme", "chez", "scheme"].into_iter().find(runs)
}

fn folder_with(programs: &[Program], engine: Engine) -> TempDir {
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).expect("a scratch folder");
    let portable = if engine == Engine::Chez { PORTABLE_IN_CHEZ } else { PORTABLE };
    let script = program::script(programs, portable);
    fs::write(folder.path().join("main.ss"), script).expect("room for the script");
    folder
}

pub fn tool(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-scheme"));
    command.args(arguments).args(["-q", "main.ss"]).env_remove("CARGO_SCHEME_PATH");
    let cache = match JOB.get() {
        0 => "cache".to_owned(),
        job => format!("cache-{job}"),
    };
    command.env("CARGO_SCHEME_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join(cache));
    command
}

fn trouble(finished: &std::io::Result<Finished>) -> Option<String> {
    match finished {
        Ok(finished) if finished.status.success() => None,
        Ok(finished) => Some(format!("{}\n{}", finished.status, finished.stderr)),
        Err(error) => Some(error.to_string()),
    }
}
