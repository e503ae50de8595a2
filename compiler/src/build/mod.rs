//! Compiling Scheme libraries into a Rust crate, from its `build.rs`.

mod api;
mod carriers;
mod comments;
mod evaluation;
mod extensions;
mod generator;
pub(crate) mod harness;
mod host;
mod lints;
mod manifest;
mod program;
pub(crate) mod settings;
mod warnings;

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::{env, fmt, fs, io};

use cargo_scheme_expander::{Diagnostic, Disk, akku_dir, library_dir_of, with_deep_stack};

use self::generator::Generator;
use self::host::Watcher;
use self::settings::{Request, Settings};
use crate::report;

/// What to compile. In a `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), cargo_scheme::Error> {
///     cargo_scheme::Build::new().dir("scheme").compile()
/// }
/// ```
///
/// The crate then has the modules where it writes `cargo_scheme_runtime::include_modules!();`.
#[derive(Clone, Default, Debug)]
pub struct Build {
    dirs: Vec<PathBuf>,
    files: Vec<PathBuf>,
    program: Option<PathBuf>,
    library_dirs: Vec<PathBuf>,
    test_dirs: Vec<PathBuf>,
    carried: Vec<(String, String)>,
    dialect: Option<String>,
    features: Vec<String>,
    prefers_built_in_srfis: bool,
    evaluates: bool,
}

/// Why a build failed. Both of its formats are the diagnostic, so `main` may return it.
pub struct Error(String);

impl Build {
    /// One with nothing to compile yet.
    pub fn new() -> Build {
        Build::default()
    }

    /// Compiles every library and module under `dir`, which is also a library directory. Other
    /// files, such as programs and those that are included, are passed over.
    pub fn dir(&mut self, dir: impl AsRef<Path>) -> &mut Build {
        self.dirs.push(dir.as_ref().into());
        self
    }

    /// Compiles the libraries or the module in `file`. Unless that is in a library directory, it adds
    /// one: `lib` for `(a b)` in `lib/a/b.sld`, or else the file's own.
    pub fn file(&mut self, file: impl AsRef<Path>) -> &mut Build {
        self.files.push(file.as_ref().into());
        self
    }

    /// Compiles the program or script in `file`, whose own directory is searched first for its imports.
    /// The generated function `main` runs it as the whole process, and ends that with its exit status.
    pub fn program(&mut self, file: impl AsRef<Path>) -> &mut Build {
        self.program = Some(file.as_ref().into());
        self
    }

    /// Adds a directory in which imports are looked for. Its libraries get no Rust functions.
    pub fn library_dir(&mut self, dir: impl AsRef<Path>) -> &mut Build {
        self.library_dirs.push(dir.as_ref().into());
        self
    }

    /// Makes each `.scm` file under `dir` a test for `cargo test`, which interprets it as an SRFI 64
    /// program. The package must have `cargo-scheme-expander` among its `[dev-dependencies]`.
    pub fn tests(&mut self, dir: impl AsRef<Path>) -> &mut Build {
        self.test_dirs.push(dir.as_ref().into());
        self
    }

    /// Adds the libraries of another crate, as if they were in a library directory. The table is that
    /// crate's `SOURCES`, which is among its generated modules: a path and a text for each file.
    pub fn sources(&mut self, table: &[(&str, &str)]) -> &mut Build {
        self.carried.extend(table.iter().map(|&(path, text)| (path.into(), text.into())));
        self
    }

    /// Sets the dialect of the `module` files that carry no directive, as `--dialect` does.
    pub fn dialect(&mut self, name: &str) -> &mut Build {
        self.dialect = Some(name.into());
        self
    }

    /// Adds a feature for `cond-expand`, to those of the language and of the target.
    pub fn feature(&mut self, name: &str) -> &mut Build {
        self.features.push(name.into());
        self
    }

    /// Prefers the built-in SRFIs to those in library directories, as `--built-in-srfis` does.
    pub fn built_in_srfis(&mut self) -> &mut Build {
        self.prefers_built_in_srfis = true;
        self
    }

