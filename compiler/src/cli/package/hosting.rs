//! Running Scheme inside the package's own crate, because its Rust names `crate` or a dependency.
//!
//! The package's program is the executable that Cargo builds anyway. Anything else is requested of
//! `build.rs`, which makes it a unit test.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use cargo_scheme_expander::harness::options_for_one_test;
use cargo_scheme_expander::{Options, Program, Unit};
use serde_json::Value;

use super::{Configuration, Package, TOO_OLD, relay};
use crate::build::settings::{ENTRY, Request, Settings};
use crate::cli::arguments::Flags;
use crate::cli::cargo::{self, Target, Toolchain};
use crate::cli::error::{Error, Result};
use crate::cli::executable;
use crate::cli::shell::Shell;
use crate::generate::Mode;
use crate::metadata::{self, crate_name, is_same_file, items};
use crate::rust_paths;

/// How the package's crate is to be built.
pub struct Hosting<'a> {
    pub configuration: &'a Configuration,
    pub package: &'a Package,
    pub mode: Mode,
    pub target: &'a Target,
    pub flags: &'a Flags,
    pub toolchain: &'a Toolchain<'a>,
    pub shell: &'a Shell,
}

impl Configuration {
    /// The package, if `program` has Rust that can be compiled only there.
    pub fn host_for(&self, program: &Program) -> Option<&Package> {
        let needs_package = |unit: &Unit| {
            let rust = &unit.code.rust;
            let is_supplied =
                |root: &str| rust.crates.iter().any(|it| crate_name(it.name.as_str()) == root);
            let mut roots = rust.definitions.iter().flat_map(|it| rust_paths::roots(&it.text));
            roots.any(|it| {
                it == "crate" || (self.dependencies.crates.contains(&it) && !is_supplied(&it))
            })
        };
        let package = self.package.as_ref().filter(|it| it.build_script().is_some())?;
        program.units.iter().any(|unit| needs_package(unit)).then_some(package)
    }
}

impl Hosting<'_> {
    /// Runs `program`, which has been expanded from `file` with `options`, and gives its exit status.
    pub fn run(
        &self,
        program: &Program,
        file: &Path,
        options: &Options,
        arguments: &[OsString],
    ) -> Result<i32> {
        if let Some(executable) = self.own_executable(file)? {
            let mut command = cargo::command(&executable, self.target, self.toolchain)?;
            executable::relocate_sources(&mut command, program);
            return executable::run(command.args(arguments), &executable, file);
        }
        let words = [file.as_os_str()].into_iter().chain(arguments.iter().map(AsRef::as_ref));
        let words = words.map(|word| word.to_string_lossy().into_owned()).collect();
        let settings = Settings { program: Some(absolute(file)?), ..self.settings(options)? };
        let mut command = self.unit_test(&Request::Run(settings, words))?;
        executable::relocate_sources(&mut command, program);
        let status = relay::status_of_unit_test(command).map_err(Error::cannot("run", file))?;
        Ok(status.code().unwrap_or(1))
    }

    /// The command that starts the evaluating half of a REPL.
    pub fn listener(&self, options: &Options) -> Result<Command> {
        self.unit_test(&Request::Listen(self.settings(options)?))
    }

    /// The executable of `file`, if that is the package's program.
    pub fn own_executable(&self, file: &Path) -> Result<Option<PathBuf>> {
        let is_own =
            self.configuration.settings.program.as_ref().is_some_and(|it| is_same_file(it, file));
        if !is_own || self.targets()?.iter().filter(|kind| *kind == "bin").count() != 1 {
            return Ok(None);
        }
        Ok(self.executables(self.package.cargo("build", self.flags)?.arg("--bins"))?.pop())
    }

    fn settings(&self, options: &Options) -> Result<Settings> {
        Ok(Settings {
            library_dirs: options
                .library_dirs
                .iter()
                .map(|it| absolute(it))
                .collect::<Result<_>>()?,
            program: None,
            is_script: options.is_script,
            dialect: options.dialect.map(|it| format!("{it:?}").to_lowercase()),
            features: self.configuration.settings.features.clone(),
            prefers_built_in_srfis: options.prefers_built_in_srfis,
        })
    }

    /// The command that runs the test which `request` adds, in whichever crate includes the modules.
    fn unit_test(&self, request: &Request) -> Result<Command> {
        let (mut cargo, targets) = (self.package.cargo("test", self.flags)?, self.targets()?);
        cargo.arg("--no-run").args(targets.iter().any(|it| it == "bin").then_some("--bins"));
        cargo.args(targets.iter().any(|it| it.ends_with("lib")).then_some("--lib"));
        self.package.request(&mut cargo, request)?;
        for executable in self.executables(&mut cargo)? {
            let command = || cargo::command(&executable, self.target, self.toolchain);
            let list =
                command()?.args(["--list", "--format=terse", ENTRY]).stdin(Stdio::null()).output();
            let list = list.map_err(Error::cannot("run", &executable))?.stdout;
            if let Some((name, _)) = String::from_utf8_lossy(&list).split_once(": test") {
                let mut command = command()?;
                command.args(options_for_one_test(name));
                return Ok(command);
            }
        }
        Err(Error::new("the package's crate does not take Scheme from the command")
            .help(format!("either it has no `include_modules!()`, or {TOO_OLD}")))
    }

    /// The kind of each of the package's targets.
    fn targets(&self) -> Result<Vec<String>> {
        let root = &self.package.root;
        let metadata = metadata::ask(root, &["--no-deps", "--offline"]).map_err(Error::new)?;
        let targets =
            metadata::package_in(&metadata, root).into_iter().flat_map(|it| items(&it["targets"]));
        Ok(targets.flat_map(|target| metadata::strings(&target["kind"])).collect())
    }

    /// Runs `cargo`, which shows its own errors, and gives the executables that it has made.
    fn executables(&self, cargo: &mut Command) -> Result<Vec<PathBuf>> {
        let format = if self.shell.json { "json" } else { "json-render-diagnostics" };
        cargo.arg(format!("--message-format={format}")).args(self.shell.cargo_options());
        cargo
            .args(self.target.option())
            .args((self.mode == Mode::Optimised).then_some("--release"));
        self.shell.detail("Running", format_args!("`{cargo:?}`"));
        let output = cargo.stdin(Stdio::null()).stderr(Stdio::inherit()).output();
        let output = output.map_err(|cause| cargo::missing(cargo, cause))?;
        let lines = output.stdout.split(|&byte| byte == b'\n');
        let messages = Vec::from_iter(lines.flat_map(serde_json::from_slice::<Value>));
        messages.iter().filter(|it| it["message"].is_object()).for_each(|it| self.shell.relay(it));
        if !output.status.success() {
            return Err(Error::new(format!(
                "Cargo could not build the package ({})",
                output.status
            )));
        }
        Ok(messages.iter().filter_map(|it| it["executable"].as_str()).map(PathBuf::from).collect())
    }
}

fn absolute(path: &Path) -> Result<PathBuf> {
    path::absolute(Path::new(".").join(path)).map_err(Error::cannot("find", path))
}
