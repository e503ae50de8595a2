//! The settings that a package's `build.rs` gives to `Build`.
//!
//! Most scripts are one chain of calls on literals, and are only read. Cargo must build and run any other.

use std::process::Stdio;
use std::{env, fs};

use syn::{Expr, ExprLit, Item, Lit, Stmt};

use super::Package;
use crate::Build;
use crate::build::settings::{Request, Settings};
use crate::cli::arguments::Flags;
use crate::cli::cargo;
use crate::cli::error::{Error, Result};
use crate::cli::files::TEMPORARY_PREFIX;
use crate::cli::shell::Shell;

/// With paths from the current directory.
pub fn settings(package: &Package, flags: &Flags, shell: &Shell) -> Result<Settings> {
    let Some(text) = package.build_script() else { return Ok(Settings::default()) };
    if let Some(build) = read(&text, package) {
        return Ok(build.settings());
    }
    let mut settings = ask(package, flags, shell)?;
    for path in settings.library_dirs.iter_mut().chain(&mut settings.program) {
        *path = package.root.join(&*path);
    }
    Ok(settings)
}

/// The same, if reading the script is enough.
pub fn legible_settings(package: &Package) -> Option<Settings> {
    Some(read(&package.build_script()?, package)?.settings())
}

fn read(text: &str, package: &Package) -> Option<Build> {
    let file = syn::parse_file(text).ok()?;
    let mut items = file.items.iter().filter(|item| !matches!(item, Item::Use(_)));
    let (Some(Item::Fn(main)), None) = (items.next(), items.next()) else { return None };
    match &main.block.stmts[..] {
        // The second can only be the result.
        [Stmt::Expr(chain, _)] | [Stmt::Expr(chain, _), Stmt::Expr(Expr::Call(_), None)] => {
            follow(chain, package)
        }
        _ => None,
    }
}

/// The `Build` that a chain of calls makes.
fn follow(chain: &Expr, package: &Package) -> Option<Build> {
    let call = match chain {
        Expr::Try(tried) => return follow(&tried.expr, package),
        Expr::Call(start) => {
            let Expr::Path(function) = &*start.func else { return None };
            let mut names = function.path.segments.iter().rev().map(|it| &it.ident);
            return (names.next()? == "new" && names.next()? == "Build").then(Build::new);
        }
        Expr::MethodCall(call) => call,
        _ => return None,
    };
    let mut build = follow(&call.receiver, package)?;
    let text = || match call.args.first()? {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    };
    let path = || Some(package.root.join(text()?));
    match &*call.method.to_string() {
        "dir" => build.dir(path()?),
        "file" => build.file(path()?),
        "program" => build.program(path()?),
        "library_dir" => build.library_dir(path()?),
        "dialect" => build.dialect(&text()?),
        "feature" => build.feature(&text()?),
        "built_in_srfis" => build.built_in_srfis(),
        "tests" | "with_eval" | "compile" | "unwrap" | "expect" => &mut build,
        _ => return None,
    };
    Some(build)
}

/// The script answers and then fails, so that Cargo goes no further.
fn ask(package: &Package, flags: &Flags, shell: &Shell) -> Result<Settings> {
    let answer = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempfile();
    let answer = answer.map_err(Error::cannot("write to", &env::temp_dir()))?.into_temp_path();
    let mut command = package.cargo("build", flags)?;
    package.request(&mut command, &Request::Settings(answer.to_path_buf()))?;
    shell.status("Asking", package.root.join("build.rs").display());
    let output = command.arg("--quiet").stdin(Stdio::null()).output();
    let output = output.map_err(|cause| cargo::missing(&command, cause))?;
    match fs::read_to_string(&answer).unwrap_or_default().parse() {
        Ok(json) => Ok(Settings::from_json(&json)),
        Err(_) if output.status.success() => Err(Error::new(super::TOO_OLD)),
        Err(_) => Err(Error::new(String::from_utf8_lossy(&output.stderr).trim_end())),
    }
}
