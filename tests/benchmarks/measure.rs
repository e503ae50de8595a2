//! What one process costs, with all that it starts.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs::File};

use wait4::Wait4;

const TIME_LIMIT_IN_SECONDS: &str = "300";

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time.
    pub seconds: f64,
    /// The peak resident size.
    pub megabytes: f64,
}

/// A command line, and where to run it.
#[derive(Clone)]
pub struct Job {
    directory: PathBuf,
    words: Vec<OsString>,
    variables: Vec<(&'static str, PathBuf)>,
}

impl Job {
    pub fn new(directory: &Path, program: impl AsRef<OsStr>) -> Job {
        let words = vec![program.as_ref().into()];
        Job { directory: directory.into(), words, variables: Vec::new() }
    }

    pub fn args(mut self, words: impl IntoIterator<Item: AsRef<OsStr>>) -> Job {
        self.words.extend(words.into_iter().map(|word| word.as_ref().into()));
        self
    }

    pub fn env(mut self, name: &'static str, value: PathBuf) -> Job {
        self.variables.push((name, value));
        self
    }

    /// Runs under `timeout`, where there is one. That adds about a millisecond.
    pub fn limited(mut self) -> Job {
        if is_on_path("timeout") {
            self.words.splice(..0, ["timeout".into(), TIME_LIMIT_IN_SECONDS.into()]);
        }
        self
    }

    /// The cost of one run, and its output. It is an error if the process fails.
    pub fn run(&self) -> io::Result<(Cost, String)> {
        let scratch_file = || tempfile::tempfile_in(&self.directory);
        let (stdout, stderr) = (scratch_file()?, scratch_file()?);
        let finished = Command::new(&self.words[0])
            .args(&self.words[1..])
            .envs(self.variables.iter().cloned())
            .current_dir(&self.directory)
            .stdin(Stdio::null())
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?)
            .spawn()
            .map_err(|error| self.failure(&error.to_string()))?
            .wait4()?;
        if !finished.status.success() {
            let said = contents(stderr)? + &contents(stdout)?;
            return Err(self.failure(&format!("{}\n{}", finished.status, said.trim())));
        }
        let usage = finished.rusage;
        let seconds = (usage.utime + usage.stime).as_secs_f64();
        Ok((Cost { seconds, megabytes: usage.maxrss as f64 / 1e6 }, contents(stdout)?))
    }

    /// The cost of one run, which must print `expected`.
    pub fn check(&self, expected: &str) -> io::Result<Cost> {
        let (cost, output) = self.run()?;
        if !output.lines().eq(expected.lines()) {
            return Err(self.failure(&format!("it printed {output:?}, not {expected:?}")));
        }
        Ok(cost)
    }

    /// The cost of the fastest of several checked runs.
    pub fn fastest(&self, runs: u32, expected: &str) -> io::Result<Cost> {
        (1..runs).try_fold(self.check(expected)?, |best, _| Ok(best.faster(self.check(expected)?)))
    }

    fn failure(&self, why: &str) -> io::Error {
        io::Error::other(format!("`{}`: {why}", self.words.join(" ".as_ref()).display()))
    }
}

impl Cost {
    pub fn faster(self, other: Cost) -> Cost {
        if other.seconds < self.seconds { other } else { self }
    }
}

pub fn is_on_path(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|directory| directory.join(program).is_file())
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
