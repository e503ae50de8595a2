//! The user's cache: expansions, generated packages, Cargo's target directory and executables.
//!
//! An entry is named by a hash of all that it was made from, and appears in one step. It is checked
//! before it is used, so a damaged one is as good as absent. Whoever changes packages, the target
//! directory or executables holds the [`Lock`]; reading needs none.

mod artifacts;
mod lease;
mod trim;

use std::fs::{self, File, TryLockError};
use std::path::{self, Path, PathBuf};
use std::process::Stdio;
use std::{env, io};

pub use artifacts::{Artifact, Audit};
use cargo_scheme_expander::Fingerprint;
use etcetera::BaseStrategy;
use lease::Lease;
use trim::touch;

use super::error::{Error, Result};
use super::files::{self, Kind, TEMPORARY_PREFIX, if_present};
use super::inventory::Inventory;
use super::shell::Shell;

/// Holds all of the cache, since the directory that the user names may hold other things.
const STORE: &str = "cargo-scheme-store";
const TARGET: &str = "target";
/// The digits of a hash that name an entry.
const KEY_DIGITS: usize = 24;
/// In a package, the list of its other files and their hashes.
const INVENTORY: &str = ".inventory";

/// A directory of entries of one kind.
#[derive(Clone, Copy)]
pub enum Shelf {
    Expansions,
    /// What rustc and Cargo have answered.
    Toolchains,
    Packages,
    Executables,
    /// The checksum of each executable.
    Checksums,
    /// The same for each file that Cargo has compiled.
    Artifacts,
}

impl Shelf {
    const ALL: [Shelf; 6] = [
        Shelf::Expansions,
        Shelf::Toolchains,
        Shelf::Packages,
        Shelf::Executables,
        Shelf::Checksums,
        Shelf::Artifacts,
    ];

    fn name(self) -> &'static str {
        match self {
            Shelf::Expansions => "expansions",
            Shelf::Toolchains => "toolchains",
            Shelf::Packages => "packages",
            Shelf::Executables => "executables",
            Shelf::Checksums => "checksums",
            Shelf::Artifacts => "artifacts",
        }
    }
}

/// The name of the entry for `key`, on any shelf.
pub fn entry_name(key: Fingerprint) -> String {
    format!("{key:.KEY_DIGITS$}")
}

#[derive(Clone)]
pub struct Cache {
    store: PathBuf,
}

impl Cache {
    /// The cache, for a command that uses it. It is trimmed now, while nothing in it is in hand.
    pub fn open() -> Result<Cache> {
        let cache = Cache::locate()?;
        // If it cannot be written, whatever writes to it will say so.
        let _ = cache.trim(trim::limit()?);
        Ok(cache)
    }

    /// Finds where the cache is. Nothing is created until it is needed.
    pub fn locate() -> Result<Cache> {
        let dir = match env::var_os("CARGO_SCHEME_CACHE").filter(|dir| !dir.is_empty()) {
            Some(dir) => PathBuf::from(dir),
            None => etcetera::base_strategy::choose_native_strategy()
                .map(|platform| platform.cache_dir().join("cargo-scheme"))
                .map_err(|_| advise(Error::new("cannot find a home directory for the cache")))?,
        };
        let dir = path::absolute(&dir).map_err(Error::cannot("find the cache", &dir))?;
        Ok(Cache { store: dir.join(STORE) })
    }

    pub fn dir(&self) -> &Path {
        &self.store
    }

    fn entry(&self, shelf: Shelf, key: Fingerprint) -> PathBuf {
        self.store.join(shelf.name()).join(entry_name(key))
    }

    /// The paths of a shelf's entries, those that a killed command left unfinished included.
    fn entries(&self, shelf: Shelf) -> io::Result<Vec<PathBuf>> {
        let listing = if_present(fs::read_dir(self.store.join(shelf.name())))?;
        let paths = listing.into_iter().flatten().map(|entry| Ok(entry?.path()));
        paths.filter(|path| path.as_deref().map_or(true, is_entry)).collect()
    }

    /// The entry as it is; the caller checks it.
    pub fn read(&self, shelf: Shelf, key: Fingerprint) -> Option<Vec<u8>> {
        let path = self.entry(shelf, key);
        fs::read(&path).ok().inspect(|_| touch(&path))
    }

    pub fn write(&self, shelf: Shelf, key: Fingerprint, content: &[u8]) -> Result<()> {
        self.put(&self.entry(shelf, key), content, Kind::Data)
    }

    fn put(&self, path: &Path, content: &[u8], kind: Kind) -> Result<()> {
        let replace = || files::replace(path, content, kind);
        // A directory may be in the entry's place, or a `clean` may have taken the draft away.
        replace().or_else(|_| remove(path).and_then(|()| replace())).map_err(self.unwritable())?;
        self.grow(content.len() as u64);
        Ok(())
    }

    /// A directory among the packages. One that no build reads, as for an editor to show, needs no lock.
    pub fn tree(
        &self,
        key: Fingerprint,
        files: impl FnOnce() -> Vec<(String, String)>,
    ) -> Result<PathBuf> {
        let dir = self.entry(Shelf::Packages, key);
        if is_whole(&dir) {
            touch(&dir.join(INVENTORY));
        } else {
            let mut files = files();
            files.push((INVENTORY.into(), Inventory::of(&files).to_string()));
            remove(&dir)
                .and_then(|()| files::create_tree(&dir, &files))
                .map_err(self.unwritable())?;
            files.iter().for_each(|(_, text)| self.grow(text.len() as u64));
        }
        Ok(dir)
    }

