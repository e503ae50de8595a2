//! Rust names for Scheme ones: as alike as Rust allows, never a keyword, and never two the same.

use cargo_scheme_runtime::data::symbol::Spelling;
use cargo_scheme_runtime::generated;
use cargo_scheme_runtime::primitives::{self, Returns};
use proc_macro2::{Ident, Span};
use rustc_hash::FxHashMap;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The names that generated code binds by itself.
const OWN: &str = "built cx main outcome prefix";

/// The constants that it gets from the runtime, here in lower case.
const CONSTANTS: &str = "module environment false true null unspecified eof undefined";

/// The crates that rustc provides, and our own.
const CRATES: &str = "std core alloc test proc_macro cargo_scheme_expander cargo_scheme_profiler cargo_scheme_runtime";

/// Longer names are cut, and told apart by number.
const LONGEST: usize = 48;

/// A snake-case identifier for a Scheme name: `list->set!` is `list_to_set`, `empty?` is `is_empty`.
pub(crate) fn snake_case(name: &str) -> String {
    let name = Spelling::of(name).text;
    let mut words = String::from(if name.ends_with('?') { "is " } else { "" });
    for c in name.replace("->", " to ").chars() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' => words.push(c.to_ascii_lowercase()),
            '+' => words += " plus ",
            '=' => words += " equal ",
            _ if c.is_ascii() => words.push(' '),
            _ => words += &format!(" u{:x} ", u32::from(c)),
        }
    }
    words.truncate(LONGEST);
    let joined = words.split_whitespace().collect::<Vec<_>>().join("_");
    if joined.starts_with(|c: char| c.is_ascii_lowercase()) { joined } else { format!("x{joined}") }
}

/// The names that are taken in one Rust namespace, each with the last number tried after it.
#[derive(Clone, Default)]
pub(crate) struct Namespace(FxHashMap<String, usize>);

impl Namespace {
    fn reserving(lists: &[&str]) -> Namespace {
        Namespace(
            lists
                .iter()
                .flat_map(|list| list.split_whitespace())
                .map(|word| (word.to_owned(), 1))
                .collect(),
        )
    }

    pub fn of_keywords() -> Namespace {
        Namespace::reserving(&[KEYWORDS])
    }

    pub fn of_functions() -> Namespace {
        let mut names = Namespace::reserving(&[KEYWORDS, OWN, generated::FUNCTIONS]);
        for row in primitives::all().filter(|row| row.is_inline) {
            let own = (row.returns != Returns::Outcome).then_some(row.function);
            row.shortcuts.iter().map(|it| it.path).chain(own).for_each(|name| names.reserve(name));
        }
        names
    }

    /// Its names are for the caller to put in upper case.
    pub fn of_statics() -> Namespace {
        Namespace::reserving(&[CONSTANTS])
    }

    pub fn of_crates() -> Namespace {
        Namespace::reserving(&[KEYWORDS, CRATES])
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn reserve(&mut self, name: &str) {
        self.0.entry(name.to_owned()).or_insert(1);
    }

    /// Takes `wanted`, or if that is gone `wanted_2`, `wanted_3`…
    pub fn claim(&mut self, wanted: &str) -> String {
        self.claim_unless(wanted, |_| false)
    }

    /// As [`Namespace::claim`], but it passes over the names that are `taken_elsewhere`.
    pub fn claim_unless(&mut self, wanted: &str, taken_elsewhere: impl Fn(&str) -> bool) -> String {
        let mut name = wanted.to_owned();
        while self.has(&name) || taken_elsewhere(&name) {
            let number = self.0.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.reserve(&name);
        name
    }
}

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

#[cfg(test)]
mod tests {
    use super::{Namespace, snake_case};

    #[test]
    fn names_keep_their_look() {
        let names = ["circle-area", "convex?", "list->set!", "*count*", "1+", "λ", "", "A--B"];
        let rust =
            ["circle_area", "is_convex", "list_to_set", "count", "x1_plus", "u3bb", "x", "a_b"];
        assert_eq!(names.map(snake_case), rust);
    }

    #[test]
    fn no_name_is_given_twice_or_is_a_keyword() {
        let mut names = Namespace::of_functions();
        assert_eq!(
            ["f_2", "f", "f", "fn"].map(|name| names.claim(name)),
            ["f_2", "f", "f_3", "fn_2"]
        );
    }
}
