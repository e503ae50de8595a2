//! Building an executable in the cache.
//!
//! Each crate is a package named by a hash, and all share one target directory and one profile. So
//! Cargo builds a crate once, whichever programs use it and in whichever mode.

use std::path::{Path, PathBuf};
use std::process::{ExitStatus, Stdio};
use std::{fs, io};

use cargo_scheme_expander::{Fingerprint, Program};

use super::carried::Carried;
use super::messages::{Messages, Obstacle};
use super::target::Target;
use super::toolchain::{self, Toolchain};
use super::{Pins, lock_file, manifest, names, profile};
use crate::cli::arguments::Flags;
use crate::cli::cache::{self, Audit, Cache, Lock};
use crate::cli::define_rust::RustTexts;
use crate::cli::error::{Error, Result};
use crate::cli::files::{self, Kind};
use crate::cli::shell::Shell;
use crate::generate::{self, Crate, Mode, Purpose, Whole};
use crate::{BUILD_ID, metadata};

/// rustc advises `cargo add`, but the manifests are generated.
const NAMING_A_CRATE: &str =
    "to use a crate, name it in that module: `(rust-crate NAME \"VERSION\")`";

/// Rust's macros that read what is not in the source.
const READING_MACROS: [&str; 4] = ["env!", "include!", "include_str!", "include_bytes!"];

/// How the executable of `file` is to be built.
pub struct Builder<'a> {
    pub file: &'a Path,
    pub mode: Mode,
    pub purpose: Purpose,
    /// Whether it is to have its symbols, and the lines of the generated code.
    pub keeps_symbols: bool,
    pub target: &'a Target,
    pub flags: &'a Flags,
    pub toolchain: &'a Toolchain<'a>,
    pub cache: &'a Cache,
    pub shell: &'a Shell,
}

