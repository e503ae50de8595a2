//! How `cargo run` would start an executable: through its target's runner, and with the `[env]` table.

use std::env;
use std::path::Path;
use std::process::Command;

use cargo_platform::{Cfg, CfgExpr};

use super::config::{Config, Setting};
use super::target::Target;
use super::toolchain::Toolchain;
use crate::cli::error::{Error, Result};

/// The command that starts `executable`, still without the program's own arguments.
pub fn command(executable: &Path, target: &Target, toolchain: &Toolchain) -> Result<Command> {
    let mut command = Command::new(executable);
    if let Some(runner) = runner(target, toolchain)? {
        let words = runner.words()?;
        let (program, options) = words.split_first().ok_or_else(|| runner.is_not("a command"))?;
        command = Command::new(runner.program(program));
        command.args(options).arg(executable);
    }
    add_environment(&mut command, &toolchain.config)?;
    Ok(command)
}

/// That of the target's triple, or else that of the one `cfg(…)` which holds there.
fn runner(target: &Target, toolchain: &Toolchain) -> Result<Option<Setting>> {
    let config = &toolchain.config;
    let triple = match target.triple() {
        Some(triple) => triple.to_owned(),
        None => toolchain.host().unwrap_or_default(),
    };
    if let Some(runner) = config.get(&["target", &triple, "runner"]) {
        return Ok(Some(runner));
    } else if conditional(config, "runner").next().is_none() {
        return Ok(None);
    }
    // Flags may add to what holds, and what holds may choose flags. Cargo, too, goes round twice.
    let mut cfg = Vec::new();
    for _ in 0..2 {
        let lines = toolchain.cfg(target, &rustflags(config, &triple, &cfg)?)?;
        cfg = lines.lines().filter_map(|line| line.parse().ok()).collect();
    }
    let mut runners = conditional(config, "runner")
        .filter(|(condition, _)| CfgExpr::matches_key(condition, &cfg))
        .filter_map(|(_, settings)| settings.last());
    match (runners.next(), runners.next()) {
        (Some(first), Some(second)) => {
            Err(Error::new(format!("more than one runner is configured for `{triple}`"))
                .help(format!("one is {}", first.place()))
                .help(format!("another is {}", second.place())))
        }
        (runner, _) => Ok(runner.cloned()),
    }
}

/// The condition of each `target.'cfg(…)'` table that sets `key`, and its settings.
fn conditional<'a>(
    config: &'a Config,
    key: &'a str,
) -> impl Iterator<Item = (&'a str, &'a [Setting])> {
    let conditions = config.keys_of("target").into_iter().filter(|it| it.starts_with("cfg("));
    let tables = conditions.map(move |it| (it, config.in_files(&["target", it, key])));
    tables.filter(|(_, settings)| !settings.is_empty())
}

/// The flags that Cargo gives rustc where `cfg` holds. Of their four sources, the first that is set counts.
fn rustflags(config: &Config, triple: &str, cfg: &[Cfg]) -> Result<Vec<String>> {
    if let Ok(flags) = env::var("CARGO_ENCODED_RUSTFLAGS") {
        return Ok(flags.split_terminator('\x1f').map(str::to_owned).collect());
    } else if let Ok(flags) = env::var("RUSTFLAGS") {
        return Ok(flags.split_whitespace().map(str::to_owned).collect());
    }
    let mut settings = config.joined(&["target", triple, "rustflags"]);
    let chosen = conditional(config, "rustflags").filter(|it| CfgExpr::matches_key(it.0, cfg));
    settings.extend(chosen.flat_map(|(_, settings)| settings).cloned());
    if settings.is_empty() {
        settings = config.joined(&["build", "rustflags"]);
    }
    let words = settings.iter().map(Setting::words).collect::<Result<Vec<_>>>()?;
    Ok(words.concat().into_iter().map(str::to_owned).collect())
}

/// A variable that is already set keeps its value, unless the table says `force`.
fn add_environment(command: &mut Command, config: &Config) -> Result<()> {
    for name in config.keys_of("env") {
        let given = |key: &[&str]| config.in_files(&[&["env", name], key].concat()).last();
        let is_on = |key| given(&[key]).is_some_and(|it| it.value.as_bool() == Some(true));
        let Some(setting) = given(&["value"]).or(given(&[])) else { continue };
        let value = setting.value.as_str().ok_or_else(|| setting.is_not("a string"))?;
        if is_on("force") || env::var_os(name).is_none() {
            command.env(name, if is_on("relative") { setting.path(value) } else { value.into() });
        }
    }
    Ok(())
}
