//! Packages among other packages: dependencies, workspaces, vendoring and lock files.

use std::fs;
use std::process::Command;

use crate::packages::cargo;
use crate::project::{ASK, Outcome, Project, oracle};

pub fn manifest(name: &str, more: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n{more}")
}

/// Makes `dir` a repository with one more commit, and gives its URL.
pub fn commit(project: &Project, dir: &str) -> String {
    for line in ["init -q", "add -A", "-c user.name=test -c user.email= commit -q -m change"] {
        Outcome::of(Command::new("git").args(line.split(' ')).current_dir(project.path(dir)))
            .output();
    }
    let path = project.path(dir).to_str().unwrap().replace('\\', "/").replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches('/'))
}

/// A command whose Cargo keeps its checkouts out of the user's home.
pub fn with_own_home(project: &Project, command: &mut Command) -> Outcome {
    Outcome::of(command.env("CARGO_HOME", project.path("home")))
}

#[test]
fn every_command_finds_the_libraries_of_a_dependency_and_of_its_own() {
    let relay = "(define-library (oracle) (export answer) (import (deep)))";
    let project = Project::new(&[
        ("app/Cargo.toml", &manifest("app", "")),
        ("app/src/lib.rs", ""),
        ("app/scheme/main.scm", ASK),
        ("app/tests/asks.scm", ASK),
        ("near/Cargo.toml", &manifest("near", "[dependencies]\nfar.path = '../far'")),
        ("near/src/lib.rs", ""),
        ("near/scheme/oracle.sld", relay),
        ("far/Cargo.toml", &manifest("far", "")),
        ("far/src/lib.rs", ""),
        ("far/scheme/deep.sld", &oracle("42").replace("oracle", "deep")),
    ]);
    assert!(
        project.run_in("app", "check").errors(1).contains("cannot find the library `(oracle)`")
    );
    cargo(&project, "app", "add --offline --path ../near").output();
    assert_eq!(project.run_in("app", "check").errors(0), "     Checked scheme/main.scm\n");
    for line in ["run --interpret", "test --interpret"] {
        assert_eq!(project.run_in("app", line).output(), "42");
    }
    project.write("input", "(import (oracle)) answer");
    let mut repl = project.command("repl");
    repl.current_dir(project.path("app")).stdin(fs::File::open(project.path("input")).unwrap());
    assert_eq!(Outcome::of(&mut repl).output(), "42\n");

    cargo(&project, "app", "remove --offline near").output();
    assert_eq!(project.run_in("app", "check").status, 1);
}

#[test]
fn a_dependency_from_elsewhere_is_found_by_its_links_key() {
    let project = Project::new(&[
        ("app/src/lib.rs", ""),
        ("app/scheme/main.scm", ASK),
        ("far/Cargo.toml", &manifest("far", "links = 'scheme-far'")),
        ("far/build.rs", "fn main() {}"),
        ("far/src/lib.rs", ""),
        ("far/scheme/oracle.sld", &oracle("42")),
    ]);
    let dependency = format!("[dependencies]\nfar.git = '{}'", commit(&project, "far"));
    project.write("app/Cargo.toml", &manifest("app", &dependency));
    let mut run = project.command("run --interpret");
    assert_eq!(with_own_home(&project, run.current_dir(project.path("app"))).output(), "42");
}

#[test]
fn a_dependency_that_cargo_cannot_get_is_only_a_warning() {
    let project = Project::new(&[
        ("Cargo.toml", &manifest("app", "[dependencies]\ngone.path = 'gone'")),
        ("src/lib.rs", ""),
        ("scheme/main.scm", "(display 1)"),
    ]);
    let outcome = project.run("run --interpret");
    assert!(outcome.stderr.starts_with("warning: going on without the package's dependencies"));
    assert_eq!(outcome.output(), "1");
}

