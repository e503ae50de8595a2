//! A program depends only on the parts and extensions of the runtime that it uses.

use std::process::Command;

use crate::project::{Outcome, Project};

/// The packages of ours that the program needs, by a lock file that Cargo has found nothing to change in.
fn packages_of(program: &str) -> String {
    let project = Project::new(&[("main.scm", program)]);
    project.run("emit main.scm --out-dir out").output();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--locked", "--prefix=none"]).current_dir(project.path("out"));
    let tree = Outcome::of(&mut cargo).output();
    let ours = tree.lines().filter(|line| line.contains(" v0.1.0 ("));
    let mut names =
        Vec::from_iter(ours.filter_map(|it| it.strip_prefix("cargo-scheme-")?.split(' ').next()));
    names.sort_unstable();
    names.dedup();
    names.join(" ")
}

#[test]
fn a_greeting_needs_only_the_core() {
    assert_eq!(packages_of("(import (scheme base) (scheme write)) (display \"Hello\")"), "core");
    assert_eq!(packages_of("(display \"Hello\")"), "core");
}

#[test]
fn a_part_or_an_extension_comes_with_its_first_use() {
    let program = |body| format!("(import (scheme base) (scheme inexact) (srfi 180)) {body}");
    assert_eq!(packages_of(&program("(raise sin)")), "core numbers");
    let packages = packages_of(&program("(json-read)"));
    assert!(packages.contains("json") && !packages.contains("regex"), "{packages}");
}

#[test]
fn evaluated_code_can_use_any() {
    assert_eq!(
        packages_of("(eval (read))"),
        "collections concurrency core expander ffi io json numbers regex runtime syntax system text zones"
    );
}
