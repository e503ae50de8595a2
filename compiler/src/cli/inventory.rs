//! A record of the files that were written into a directory, and of what each held.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::{fmt, fs};

use cargo_scheme_expander::Fingerprint;

/// The hash of each relative path. As text, a line is a hash, a space and a path.
#[derive(Clone)]
pub struct Inventory(BTreeMap<String, String>);

impl Inventory {
    pub fn of(files: &[(String, String)]) -> Inventory {
        Inventory(files.iter().map(|(path, text)| (path.clone(), hash(text.as_bytes()))).collect())
    }

    /// What cannot be read is left out, and so is any path that leads out of the directory.
    pub fn read(file: &Path) -> Inventory {
        let stays_inside =
            |path: &str| Path::new(path).components().all(|it| matches!(it, Component::Normal(_)));
        let text = fs::read_to_string(file).unwrap_or_default();
        let rows = text.lines().filter_map(|line| line.split_once(' '));
        let rows = rows.filter(|(_, path)| stays_inside(path));
        Inventory(rows.map(|(hash, path)| (path.to_owned(), hash.to_owned())).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Whether the file at `path` in `dir` still holds what was written.
    pub fn is_intact(&self, dir: &Path, path: &str) -> bool {
        fs::read(dir.join(path)).is_ok_and(|content| self.0.get(path) == Some(&hash(&content)))
    }

    pub fn union(&self, newer: &Inventory) -> Inventory {
        Inventory(self.0.clone().into_iter().chain(newer.0.clone()).collect())
    }
}

fn hash(content: &[u8]) -> String {
    format!("{:.32}", Fingerprint::of([content]))
}

impl fmt::Display for Inventory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(path, hash)| writeln!(f, "{hash} {path}"))
    }
}
