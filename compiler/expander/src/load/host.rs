//! The one way to the file system and the cache.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::module::Fingerprint;

/// All that the expander knows of the world outside.
pub trait Host {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    /// What was stored under `key`. The expander checks it, so it may be stale or damaged.
    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>>;
    /// Keeps `entry` for later, if it can.
    fn store(&self, key: Fingerprint, entry: &[u8]);
    fn browser(&self) -> &dyn Browser;
}

/// The ways to look around among a host's files that do not count as reading a source.
pub trait Browser {
    fn size(&self, path: &Path) -> Option<u64>;
    /// The absolute path that is left when all symbolic links have been followed.
    fn real_path(&self, path: &Path) -> Option<PathBuf>;
    /// What is in a directory. It serves only to word errors, so no expansion depends on it.
    fn list(&self, dir: &Path, most: usize) -> Vec<PathBuf>;
    /// Reads a file for the same purpose.
    fn peek(&self, path: &Path) -> Option<Vec<u8>>;
}

/// In bytes.
pub(super) const MAX_SOURCE_SIZE: u64 = 64 << 20;

/// The file system, and no cache.
pub struct Disk;

impl Host for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path.is_file() {
            return fs::read(path);
        }
        // A pipe or a device may never end.
        let mut bytes = Vec::new();
        fs::File::open(path)?.take(MAX_SOURCE_SIZE + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn cached(&self, _: Fingerprint) -> Option<Vec<u8>> {
        None
    }

    fn store(&self, _: Fingerprint, _: &[u8]) {}

    fn browser(&self) -> &dyn Browser {
        self
    }
}

impl Browser for Disk {
    fn size(&self, path: &Path) -> Option<u64> {
        Some(fs::metadata(path).ok()?.len())
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        fs::canonicalize(Path::new(".").join(path)).ok()
    }

    fn list(&self, dir: &Path, most: usize) -> Vec<PathBuf> {
        let entries = fs::read_dir(Path::new(".").join(dir)).into_iter().flatten().flatten();
        entries.take(most).map(|entry| dir.join(entry.file_name())).collect()
    }

    fn peek(&self, path: &Path) -> Option<Vec<u8>> {
        fs::read(Some(path).filter(|path| path.is_file())?).ok()
    }
}
