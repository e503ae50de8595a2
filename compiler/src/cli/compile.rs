//! The commands that take source: `run`, `build`, `emit`, `check` and `expand`.

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use cargo_scheme_expander::{Options, expand_facades, library_dir_of, print, run};

use super::arguments::{Action, Engine, Flags};
use super::cache::Cache;
use super::error::{Error, Result};
use super::host::{self, CachingHost};
use super::package::{self, Package};
use super::shell::{Shell, Verbosity};
use super::{cargo, executable};

/// FILE, or else the package's program. For `check`, a package without one gives its library directory.
pub fn subject(file: Option<&Path>, action: &Action) -> Result<PathBuf> {
    if let Some(file) = file {
        return Ok(file.to_owned());
    }
    let package = Package::required("FILE")?;
    package.program().or_else(|error| match action {
        Action::Check => Ok(package.library_dir()),
        _ => Err(error),
    })
}

/// Expands `file`, does `action` with the program, and gives the exit status.
pub fn file(file: &Path, flags: &Flags, action: &Action, shell: &Shell) -> Result<i32> {
    let cache = Cache::open()?;
    let own_dir = file.parent().unwrap_or(file);
    let mut options =
        host::options(&flags.language, own_dir, cargo::features(flags.target.as_deref())?);
    options.warns = matches!(action, Action::Check) && shell.verbosity != Verbosity::Quiet;
    let host = CachingHost::new(&cache);
    let is_new = |dir: &PathBuf| dir != own_dir && !options.library_dirs.contains(dir);
    let root = library_dir_of(file, &host).filter(is_new);
    options.library_dirs.extend(root);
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
            let settings = host::interpreter_settings(file, arguments)?;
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
                executable::run(&mut command, file)
            });
        }
        Action::Expand => return write_out(&print::program(&program)).map(|()| 0),
        Action::Check => {
            shell.warnings(&program.warnings, file);
            shell.status("Checked", file.display());
        }
        Action::Build { mode, output } => {
            let output = output.clone().unwrap_or_else(|| executable::default_output(file, flags));
            executable::check_output(&output, &host.sources.borrow())?;
            with_executable(*mode, &|executable| {
                executable::install(executable, &output).map(|()| 0)
            })?;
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
pub fn check_libraries(dir: &Path, flags: &Flags, shell: &Shell) -> Result<i32> {
    let cache = Cache::open()?;
    let mut options =
        host::options(&flags.language, dir, cargo::features(flags.target.as_deref())?);
    options.library_dirs.insert(0, dir.to_owned());
    options.warns = shell.verbosity != Verbosity::Quiet;
    let facades = expand_facades(
        &package::sources_under(dir)?,
        &|_| false,
        &options,
        &CachingHost::new(&cache),
    )?;
    shell.warnings(&facades.warnings, dir);
    shell.status("Checked", dir.display());
    shell.finished(true);
    Ok(0)
}

/// Where the program in `file` looks for the modules that it names only as it runs.
fn search_path(file: &Path, options: &Options) -> Result<OsString> {
    let dirs = options.library_dirs_for(file).into_iter();
    let dirs = dirs.map(|dir| if dir.as_os_str().is_empty() { ".".into() } else { dir });
    env::join_paths(dirs)
        .map_err(|cause| Error::usage(format!("a library directory cannot be passed on: {cause}")))
}

fn write_out(text: &str) -> Result<()> {
    let mut stdout = io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
