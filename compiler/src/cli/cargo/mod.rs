//! From generated crates to Cargo packages: in the cache for `run` and `build`, and in a workspace
//! of their own for `emit`.

mod build;
mod config;
mod lock_file;
mod manifest;
mod messages;
mod names;
mod pins;
mod profile;
mod runner;
mod target;
mod toolchain;
mod workspace;

pub use build::Builder;
pub use lock_file::tested;
pub use manifest::quoted;
pub use names::package_name;
pub use pins::Pins;
pub use runner::command;
pub use target::{Target, host_features};
pub use toolchain::{Toolchain, missing, stamp};
pub use workspace::emit;

/// With this file in a directory of `vendor/`, Cargo takes that for one which `cargo vendor` has made.
pub const VENDORED_MARK: &str = ".cargo-checksum.json";

/// The compiler's, the expander's and the runtime's packages, laid out as in their repository. Their
/// versions end in the name of their `owner`, since no lock file can hold two copies of one version.
pub fn vendored(owner: &str) -> Vec<(String, String)> {
    static COMPILER: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));
    let file = |&(path, text): &(&str, &str)| {
        let text = if path == "Cargo.toml" { manifest::without_tests(text) } else { text.into() };
        (format!("compiler/{path}"), text)
    };
    let mut files: Vec<_> = COMPILER.iter().map(file).collect();
    files.extend(expander_files("compiler/expander/", "../../runtime"));
    files.extend(runtime_files("runtime/"));
    let version = concat!("\nversion = \"", env!("CARGO_PKG_VERSION"));
    for (_, text) in files.iter_mut().filter(|(path, _)| path.ends_with("/Cargo.toml")) {
        *text = text.replacen(version, &format!("{version}+{}", owner.replace('_', "-")), 1);
    }
    let mark = |dir| (format!("{dir}/{VENDORED_MARK}"), "{\"files\":{},\"package\":null}\n".into());
    files.extend(["compiler", "runtime"].map(mark));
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
