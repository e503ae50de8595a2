//! When the cache calls on Cargo again. A script stands in for it, whose programs print a count.

use std::fs;
use std::process::{Command, Stdio};

use cargo_scheme::BUILD_ID;

use crate::project::{ASK, Outcome, Project, files_under, oracle, patched};

const CARGO: &str = r#"echo >> builds; printf '#!/bin/sh\necho %s' $(wc -l < builds) > built
echo '{"executable": "built"}'"#;

fn project() -> Project {
    let project = Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("42"))]);
    project.script("cargo", CARGO);
    project
}

/// Which of Cargo's builds the command ran.
fn build_number(project: &Project, run: &mut Command) -> u32 {
    Outcome::of(run.env("CARGO", project.path("cargo"))).output().trim().parse().unwrap()
}

#[test]
fn another_rustc_or_other_flags_build_anew() {
    let project = project();
    let run = |flags: &str| {
        let mut run = project.command("run main.scm");
        build_number(&project, run.env("RUSTC", project.path("rustc")).env("RUSTFLAGS", flags))
    };
    project.script("rustc", "echo 1.9");
    assert_eq!([run(""), run(""), run("-g"), run("")], [1, 1, 2, 1]);
    project.script("rustc", "echo 1.10");
    assert_eq!([run(""), run("")], [3, 3]);
    project.write(".cargo/config.toml", "build.rustflags = ['-g']");
    assert_eq!(run(""), 4);
}

#[test]
fn another_compiler_expands_and_builds_anew() {
    let project = project();
    let noisy = "(import (rnrs)) (let-syntax ((m (lambda (form) (display 'expanding) #'1))) (m))";
    project.write("noisy.scm", noisy);
    let this = env!("CARGO_BIN_EXE_cargo-scheme");
    let content = patched(this.as_ref(), BUILD_ID, &"0".repeat(BUILD_ID.len())).unwrap();
    fs::write(project.path("content"), content).unwrap();
    let install = project.script("install", "cp content other && chmod +x other");
    Outcome::of(Command::new(install).current_dir(project.path(""))).output();

    for (compiler, number, printed) in
        [(this, 1, "expanding"), ("./other", 2, "expanding"), (this, 1, "")]
    {
        let command = |line| project.command_of(compiler, line);
        assert_eq!(build_number(&project, &mut command("run main.scm")), number);
        assert_eq!(Outcome::of(&mut command("check -q noisy.scm")).errors(0), printed);
    }
}

#[test]
fn runs_stay_right_while_the_cache_is_emptied_and_trimmed() {
    let project = project();

    let lines = ["build -q main.scm -o out", "clean -q", "check -q main.scm"].repeat(8);
    let start = |line: &&str| {
        let mut command = project.command(line);
        command.env("CARGO", project.path("cargo")).env("CARGO_SCHEME_CACHE_MB", "0");
        command.stderr(Stdio::piped()).spawn().unwrap()
    };
    for racer in lines.iter().map(start).collect::<Vec<_>>() {
        let output = racer.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    assert!(project.read("out").starts_with("#!/bin/sh\necho "));
}

#[test]
fn a_command_that_dies_within_a_write_leaves_nothing_wrong() {
    let project = project();
    let this = env!("CARGO_BIN_EXE_cargo-scheme");
    // The signal for a file past the limit ends it in an expansion, then in a package.
    for blocks in [0, 1, 8] {
        project
            .script("limited", &format!("ulimit -c 0; ulimit -f {blocks}; exec '{this}' \"$@\""));
        let status = project.command_of("./limited", "run main.scm").status().unwrap();
        assert_eq!(status.code(), None);
    }
    assert_eq!(project.run("run --interpret main.scm").output(), "42");
    assert_eq!(build_number(&project, &mut project.command("run main.scm")), 1);
    project.run("clean").output();
    assert_eq!(files_under(&project.cache), [project.cache.join("cargo-scheme-store/lock")]);
}
