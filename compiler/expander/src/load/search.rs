//! From the name in an import to the library that it means, and to the file that holds that.

use std::path::{Path, PathBuf};

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use super::Session;
use super::files::listed;
use super::paths::simplified;
use crate::diagnostic::Diagnostic;
use crate::dialect;
use crate::module::{LAST_RESORT, LibraryName, Srfi};
use crate::source::{self, source_text, split};

/// The built-in SRFIs that come before a file which was written for Chez Scheme alone. The list is
/// closed: a program that gets any other from such a file must go on getting it.
const BEFORE_LAST_RESORT: [u32; 22] =
    [1, 2, 8, 9, 11, 13, 14, 26, 27, 28, 39, 41, 64, 69, 98, 111, 125, 128, 132, 133, 151, 158];

/// What a file declares, as far as reading it can tell.
pub(super) enum Contents {
    Libraries(Vec<LibraryName>),
    /// It has a module that takes its name from its place, or an error. Only expansion can tell.
    Unknown,
}

impl Session {
    /// The name under which the library that `name` means is loaded. A library that has that very name
    /// comes first, then one of another spelling, then one that is built in.
    pub(super) fn meant_by(&self, name: &LibraryName) -> LibraryName {
        if let Some(srfi) = name.as_srfi() {
            return self.srfi_meant_by(name, &srfi);
        }
        let is_preferred = || self.options.prefers_built_in_srfis && self.is_built_in_srfi(name);
        let synonym = name
            .synonym()
            .filter(|_| !self.has_own(name) || (is_preferred() && !self.is_known(name)));
        let meant = synonym.map(|other| self.meant_by(&other));
        meant.filter(|it| self.can_import(it)).unwrap_or_else(|| name.clone())
    }

    fn srfi_meant_by(&self, name: &LibraryName, srfi: &Srfi) -> LibraryName {
        let built_in = Some(srfi.built_in_name()).filter(|it| self.can_import(it));
        let gives_way = |path: &Path| {
            self.options.prefers_built_in_srfis
                || (is_last_resort(path) && BEFORE_LAST_RESORT.contains(&srfi.number))
        };
        let is_chosen = |name: &LibraryName| {
            let file = || self.declaring_file(name);
            self.is_known(name) || file().is_some_and(|it| built_in.is_none() || !gives_way(&it))
        };
        // A file for one spelling may do no more than import another.
        let is_being_defined = self.loading.iter().any(|it| it.serves_as(name));
        let others = srfi.spellings().into_iter().filter(|it| it != name && !is_being_defined);
        let chosen = [name.clone()].into_iter().chain(others).find(is_chosen);
        chosen.or(built_in).unwrap_or_else(|| name.clone())
    }

    /// Whether `name` is one of the names of such a SRFI.
    fn is_built_in_srfi(&self, name: &LibraryName) -> bool {
        let srfi = name.as_srfi().or_else(|| name.synonym()?.as_srfi());
        srfi.is_some_and(|it| self.is_standard(&it.built_in_name()))
    }

    /// Whether the program or a library directory has a library of this very name.
    pub(super) fn has_own(&self, name: &LibraryName) -> bool {
        self.is_known(name) || self.declaring_file(name).is_some()
    }

    /// The file of the library `name`. If none declares it, that is the first which should have.
    pub(super) fn find_file(&self, name: &LibraryName) -> Option<PathBuf> {
        let mut files = self.files_named(name);
        // A sole candidate need not be read, which spares a warm run from reading any.
        let declaring = || files.iter().position(|path| self.declares(path, name));
        let place = if files.len() > 1 { declaring() } else { None };
        (!files.is_empty()).then(|| files.swap_remove(place.unwrap_or(0)))
    }

    /// The file for Chez Scheme alone that stands beside `path`, for the same library.
    pub(super) fn last_resort_for(&self, name: &LibraryName, path: &Path) -> Option<PathBuf> {
        let is_it = |other: &PathBuf| {
            other != path && other.parent() == path.parent() && is_last_resort(other)
        };
        self.files_named(name).into_iter().find(is_it)
    }

