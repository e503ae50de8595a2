//! The sources of what comes with the compiler. They are copied to the cache, since editors show files.

use std::ops::Range;
use std::path::{Path, PathBuf};

use cargo_scheme_expander::Fingerprint;
use cargo_scheme_expander::analysis::BuiltIn;
use cargo_scheme_runtime::syntax::Name;

use super::{Workspace, file_name};
use crate::BUILD_ID;
use crate::cli::cargo::carried_files;
use crate::cli::error::Result;

const STDLIB: &str = "compiler/stdlib";

/// A row in a table of primitives or keywords, which is in Rust.
pub struct Row {
    /// In the repository.
    pub path: String,
    /// Of its name.
    pub bytes: Range<usize>,
    /// What follows that and the function's name: for a primitive, the parameters first.
    pub rest: &'static str,
}

fn has_table(path: &str, text: &str) -> bool {
    path.ends_with(".rs") && (text.contains("primitives! {") || text.contains("keywords! {"))
}

impl Row {
    pub fn of(binding: &BuiltIn) -> Option<Row> {
        let (name, sequel) = match binding {
            BuiltIn::Keyword { name, .. } => (*name, " \"".to_owned()),
            BuiltIn::Primitive(primitive) => {
                (primitive.name, format!(" => {}(", primitive.function))
            }
            BuiltIn::Library(_) => return None,
        };
        let start = format!("\"{name}\"{sequel}");
        carried_files().filter(|(path, text)| has_table(path, text)).find_map(|(path, text)| {
            let starts_line = |offset: usize| text[..offset].trim_end_matches(' ').ends_with('\n');
            let (offset, _) = text.match_indices(&start).find(|found| starts_line(found.0))?;
            Some(Row {
                path,
                bytes: offset + 1..offset + 1 + name.len(),
                rest: &text[offset + start.len()..],
            })
        })
    }
}

impl Workspace<'_> {
    /// The copy of a file of the repository.
    pub fn carried_file(&self, path: &str) -> Result<Name> {
        let is_wanted =
            |(path, text): &(String, &str)| path.starts_with(STDLIB) || has_table(path, text);
        let files =
            || carried_files().filter(is_wanted).map(|(path, text)| (path, text.into())).collect();
        let key = Fingerprint::of([&b"sources"[..], BUILD_ID.as_bytes()]);
        Ok(file_name(&self.overlay.cache.tree(key, files)?.join(path)))
    }

    /// The file that an analysis names so. A standard library's is named from the top of those.
    pub fn on_disk(&self, file: Name) -> Result<Name> {
        if Path::new(file.as_str()).is_absolute() {
            return Ok(file);
        }
        self.carried_file(&format!("{STDLIB}/{file}"))
    }

    /// Whether the server itself has written `file`.
    pub fn is_copy(&self, file: Name) -> bool {
        Path::new(file.as_str()).starts_with(&self.cache_dir)
    }

    /// If `file` is the copy of a standard library, the directory of them all.
    pub(super) fn standard_dir_of(&self, file: Name) -> Option<PathBuf> {
        let mut dirs = Path::new(file.as_str()).ancestors().filter(|_| self.is_copy(file));
        dirs.find(|dir| dir.ends_with(STDLIB)).map(Path::to_owned)
    }
}
