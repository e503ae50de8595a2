//! Scheme whose Rust is part of a package's crate. These build the compiler again, so they need
//! `CARGO_SCHEME_TEST_ALL=1`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::dependencies::commit;
use crate::full::is_wanted;
use crate::packages::suite;
use crate::project::{Outcome, Project, oracle};

/// Makes a package that depends on this checkout, so that all share one build of it.
fn new(project: &Project, options: &str, name: &str) {
    project.run(&format!("new {options} {name}")).output();
    fs::remove_dir_all(project.path(name).join("vendor")).unwrap();
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_str().unwrap();
    let (path, start) =
        (format!("{name}/Cargo.toml"), format!("\"{}/", checkout.replace('\\', "/")));
    project.write(&path, &project.read(&path).replace("\"vendor/", &start));
}

fn append(project: &Project, path: &str, text: &str) {
    project.write(path, &(project.read(path) + text));
}

fn scheme(project: &Project, dir: &str, line: &str, input: &str) -> Outcome {
    project.write("input", input);
    let mut command = project.command(line);
    command.stdin(fs::File::open(project.path("input")).unwrap());
    within(project, dir, &mut command)
}

fn cargo(project: &Project, dir: &str, line: &str) -> Outcome {
    within(project, dir, Command::new(env!("CARGO")).args(line.split(' ')))
}

/// These packages share a target directory, and keep no other test waiting for its lock.
fn within(project: &Project, dir: &str, command: &mut Command) -> Outcome {
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("hosting"));
    Outcome::of(command.current_dir(project.path(dir)))
}

