//! Modules that are named by the path of their file.
//!
//! One file is one module, however it is reached. So a path becomes the list name that leads to that
//! very file. If none does, the name is the path from the program's directory, in quotes.

use std::path::{Component, Path, PathBuf};

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::Session;
use super::cache::Input;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{EXTENSIONS, FilePath, LibraryName};

impl FilePath {
    fn as_written(&self) -> &Path {
        let (FilePath::Beside(path) | FilePath::InLibraryDir(path)) = self;
        path
    }

    /// The names that its module has if it is in the program's directory, or in a library directory.
    pub fn likely_names(&self) -> impl Iterator<Item = LibraryName> + use<> {
        let path = self.as_written();
        [Some(LibraryName::quoting(path)), LibraryName::of_path(path)].into_iter().flatten()
    }
}

/// `path` without `.`, and with `..` only at its start.
pub(super) fn simplified(path: &Path) -> PathBuf {
    let mut simple = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        if part != Component::ParentDir || simple.file_name().is_none() || !simple.pop() {
            simple.push(part);
        }
    }
    simple
}

pub(super) fn absolute(path: &Path) -> PathBuf {
    simplified(&std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned()))
}

/// `path` without its ending, which may be one such as `.chezscheme.sls`.
fn without_ending(path: &Path) -> PathBuf {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let stem = EXTENSIONS.iter().filter_map(|it| name.strip_suffix(it)?.strip_suffix('.')).min();
    stem.map_or_else(|| path.with_extension(""), |stem| path.with_file_name(stem))
}

fn file_stem(path: &Path) -> Option<Name> {
    without_ending(path).file_name()?.to_str().map(Name::new)
}

/// The way from the directory `start` to `end`. Both are absolute.
pub(super) fn way(start: &Path, end: &Path) -> PathBuf {
    let mut ways = start.ancestors().enumerate().filter_map(|(ups, common)| {
        Some(PathBuf::from_iter(vec![".."; ups]).join(end.strip_prefix(common).ok()?))
    });
    ways.next().unwrap_or_else(|| end.to_owned())
}

impl LibraryName {
    /// The name that a file has if no list name leads to it.
    fn quoting(path: &Path) -> LibraryName {
        let path = simplified(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        LibraryName::new(&[&format!("\"{path}\"")])
    }

    pub(super) fn quoted_path(&self) -> Option<&str> {
        let [only] = &self.0[..] else { return None };
        only.as_str().strip_prefix('"')?.strip_suffix('"')
    }

    /// The name that the file of this module must declare. For one that no list name leads to, that
    /// is its stem, or ends in it.
    pub(crate) fn as_declared(&self) -> LibraryName {
        let stem = |path: &str| Self::of_path(Path::new(Path::new(path).file_name()?));
        self.quoted_path().and_then(stem).unwrap_or_else(|| self.clone())
    }

    /// The list name of a path within a library directory.
    fn of_path(relative: &Path) -> Option<LibraryName> {
        let stem = without_ending(&simplified(relative));
        let part = |part: Component| match part {
            Component::Normal(part) => part.to_str().map(Name::new),
            _ => None,
        };
        stem.components().map(part).collect::<Option<_>>().map(LibraryName)
    }
}

impl Session {
    /// Whether `file` is the user's own: under the program's directory, or the current one.
    pub fn is_own(&self, file: Name) -> bool {
        let is_under = |path: &Path, dir: &Path| absolute(path).starts_with(absolute(dir));
        self.files
            .path(file)
            .is_some_and(|path| is_under(path, self.program_dir()) || is_under(path, "".as_ref()))
    }

    pub(super) fn program_dir(&self) -> &Path {
        self.files.library_dirs.first().map_or(Path::new(""), PathBuf::as_path)
    }

    /// The name of the module in the file at `path`, if there is such a file.
    pub(super) fn name_of_file(&self, path: &Path) -> Option<LibraryName> {
        let (file, host) = (absolute(path), &self.files.host);
        let real = host.is_file(&file).then(|| host.browser().real_path(&file))?;
        let list_name = |file: &Path, place: &dyn Fn(&Path) -> Option<PathBuf>| {
            let names = self.files.library_dirs.iter().filter_map(|dir| {
                let name = LibraryName::of_path(file.strip_prefix(place(dir)?).ok()?)?;
                let is_built_in = name.is_internal() || self.is_standard(&name);
                (!is_built_in && place(&self.find_file(&name)?)? == file).then_some(name)
            });
            names.min_by_key(|name| name.0.len())
        };
        // A file that symbolic links lead to by several ways has the name of its own place.
        let by_place =
            real.and_then(|real| list_name(&real, &|path| host.browser().real_path(path)));
        let by_path = || list_name(&file, &|path| Some(absolute(path)));
        let is_same = |name: &LibraryName| name.0.last() == file_stem(&file).as_ref();
        let quoted = || LibraryName::quoting(&way(&absolute(self.program_dir()), &file));
        Some(by_place.filter(is_same).or_else(by_path).unwrap_or_else(quoted))
    }

