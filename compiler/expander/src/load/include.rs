//! Finding the file that an `include` names, and noticing one that includes itself.

use std::path::{Path, PathBuf};

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use super::Session;
use super::cache::Input;
use super::files::listed;
use crate::diagnostic::{Diagnostic, Result};

/// How deeply included files may include others, so that a file that includes itself ends.
const MAX_INCLUSIONS: usize = 100;

/// How a file was last included.
pub(super) struct Inclusion {
    includer: Name,
    span: Option<Span>,
    depth: usize,
}

impl Session {
    /// The forms of the file that the string `name` names: in one of `source_dirs`, beside the file that
    /// `name` stands in, or in a library directory.
    pub(super) fn included_forms(
        &mut self,
        name: &Syntax,
        fold_case: bool,
        source_dirs: &[PathBuf],
    ) -> Result<Vec<Syntax>> {
        let Some(file_name) = name.as_string() else {
            return Err(Diagnostic::new("expected the name of a file, as a string", name.span));
        };
        let includer = self.file_around(name);
        let beside = self.files.path(includer).and_then(Path::parent).map(Path::to_owned);
        let mut dirs = Session::source_path(source_dirs, beside.as_deref());
        dirs.extend(beside);
        if !dirs.iter().any(|dir| self.files.host.is_file(&dir.join(file_name))) {
            dirs.extend(self.linked_directory(includer));
        }
        dirs.extend_from_slice(&self.files.library_dirs);
        dirs.dedup();

        let Some((file, bytes)) = self.first_source(&dirs, name)? else {
            return Err(Diagnostic::new(
                format!("cannot find `{file_name}` to include"),
                name.span,
            )
            .help(format!("looked in {}", listed(&dirs))));
        };
        self.note_inclusion(file, includer, name)?;
        Ok(self.read_source(file, &bytes, fold_case)?.forms)
    }

    /// The file that `form` stands in.
    pub(super) fn file_around(&self, form: &Syntax) -> Name {
        let own = form.span.map(|span| span.file).filter(|&file| self.files.path(file).is_some());
        own.unwrap_or(self.job.file)
    }

    /// Each of `source_dirs` from the current directory, and then from `beside`.
    pub(super) fn source_path(source_dirs: &[PathBuf], beside: Option<&Path>) -> Vec<PathBuf> {
        let both = |dir: &PathBuf| [Some(dir.clone()), beside.map(|beside| beside.join(dir))];
        source_dirs.iter().flat_map(both).flatten().collect()
    }

    /// The first file in `dirs` that the string `name` names, as positions call it, and its content.
    pub(super) fn first_source(
        &mut self,
        dirs: &[PathBuf],
        name: &Syntax,
    ) -> Result<Option<(Name, Vec<u8>)>> {
        for path in dirs.iter().map(|dir| dir.join(name.as_string().unwrap_or_default())) {
            if !self.may_read(&path) || !self.files.host.is_file(&path) {
                self.inputs.push(Input::file(&path, None));
                continue;
            }
            let (bytes, file) = (self.files.read(&path, name.span)?, self.files.name(&path));
            self.inputs.push(Input::file(&path, Some(&bytes)));
            self.inputs.push(Input::Named(path.to_string_lossy().into_owned(), file));
            self.note_link(name.span, file, true);
            return Ok(Some((file, bytes)));
        }
        Ok(None)
    }

    fn note_inclusion(&mut self, file: Name, includer: Name, at: &Syntax) -> Result<()> {
        let depth = self.inclusions.get(&includer).map_or(0, |it| it.depth) + 1;
        self.inclusions.insert(file, Inclusion { includer, span: at.span, depth });
        if depth <= MAX_INCLUSIONS {
            return Ok(());
        }
        // A path such as `../lib/a.scm` is longer each time around, so files go by their last parts.
        let last_part = |file: Name| file.as_str().rsplit('/').next().unwrap_or_default();
        let includers =
            std::iter::successors(Some(includer), |it| Some(self.inclusions.get(it)?.includer));
        let includers: Vec<_> = includers.take(MAX_INCLUSIONS).collect();
        let mut chain: Vec<_> = includers.iter().copied().map(last_part).collect();
        let own = last_part(file);
        let Some(start) = chain.iter().position(|other| *other == own) else {
            let message = format!("inclusions nest more than {MAX_INCLUSIONS} deep");
            return Err(Diagnostic::new(message, at.span).fatal());
        };
        chain.truncate(start + 1);
        let cycle: Vec<_> = chain.iter().rev().chain([&own]).map(|it| format!("`{it}`")).collect();
        let first_repeat = includers.iter().rev().filter(|it| last_part(**it) == own).nth(1);
        let span = first_repeat.and_then(|it| self.inclusions.get(it)?.span).or(at.span);
        let error = Diagnostic::new(format!("`{own}` includes itself"), span).fatal();
        Err(if start == 0 { error } else { error.help(cycle.join(" includes ")) })
    }
}
