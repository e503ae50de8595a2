//! What the user asks of an expansion, and where its libraries are looked for.

use std::fs;
use std::path::{Path, PathBuf};

use super::Host;
use super::files::Files;
use crate::dialect;
use crate::module::Dialect;

#[derive(Clone, Default)]
pub struct Options {
    /// Searched in order, after the directory of the program.
    pub library_dirs: Vec<PathBuf>,
    /// The dialect of a script that has no directive.
    pub dialect: Option<Dialect>,
    /// What `cond-expand` takes to be true.
    pub features: Vec<String>,
    /// Whatever else cache entries depend on: the compiler's own build, and the directory that
    /// relative paths start from.
    pub cache_salt: String,
    /// The result of [`crate::expand_standard_libraries`].
    pub standard_libraries: &'static [u8],
    /// Whether a program is to come with its warnings.
    pub warns: bool,
}

impl Options {
    /// The library directories of the program in `file`. If that is a symbolic link, the directory
    /// of its target comes after its own.
    pub fn library_dirs_for(&self, file: &Path) -> Vec<PathBuf> {
        let own_dir = file.parent().unwrap_or(Path::new("")).to_owned();
        let target = fs::read_link(file).and_then(|_| fs::canonicalize(file)).ok();
        let target_dir = target.filter(|it| it.is_file()).and_then(|it| Some(it.parent()?.into()));
        std::iter::once(own_dir)
            .chain(target_dir)
            .chain(self.library_dirs.iter().cloned())
            .collect()
    }
}

/// The library directory from which the name of the library in `file` leads to it, or else its own.
pub fn library_dir_of(file: &Path, host: &dyn Host) -> PathBuf {
    let source = Files::new(host, Vec::new()).source(file, None);
    let names = source.iter().flat_map(|it| &it.forms).filter_map(dialect::list_name);
    let within = names.flat_map(|name| name.file_names()).find(|within| file.ends_with(within));
    let height = within.map_or(1, |within| within.iter().count());
    file.ancestors().nth(height).unwrap_or(file).to_owned()
}
