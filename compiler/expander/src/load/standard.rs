//! The standard libraries, which the compiler carries as one image.
//!
//! Those that most programs use are expanded when the compiler is built, and a session decodes only
//! those that it needs. The rest are carried as source, and expanded when they are first imported, so
//! that no `build.rs` waits for a library which it does not use.

use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::data::codec::{Reader, Writer};
use cargo_scheme_runtime::syntax::{Name, Span, wire};

use super::{Browser, Host, Options, Session};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Fingerprint, LibraryName, Unit};

/// The library directory of the sources in an image. It is not on disk.
const CARRIED: &str = "<standard>";

/// The image of the libraries in `files`, which are paths within `dir`. Those that are `common`, and
/// all that they import, are expanded now.
pub fn standard_image(
    dir: &Path,
    files: &[PathBuf],
    is_common: &dyn Fn(&LibraryName) -> bool,
    host: Rc<dyn Host>,
) -> Result<Vec<u8>> {
    let mut session = Session::of_standard(host, &Options::default(), dir);
    let names: Vec<_> = files.iter().filter_map(|file| library_in(file)).collect();
    for name in names.iter().filter(|name| is_common(name)) {
        session.library(name, None).map_err(|error| session.files.illustrate(error))?;
    }
    let mut image = Writer::default();
    for unit in names.iter().filter_map(|name| session.units.get(name.unit_id())) {
        image.bytes(unit.name.to_string().as_bytes());
        image.bytes(&wire::encode(&**unit));
    }
    for file in files {
        let key = key_of(file);
        if session.files.path(Name::new(&key)).is_none() {
            image.bytes(key.as_bytes());
            image.bytes(&session.files.read(&dir.join(file), None)?);
        }
    }
    Ok(image.0)
}

/// Each library in the image that a program can import, and the names that it exports.
pub fn standard_exports(image: &'static [u8]) -> Result<Vec<(LibraryName, Vec<Name>)>> {
    let options = Options { standard_libraries: image, ..Options::default() };
    let mut session = Session::new(Rc::new(Carried { image, cache: None }), &options, Vec::new());
    let names = libraries(image).filter_map(|(name, _)| Some((name.as_public()?, name)));
    let exports = names.map(|(public, name)| {
        Ok((
            public,
            session.library(&name, None)?.interface.exports.iter().map(|it| it.0).collect(),
        ))
    });
    exports.collect()
}

/// `a/b.sld` holds `(a b)`. Files with other endings are there to be included.
fn library_in(file: &Path) -> Option<LibraryName> {
    file.extension().filter(|ending| *ending == "sld" || *ending == "sls")?;
    let stem = file.with_extension("");
    Some(LibraryName::new(&stem.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?))
}

fn key_of(file: &Path) -> String {
    file.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// A library as the image has it.
pub(super) enum Stored<'a> {
    Expanded(&'a [u8]),
    Source(&'a [u8]),
}

/// The key of a unit is its name, and that of a source file is its path.
fn entries(image: &[u8]) -> impl Iterator<Item = (&str, &[u8])> {
    let mut image = Reader(image);
    std::iter::from_fn(move || Some((image.text()?, image.bytes()?)))
}

fn entry<'a>(image: &'a [u8], key: &str) -> Option<&'a [u8]> {
    entries(image).find(|entry| entry.0 == key).map(|entry| entry.1)
}

pub(super) fn libraries(image: &[u8]) -> impl Iterator<Item = (LibraryName, Stored<'_>)> {
    entries(image).filter_map(|(key, bytes)| match key.strip_prefix('(') {
        Some(name) => {
            let parts: Vec<_> = name.trim_end_matches(')').split(' ').collect();
            Some((LibraryName::new(&parts), Stored::Expanded(bytes)))
        }
        None => Some((library_in(Path::new(key))?, Stored::Source(bytes))),
    })
}

pub(super) fn expanded<'a>(image: &'a [u8], name: &LibraryName) -> Option<&'a [u8]> {
    entry(image, &name.to_string())
}

impl Session {
    /// One that expands standard libraries, whose files are in `dir`.
    pub(super) fn of_standard(host: Rc<dyn Host>, options: &Options, dir: &Path) -> Session {
        let mut session = Session::new(host, options, vec![dir.into()]);
        session.job.is_standard = true;
        session
    }

    /// No file replaces a standard library.
    pub(super) fn is_standard(&self, name: &LibraryName) -> bool {
        expanded(self.options.standard_libraries, name).is_some() || self.is_deferred(name)
    }

    /// Whether it is carried as source. To the session that expands it, that is a file like any other.
    fn is_deferred(&self, name: &LibraryName) -> bool {
        let is_carried =
            |file: &PathBuf| entry(self.options.standard_libraries, &key_of(file)).is_some();
        !self.job.is_standard && name.is_ours() && name.file_names().iter().any(is_carried)
    }

    /// The standard library `name`, with its imports loaded, if there is one.
    pub(super) fn load_standard(
        &mut self,
        name: &LibraryName,
        span: Option<Span>,
    ) -> Result<Option<Rc<Unit>>> {
        let known =
            self.analyser().and_then(|it| it.standard_units.borrow().get(&name.unit_id()).cloned());
        let decoded =
            || wire::decode(expanded(self.options.standard_libraries, name)?).map(Rc::new);
        let unit = match known.or_else(decoded) {
            Some(unit) => unit,
            None if self.is_deferred(name) => self.expand_deferred(name)?,
            None => return Ok(None),
        };
        if let Some(analyser) = self.analyser() {
            analyser.standard_units.borrow_mut().insert(unit.id, Rc::clone(&unit));
        }
        unit.imports.iter().try_for_each(|(import, _)| self.library(import, span).map(drop))?;
        Ok(Some(unit))
    }

    /// It has a session of its own, so that nothing of the program can change what it means.
    fn expand_deferred(&mut self, name: &LibraryName) -> Result<Rc<Unit>> {
        let session = self.deferred.get_or_insert_with(|| {
            let (image, cache_salt) =
                (self.options.standard_libraries, self.options.cache_salt.clone());
            let options = Options { standard_libraries: image, cache_salt, ..Options::default() };
            let host = Carried { image, cache: Some(Rc::clone(&self.files.host)) };
            Box::new(Session::of_standard(Rc::new(host), &options, Path::new(CARRIED)))
        });
        session
            .library(name, None)
            .map_err(|error: Box<Diagnostic>| session.files.illustrate(error))
    }
}

/// The source files of an image, with the cache of another host.
struct Carried {
    image: &'static [u8],
    cache: Option<Rc<dyn Host>>,
}

impl Carried {
    fn file(&self, path: &Path) -> Option<&'static [u8]> {
        entry(self.image, &key_of(path.strip_prefix(CARRIED).ok()?))
    }
}

impl Host for Carried {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.file(path).map(Vec::from).ok_or(io::ErrorKind::NotFound.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.file(path).is_some()
    }

    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>> {
        self.cache.as_ref()?.cached(key)
    }

    fn store(&self, key: Fingerprint, entry: &[u8]) {
        self.cache.iter().for_each(|cache| cache.store(key, entry));
    }

    fn browser(&self) -> &dyn Browser {
        self
    }
}

impl Browser for Carried {
    fn size(&self, path: &Path) -> Option<u64> {
        Some(self.file(path)?.len() as u64)
    }

    fn real_path(&self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn list(&self, _: &Path, _: usize) -> Vec<PathBuf> {
        Vec::new()
    }

    fn peek(&self, path: &Path) -> Option<Vec<u8>> {
        self.read(path).ok()
    }
}
