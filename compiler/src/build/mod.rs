//! Compiling Scheme libraries into a Rust crate, from its `build.rs`.

mod api;
mod comments;
mod dependencies;
mod evaluation;
mod host;
mod lints;
mod program;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fmt, fs, io};

use cargo_scheme_expander::{
    Diagnostic, Options, akku_dir, expand_facades, library_dir_of, with_deep_stack,
};
use cargo_scheme_runtime::data::features::Platform;

use self::host::{CARRIED, Watcher};
use crate::generate::{self, Evaluated, Mode};
use crate::sources::find_sources;
use crate::{STANDARD_LIBRARIES, report};

const EXPANDER: &str = "cargo-scheme-expander";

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
        let out_dir = PathBuf::from(variable("OUT_DIR")?).join("cargo-scheme");
        let generate = || {
            let host = Rc::new(Watcher::new(self.carried.clone()));
            let files = self.generate(&host);
            host.tell_cargo();
            files
        };
        let files = with_deep_stack(generate)
            .map_err(|cause| Error(format!("cannot start a thread: {cause}")))??;
        let write = |(name, text): &(String, String)| write_if_changed(&out_dir.join(name), text);
        files.iter().try_for_each(write).map_err(Error::cannot("write to", &out_dir))
    }

    /// The name and text of each file to write.
    fn generate(&self, host: &Rc<Watcher>) -> Result<Vec<(String, String)>, Error> {
        let mut files = Vec::new();
        for dir in &self.dirs {
            host.watch(dir);
            find_sources(dir, &mut files).map_err(Error::cannot("read", dir))?;
        }
        files.extend(self.files.iter().cloned());
        let options = self.options(host)?;
        if self.evaluates && dependencies::is_missing(EXPANDER) {
            return Err(Error(format!(
                "`with_eval` needs `{EXPANDER}` among the `[dependencies]` in Cargo.toml"
            )));
        }
        let facades = expand_facades(
            &files,
            &|file| self.files.iter().any(|it| it == file),
            &options,
            host.clone(),
        )?;
        dependencies::warn_of_missing(&facades.units);
        let mode = if variable("OPT_LEVEL")? == "0" { Mode::Quick } else { Mode::Optimised };
        let roots: Vec<_> = facades.all.iter().map(|facade| facade.unit.id).collect();
        let evaluated = if self.evaluates { Evaluated::Scripts } else { Evaluated::Nothing };
        let modules = generate::modules(&facades.units, &roots, mode, evaluated);
        let libraries = || evaluation::libraries(&facades.units, &modules, &options.features);
        let (libraries, image) = self.evaluates.then(libraries).unzip();
        let carried = host.sources_in(&options.library_dirs);
        let mut root =
            api::root(&facades.all, &modules, &carried, libraries.unwrap_or_default(), &**host);
        let mut sources = api::files(modules, "");
        sources.extend(image);
        if let Some(file) = &self.program {
            let (main, files) = program::generate(file, &options, mode, host.clone())?;
            root += &main;
            sources.extend(files);
        }
        sources.push(("mod.rs".into(), root));
        Ok(sources)
    }

    fn options(&self, host: &Rc<Watcher>) -> Result<Options, Error> {
        let mut library_dirs = [&self.dirs[..], &self.library_dirs[..]].concat();
        for file in &self.files {
            if !library_dirs.iter().any(|dir| file.starts_with(dir)) {
                let own_dir = || file.parent().unwrap_or(file).to_owned();
                library_dirs.push(library_dir_of(file, host.clone()).unwrap_or_else(own_dir));
            }
        }
        let own_dir = library_dirs.first().map(PathBuf::as_path);
        library_dirs
            .extend(self.program.as_deref().and_then(Path::parent).or(own_dir).and_then(akku_dir));
        library_dirs.extend((!self.carried.is_empty()).then(|| CARRIED.into()));
        Ok(Options {
            library_dirs,
            dialect: self.dialect.as_deref().map(str::parse).transpose().map_err(Error)?,
            features: [target_features()?, self.features.clone()].concat(),
            standard_libraries: STANDARD_LIBRARIES,
            lacks_expander: !self.evaluates,
            prefers_built_in_srfis: self.prefers_built_in_srfis,
            ..Options::default()
        })
    }
}

fn variable(name: &str) -> Result<String, Error> {
    env::var(name).map_err(|_| {
        Error(format!("`{name}` is not set: `Build` is for a `build.rs` that Cargo runs"))
    })
}

/// A build script runs on the host, so only Cargo knows the target.
fn target_features() -> Result<Vec<String>, Error> {
    let families = env::var("CARGO_CFG_TARGET_FAMILY").unwrap_or_default();
    let platform = Platform {
        os: &variable("CARGO_CFG_TARGET_OS")?,
        family: families.split(',').next().unwrap_or_default(),
        arch: &variable("CARGO_CFG_TARGET_ARCH")?,
        pointer_bits: variable("CARGO_CFG_TARGET_POINTER_WIDTH")?.parse().unwrap_or_default(),
        is_little_endian: variable("CARGO_CFG_TARGET_ENDIAN")? == "little",
    };
    Ok(platform.features().into_iter().map(String::from).collect())
}

/// A file that keeps its time is not compiled again.
fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|present| present == text.as_bytes()) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, text)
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
