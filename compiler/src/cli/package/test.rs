//! `cargo scheme test`.
//!
//! Each test file is a program, and gets a `cargo scheme run` of its own.

use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::{env, fs};

use cargo_scheme_expander::harness::{RESULTS_VARIABLE, Tally};

use super::{Package, TESTS, is_test, relay, sources_under};
use crate::cli::arguments::{Engine, Flags};
use crate::cli::cache::Cache;
use crate::cli::cargo::{Target, Toolchain};
use crate::cli::error::{Error, Result};
use crate::cli::files::TEMPORARY_PREFIX;
use crate::cli::shell::Shell;
use crate::generate::Mode;

/// Runs every test file, whichever of them fail.
pub fn test(paths: &[PathBuf], flags: &Flags, engine: Engine, shell: &Shell) -> Result<i32> {
    let package =
        if paths.is_empty() { Some(Package::required("PATH")?) } else { Package::around() };
    let files = match &package {
        Some(package) if paths.is_empty() => test_files(&[package.root.join(TESTS)])?,
        _ => test_files(paths)?,
    };
    let targets = match engine {
        Engine::Interpreter => vec![Target::Host],
        Engine::Native(_) => {
            Target::chosen(flags.target.as_deref(), &Toolchain::load(&Cache::locate()?)?)?
        }
    };
    let (mut total, mut faults) = (Tally::default(), Vec::new());
    for (target, file) in targets.iter().flat_map(|it| files.iter().map(move |file| (it, file))) {
        let title = match target.triple().filter(|_| targets.len() > 1) {
            Some(triple) => format!("{} for {triple}", file.display()),
            None => file.display().to_string(),
        };
        shell.status("Testing", &title);
        let (tally, status) = run(command(file, package.as_ref(), target, flags, engine, shell)?)?;
        faults.extend(tally.fault(status).map(|fault| format!("\n{title}: {fault}")));
        total.add(&tally);
    }
    shell.status("Tested", total);
    if faults.is_empty() {
        return Ok(0);
    }
    let (failed, all) = (faults.len(), files.len() * targets.len());
    Err(Error::new(format!("{failed} of {all} test files failed{}", faults.concat())))
}

/// Files stand for themselves, and directories for the `.scm` files under them.
fn test_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_file() {
            files.push(path.clone());
            continue;
        }
        let mut found = sources_under(path)?;
        found.retain(|file| is_test(file));
        if found.is_empty() {
            return Err(Error::new(format!("there are no tests in `{}`", path.display())).help(
                "a test is a program that imports `(srfi 64)`, in a file that ends in `.scm`",
            ));
        }
        files.extend(found);
    }
    Ok(files)
}

/// As under Cargo, a package's tests run in its root.
fn command(
    file: &Path,
    package: Option<&Package>,
    target: &Target,
    flags: &Flags,
    engine: Engine,
    shell: &Shell,
) -> Result<Command> {
    let root = package.map(|package| &*package.root).filter(|root| !root.as_os_str().is_empty());
    let from_root = |path: &Path| match root {
        Some(root) => root_relative(path, root),
        None => Ok(path.to_owned()),
    };
    let this = env::current_exe()
        .map_err(|cause| Error::new(format!("cannot find this command's own file: {cause}")))?;
    let mut command = Command::new(this);
    command.arg("run").args(shell.cargo_options()).args(flags.cargo_options());
    command.args(flags.language.prefers_built_in_srfis.then_some("--built-in-srfis"));
    command.args(shell.json.then_some("--message-format=json"));
    command.args(match engine {
        Engine::Interpreter => Some("--interpret"),
        Engine::Native(Mode::Optimised) => Some("--release"),
        Engine::Native(Mode::Quick) => None,
    });
    command.args(target.option());
    command.args(flags.language.dialect.map(|it| format!("--dialect={it:?}").to_lowercase()));
    for dir in &flags.language.library_dirs {
        command.arg("-L").arg(operand(from_root(dir)?));
    }
    command.args(package.into_iter().flat_map(|_| ["-L", TESTS]));
    command.arg(operand(from_root(file)?)).stdin(Stdio::null());
    if let Some(root) = root {
        command.current_dir(root);
    }
    Ok(command)
}

fn root_relative(path: &Path, root: &Path) -> Result<PathBuf> {
    match path.strip_prefix(root) {
        Ok(within) if !within.as_os_str().is_empty() => Ok(within.to_owned()),
        _ => path::absolute(path).map_err(Error::cannot("find", path)),
    }
}

/// `path` in a form that cannot be taken for an option.
fn operand(path: PathBuf) -> PathBuf {
    if path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        Path::new(".").join(path)
    } else {
        path
    }
}

/// The results of one test file, and how it ended.
fn run(mut command: Command) -> Result<(Tally, ExitStatus)> {
    let results = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempfile();
    let results = results.map_err(Error::cannot("write to", &env::temp_dir()))?.into_temp_path();
    let this = PathBuf::from(command.env(RESULTS_VARIABLE, &results).get_program());
    let status = relay::status(command).map_err(Error::cannot("run", &this))?;
    let lines = fs::read_to_string(&results).map_err(Error::cannot("read", &results))?;
    Ok((Tally::of(&lines), status))
}
