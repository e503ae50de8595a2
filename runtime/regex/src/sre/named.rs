//! The sets of characters that SRFI 115 has names for.

use std::sync::OnceLock;

use crate::set::Set;
use crate::unicode::{self, Repertoire};

/// The names of each set, and the Unicode properties whose union it is.
const BY_PROPERTY: [(&[&str], &[&str]); 15] = [
    (&["any"], &["Any"]),
    (&["ascii"], &["ASCII"]),
    (&["lower", "lower-case"], &["Lowercase"]),
    (&["upper", "upper-case"], &["Uppercase"]),
    (&["title", "title-case"], &["Lt"]),
    (&["alpha", "alphabetic"], &["Alphabetic"]),
    // The SRFI's grammar lacks `digit`, but its examples use it.
    (&["numeric", "num", "digit"], &["Nd"]),
    (&["alnum", "alphanumeric", "alphanum"], &["Alphabetic", "Nd"]),
    (&["punct", "punctuation"], &["P"]),
    (&["symbol"], &["S"]),
    (&["graph", "graphic"], &["Alphabetic", "Nd", "P", "S"]),
    (&["space", "whitespace", "white"], &["White_Space"]),
    (&["print", "printing"], &["Alphabetic", "Nd", "P", "S", "White_Space"]),
    (&["cntrl", "control"], &["C"]),
    (&["xdigit", "hex-digit"], &["ASCII_Hex_Digit"]),
];

fn row_set(row: usize) -> &'static Set {
    static SETS: [OnceLock<Set>; BY_PROPERTY.len()] = [const { OnceLock::new() }; _];
    SETS[row].get_or_init(|| unicode::properties(BY_PROPERTY[row].1))
}

pub fn set(name: &str, repertoire: Repertoire) -> Option<Set> {
    if name == "nonl" {
        return Some(repertoire.all().without(&Set::of(['\n', '\r'])));
    }
    let row = BY_PROPERTY.iter().position(|(names, _)| names.contains(&name))?;
    if repertoire == Repertoire::Unicode {
        return Some(row_set(row).clone());
    }
    // In ASCII, the SRFI counts the vertical tab as no space, and delete as no control.
    let left_out = match BY_PROPERTY[row].0[0] {
        "space" | "print" => Some('\x0b'),
        "cntrl" => Some('\x7f'),
        _ => None,
    };
    Some(row_set(row).intersection(&repertoire.all()).without(&Set::of(left_out)))
}

/// Whether `w/nocase` changes the set of this name.
pub fn has_case(name: &str) -> bool {
    matches!(name, "lower" | "lower-case" | "upper" | "upper-case")
}

pub fn name_of(set: &Set) -> Option<&'static str> {
    (0..BY_PROPERTY.len()).find(|&row| row_set(row) == set).map(|row| BY_PROPERTY[row].0[0])
}
