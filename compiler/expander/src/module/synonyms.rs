//! The several names that one library goes by.
//!
//! ```scheme
//! (import (srfi 1) (srfi :1) (srfi :1 lists) (scheme list))   ; one library
//! ```

use cargo_scheme_runtime::syntax::Name;

use super::LibraryName;
use super::name::INTERNAL;

/// The Red and Tangerine editions of R7RS-large, and the libraries that files may replace though
/// they are built in.
const SYNONYMS: [(&str, &str); 29] = [
    ("scheme", "chezscheme"),
    ("scheme csv7", "cargo-scheme chezscheme csv7"),
    ("chezscheme csv7", "cargo-scheme chezscheme csv7"),
    ("scheme small", "cargo-scheme scheme small"),
    ("scheme bytevector", "rnrs bytevectors"),
    ("scheme bitwise", "srfi 151"),
    ("scheme box", "srfi 111"),
    ("scheme charset", "srfi 14"),
    ("scheme comparator", "srfi 128"),
    ("scheme division", "srfi 141"),
    ("scheme ephemeron", "srfi 124"),
    ("scheme fixnum", "srfi 143"),
    ("scheme flonum", "srfi 144"),
    ("scheme generator", "srfi 158"),
    ("scheme hash-table", "srfi 125"),
    ("scheme ideque", "srfi 134"),
    ("scheme ilist", "srfi 116"),
    ("scheme list", "srfi 1"),
    ("scheme list-queue", "srfi 117"),
    ("scheme lseq", "srfi 127"),
    ("scheme mapping", "srfi 146"),
    ("scheme regex", "srfi 115"),
    ("scheme rlist", "srfi 101"),
    ("scheme set", "srfi 113"),
    ("scheme show", "srfi 159"),
    ("scheme sort", "srfi 132"),
    ("scheme stream", "srfi 41"),
    ("scheme text", "srfi 135"),
    ("scheme vector", "srfi 133"),
];

/// A SRFI or one of its parts, however its name is spelled.
#[derive(PartialEq)]
pub(crate) struct Srfi {
    pub number: u32,
    /// What follows the number in R7RS's spelling: `hash` in `(srfi 146 hash)`.
    part: Vec<Name>,
}

impl LibraryName {
    /// The library that this name stands for, where there is none of its own.
    pub(crate) fn synonym(&self) -> Option<LibraryName> {
        let words: Vec<_> = self.0.iter().map(|part| part.as_str()).collect();
        let other = match words[..] {
            ["scheme", "mapping", "hash"] => vec!["srfi", "146", "hash"],
            ["scheme", "vector", tag] => vec!["srfi", "160", tag],
            _ => {
                let is_this = |name: &str| name.split(' ').eq(words.iter().copied());
                SYNONYMS.iter().find(|(name, _)| is_this(name))?.1.split(' ').collect()
            }
        };
        Some(LibraryName::new(&other))
    }

    /// Whether it is `(chezscheme)`, or one of its other names or parts.
    pub(crate) fn is_of_chez(&self) -> bool {
        self.starts_with("chezscheme") || self.is(&["scheme"])
    }

    /// R6RS's spelling puts a title after the number, as in `(srfi :41 streams derived)`.
    pub(crate) fn as_srfi(&self) -> Option<Srfi> {
        let [_, number, rest @ ..] = &self.0[..] else { return None };
        let (digits, part) = match (number.as_str().strip_prefix(':'), rest) {
            (Some("146"), [part]) if part.as_str() == "hash" => ("146", rest),
            (Some(digits), [_title, part @ ..]) => (digits, part),
            (Some(digits), []) => (digits, rest),
            (None, _) => (number.as_str().trim_start_matches("srfi-"), rest),
        };
        let number = digits.parse().ok().filter(|number: &u32| number.to_string() == digits)?;
        self.starts_with("srfi").then(|| Srfi { number, part: part.into() })
    }

    /// Whether a declaration of this name is one of the library `other`.
    pub(crate) fn serves_as(&self, other: &LibraryName) -> bool {
        self == other || self.as_srfi().is_some_and(|srfi| Some(srfi) == other.as_srfi())
    }
}

impl Srfi {
    /// The names that lead to the files where it may lie.
    pub fn spellings(&self) -> [LibraryName; 3] {
        ["", ":", "srfi-"].map(|prefix| self.named(&["srfi", &format!("{prefix}{}", self.number)]))
    }

    /// The built-in one has an internal name, so that built-in SRFIs import each other whatever a
    /// library directory holds.
    pub fn built_in_name(&self) -> LibraryName {
        self.named(&[INTERNAL, "srfi", &self.number.to_string()])
    }

    fn named(&self, start: &[&str]) -> LibraryName {
        LibraryName([&LibraryName::new(start).0[..], &self.part].concat())
    }
}
