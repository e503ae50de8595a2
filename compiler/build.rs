//! Expands the standard libraries, so that no user waits for that, and identifies this build.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use cargo_scheme_expander::module::LibraryName;
use cargo_scheme_expander::{Disk, Fingerprint, expand_standard_libraries, with_deep_stack};

const STDLIB: &str = "stdlib";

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
    let names: Vec<_> = files.iter().filter_map(|file| library_name(file)).collect();
    let expand = || expand_standard_libraries(Path::new(STDLIB), &names, &Disk);
    fs::write(out_dir.join("standard-libraries"), with_deep_stack(expand)??)?;
    println!("cargo::rustc-env=CARGO_SCHEME_BUILD_ID={}", build_id(files)?);
    Ok(())
}

/// A hash of the standard libraries, the compiler, the expander and the runtime.
fn build_id(mut files: Vec<PathBuf>) -> io::Result<Fingerprint> {
    files.extend(watched_files("src")?);
    let contents = files.iter().map(fs::read).collect::<io::Result<Vec<_>>>()?;
    let packages = [cargo_scheme_runtime::source::FILES, cargo_scheme_expander::package::FILES];
    let packages = packages.into_iter().flatten().map(|(_, text)| text.as_bytes());
    Ok(Fingerprint::of(contents.iter().map(Vec::as_slice).chain(packages)))
}

/// The files under `dir`, sorted. Cargo runs this script again when they change.
fn watched_files(dir: &str) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={dir}");
    let (mut files, mut pending) = (Vec::new(), vec![PathBuf::from(dir)]);
    while let Some(dir) = pending.pop() {
        for entry in fs::read_dir(dir)? {
            let path = entry?.path();
            if path.is_dir() { pending.push(path) } else { files.push(path) }
        }
    }
    files.sort();
    Ok(files)
}

/// `stdlib/a/b.sld` holds `(a b)`. Files with other endings are there to be included.
fn library_name(file: &Path) -> Option<LibraryName> {
    file.extension().filter(|ending| *ending == "sld" || *ending == "sls")?;
    let stem = file.strip_prefix(STDLIB).ok()?.with_extension("");
    let parts = stem.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?;
    Some(LibraryName::new(&parts))
}
