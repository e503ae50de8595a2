//! The Cargo workspace that a new package joins. Its members share one vendored copy of the compiler.

use std::fs;
use std::path::{self, Path, PathBuf};

use toml_edit::{Array, DocumentMut, Item, Table};

use super::new::VENDOR;
use crate::cli::cargo::VENDORED_MARK;
use crate::cli::error::{Error, Result};
use crate::cli::files::{self, Kind};
use crate::metadata::MANIFEST;

pub struct Workspace {
    pub root: PathBuf,
    manifest: DocumentMut,
    /// The way from the root to the new package.
    member: String,
}

impl Workspace {
    /// The nearest above `dir`, unless it is empty, excludes that, or has its compiler from elsewhere.
    pub fn around(dir: &Path) -> Option<Workspace> {
        let parent = path::absolute(dir).ok()?.parent()?.to_owned();
        let existing = parent.ancestors().find(|it| it.is_dir())?;
        let dir = existing
            .canonicalize()
            .ok()?
            .join(parent.strip_prefix(existing).ok()?)
            .join(dir.file_name()?);
        let workspace = dir.ancestors().skip(1).find_map(|root| {
            let manifest: DocumentMut =
                fs::read_to_string(root.join(MANIFEST)).ok()?.parse().ok()?;
            let member = dir.strip_prefix(root).ok()?.to_str()?.replace(path::MAIN_SEPARATOR, "/");
            manifest.contains_key("workspace").then(|| Workspace {
                root: root.into(),
                manifest,
                member,
            })
        })?;
        let has_members = workspace.manifest["workspace"].get("members").is_some()
            || workspace.manifest.contains_key("package");
        let is_excluded =
            workspace.listed("exclude").any(|it| Path::new(&workspace.member).starts_with(it));
        let lock_file = fs::read_to_string(workspace.root.join("Cargo.lock")).unwrap_or_default();
        let has_another = lock_file.contains("\"cargo-scheme-runtime\"")
            || workspace.vendor_dir().join("runtime").exists();
        (has_members && !is_excluded && (workspace.has_copy() || !has_another)).then_some(workspace)
    }

    pub fn vendor_dir(&self) -> PathBuf {
        self.root.join(VENDOR)
    }

    pub fn has_copy(&self) -> bool {
        self.vendor_dir().join("compiler").join(VENDORED_MARK).is_file()
    }

    /// The way from the new package to the root, with a `/` at its end.
    pub fn way_up(&self) -> String {
        "../".repeat(self.member.split('/').count())
    }

    /// Adds the package, and those of the `profiles` that the manifest lacks.
    pub fn admit(mut self, profiles: &str) -> Result<()> {
        let glob = self.member.rsplit_once('/').map_or("*".into(), |(dir, _)| format!("{dir}/*"));
        if !self.listed("members").any(|it| it == self.member || it == glob) {
            self.add("members", &self.member.clone());
        }
        if self.has_copy() && !self.listed("exclude").any(|it| it == VENDOR) {
            self.add("exclude", VENDOR);
        }
        let mut text = self.manifest.to_string();
        let (path, is_valid) =
            (self.root.join(MANIFEST), |it: &str| it.parse::<DocumentMut>().is_ok());
        // To define a table again is an error.
        for table in profiles.split("\n\n").map(str::trim) {
            text = Some(format!("{}\n\n{table}\n", text.trim_end()))
                .filter(|it| is_valid(it))
                .unwrap_or(text);
        }
        files::replace(&path, text.as_bytes(), Kind::Data).map_err(Error::cannot("write", &path))
    }

    fn listed(&self, key: &str) -> impl Iterator<Item = &str> {
        let list = self.manifest["workspace"].get(key).and_then(Item::as_array);
        list.into_iter().flatten().filter_map(|it| it.as_str())
    }

    fn add(&mut self, key: &str, entry: &str) {
        let table = self.manifest["workspace"].or_insert(Table::new().into());
        let list = table.as_table_like_mut().map(|it| it.entry(key).or_insert(Array::new().into()));
        list.and_then(Item::as_array_mut).into_iter().for_each(|list| list.push(entry));
    }
}