    /// Lets the crate evaluate code as it runs. The generated modules get `LIBRARIES`, from which to make a
    /// `cargo_scheme_expander::Environment`, and the Scheme code may use `eval` and `load`. The package
    /// must depend on `cargo-scheme-expander`.
    pub fn with_eval(&mut self) -> &mut Build {
        self.evaluates = true;
        self
    }

    /// Writes the Rust code into `OUT_DIR`, and tells Cargo what it has read. A script calls it once,
    /// since a second call replaces what the first wrote.
    pub fn compile(&self) -> Result<(), Error> {
        let cargos_dir = PathBuf::from(variable("OUT_DIR")?);
        let out_dir = cargos_dir.join("cargo-scheme");
        let request = Request::received();
        crate::extensions::link();
        let generate = || {
            let mut settings = self.settings();
            settings.library_dirs.extend(self.unpack_sources(&out_dir.join("sources"))?);
            if let Some(Request::Settings(file)) = &request {
                fs::write(file, settings.to_json().to_string())
                    .map_err(Error::cannot("write", file))?;
                return Err(Error("`cargo scheme` has only asked for the settings".into()));
            }
            let host = Rc::new(Watcher::new(&cargos_dir));
            let files = Generator::new(host.clone())?.all(self, &settings, request.as_ref());
            host.tell_cargo();
            files
        };
        let files = with_deep_stack(generate)
            .map_err(|cause| Error(format!("cannot start a thread: {cause}")))??;
        let write =
            |(name, content): (&String, &Vec<u8>)| write_if_changed(&out_dir.join(name), content);
        files.iter().try_for_each(write).map_err(Error::cannot("write to", &out_dir))
    }

    /// It must run in [`with_deep_stack`].
    pub(crate) fn settings(&self) -> Settings {
        let mut library_dirs = [&self.dirs[..], &self.library_dirs[..]].concat();
        for file in &self.files {
            if !library_dirs.iter().any(|dir| file.starts_with(dir)) {
                let own_dir = || file.parent().unwrap_or(file).to_owned();
                library_dirs.push(library_dir_of(file, Rc::new(Disk)).unwrap_or_else(own_dir));
            }
        }
        let own_dir = library_dirs.first().map(PathBuf::as_path);
        library_dirs
            .extend(self.program.as_deref().and_then(Path::parent).or(own_dir).and_then(akku_dir));
        Settings {
            library_dirs,
            program: self.program.clone(),
            is_script: false,
            dialect: self.dialect.clone(),
            features: self.features.clone(),
            prefers_built_in_srfis: self.prefers_built_in_srfis,
        }
    }

    /// Makes `dir` the library directory of the files that [`Build::sources`] was given, if there are any.
    fn unpack_sources(&self, dir: &Path) -> Result<Option<PathBuf>, Error> {
        let _ = fs::remove_dir_all(dir);
        let is_within =
            |path: &str| Path::new(path).components().all(|it| matches!(it, Component::Normal(_)));
        // Of two files with one path, the first stays.
        for (path, text) in self.carried.iter().rev().filter(|(path, _)| is_within(path)) {
            write_if_changed(&dir.join(path), text.as_bytes())
                .map_err(Error::cannot("write to", dir))?;
        }
        Ok((!self.carried.is_empty()).then(|| dir.to_owned()))
    }
}

fn variable(name: &str) -> Result<String, Error> {
    env::var(name).map_err(|_| {
        Error(format!("`{name}` is not set: `Build` is for a `build.rs` that Cargo runs"))
    })
}

/// A file that keeps its time is not compiled again.
fn write_if_changed(path: &Path, content: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|present| present == content) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, content)
}

impl Error {
    fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> Error + use<> {
        let action = format!("cannot {verb} `{}`", path.display());
        move |cause| Error(format!("{action}: {cause}"))
    }
}

#[doc(hidden)]
impl From<Box<Diagnostic>> for Error {
    fn from(diagnostic: Box<Diagnostic>) -> Error {
        // Whoever prints it says "Error:" first.
        let text = report::plain(&diagnostic);
        Error(text.strip_prefix("error: ").unwrap_or(&text).into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
