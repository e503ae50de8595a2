//! What becomes of a finished executable: it is run, or put where the user asked.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use cargo_scheme_expander::{Disk, Options, Program};
use cargo_scheme_runtime::machine::source_paths;

use super::cargo::Target;
use super::error::{Error, Result};
use super::files::{self, Kind};

/// The longest variable that every system takes. The files that do not fit keep their short names.
const LONGEST_VARIABLE: usize = 32_000;

/// Tells the executable of `file` where its sources are, and where to look for the modules that it names
/// only as it runs.
pub fn describe_sources(
    command: &mut Command,
    program: &Program,
    file: &Path,
    options: &Options,
) -> Result<()> {
    locate_sources(command, program);
    if program.evaluates() {
        let dirs = options.library_dirs_for(file, &Disk).into_iter();
        let dirs = dirs.map(|dir| if dir.as_os_str().is_empty() { ".".into() } else { dir });
        let list = env::join_paths(dirs).map_err(|cause| {
            Error::usage(format!("a library directory cannot be passed on: {cause}"))
        })?;
        command.env("CARGO_SCHEME_PATH", list);
    }
    Ok(())
}

/// The first of those. The positions in its errors are then paths from the current directory.
pub fn locate_sources(command: &mut Command, program: &Program) {
    match table_of_sources(program) {
        table if table.is_empty() => command.env_remove(source_paths::VARIABLE),
        table => command.env(source_paths::VARIABLE, table),
    };
}

/// The same for the executable of a package. That has a table of its own, which even an empty one replaces.
pub fn relocate_sources(command: &mut Command, program: &Program) {
    command.env(source_paths::VARIABLE, table_of_sources(program));
}

fn table_of_sources(program: &Program) -> String {
    let mut table = String::new();
    for (_, line) in program.paths.table() {
        table += if table.len() + line.len() <= LONGEST_VARIABLE { &line } else { "" };
    }
    table
}

/// Runs `command`, which starts the `executable` of `file`, by itself or through a runner.
pub fn run(command: &mut Command, executable: &Path, file: &Path) -> Result<i32> {
    let program = PathBuf::from(command.get_program());
    if program == executable {
        return start(command, file).map_err(Error::cannot("run the executable of", file));
    }
    start(command, &program).map_err(|cause| {
        Error::cannot("run", &program)(cause)
            .help("Cargo's configuration names it as the target's `runner`")
    })
}

/// Becomes the program, which is called `name`, so that signals and the exit status are its own.
#[cfg(unix)]
fn start(command: &mut Command, name: &Path) -> io::Result<i32> {
    use std::os::unix::process::CommandExt;
    Err(command.arg0(name).exec())
}

#[cfg(not(unix))]
fn start(command: &mut Command, _: &Path) -> io::Result<i32> {
    Ok(command.status()?.code().unwrap_or(1))
}

/// The stem of `file`, and the triple too if `target` is one of several.
pub fn default_output(file: &Path, target: &Target, is_one_of_several: bool) -> PathBuf {
    let mut name = file.file_stem().unwrap_or_default().to_owned();
    if let Some(triple) = target.triple().filter(|_| is_one_of_several) {
        name.push(format!("-{triple}"));
    }
    name.push(target.suffix());
    name.into()
}

/// Refuses what an executable must not replace.
pub fn check_output(output: &Path, sources: &[PathBuf]) -> Result<()> {
    let Ok(existing) = fs::canonicalize(output) else { return Ok(()) };
    let obstacle = if existing.is_dir() {
        "a directory"
    } else if is_among(&existing, sources) {
        "a source file"
    } else {
        return Ok(());
    };
    let message = format!("the executable cannot be `{}`, which is {obstacle}", output.display());
    Err(Error::usage(message).help("`-o PATH` gives it another name"))
}

/// Whether `path` leads to one of these files.
pub fn is_among(path: &Path, files: &[PathBuf]) -> bool {
    fs::canonicalize(path)
        .is_ok_and(|real| files.iter().flat_map(fs::canonicalize).any(|it| it == real))
}

pub fn install(executable: &Path, output: &Path) -> Result<()> {
    let content = fs::read(executable).map_err(Error::cannot("read", executable))?;
    // A device or a pipe, such as `/dev/null`, is there to be written to, not replaced.
    let written = match fs::metadata(output) {
        Ok(metadata) if !metadata.is_file() => fs::write(output, content),
        _ => files::replace(output, &content, Kind::Executable),
    };
    written.map_err(Error::cannot("write", output))
}
