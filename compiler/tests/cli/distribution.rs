//! What the packages promise to those who get them: the Rust that builds them, and their licences.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::project::{Outcome, Project};

const PACKAGES: [&str; 3] = ["cargo-scheme", "cargo-scheme-expander", "cargo-scheme-runtime"];
const LICENCES: [(&str, &str); 2] = [
    ("LICENSE-APACHE", include_str!("../../../LICENSE-APACHE")),
    ("LICENSE-MIT", include_str!("../../../LICENSE-MIT")),
];

/// The dependencies that state no `rust-version`, and which our oldest Rust is known to build. Before
/// adding one, run `cargo +VERSION check --workspace --all-targets`, for a target that uses it.
const KNOWN_TO_BUILD: [&str; 15] = [
    "cfg_aliases 0.2.2",
    "clipboard-win 5.5.0",
    "error-code 3.4.0",
    "escape8259 0.5.4",
    "fallible-iterator 0.3.0",
    "framehop 0.16.0",
    "rustyline 18.0.1",
    "stable_deref_trait 1.2.1",
    "tinyvec 1.13.3",
    "unicode-properties 0.1.5",
    "utf8parse 0.2.2",
    "wait4 0.1.3",
    "winapi 0.3.9",
    "winapi-i686-pc-windows-gnu 0.4.0",
    "winapi-x86_64-pc-windows-gnu 0.4.0",
];

fn cargo(line: &str) -> String {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Outcome::of(Command::new(env!("CARGO")).args(line.split(' ')).current_dir(workspace)).output()
}

fn minor_version(rust: &str) -> u32 {
    rust.split('.').nth(1).map_or(0, |minor| minor.parse().unwrap())
}

/// Checks the packages that `cargo metadata` lists with these `options`.
pub fn check_rust_versions(options: &str) {
    let stated = env!("CARGO_PKG_RUST_VERSION");
    let metadata: Value =
        cargo(&format!("metadata --format-version=1 --locked {options}")).parse().unwrap();
    for package in metadata["packages"].as_array().unwrap() {
        let [name, version] = ["name", "version"].map(|key| package[key].as_str().unwrap());
        match package["rust_version"].as_str() {
            rust if PACKAGES.contains(&name) => assert_eq!(rust, Some(stated), "{name}"),
            Some(rust) => {
                assert!(minor_version(rust) <= minor_version(stated), "{name} needs Rust {rust}")
            }
            None => assert!(
                package["source"].is_null()
                    || KNOWN_TO_BUILD.contains(&&*format!("{name} {version}")),
                "{name} {version} states no `rust-version`, and is not known to build with {stated}"
            ),
        }
    }
}

/// For this machine, whose dependencies are at hand. `full.rs` checks those of every platform.
#[test]
fn no_dependency_needs_a_later_rust_than_we_state() {
    let version = cargo("-vV");
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    check_rust_versions(&format!("--filter-platform={host}"));
}

#[test]
fn each_package_holds_the_licences() {
    for package in PACKAGES {
        let files = cargo(&format!("package --list --allow-dirty --offline -p {package}"));
        for (name, _) in LICENCES {
            assert!(files.lines().any(|file| file == name), "{package} lacks {name}");
        }
    }
}

#[test]
fn each_copy_holds_the_licences() {
    let project = Project::new(&[("main.scm", "(eval 1)")]);
    project.run("emit main.scm --out-dir out").output();
    project.run("new app").output();
    let vendored =
        ["compiler", "compiler/expander", "runtime"].map(|it| format!("app/vendor/{it}"));
    for copy in vendored.iter().map(String::as_str).chain(["out/expander", "out/runtime"]) {
        for (name, text) in LICENCES {
            assert!(project.read(&format!("{copy}/{name}")) == text, "{copy}/{name}");
        }
    }
}
