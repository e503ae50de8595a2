//! Building an executable in the cache.
//!
//! Each crate is a package named by a hash, and all share one target directory and one profile. So
//! Cargo builds a crate once, whichever programs use it and in whichever mode.

use std::path::{Path, PathBuf};
use std::process::{ExitStatus, Stdio};
use std::{fs, io};

use cargo_scheme_expander::{Fingerprint, Program, RustCrate};

use super::messages::{Messages, Obstacle};
use super::{expander_files, manifest, names, runtime_files, toolchain};
use crate::BUILD_ID;
use crate::cli::arguments::Flags;
use crate::cli::cache::{self, Audit, Cache, Lock};
use crate::cli::error::{Error, Result};
use crate::cli::files::{self, Kind};
use crate::cli::shell::Shell;
use crate::generate::{self, Crate, Mode};

/// rustc advises `cargo add`, but the manifests are generated.
const NAMING_A_CRATE: &str =
    "to use a crate, name it in that module: `(rust-crate NAME \"VERSION\")`";

/// The path of the program's executable in the cache, which is built unless it is there.
pub fn executable(
    program: &Program,
    mode: Mode,
    file: &Path,
    flags: &Flags,
    cache: &Cache,
    shell: &Shell,
) -> Result<PathBuf> {
    let key = Fingerprint::of([
        BUILD_ID.as_bytes(),
        &program.fingerprint().0,
        &toolchain::fingerprint(cache)?.0,
        format!("{:?}", (mode, &flags.target)).as_bytes(),
    ]);
    // Only Cargo can tell whether a crate in a local directory has changed.
    let has_local_crates =
        program.units.iter().flat_map(|unit| &unit.rust.crates).any(RustCrate::is_local);
    let cached = || cache.executable(key).filter(|_| !has_local_crates);
    if let Some(path) = cached() {
        shell.detail("Fresh", file.display());
        return Ok(path);
    }
    let lock = cache.lock(shell)?;
    // The command that held the lock may have built this very program.
    if let Some(path) = cached() {
        return Ok(path);
    }
    let root = write_packages(&generate::crates(program, mode), &lock, shell)?;
    let (mut status, mut messages) = run_cargo(&root, &lock, flags, shell)?;
    if let Audit::Damaged = lock.audit(&messages.artifacts)? {
        shell.warn("compiled files in the cache were damaged, so they are compiled again");
        (status, messages) = run_cargo(&root, &lock, flags, shell)?;
        lock.audit(&messages.artifacts)?;
    }
    if let Some(obstacle) = messages.obstacle {
        return Err(explain(obstacle, flags, cache));
    }
    messages.diagnostics.iter().for_each(|diagnostic| shell.relay(diagnostic));
    let built = messages.executable.filter(|_| status.success()).ok_or_else(|| {
        let error = Error::new(format!("Cargo could not build `{}` ({status})", file.display()));
        if messages.has_unresolved_path { error.help(NAMING_A_CRATE) } else { error }
    })?;
    let path = lock.keep_executable(key, &built)?;
    discard(&built);
    Ok(path)
}

/// Gives the directory of the executable's package.
fn write_packages(crates: &[Crate], lock: &Lock, shell: &Shell) -> Result<PathBuf> {
    let beside = |key| format!("../{}", cache::entry_name(key));
    let carry = |files: Vec<(String, String)>| {
        let key = Fingerprint::of(
            files.iter().flat_map(|(path, text)| [path.as_bytes(), text.as_bytes()]),
        );
        lock.package(key, || files).map(|dir| (dir, beside(key)))
    };
    let (mut dir, runtime) = carry(runtime_files(""))?;
    let mut expander = String::new();
    if crates.iter().any(Crate::evaluates) {
        (_, expander) = carry(expander_files("", &runtime))?;
    }

    let names = names::package_names(crates);
    let mut keys = Vec::new();
    for (index, (module, name)) in crates.iter().zip(&names).enumerate() {
        let locate = |other: usize| (names[other].clone(), beside(keys[other]));
        let manifest = manifest::package(name, module, [&runtime, &expander], locate);
        let context = format!("{BUILD_ID} {:?} {manifest}", module.mode);
        let key = Fingerprint::of([context.as_bytes(), &module.fingerprint.0]);
        let is_root = index + 1 == crates.len();
        dir = lock.package(key, || {
            shell.detail("Generating", &module.title);
            let tables = if is_root { root_tables(crates, &names, key) } else { String::new() };
            [vec![("Cargo.toml".into(), manifest + &tables)], module.sources()].concat()
        })?;
        keys.push(key);
    }
    // Cargo may rewrite a lock file, so it is no part of the package.
    let lock_file = dir.join("Cargo.lock");
    files::replace(&lock_file, manifest::lock_file(crates, &names).as_bytes(), Kind::Data)
        .map_err(Error::cannot("write", &lock_file))?;
    Ok(dir)
}

