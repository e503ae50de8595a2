//! The profile of a build in the cache. Under `--release`, what the user has set for Cargo's own
//! `release` profile takes the place of our settings.

use toml::Value;

use super::Builder;
use super::manifest::{self, quoted};
use crate::cli::error::Result;
use crate::generate::{Crate, Mode, Purpose};

/// From Rust 1.92 on, code has the tables that a profiler walks its stack by even if a panic aborts.
const ALWAYS_HAS_UNWIND_TABLES: u32 = 92;

/// The tables of the profile `scheme`, for a program of `crates`.
pub fn tables(crates: &[Crate], names: &[String], builder: &Builder) -> Result<String> {
    let Builder { mode, purpose, keeps_symbols, toolchain, .. } = *builder;
    let users = |key: &str| {
        let setting = toolchain.config.get(&["profile", "release", key]);
        setting.filter(|_| mode == Mode::Optimised).map(|setting| spelled(&setting.value))
    };
    // Whoever asks for debug information does not want it stripped.
    let has_debug = users("debug").is_some_and(|it| !matches!(&*it, "false" | "0" | "\"none\""));
    let strip = users("strip").unwrap_or_else(|| (!has_debug).to_string());

    // A key that is left out is inherited, and Cargo itself then reads the user's setting.
    let mut tables = String::from("[profile.scheme]\ninherits = \"release\"\n");
    let must_unwind =
        purpose == Purpose::Profile && toolchain.minor_version()? < ALWAYS_HAS_UNWIND_TABLES;
    let settings = manifest::PROFILE.lines().chain([manifest::panic_setting(crates, must_unwind)]);
    for (key, ours) in settings.filter_map(|line| line.split_once(" = ")) {
        if users(key).is_none() {
            tables += &format!("{key} = {}\n", if key == "strip" { &strip } else { ours });
        }
    }
    // Only the generated crates need to know of this, so the runtime is not compiled again.
    let (strip, debug) = match keeps_symbols {
        true if !has_debug => ("false", "debug = \"line-tables-only\"\n"),
        true => ("false", ""),
        false => (&*strip, ""),
    };
    for (module, name) in crates.iter().zip(names) {
        let setting = match module.mode {
            Mode::Quick => "opt-level = 0\n",
            // Its code is one module in any case. With more units, LLVM would optimise it twice.
            Mode::Optimised if users("codegen-units").is_none() => "codegen-units = 1\n",
            Mode::Optimised => "",
        };
        // An override does not inherit `strip`.
        tables += &format!("\n[profile.scheme.package.{name}]\n{setting}{debug}strip = {strip}\n");
    }
    Ok(tables)
}

/// A setting as TOML. An environment variable gives booleans and numbers as strings.
fn spelled(value: &Value) -> String {
    match value {
        Value::Boolean(value) => value.to_string(),
        Value::Integer(value) => value.to_string(),
        Value::String(text) if matches!(&**text, "true" | "false" | "0") => text.clone(),
        other => quoted(other.as_str().unwrap_or_default()),
    }
}
