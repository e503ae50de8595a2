//! The `cargo scheme` command.
//!
//! `arguments` parses the command line, and this module carries it out: `host` expands the source,
//! `cargo` makes packages of it and builds them, and `cache` keeps what both made. `package` is
//! for the user's own packages. All that is said to the user goes through `shell`.

mod arguments;
mod cache;
mod cargo;
mod error;
mod files;
mod host;
mod inventory;
mod json;
mod package;
mod repl;
mod shell;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, iter};

use arguments::{Action, Engine, Flags, Language, Request};
use cache::Cache;
use cargo_scheme_expander::{Options, Repl, core, expand_bindings, run, with_deep_stack};
use cargo_scheme_runtime::machine::Settings;
use error::{Error, Result};
use files::Kind;
use host::CachingHost;
use package::Package;
use shell::{Shell, Verbosity};

const INTERPRETER_STACK_BUDGET: usize = 1 << 20;

/// Carries out a command line, and gives the exit status.
pub fn main(words: Vec<OsString>) -> i32 {
    let (request, shell) = arguments::parse(words);
    let mut compiled = None;
    let outcome = match &request {
        Request::Compile(file, flags, action) => on_deep_stack(|| {
            let path = compiled.insert(subject(file.as_deref(), action)?);
            match action {
                Action::Check if path.is_dir() => check_libraries(path, flags, &shell),
                _ => compile(path, flags, action, &shell),
            }
        }),
        Request::Test(paths, flags, engine) => package::test(paths, flags, *engine, &shell),
        Request::New(dir, template, dependency) => {
            package::create(dir, *template, dependency, &shell).map(|()| 0)
        }
        Request::Repl(language) => on_deep_stack(|| converse(language, &shell)),
        Request::Clean => clean(&shell).map(|()| 0),
    };
    outcome.unwrap_or_else(|error| {
        shell.error(&error.diagnostic, compiled.as_deref());
        shell.finished(false);
        error.status
    })
}

/// FILE, or else the package's program. For `check`, a package without one gives its library directory.
fn subject(file: Option<&Path>, action: &Action) -> Result<PathBuf> {
    if let Some(file) = file {
        return Ok(file.to_owned());
    }
    let package = Package::required("FILE")?;
    package.program().or_else(|error| match action {
        Action::Check => Ok(package.library_dir()),
        _ => Err(error),
    })
}

fn on_deep_stack(work: impl FnOnce() -> Result<i32> + Send) -> Result<i32> {
    with_deep_stack(work).map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?
}

fn converse(language: &Language, shell: &Shell) -> Result<i32> {
    let cache = Cache::open()?;
    let options = host::options(language, Path::new(""), cargo::features(None)?);
    let settings = interpreter_settings("repl".as_ref(), &[])?;
    let history = cache.dir().join("repl-history");
    Repl::with(&options, &CachingHost::new(&cache), settings, |repl| {
        repl::converse(repl, &history, shell)
    })?
}

fn compile(file: &Path, flags: &Flags, action: &Action, shell: &Shell) -> Result<i32> {
    let cache = Cache::open()?;
    let own_dir = file.parent().unwrap_or(file);
    let mut options =
        host::options(&flags.language, own_dir, cargo::features(flags.target.as_deref())?);
    options.warns = matches!(action, Action::Check) && shell.verbosity != Verbosity::Quiet;
    let host = CachingHost::new(&cache);
    let program = host.expand(file, &options, shell)?;
    let with_executable = |mode, work: &dyn Fn(&Path) -> Result<i32>| loop {
        let executable = cargo::executable(&program, mode, file, flags, &cache, shell)?;
        let outcome = work(&executable);
        // Another command may have emptied or trimmed the cache in between.
        if outcome.is_ok() || executable.exists() {
            return outcome;
        }
    };
    match action {
        // These three own standard output, so no message follows them.
        Action::Run { engine: Engine::Interpreter, arguments } => {
            let settings = interpreter_settings(file, arguments)?;
            return Ok(run::interpret(&program, file, &options, &host, settings));
        }
        Action::Run { engine: Engine::Native(mode), arguments } => {
            return with_executable(*mode, &|executable| {
                shell.detail("Running", executable.display());
                let mut command = Command::new(executable);
                command.args(arguments);
                if program.evaluates() {
                    command.env("CARGO_SCHEME_PATH", search_path(file, &options)?);
                }
                run_native(&mut command, file)
            });
        }
        Action::Expand => return print(&core::print::program(&program)).map(|()| 0),
        Action::Check => {
            shell.warnings(&program.warnings, file);
            shell.status("Checked", file.display());
        }
        Action::Build { mode, output } => {
            let output = output.clone().unwrap_or_else(|| default_output(file, flags));
            check_output(&output, &host.sources.borrow())?;
            with_executable(*mode, &|executable| install(executable, &output).map(|()| 0))?;
            shell.built(file, &output);
        }
        Action::Emit { out_dir } => {
            cargo::emit(&program, out_dir, shell)?;
            shell.status("Emitted", out_dir.display());
        }
    }
    shell.finished(true);
    Ok(0)
}

/// Expands every library under `dir`, as a build script would.
fn check_libraries(dir: &Path, flags: &Flags, shell: &Shell) -> Result<i32> {
    let cache = Cache::open()?;
    let mut options =
        host::options(&flags.language, dir, cargo::features(flags.target.as_deref())?);
    options.library_dirs.insert(0, dir.to_owned());
    options.warns = shell.verbosity != Verbosity::Quiet;
    let bindings = expand_bindings(
        &package::sources_under(dir)?,
        &|_| false,
        &options,
        &CachingHost::new(&cache),
    )?;
    shell.warnings(&bindings.warnings, dir);
    shell.status("Checked", dir.display());
    shell.finished(true);
    Ok(0)
}

fn interpreter_settings(file: &Path, arguments: &[OsString]) -> Result<Settings> {
    let words = iter::once(file.as_os_str()).chain(arguments.iter().map(AsRef::as_ref));
    let words = words.map(|word| word.to_string_lossy().into_owned()).collect();
    let settings = Settings::for_program(words).map_err(Error::usage)?;
    Ok(Settings { stack_budget: INTERPRETER_STACK_BUDGET, ..settings })
}

/// Where the program in `file` looks for the modules that it names only as it runs.
fn search_path(file: &Path, options: &Options) -> Result<OsString> {
    let dirs = options.library_dirs_for(file).into_iter();
    let dirs = dirs.map(|dir| if dir.as_os_str().is_empty() { ".".into() } else { dir });
    env::join_paths(dirs)
        .map_err(|cause| Error::usage(format!("a library directory cannot be passed on: {cause}")))
}

/// Becomes the program, so that signals and the exit status are its own.
#[cfg(unix)]
fn run_native(command: &mut Command, file: &Path) -> Result<i32> {
    use std::os::unix::process::CommandExt;
    Err(Error::cannot("run the executable of", file)(command.arg0(file).exec()))
}

#[cfg(not(unix))]
fn run_native(command: &mut Command, file: &Path) -> Result<i32> {
    Ok(command.status().map_err(Error::cannot("run the executable of", file))?.code().unwrap_or(1))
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

fn default_output(file: &Path, flags: &Flags) -> PathBuf {
    let mut name = file.file_stem().unwrap_or_default().to_owned();
    name.push(match flags.target.as_deref() {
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
