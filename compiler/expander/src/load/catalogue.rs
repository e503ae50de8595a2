//! The libraries that could be imported, for the help that an error gives. Those in the library
//! directories are only read, and never expanded, so none of their code runs.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Label, Name, Syntax, wire};
use rustc_hash::FxHashMap;

use super::Session;
use super::standard::{self, Stored};
use crate::diagnostic::nearest;
use crate::dialect;
use crate::expand::{self, Exporters};
use crate::module::{EXTENSIONS, Fingerprint, LibraryName, Meaning, Unit};
use crate::source::{self, split};

/// A program may stand in a directory that is full of other things. So the search is bounded: in the
/// entries of each library directory, in the bytes of each file, and in the bytes of all.
const MOST_ENTRIES: usize = 1000;
const LARGEST_FILE: u64 = 1 << 20;
const MOST_BYTES: u64 = 4 << 20;

const MOST_SHOWN: usize = 3;

#[derive(Clone)]
pub(super) struct Listing {
    name: LibraryName,
    is_standard: bool,
    exports: Rc<Exports>,
}

/// Those of a library that has been expanded come with their labels.
type Exports = Vec<(Name, Option<Label>)>;

/// The name of the first library in a file, and its exports.
pub(super) type Header = (LibraryName, Rc<Exports>);

impl Session {
    /// Those that suit code in `notation` best.
    pub(super) fn find_exporters(&self, name: Name, notation: Notation) -> Option<Exporters> {
        let export = |library: &Listing| library.exports.iter().find(|it| it.0 == name).copied();
        let mut found: Vec<_> = self.catalogue().iter().filter(|it| export(it).is_some()).collect();
        found.retain(|it| !self.is_loading(&it.name));
        let best = found.iter().map(|it| it.rank(notation)).min()?;
        found.retain(|it| it.rank(notation) <= best.max(1));
        found.sort_by_key(|it| it.rank(notation));
        let libraries = found.iter().take(MOST_SHOWN).map(|it| it.name.to_string()).collect();
        let label = export(found[0]).and_then(|(_, label)| label);
        let is_variable = label.is_some_and(|it| self.is_standard_variable(it));
        Some(Exporters { name, libraries, is_variable })
    }

    /// Each export whose name passes `test`, with the library that suits code in `notation` best.
    pub(crate) fn find_exports(
        &self,
        test: impl Fn(Name) -> bool,
        notation: Notation,
    ) -> FxHashMap<Name, String> {
        let mut libraries = Vec::from_iter(self.catalogue());
        libraries.sort_by_key(|it| it.rank(notation));
        let mut found = FxHashMap::default();
        for library in libraries {
            for &(name, _) in library.exports.iter().filter(|export| test(export.0)) {
                found.entry(name).or_insert_with(|| library.name.to_string());
            }
        }
        found
    }

    /// The library that was probably meant by `name`.
    pub(super) fn library_like(&self, name: &LibraryName) -> Option<String> {
        let bare = |name: &LibraryName| name.to_string().trim_matches(['(', ')']).to_owned();
        // One SRFI is no misspelling of another.
        let names = self.catalogue().iter().filter(|it| !it.name.starts_with("srfi"));
        let names = names.filter(|it| !self.is_loading(&it.name)).map(|it| bare(&it.name));
        let (wanted, most) = (bare(name), 2);
        let meant = nearest(&wanted, names, |it| it)?;
        (strsim::osa_distance(&wanted, &meant) <= most).then(|| format!("({meant})"))
    }

    fn is_standard_variable(&self, label: Label) -> bool {
        let mut image = standard::libraries(self.options.standard_libraries);
        match image.find(|(name, _)| name.unit_id() == label.unit) {
            Some((_, Stored::Expanded(bytes))) => wire::decode::<Unit>(bytes)
                .is_some_and(|it| matches!(it.meaning(label.index), Some(Meaning::Variable(_)))),
            _ => expand::primitive_of(label).is_some(),
        }
    }

    fn catalogue(&self) -> &[Listing] {
        self.catalogue.get_or_init(|| {
            let standard = match self.analyser() {
                Some(it) => it.standard_listings.get_or_init(|| self.standard_listings()).clone(),
                None => self.standard_listings(),
            };
            let mut room = MOST_BYTES;
            let files = self.files.library_dirs.iter().flat_map(|dir| self.sources_under(dir));
            let own = files.filter_map(|path| {
                let size =
                    self.files.host.browser().size(&path).filter(|&size| size <= LARGEST_FILE)?;
                room = room.checked_sub(size)?;
                self.listing(&path)
            });
            own.chain(standard).collect()
        })
    }

