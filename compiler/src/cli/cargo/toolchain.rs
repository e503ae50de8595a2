//! Cargo and rustc: how they are called, and what about them an executable depends on.

use std::cell::OnceCell;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use cargo_scheme_expander::Fingerprint;

use super::config::{Config, ancestors, home};
use super::target::Target;
use crate::cli::cache::{Cache, Shelf};
use crate::cli::error::{Error, Result};

/// The rustc and the configuration that Cargo would use in the working directory.
///
/// Asking rustc takes longer than all the rest of running a cached program, so its answers are kept.
pub struct Toolchain<'a> {
    pub(super) config: Config,
    rustc: OsString,
    cache: &'a Cache,
    version: OnceCell<String>,
}

fn program(variable: &str) -> Option<OsString> {
    env::var_os(variable).filter(|name| !name.is_empty())
}

/// The error for a tool that did not start.
pub fn missing(tool: &Command, cause: io::Error) -> Error {
    Error::cannot("run", Path::new(tool.get_program()))(cause)
        .help("compiling needs `cargo` and `rustc`, which https://rustup.rs installs")
        .help("`cargo scheme run --interpret` needs neither")
}

impl Toolchain<'_> {
    pub fn load(cache: &Cache) -> Result<Toolchain<'_>> {
        let config = Config::load()?;
        let configured = || {
            let setting = config.get(&["build", "rustc"])?;
            Some(setting.program(setting.value.as_str()?).into())
        };
        let rustc = program("RUSTC").or_else(configured).unwrap_or_else(|| "rustc".into());
        Ok(Toolchain { config, rustc, cache, version: OnceCell::new() })
    }

    /// A hash of rustc's version and of the settings that change what Cargo builds with it.
    pub fn fingerprint(&self) -> Result<Fingerprint> {
        let is_relevant = |name: &OsStr| name.to_str().is_some_and(changes_the_build);
        let mut variables: Vec<_> = env::vars_os().filter(|(name, _)| is_relevant(name)).collect();
        variables.sort();
        let (variables, files) = (format!("{variables:?}"), self.config.affecting_builds());
        Ok(Fingerprint::of([self.version()?, &variables, &files].map(str::as_bytes)))
    }

    /// The triple of the machine that rustc runs on.
    pub fn host(&self) -> Result<String> {
        let host = self.version()?.lines().find_map(|line| line.strip_prefix("host: "));
        host.map(str::to_owned).ok_or_else(|| Error::new("`rustc -vV` does not name its host"))
    }

    /// The 89 of Rust 1.89.
    pub(super) fn minor_version(&self) -> Result<u32> {
        Ok(self.version()?.split('.').nth(1).and_then(|it| it.parse().ok()).unwrap_or(0))
    }

    /// What `rustc --print=cfg` prints for `target` with these `flags`.
    pub(super) fn cfg(&self, target: &Target, flags: &[String]) -> Result<String> {
        let question = format!("{:?}", (self.version()?, target.identity(), flags));
        let key = Fingerprint::of([question.as_bytes()]);
        let entry = |cfg: &str| format!("{}\n{cfg}", Fingerprint::of([&key.0[..], cfg.as_bytes()]));
        let kept = self.kept(key);
        if let Some((_, cfg)) = kept.split_once('\n').filter(|(_, cfg)| kept == entry(cfg)) {
            return Ok(cfg.to_owned());
        }
        let option = target.option();
        let arguments = option.iter().chain(flags).map(String::as_str);
        let cfg = self
            .ask(&Vec::from_iter(["--print=cfg"].into_iter().chain(arguments)))
            .map_err(|error| error.help("`rustc --print target-list` lists the targets"))?;
        self.keep(key, &entry(&cfg));
        Ok(cfg)
    }

    /// What `rustc -vV` prints.
    fn version(&self) -> Result<&str> {
        if let Some(version) = self.version.get() {
            return Ok(version);
        }
        let version = self.find_version()?;
        Ok(self.version.get_or_init(|| version))
    }

    /// It is kept for as long as nothing that chooses a rustc changes, nor the one chosen.
    fn find_version(&self) -> Result<String> {
        let key = Fingerprint::of([choice_of_rustc(&self.rustc).as_bytes()]);
        let entry = |sysroot: &str, version: &str| {
            let rustc =
                Path::new(sysroot).join("bin/rustc").with_extension(env::consts::EXE_EXTENSION);
            let seal = Fingerprint::of([stamp(&rustc).as_bytes(), version.as_bytes()]);
            format!("{seal}\n{sysroot}\n{version}")
        };
        let kept = self.kept(key);
        if let [_, sysroot, version] = kept.splitn(3, '\n').collect::<Vec<_>>()[..]
            && kept == entry(sysroot, version)
        {
            return Ok(version.to_owned());
        }
        let (sysroot, version) = (self.ask(&["--print=sysroot"])?, self.ask(&["-vV"])?);
        self.keep(key, &entry(sysroot.trim_end(), &version));
        Ok(version)
    }

    fn ask(&self, arguments: &[&str]) -> Result<String> {
        let mut rustc = Command::new(&self.rustc);
        let output = rustc.args(arguments).stdin(Stdio::null()).output();
        let output = output.map_err(|cause| missing(&rustc, cause))?;
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let complaint =
                complaint.lines().next().unwrap_or_default().trim_start_matches("error: ");
            return Err(Error::new(format!("`rustc {}` failed: {complaint}", arguments.join(" "))));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn kept(&self, key: Fingerprint) -> String {
        let entry = self.cache.read(Shelf::Toolchains, key).unwrap_or_default();
        String::from_utf8_lossy(&entry).into_owned()
    }

    fn keep(&self, key: Fingerprint, entry: &str) {
        // A cache that cannot be written may still hold the executable.
        let _ = self.cache.write(Shelf::Toolchains, key, entry.as_bytes());
    }
}

fn changes_the_build(variable: &str) -> bool {
    let is_cargos = variable.starts_with("CARGO_");
    variable.ends_with("RUSTFLAGS")
        || ["CARGO_PROFILE_", "CARGO_UNSTABLE_"].iter().any(|it| variable.starts_with(it))
        || (is_cargos && variable.ends_with("_LINKER"))
        || matches!(
            variable.trim_start_matches("CARGO_BUILD_"),
            "RUSTC_BOOTSTRAP" | "RUSTC_WRAPPER" | "RUSTC_WORKSPACE_WRAPPER"
        )
}

/// The state of all that the search path and rustup consult to find a rustc.
fn choice_of_rustc(name: &OsStr) -> String {
    let search_path = env::var_os("PATH").unwrap_or_default();
    let candidates = env::split_paths(&search_path).flat_map(|dir| {
        [dir.join(name), dir.join(name).with_extension(env::consts::EXE_EXTENSION)]
    });
    let overrides =
        ancestors().flat_map(|dir| [dir.join("rust-toolchain.toml"), dir.join("rust-toolchain")]);
    let settings = home("RUSTUP_HOME", ".rustup").map(|dir| dir.join("settings.toml"));
    let stamps: String = candidates.chain(overrides).chain(settings).map(|it| stamp(&it)).collect();
    format!("{:?}", (name, env::var_os("RUSTUP_TOOLCHAIN"), env::current_dir().ok(), stamps))
}

/// Changes when the file is replaced, and is empty if there is none.
pub fn stamp(file: &Path) -> String {
    let describe = |it: fs::Metadata| format!("{:?}", (file, it.len(), it.modified().ok()));
    fs::metadata(file).map(describe).unwrap_or_default()
}