impl Builder<'_> {
    /// The path of the program's executable in the cache, which is built unless it is there.
    pub fn executable(&self, program: &Program) -> Result<PathBuf> {
        let Builder { file, cache, shell, .. } = *self;
        let mut pins = Pins::of(program, file, self.flags, cache);
        let key = self.key(program, &pins)?;
        let (suffix, is_keyed) = (self.target.suffix(), !self.has_other_inputs(program));
        let cached = || cache.executable(key, suffix).filter(|_| is_keyed);
        if let Some(path) = cached() {
            shell.detail("Fresh", file.display());
            return Ok(path);
        }
        let lock = cache.lock(shell)?;
        // The command that held the lock may have built this very program.
        if let Some(path) = cached() {
            return Ok(path);
        }
        let root = self.write_packages(&self.crates(program), &pins, &lock)?;
        // Cargo must still add the program's own crates to its lock file, so it cannot be given `--locked`.
        if self.flags.locked {
            pins.resolve(&root)?;
        }
        let (mut status, mut messages) = self.run_cargo(&root, &lock)?;
        if let Audit::Damaged = lock.audit(&messages.artifacts)? {
            shell.warn("compiled files in the cache were damaged, so they are compiled again");
            (status, messages) = self.run_cargo(&root, &lock)?;
            lock.audit(&messages.artifacts)?;
        }
        if !messages.is_empty {
            pins.record(&root)?;
        }
        if let Some(obstacle) = &messages.obstacle {
            return Err(self.explain(obstacle));
        }
        self.report(&messages, program);
        let built = messages.executable.as_ref().filter(|_| status.success());
        let built = built.ok_or_else(|| self.failure(status, &messages))?;
        let path = lock.keep_executable(self.key(program, &pins)?, suffix, built)?;
        discard(built);
        Ok(path)
    }

    pub fn crates(&self, program: &Program) -> Vec<Crate> {
        // A quick build follows an edit, and should compile no more than that has changed.
        let libraries = if self.mode == Mode::Quick { Whole::All } else { Whole::Standard };
        generate::crates(program, self.mode, libraries, self.purpose)
    }

    /// How the path of each crate's root file ends, in the executable's debug information.
    pub fn root_files(&self, crates: &[Crate]) -> Result<Vec<PathBuf>> {
        let packages = self.packages(crates, &names::package_names(crates), carried_files().0)?;
        let file = |(module, (key, _)): (&Crate, _)| {
            Path::new(&cache::entry_name(key)).join(module.root_file())
        };
        Ok(crates.iter().zip(packages).map(file).collect())
    }

    fn key(&self, program: &Program, pins: &Pins) -> Result<Fingerprint> {
        let variant = (self.mode, self.purpose, self.keeps_symbols);
        Ok(Fingerprint::of([
            BUILD_ID.as_bytes(),
            &program.fingerprint().0,
            &self.toolchain.fingerprint()?.0,
            format!("{:?}", (variant, self.target.identity(), &pins.entries)).as_bytes(),
        ]))
    }

    /// Whether the program's Rust depends on something that only Cargo can tell has changed: a crate in
    /// a local directory, a variable or a file.
    fn has_other_inputs(&self, program: &Program) -> bool {
        let config = &self.toolchain.config;
        let is_patched = !config.keys_of("patch").is_empty() || config.get(&["paths"]).is_some();
        let reads = |text: &str| READING_MACROS.iter().any(|name| text.contains(name));
        program.units.iter().any(|unit| {
            unit.code.rust.crates.iter().any(|it| is_patched || it.is_local())
                || unit.code.rust.definitions.iter().any(|it| reads(&it.text))
        })
    }

    /// The key and the manifest of each crate's package. `carried` is the key of our own packages.
    fn packages(
        &self,
        crates: &[Crate],
        names: &[String],
        carried: Fingerprint,
    ) -> Result<Vec<(Fingerprint, String)>> {
        let beside = |key| format!("../{}", cache::entry_name(key));
        let path_to = |package: Carried| format!("{}/{}", beside(carried), package.place);
        let profile = profile::tables(crates, names, self)?;
        let mut packages: Vec<(Fingerprint, String)> = Vec::new();
        for (index, (module, name)) in crates.iter().zip(names).enumerate() {
            let locate = |other: usize| (names[other].clone(), beside(packages[other].0));
            let manifest = manifest::package(name, module, path_to, locate);
            let root_profile = (index + 1 == crates.len()).then_some(&profile);
            let context = format!("{BUILD_ID} {:?} {manifest}", (module.mode, root_profile));
            let key = Fingerprint::of([context.as_bytes(), &module.fingerprint.0]);
            let tables = root_profile.map_or(String::new(), |it| root_tables(key, it));
            packages.push((key, manifest + &tables));
        }
        Ok(packages)
    }

    /// Gives the directory of the executable's package.
    fn write_packages(&self, crates: &[Crate], pins: &Pins, lock: &Lock) -> Result<PathBuf> {
        let ((carried, files), names) = (carried_files(), names::package_names(crates));
        let mut dir = lock.package(carried, || files)?;
        for (module, (key, manifest)) in crates.iter().zip(self.packages(crates, &names, carried)?)
        {
            dir = lock.package(key, || {
                self.shell.detail("Generating", &module.title);
                [vec![("Cargo.toml".into(), manifest)], module.sources()].concat()
            })?;
        }
        // Cargo may rewrite a lock file, so it is no part of the package.
        let (path, text) =
            (dir.join("Cargo.lock"), lock_file::of_program(crates, &names, &pins.entries));
        files::replace(&path, text.as_bytes(), Kind::Data)
            .map_err(Error::cannot("write", &path))?;
        Ok(dir)
    }

    /// It runs in the user's directory, so that their toolchain and configuration apply as they would
    /// to any crate.
    fn run_cargo(&self, root: &Path, lock: &Lock) -> Result<(ExitStatus, Messages)> {
        let format = if self.shell.json { "json" } else { "json-diagnostic-rendered-ansi" };
        let mut cargo = metadata::cargo();
        cargo
            .args(["build", "--profile=scheme", &format!("--message-format={format}")])
            .args(self.shell.cargo_options())
            .args(self.flags.offline.then_some("--offline"))
            .args(self.target.option())
            .arg("--manifest-path")
            .arg(root.join("Cargo.toml"))
            .env("CARGO_TARGET_DIR", lock.target_dir())
            .env("CARGO_BUILD_BUILD_DIR", lock.target_dir())
            .env("CARGO_INCREMENTAL", "0")
            .stdin(lock.share())
            .stderr(Stdio::inherit());
        self.shell.detail("Running", format_args!("`{cargo:?}`"));
        let output = cargo.output().map_err(|cause| toolchain::missing(&cargo, cause))?;
        Ok((output.status, Messages::parse(&output.stdout)))
    }

    /// Shows rustc's errors and warnings.
    fn report(&self, messages: &Messages, program: &Program) {
        let texts = RustTexts::new(&program.units, &program.rust_files);
        for line in &messages.diagnostics {
            match texts.translate(&line["message"]) {
                Some(diagnostic) => self.shell.diagnostic(&diagnostic, self.file),
                None => self.shell.relay(line),
            }
        }
    }

    fn failure(&self, status: ExitStatus, messages: &Messages) -> Error {
        let file = self.file.display();
        let error = Error::new(format!("Cargo could not build `{file}` ({status})"));
        match self.toolchain.config.vendor_dir() {
            _ if messages.has_unresolved_path => error.help(NAMING_A_CRATE),
            Some((dir, setting)) if messages.is_empty => error
                .help(format!(
                    "{} has Cargo take crates only from `{}`, so the dependencies of the program \
                     and of its runtime must be vendored there",
                    setting.place(),
                    dir.display()
                ))
                .help(format!(
                    "to add them, run `cargo scheme emit {file} --out-dir DIR`, then \
                     `cargo vendor --sync DIR/Cargo.toml`"
                ))
                .help("`cargo scheme run --interpret` needs no crates"),
            None if messages.is_empty && self.flags.offline => {
                error.help("if a crate has yet to be fetched, build once without `--offline`")
            }
            _ => error,
        }
    }

    fn explain(&self, obstacle: &Obstacle) -> Error {
        match (obstacle, self.target.triple()) {
            (Obstacle::MissingLinker(linker), target) => {
                Error::new(format!("cannot find the linker `{linker}`"))
                    .help(match target {
                        Some(target) => format!("install one for the target, and name it as `target.{target}.linker` in `.cargo/config.toml`"),
                        None => "Rust links with a C toolchain: install gcc or clang, Xcode's or Visual Studio's tools".into(),
                    })
                    .help("`cargo scheme run --interpret` needs no linker")
            }
            (Obstacle::MissingTarget, target) => {
                let target = target.unwrap_or("TARGET");
                Error::new("Rust's standard library is not installed for the target")
                    .help(format!("`rustup target add {target}` installs it"))
            }
            (Obstacle::NoRoom(words), _) => {
                self.cache.unwritable()(io::Error::new(io::ErrorKind::StorageFull, *words))
            }
        }
    }
}

/// The path and text of each file of our own packages, and the key of them all.
fn carried_files() -> (Fingerprint, Vec<(String, String)>) {
    let files = Vec::from_iter(Carried::all().flat_map(|it| it.files(it.place)));
    let parts = files.iter().flat_map(|(path, text)| [path.as_bytes(), text.as_bytes()]);
    (Fingerprint::of(parts), files)
}

/// What the executable's manifest has besides a package.
fn root_tables(key: Fingerprint, profile: &str) -> String {
    // Cargo tells the roots of workspaces apart by name alone, not by where they are.
    format!(
        "
[[bin]]
name = \"program_{}\"
path = \"src/main.rs\"

[workspace]

{profile}",
        cache::entry_name(key)
    )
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
