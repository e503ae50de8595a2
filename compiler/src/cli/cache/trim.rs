//! Keeping the cache within its limit, by removing what has gone unused for longest.
//!
//! Measuring it takes long, so writers only count what they add, and it is measured when that is much.

use std::env;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Cache, INVENTORY, Lock, Shelf, remove};
use crate::cli::error::{Error, Result};

const DEFAULT_MEBIBYTES: u64 = 2048;
/// A file whose length is the number of blocks that have been added since the cache was measured.
pub(super) const GROWTH: &str = "growth";
/// The room that the smallest file takes.
const BLOCK: u64 = 4096;

/// The most bytes that the cache should hold.
pub(super) fn limit() -> Result<u64> {
    let Some(text) = env::var_os("CARGO_SCHEME_CACHE_MB").filter(|text| !text.is_empty()) else {
        return Ok(DEFAULT_MEBIBYTES << 20);
    };
    let mebibytes = text.to_str().and_then(|text| text.parse::<u64>().ok());
    mebibytes.map(|count| count.saturating_mul(1 << 20)).ok_or_else(|| {
        let text = text.display();
        Error::usage(format!(
            "CARGO_SCHEME_CACHE_MB is `{text}`, but should be a number such as 500"
        ))
    })
}

impl Cache {
    /// Counts a new file of `bytes`. If that fails, so did writing the file.
    pub(super) fn grow(&self, bytes: u64) {
        let file = File::options().create(true).append(true).open(self.store.join(GROWTH));
        let _ = file.and_then(|mut it| it.write_all(&vec![b'.'; bytes.div_ceil(BLOCK) as usize]));
    }

    /// Makes room if it is time to. While another command builds, that is left to a later one.
    pub(super) fn trim(&self, limit: u64) -> io::Result<()> {
        let growth = self.store.join(GROWTH);
        let slack = limit / 16;
        if growth.metadata()?.len().saturating_mul(BLOCK) <= slack {
            return Ok(());
        }
        let lock = self.acquire(|| Err(io::ErrorKind::WouldBlock.into()))?;
        lock.shrink_to(limit - 2 * slack)?;
        remove(&growth)
    }
}

/// Files that go together, in the order in which they are removed.
struct Entry {
    last_used: Option<SystemTime>,
    size: u64,
    paths: Vec<PathBuf>,
}

impl Lock<'_> {
    fn shrink_to(&self, goal: u64) -> io::Result<()> {
        let records = self.cache.entries(Shelf::Artifacts)?;
        let artifacts = records.iter().filter_map(|record| self.artifact_of(record));
        let recorded: u64 = artifacts.map(|artifact| size(&artifact)).sum();
        // The rest of the target directory is Cargo's own affair, and can only go as a whole.
        let mut total = size(&self.target_dir()).saturating_sub(recorded);
        if total > goal / 2 {
            remove(&self.target_dir())?;
            records.iter().try_for_each(|record| remove(record))?;
            total = 0;
        }

        let mut entries = Vec::new();
        for shelf in Shelf::ALL {
            entries.extend(self.cache.entries(shelf)?.into_iter().map(|it| self.weigh(shelf, it)));
        }
        entries.sort_by_key(|entry| std::cmp::Reverse(entry.last_used));
        for entry in entries {
            total += entry.size;
            if total > goal {
                entry.paths.iter().try_for_each(|path| remove(path))?;
            }
        }
        Ok(())
    }

    fn weigh(&self, shelf: Shelf, path: PathBuf) -> Entry {
        let (marker, artifact) = match shelf {
            Shelf::Packages => (path.join(INVENTORY), None),
            Shelf::Artifacts => (path.clone(), self.artifact_of(&path)),
            _ => (path.clone(), None),
        };
        let paths: Vec<_> = artifact.into_iter().chain([path]).collect();
        let last_used = marker.metadata().and_then(|it| it.modified()).ok();
        Entry { last_used, size: paths.iter().map(|path| size(path)).sum(), paths }
    }
}

/// Notes that an entry is in use, if the cache can be written.
pub(super) fn touch(path: &Path) {
    // Only Windows wants the file to be open for writing, which a running executable cannot be.
    let file = File::options().read(true).write(cfg!(windows)).open(path);
    let _ = file.and_then(|file| file.set_modified(SystemTime::now()));
}

/// The room that a file or a whole directory takes.
fn size(path: &Path) -> u64 {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => {
            let entries = fs::read_dir(path).into_iter().flatten().flatten();
            BLOCK + entries.map(|entry| size(&entry.path())).sum::<u64>()
        }
        Ok(metadata) => metadata.len().next_multiple_of(BLOCK),
        Err(_) => 0,
    }
}
