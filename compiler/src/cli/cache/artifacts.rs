//! What Cargo has compiled. It trusts a file for its time alone, so the cache keeps a checksum of each.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cargo_scheme_expander::Fingerprint;
use rustc_hash::FxHasher;

use super::{Lock, Shelf, entry_name, remove};
use crate::cli::error::Result;

const BLOCK: usize = 128 << 10;

/// A library or a build script in the target directory.
pub struct Artifact {
    pub path: PathBuf,
    /// Cargo found it there, and did not compile it.
    pub is_fresh: bool,
}

impl Lock<'_> {
    /// Records what a build made, and checks what it found. If any of that was damaged, all that is
    /// damaged has been removed, and the build must be run again.
    pub fn audit(&self, artifacts: &[Artifact]) -> Result<Audit> {
        let mut audit = Audit::Sound;
        for Artifact { path, is_fresh } in artifacts {
            let Some((key, record)) = self.record_of(path) else { continue };
            match self.cache.read(Shelf::Artifacts, key).filter(|_| *is_fresh) {
                Some(kept) if kept == record.as_bytes() => {}
                Some(_) => audit = Audit::Damaged,
                None => {
                    self.cache.grow(path.metadata().map_or(0, |it| it.len()));
                    self.cache.write(Shelf::Artifacts, key, record.as_bytes())?;
                }
            }
        }
        if let Audit::Damaged = audit {
            // A build that failed has not named all that it needs.
            self.remove_damaged(artifacts).map_err(self.cache.unwritable())?;
        }
        Ok(audit)
    }

    fn remove_damaged(&self, named: &[Artifact]) -> io::Result<()> {
        let records = self.cache.entries(Shelf::Artifacts)?;
        let recorded = records.iter().filter_map(|record| self.artifact_of(record));
        for path in recorded.chain(named.iter().map(|artifact| artifact.path.clone())) {
            let Some((key, record)) = self.record_of(&path) else { continue };
            let entry = self.cache.entry(Shelf::Artifacts, key);
            if std::fs::read(&entry).is_ok_and(|kept| kept != record.as_bytes()) {
                remove(&path)?;
                remove(&entry)?;
            }
        }
        Ok(())
    }

    /// The key and the text of the entry for an artifact as it is now: a checksum, then its path.
    fn record_of(&self, artifact: &Path) -> Option<(Fingerprint, String)> {
        let within = artifact.strip_prefix(self.target_dir()).ok()?.to_str()?;
        Some((key_of(within), format!("{:016x} {within}", checksum(artifact).ok()?)))
    }

    /// The file that the entry at `record` stands for. A damaged entry stands for none.
    pub(super) fn artifact_of(&self, record: &Path) -> Option<PathBuf> {
        let text = std::fs::read_to_string(record).ok()?;
        let (_, within) = text.split_once(' ')?;
        record.ends_with(entry_name(key_of(within))).then(|| self.target_dir().join(within))
    }
}

pub enum Audit {
    Sound,
    Damaged,
}

fn key_of(within_target: &str) -> Fingerprint {
    Fingerprint::of([within_target.as_bytes()])
}

/// It guards against accident, not malice, and every build reads some 40 MB with it: so it is quick.
pub(super) fn checksum(path: &Path) -> io::Result<u64> {
    let (mut file, mut hasher) = (File::open(path)?, FxHasher::default());
    let mut block = Vec::with_capacity(BLOCK);
    while file.by_ref().take(BLOCK as u64).read_to_end(&mut block)? > 0 {
        hasher.write(&block);
        block.clear();
    }
    Ok(hasher.finish())
}
