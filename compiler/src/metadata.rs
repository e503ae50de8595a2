//! What Cargo knows of a package, for a `build.rs` and for the command alike.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::extensions;

pub const MANIFEST: &str = "Cargo.toml";
/// Where a package keeps the libraries that it carries for others.
pub const LIBRARY_DIR: &str = "scheme";
/// The packages that the runtime gathers are `cargo-scheme-` and one of these.
pub const PARTS: [&str; 8] =
    ["collections", "concurrency", "core", "ffi", "io", "numbers", "syntax", "text"];
pub const CORE: &str = "cargo-scheme-core";
pub const RUNTIME: &str = "cargo-scheme-runtime";
pub const EXPANDER: &str = "cargo-scheme-expander";
pub const PROFILER: &str = "cargo-scheme-profiler";

pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").filter(|name| !name.is_empty()).unwrap_or("cargo".into()))
}

/// Whether `name` is one of the compiler's own packages, which carry no libraries.
pub fn is_ours(name: &str) -> bool {
    let is_part = |part| PARTS.contains(&part) || extensions::ALL.iter().any(|it| it.name == part);
    matches!(name, "cargo-scheme" | EXPANDER | PROFILER | RUNTIME)
        || name.strip_prefix("cargo-scheme-").is_some_and(is_part)
}

/// A package's name as Rust code spells it.
pub fn crate_name(package: &str) -> String {
    package.replace('-', "_")
}

/// What `cargo metadata` says of the package in `root`, or its complaint.
pub fn ask(root: &Path, options: &[&str]) -> Result<Value, String> {
    let mut cargo = cargo();
    cargo.args(["metadata", "--quiet", "--color=never", "--format-version=1"]).args(options);
    cargo.arg("--manifest-path").arg(root.join(MANIFEST)).stdin(Stdio::null());
    let output = cargo.output().map_err(|cause| format!("cannot run Cargo: {cause}"))?;
    serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).trim_end().into())
}

/// The entry of the package in `root`.
pub fn package_in<'a>(metadata: &'a Value, root: &Path) -> Option<&'a Value> {
    items(&metadata["packages"]).find(|package| is_same_file(&root_of(package), root))
}

pub fn root_of(package: &Value) -> PathBuf {
    let manifest = Path::new(package["manifest_path"].as_str().unwrap_or_default());
    manifest.parent().unwrap_or(manifest).to_owned()
}

pub fn is_same_file(first: &Path, second: &Path) -> bool {
    let real = |path| Path::new(".").join(path).canonicalize().ok();
    real(first).is_some_and(|first| Some(first) == real(second))
}

/// The elements of an array. Anything else has none.
pub fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

pub fn strings<T: for<'a> From<&'a str>>(array: &Value) -> Vec<T> {
    items(array).filter_map(Value::as_str).map(T::from).collect()
}
