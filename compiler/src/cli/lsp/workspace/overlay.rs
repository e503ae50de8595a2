//! The file system, with the editor's unsaved texts on top.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_expander::{Browser, Disk, Fingerprint, Host};

use crate::cli::cache::{Cache, Shelf};
use crate::cli::package::Package;

#[derive(Clone)]
pub struct Overlay {
    pub buffers: Vec<Rc<Buffer>>,
    pub cache: Cache,
    pub package: Option<Rc<Package>>,
}

pub struct Buffer {
    pub uri: String,
    /// As the editor knows it, and with no symbolic links.
    pub path: PathBuf,
    pub real_path: PathBuf,
    pub text: String,
}

/// `path` with no symbolic links, though its last parts may not exist yet.
pub fn real_path(path: &Path) -> PathBuf {
    let unsaved = || Some(real_path(path.parent()?).join(path.file_name()?));
    Disk.real_path(path).or_else(unsaved).unwrap_or_else(|| path.to_owned())
}

impl Overlay {
    pub fn buffer(&self, path: &Path) -> Option<&Buffer> {
        // Most of the paths that are asked about are spared the system calls.
        let is_namesake = |it: &Rc<Buffer>| {
            [&it.path, &it.real_path].iter().any(|own| own.file_name() == path.file_name())
        };
        let real = self.buffers.iter().any(is_namesake).then(|| real_path(path))?;
        self.buffers.iter().map(Rc::as_ref).find(|it| it.real_path == real)
    }

    pub fn put(&mut self, buffer: Buffer) {
        self.buffers.retain(|it| it.real_path != buffer.real_path);
        self.buffers.push(Rc::new(buffer));
    }
}

impl Host for Overlay {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.buffer(path) {
            Some(buffer) => Ok(buffer.text.clone().into()),
            None if path.metadata()?.is_file() => std::fs::read(path),
            None => Err(io::Error::other("it is not an ordinary file")),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        (path.is_file() || self.buffer(path).is_some())
            && !self.package.as_ref().is_some_and(|it| it.is_namesake_test(path))
    }

    // Only standard libraries come this way. The analyser keeps the user's own files in memory.
    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>> {
        self.cache.read(Shelf::Expansions, key)
    }

    fn store(&self, key: Fingerprint, entry: &[u8]) {
        let _ = self.cache.write(Shelf::Expansions, key, entry);
    }

    fn browser(&self) -> &dyn Browser {
        self
    }
}

impl Browser for Overlay {
    fn size(&self, path: &Path) -> Option<u64> {
        self.buffer(path).map(|it| it.text.len() as u64).or_else(|| Disk.size(path))
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        Disk.real_path(path).or_else(|| Some(self.buffer(path)?.real_path.clone()))
    }

    fn list(&self, dir: &Path, most: usize) -> Vec<PathBuf> {
        Disk.list(dir, most)
    }

    fn peek(&self, path: &Path) -> Option<Vec<u8>> {
        self.read(path).ok()
    }
}
