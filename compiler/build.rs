//! Expands the common standard libraries, so that no user waits for that, identifies this build, and lists
//! the package's own source for `cargo scheme new`.

use std::error::Error;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::{env, fs, io};

use cargo_scheme_expander::module::LibraryName;
use cargo_scheme_expander::{Disk, Fingerprint, standard_image, with_deep_stack};

const STDLIB: &str = "stdlib";

/// Every `build.rs` that uses this crate waits while these are expanded, unoptimised. The other SRFIs
/// are expanded by the first program that imports them.
const COMMON_SRFIS: [&str; 12] =
    ["1", "2", "8", "9", "11", "13", "14", "26", "28", "39", "64", "69"];

/// Only the command carries the source of the runtime and the expander. Without it, a user's `build.rs`
/// and their crate need the very same runtime, and Cargo builds that once.
const CARRIED: &[&[(&str, &str)]] = &[
    #[cfg(feature = "cli")]
    cargo_scheme_runtime::package::FILES,
    #[cfg(feature = "cli")]
    cargo_scheme_expander::package::FILES,
];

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
    let files = watched_files(STDLIB)?;
    let within: Vec<_> =
        files.iter().flat_map(|file| file.strip_prefix(STDLIB)).map(PathBuf::from).collect();
    let expand = || standard_image(Path::new(STDLIB), &within, &is_common, Rc::new(Disk));
    fs::write(out_dir.join("standard-libraries"), with_deep_stack(expand)??)?;
    if env::var_os("CARGO_FEATURE_CLI").is_some() {
        fs::write(out_dir.join("source.rs"), source_table()?)?;
        fs::write(out_dir.join("tested.lock"), lock_file())?;
    }
    println!("cargo::rustc-env=CARGO_SCHEME_BUILD_ID={}", build_id(files)?);
    Ok(())
}

/// A hash of the standard libraries, the compiler and the packages that it carries.
fn build_id(mut files: Vec<PathBuf>) -> io::Result<Fingerprint> {
    files.extend(watched_files("src")?);
    let contents = files.iter().map(fs::read).collect::<io::Result<Vec<_>>>()?;
    let packages = CARRIED.iter().copied().flatten().map(|(_, text)| text.as_bytes());
    Ok(Fingerprint::of(contents.iter().map(Vec::as_slice).chain(packages)))
}

/// The Rust text of a table with the path and text of each file that a copy of this package needs.
fn source_table() -> io::Result<String> {
    let row = |path: &str, file: &str| {
        format!(
            "({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {file:?}))),\n"
        )
    };
    // Packaging rewrites the manifest without its paths, and keeps the original beside it.
    let manifest =
        if Path::new("Cargo.toml.orig").exists() { "Cargo.toml.orig" } else { "Cargo.toml" };
    let mut files = ["LICENSE-APACHE", "LICENSE-MIT", "build.rs"].map(PathBuf::from).to_vec();
    for dir in ["src", STDLIB, "templates"] {
        files.extend(watched_files(dir)?);
    }
    let paths = files.iter().map(|file| file.to_string_lossy().replace(MAIN_SEPARATOR, "/"));
    let rows: String = paths.map(|path| row(&path, &path)).collect();
    Ok(format!("&[\n{}{rows}]\n", row("Cargo.toml", manifest)))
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
fn watched_files(dir: &str) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={dir}");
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
        ["cargo-scheme", part, _, ..] => part == "tower",
        _ => true,
    }
}
