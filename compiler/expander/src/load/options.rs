//! What the user asks of an expansion, and where its libraries are looked for.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::syntax::Name;

use super::Host;
use super::files::Files;
use super::paths::{absolute, way};
use crate::dialect;
use crate::expand::Job;
use crate::module::Dialect;
use crate::source::{self, source_text};

#[derive(Clone, Default)]
pub struct Options {
    /// Searched in order, after the directory of the program.
    pub library_dirs: Vec<PathBuf>,
    /// The dialect of a script that has no directive.
    pub dialect: Option<Dialect>,
    /// The main file is a script, whatever its first form.
    pub is_script: bool,
    /// The program is to run without the expander. So it may not evaluate code, and it never looks for
    /// the loaded files that are compiled in.
    pub lacks_expander: bool,
    /// A SRFI that is built in comes before any file in a library directory.
    pub prefers_built_in_srfis: bool,
    /// What `cond-expand` takes to be true.
    pub features: Vec<String>,
    /// Whatever else cache entries depend on: the compiler's own build, and the directory that
    /// relative paths start from.
    pub cache_salt: String,
    /// The result of [`crate::standard_image`].
    pub standard_libraries: &'static [u8],
    /// Whether a program is to come with its warnings.
    pub warns: bool,
}

impl Options {
    /// The library directories of the program in `file`. If that is a symbolic link, the directory
    /// of its target comes after its own.
    pub fn library_dirs_for(&self, file: &Path, host: &dyn Host) -> Vec<PathBuf> {
        let own_dir = file.parent().unwrap_or(Path::new("")).to_owned();
        let target = host.browser().real_path(file).filter(|target| host.is_file(target));
        let target_dir = target.and_then(|target| Some(target.parent()?.to_owned()));
        let target_dir =
            target_dir.filter(|dir| host.browser().real_path(&own_dir).as_ref() != Some(dir));
        std::iter::once(own_dir)
            .chain(target_dir)
            .chain(self.library_dirs.iter().cloned())
            .collect()
    }
}

/// Where Akku has installed the libraries of the project that `dir` is in, if it has.
pub fn akku_dir(dir: &Path) -> Option<PathBuf> {
    let whole = absolute(dir);
    let found = whole.ancestors().map(|it| it.join(".akku").join("lib")).find(|it| it.is_dir())?;
    Some(way(&absolute(Path::new("")), &found))
}

/// The library directory from which the name of a library in `file` leads to it, if there is one.
pub fn library_dir_of(file: &Path, host: Rc<dyn Host>) -> Option<PathBuf> {
    // A pipe can be read only once, and most programs need not be parsed twice.
    let bytes = host.is_file(file).then(|| Files::new(host, Vec::new()).read(file, None))?.ok()?;
    let text = source_text(&bytes);
    let source =
        text.contains("library").then(|| source::read_mended(Name::new(""), &text, false))?.ok()?.0;
    let whole = absolute(file);
    let names = source.forms.iter().filter_map(dialect::list_name);
    let within = names.flat_map(|name| name.file_names()).find(|within| whole.ends_with(within))?;
    let parent = |dir: PathBuf| match dir.file_name() {
        Some(_) => dir.parent().map(Path::to_owned),
        None => Some(dir.join("..")),
    };
    within.iter().try_fold(file.to_owned(), |path, _| parent(path))
}

/// The dialect that `file` asks for, by its directive or by its shape.
pub fn dialect_of(file: &Path, host: Rc<dyn Host>) -> Option<Dialect> {
    let (name, text) = Files::new(host, Vec::new()).text(file).ok()?;
    let source = source::read(name, &text, false).ok()?;
    Dialect::of_file(&Job::new(name, false), &source, None).ok()?
}
