//! Cargo's configuration, found and merged as the Cargo book says.
//!
//! Cargo reads it again for itself. The command needs it first, to know what it is compiling for, and
//! to start a cached program without Cargo.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use toml::{Table, Value};

use crate::cli::error::{Error, Result};

#[derive(Default)]
pub struct Config {
    /// What the files give for each dotted key. The last takes precedence.
    settings: BTreeMap<Vec<String>, Vec<Setting>>,
}

/// A value that is no table, and where it was given.
#[derive(Clone, Debug)]
pub struct Setting {
    pub value: Value,
    origin: Origin,
}

#[derive(Clone, Debug)]
enum Origin {
    /// With the dotted key.
    File(PathBuf, String),
    Variable(String),
}

impl Config {
    /// That of the working directory.
    pub fn load() -> Result<Config> {
        let mut dirs: Vec<_> = ancestors().map(|dir| dir.join(".cargo")).collect();
        let cargo_home = home("CARGO_HOME", ".cargo").filter(|dir| !dirs.contains(dir));
        dirs.extend(cargo_home);
        let mut config = Config::default();
        for dir in dirs.iter().rev() {
            let names = ["config", "config.toml"].map(|name| dir.join(name));
            if let Some(file) = names.iter().find(|file| file.is_file()) {
                config.add_file(file, &[])?;
            }
        }
        Ok(config)
    }

    /// Adds what `file` includes, then its own settings. `includers` are the files that led to it.
    fn add_file(&mut self, file: &Path, includers: &[PathBuf]) -> Result<()> {
        let unreadable = Error::cannot("read Cargo's configuration", file);
        let wrong = |why: &str| {
            Error::new(format!("cannot use Cargo's configuration `{}`: {why}", file.display()))
        };
        let text = fs::read_to_string(file).map_err(&unreadable)?;
        let real_path = fs::canonicalize(file).map_err(&unreadable)?;
        if includers.contains(&real_path) {
            return Err(wrong("it includes itself"));
        }
        let mut table = text.parse::<Table>().map_err(|why| wrong(why.to_string().trim_end()))?;
        let includers = [includers, &[real_path]].concat();
        let include = table.remove("include").unwrap_or(Value::Array(Vec::new()));
        let inclusions = inclusions(&include)
            .ok_or_else(|| wrong("`include` should be an array of paths that end in `.toml`"))?;
        for (path, is_optional) in inclusions {
            let included = file.with_file_name("").join(path);
            if !is_optional || included.exists() {
                self.add_file(&included, &includers)?;
            }
        }
        self.add_table(&[], table, file);
        Ok(())
    }

    fn add_table(&mut self, prefix: &[String], table: Table, file: &Path) {
        for (name, value) in table {
            let key = [prefix, &[name]].concat();
            if let Value::Table(inner) = value {
                self.add_table(&key, inner, file);
            } else {
                let origin = Origin::File(file.to_owned(), key.join("."));
                self.settings.entry(key).or_default().push(Setting { value, origin });
            }
        }
    }

    /// The setting that takes precedence.
    pub fn get(&self, key: &[&str]) -> Option<Setting> {
        Setting::of_variable(key).or_else(|| self.in_files(key).last().cloned())
    }

