//! Names that belong to no heap: identifiers and file names, interned for the whole process.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicU64;
use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;

use crate::data::symbol::Spelling;

#[derive(Clone, Copy)]
pub struct Name(&'static Interned);

struct Interned {
    text: &'static str,
    newest_rib: AtomicU64,
}

static NAMES: LazyLock<Mutex<FxHashMap<&str, Name>>> = LazyLock::new(Mutex::default);

impl Name {
    pub fn new(text: &str) -> Name {
        let mut names = NAMES.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        names.get(text).copied().unwrap_or_else(|| {
            let text: &'static str = Box::leak(text.into());
            let interned = Interned { text, newest_rib: AtomicU64::new(0) };
            *names.entry(text).or_insert(Name(Box::leak(Box::new(interned))))
        })
    }

    pub fn as_str(self) -> &'static str {
        self.0.text
    }

    /// The serial number of the newest rib that has ever bound it.
    pub(super) fn newest_rib(self) -> &'static AtomicU64 {
        &self.0.newest_rib
    }

    /// For a gensym, the ordinary name that it is shown as.
    pub fn plain(self) -> Name {
        let spelling = Spelling::of(self.as_str());
        if spelling.unique.is_some() { Name::new(spelling.text) } else { self }
    }

    pub(super) fn address(self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

/// By address, which differs from run to run: no output may follow the order of a table of names.
impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Spelling::of(self.as_str()).text)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