/// What the executable's manifest has besides a package.
fn root_tables(crates: &[Crate], names: &[String], key: Fingerprint) -> String {
    // Cargo tells the roots of workspaces apart by name alone, not by where they are.
    let mut tables = format!(
        "
[[bin]]
name = \"program_{}\"
path = \"src/main.rs\"

[workspace]

[profile.scheme]
inherits = \"release\"
{}",
        cache::entry_name(key),
        manifest::PROFILE
    );
    for (module, name) in crates.iter().zip(names) {
        let setting = match module.mode {
            Mode::Quick => "opt-level = 0",
            // Its code is one module in any case. With more units, LLVM would optimise it twice.
            Mode::Optimised => "codegen-units = 1",
        };
        // An override does not inherit `strip`.
        tables += &format!("\n[profile.scheme.package.{name}]\n{setting}\nstrip = true\n");
    }
    tables
}

/// It runs in the user's directory, so that their toolchain and configuration apply as they would to
/// any crate.
fn run_cargo(
    root: &Path,
    lock: &Lock,
    flags: &Flags,
    shell: &Shell,
) -> Result<(ExitStatus, Messages)> {
    let mut cargo = toolchain::cargo();
    cargo
        .args(["build", "--profile=scheme", "--message-format=json-diagnostic-rendered-ansi"])
        .args(shell.cargo_options())
        .args(flags.offline.then_some("--offline"))
        .args(flags.target.iter().map(|target| format!("--target={target}")))
        .arg("--manifest-path")
        .arg(root.join("Cargo.toml"))
        .env("CARGO_TARGET_DIR", lock.target_dir())
        .env("CARGO_BUILD_BUILD_DIR", lock.target_dir())
        .env("CARGO_INCREMENTAL", "0")
        .stdin(lock.share())
        .stderr(Stdio::inherit());
    shell.detail("Running", format_args!("`{cargo:?}`"));
    let output = cargo.output().map_err(|cause| toolchain::missing(&cargo, cause))?;
    Ok((output.status, Messages::parse(&output.stdout)))
}

fn explain(obstacle: Obstacle, flags: &Flags, cache: &Cache) -> Error {
    match (obstacle, &flags.target) {
        (Obstacle::MissingLinker(linker), target) => {
            Error::new(format!("cannot find the linker `{linker}`"))
                .help(match target {
                    Some(target) => format!("install one for the target, and name it as `target.{target}.linker` in `.cargo/config.toml`"),
                    None => "Rust links with a C toolchain: install gcc or clang, Xcode's or Visual Studio's tools".into(),
                })
                .help("`cargo scheme run --interpret` needs no linker")
        }
        (Obstacle::MissingTarget, target) => {
            let target = target.as_deref().unwrap_or("TARGET");
            Error::new("Rust's standard library is not installed for the target")
                .help(format!("`rustup target add {target}` installs it"))
        }
        (Obstacle::NoRoom(words), _) => {
            cache.unwritable()(io::Error::new(io::ErrorKind::StorageFull, words))
        }
    }
}

/// Removes Cargo's copies of an executable that the cache now holds. What stays only wastes room.
fn discard(built: &Path) {
    let (Some(dir), Some(name)) = (built.parent(), built.file_stem()) else { return };
    let entries = [dir, &dir.join("deps")].map(fs::read_dir).into_iter().flatten().flatten();
    for entry in entries.flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(name.as_encoded_bytes()) {
            let _ = cache::remove(&entry.path());
        }
    }
}
