//! The commands that take source: `run`, `build`, `emit`, `check` and `expand`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cargo_scheme_expander::{Diagnostic, Options, Program, expand_libraries, print, run};
use cargo_scheme_runtime::syntax::Span;
use rustc_hash::FxHashSet;

use super::arguments::{Action, Engine, Flags};
use super::cache::Cache;
use super::cargo::{self, Builder, Pins, Target, Toolchain};
use super::define_rust::RustTexts;
use super::error::{Error, Result};
use super::host::{self, CachingHost};
use super::package::{self, Configuration, Hosting};
use super::shell::{Shell, Verbosity};
use super::{executable, profile};
use crate::generate::{self, Purpose};

/// FILE, or else the package's program. For `check`, a package without one gives its library directory.
pub fn subject(
    file: Option<&Path>,
    configuration: &Configuration,
    action: &Action,
) -> Result<PathBuf> {
    if let Some(file) = file {
        return Ok(file.to_owned());
    }
    configuration.program().or_else(|error| match action {
        Action::Check => configuration.own_dirs().next().ok_or(error),
        _ => Err(error),
    })
}

/// Expands `file`, does `action` with the program, and gives the exit status.
pub fn file(
    file: &Path,
    flags: &Flags,
    configuration: &Configuration,
    action: &Action,
    shell: &Shell,
) -> Result<i32> {
    let cache = Cache::open()?;
    let host = CachingHost::new(&cache);
    let expand = |features| -> Result<(Program, Options)> {
        let mut options = host.options_for(file, &flags.language, configuration, features);
        options.warns = matches!(action, Action::Check) && shell.verbosity != Verbosity::Quiet;
        Ok((host.expand(file, &options, shell)?, options))
    };
    // The interpreter runs on this machine, whatever Cargo's configuration says.
    if let Action::Run { engine: Engine::Interpreter, arguments } = action {
        let (program, options) = expand(cargo::host_features())?;
        let settings = host::interpreter_settings(file, arguments)?;
        return Ok(run::interpret(program, file, &options, host, settings));
    }

    let toolchain = &Toolchain::load(&cache)?;
    let targets = targets(flags, action, toolchain)?;
    let mut warned = Warned::default();
    for target in &targets {
        let (program, options) = expand(target.features(toolchain)?)?;
        let hosting = |mode| {
            let package = configuration.host_for(&program)?;
            Some(Hosting { configuration, package, mode, target, flags, toolchain, shell })
        };
        let builder = |mode| {
            let (purpose, keeps_symbols) = match *action {
                Action::Profile { .. } => (Purpose::Profile, true),
                Action::Build { keeps_symbols, .. } => (Purpose::Run, keeps_symbols),
                _ => (Purpose::Run, false),
            };
            Builder {
                file,
                mode,
                purpose,
                keeps_symbols,
                target,
                flags,
                toolchain,
                cache: &cache,
                shell,
            }
        };
        let command = |executable: &Path, arguments: &[_]| -> Result<_> {
            shell.detail("Running", executable.display());
            let mut command = cargo::command(executable, target, toolchain)?;
            executable::describe_sources(command.args(arguments), &program, file, &options)?;
            Ok(command)
        };
        let with_executable = |mode, work: &dyn Fn(&Path) -> Result<i32>| loop {
            let executable = match hosting(mode) {
                Some(hosting) => {
                    hosting.own_executable(file)?.ok_or_else(|| needs_package(file))?
                }
                None => builder(mode).executable(&program)?,
            };
            let outcome = work(&executable);
            // Another command may have emptied or trimmed the cache in between.
            if outcome.is_ok() || executable.exists() {
                return outcome;
            }
        };
        match action {
            Action::Run { engine: Engine::Interpreter, .. } => unreachable!("it has run above"),
            // These three own standard output, so no message follows them.
            Action::Run { engine: Engine::Native(mode), arguments } => {
                if let Some(hosting) = hosting(*mode) {
                    return hosting.run(&program, file, &options, arguments);
                }
                return with_executable(*mode, &|executable| {
                    executable::run(&mut command(executable, arguments)?, executable, file)
                });
            }
            Action::Profile { mode, arguments, folded } => {
                if hosting(*mode).is_some() {
                    return Err(profile::needs_package(file));
                }
                profile::check_target(&options.features)?;
                let folded = folded.as_deref();
                folded.map(|it| profile::check_output(it, &host.sources.borrow())).transpose()?;
                let builder = &builder(*mode);
                let executable = &builder.executable(&program)?;
                let command = command(executable, arguments)?;
                return profile::run(command, executable, &program, builder, folded);
            }
            Action::Expand { stage } => {
                let after = |stage| generate::after_stage(&program, stage);
                return write_out(
                    &stage.as_deref().map_or_else(|| print::program(&program), after),
                )
                .map(|()| 0);
            }
            Action::Check => {
                RustTexts::new(&program.units, &program.rust_files).parse()?;
                warned.add(&program.warnings, file, shell);
            }
            Action::Build { mode, output, .. } => {
                let default = || executable::default_output(file, target, targets.len() > 1);
                let output = output.clone().unwrap_or_else(default);
                executable::check_output(&output, &host.sources.borrow())?;
                with_executable(*mode, &|executable| {
                    executable::install(executable, &output).map(|()| 0)
                })?;
                shell.built(file, &output);
            }
            Action::Emit { out_dir } => {
                if configuration.host_for(&program).is_some() {
                    return Err(needs_package(file));
                }
                cargo::emit(&program, Pins::of(&program, file, flags, &cache), out_dir, shell)?;
                shell.status("Emitted", out_dir.display());
            }
        }
    }
    if let Action::Check = action {
        shell.status("Checked", file.display());
    }
    shell.finished(true);
    Ok(0)
}

