//! What becomes of a finished executable: it is run, or put where the user asked.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::arguments::Flags;
use super::error::{Error, Result};
use super::files::{self, Kind};

/// Becomes the program, so that signals and the exit status are its own.
#[cfg(unix)]
pub fn run(command: &mut Command, file: &Path) -> Result<i32> {
    use std::os::unix::process::CommandExt;
    Err(Error::cannot("run the executable of", file)(command.arg0(file).exec()))
}

#[cfg(not(unix))]
pub fn run(command: &mut Command, file: &Path) -> Result<i32> {
    Ok(command.status().map_err(Error::cannot("run the executable of", file))?.code().unwrap_or(1))
}

pub fn default_output(file: &Path, flags: &Flags) -> PathBuf {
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