#[test]
fn the_commands_read_the_settings_of_a_plain_build_script() {
    let script = r#"use cargo_scheme::Build;
        fn main() {
            Build::new().library_dir("more").feature("bold").program("app.scm").compile().unwrap();
        }"#;
    let program = format!("{ASK} (cond-expand (bold (display '!)))");
    let project = Project::new(&[
        ("Cargo.toml", ""),
        ("build.rs", script),
        ("app.scm", &program),
        ("more/oracle.sld", &oracle("42")),
    ]);
    for dir in ["", "more"] {
        let outcome = project.run_in(dir, "run --interpret");
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("42!", ""));
    }
}

#[test]
fn new_packages_can_depend_on_each_other() {
    let project = Project::new(&[]);
    project.run("new --lib my_shapes").output();
    project.run("new app").output();
    cargo(&project, "app", "add --offline --path ../my_shapes").output();
    let tree = cargo(&project, "app", "tree --offline");
    assert!(!tree.stderr.contains("warning"), "{}", tree.stderr);
    assert!(tree.output().contains("cargo-scheme-runtime v0.1.0+my-shapes"));
    project.write("my_shapes/scheme/oracle.sld", &oracle("42"));
    project.write("app/scheme/main.scm", ASK);
    assert_eq!(project.run_in("app", "run --interpret --offline").output(), "42");
}

#[test]
fn new_packages_join_a_workspace_and_share_one_copy() {
    let root = "# Ours.\n[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n";
    let project = Project::new(&[("Cargo.toml", root)]);
    for line in ["new --lib crates/shapes", "new app"] {
        assert!(project.run(line).errors(0).contains("Joined the workspace"));
    }
    let manifest = project.read("Cargo.toml");
    assert!(manifest.starts_with(&root.replace("*\"]", "*\", \"app\"]")), "{manifest}");
    cargo(&project, "app", "add --offline --path ../crates/shapes").output();
    let tree = cargo(&project, "", "tree --offline --workspace");
    assert!(!tree.stderr.contains("warning"), "{}", tree.stderr);
    assert!(!project.path("app/vendor").exists());
    assert_eq!(project.read("Cargo.lock").matches("name = \"cargo-scheme-runtime\"").count(), 1);
    assert_eq!(project.run_in("app", "run --interpret --offline").output(), "Hello, world!\n");
}

#[test]
fn a_crate_stays_at_its_version_until_the_lock_file_goes() {
    let features = "[features]\ndefault = ['loud']\nloud = []\nbold = []";
    let source = |number| {
        format!(
            "pub fn facts() -> (u8, bool, bool) {{ ({number}, cfg!(feature = \"loud\"), cfg!(feature = \"bold\")) }}"
        )
    };
    let project = Project::native(&[
        ("far/Cargo.toml", &manifest("far", features)),
        ("far/src/lib.rs", &source(1)),
    ]);
    let url = commit(&project, "far");
    let program = |edit: &str| {
        format!(
            "(import (scheme base) (scheme write) (cargo-scheme rust))
             (rust-crate far (git \"{url}\") (default-features #f) (features \"bold\"))
             (define-rust facts \"far::facts\")
             (write (facts)) {edit}"
        )
    };
    project.write("main.scm", &program(""));
    assert!(
        project
            .run("run --locked main.scm")
            .errors(1)
            .contains("`main.scm.lock` needs to be updated")
    );
    assert_eq!(project.run("run main.scm").output(), "(1 #f #t)");
    assert!(project.run("run -v main.scm").stderr.contains("Fresh main.scm"));

    project.write("far/src/lib.rs", &source(2));
    commit(&project, "far");
    project.write("main.scm", &program("(newline)"));
    let edited = project.run("run --locked main.scm");
    assert!(!edited.stderr.contains("Updating"), "{}", edited.stderr);
    assert_eq!(edited.output(), "(1 #f #t)\n");
    project.run("emit --locked main.scm --out-dir out").output();
    cargo(&project, "out", "tree --locked --offline").output();
    let pin = project.read("main.scm.lock");
    assert!(project.read("out/Cargo.lock").contains(&pin[pin.find("source =").unwrap()..]));

    fs::remove_file(project.path("main.scm.lock")).unwrap();
    assert_eq!(project.run("run main.scm").output(), "(2 #f #t)\n");
}
