//! Cargo and rustc: how they are called, and what about them an executable depends on.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use cargo_scheme_expander::Fingerprint;
use cargo_scheme_runtime::data::features::{self, Platform};

use crate::cli::cache::{Cache, Shelf};
use crate::cli::error::{Error, Result};

pub fn cargo() -> Command {
    Command::new(program("CARGO", "cargo"))
}

fn program(variable: &str, default: &str) -> OsString {
    env::var_os(variable).filter(|name| !name.is_empty()).unwrap_or_else(|| default.into())
}

/// The error for a tool that did not start.
pub fn missing(tool: &Command, cause: io::Error) -> Error {
    Error::cannot("run", Path::new(tool.get_program()))(cause)
        .help("compiling needs `cargo` and `rustc`, which https://rustup.rs installs")
        .help("`cargo scheme run --interpret` needs neither")
}

fn ask_rustc(arguments: &[&str]) -> Result<String> {
    let mut rustc = Command::new(program("RUSTC", "rustc"));
    let output = rustc.args(arguments).stdin(Stdio::null()).output();
    let output = output.map_err(|cause| missing(&rustc, cause))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        let complaint = complaint.lines().next().unwrap_or_default().trim_start_matches("error: ");
        return Err(Error::new(format!("`rustc {}` failed: {complaint}", arguments.join(" "))));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// What `cond-expand` takes to be true on `target`, or on this machine.
pub fn features(target: Option<&str>) -> Result<Vec<String>> {
    let Some(target) = target else {
        return Ok(features::features().into_iter().map(str::to_owned).collect());
    };
    let configuration = ask_rustc(&["--print=cfg", &format!("--target={target}")])
        .map_err(|error| error.help("`rustc --print target-list` lists the targets"))?;
    let setting = |name: &str| {
        let mut settings = configuration.lines().filter_map(|line| line.split_once('='));
        settings.find(|(key, _)| *key == name).map_or("", |(_, value)| value.trim_matches('"'))
    };
    let platform = Platform {
        os: setting("target_os"),
        family: setting("target_family"),
        arch: setting("target_arch"),
        pointer_bits: setting("target_pointer_width").parse().unwrap_or_default(),
        is_little_endian: setting("target_endian") == "little",
    };
    Ok(platform.features().into_iter().map(str::to_owned).collect())
}

/// A hash of rustc's version and of the settings that change what Cargo builds with it.
pub fn fingerprint(cache: &Cache) -> Result<Fingerprint> {
    let mut variables: Vec<_> =
        env::vars_os().filter(|(name, _)| name.to_str().is_some_and(changes_the_build)).collect();
    variables.sort();
    let homes = ancestors().map(|dir| dir.join(".cargo")).chain(home("CARGO_HOME", ".cargo"));
    let files = homes.flat_map(|dir| [dir.join("config.toml"), dir.join("config")]);
    let mut parts = vec![version(cache)?.into_bytes(), format!("{variables:?}").into_bytes()];
    for content in files.filter_map(|file| fs::read(file).ok()) {
        // Cargo's home is met twice from a directory under the user's.
        if !parts.contains(&content) {
            parts.push(content);
        }
    }
    Ok(Fingerprint::of(parts.iter().map(Vec::as_slice)))
}

fn changes_the_build(variable: &str) -> bool {
    variable.ends_with("RUSTFLAGS")
        || variable.starts_with("CARGO_PROFILE_")
        || (variable.starts_with("CARGO_TARGET_") && variable.ends_with("_LINKER"))
        || matches!(variable, "CARGO_BUILD_TARGET" | "CARGO_BUILD_RUSTC")
}

/// What `rustc -vV` prints. Asking takes longer than all the rest of running a cached program, so
/// the answer is kept for as long as nothing that chooses a rustc changes, nor the one chosen.
fn version(cache: &Cache) -> Result<String> {
    let key = Fingerprint::of([choice_of_rustc().as_bytes()]);
    let entry = |sysroot: &str, version: &str| {
        let rustc = Path::new(sysroot).join("bin/rustc").with_extension(env::consts::EXE_EXTENSION);
        let seal = Fingerprint::of([stamp(&rustc).as_bytes(), version.as_bytes()]);
        format!("{seal}\n{sysroot}\n{version}")
    };
    let kept = cache.read(Shelf::Toolchains, key).unwrap_or_default();
    let kept = String::from_utf8_lossy(&kept);
    if let [_, sysroot, version] = kept.splitn(3, '\n').collect::<Vec<_>>()[..]
        && kept == entry(sysroot, version)
    {
        return Ok(version.to_owned());
    }
    let (sysroot, version) = (ask_rustc(&["--print=sysroot"])?, ask_rustc(&["-vV"])?);
    // A cache that cannot be written may still hold the executable.
    let _ = cache.write(Shelf::Toolchains, key, entry(sysroot.trim_end(), &version).as_bytes());
    Ok(version)
}

/// The state of all that the search path and rustup consult to find a rustc.
fn choice_of_rustc() -> String {
    let name = program("RUSTC", "rustc");
    let search_path = env::var_os("PATH").unwrap_or_default();
    let candidates = env::split_paths(&search_path).flat_map(|dir| {
        [dir.join(&name), dir.join(&name).with_extension(env::consts::EXE_EXTENSION)]
    });
    let overrides =
        ancestors().flat_map(|dir| [dir.join("rust-toolchain.toml"), dir.join("rust-toolchain")]);
    let settings = home("RUSTUP_HOME", ".rustup").map(|dir| dir.join("settings.toml"));
    let stamps: String = candidates.chain(overrides).chain(settings).map(|it| stamp(&it)).collect();
    format!("{:?}", (&name, env::var_os("RUSTUP_TOOLCHAIN"), env::current_dir().ok(), stamps))
}

/// Changes when the file is replaced, and is empty if there is none.
fn stamp(file: &Path) -> String {
    let describe = |it: fs::Metadata| format!("{:?}", (file, it.len(), it.modified().ok()));
    fs::metadata(file).map(describe).unwrap_or_default()
}

/// The working directory and those above it.
fn ancestors() -> impl Iterator<Item = PathBuf> {
    std::iter::successors(env::current_dir().ok(), |dir| dir.parent().map(Path::to_owned))
}

fn home(variable: &str, default: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(default)))
}
