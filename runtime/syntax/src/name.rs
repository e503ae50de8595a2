//! Names that belong to no heap: identifiers and file names.
//!
//! Their spellings are interned for the whole process. But a program may make gensyms without end, and
//! those differ only in a serial number. So they share one entry, and each name holds its own number.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicU64;
use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;

use cargo_scheme_core::data::symbol::Spelling;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Symbol, Value};

/// Packed, so that a position is no larger for the number.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub struct Name {
    stem: &'static Stem,
    number: u32,
}

struct Stem {
    text: &'static str,
    numbered: Numbered,
    newest_rib: AtomicU64,
}

/// Which of a gensym's two names end in its number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Numbered {
    Neither,
    Unique,
    Both,
}

type Stems = [FxHashMap<&'static str, &'static Stem>; 3];

static STEMS: LazyLock<Mutex<Stems>> = LazyLock::new(Mutex::default);

impl Stem {
    fn intern(text: &str, numbered: Numbered) -> &'static Stem {
        let mut stems = STEMS.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let stems = &mut stems[numbered as usize];
        stems.get(text).copied().unwrap_or_else(|| {
            let text: &'static str = Box::leak(text.into());
            let stem = Stem { text, numbered, newest_rib: AtomicU64::new(0) };
            stems.entry(text).or_insert(Box::leak(Box::new(stem)))
        })
    }
}

impl Name {
    pub fn new(text: &str) -> Name {
        Name::numbered(text)
            .unwrap_or_else(|| Name { stem: Stem::intern(text, Numbered::Neither), number: 0 })
    }

    /// That of a gensym whose unique name ends in a serial number.
    fn numbered(name: &str) -> Option<Name> {
        let Spelling { text, unique } = Spelling::of(name);
        let (key, digits) = unique?.rsplit_once('-')?;
        let number: u32 =
            digits.parse().ok().filter(|number: &u32| number.to_string() == digits)?;
        let (text, numbered) =
            text.strip_suffix(digits).map_or((text, Numbered::Unique), |it| (it, Numbered::Both));
        let stem = Stem::intern(&Spelling::gensym_name(text, key), numbered);
        Some(Name { stem, number })
    }

    /// Its spelling, but for the number that a gensym has.
    pub fn as_str(self) -> &'static str {
        self.stem.text
    }

    /// The name of its symbol.
    pub fn whole(self) -> Cow<'static, str> {
        let (Some(key), Numbered::Unique | Numbered::Both) =
            (Spelling::of(self.as_str()).unique, self.stem.numbered)
        else {
            return self.as_str().into();
        };
        Spelling::gensym_name(&self.to_string(), &format!("{key}-{}", { self.number })).into()
    }

    pub fn to_symbol(self, cx: &mut Cx) -> Value {
        Symbol::intern(cx, &self.whole()).value()
    }

    /// A name for something that goes with this one. A gensym's is a gensym too, with the same number.
    pub fn derived(self, spell: impl FnOnce(&str) -> String) -> Name {
        let Spelling { text, unique } = Spelling::of(self.as_str());
        let text = spell(text);
        let text =
            unique.map_or_else(|| text.clone(), |unique| Spelling::gensym_name(&text, unique));
        Name { stem: Stem::intern(&text, self.stem.numbered), ..self }
    }

    /// For a gensym, the ordinary name that it is shown as.
    pub fn plain(self) -> Name {
        if Spelling::of(self.as_str()).unique.is_some() {
            Name::new(&self.to_string())
        } else {
            self
        }
    }

    /// The serial number of the newest rib that has ever bound it, or a name with the same stem.
    pub(super) fn newest_rib(self) -> &'static AtomicU64 {
        &self.stem.newest_rib
    }

    /// It differs from run to run, so no output may follow the order of a table of names.
    pub(super) fn identity(self) -> (usize, u32) {
        (std::ptr::from_ref(self.stem).addr(), self.number)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (address, number) = self.identity();
        state.write_usize(address.wrapping_add(number as usize));
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        let key = |name: &Name| (name.as_str(), name.stem.numbered, name.number);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Spelling::of(self.as_str()).text)?;
        if self.stem.numbered == Numbered::Both { write!(f, "{}", { self.number }) } else { Ok(()) }
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.whole(), f)
    }
}

#[cfg(test)]
mod tests {
    use super::Name;
    use cargo_scheme_core::data::symbol::Spelling;

    #[test]
    fn a_gensym_keeps_both_of_its_names() {
        let pairs = [
            ("g7", "k-7"),
            ("g17", "k-7"),
            ("tmp", "k-7"),
            ("g7", "k-07"),
            ("", "-0"),
            ("g", "k"),
            ("g", "k-99999999999"),
        ];
        let names = pairs.map(|(text, unique)| {
            let whole = Spelling::gensym_name(text, unique);
            let name = Name::new(&whole);
            assert_eq!((name.whole(), name.to_string()), (whole.into(), text.to_owned()));
            name
        });
        for (index, name) in names.iter().enumerate() {
            assert_eq!(names.iter().position(|other| other == name), Some(index));
        }
    }

    #[test]
    fn the_gensyms_of_a_run_share_one_entry() {
        let [a, b] =
            [3, 40].map(|n| Name::new(&Spelling::gensym_name(&format!("g{n}"), &format!("k-{n}"))));
        assert_ne!(a, b);
        assert_eq!(a.identity().0, b.identity().0);
    }
}
