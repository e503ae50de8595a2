//! Where the source files are that the sites of compiled code name.
//!
//! That code names a file from its library directory, so that it is the same wherever it was built. Whoever
//! knows better has a *table* of paths: `cargo scheme run` passes one in a variable, and the executable of a
//! package has its own.

use std::env;
use std::sync::OnceLock;

pub const VARIABLE: &str = "CARGO_SCHEME_SOURCES";

static OWN: OnceLock<&str> = OnceLock::new();

/// The line of a table which says that the file `name` is at `path`.
pub fn entry(name: &str, path: &str) -> String {
    format!("{name}:\t{path}:\n")
}

/// Gives the process a table for when the variable is not set.
pub fn set_default(table: &'static str) {
    OWN.get_or_init(|| table);
}

/// Both `file` and the result end in a colon, as in a position.
pub(super) fn path_of(file: &str) -> String {
    let given = env::var_os(VARIABLE);
    let mut table = given.as_ref().map_or(OWN.get().copied(), |table| table.to_str());
    while let Some(lines) = table {
        let line;
        (line, table) = cut(lines, b'\n');
        match cut(line, b'\t') {
            (name, Some(path)) if name == file => return path.into(),
            _ => {}
        }
    }
    file.into()
}

/// What is before the first `separator`, and what is after it if there is one. Every executable has this
/// code, and each use of `str::split` would add several times as much.
#[inline(never)]
pub(super) fn cut(text: &str, separator: u8) -> (&str, Option<&str>) {
    let end = text.bytes().position(|byte| byte == separator).unwrap_or(text.len());
    (text.get(..end).unwrap_or(text), text.get(end + 1..))
}