fn library(name: &str, procedure: &str, rust: &str) -> String {
    format!(
        "(define-library ({name}) (export {procedure}) (import (cargo-scheme rust))
           (begin (define-rust {procedure} \"{rust}\")))"
    )
}

/// A program that calls a private function of its crate, and a library of another crate that calls
/// that one's, and a dependency of that one's.
fn packages() -> Project {
    let project = Project::native(&[]);
    new(&project, "--lib", "shapes");
    cargo(&project, "shapes", "add --offline strsim").output();
    append(&project, "shapes/src/lib.rs", "pub const SIDES: usize = 4;");
    let rust = "|a: &str, b: &str| crate::SIDES * strsim::levenshtein(a, b)";
    project.write("shapes/scheme/shapes.sld", &library("shapes", "cost", rust));
    new(&project, "", "host");
    cargo(&project, "host", "add --offline --path ../shapes --rename forms").output();
    append(&project, "host/src/main.rs", "fn twice(n: i64) -> i64 { 2 * n }");
    project.write("host/scheme/tools.sld", &library("tools", "twice", "crate::twice"));
    let program = "(import (scheme base) (scheme write) (scheme process-context) (shapes) (tools))
                   (write (list (twice (cost \"a\" \"b\")) (cdr (command-line)) (read-line)))
                   (exit 3)";
    project.write("host/scheme/main.scm", program);
    project.write("host/other.scm", program);
    project
}

#[test]
fn the_commands_reach_the_crate() {
    if !is_wanted() {
        return;
    }
    let project = packages();
    let ending = |outcome: Outcome| {
        assert_eq!(outcome.status, 3, "{}", outcome.stderr);
        outcome.stdout
    };
    assert_eq!(ending(cargo(&project, "host", "run --offline")), "(8 () #<eof>)");
    for line in ["run -- --list", "run other.scm -- --list"] {
        assert_eq!(ending(scheme(&project, "host", line, "typed")), r#"(8 ("--list") "typed")"#);
    }
    let refusal = scheme(&project, "host", "build other.scm", "").errors(1);
    assert!(
        refusal.contains("`other.scm` has Rust that is part of the package's crate"),
        "{refusal}"
    );
    let again = cargo(&project, "host", "build --offline");
    assert!(!again.stderr.contains("Compiling"), "{}", again.stderr);

    let repl = scheme(
        &project,
        "host",
        "repl",
        "(import (tools) (shapes))\n(car 1)\n(twice (cost \"\" \"ab\"))\n(exit 5)",
    );
    assert!(repl.stderr.contains("car: "), "{}", repl.stderr);
    assert_eq!((repl.status, &*repl.stdout), (5, "16\n"), "{}", repl.stderr);

    assert_eq!(scheme(&project, "host", "repl scheme/tools.sld", "(twice 4)").output(), "8\n");
    assert!(scheme(&project, "host", "run --profile", "").errors(1).contains("cannot be profiled"));

    fs::remove_file(project.path("host/tests/program.rs")).unwrap();
    let test = |wanted: u8| {
        suite(&format!("(test-equal {wanted} (twice 2)) (test-end)"))
            .replace("(srfi 64)", "(srfi 64) (tools)")
    };
    project.write("host/tests/tools.scm", &test(4));
    assert!(scheme(&project, "host", "test", "").output().contains("t: 1 passed"));
    assert!(cargo(&project, "host", "test --offline").output().contains("ok. 2 passed"));
    project.write("host/tests/tools.scm", &test(5));
    let failed = cargo(&project, "host", "test --offline");
    assert!(failed.status != 0 && failed.stdout.contains("tools.scm: 1 failed"), "{failed:?}");
}

#[test]
fn a_build_script_is_asked_and_hears_of_a_repository() {
    if !is_wanted() {
        return;
    }
    let project = Project::native(&[]);
    new(&project, "--lib", "far");
    project.write("far/scheme/oracle.sld", &oracle("42"));
    new(&project, "", "asker");
    // A package in a repository cannot name a path outside it.
    let manifest = project.read("far/Cargo.toml");
    let mut plain = String::new();
    for line in manifest.lines().take_while(|line| *line != "[dev-dependencies]") {
        plain += line
            .split_once(" = { version")
            .map_or(line.into(), |(name, _)| {
                format!("{name} = {{ version = '0.1', default-features = false }}")
            })
            .as_str();
        plain += "\n";
    }
    project.write("far/Cargo.toml", &plain);
    let url = commit(&project, "far");
    let patches =
        manifest.lines().filter(|line| line.contains("path =") && !line.contains("expander"));
    let patches: String =
        patches.map(|line| line.replace(", default-features = false", "") + "\n").collect();
    append(
        &project,
        "asker/Cargo.toml",
        &format!("[dependencies.far]\ngit = '{url}'\n[patch.crates-io]\n{patches}"),
    );
    project.write(
        "asker/build.rs",
        r#"fn main() -> Result<(), cargo_scheme::Error> {
            let dir = std::path::PathBuf::from(std::env::var("OUT_DIR").unwrap());
            std::fs::write(dir.join("made.sld"), "(library (made) (export one) (import (rnrs)) (define one 1))").unwrap();
            cargo_scheme::Build::new().library_dir(dir).program("scheme/main.scm").compile()
        }"#,
    );
    project.write(
        "asker/scheme/main.scm",
        "(import (rnrs) (oracle) (made) (greeting))\n(write (+ answer one))",
    );
    let run = cargo(&project, "asker", "run");
    assert!(
        run.stderr.contains("scheme/main.scm:1:32: unused import: `(greeting)`"),
        "{}",
        run.stderr
    );
    assert_eq!(run.output(), "43");
    assert_eq!(scheme(&project, "asker", "run --interpret", "").output(), "43");
}

#[test]
fn a_new_package_survives_vendoring() {
    if !is_wanted() {
        return;
    }
    let project = Project::new(&[]);
    project.run("new app").output();
    project.write("app/.cargo/config.toml", &cargo(&project, "app", "vendor").output());
    let metadata = cargo(&project, "app", "metadata --frozen --format-version=1").output();
    assert!(
        metadata.contains("num-bigint") && !metadata.replace('\\', "/").contains("registry/src")
    );
}

#[test]
fn errors_in_the_package_s_own_program_have_paths() {
    if !is_wanted() {
        return;
    }
    let project = Project::native(&[]);
    new(&project, "", "failing");
    let program =
        "(import (scheme base) (cargo-scheme rust))\n(define-rust one \"crate::one\")\n(car (one))";
    project.write("failing/scheme/main.scm", program);
    append(&project, "failing/src/main.rs", "fn one() -> i64 { 1 }");
    let errors = cargo(&project, "failing", "run -q --offline").errors(70);
    assert!(errors.contains(" --> scheme/main.scm:3:1\n"), "{errors}");
    let errors = scheme(&project, "failing/src", "run -q", "").errors(70);
    assert!(errors.contains(" --> ../scheme/main.scm:3:1\n"), "{errors}");
}
