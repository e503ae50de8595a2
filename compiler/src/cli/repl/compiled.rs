//! `repl FILE`: the evaluating half is an executable that has the libraries of FILE compiled in.

use std::path::Path;

use cargo_scheme_expander::harness::listener_arguments;
use cargo_scheme_expander::{Disk, dialect_of};

use super::remote::Remote;
use crate::cli::arguments::Flags;
use crate::cli::cache::Cache;
use crate::cli::cargo::{self, Builder, Target, Toolchain};
use crate::cli::error::{Error, Result};
use crate::cli::executable;
use crate::cli::host::CachingHost;
use crate::cli::package::{Configuration, Hosting};
use crate::cli::shell::Shell;
use crate::generate::{Mode, Purpose};

pub fn start(
    file: &Path,
    mode: Mode,
    configuration: &Configuration,
    flags: &Flags,
    cache: &Cache,
    shell: &Shell,
) -> Result<Remote> {
    let (host, toolchain, target) =
        (CachingHost::new(cache), &Toolchain::load(cache)?, &Target::Host);
    let mut options =
        host.options_for(file, &flags.language, configuration, cargo::host_features());
    let program = host.expand(file, &options, shell)?.without_body();
    options.dialect = dialect_of(file, host).or(options.dialect);
    // As in any REPL, the current directory is one of them.
    let mut library_dirs = options.library_dirs_for(file, &Disk);
    library_dirs.extend((!library_dirs.contains(&"".into())).then(|| "".into()));

    if let Some(package) = configuration.host_for(&program) {
        options.library_dirs = library_dirs;
        let hosting = Hosting { configuration, package, mode, target, flags, toolchain, shell };
        return super::start_in_package(&hosting, &options);
    }
    let (purpose, keeps_symbols) = (Purpose::Repl, false);
    let builder =
        Builder { file, mode, purpose, keeps_symbols, target, flags, toolchain, cache, shell };
    let mut command = cargo::command(&builder.executable(&program)?, target, toolchain)?;
    executable::locate_sources(command.args(listener_arguments(&options, library_dirs)), &program);
    Remote::of_executable(command).map_err(Error::cannot("run the libraries of", file))
}
