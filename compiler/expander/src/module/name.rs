//! The names and versions of libraries, and the files that a name may stand for.

use std::fmt;
use std::path::PathBuf;

use cargo_scheme_runtime::syntax::wire;
use cargo_scheme_runtime::syntax::{Name, UnitId};

use super::Fingerprint;

pub(super) const INTERNAL: &str = "cargo-scheme";
pub(crate) const LAST_RESORT: &str = "chezscheme.sls";
pub(crate) const EXTENSIONS: [&str; 7] =
    ["cargo-scheme.sls", "sld", "sls", "ss", "scm", LAST_RESORT, "sc"];

/// The parts of a name such as `(srfi 1)`, numbers as their digits.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct LibraryName(pub Vec<Name>);

wire!(struct LibraryName { 0 });

impl LibraryName {
    pub fn new(parts: &[&str]) -> LibraryName {
        LibraryName(parts.iter().copied().map(Name::new).collect())
    }

    /// Whether its name is under `cargo-scheme`, where no file can be.
    pub(crate) fn is_ours(&self) -> bool {
        self.starts_with(INTERNAL)
    }

    /// Whether only the standard libraries may import it.
    pub(crate) fn is_internal(&self) -> bool {
        const PUBLIC: [&str; 7] =
            ["errors", "match", "parallel", "process", "prompts", "regex", "rust"];
        self.is_ours() && !PUBLIC.iter().any(|name| self.is(&[INTERNAL, name]))
    }

    /// The name of the runtime's extension whose procedures this library has.
    pub fn extension(&self) -> Option<&str> {
        match &self.0[..] {
            [_, part, name] if self.is_ours() && part.as_str() == "extensions" => {
                Some(name.as_str())
            }
            _ => None,
        }
    }

    /// The name by which programs import this standard library, if they can.
    pub(crate) fn as_public(&self) -> Option<LibraryName> {
        match &self.0[..] {
            _ if !self.is_internal() => Some(self.clone()),
            [_, public @ ..]
                if public.len() > 1
                    && matches!(public[0].as_str(), "srfi" | "scheme" | "chezscheme") =>
            {
                Some(LibraryName(public.into()))
            }
            _ => None,
        }
    }

    pub(crate) fn is(&self, parts: &[&str]) -> bool {
        self.0.iter().map(|part| part.as_str()).eq(parts.iter().copied())
    }

    pub(crate) fn starts_with(&self, part: &str) -> bool {
        self.0.first().is_some_and(|first| first.as_str() == part)
    }

    /// As a program would name it: a module that a file declares goes by its bare name.
    pub(crate) fn written(&self) -> String {
        match &self.0[..] {
            [name, place] if place.as_str().starts_with("in ") => {
                name.as_str().trim_start_matches('\'').into()
            }
            [path] if path.as_str().starts_with('"') => path.to_string(),
            _ => self.to_string(),
        }
    }

    pub(crate) fn unit_id(&self) -> UnitId {
        let parts: Vec<_> = self.0.iter().map(|part| part.whole()).collect();
        Fingerprint::of(parts.iter().map(|part| part.as_bytes())).unit_id()
    }

    /// The paths to try in each library directory, in order.
    pub(crate) fn file_names(&self) -> Vec<PathBuf> {
        let mut stems = vec![self.stem(|c| ":*?\"<>|%".contains(c)), self.stem(|_| false)];
        stems.dedup();
        let paths =
            EXTENSIONS.iter().flat_map(|extension| stems.iter().map(move |stem| (stem, extension)));
        paths.map(|(stem, extension)| PathBuf::from(format!("{stem}.{extension}"))).collect()
    }

    /// `a/b/c`, with `%xx` for each character to `escape` and for any that could leave the directory.
    fn stem(&self, escape: fn(char) -> bool) -> String {
        let part = |name: &Name| -> String {
            let text = name.as_str();
            let is_dots = text.chars().all(|c| c == '.');
            let must_escape = |c: char| is_dots || escape(c) || matches!(c, '/' | '\\' | '\0');
            let spell =
                |c: char| if must_escape(c) { format!("%{:02x}", c as u32) } else { c.into() };
            if text.is_empty() { "%".into() } else { text.chars().map(spell).collect() }
        };
        self.0.iter().map(part).collect::<Vec<_>>().join("/")
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.iter().map(|part| part.as_str()).collect::<Vec<_>>().join(" "))
    }
}

/// Which versions an import accepts. The same shape serves for a whole version and for one number.
pub(crate) enum VersionReference {
    /// Each leading number of the version fits its own reference.
    Parts(Vec<VersionReference>),
    Between(u64, u64),
    All(Vec<VersionReference>),
    Any(Vec<VersionReference>),
    Not(Box<VersionReference>),
}

impl VersionReference {
    pub const ANY: VersionReference = VersionReference::All(Vec::new());

    pub fn accepts(&self, version: &[u64]) -> bool {
        match self {
            VersionReference::Parts(parts) => {
                parts.len() <= version.len()
                    && parts.iter().zip(version).all(|(part, &n)| part.accepts(&[n]))
            }
            VersionReference::Between(low, high) => {
                version.iter().all(|n| (low..=high).contains(&n))
            }
            VersionReference::All(references) => references.iter().all(|it| it.accepts(version)),
            VersionReference::Any(references) => references.iter().any(|it| it.accepts(version)),
            VersionReference::Not(reference) => !reference.accepts(version),
        }
    }
}
