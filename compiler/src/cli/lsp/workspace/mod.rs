//! The files as the editor has them, and their analyses. A file is known by its real path, as spans name it.

pub mod bindings;
pub mod built_in;
mod includers;
mod overlay;
pub mod survey;
pub mod text;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_expander::analysis::{Analysis, Detail, misreading_of};
use cargo_scheme_expander::interpret::Interrupt;
use cargo_scheme_expander::{
    Analyser, Browser, Diagnostic, Dialect, Fingerprint, Options, library_dir_of,
};
use cargo_scheme_runtime::syntax::Name;
use rustc_hash::FxHashMap;
use serde_json::Value;

use self::overlay::{Buffer, Overlay, real_path};
use self::survey::Survey;
use self::text::Text;
use super::protocol::{self, PROGRESS, uri};
use crate::cli::arguments::Language;
use crate::cli::cache::Cache;
use crate::cli::error::Result;
use crate::cli::package::{Configuration, Package};
use crate::cli::{cargo, host};
use crate::metadata::items;

#[derive(Clone)]
pub struct Workspace<'a> {
    /// What the editor has said that it can do.
    pub capabilities: Rc<Value>,
    language: &'a Language,
    folders: Vec<PathBuf>,
    /// With no symbolic links.
    cache_dir: PathBuf,
    overlay: Overlay,
    analyser: Rc<Analyser>,
    cancellation: Interrupt,
    layout: Rc<Layout>,
    /// These two last for one request.
    texts: RefCell<FxHashMap<Name, Option<Rc<Text>>>>,
    surveys: RefCell<FxHashMap<Vec<PathBuf>, Rc<Survey>>>,
}

/// What typing seldom changes. It is found again when a file is opened, saved or closed.
#[derive(Default)]
struct Layout {
    roots: RefCell<FxHashMap<Name, Name>>,
    /// By directory.
    settings: RefCell<FxHashMap<PathBuf, Settings>>,
}

type Settings = (Options, Option<Rc<Package>>);

fn file_name(path: &Path) -> Name {
    Name::new(&real_path(path).to_string_lossy())
}

