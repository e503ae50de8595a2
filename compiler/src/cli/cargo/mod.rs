//! From generated crates to Cargo packages: in the cache for `run` and `build`, and in a workspace
//! of their own for `emit`.

mod build;
mod config;
mod manifest;
mod messages;
mod names;
mod profile;
mod runner;
mod target;
mod toolchain;
mod workspace;

pub use build::Builder;
pub use manifest::{pins, quoted};
pub use names::package_name;
pub use runner::command;
pub use target::{Target, host_features};
pub use toolchain::Toolchain;
pub use workspace::emit;

/// The compiler's, the expander's and the runtime's packages, laid out as in their repository.
pub fn all_packages(prefix: &str) -> Vec<(String, String)> {
    static COMPILER: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));
    let file = |&(path, text): &(&str, &str)| {
        let text = if path == "Cargo.toml" { manifest::without_tests(text) } else { text.into() };
        (format!("{prefix}compiler/{path}"), text)
    };
    let mut files: Vec<_> = COMPILER.iter().map(file).collect();
    files.extend(expander_files(&format!("{prefix}compiler/expander/"), "../../runtime"));
    files.extend(runtime_files(&format!("{prefix}runtime/")));
    files
}

/// The runtime's package, with `prefix` before each path.
fn runtime_files(prefix: &str) -> Vec<(String, String)> {
    let files = cargo_scheme_runtime::package::FILES.iter();
    files.map(|(path, text)| (format!("{prefix}{path}"), (*text).to_owned())).collect()
}

/// The same for the expander, which finds the runtime at `runtime_path`.
fn expander_files(prefix: &str, runtime_path: &str) -> Vec<(String, String)> {
    let file = |&(path, text): &(&str, &str)| {
        let text = if path == "Cargo.toml" {
            manifest::relocated(text, runtime_path)
        } else {
            text.into()
        };
        (format!("{prefix}{path}"), text)
    };
    cargo_scheme_expander::package::FILES.iter().map(file).collect()
}
