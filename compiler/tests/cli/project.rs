//! A directory of sources with a cache of its own, and the command run in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub struct Project {
    dir: TempDir,
    pub cache: PathBuf,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let dir = tempfile::Builder::new().prefix("a prøject ").tempdir().unwrap();
        let project = Project { cache: dir.path().join("cache"), dir };
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    /// One that shares its cache with all the native tests, so that the runtime is built once.
    pub fn native(files: &[(&str, &str)]) -> Project {
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
        Project { cache, ..Project::new(files) }
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.dir.path().join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// `line` is split at spaces.
    pub fn command(&self, line: &str) -> Command {
        self.command_of(env!("CARGO_BIN_EXE_cargo-scheme"), line)
    }

    /// The same for another binary, whose path may start from this directory.
    pub fn command_of(&self, binary: &str, line: &str) -> Command {
        let mut command = Command::new(self.path(binary));
        command
            .args(line.split_whitespace())
            .current_dir(self.dir.path())
            .env("CARGO_SCHEME_CACHE", &self.cache)
            .env("CARGO_TERM_COLOR", "never")
            .env_remove("CARGO_SCHEME_PATH");
        command
    }

    /// The same, in the subdirectory `dir`.
    pub fn run_in(&self, dir: &str, line: &str) -> Outcome {
        Outcome::of(self.command(line).current_dir(self.path(dir)))
    }

    /// An executable shell script, to stand in for a tool.
    #[cfg(unix)]
    pub fn script(&self, path: &str, body: &str) -> PathBuf {
        // A file that this process had open for writing could be busy in another thread's child.
        let write = r#"printf '#!/bin/sh\n%s\n' "$2" > "$1" && chmod +x "$1""#;
        let mut shell = Command::new("sh");
        Outcome::of(shell.args(["-c", write, "sh"]).arg(self.path(path)).arg(body)).output();
        self.path(path)
    }

    /// Standard error of a command that must fail with status 1, with `…` for this directory.
    pub fn failure(&self, command: &mut Command) -> String {
        Outcome::of(command).errors(1).replace(self.dir.path().to_str().unwrap(), "…")
    }

    pub fn run(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command(line))
    }

    pub fn run_with_input(&self, line: &str, input: &str) -> Outcome {
        self.write("input", input);
        Outcome::of(self.command(line).stdin(fs::File::open(self.path("input")).unwrap()))
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        Outcome {
            status: output.status.code().expect("no signal ended it"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// The standard error of a command that must have ended with `status`, and printed no output.
    #[track_caller]
    pub fn errors(self, status: i32) -> String {
        assert_eq!((self.status, self.stdout.as_str()), (status, ""), "{}", self.stderr);
        self.stderr
    }
}

/// A symbol that no earlier run of the tests has left in the shared cache.
pub fn novelty(project: &Project) -> String {
    let dir = project.path("");
    format!("new-{}", dir.file_name().unwrap().to_str().unwrap().rsplit(' ').next().unwrap())
}

/// A program that displays the `answer` of the library `(oracle)`.
pub const ASK: &str = "(import (scheme base) (scheme write) (oracle)) (display answer)";

/// The library `(oracle)`.
pub fn oracle(answer: &str) -> String {
    format!(
        "(define-library (oracle) (export answer) (import (scheme base))
           (begin (define answer '{answer})))"
    )
}

pub fn files_under(dir: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}

/// The content of `file` with each `old` replaced by a `new` of the same length, if it has any.
pub fn patched(file: &Path, old: &str, new: &str) -> Option<Vec<u8>> {
    let mut content = fs::read(file).ok()?;
    let places = content.windows(old.len()).enumerate().filter(|(_, it)| *it == old.as_bytes());
    let starts: Vec<_> = places.map(|(start, _)| start).collect();
    starts.iter().for_each(|&start| content[start..][..old.len()].copy_from_slice(new.as_bytes()));
    (!starts.is_empty()).then_some(content)
}
