//! Finding the Scheme files under a directory.

use std::path::{Path, PathBuf};
use std::{fs, io};

pub const ENDINGS: [&str; 4] = ["sld", "sls", "ss", "scm"];

/// Among tests, files with another ending are there to be imported or included.
pub fn is_test(file: &Path) -> bool {
    file.extension().is_some_and(|ending| ending == "scm")
}

/// Adds the Scheme files under `dir`, in the order of their paths. Hidden ones are an editor's.
pub fn find_sources(dir: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = fs::read_dir(dir)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for path in entries.iter().map(fs::DirEntry::path) {
        if path.is_dir() {
            find_sources(&path, found)?;
        } else if path.extension().is_some_and(|ending| ENDINGS.iter().any(|it| ending == *it)) {
            found.push(path);
        }
    }
    Ok(())
}