    fn declaring_file(&self, name: &LibraryName) -> Option<PathBuf> {
        self.files_named(name).into_iter().find(|path| self.declares(path, name))
    }

    /// The files that `name` leads to, in the order of the search.
    fn files_named(&self, name: &LibraryName) -> Vec<PathBuf> {
        let mut paths = if let Some(path) = self.placed.get(name) {
            return vec![path.clone()];
        } else if let Some(path) = name.quoted_path() {
            vec![simplified(&self.program_dir().join(path))]
        } else {
            let (dirs, names) = (self.files.library_dirs.iter(), name.file_names());
            dirs.flat_map(|dir| names.iter().map(|file| dir.join(file))).collect()
        };
        paths.retain(|path| self.files.host.is_file(path));
        paths
    }

    fn declares(&self, path: &Path, name: &LibraryName) -> bool {
        let mut known = self.contents.borrow_mut();
        let contents = known.entry(path.into()).or_insert_with(|| self.contents_of(path));
        match contents {
            Contents::Libraries(names) => names.iter().any(|it| it.serves_as(name)),
            Contents::Unknown => true,
        }
    }

    fn contents_of(&self, path: &Path) -> Contents {
        let Ok(bytes) = self.files.read(path, None) else { return Contents::Unknown };
        let text = source_text(&bytes);
        let Ok(source) = source::read(Name::new(""), &text, false) else {
            // A library with a slip in it must be reported. Code for another Scheme need not be.
            let starts = ["(library", "(define-library", "(module"];
            let is_meant = starts.iter().any(|start| text.contains(start));
            return if is_meant { Contents::Unknown } else { Contents::Libraries(Vec::new()) };
        };
        let is_unknown = |form: &Syntax| match split(form) {
            Some(("library" | "define-library", _)) => dialect::list_name(form).is_none(),
            _ => false,
        };
        let is_module = |form: &Syntax| matches!(split(form), Some(("module", _)));
        if source.forms.iter().any(is_unknown) || source.forms.first().is_some_and(is_module) {
            return Contents::Unknown;
        }
        Contents::Libraries(source.forms.iter().filter_map(dialect::list_name).collect())
    }

    pub(super) fn not_found(&self, name: &LibraryName, span: Option<Span>) -> Box<Diagnostic> {
        let mut files = name.file_names().into_iter();
        let file = files.find(|file| file.extension().is_some_and(|it| it == "sld"));
        let mut error = Diagnostic::new(format!("cannot find the library `{name}`"), span);
        let srfi = name.synonym().filter(|it| it.as_srfi().is_some());
        // Evaluated code has no position, and may well expect the failure.
        error.replacement = span.filter(|_| srfi.is_none()).and_then(|_| self.library_like(name));
        error.help.extend(srfi.as_ref().map(|it| format!("that is another name for `{it}`")));
        error.help.extend((name.starts_with("srfi") || srfi.is_some()).then(built_in_srfis));
        error
            .help(format!(
                "looked for `{}` (or .sls, .ss, .scm) in {}",
                file.unwrap_or_default().display(),
                listed(&self.files.library_dirs)
            ))
            .help("`-L DIR` adds a library directory")
    }

    /// Adds to the `error` of the library in `path` that it hides a built-in one, if it does.
    pub(super) fn note_hiding(&self, name: &LibraryName, path: &Path, error: &mut Diagnostic) {
        const CURE: &str = "`--built-in-srfis` prefers those that are built in";
        if self.is_built_in_srfi(name) && !error.help.iter().any(|help| help.ends_with(CURE)) {
            error.help.push(format!("`{}` hides the built-in `{name}`: {CURE}", path.display()));
        }
    }
}

fn is_last_resort(path: &Path) -> bool {
    path.to_string_lossy().ends_with(LAST_RESORT)
}

fn built_in_srfis() -> String {
    let numbers: Vec<_> = cargo_scheme_runtime::data::features::srfi_numbers().collect();
    format!("these SRFIs are built in: {}", numbers.join(" "))
}
