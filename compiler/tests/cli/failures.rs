//! Missing tools, and places that cannot be written.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use insta::assert_snapshot;
use serde_json::json;

use crate::project::{ASK, Outcome, Project, files_under, oracle};

fn project() -> Project {
    Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("42"))])
}

/// The command, with a Cargo that says this of every build.
fn with_cargo_saying(project: &Project, line: &str, message: serde_json::Value) -> Command {
    let status = if message["executable"].is_null() { 101 } else { 0 };
    project.write("message", &message.to_string());
    let mut command = project.command(line);
    command.env("CARGO", project.script("cargo", &format!("cat message; exit {status}")));
    command
}

fn rustc_error(message: &str, rendered: &str) -> serde_json::Value {
    json!({ "message": { "level": "error", "message": message, "rendered": rendered, "spans": [] } })
}

#[test]
fn a_missing_tool_is_named() {
    let project = project();
    assert_snapshot!(project.failure(project.command("run main.scm").env("CARGO", "no-cargo")), @"
    error: cannot run `no-cargo`: No such file or directory (os error 2)
     |
     = help: compiling needs `cargo` and `rustc`, which https://rustup.rs installs
     = help: `cargo scheme run --interpret` needs neither
    ");
    let mut without_rust = project.command("build main.scm");
    let errors = project.failure(without_rust.env("PATH", "").env_remove("RUSTC"));
    assert!(errors.starts_with("error: cannot run `rustc`"), "{errors}");

    let mut run = project.command("run -q main.scm");
    let errors =
        project.failure(run.env("RUSTFLAGS", "-Clinker=no-linker").env("CARGO_BUILD_JOBS", "1"));
    assert_snapshot!(errors[errors.find("error: cannot").unwrap()..], @"
    error: cannot find the linker `no-linker`
     |
     = help: Rust links with a C toolchain: install gcc or clang, Xcode's or Visual Studio's tools
     = help: `cargo scheme run --interpret` needs no linker
    ");

    let message = rustc_error("can't find crate for `core`", "");
    let mut build = with_cargo_saying(&project, "build --target wasm32-wasip1 main.scm", message);
    assert_snapshot!(project.failure(&mut build), @"
    error: Rust's standard library is not installed for the target
     |
     = help: `rustup target add wasm32-wasip1` installs it
    ");
}

#[test]
fn an_unwritable_cache_stops_only_native_builds() {
    let project = project();
    project.write("cache", "");
    let outcome = project.run("run --interpret main.scm");
    assert!(outcome.stderr.starts_with("warning: cannot write to the cache"), "{outcome:?}");
    assert_eq!(outcome.output(), "42");
    assert_snapshot!(project.failure(&mut project.command("run -q main.scm")), @"
    error: cannot write to the cache `…/cache/cargo-scheme-store`: Not a directory (os error 20)
     |
     = help: CARGO_SCHEME_CACHE names another directory for the cache
    ");
}

#[test]
fn an_unwritable_output_and_a_full_disk_are_named() {
    let project = project();
    let build = |output: &str| {
        project.write("built", "a program");
        let line = format!("build main.scm -o {output}");
        project.failure(&mut with_cargo_saying(&project, &line, json!({ "executable": "built" })))
    };
    let message = rustc_error("linking with `cc` failed", "ld: No space left on device");
    assert_snapshot!(project.failure(&mut with_cargo_saying(&project, "run main.scm", message)), @"
    error: cannot write to the cache `…/cache/cargo-scheme-store`: No space left on device
     |
     = help: CARGO_SCHEME_CACHE names another directory for the cache
     = help: `cargo scheme clean` frees the room that it takes
    ");
    assert_snapshot!(build("main.scm/out"), @"error: cannot write `main.scm/out`: Not a directory (os error 20)");
    if cfg!(target_os = "linux") {
        assert_snapshot!(build("/dev/full"), @"error: cannot write `/dev/full`: No space left on device (os error 28)");
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        assert_snapshot!(project.failure(project.command("expand main.scm").stdout(full)), @"error: cannot write to standard output: No space left on device (os error 28)");
    }
}

#[test]
fn a_failed_build_or_emit_leaves_the_earlier_output_whole() {
    let project = project();
    let output = || -> Vec<(Vec<u8>, PathBuf)> {
        let files = files_under(&project.path("out")).into_iter();
        files.map(|file| (fs::read(&file).unwrap(), file)).collect()
    };
    let (build, emit) = ("build -q main.scm -o out/program", "emit -q main.scm --out-dir out");
    project.write("out/program", "earlier");
    project.run(emit).output();
    let earlier = output();

    project.write("oracle.sld", "(define-library");
    project.run(build).errors(1);
    project.run(emit).errors(1);
    project.write("oracle.sld", &oracle(&"long".repeat(50_000)));
    let mut refused = with_cargo_saying(&project, build, rustc_error("no", "error: no"));
    assert_snapshot!(project.failure(&mut refused), @"
    error: no
    error: Cargo could not build `main.scm` (exit status: 101)
    ");

    // With the executable in the cache, a limit on the size of files stops each of them half way.
    project.write("built", &"large".repeat(50_000));
    let line = "build main.scm -o elsewhere";
    Outcome::of(&mut with_cargo_saying(&project, line, json!({ "executable": "built" }))).output();
    let limit = format!(
        "trap '' XFSZ; ulimit -f 100; exec '{}' \"$@\"",
        env!("CARGO_BIN_EXE_cargo-scheme")
    );
    project.script("limited", &limit);
    for line in [build, emit] {
        let errors = project.failure(&mut project.command_of("./limited", line));
        assert!(errors.contains("`out") && errors.contains("File too large"), "{errors}");
    }
    assert!(output() == earlier);
}
