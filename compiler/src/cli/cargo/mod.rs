//! From generated crates to Cargo packages: in the cache for `run` and `build`, and in a workspace
//! of their own for `emit`.

mod build;
mod manifest;
mod names;
mod toolchain;
mod workspace;

pub use build::executable;
pub use toolchain::features;
pub use workspace::emit;

/// The runtime's package, with `prefix` before each path.
fn runtime_files(prefix: &str) -> Vec<(String, String)> {
    let files = cargo_scheme_runtime::source::FILES.iter();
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
