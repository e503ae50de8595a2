//! Writes the table of `io/printer/classes.rs`, which is a quarter the size of Unicode's categories.

use std::path::PathBuf;
use std::{env, fs, io};

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// The number of a `Class`, for a character beyond ASCII.
fn class(c: char) -> u32 {
    use GeneralCategory::*;
    match c.general_category() {
        Control | Format | PrivateUse | Unassigned => 0,
        _ if c.is_whitespace() => 0,
        OpenPunctuation | ClosePunctuation | InitialPunctuation | FinalPunctuation => 1,
        DecimalNumber | SpacingMark | EnclosingMark => 2,
        _ => 3,
    }
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    // Unicode keeps the planes between these empty, and those after them private.
    let characters = ('\u{80}'..='\u{40000}').chain('\u{e0000}'..='\u{f0000}');
    let mut runs = Vec::from_iter(characters.map(|c| u32::from(c) << 2 | class(c)));
    runs.dedup_by_key(|run| *run & 3);
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(out_dir.join("classes.rs"), format!("&{runs:?}"))
}