impl<'a> Workspace<'a> {
    /// `greeting` has the parameters of `initialize`.
    pub fn new(
        greeting: &Value,
        language: &'a Language,
        cache: Cache,
        cancellation: Interrupt,
    ) -> Workspace<'a> {
        let uris =
            items(&greeting["workspaceFolders"]).map(|it| &it["uri"]).chain([&greeting["rootUri"]]);
        let mut folders: Vec<_> =
            uris.filter_map(|it| Some(real_path(&uri::to_path(it.as_str()?)?))).collect();
        folders.sort();
        folders.dedup();
        Workspace {
            capabilities: Rc::new(greeting["capabilities"].clone()),
            language,
            folders,
            cache_dir: real_path(cache.dir()),
            overlay: Overlay { buffers: Vec::new(), cache, package: None },
            analyser: Analyser::new(cancellation.clone()),
            cancellation,
            layout: Rc::default(),
            texts: RefCell::default(),
            surveys: RefCell::default(),
        }
    }

    /// A document that is no file is taken for one in the first folder.
    fn path_of(&self, uri: &str) -> PathBuf {
        uri::to_path(uri).unwrap_or_else(|| {
            let folder = self.folders.first().cloned().unwrap_or_else(|| real_path(Path::new("")));
            folder.join(format!("untitled-{:.8}.scm", Fingerprint::of([uri.as_bytes()])))
        })
    }

    /// Also for a new text of one that is open.
    pub fn open(&mut self, uri: &str, text: &str) {
        let path = self.path_of(uri);
        if self.overlay.buffer(&path).is_none() {
            self.forget_layout();
        }
        self.overlay.put(Buffer {
            uri: uri.into(),
            real_path: real_path(&path),
            path,
            text: text.into(),
        });
    }

    pub fn close(&mut self, uri: &str) {
        self.overlay.buffers.retain(|it| it.uri != uri);
        self.forget_layout();
    }

    pub fn forget_layout(&mut self) {
        self.layout = Rc::default();
    }

    pub fn forget_texts(&mut self) {
        (self.texts, self.surveys) = Default::default();
    }

    /// The workspace as it would be if these files had these contents.
    pub fn supposing<'t>(
        &self,
        changes: impl IntoIterator<Item = (&'t Text, String)>,
    ) -> Workspace<'a> {
        let mut trial = self.clone();
        trial.forget_texts();
        for (old, text) in changes {
            let (path, real_path) = (self.own_path(old.file), old.file.as_str().into());
            trial.overlay.put(Buffer { uri: old.uri.clone(), path, real_path, text });
        }
        trial
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancellation.is_raised()
    }

    /// The path by which the editor has opened `file`, since libraries are looked for beside a link first.
    fn own_path(&self, file: Name) -> PathBuf {
        let path = Path::new(file.as_str());
        self.overlay.buffer(path).map_or(path, |buffer| &buffer.path).to_owned()
    }

    /// `file` as a message shows it.
    pub fn shown(&self, file: Name) -> String {
        let path = Path::new(file.as_str());
        let within = self.folders.iter().find_map(|folder| path.strip_prefix(folder).ok());
        within.unwrap_or(path).display().to_string()
    }

    pub fn document(&self, uri: &str) -> Option<Rc<Text>> {
        self.text(file_name(&self.path_of(uri)))
    }

    pub fn text(&self, file: Name) -> Option<Rc<Text>> {
        let read = || {
            let path = Some(Path::new(file.as_str())).filter(|path| path.is_absolute())?;
            let buffer = self.overlay.buffer(path);
            let uri = buffer.map_or_else(|| uri::of_path(path), |buffer| buffer.uri.clone());
            Some(Rc::new(Text::new(file, uri, &self.overlay.peek(path)?, buffer.is_some())))
        };
        self.texts.borrow_mut().entry(file).or_insert_with(read).clone()
    }

    /// A file for the editor to show. Gives its URI.
    pub fn keep(&self, name: &str, content: &str) -> Result<String> {
        let key = Fingerprint::of([name.as_bytes(), content.as_bytes()]);
        let dir = self.overlay.cache.tree(key, || vec![(name.into(), content.into())])?;
        Ok(uri::of_path(&dir.join(name)))
    }

    /// The files that may have to do with `file`: those of the folders, and those around it if it is in none.
    pub fn survey(&self, file: Name) -> Rc<Survey> {
        let path = Path::new(file.as_str());
        let is_outside = !self.folders.iter().any(|folder| path.starts_with(folder));
        let around = || {
            let root = library_dir_of(path, Rc::new(self.overlay.clone()));
            root.or(path.parent().map(Path::to_owned))
        };
        self.survey_of(match self.standard_dir_of(file) {
            Some(dir) => vec![dir],
            None => self.folders.iter().cloned().chain(is_outside.then(around).flatten()).collect(),
        })
    }

    pub fn survey_of_folders(&self) -> Rc<Survey> {
        self.survey_of(self.folders.clone())
    }

    fn survey_of(&self, dirs: Vec<PathBuf>) -> Rc<Survey> {
        let survey = |dirs: &Vec<PathBuf>| Rc::new(Survey::of(dirs, &self.overlay));
        Rc::clone(self.surveys.borrow_mut().entry(dirs).or_insert_with_key(survey))
    }

    /// The analysis of `file`, or of the library or program that includes it.
    pub fn analyse(&self, file: Name, detail: Detail) -> Analysis {
        let root = self.root_of(file);
        let whole = (root != file).then(|| self.analyse_root(root, detail));
        whole.filter(|it| it.includes(file)).unwrap_or_else(|| self.analyse_root(file, detail))
    }

    /// What keeps `text` from being read. For a part of another file, only an analysis can tell.
    pub fn misreading(&self, text: &Text) -> Option<Diagnostic> {
        misreading_of(text.file, &text.content).filter(|_| self.root_of(text.file) == text.file)
    }

    fn analyse_root(&self, file: Name, detail: Detail) -> Analysis {
        protocol::send(&protocol::notification(PROGRESS, Value::Null));
        let path = self.own_path(file);
        let (mut options, package) = self.settings(&path);
        let host = Rc::new(Overlay { package, ..self.overlay.clone() });
        if let Some(dir) = self.standard_dir_of(file) {
            let Options { standard_libraries, .. } = options;
            let options = Options { standard_libraries, ..Options::default() };
            return self.analyser.analyse_standard(&path, &dir, &options, host, detail);
        }
        for dir in library_dir_of(&path, host.clone()).iter().chain(&self.folders) {
            if Some(&**dir) != path.parent() && !options.library_dirs.contains(dir) {
                options.library_dirs.push(dir.clone());
            }
        }
        self.analyser.analyse(&path, &options, host, detail)
    }

    /// That of a file that has no directive.
    pub fn default_dialect(&self, file: Name) -> Option<Dialect> {
        self.settings(&self.own_path(file)).0.dialect
    }

    fn settings(&self, file: &Path) -> Settings {
        let find = |dir: &PathBuf| {
            let configuration = Configuration::without_cargo(dir);
            let mut options =
                host::options(self.language, &configuration, dir, cargo::host_features());
            options.library_dirs.iter_mut().for_each(|dir| *dir = real_path(dir));
            (Options { warns: true, ..options }, configuration.package.map(Rc::new))
        };
        let dir = file.parent().unwrap_or(file).to_owned();
        self.layout.settings.borrow_mut().entry(dir).or_insert_with_key(find).clone()
    }
}
