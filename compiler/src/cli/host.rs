//! The expander on the real file system.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, io, iter};

use cargo_scheme_expander::run::{STACK_BUDGET, search_path};
use cargo_scheme_expander::{
    Browser, Disk, Fingerprint, Host, Options, Program, akku_dir, expand_program, library_dir_of,
};
use cargo_scheme_runtime::machine::Settings;

use super::arguments::Language;
use super::cache::{Cache, Shelf};
use super::error::{Error, Result};
use super::package::{Configuration, Package};
use super::shell::Shell;
use crate::{BUILD_ID, STANDARD_LIBRARIES};

/// The file system, with the cache. One that cannot be written only makes things slower.
pub struct CachingHost {
    cache: Cache,
    package: Option<Package>,
    /// Every file that has been read.
    pub sources: RefCell<Vec<PathBuf>>,
    /// Why an expansion could not be kept.
    failure: Cell<Option<Error>>,
}

/// `own_dir` is the library directory that comes before those of the options.
pub fn options(
    language: &Language,
    configuration: &Configuration,
    own_dir: &Path,
    features: Vec<String>,
) -> Options {
    let mut library_dirs =
        Vec::from_iter(language.library_dirs.iter().cloned().chain(akku_dir(own_dir)));
    for dir in configuration.library_dirs() {
        if dir != own_dir && !library_dirs.contains(&dir) {
            library_dirs.push(dir);
        }
    }
    let settings = &configuration.settings;
    Options {
        library_dirs: [library_dirs, search_path()].concat(),
        prefers_built_in_srfis: language.prefers_built_in_srfis || settings.prefers_built_in_srfis,
        dialect: language.dialect.or_else(|| settings.dialect.as_ref()?.parse().ok()),
        is_script: language.is_script,
        lacks_expander: language.lacks_expander,
        features: [features, settings.features.clone()].concat(),
        cache_salt: format!("{BUILD_ID} {:?}", env::current_dir().ok()),
        standard_libraries: STANDARD_LIBRARIES,
        warns: false,
    }
}

/// The settings of a run under the interpreter, whose command line is `file` and `arguments`.
pub fn interpreter_settings(file: &Path, arguments: &[OsString]) -> Result<Settings> {
    let words = iter::once(file.as_os_str()).chain(arguments.iter().map(AsRef::as_ref));
    let words = words.map(|word| word.to_string_lossy().into_owned()).collect();
    let settings = Settings::for_program(words).map_err(Error::usage)?;
    Ok(Settings { stack_budget: STACK_BUDGET, ..settings })
}

impl CachingHost {
    pub fn new(cache: &Cache) -> Rc<CachingHost> {
        Rc::new(CachingHost {
            cache: cache.clone(),
            package: Package::around(),
            sources: RefCell::default(),
            failure: Cell::new(None),
        })
    }

    /// The options for the program, or the library, in `file`.
    pub fn options_for(
        self: &Rc<Self>,
        file: &Path,
        language: &Language,
        configuration: &Configuration,
        features: Vec<String>,
    ) -> Options {
        let own_dir = file.parent().unwrap_or(file);
        let mut options = options(language, configuration, own_dir, features);
        let is_new = |dir: &PathBuf| dir != own_dir && !options.library_dirs.contains(dir);
        let root = library_dir_of(file, self.clone()).filter(is_new);
        options.library_dirs.extend(root);
        options
    }

    /// Expands `file` and its imports.
    pub fn expand(
        self: &Rc<Self>,
        file: &Path,
        options: &Options,
        shell: &Shell,
    ) -> Result<Program> {
        let program = expand_program(file, options, self.clone())?;
        if let Some(failure) = self.failure.take() {
            shell.warn(failure.diagnostic.message);
        }
        program.main().cautions.iter().for_each(|caution| shell.warn(caution));
        for (module, fault) in &program.faults {
            shell.warn(format_args!(
                "asking for `{module}` at run time will raise this error:\n{fault}"
            ));
        }
        Ok(program)
    }
}

impl Host for CachingHost {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.sources.borrow_mut().push(path.to_owned());
        Disk.read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file() && !self.package.as_ref().is_some_and(|it| it.is_namesake_test(path))
    }

    fn cached(&self, key: Fingerprint) -> Option<Vec<u8>> {
        self.cache.read(Shelf::Expansions, key)
    }

    fn store(&self, key: Fingerprint, entry: &[u8]) {
        if let Err(failure) = self.cache.write(Shelf::Expansions, key, entry) {
            self.failure.set(Some(failure));
        }
    }

    fn browser(&self) -> &dyn Browser {
        &Disk
    }
}
