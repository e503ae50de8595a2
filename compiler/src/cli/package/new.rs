//! `cargo scheme new`.

use std::path::Path;

use super::PROGRAM;
use crate::cli::arguments::{Dependency, Template};
use crate::cli::error::{Error, Result};
use crate::cli::shell::Shell;
use crate::cli::{cargo, files};

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../../templates/", $name))
    };
}

/// A path in the package and its text, in which `{name}` stands for the package's name.
type File = (&'static str, &'static str);

const COMMON_FILES: &[File] = &[
    (".gitignore", "/target\n"),
    ("scheme/greeting.sld", template!("greeting.sld")),
    ("tests/greeting.scm", template!("greeting-test.scm")),
];
const PROGRAM_FILES: &[File] = &[
    ("build.rs", template!("program-build.rs")),
    (PROGRAM, template!("main.scm")),
    ("src/main.rs", template!("main.rs")),
    ("tests/program.rs", template!("program-test.rs")),
];
const LIBRARY_FILES: &[File] =
    &[("build.rs", template!("library-build.rs")), ("src/lib.rs", template!("lib.rs"))];

/// The package appears whole or not at all.
pub fn create(
    dir: &Path,
    template: Template,
    dependency: &Dependency,
    shell: &Shell,
) -> Result<()> {
    if dir.symlink_metadata().is_ok() {
        return Err(Error::new(format!("`{}` already exists", dir.display()))
            .help("`new` makes a directory of its own, and replaces nothing"));
    }
    let name = cargo::package_name(&dir.file_name().unwrap_or_default().to_string_lossy());
    let (kind, own_files) = match template {
        Template::Program => ("program", PROGRAM_FILES),
        Template::Library => ("library", LIBRARY_FILES),
    };
    let fill = |(path, text): &File| (path.to_string(), text.replace("{name}", &name));
    let mut files: Vec<_> = COMMON_FILES.iter().chain(own_files).map(fill).collect();
    files.push(("Cargo.toml".into(), manifest(&name, dependency)));
    files.push(("Cargo.lock".into(), cargo::pins()));
    if let Dependency::Vendored = dependency {
        files.extend(cargo::all_packages("vendor/"));
    }
    files::create_tree(dir, &files).map_err(Error::cannot("create", dir))?;
    shell.status("Created", format_args!("{kind} `{name}` in {}", dir.display()));
    Ok(())
}

fn manifest(name: &str, dependency: &Dependency) -> String {
    let source = |dir: &str| match dependency {
        Dependency::Vendored => format!("path = \"vendor/{dir}\""),
        Dependency::Git(url) => format!("git = {}", cargo::quoted(url)),
    };
    format!(
        template!("manifest.toml"),
        name = name,
        runtime = source("runtime"),
        compiler = source("compiler")
    )
}
