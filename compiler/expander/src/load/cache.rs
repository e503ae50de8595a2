//! Cached expansions. An entry is found by its file's path and content, and lists everything else
//! that the expansion looked at; it is used only if all of that still looks the same.

use std::path::Path;

use cargo_scheme_runtime::syntax::{Name, wire};

use super::Session;
use crate::module::{Fingerprint, LibraryName, Unit};

/// Something that an expansion looked at. A cached unit lists its imports itself.
#[derive(PartialEq)]
pub(super) enum Input {
    /// A path, and the content that it had, if any.
    File(String, Option<Fingerprint>),
    /// An included file, and the name that positions gave it.
    Named(String, Name),
    /// Whether a library could be found.
    Library(LibraryName, bool),
    /// A name that may stand for several libraries, and the one that it meant.
    Meant(LibraryName, LibraryName),
    /// A path, and the name of the module there, if there was a file.
    Module(String, Option<LibraryName>),
    /// A path, and where its symbolic links lead.
    Link(String, Option<String>),
    /// For an editor, an import and what it was, if it could be loaded.
    Import(LibraryName, Option<Fingerprint>),
}

wire!(enum Input { 0 File(path, content), 1 Named(path, name), 2 Library(name, exists), 3 Module(path, name), 4 Meant(name, library), 5 Link(path, target), 6 Import(name, fingerprint) });

impl Session {
    pub(super) fn cache_key(
        &mut self,
        path: &Path,
        content: &[u8],
        library: Option<&LibraryName>,
    ) -> Fingerprint {
        let name = self.files.name(path);
        let (options, dirs) = (&self.options, &self.files.library_dirs);
        let of_main = library.is_none().then_some((options.is_script, options.lacks_expander));
        let context = format!(
            "{:?}",
            (
                path,
                name,
                library,
                dirs,
                options.dialect,
                of_main,
                options.prefers_built_in_srfis,
                &options.features,
                &self.assigned,
                library.and_then(|name| self.first_labels.get(&name.unit_id()))
            )
        );
        Fingerprint::of([options.cache_salt.as_bytes(), context.as_bytes(), content])
    }

    /// The cached unit, with its imports loaded, if it is still good.
    pub(super) fn recall(&mut self, key: Fingerprint) -> crate::diagnostic::Result<Option<Unit>> {
        let Some((inputs, unit)) = self.files.host.cached(key).and_then(|entry| open(key, &entry))
        else {
            return Ok(None);
        };
        if !inputs.iter().all(|input| self.still_holds(input)) {
            return Ok(None);
        }
        for (name, fingerprint) in &unit.imports {
            if !self.loads_as(name, *fingerprint) {
                return Ok(None);
            }
        }
        Ok(Some(unit))
    }

    fn loads_as(&mut self, name: &LibraryName, fingerprint: Fingerprint) -> bool {
        // The expansion will find a missing import or a cycle again, and can say where it is.
        let is_there = self.can_import(name) && !self.is_loading(name);
        is_there && self.library(name, None).is_ok_and(|it| it.fingerprint == fingerprint)
    }

    pub(super) fn still_holds(&mut self, input: &Input) -> bool {
        match input {
            Input::File(path, _) => self.observe(Path::new(path)) == *input,
            Input::Link(path, _) => self.observe_link(Path::new(path)) == *input,
            Input::Named(path, name) => self.files.name(Path::new(path)) == *name,
            Input::Library(name, exists) => self.exists(name) == *exists,
            Input::Meant(name, library) => self.meant_by(name) == *library,
            Input::Module(path, name) => self.name_of_file(Path::new(path)) == *name,
            Input::Import(name, Some(fingerprint)) => self.loads_as(name, *fingerprint),
            Input::Import(name, None) => !self.can_import(name),
        }
    }

    /// The state of a file as it is now.
    pub(super) fn observe(&self, path: &Path) -> Input {
        let content = self.files.host.read(path).ok();
        Input::file(path, content.as_deref())
    }

    pub(super) fn observe_link(&self, path: &Path) -> Input {
        let spell = |path: &Path| path.to_string_lossy().into_owned();
        Input::Link(spell(path), self.files.host.browser().real_path(path).as_deref().map(spell))
    }

    pub(super) fn remember(&self, key: Fingerprint, inputs: Vec<Input>, unit: Unit) -> Unit {
        let entry = (inputs, unit);
        let bytes = wire::encode(&entry);
        self.files
            .host
            .store(key, &[&Fingerprint::of([&key.0[..], &bytes]).0, &bytes[..]].concat());
        entry.1
    }
}

impl Input {
    pub fn file(path: &Path, content: Option<&[u8]>) -> Input {
        Input::File(
            path.to_string_lossy().into_owned(),
            content.map(|bytes| Fingerprint::of([bytes])),
        )
    }
}

/// An entry is a checksum of its key and the rest, then the inputs and the unit.
fn open(key: Fingerprint, entry: &[u8]) -> Option<(Vec<Input>, Unit)> {
    let (checksum, bytes) = entry.split_first_chunk()?;
    (Fingerprint::of([&key.0[..], bytes]).0 == *checksum).then(|| wire::decode(bytes))?
}
