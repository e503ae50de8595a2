//! Expands the common standard libraries, so that no user waits for that, identifies this build, and lists
//! the source that the command carries.

use std::error::Error;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::{env, fs, io};

use cargo_scheme_expander::module::LibraryName;
use cargo_scheme_expander::{Disk, Fingerprint, standard_image, with_deep_stack};

const STDLIB: &str = "stdlib";
/// Packaging rewrites a manifest without its paths, and keeps the original under this name.
const PACKAGED_MANIFEST: &str = "Cargo.toml.orig";

/// Every `build.rs` that uses this crate waits while these are expanded, unoptimised. The other SRFIs
/// are expanded by the first program that imports them.
const COMMON_SRFIS: [&str; 12] =
    ["1", "2", "8", "9", "11", "13", "14", "26", "28", "39", "64", "69"];

/// The packages whose source the command carries, each with its place in the repository, and where it
/// was compiled from. That is used only if it came from a registry, since a checkout may be moved.
fn carried() -> impl Iterator<Item = (&'static str, &'static str)> {
    let others = [
        ("compiler", "."),
        ("compiler/expander", cargo_scheme_expander::PACKAGE_DIR),
        #[cfg(feature = "json")]
        ("runtime/json", cargo_scheme_json::PACKAGE_DIR),
        #[cfg(feature = "cli")]
        ("runtime/profiler", cargo_scheme_profiler::PACKAGE_DIR),
        #[cfg(feature = "regex")]
        ("runtime/regex", cargo_scheme_regex::PACKAGE_DIR),
        #[cfg(feature = "system")]
        ("runtime/system", cargo_scheme_system::PACKAGE_DIR),
        #[cfg(feature = "zones")]
        ("runtime/zones", cargo_scheme_zones::PACKAGE_DIR),
    ];
    others.into_iter().chain(cargo_scheme_runtime::PACKAGE_DIRS.iter().copied())
}

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<(), Box<dyn Error>> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?);
    let files = watched_files(Path::new(STDLIB))?;
    let within: Vec<_> =
        files.iter().flat_map(|file| file.strip_prefix(STDLIB)).map(PathBuf::from).collect();
    let expand = || standard_image(Path::new(STDLIB), &within, &is_common, Rc::new(Disk));
    fs::write(out_dir.join("standard-libraries"), with_deep_stack(expand)??)?;

    let is_command = cfg!(feature = "cli");
    let mut sources = Vec::new();
    for (place, dir) in carried().filter(|(place, _)| is_command || *place == "compiler") {
        let dir = match place.strip_prefix("compiler") {
            _ if Path::new(PACKAGED_MANIFEST).exists() => PathBuf::from(dir),
            Some(within) => format!(".{within}").into(),
            None => Path::new("..").join(place),
        };
        sources.extend(package_files(&dir)?.into_iter().map(|file| (place, file)));
    }
    if is_command {
        fs::write(out_dir.join("source.rs"), source_table(&sources))?;
        fs::write(out_dir.join("tested.lock"), lock_file())?;
    }
    let contents = sources.iter().map(|(_, file)| fs::read(&file.on_disk));
    let contents = contents.collect::<io::Result<Vec<_>>>()?;
    let build_id = Fingerprint::of(contents.iter().map(Vec::as_slice));
    println!("cargo::rustc-env=CARGO_SCHEME_BUILD_ID={build_id}");
    Ok(())
}

struct PackageFile {
    /// Within its package.
    path: String,
    on_disk: PathBuf,
}

/// The files that a copy of the package in `dir` needs.
fn package_files(dir: &Path) -> io::Result<Vec<PackageFile>> {
    let mut files = Vec::new();
    for name in ["LICENSE-APACHE", "LICENSE-MIT", "build.rs", "src", STDLIB, "templates"] {
        match dir.join(name) {
            path if path.is_dir() => files.extend(watched_files(&path)?),
            path => files.extend(path.exists().then_some(path)),
        }
    }
    files.retain(|file| !file.ends_with("tests.rs") || dir == Path::new("."));
    let describe = |on_disk: PathBuf| {
        let path = on_disk.strip_prefix(dir).unwrap_or(&on_disk).to_string_lossy();
        PackageFile { path: path.replace(MAIN_SEPARATOR, "/"), on_disk }
    };
    let original = Some(dir.join(PACKAGED_MANIFEST)).filter(|path| path.exists());
    let on_disk = original.unwrap_or_else(|| dir.join("Cargo.toml"));
    println!("cargo::rerun-if-changed={}", on_disk.display());
    let manifest = PackageFile { path: "Cargo.toml".into(), on_disk };
    Ok([manifest].into_iter().chain(files.into_iter().map(describe)).collect())
}

/// The Rust text of a table with the package, the path and the text of each file.
fn source_table(sources: &[(&str, PackageFile)]) -> String {
    let row = |(place, file): &(&str, PackageFile)| {
        let whole = match &file.on_disk {
            path if path.is_absolute() => format!("{path:?}"),
            path => format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})"),
        };
        format!("({place:?}, {:?}, include_str!({whole})),\n", file.path)
    };
    format!("&[\n{}]\n", String::from_iter(sources.iter().map(row)))
}

/// That of the package, or of the workspace that it is in. It is empty if there is none.
fn lock_file() -> String {
    let paths = ["Cargo.lock", "../Cargo.lock"];
    let found = paths.iter().find_map(|path| Some((path, fs::read_to_string(path).ok()?)));
    let Some((path, text)) = found else { return String::new() };
    println!("cargo::rerun-if-changed={path}");
    text
}

/// The files under `dir`, sorted, but for an editor's hidden ones. Cargo runs this script again when
/// they change.
fn watched_files(dir: &Path) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", dir.display());
    let (mut files, mut pending) = (Vec::new(), vec![PathBuf::from(dir)]);
    while let Some(dir) = pending.pop() {
        for entry in fs::read_dir(dir)? {
            let entry = entry?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let path = entry.path();
            if path.is_dir() { pending.push(path) } else { files.push(path) }
        }
    }
    files.sort();
    Ok(files)
}

fn is_common(name: &LibraryName) -> bool {
    match name.0.iter().map(|part| part.as_str()).collect::<Vec<_>>()[..] {
        ["cargo-scheme", "srfi", number] => COMMON_SRFIS.contains(&number),
        ["cargo-scheme", "errors" | "match" | "parallel" | "process" | "prompts" | "regex"] => {
            false
        }
        ["cargo-scheme", part, _, ..] => part == "tower",
        _ => true,
    }
}
