//! What `Build` writes and tells Cargo. `tests/embedding` has what its code then does.
//!
//! `Build` reads the environment and prints, so each test starts itself again as the script.

use std::process::{Command, exit};
use std::time::SystemTime;
use std::{env, fs, thread};

use cargo_scheme::Build;
use insta::assert_snapshot;

use crate::project::{Outcome, Project, files_under, oracle};

const ROLE: &str = "IS_BUILD_SCRIPT";

/// If this process is the script, compiles `build` and ends as a `main` that returns the result does.
fn be_script(build: &Build) {
    if env::var_os(ROLE).is_some() {
        exit(build.compile().inspect_err(|error| eprintln!("Error: {error:?}")).map_or(1, |()| 0));
    }
}

/// Runs the script of this test for a target that is unlike any host.
fn script(project: &Project) -> Outcome {
    run(&mut command(project))
}

fn command(project: &Project) -> Command {
    let mut script = Command::new(env::current_exe().unwrap());
    script.args([thread::current().name().unwrap(), "--exact", "--nocapture", "--quiet"]);
    script.current_dir(project.path("")).env("OUT_DIR", project.path("out")).envs([
        (ROLE, "1"),
        ("CARGO_MANIFEST_PATH", "Cargo.toml"),
        ("OPT_LEVEL", "0"),
        ("CARGO_CFG_TARGET_OS", "none"),
        ("CARGO_CFG_TARGET_ARCH", "m68k"),
        ("CARGO_CFG_TARGET_POINTER_WIDTH", "32"),
        ("CARGO_CFG_TARGET_ENDIAN", "big"),
    ]);
    script
}

fn run(script: &mut Command) -> Outcome {
    let outcome = Outcome::of(script);
    let (_, own) = outcome.stdout.split_once("running 1 test\n").unwrap();
    Outcome { stdout: own.into(), ..outcome }
}

#[test]
fn cargo_hears_of_each_file_that_was_read_and_nothing_from_a_macro() {
    be_script(Build::new().dir("scheme").library_dir("shared"));
    let library = r#"(library (user) (export word) (import (rnrs) (oracle) (only (scheme base) include))
        (define-syntax from-file
          (lambda (form) (display "cargo::error=noise") (call-with-input-file "word.txt" read)))
        (include "part.scm"))"#;
    let project = Project::new(&[
        ("scheme/user.sls", library),
        ("shared/part.scm", "(define word (from-file))"),
        ("shared/oracle.sld", &oracle("42")),
        ("word.txt", "\"word\""),
    ]);
    let outcome = script(&project);
    assert_eq!(outcome.stderr, "cargo::error=noise");
    assert_snapshot!(outcome.output().replace('\\', "/"), @r"
    cargo::rerun-if-changed=scheme
    cargo::rerun-if-changed=shared
    cargo::rerun-if-changed=scheme/user.sls
    cargo::rerun-if-changed=shared/oracle.sld
    cargo::rerun-if-changed=shared/part.scm
    cargo::rerun-if-changed=word.txt
    ");
}

#[test]
fn only_what_has_changed_is_written_and_only_in_the_output_directory() {
    be_script(Build::new().dir("scheme"));
    let other = oracle("1").replace("oracle", "other");
    let project =
        Project::new(&[("scheme/oracle.sld", &oracle("1")), ("scheme/other.sld", &other)]);
    let rewritten = || {
        let written = files_under(&project.path("out"));
        for file in &written {
            let file = fs::File::options().write(true).open(file).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        }
        script(&project).output();
        let is_new =
            |file: &&_| fs::metadata(file).unwrap().modified().unwrap() > SystemTime::UNIX_EPOCH;
        written
            .iter()
            .filter(is_new)
            .map(|it| it.file_name().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    script(&project).output();
    assert!(rewritten().is_empty());
    project.write("scheme/oracle.sld", &oracle("2"));
    assert_eq!(rewritten(), ["mod.rs", "oracle.module.rs", "oracle_for_rust.module.rs"]);
    assert_eq!(files_under(&project.path("")).len(), files_under(&project.path("out")).len() + 2);
}

#[test]
fn the_target_and_the_settings_decide_what_is_compiled() {
    be_script(Build::new().file("plain.ss").file("chosen.sld").dialect("ganz").feature("asked"));
    let project = Project::new(&[
        ("plain.ss", "(module plain (import) (export one)\n  ;; The first.\n  (define one 1))"),
        (
            "chosen.sld",
            "(define-library (chosen)
               (import (scheme base))
               (cond-expand ((and asked big-endian ilp32 (not unix) (not windows))
                             (export (rename car as-asked)))
                            (else)))",
        ),
    ]);
    script(&project).output();
    let api = project.read("out/cargo-scheme/mod.rs");
    assert!(api.contains("pub fn as_asked<"), "{api}");
    assert!(api.contains("/// The first.\n    #[inline]\n    pub fn one<"), "{api}");
}

#[test]
fn an_error_is_shown_as_the_command_shows_it() {
    be_script(Build::new().dir("scheme"));
    let misspelt = "(define-library (a)\n  (import (scheme base))\n  (begin (lenght '())))";
    let project = Project::new(&[("scheme/a.sld", misspelt)]);
    let outcome = script(&project);
    assert_eq!(outcome.status, 1);
    assert!(outcome.stdout.contains("cargo::rerun-if-changed=scheme\n"), "{outcome:?}");
    assert_eq!(outcome.stderr, project.run("check scheme").errors(1).replacen("error", "Error", 1));

    project.write("scheme/a.sld", &oracle("1"));
    project.write("scheme/b.sld", &oracle("2"));
    assert!(script(&project).stderr.starts_with("Error: the library `(oracle)` is declared twice"));
}

#[test]
fn a_crate_that_the_manifest_lacks_is_named() {
    be_script(Build::new().dir("scheme"));
    let library = r#"(library (a) (export) (import (cargo-scheme rust))
        (rust-crate heck "0.5") (rust-crate num_traits "0.2"))"#;
    let manifest = "[dependencies]\nnum-traits = '0.2'\ncheck = '1'";
    let project = Project::new(&[("scheme/a.sls", library), ("Cargo.toml", manifest)]);
    let output = script(&project).output();
    let warnings: Vec<_> = output.lines().filter(|it| it.starts_with("cargo::warning=")).collect();
    assert!(matches!(warnings[..], [only] if only.contains("add `heck` to")), "{output}");
}

#[test]
fn the_warnings_of_check_reach_cargo_once_each() {
    be_script(Build::new().dir("scheme").program("scheme/main.scm"));
    let library = "(library (a) (export f) (import (rnrs)) (define (f) (car 1 2)))";
    let project =
        Project::new(&[("scheme/a.sls", library), ("scheme/main.scm", "(import (a)) (f)")]);
    let output =
        run(command(&project).env("CARGO_MANIFEST_DIR", project.path("").canonicalize().unwrap()))
            .output();
    let warnings =
        Vec::from_iter(output.lines().filter(|it| it.starts_with("cargo::warning=scheme")));
    assert!(matches!(warnings[..], [only] if only.contains("a.sls:1:53: ")), "{output}");
}
