//! The `cargo scheme` command.
//!
//! `arguments` parses the command line, and this module carries it out: `host` expands the source,
//! `cargo` makes packages of it and builds them, and `cache` keeps what both made. All that is said
//! to the user goes through `shell`.

mod arguments;
mod cache;
mod cargo;
mod error;
mod files;
mod host;
mod inventory;
mod report;
mod shell;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, iter};

use arguments::{Action, Input, Request};
use cache::Cache;
use cargo_scheme_expander::{Program, core, interpret, with_deep_stack};
use cargo_scheme_runtime::machine::Settings;
use error::{Error, Result};
use files::Kind;
use host::Expansion;
use shell::Shell;

const INTERPRETER_STACK_BUDGET: usize = 1 << 20;

/// Carries out a command line, and gives the exit status.
pub fn main(words: Vec<OsString>) -> i32 {
    let (request, shell) = arguments::parse(words);
    let (file, outcome) = match &request {
        Request::Clean => (None, clean(&shell).map(|()| 0)),
        Request::Compile(input, action) => {
            let outcome = with_deep_stack(|| compile(input, action, &shell));
            let no_thread = |cause| Err(Error::new(format!("cannot start a thread: {cause}")));
            (Some(input.file.as_path()), outcome.unwrap_or_else(no_thread))
        }
    };
    outcome.unwrap_or_else(|error| {
        shell.error(&error.diagnostic, file);
        shell.finished(false);
        error.status
    })
}

fn compile(input: &Input, action: &Action, shell: &Shell) -> Result<i32> {
    let cache = Cache::locate()?;
    let features = cargo::features(input.target.as_deref())?;
    let Expansion { program, sources } = host::expand(input, features, &cache, shell)?;
    let executable = |mode| cargo::executable(&program, mode, input, &cache, shell);
    match action {
        // These three own standard output, so no message follows them.
        Action::Interpret { arguments } => return run_interpreted(&program, input, arguments),
        Action::Run { mode, arguments } => {
            let executable = executable(*mode)?;
            shell.detail("Running", executable.display());
            return run_native(&executable, input, arguments);
        }
        Action::Expand => return print(&core::print::program(&program)).map(|()| 0),
        Action::Check => shell.status("Checked", input.file.display()),
        Action::Build { mode, output } => {
            let output = output.clone().unwrap_or_else(|| default_output(input));
            check_output(&output, &sources)?;
            install(&executable(*mode)?, &output)?;
            shell.built(&input.file, &output);
        }
        Action::Emit { out_dir } => {
            cargo::emit(&program, out_dir, shell)?;
            shell.status("Emitted", out_dir.display());
        }
    }
    shell.finished(true);
    Ok(0)
}

fn run_interpreted(program: &Program, input: &Input, arguments: &[OsString]) -> Result<i32> {
    let words = iter::once(input.file.as_os_str()).chain(arguments.iter().map(AsRef::as_ref));
    let words = words.map(|word| word.to_string_lossy().into_owned()).collect();
    let settings = Settings::for_program(words).map_err(Error::usage)?;
    Ok(interpret::run(program, Settings { stack_budget: INTERPRETER_STACK_BUDGET, ..settings }))
}

/// Becomes the program, so that signals and the exit status are its own.
#[cfg(unix)]
fn run_native(executable: &Path, input: &Input, arguments: &[OsString]) -> Result<i32> {
    use std::os::unix::process::CommandExt;
    let cause = Command::new(executable).arg0(&input.file).args(arguments).exec();
    Err(Error::cannot("run the executable of", &input.file)(cause))
}

#[cfg(not(unix))]
fn run_native(executable: &Path, input: &Input, arguments: &[OsString]) -> Result<i32> {
    let status = Command::new(executable).args(arguments).status();
    Ok(status.map_err(Error::cannot("run the executable of", &input.file))?.code().unwrap_or(1))
}

fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

fn default_output(input: &Input) -> PathBuf {
    let mut name = input.file.file_stem().unwrap_or_default().to_owned();
    name.push(match input.target.as_deref() {
        None => env::consts::EXE_SUFFIX,
        Some(target) if target.contains("-windows") => ".exe",
        Some(target) if target.starts_with("wasm") => ".wasm",
        Some(_) => "",
    });
    name.into()
}

/// Refuses what an executable must not replace.
fn check_output(output: &Path, sources: &[PathBuf]) -> Result<()> {
    let Ok(existing) = fs::canonicalize(output) else { return Ok(()) };
    let obstacle = if existing.is_dir() {
        "a directory"
    } else if sources.iter().flat_map(fs::canonicalize).any(|source| source == existing) {
        "a source file"
    } else {
        return Ok(());
    };
    let message = format!("the executable cannot be `{}`, which is {obstacle}", output.display());
    Err(Error::usage(message).help("`-o PATH` gives it another name"))
}

fn install(executable: &Path, output: &Path) -> Result<()> {
    let content = fs::read(executable).map_err(Error::cannot("read", executable))?;
    // A device or a pipe, such as `/dev/null`, is there to be written to, not replaced.
    let written = match fs::metadata(output) {
        Ok(metadata) if !metadata.is_file() => fs::write(output, content),
        _ => files::replace(output, &content, Kind::Executable),
    };
    written.map_err(Error::cannot("write", output))
}

fn clean(shell: &Shell) -> Result<()> {
    let cache = Cache::locate()?;
    if cache.dir().exists() {
        cache.lock(shell)?.empty()?;
    }
    shell.status("Emptied", cache.dir().display());
    Ok(())
}
