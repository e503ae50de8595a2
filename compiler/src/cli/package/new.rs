//! `cargo scheme new`.

use std::path::Path;

use super::PROGRAM;
use super::workspace::Workspace;
use crate::cli::arguments::{Dependency, Template};
use crate::cli::error::{Error, Result};
use crate::cli::shell::Shell;
use crate::cli::{cargo, files};
use crate::extensions::{self, Extension};

pub const VENDOR: &str = "vendor";

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../../templates/", $name))
    };
}

/// A path in the package and its text, in which `{name}` stands for the package's name.
type File = (&'static str, &'static str);

const PROFILES: &str = template!("profiles.toml");
const COMMON_FILES: &[File] = &[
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
    let workspace = Workspace::around(dir);
    let way_up = workspace.as_ref().map(Workspace::way_up).unwrap_or_default();
    let mut manifest = manifest(&name, template, dependency, &way_up);
    let needs_copy = matches!(dependency, Dependency::Vendored)
        && !workspace.as_ref().is_some_and(Workspace::has_copy);
    let copy = if needs_copy { cargo::vendored(&name) } else { Vec::new() };
    if workspace.is_none() {
        manifest += &format!("\n[workspace]\nexclude = [\"{VENDOR}\"]\n\n{PROFILES}");
        files.extend([
            (".gitignore".into(), "/target\n".into()),
            ("Cargo.lock".into(), cargo::tested()),
        ]);
        files.extend(copy.iter().map(|(path, text)| (format!("{VENDOR}/{path}"), text.clone())));
    }
    files.push(("Cargo.toml".into(), manifest));
    files::create_tree(dir, &files).map_err(Error::cannot("create", dir))?;
    shell.status("Created", format_args!("{kind} `{name}` in {}", dir.display()));
    workspace.map_or(Ok(()), |workspace| join(workspace, &copy, shell))
}

fn join(workspace: Workspace, copy: &[(String, String)], shell: &Shell) -> Result<()> {
    let (root, vendor_dir) = (workspace.root.clone(), workspace.vendor_dir());
    let write = |path: &Path, text: &str| {
        files::replace(path, text.as_bytes(), files::Kind::Data)
            .map_err(Error::cannot("write", path))
    };
    copy.iter().try_for_each(|(path, text)| write(&vendor_dir.join(path), text))?;
    if !root.join("Cargo.lock").exists() {
        write(&root.join("Cargo.lock"), &cargo::tested())?;
    }
    workspace.admit(PROFILES)?;
    shell.status("Joined", format_args!("the workspace in {}", root.display()));
    Ok(())
}

/// Up to the tables that only the root of a workspace has. `way_up` leads there.
fn manifest(name: &str, template: Template, dependency: &Dependency, way_up: &str) -> String {
    let source = |dir: &str| match dependency {
        Dependency::Vendored => {
            format!(
                "version = \"{}\", path = \"{way_up}{VENDOR}/{dir}\"",
                env!("CARGO_PKG_VERSION")
            )
        }
        Dependency::Git(url) => format!("git = {}", cargo::quoted(url)),
    };
    let links = match template {
        Template::Program => String::new(),
        Template::Library => format!(
            "# With this key, the packages that depend on this one find its Scheme libraries.\nlinks = \"scheme-{name}\"\n"
        ),
    };
    let extension = |it: Extension| {
        let source = source(&format!("runtime/{}", it.name));
        format!("# {} = {{ {source} }}  # {}", it.package(), it.purpose)
    };
    format!(
        template!("manifest.toml"),
        extensions = extensions::ALL.map(extension).join("\n"),
        name = name,
        links = links,
        runtime = source("runtime"),
        compiler = source("compiler"),
        expander = source("compiler/expander")
    )
}
