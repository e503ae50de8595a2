//! What becomes of a finished executable: it is run, or put where the user asked.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use super::cargo::Target;
use super::error::{Error, Result};
use super::files::{self, Kind};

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
    } else if sources.iter().flat_map(fs::canonicalize).any(|source| source == existing) {
        "a source file"
    } else {
        return Ok(());
    };
    let message = format!("the executable cannot be `{}`, which is {obstacle}", output.display());
    Err(Error::usage(message).help("`-o PATH` gives it another name"))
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
