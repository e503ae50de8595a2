//! Package names: readable, distinct, and safe in TOML, in Rust and as directories.

use rustc_hash::FxHashSet;

use super::carried::Carried;
use super::lock_file;
use crate::generate::Crate;
use crate::metadata::EXPANDER;

const LONGEST: usize = 48;

/// Rust's own crates, the directories beside an executable in `target`, and Windows's devices.
const RESERVED: [&str; 13] = [
    "alloc",
    "core",
    "proc-macro",
    "std",
    "test",
    "build",
    "deps",
    "examples",
    "incremental",
    "aux",
    "con",
    "nul",
    "prn",
];

/// A name for each crate. The standard libraries choose first, so that theirs are the same in every
/// program and they are built only once.
pub fn package_names(crates: &[Crate]) -> Vec<String> {
    let mut order: Vec<_> = (0..crates.len()).collect();
    order.sort_by_key(|&index| !crates[index].is_standard);
    let mut namer = Namer::beside(Carried::needed_by(crates));
    let mut names = vec![String::new(); crates.len()];
    for index in order {
        names[index] = namer.choose(&crates[index].name);
    }
    names
}

/// A name for a user's own package: `wanted`, if Cargo and rustc take that without complaint.
pub fn package_name(wanted: &str) -> String {
    let mut namer = Namer::beside(Carried::closure([EXPANDER.into()]));
    namer.taken.insert(env!("CARGO_PKG_NAME").into());
    let name = namer.choose(wanted);
    if name == wanted.replace('_', "-") { wanted.into() } else { name }
}

struct Namer {
    taken: FxHashSet<String>,
}

impl Namer {
    fn beside(packages: impl IntoIterator<Item = Carried>) -> Namer {
        Namer { taken: lock_file::taken_names(packages).collect() }
    }

    fn choose(&mut self, wanted: &str) -> String {
        let stem = stem(wanted);
        let (mut name, mut count) = (stem.clone(), 1);
        while !self.taken.insert(name.clone()) {
            count += 1;
            name = format!("{stem}-{count}");
        }
        name
    }
}

/// Lower-case words with hyphens between them.
fn stem(wanted: &str) -> String {
    let words = wanted.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    stem.truncate(LONGEST);
    let port = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    let is_port = port.is_some_and(|number| number.parse::<u8>().is_ok());
    let is_identifier = syn::parse_str::<syn::Ident>(&stem.replace('-', "_")).is_ok();
    if !is_identifier || is_port || RESERVED.contains(&stem.as_str()) {
        stem.insert_str(0, "module-");
    }
    stem.trim_end_matches('-').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_plain_and_distinct() {
        let mut namer = Namer::beside(Carried::closure([EXPANDER.into()]));
        for (wanted, name) in [
            ("geometry_shapes", "geometry-shapes"),
            ("Geometry_Shapes", "geometry-shapes-2"),
            ("geometry_shapes_2", "geometry-shapes-2-2"),
            ("std", "module-std"),
            ("self_", "module-self"),
            ("deps", "module-deps"),
            ("com1", "module-com1"),
            ("libc", "libc-2"),
            ("_8_queens", "module-8-queens"),
            ("λ", "module"),
            ("../a\"]\n[b", "a-b"),
        ] {
            assert_eq!(namer.choose(wanted), name);
        }
    }
}
