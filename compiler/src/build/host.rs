//! The files that a build script reads, which Cargo must watch.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use cargo_scheme_expander::{Browser, Disk, Fingerprint, Host, source_text};

pub struct Watcher {
    /// The script writes there itself, so to watch it would run the script every time.
    out_dir: PathBuf,
    read: RefCell<BTreeSet<PathBuf>>,
    /// The directories in which a new file would change the result.
    dirs: RefCell<BTreeSet<PathBuf>>,
}

impl Watcher {
    pub fn new(out_dir: &Path) -> Watcher {
        Watcher { out_dir: out_dir.into(), read: RefCell::default(), dirs: RefCell::default() }
    }

    pub fn watch(&self, dir: &Path) {
        self.dirs.borrow_mut().insert(dir.to_owned());
    }

    /// Cargo runs a script every time if it names a missing file, so its directory stands for that. But
    /// not one that holds the package, since what Cargo builds may be in there.
    fn watch_for(&self, missing: &Path) {
        let package = fs::canonicalize(".").unwrap_or_default();
        let nearest = missing.ancestors().skip(1).find(|dir| dir.is_dir());
        let is_apart =
            |dir: &&Path| fs::canonicalize(dir).is_ok_and(|dir| !package.starts_with(dir));
        nearest.filter(is_apart).into_iter().for_each(|dir| self.watch(dir));
    }

    pub fn tell_cargo(&self) {
        let (dirs, read) = (self.dirs.borrow(), self.read.borrow());
        for path in dirs.iter().chain(read.iter()).filter(|it| !it.starts_with(&self.out_dir)) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
    }

    /// The text files that have been read in `dirs`, each by its path there.
    pub fn sources_in(&self, dirs: &[PathBuf]) -> Vec<(String, String)> {
        let entry = |path: &PathBuf| {
            let within = dirs.iter().find_map(|dir| path.strip_prefix(dir).ok())?;
            let parts: Vec<_> = within.iter().map(|part| part.to_str()).collect::<Option<_>>()?;
            Some((parts.join("/"), source_text(&fs::read(path).ok()?)))
        };
        self.read.borrow().iter().filter_map(entry).collect()
    }
}

impl Host for Watcher {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let content = fs::read(path).inspect_err(|_| self.watch_for(path))?;
        self.read.borrow_mut().insert(path.to_owned());
        Ok(content)
    }

    fn is_file(&self, path: &Path) -> bool {
        if !path.is_file() {
            self.watch_for(path);
        }
        path.is_file()
    }

    fn cached(&self, _: Fingerprint) -> Option<Vec<u8>> {
        None
    }

    fn store(&self, _: Fingerprint, _: &[u8]) {}

    fn browser(&self) -> &dyn Browser {
        &Disk
    }
}
