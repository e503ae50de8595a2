//! Runs one case in one mode, and says how it departed from what it must do.

use std::env;
use std::env::consts::EXE_EXTENSION;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use super::case::Case;
use super::process::{self, Finished};

/// Guards against a hang, with room for a slow machine. The first build compiles the runtime too.
const BUILD_LIMIT: Duration = Duration::from_secs(900);
const RUN_LIMIT: Duration = Duration::from_secs(300);

type Verdict<T = ()> = Result<T, String>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Interpret,
    /// Interpreted under stress. The built modes run their executable both ways.
    Stress,
    Native,
    Release,
    /// The same without `asm!` or a clock, as on WebAssembly.
    Portable,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Mode::Interpret => "interpret",
            Mode::Stress => "stress",
            Mode::Native => "native",
            Mode::Release => "release",
            Mode::Portable => "portable",
        }
    }
}

pub fn run(case: &Case, mode: Mode) -> Verdict {
    let interpreter = || tool(case, &["run", "--interpret", "-q"]);
    match mode {
        Mode::Interpret => {
            check_expansion(case)?;
            check_run(case, interpreter(), false)
        }
        Mode::Stress => check_run(case, interpreter(), true),
        Mode::Native => check_executable(case, &mut tool(case, &["build"])),
        Mode::Release => check_executable(case, &mut tool(case, &["build", "--release"])),
        Mode::Portable => {
            let mut build = tool(case, &["build", "--release"]);
            check_executable(case, build.env("RUSTFLAGS", "--cfg cargo_scheme_portable"))
        }
    }
}

fn tool(case: &Case, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-scheme"));
    command.args(arguments).args(&case.flags).arg(&case.entry).current_dir(&case.folder);
    command.arg("-L").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/support"));
    command.env("CARGO_SCHEME_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    command.env_remove("CARGO_SCHEME_PATH").env("CARGO_TERM_COLOR", "never");
    command
}

fn check_expansion(case: &Case) -> Verdict {
    let Some(wanted) = &case.expansion_output else { return Ok(()) };
    let empty_cache = scratch_folder()?;
    let mut check = tool(case, &["check", "-q"]);
    let checked = finish(check.env("CARGO_SCHEME_CACHE", empty_cache.path()), "", RUN_LIMIT)?;
    compare("the standard output of `check`", "", &checked.stdout)?;
    compare("expand-time output", wanted, &checked.stderr)
}

fn check_executable(case: &Case, build: &mut Command) -> Verdict {
    let folder = scratch_folder()?;
    let executable = folder.path().join("program").with_extension(EXE_EXTENSION);
    build.args(env::var("CARGO_SCHEME_TEST_TARGET").map(|triple| format!("--target={triple}")));
    let built = finish(build.arg("-o").arg(&executable), "", BUILD_LIMIT)?;
    if !built.status.success() {
        return Err(format!("the build failed ({})\n{}", built.status, built.stderr));
    }
    if has_rustc_warning(&built.stderr) {
        return Err(format!("rustc gave a warning\n{}", built.stderr));
    }
    check_run(case, Command::new(&executable), false)?;
    check_run(case, Command::new(&executable), true).map_err(|why| format!("under stress, {why}"))
}

/// Ours point at Scheme source; rustc's point at Rust, and Cargo counts them.
fn has_rustc_warning(stderr: &str) -> bool {
    stderr.lines().any(|line| {
        (line.trim_start().starts_with("-->") && line.contains(".rs:"))
            || (line.starts_with("warning:") && line.contains(") generated "))
    })
}

/// The same command, started by a shell that has set `limits`.
fn limited(command: Command, limits: &[String]) -> Command {
    if limits.is_empty() {
        return command;
    }
    let script: String = limits.iter().map(|limit| format!("ulimit {limit} && ")).collect();
    let mut shell = Command::new("sh");
    shell.args(["-c", &(script + r#"exec "$@""#), "sh"]);
    shell.arg(command.get_program()).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => shell.env(name, value),
            None => shell.env_remove(name),
        };
    }
    shell
}

fn check_run(case: &Case, command: Command, stress: bool) -> Verdict {
    let (scratch, mut command) = (scratch_folder()?, limited(command, &case.limits));
    command
        .current_dir(&case.folder)
        .env("TMPDIR", scratch.path())
        .env("CARGO_SCHEME_HEAP", "1G")
        .env("CARGO_SCHEME_STRESS", if stress { "1" } else { "0" })
        .envs(case.environment.iter().cloned());
    let Finished { status, stdout, stderr } = finish(&mut command, &case.input, RUN_LIMIT)?;

    if status.code() != Some(case.ending.status()) {
        return Err(format!("wanted status {}, got {status}\n{stderr}", case.ending.status()));
    }
    compare("standard output", &case.output, &stdout)?;
    match case.complaints.iter().find(|text| !stderr.contains(*text)) {
        Some(text) => Err(format!("standard error lacks `{text}`\n{stderr}")),
        None => Ok(()),
    }
}

fn compare(what: &str, wanted: &str, got: &str) -> Verdict {
    fn lines(text: &str) -> impl Iterator<Item = Option<&str>> {
        text.split_inclusive('\n').map(Some).chain([None])
    }
    let show = |line: Option<&str>| line.map_or("no more".to_owned(), |line| format!("{line:?}"));
    match lines(wanted).zip(lines(got)).zip(1..).find(|((wanted, got), _)| wanted != got) {
        Some(((wanted, got), number)) => Err(format!(
            "{what} differs at line {number}\n  wanted {}\n     got {}",
            show(wanted),
            show(got)
        )),
        None => Ok(()),
    }
}

fn finish(command: &mut Command, input: &str, limit: Duration) -> Verdict<Finished> {
    process::finish(command, input, limit).map_err(|error| format!("{command:?}: {error}"))
}

fn scratch_folder() -> Verdict<TempDir> {
    TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).map_err(|error| format!("no scratch: {error}"))
}