    /// The name of the module at `path`, which `form` spells.
    pub(super) fn find_module(&mut self, path: &FilePath, form: &Syntax) -> Result<LibraryName> {
        let linked = match path {
            FilePath::Beside(_) => self.linked_directory(self.job.file),
            FilePath::InLibraryDir(_) => None,
        };
        let files = &self.files;
        let beside = files.path(self.job.file).and_then(Path::parent).unwrap_or(self.program_dir());
        let candidates: Vec<_> = match path {
            FilePath::Beside(path) => {
                let dirs = [beside].into_iter().chain(linked.as_deref());
                dirs.map(|dir| simplified(&dir.join(path))).collect()
            }
            FilePath::InLibraryDir(path) => {
                files.library_dirs.iter().map(|dir| dir.join(path)).collect()
            }
        };
        for candidate in &candidates {
            let name = self.name_of_file(candidate);
            self.inputs.push(Input::Module(candidate.to_string_lossy().into_owned(), name.clone()));
            if let Some(name) = name {
                return Ok(name);
            }
        }
        let tried: Vec<_> = candidates.iter().map(|path| format!("`{}`", path.display())).collect();
        let error = Diagnostic::new(
            format!("cannot find the module `{}`", crate::source::show(form)),
            form.span,
        )
        .help(match &tried[..] {
            [] => "there is no library directory".into(),
            _ => format!("looked for {}", tried.join(", ")),
        });
        Err(match path {
            FilePath::Beside(_) => error,
            FilePath::InLibraryDir(_) => {
                error.help("`-L DIR` and `CARGO_SCHEME_PATH` add library directories")
            }
        })
    }

    /// The directory that `file` really is in, if symbolic links make that another than it seems.
    pub(super) fn linked_directory(&mut self, file: Name) -> Option<PathBuf> {
        let path = self.files.path(file)?;
        self.inputs.push(self.observe_link(path));
        let real =
            self.files.host.browser().real_path(path).filter(|real| *real != absolute(path))?;
        Some(real.parent()?.to_owned())
    }

    /// The absolute path of a module's file without its ending, or the name of one that is built in.
    pub(super) fn identity(&self, name: &LibraryName) -> String {
        if self.is_standard(name) || name.as_srfi().is_some() {
            return name.to_string();
        }
        // The file of one that is compiled in may be gone.
        let within = || {
            name.quoted_path()
                .map_or_else(|| name.0.iter().map(|it| it.as_str()).collect(), PathBuf::from)
        };
        let file = self.find_file(name).unwrap_or_else(|| self.program_dir().join(within()));
        let (file, stem) = (absolute(&file), without_ending(&absolute(&file)));

        // Of the files that differ only in their endings, all but the first keep those.
        let namesakes =
            EXTENSIONS.iter().map(|ending| PathBuf::from(format!("{}.{ending}", stem.display())));
        let is_first = || {
            namesakes.clone().find(|it| self.files.host.is_file(it)).is_some_and(|it| it == file)
        };
        if name.quoted_path().is_none() || is_first() { stem } else { file }
            .to_string_lossy()
            .into_owned()
    }

    pub fn file_of(&self, name: &LibraryName) -> Option<PathBuf> {
        self.find_file(name).filter(|_| !self.is_standard(name)).map(|file| absolute(&file))
    }

    /// The directory of the file that holds the module `name`.
    fn directory_of(&self, name: &LibraryName) -> Option<PathBuf> {
        Some(absolute(self.find_file(name)?.parent()?))
    }

    /// The module of the running program that code from no file means by `path`, if no library
    /// directory has its source.
    pub(super) fn compiled_in(&self, path: &FilePath) -> Option<LibraryName> {
        let program = self.running.as_ref().filter(|_| self.files.path(self.job.file).is_none())?;
        let own = || program.units.iter().filter(|unit| !unit.is_standard && !unit.is_program);
        let name = path.likely_names().find(|name| own().any(|unit| unit.name == *name))?;
        (self.directory_of(&name).is_none() && !self.leads_elsewhere(&name, path)).then_some(name)
    }

    /// Whether `name` leads from the program's directory to another file than `path`, by its ending.
    fn leads_elsewhere(&self, name: &LibraryName, path: &FilePath) -> bool {
        let path = simplified(path.as_written());
        let exists = |file: &PathBuf| self.files.host.is_file(&self.program_dir().join(file));
        name.file_names().into_iter().find(exists).is_some_and(|file| file != path)
    }

    /// The name of the module that the file being expanded is.
    pub(super) fn own_name(&self) -> LibraryName {
        let name = self.files.path(self.job.file).and_then(|path| self.name_of_file(path));
        name.unwrap_or_else(|| LibraryName(vec![self.job.file_stem()]))
    }
}
