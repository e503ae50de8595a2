//! The platform that a program is compiled for.

use std::path::Path;
use std::{env, fs};

use cargo_scheme_runtime::data::features::{self, Platform};

use super::config::Setting;
use super::toolchain::Toolchain;
use crate::cli::error::Result;

#[derive(Clone, PartialEq, Debug)]
pub enum Target {
    /// This machine, which nothing has named.
    Host,
    /// A triple, or the path of a specification, as `--target` takes it.
    Named(String),
}

/// What `cond-expand` takes to be true on this machine.
pub fn host_features() -> Vec<String> {
    features::features().into_iter().map(str::to_owned).collect()
}

impl Target {
    /// That of `--target`, or else those of Cargo's `build.target`. There is at least one.
    pub fn chosen(option: Option<&str>, toolchain: &Toolchain) -> Result<Vec<Target>> {
        let mut names = Vec::from_iter(option.map(str::to_owned));
        if names.is_empty() {
            for setting in toolchain.config.joined(&["build", "target"]) {
                names.extend(setting.strings()?.into_iter().map(|name| located(name, &setting)));
            }
        }
        let mut targets = Vec::new();
        for name in names {
            let target = Target::Named(if name == "host-tuple" { toolchain.host()? } else { name });
            if !targets.contains(&target) {
                targets.push(target);
            }
        }
        Ok(if targets.is_empty() { vec![Target::Host] } else { targets })
    }

    /// The option that chooses it, for Cargo, rustc or this command.
    pub fn option(&self) -> Option<String> {
        let Target::Named(name) = self else { return None };
        Some(format!("--target={name}"))
    }

    /// What Cargo's `target` table calls it, if it is named.
    pub fn triple(&self) -> Option<&str> {
        let Target::Named(name) = self else { return None };
        let stem = || Path::new(name).file_stem()?.to_str();
        if is_specification(name) { stem() } else { Some(name) }
    }

    /// What an executable depends on: its name, and the text of its specification if it has one.
    pub fn identity(&self) -> String {
        let specification = match self {
            Target::Named(name) if is_specification(name) => fs::read_to_string(name).ok(),
            _ => None,
        };
        format!("{:?}", (self, specification))
    }

    /// How the name of an executable ends there.
    pub fn suffix(&self) -> &'static str {
        match self.triple() {
            None => env::consts::EXE_SUFFIX,
            Some(triple) if triple.contains("-windows") => ".exe",
            Some(triple) if triple.starts_with("wasm") => ".wasm",
            Some(_) => "",
        }
    }

    /// What `cond-expand` takes to be true there.
    pub fn features(&self, toolchain: &Toolchain) -> Result<Vec<String>> {
        if *self == Target::Host {
            return Ok(host_features());
        }
        let cfg = toolchain.cfg(self, &[])?;
        let setting = |name: &str| {
            let mut settings = cfg.lines().filter_map(|line| line.split_once('='));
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
}

fn is_specification(name: &str) -> bool {
    name.ends_with(".json")
}

/// `name`, but that the path of a specification starts from where `setting` was given.
fn located(name: &str, setting: &Setting) -> String {
    if is_specification(name) { setting.path(name).display().to_string() } else { name.into() }
}
