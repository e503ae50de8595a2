//! `cargo scheme run --profile`.
//!
//! The executable has the code that it always has, and a sampler (`runtime/profiler`) that writes down the
//! addresses on its stack. When it has ended, `symbols` finds the line of generated Rust at each address,
//! `stacks` the Scheme procedures that those lines are of, and `report` adds them up.

mod child;
mod procedures;
mod report;
mod stacks;
mod symbols;

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cargo_scheme_expander::Program;
use cargo_scheme_profiler::VARIABLE;
use cargo_scheme_profiler::samples::{self, Sample};

use self::stacks::Stacks;
use self::symbols::Symbols;
use super::cargo::Builder;
use super::error::{Error, Result};
use super::executable;
use super::files::TEMPORARY_PREFIX;

/// `features` are those of `cond-expand`.
pub fn check_target(features: &[String]) -> Result<()> {
    let has = |feature: &str| features.iter().any(|it| it == feature);
    if has("linux") && (has("x86-64") || has("aarch64")) {
        return Ok(());
    }
    Err(Error::new("the profiler runs only on Linux, on x86-64 and AArch64")
        .help("`cargo scheme build --symbols` makes an executable for this system's own profiler"))
}

/// Refuses a place for the folded stacks now, rather than after the run.
pub fn check_output(path: &Path, sources: &[PathBuf]) -> Result<()> {
    if executable::is_among(path, sources) {
        let path = path.display();
        return Err(Error::usage(format!(
            "the stacks cannot go to `{path}`, which is a source file"
        )));
    }
    // To open a pipe twice would end its reader.
    if fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir()) {
        return Ok(());
    }
    let opened = fs::OpenOptions::new().append(true).create(true).open(path);
    opened.map(drop).map_err(Error::cannot("write", path))
}

pub fn needs_package(file: &Path) -> Error {
    let file = file.display();
    Error::new(format!(
        "`{file}` has Rust that is part of the package's crate, so it cannot be profiled"
    ))
    .help("`cargo build --release` makes an executable with symbols, for perf")
}

/// Runs `command`, which starts the `executable` that `builder` has made of `program`. Prints its profile,
/// and gives its exit status.
pub fn run(
    mut command: Command,
    executable: &Path,
    program: &Program,
    builder: &Builder,
    folded: Option<&Path>,
) -> Result<i32> {
    // The cache may have lost it by the end of a long run.
    let image = fs::read(executable).map_err(Error::cannot("read", executable))?;
    let samples = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempfile();
    let samples = samples.map_err(Error::cannot("write to", &env::temp_dir()))?;
    command.env(VARIABLE, samples.path());
    let status = child::status(&mut command, executable, builder.file)?;

    let crates = builder.crates(program);
    let symbols = Symbols::read(&image, builder.root_files(&crates)?)?;
    let (input, unreadable) =
        (&mut BufReader::new(&samples), Error::cannot("read", samples.path()));
    if input.fill_buf().map_err(&unreadable)?.is_empty() {
        builder.shell.warn("there is no profile, since the program's sampler did not start");
        return Ok(status);
    }
    let modules = samples::read_header(input).map_err(&unreadable)?;
    let mut stacks = Stacks::new(program, &crates, &modules, symbols);
    while let Some(sample) = Sample::read(input).map_err(&unreadable)? {
        stacks.add(sample);
    }
    let profile = stacks.finish();
    let _ = io::stderr().write_all(profile.table(builder.shell.verbosity).as_bytes());
    if let Some(path) = folded {
        fs::write(path, profile.folded()).map_err(Error::cannot("write", path))?;
    }
    Ok(status)
}
