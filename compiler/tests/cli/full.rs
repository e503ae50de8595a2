//! Checks that take minutes, since they build the compiler or the runtime again. They need
//! `CARGO_SCHEME_TEST_ALL=1`.

use std::{env, fs};

use crate::distribution::check_rust_versions;
use crate::packages::{cargo, suite};
use crate::project::Project;

pub fn is_wanted() -> bool {
    env::var_os("CARGO_SCHEME_TEST_ALL").is_some_and(|value| value == "1")
}

#[test]
fn cargo_runs_and_tests_a_new_package() {
    if !is_wanted() {
        return;
    }
    let project = Project::native(&[]);
    project.run("new app").output();
    let run = cargo(&project, "app", "run --offline");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    assert_eq!(run.output(), "Hello, world!\n");
    let again = cargo(&project, "app", "build --offline");
    assert!(again.stderr.trim_start().starts_with("Finished"), "{}", again.stderr);
    assert!(cargo(&project, "app", "test --offline").output().contains("ok. 1 passed"));
    assert_eq!(project.run_in("app", "test").output(), "greeting: 1 passed, 0 failed\n");
    project.write("app/tests/fails.scm", &suite("(test-assert #f)"));
    assert_eq!(project.run_in("app", "test").status, 1);

    project.write(
        "app/scheme/main.scm",
        "(import (scheme base) (scheme write) (scheme process-context) (cargo-scheme rust))
         (define-rust hypot \"f64::hypot\")
         (define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
         (write (list (depth 1000000) (hypot 3.0 4.0) (cdr (command-line))))
         (exit 3)",
    );
    let run = cargo(&project, "app", "run --offline -- a");
    assert_eq!((run.status, &*run.stdout), (3, r#"(1000000 5.0 ("a"))"#), "{}", run.stderr);
    project.write("app/scheme/main.scm", "(load \"tools.ss\") (write (twice 4))");
    for (factor, wanted) in [(2, "8"), (3, "12")] {
        let tools = format!("(define-syntax twice (syntax-rules () ((_ n) (* {factor} n))))");
        project.write("app/scheme/tools.ss", &tools);
        assert_eq!(cargo(&project, "app", "run --offline").output(), wanted);
    }
    project.write(
        "app/scheme/main.scm",
        "(import (scheme base) (scheme eval)) (eval 1 (environment))",
    );
    assert!(
        cargo(&project, "app", "run --offline").stderr.contains("`scheme/main.scm` evaluates code")
    );

    // At the same path, the vendored packages are those that have been built.
    project.run("new --lib library").output();
    fs::remove_dir_all(project.path("library/vendor")).unwrap();
    fs::rename(project.path("app/vendor"), project.path("library/vendor")).unwrap();
    fs::remove_dir_all(project.path("app")).unwrap();
    fs::rename(project.path("library"), project.path("app")).unwrap();
    let test = cargo(&project, "app", "test --offline");
    assert!(!test.stderr.contains("warning"), "{}", test.stderr);
    assert!(test.output().contains("it_greets_by_name ... ok"));
}

#[test]
fn no_dependency_on_any_platform_needs_a_later_rust() {
    if is_wanted() {
        check_rust_versions("--all-features");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_release_profile_reaches_the_executable() {
    use crate::project::{Outcome, patched};

    if !is_wanted() {
        return;
    }
    let project = Project::native(&[("main.scm", "(display 1)")]);
    let has_symbols = |strip: &str| {
        let mut build = project.command("build --release main.scm");
        Outcome::of(build.env("CARGO_PROFILE_RELEASE_STRIP", strip)).output();
        patched(&project.path("main"), ".symtab", ".symtab").is_some()
    };
    assert_eq!([has_symbols("false"), has_symbols("true")], [true, false]);
}
