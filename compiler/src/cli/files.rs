//! Writing files so that nobody sees half of one, even if the command is killed.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Starts the name of everything that is not yet in its place.
pub const TEMPORARY_PREFIX: &str = ".cargo-scheme-tmp";

#[derive(Clone, Copy)]
pub enum Kind {
    Data,
    Executable,
}

/// A file that is written, beside its destination. Dropping it leaves nothing behind.
pub struct Staged {
    temporary: TempPath,
    destination: PathBuf,
}

impl Staged {
    pub fn new(destination: &Path, content: &[u8], kind: Kind) -> io::Result<Staged> {
        let dir = made_parent(destination)?;
        let file = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .make_in(dir, |path| creation_options(kind).open(path))?;
        file.as_file().write_all(content)?;
        Ok(Staged { temporary: file.into_temp_path(), destination: destination.to_owned() })
    }

    pub fn commit(self) -> io::Result<()> {
        Ok(self.temporary.persist(self.destination)?)
    }
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn creation_options(kind: Kind) -> fs::OpenOptions {
    let mut options = fs::OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if let Kind::Executable = kind {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
    }
    options
}

/// Replaces the file at `path` in one step, and makes its directory if there is none.
pub fn replace(path: &Path, content: &[u8], kind: Kind) -> io::Result<()> {
    Staged::new(path, content, kind)?.commit()
}

/// Makes the directory `dir` in one step, with `files` in it. It fails if a file is already there.
pub fn create_tree(dir: &Path, files: &[(String, String)]) -> io::Result<()> {
    let draft = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(made_parent(dir)?)?;
    for (path, text) in files {
        let path = draft.path().join(path);
        made_parent(&path)?;
        fs::write(path, text)?;
    }
    fs::rename(draft.path(), dir)
}

/// The directory that `path` is in, which is made if there is none.
fn made_parent(path: &Path) -> io::Result<&Path> {
    let dir = path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    match fs::create_dir_all(dir) {
        // A file is there. Writing under it will say so, in clearer words than "File exists".
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(dir),
        result => result.map(|()| dir),
    }
}

/// Turns the failure to find something into `None`.
pub fn if_present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}