fn needs_package(file: &Path) -> Error {
    Error::new(format!("`{}` has Rust that is part of the package's crate", file.display()))
        .help("it names `crate`, or a dependency that no `rust-crate` in its module supplies")
        .help("`cargo scheme run` runs it, and `cargo build` builds the `program` of `build.rs`")
}

/// Expands every library under `dir`.
pub fn check_libraries(
    dir: &Path,
    flags: &Flags,
    configuration: &Configuration,
    shell: &Shell,
) -> Result<i32> {
    let cache = Cache::open()?;
    let (toolchain, files) = (Toolchain::load(&cache)?, package::sources_under(dir)?);
    let mut warned = Warned::default();
    for target in targets(flags, &Action::Check, &toolchain)? {
        let mut options =
            host::options(&flags.language, configuration, dir, target.features(&toolchain)?);
        options.library_dirs.insert(0, dir.to_owned());
        options.warns = shell.verbosity != Verbosity::Quiet;
        let libraries = expand_libraries(&files, &options, CachingHost::new(&cache))?;
        RustTexts::new(&libraries.units, &libraries.rust_files).parse()?;
        warned.add(&libraries.warnings, dir, shell);
    }
    shell.status("Checked", dir.display());
    shell.finished(true);
    Ok(0)
}

/// The targets to do `action` for. One that has a single result cannot have several.
fn targets(flags: &Flags, action: &Action, toolchain: &Toolchain) -> Result<Vec<Target>> {
    let targets = Target::chosen(flags.target.as_deref(), toolchain)?;
    if targets.len() == 1 || matches!(action, Action::Check | Action::Build { output: None, .. }) {
        return Ok(targets);
    }
    let triples: Vec<_> = targets.iter().filter_map(Target::triple).collect();
    Err(Error::usage("Cargo's `build.target` names several targets, but this command takes one")
        .help(format!("`--target` chooses among {}", triples.join(", "))))
}

/// The warnings that have been given, so that none is given again for another target.
#[derive(Default)]
struct Warned(FxHashSet<(Option<Span>, String)>);

impl Warned {
    fn add(&mut self, warnings: &[Diagnostic], subject: &Path, shell: &Shell) {
        let new = warnings.iter().filter(|it| self.0.insert((it.span, it.message.clone())));
        new.for_each(|warning| shell.diagnostic(warning, subject));
    }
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