    /// The executable for `key`, if it is there and whole. Its name ends in `suffix`.
    pub fn executable(&self, key: Fingerprint, suffix: &str) -> Option<PathBuf> {
        let path = self.executable_path(key, suffix);
        let is_whole = self.read(Shelf::Checksums, key)? == seal(key, &path).ok()?.as_bytes();
        is_whole.then_some(path).inspect(|path| touch(path))
    }

    fn executable_path(&self, key: Fingerprint, suffix: &str) -> PathBuf {
        self.entry(Shelf::Executables, key).with_extension(suffix.trim_start_matches('.'))
    }

    /// Waits until no other command is building in this cache.
    pub fn lock(&self, shell: &Shell) -> Result<Lock<'_>> {
        let wait = || {
            shell.status("Blocking", "waiting for another build in the same cache");
            Ok(())
        };
        self.acquire(wait).map_err(self.unwritable())
    }

    /// If the lock is taken, it waits, unless `before_waiting` fails.
    fn acquire(&self, before_waiting: impl FnOnce() -> io::Result<()>) -> io::Result<Lock<'_>> {
        fs::create_dir_all(&self.store)?;
        let file =
            File::options().create(true).read(true).append(true).open(self.store.join("lock"))?;
        let lease = match file.try_lock() {
            Ok(()) => None,
            Err(TryLockError::WouldBlock) => {
                before_waiting().and_then(|()| file.lock()).map(|()| None)?
            }
            // File systems that have no locks say so in many ways.
            Err(TryLockError::Error(_)) => {
                let path = self.store.join("lease");
                let wait = || before_waiting().and_then(|()| Lease::take(&path));
                Some(Lease::try_take(&path)?.map_or_else(wait, Ok)?)
            }
        };
        Ok(Lock { cache: self, file, _lease: lease })
    }

    pub fn unwritable(&self) -> impl Fn(io::Error) -> Error {
        |cause| {
            let is_full =
                matches!(cause.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded);
            let error = advise(Error::cannot("write to the cache", &self.store)(cause));
            if is_full {
                error.help("`cargo scheme clean` frees the room that it takes")
            } else {
                error
            }
        }
    }
}

/// What the checksum of the executable for `key` should say.
fn seal(key: Fingerprint, executable: &Path) -> io::Result<String> {
    let permissions = executable.metadata()?.permissions();
    #[cfg(unix)]
    let permissions = std::os::unix::fs::PermissionsExt::mode(&permissions);
    Ok(format!("{key} {:016x} {permissions:?}", artifacts::checksum(executable)?))
}

fn advise(error: Error) -> Error {
    error.help("CARGO_SCHEME_CACHE names another directory for the cache")
}

/// The right to build in the cache. It ends with the process and its Cargo at the latest.
pub struct Lock<'a> {
    cache: &'a Cache,
    file: File,
    /// It stands in for the lock on `file`, where that cannot be had.
    _lease: Option<Lease>,
}

impl Drop for Lock<'_> {
    /// Closing the file would not do, if a process that has a share of it lives on.
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

impl Lock<'_> {
    /// An empty standard input by which a child holds the lock too, should this command be killed.
    pub fn share(&self) -> Stdio {
        self.file.try_clone().map_or_else(|_| Stdio::null(), Stdio::from)
    }

    pub fn target_dir(&self) -> PathBuf {
        self.cache.store.join(TARGET)
    }

    /// The directory of a package. `files` gives its paths and texts, if they are not yet there.
    pub fn package(
        &self,
        key: Fingerprint,
        files: impl FnOnce() -> Vec<(String, String)>,
    ) -> Result<PathBuf> {
        self.cache.tree(key, files)
    }

    /// Moves a finished executable into the cache.
    pub fn keep_executable(&self, key: Fingerprint, suffix: &str, built: &Path) -> Result<PathBuf> {
        let content = fs::read(built).map_err(Error::cannot("read", built))?;
        let path = self.cache.executable_path(key, suffix);
        self.cache.put(&path, &content, Kind::Executable)?;
        let seal = seal(key, &path).map_err(Error::cannot("read", &path))?;
        self.cache.write(Shelf::Checksums, key, seal.as_bytes())?;
        Ok(path)
    }

    /// Removes every entry, and nothing that is not one. The lock's own file stays, since other
    /// commands may be waiting on it.
    pub fn empty(self) -> Result<()> {
        let empty_shelf = |shelf: Shelf| {
            self.cache.entries(shelf)?.iter().try_for_each(|entry| remove(entry))?;
            // This fails, as it should, if something else is in it.
            let _ = fs::remove_dir(self.cache.store.join(shelf.name()));
            Ok(())
        };
        remove(&self.target_dir())
            .and_then(|()| Shelf::ALL.into_iter().try_for_each(empty_shelf))
            .and_then(|()| remove(&self.cache.store.join(trim::GROWTH)))
            .map_err(Error::cannot("empty the cache", &self.cache.store))
    }
}

fn is_whole(package: &Path) -> bool {
    let inventory = Inventory::read(&package.join(INVENTORY));
    !inventory.is_empty() && inventory.paths().all(|path| inventory.is_intact(package, path))
}

fn is_entry(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.starts_with(TEMPORARY_PREFIX)
        || (stem.len() == KEY_DIGITS && stem.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

/// Removes a file or a whole directory, if it is there.
pub fn remove(path: &Path) -> io::Result<()> {
    let removed = path.symlink_metadata().and_then(|metadata| {
        if metadata.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
    });
    if_present(removed).map(drop)
}
