//! What patterns need of Unicode: properties, words, case and grapheme clusters.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use unicode_segmentation::GraphemeCursor;

use crate::set::Set;

/// The characters that named sets, words and case folding know of.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Repertoire {
    Ascii,
    Unicode,
}

impl Repertoire {
    pub fn all(self) -> Set {
        match self {
            Repertoire::Ascii => Set::span('\0', '\x7f'),
            Repertoire::Unicode => Set::all(),
        }
    }

    /// What words are made of: letters, digits and the underscore.
    pub fn word(self) -> &'static Set {
        static ASCII: LazyLock<Set> = LazyLock::new(|| Set::spans("09AZ__az"));
        static UNICODE: LazyLock<Set> =
            LazyLock::new(|| Set::union([&properties(&["Alphabetic", "Nd"]), &ASCII]));
        match self {
            Repertoire::Ascii => &ASCII,
            Repertoire::Unicode => &UNICODE,
        }
    }

    /// The members of `set` that may have another case.
    pub fn cased(self, set: &Set) -> Set {
        static UNICODE: LazyLock<Set> = LazyLock::new(|| properties(&["Changes_When_Casemapped"]));
        match self {
            Repertoire::Ascii => set.intersection(&Set::spans("AZaz")),
            Repertoire::Unicode if set.only_member().is_some() => set.clone(),
            Repertoire::Unicode => set.intersection(&UNICODE),
        }
    }

    /// `set` in every case, by simple case folding.
    pub fn in_any_case(self, set: &Set) -> Set {
        // Folding visits each member, so it is given only those that it can change.
        let cased = self.cased(set);
        let mut class =
            ClassUnicode::new(cased.char_ranges().map(|(a, b)| ClassUnicodeRange::new(a, b)));
        class.case_fold_simple();
        Set::union([set, &set_of(&class).intersection(&self.all())])
    }

    pub fn are_same_but_for_case(self, a: u32, b: u32) -> bool {
        let (Some(a), Some(b)) = (char::from_u32(a), char::from_u32(b)) else { return false };
        if a == b || self == Repertoire::Ascii || a.is_ascii() && b.is_ascii() {
            return a.eq_ignore_ascii_case(&b);
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(a, a)]);
        class.case_fold_simple();
        class.iter().any(|range| (range.start()..=range.end()).contains(&b))
    }
}

fn set_of(class: &ClassUnicode) -> Set {
    Set::new(class.iter().map(|range| range.start().into()..u32::from(range.end()) + 1))
}

/// The characters of a general category, a script or a binary property.
pub fn property(name: &str) -> Option<Set> {
    if !name.chars().all(|c| c.is_ascii_alphanumeric() || " _-=:".contains(c)) {
        return None;
    }
    match regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(set_of(&class)),
        HirKind::Literal(only) => Some(Set::of(str::from_utf8(&only.0).ok()?.chars())),
        _ => None,
    }
}

/// The characters that have any of these properties, which must exist.
pub fn properties(names: &[&str]) -> Set {
    let sets: Vec<_> = names.iter().map(|name| property(name).expect("Unicode has it")).collect();
    Set::union(&sets)
}

/// Whether a grapheme cluster ends after `before` when `next` follows. It gives `None` if that
/// depends on what precedes `before`, unless `is_whole` says that nothing does.
pub fn ends_cluster(before: &str, next: char, is_whole: bool) -> Option<bool> {
    let (text, offset) = (format!("{before}{next}"), usize::from(!is_whole));
    let mut cursor = GraphemeCursor::new(offset + before.len(), offset + text.len(), true);
    cursor.is_boundary(&text, offset).ok()
}
