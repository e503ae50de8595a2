//! Gives every inlined primitive all combinations of well- and ill-typed arguments, in optimised
//! code. Each call must do what the procedure does, which `runtime/tests` tries in the same way.

use std::collections::BTreeSet;
use std::fs;

use cargo_scheme_runtime::primitives;
use tempfile::TempDir;

use crate::engine::{BUILD_LIMIT, tool};
use crate::process;

/// More arguments would make too many combinations.
const MOST_ARGUMENTS: usize = 3;

#[test]
fn inlined_primitives_agree_with_their_procedures() {
    let rows = primitives::all().filter(|row| row.is_inline && !row.name.starts_with('%'));
    let checks: BTreeSet<_> = rows
        .flat_map(|row| {
            let counts = (0..=MOST_ARGUMENTS).filter(|&count| row.accepts(count));
            counts
                .map(|count| format!("(check {}{})\n", spelling(row.name), &" a b c"[..2 * count]))
        })
        .collect();
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).expect("a scratch folder");
    let script = include_str!("support/entries.ss").to_owned() + &String::from_iter(checks);
    fs::write(folder.path().join("main.ss"), script + "(display 'done)").expect("room for it");

    let mut run = tool(&["run", "--release"]);
    let finished = process::finish(run.current_dir(folder.path()), "", BUILD_LIMIT).unwrap();
    assert_eq!((finished.stdout.as_str(), finished.stderr.as_str()), ("done", ""));
}

/// The row's name in a script that imports R7RS with a prefix.
fn spelling(name: &str) -> String {
    match name.strip_prefix("r6rs:") {
        Some(name) => name.to_owned(),
        None if is_r7rs(name) => format!("r7rs:{name}"),
        None => name.to_owned(),
    }
}

fn is_r7rs(name: &str) -> bool {
    let library = include_str!("../../compiler/stdlib/scheme/base.sld");
    library.split([' ', '\n']).any(|word| word == name)
}
