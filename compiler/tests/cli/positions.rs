//! The positions in a run's errors are paths that open from where the command was run.

use crate::project::{Outcome, Project};

const MAIN: &str = "(import (scheme base) (tools first))\n(list (first 5))";
const LIBRARY: &str = r#"(define-library (tools first) (export first) (import (scheme base))
  (include "body.scm"))"#;
const BODY: &str = "(define (first items)\n  (vector (car items) (cdr items) items))";

fn project(main: &str, libraries: &str) -> Project {
    let [library, body] = ["first.sld", "body.scm"].map(|name| format!("{libraries}/tools/{name}"));
    Project::native(&[(main, MAIN), (&library, LIBRARY), (&body, BODY)])
}

/// `library` and `main` are how the paths of the two directories start.
#[track_caller]
fn assert_places(outcome: Outcome, library: &str, main: &str) {
    let place = format!("{library}tools/body.scm:2:11");
    let backtrace = format!("backtrace:\n    first at {place}\n    at {main}main.scm:2:7\n");
    let message = "error: car: expected a pair, but got: 5";
    assert_eq!(outcome.errors(70), format!("{message}\n --> {place}\n{backtrace}"));
}

#[test]
fn one_executable_serves_every_directory() {
    let project = project("src/main.scm", "lib");
    for engine in ["--interpret", ""] {
        assert_places(
            project.run(&format!("run -q {engine} -L lib ./src/main.scm")),
            "lib/",
            "src/",
        );
        assert_places(
            project.run_in("src", &format!("run -q {engine} -L ../lib main.scm")),
            "../lib/",
            "",
        );
    }
    let elsewhere = project.run_in("lib", "run -v -L . ../src/main.scm").errors(70);
    assert!(
        elsewhere.contains("Fresh") && elsewhere.contains("at ../src/main.scm:2:7"),
        "{elsewhere}"
    );

    // One that is built may be run anywhere, and says nothing of where it was made.
    project.run("build -q -L lib src/main.scm").output();
    assert_places(Outcome::of(&mut project.command_of("main", "")), "", "");
}

#[test]
fn in_a_package_they_have_its_library_directory() {
    let project = project("scheme/main.scm", "scheme");
    project.write("Cargo.toml", "[package]\nname = \"app\"\n[workspace]");
    project.write("src/main.rs", "fn main() {}");
    for line in ["run -q --interpret", "run -q"] {
        assert_places(project.run(line), "scheme/", "scheme/");
        assert_places(project.run_in("src", line), "../scheme/", "../scheme/");
    }
}