    fn standard_listings(&self) -> Vec<Listing> {
        let listing = |(name, stored): (LibraryName, Stored)| {
            Some(Listing { name: name.as_public()?, is_standard: true, exports: stored.exports()? })
        };
        standard::libraries(self.options.standard_libraries).filter_map(listing).collect()
    }

    /// The nearest first.
    fn sources_under(&self, dir: &Path) -> Vec<PathBuf> {
        let (mut sources, mut pending) = (Vec::new(), VecDeque::from([dir.to_owned()]));
        let mut room = MOST_ENTRIES;
        while let Some(dir) = pending.pop_front().filter(|_| room > 0) {
            let mut entries = self.files.host.browser().list(&dir, room);
            entries.sort();
            room -= entries.len();
            for path in entries {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                match name.rsplit_once('.') {
                    None if name != "target" => pending.push_back(path),
                    Some((_, ending)) if EXTENSIONS.contains(&ending) => sources.push(path),
                    _ => {}
                }
            }
        }
        sources
    }

    /// The library in the file at `path`, if its name leads there.
    fn listing(&self, path: &Path) -> Option<Listing> {
        let (name, exports) = self.header_of(path)?;
        (self.find_file(&name)? == path).then_some(Listing { name, is_standard: false, exports })
    }

    /// An editor asks at each keystroke of a new name, so there a file is parsed only if it has changed.
    fn header_of(&self, path: &Path) -> Option<Header> {
        let bytes = self.files.host.browser().peek(path)?;
        let Some(analyser) = self.analyser() else { return first_header(&bytes) };
        let (mut headers, content) = (analyser.headers.borrow_mut(), Fingerprint::of([&bytes[..]]));
        if headers.get(path).is_none_or(|known| known.0 != content) {
            headers.insert(path.to_owned(), (content, first_header(&bytes)));
        }
        headers[path].1.clone()
    }
}

impl Stored<'_> {
    fn exports(&self) -> Option<Rc<Exports>> {
        match self {
            Stored::Source(bytes) => Some(first_header(bytes)?.1),
            Stored::Expanded(bytes) => {
                let exports = wire::decode::<Unit>(bytes)?.interface.exports;
                Some(Rc::new(
                    exports.into_iter().map(|(name, label)| (name, Some(label))).collect(),
                ))
            }
        }
    }
}

impl Listing {
    /// The user's own come first, then those of the user's standard, then the SRFIs.
    fn rank(&self, notation: Notation) -> u8 {
        let family = match notation {
            Notation::R7rs | Notation::MzScheme => "scheme",
            Notation::R6rs | Notation::Chez => "rnrs",
        };
        let is_last_resort =
            |part: &Name| matches!(part.as_str(), "r5rs" | "r6rs" | "mzscheme" | "small");
        match &self.name {
            _ if !self.is_standard => 0,
            name if name.0.iter().any(is_last_resort) && !name.starts_with("rnrs") => 4,
            name if name.starts_with(family) => 1,
            name if name.starts_with("srfi") => 2,
            _ => 3,
        }
    }
}

fn first_header(bytes: &[u8]) -> Option<Header> {
    let file = Name::new("");
    let forms = source::read(file, &source::decode(file, bytes).ok()?, false).ok()?.forms;
    let (name, exports) = forms.iter().find_map(header)?;
    Some((name, Rc::new(exports.into_iter().map(|name| (name, None)).collect())))
}

/// The name of the library or module that `form` declares, and the exports that it spells out.
fn header(form: &Syntax) -> Option<(LibraryName, Vec<Name>)> {
    let (keyword, operands) = split(form)?;
    let (name, clauses) = operands.split_first()?;
    let specs = clauses.iter().filter_map(split);
    let specs = specs.filter(|(keyword, _)| matches!(*keyword, "export" | "provide"));
    let mut specs: Vec<_> = specs.flat_map(|(_, specs)| specs).collect();
    let name = match keyword {
        "library" | "define-library" => dialect::library_name(name).ok()?.0,
        "module" => LibraryName(vec![name.as_identifier()?]),
        _ => return None,
    };
    if keyword == "module" && specs.is_empty() {
        specs = clauses.first()?.as_list().unwrap_or_default();
    }
    let exported = |spec: &Syntax| match split(spec) {
        Some(("rename", pair)) if pair.iter().all(|it| it.as_identifier().is_some()) => {
            pair.last().cloned().into_iter().collect()
        }
        Some(("rename", pairs)) => pairs.iter().filter_map(|it| it.as_list()?.pop()).collect(),
        _ => vec![spec.clone()],
    };
    Some((name, specs.iter().flat_map(exported).filter_map(|it| it.as_identifier()).collect()))
}