    /// All that the files give for `key`, with the setting that takes precedence last.
    pub fn in_files(&self, key: &[&str]) -> &[Setting] {
        let key: Vec<_> = key.iter().map(|&part| part.to_owned()).collect();
        self.settings.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The settings that make up a list. The arrays of all the files are joined; a string stands alone.
    pub fn joined(&self, key: &[&str]) -> Vec<Setting> {
        match self.get(key) {
            Some(setting) if !setting.value.is_array() => vec![setting],
            _ => self.in_files(key).to_vec(),
        }
    }

    /// The keys that the files have in a top-level table.
    pub fn keys_of(&self, table: &str) -> BTreeSet<&str> {
        let keys = self.settings.keys().filter(|key| key[0] == table);
        keys.filter_map(|key| Some(key.get(1)?.as_str())).collect()
    }

    /// All in the files that may change what Cargo builds. It names them, since paths start there.
    pub fn affecting_builds(&self) -> String {
        const INERT: [&str; 9] =
            ["alias", "cache", "cargo-new", "doc", "http", "install", "net", "registry", "term"];
        let is_inert = |key: &[String]| {
            INERT.contains(&key[0].as_str())
                || matches!(key, [table, _, name] if table == "target" && name == "runner")
        };
        format!("{:?}", Vec::from_iter(self.settings.iter().filter(|(key, _)| !is_inert(key))))
    }

    /// The directory that stands in for crates.io, as after `cargo vendor`, and the setting that names it.
    pub fn vendor_dir(&self) -> Option<(PathBuf, Setting)> {
        let replacement = |source: &String| {
            Some(self.get(&["source", source, "replace-with"])?.value.as_str()?.to_owned())
        };
        let chain = std::iter::successors(Some("crates-io".to_owned()), replacement);
        // A chain that is longer than this is a cycle.
        let source = chain.take(self.keys_of("source").len() + 1).last()?;
        let mut kinds = ["directory", "local-registry"].into_iter();
        let setting = kinds.find_map(|kind| self.get(&["source", &source, kind]))?;
        Some((setting.path(setting.value.as_str()?), setting))
    }
}

/// The path of each file that an `include` names, and whether that may be absent.
fn inclusions(include: &Value) -> Option<Vec<(&str, bool)>> {
    let mut found = Vec::new();
    for item in include.as_array()? {
        let path = item.get("path").unwrap_or(item).as_str().filter(|it| it.ends_with(".toml"))?;
        found.push((path, item.get("optional").map_or(Some(false), Value::as_bool)?));
    }
    Some(found)
}

impl Setting {
    /// `CARGO_BUILD_TARGET` gives `build.target`, and so on.
    pub fn of_variable(key: &[&str]) -> Option<Setting> {
        let name = format!("CARGO_{}", key.join("_")).to_uppercase().replace(['-', '.'], "_");
        let text = env::var(&name).ok().filter(|text| !text.is_empty())?;
        Some(Setting { value: Value::String(text), origin: Origin::Variable(name) })
    }

    /// The items of an array, or the one string.
    pub fn strings(&self) -> Result<Vec<&str>> {
        let items = self.value.as_array().map_or(std::slice::from_ref(&self.value), Vec::as_slice);
        let strings: Option<_> = items.iter().map(Value::as_str).collect();
        strings.ok_or_else(|| self.is_not("a string or an array of strings"))
    }

    /// The same, but that a string is split at spaces.
    pub fn words(&self) -> Result<Vec<&str>> {
        self.value.as_str().map_or_else(|| self.strings(), |it| Ok(it.split_whitespace().collect()))
    }

    /// A path in a file starts from the parent of that file's directory, and one in a variable from the
    /// working directory.
    pub fn path(&self, path: &str) -> PathBuf {
        let base = match &self.origin {
            Origin::File(file, _) => file.ancestors().nth(2).map(Path::to_owned),
            Origin::Variable(_) => env::current_dir().ok(),
        };
        base.unwrap_or_default().join(path)
    }

    /// The same for a program, whose bare name is left for `PATH` to find.
    pub fn program(&self, name: &str) -> PathBuf {
        if name.contains(path::is_separator) { self.path(name) } else { name.into() }
    }

    /// Where it was given, as a message says that.
    pub fn place(&self) -> String {
        match &self.origin {
            Origin::File(file, key) => format!("`{key}` in `{}`", file.display()),
            Origin::Variable(name) => name.clone(),
        }
    }

    /// The error for a value of the wrong kind.
    pub fn is_not(&self, expected: &str) -> Error {
        Error::new(format!("{} should be {expected}", self.place()))
    }
}

/// The working directory and those above it.
pub fn ancestors() -> impl Iterator<Item = PathBuf> {
    std::iter::successors(env::current_dir().ok(), |dir| dir.parent().map(Path::to_owned))
}

/// The directory that `variable` names, or else `default` in the user's home.
pub fn home(variable: &str, default: &str) -> Option<PathBuf> {
    match env::var_os(variable).filter(|dir| !dir.is_empty()) {
        Some(dir) => path::absolute(dir).ok(),
        None => Some(env::home_dir()?.join(default)),
    }
}
