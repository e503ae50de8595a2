//! The notations of the dialects.

/// Whose spelling holds, for the few texts that the dialects read or write differently.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Notation {
    #[default]
    R7rs,
    R6rs,
    Chez,
    MzScheme,
}

impl Notation {
    /// The notation that `#!name` asks for, if that names a dialect.
    pub fn of_dialect(name: &str) -> Option<Notation> {
        Some(match name {
            "r7rs" | "tower" | "ganz" => Notation::R7rs,
            "r6rs" => Notation::R6rs,
            "chezscheme" | "chez7" => Notation::Chez,
            "mzscheme" => Notation::MzScheme,
            _ => return None,
        })
    }

    pub fn follows_r6rs(self) -> bool {
        matches!(self, Notation::R6rs | Notation::Chez)
    }

    /// Whether bars quote any part of a symbol, backslashes and all. In R7RS they enclose a whole
    /// symbol, as quotes do a string.
    pub fn has_bar_quoting(self) -> bool {
        matches!(self, Notation::Chez | Notation::MzScheme)
    }
}
