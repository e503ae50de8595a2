//! The back half of the compiler in one call: from a program's units to Rust crates.

use cargo_scheme_expander::{Fingerprint, Program};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mode {
    /// As little Rust as possible, for rustc to compile without optimising.
    Quick,
    Optimised,
}

pub struct Crate {
    /// A Rust identifier made from the module's name. Two crates may have the same.
    pub name: String,
    /// The module's name in Scheme.
    pub title: String,
    pub is_standard: bool,
    /// That of the standard libraries is always [`Mode::Optimised`].
    pub mode: Mode,
    /// The name that the source uses for each crate that it needs besides the runtime, and that
    /// crate's index.
    pub dependencies: Vec<(String, usize)>,
    /// Of all that the source and the dependencies depend on, but the compiler's own build.
    pub fingerprint: Fingerprint,
}

impl Crate {
    /// The text of `lib.rs`, or of `main.rs` for the last crate. This is the slow part.
    pub fn source(&self) -> String {
        "fn main() { println!(\"{:?}\", cargo_scheme_runtime::generated::NULL); }".into()
    }
}

/// The crates of all the modules that run, each after its dependencies. The last is the executable.
/// It must run in [`cargo_scheme_expander::with_deep_stack`], as must [`Crate::source`].
pub fn crates(program: &Program, mode: Mode) -> Vec<Crate> {
    let (title, fingerprint) = (program.main().name.to_string(), program.main().fingerprint);
    vec![Crate {
        name: "main".into(),
        title,
        is_standard: false,
        mode,
        dependencies: Vec::new(),
        fingerprint,
    }]
}
