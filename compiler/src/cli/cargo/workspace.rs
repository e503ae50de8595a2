//! A program as a Cargo workspace that stands alone.
//!
//! The executable's package is the root, each other module is in `modules/`, and the parts of the runtime
//! that the program uses are in `runtime/`, with the expander beside them if it evaluates code.
//! An inventory tells a later `emit` which files are its own to replace or remove.

use std::path::Path;
use std::{fs, io};

use cargo_scheme_expander::Program;

use super::carried::Carried;
use super::{Pins, lock_file, manifest, names};
use crate::cli::error::{Error, Result};
use crate::cli::files::{self, Kind, Staged, if_present};
use crate::cli::inventory::Inventory;
use crate::cli::shell::Shell;
use crate::generate::{self, Crate, Mode, Purpose, Whole};

const INVENTORY: &str = ".cargo-scheme-files";

pub fn emit(program: &Program, mut pins: Pins, dir: &Path, shell: &Shell) -> Result<()> {
    let files = workspace_files(program, &pins, shell);
    let (old, new) = (Inventory::read(&dir.join(INVENTORY)), Inventory::of(&files));
    let changed = files.iter().filter(|(path, _)| !new.is_intact(dir, path));
    let changed: Vec<_> = changed.map(|(path, text)| (path.as_str(), text.as_str())).collect();
    let is_foreign = |path: &str| {
        dir.join(path).symlink_metadata().is_ok_and(|it| !it.is_file() || !old.contains(path))
    };
    if let Some((path, _)) = changed.iter().find(|(path, _)| is_foreign(path)) {
        let path = dir.join(path);
        return Err(Error::new(format!("`{}` is in the way", path.display()))
            .help("`emit` replaces only files that it wrote; choose another `--out-dir`"));
    }

    // Nothing is replaced until all is written, so a full disk leaves the earlier files whole.
    let stage =
        |(path, text): &(&str, &str)| Staged::new(&dir.join(path), text.as_bytes(), Kind::Data);
    let staged = changed.iter().map(stage).collect::<io::Result<Vec<_>>>();
    let staged = staged.map_err(Error::cannot("write to", dir))?;
    // The inventory names a file before it exists and until it is gone, whenever this is killed.
    record(dir, &old.union(&new))?;
    staged.into_iter().try_for_each(Staged::commit).map_err(Error::cannot("write to", dir))?;
    for path in old.paths().filter(|path| !new.contains(path) && old.is_intact(dir, path)) {
        remove_with_empty_parents(dir, Path::new(path))?;
    }
    record(dir, &new)?;
    if !pins.resolve(dir)? {
        shell.warn("Cargo could not resolve the crates of `rust-crate`, so the first build will");
    }
    Ok(())
}

fn workspace_files(program: &Program, pins: &Pins, shell: &Shell) -> Vec<(String, String)> {
    let crates = generate::crates(program, Mode::Optimised, Whole::None, Purpose::Run);
    let names = names::package_names(&crates);
    let carried = Carried::needed_by(&crates).into_iter();
    let mut files = Vec::from_iter(carried.flat_map(|package| package.files(place(package))));
    for (_, manifest) in files.iter_mut().filter(|(path, _)| path == "expander/Cargo.toml") {
        *manifest = manifest.replace("\"../../runtime\"", "\"../runtime\"");
    }
    for (index, (module, name)) in crates.iter().zip(&names).enumerate() {
        shell.detail("Generating", &module.title);
        let manifest = |way_up: &str, modules: &str| {
            let locate = |it: usize| (names[it].clone(), format!("{modules}/{}", names[it]));
            manifest::package(name, module, |it| format!("{way_up}{}", place(it)), locate)
        };
        let (dir, manifest) = match index + 1 == crates.len() {
            true => (String::new(), manifest("", "modules") + &root_tables(&crates)),
            false => (format!("modules/{name}/"), manifest("../../", "..")),
        };
        let own = [("Cargo.toml".into(), manifest)].into_iter().chain(module.sources());
        files.extend(own.map(|(path, text)| (format!("{dir}{path}"), text)));
    }
    files.push(("Cargo.lock".into(), lock_file::of_program(&crates, &names, &pins.entries)));
    files
}

fn place(package: Carried) -> &'static str {
    package.place.trim_start_matches("compiler/")
}

fn root_tables(crates: &[Crate]) -> String {
    let (profile, panic) = (manifest::PROFILE, manifest::panic_setting(crates, false));
    format!(
        "
[workspace]
exclude = [\"expander\", \"runtime\"]

# Generated code counts on inlining, and makes its own checks in every profile.
[profile.dev]
opt-level = 1
debug = false
debug-assertions = false
overflow-checks = false
incremental = false
{panic}

[profile.release]
{profile}{panic}
"
    )
}

fn record(dir: &Path, inventory: &Inventory) -> Result<()> {
    let text = inventory.to_string();
    if fs::read_to_string(dir.join(INVENTORY)).is_ok_and(|present| present == text) {
        return Ok(());
    }
    files::replace(&dir.join(INVENTORY), text.as_bytes(), Kind::Data)
        .map_err(Error::cannot("write to", dir))
}

fn remove_with_empty_parents(dir: &Path, path: &Path) -> Result<()> {
    let file = dir.join(path);
    if_present(fs::remove_file(&file)).map_err(Error::cannot("remove", &file))?;
    // The first parent that holds something else ends this.
    let _ = path.ancestors().skip(1).try_for_each(|parent| fs::remove_dir(dir.join(parent)));
    Ok(())
}
