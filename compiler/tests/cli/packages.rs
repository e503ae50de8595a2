//! `new`, `test`, and the other commands in a package.

use std::path::Path;
use std::process::Command;

use insta::assert_snapshot;
use serde_json::Value;

use crate::project::{Outcome, Project, files_under};

/// Runs Cargo in `dir`. All packages share one target directory.
pub fn cargo(project: &Project, dir: &str, line: &str) -> Outcome {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages"));
    Outcome::of(cargo.args(line.split(' ')).current_dir(project.path(dir)))
}

pub fn suite(tests: &str) -> String {
    format!(
        "(import (scheme base) (scheme process-context) (srfi 64))\n(test-begin \"t\")\n{tests}"
    )
}

#[test]
fn a_new_package_needs_no_file_and_resolves_within_another_workspace() {
    let project = Project::new(&[("Cargo.toml", "[workspace]")]);
    assert_eq!(project.run("new my_app").errors(0), "     Created program `my_app` in my_app\n");
    for dir in ["my_app", "my_app/src"] {
        assert_eq!(project.run_in(dir, "run --interpret").output(), "Hello, world!\n");
        assert_eq!(
            project.run_in(dir, "test --interpret").output(),
            "greeting: 1 passed, 0 failed\n"
        );
    }
    assert_eq!(project.run_in("my_app", "check").errors(0), "     Checked scheme/main.scm\n");

    let tree = cargo(&project, "my_app", "tree --offline");
    assert!(!tree.stderr.contains("warning"), "{}", tree.stderr);
    let tree = tree.output();
    let local: Vec<_> = tree.lines().filter(|line| line.contains("cargo-scheme")).collect();
    assert!(local.len() >= 3 && local.iter().all(|line| line.contains("vendor")), "{tree}");
    assert!(!tree.contains("clap"), "{tree}");
    let tested = include_str!("../../../Cargo.lock");
    let lock_file = project.read("my_app/Cargo.lock");
    assert!(
        lock_file.lines().filter(|line| line.starts_with("checksum")).all(|it| tested.contains(it))
    );
}

#[test]
fn a_library_package_is_checked_whole() {
    let project = Project::new(&[]);
    project.run("new --lib --git file:///scheme shapes").output();
    assert!(!project.path("shapes/vendor").exists());
    assert_snapshot!(project.run_in("shapes", "run").errors(2), @"
    error: no FILE was given, and this package has no `scheme/main.scm`
     |
     = help: `cargo scheme check` and `cargo scheme test` work on its libraries
    ");
    project.write("shapes/scheme/part.scm", "(only-for-including)");
    assert_eq!(project.run_in("shapes", "check").errors(0), "     Checked scheme\n");
    project.write(
        "shapes/scheme/a/b.sld",
        "(define-library (a b) (import (greeting)) (begin (gret)))",
    );
    assert!(project.run_in("shapes", "check").errors(1).contains("scheme/a/b.sld:1:51"));
    assert_snapshot!(project.run("run").errors(2), @"
    error: no FILE was given, and this is not in a Scheme package
     |
     = help: a package has `scheme/` beside its `Cargo.toml`; `cargo scheme new` makes one
    ");
}

#[test]
fn new_replaces_nothing() {
    let project = Project::new(&[("taken/Cargo.toml", "mine")]);
    assert_snapshot!(project.run("new taken").errors(1), @"
    error: `taken` already exists
     |
     = help: `new` makes a directory of its own, and replaces nothing
    ");
    assert!(
        project.run("new taken/Cargo.toml/inner").errors(1).starts_with("error: cannot create")
    );
    assert_eq!(files_under(&project.path("")), [project.path("taken/Cargo.toml")]);
    assert_eq!(project.read("taken/Cargo.toml"), "mine");
}

#[test]
#[cfg(unix)]
fn no_directory_or_url_becomes_toml() {
    let project = Project::new(&[]);
    let url = "file:///a\"b";
    for (dir, name) in [("Mon café", "mon-caf"), ("test", "module-test"), ("a\"\n[b]", "a-b")] {
        Outcome::of(project.command("new --git").args([url, dir])).output();
        let metadata = cargo(&project, dir, "metadata --no-deps --offline --format-version=1");
        let package = &metadata.output().parse::<Value>().unwrap()["packages"][0];
        assert_eq!(package["name"], name);
        assert_eq!(package["dependencies"][0]["source"], "git+file:///a%22b");
    }
}

#[test]
fn test_fails_when_a_test_does_or_a_file_cannot_finish() {
    let passing =
        "(test-assert #t) (test-skip 1) (test-assert #f) (test-expect-fail 1) (test-assert #f)";
    let own_runner = "(test-with-runner (test-runner-null) (test-expect-fail 1) (test-assert #t))";
    let project = Project::new(&[
        ("Cargo.toml", ""),
        ("scheme/.keep", ""),
        ("tests/deep/passes.scm", &suite(&format!("(include \"part.ss\") {passing} (test-end)"))),
        ("tests/part.ss", "(test-equal 1 1)"),
        ("tests/exits.scm", &suite("(test-equal 1 2) (emergency-exit 0)")),
        ("tests/misspelt.scm", &suite("(test-asert #t)")),
        ("tests/own-runner.scm", &suite(own_runner)),
        ("tests/raises.scm", &suite("(test-assert #t) (raise 'trouble)")),
    ]);
    let outcome = project.run("test --interpret");
    assert_eq!(outcome.status, 1);
    assert!(
        outcome.stderr.contains("test-asert") && outcome.stderr.contains("trouble"),
        "{outcome:?}"
    );
    assert_snapshot!(outcome.stderr[outcome.stderr.find("Tested").unwrap()..], @"
    Tested 4 passed, 2 failed, 1 skipped
    error: 4 of 5 test files failed
           tests/exits.scm: 1 failed
           tests/misspelt.scm: it ended with status 1
           tests/own-runner.scm: 1 failed
           tests/raises.scm: it ended with status 70
    ");
    for (dir, line) in
        [("", "test -q --interpret tests/deep"), ("tests/deep", "test --interpret passes.scm")]
    {
        let summary = project.run_in(dir, line).output();
        assert_eq!(summary, "t: 2 passed, 0 failed, 1 failed as expected, 1 skipped\n");
    }
    assert_snapshot!(project.run("test scheme").errors(1), @"
    error: there are no tests in `scheme`
     |
     = help: a test is a program that imports `(srfi 64)`, in a file that ends in `.scm`
    ");
}
