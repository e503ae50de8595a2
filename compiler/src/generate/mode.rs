//! What a program is compiled for.

/// The one choice that all the passes share: how much time rustc is to be given.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mode {
    /// As little Rust as possible, for rustc to compile without optimising.
    Quick,
    Optimised,
}

impl Mode {
    /// The most native stack that a program uses before it moves that to the heap.
    pub(crate) fn stack_kibibytes(self) -> usize {
        if self == Mode::Quick { 512 } else { 64 << 10 }
    }
}

/// What an executable is for. Its procedures are the same for each.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub enum Purpose {
    Run,
    /// It takes samples of itself as it runs.
    Profile,
    /// It evaluates what a REPL sends it.
    Repl,
}
