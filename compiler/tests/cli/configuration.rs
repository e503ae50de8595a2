//! Cargo's configuration: the target, its runner and the profile. A script stands in for Cargo.

use std::process::Command;

use insta::assert_snapshot;

use crate::project::{Outcome, Project};

/// Any machine's rustc knows these, though it may lack their standard libraries.
const WINDOWS: &str = "x86_64-pc-windows-gnu";
const WASI: &str = "wasm32-wasip1";

/// It notes each call, and its programs print their arguments.
const CARGO: &str = r#"echo "$@" >> "$0.log"; for last; do :; done; cp "$last" "$0.manifest"
printf '#!/bin/sh\necho program "$@"' > built; echo '{"executable": "built"}'"#;

const CONFIG: &str = "outer/inner/.cargo/config.toml";

/// The program is in `outer/inner`, and `home` is Cargo's.
fn project(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    let program =
        "(import (scheme base)) (cond-expand (windows 'windows) (wasi 'wasi) (else 'host))";
    project.write("outer/inner/main.scm", program);
    project.script("cargo", CARGO);
    project
}

fn command(project: &Project, line: &str) -> Command {
    let mut command = project.command(line);
    command.current_dir(project.path("outer/inner")).env("CARGO", project.path("cargo"));
    command.env("CARGO_HOME", project.path("home")).env_remove("RUSTFLAGS");
    command
}

fn output(command: &mut Command) -> String {
    Outcome::of(command).output().trim_end().into()
}

fn chosen(project: &Project) -> String {
    output(&mut command(project, "expand main.scm"))
}

fn builds(project: &Project) -> usize {
    project.read("cargo.log").lines().count()
}

fn host() -> String {
    let version = output(Command::new("rustc").arg("-vV"));
    version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap().into()
}

#[test]
fn the_target_comes_from_the_source_that_takes_precedence() {
    let project = project(&[]);
    assert_eq!(chosen(&project), "(quote host)");
    for (file, target, expansion) in [
        ("home/config.toml", WINDOWS, "(quote windows)"),
        ("outer/.cargo/config.toml", WASI, "(quote wasi)"),
        (CONFIG, "host-tuple", "(quote host)"),
        ("outer/inner/.cargo/config", WINDOWS, "(quote windows)"),
    ] {
        project.write(file, &format!("[build]\ntarget = '{target}'"));
        assert_eq!(chosen(&project), expansion, "{file}");
    }
    let with_variable = |line| output(command(&project, line).env("CARGO_BUILD_TARGET", WASI));
    assert_eq!(with_variable("expand main.scm"), "(quote wasi)");
    assert_eq!(with_variable("expand --target host-tuple main.scm"), "(quote host)");

    project.write(
        "outer/inner/show.scm",
        "(import (scheme base)) (write-string (cond-expand (windows \"windows\") (else \"host\")))",
    );
    assert_eq!(output(&mut command(&project, "run --interpret show.scm")), "host");
    output(&mut command(&project, "build main.scm"));
    assert!(project.path("outer/inner/main.exe").exists());
    assert!(project.read("cargo.log").contains(&format!(" --target={WINDOWS} ")));
}

#[test]
fn included_files_come_before_their_includer_and_are_in_the_cache_key() {
    let include = "include = ['a.toml', { path = 'absent.toml', optional = true }, 'more/b.toml']";
    let project = project(&[
        (CONFIG, include),
        ("outer/inner/.cargo/a.toml", &format!("build.target = '{WINDOWS}'")),
        ("outer/inner/.cargo/more/b.toml", "include = [{ path = 'c.toml' }]"),
        ("outer/inner/.cargo/more/c.toml", &format!("build.target = '{WASI}'")),
    ]);
    assert_eq!(chosen(&project), "(quote wasi)");
    project.write(CONFIG, &format!("{include}\nbuild.target = 'host-tuple'"));
    assert_eq!(chosen(&project), "(quote host)");

    for (text, count) in [("", 1), ("alias.b = 'build'", 1), ("build.rustflags = ['-g']", 2)] {
        project.write("outer/inner/.cargo/more/c.toml", text);
        output(&mut command(&project, "run main.scm"));
        assert_eq!(builds(&project), count, "{text}");
    }
}

#[test]
fn several_targets_are_each_built_and_checked() {
    let project = project(&[
        ("outer/.cargo/config.toml", &format!("build.target = ['{WINDOWS}', '{WASI}']")),
        (CONFIG, &format!("build.target = ['{WASI}']")),
        ("outer/inner/wrong/a.sld", "(define-library (a) (cond-expand (wasi (export b)) (else)))"),
    ]);
    assert_snapshot!(Outcome::of(&mut command(&project, "build main.scm")).errors(0), @"
    Built main-x86_64-pc-windows-gnu.exe
    Built main-wasm32-wasip1.wasm
    ");
    for line in ["check wrong", "check wrong/a.sld"] {
        assert!(project.failure(&mut command(&project, line)).contains("`b` is exported"));
    }
    let tested = Outcome::of(&mut command(&project, "test main.scm"));
    assert!(tested.stderr.contains(&format!("Testing main.scm for {WASI}")), "{tested:?}");
    assert_eq!(tested.output(), "program\nprogram\n");
    assert_snapshot!(Outcome::of(&mut command(&project, "run main.scm")).errors(2), @"
    error: Cargo's `build.target` names several targets, but this command takes one
     |
     = help: `--target` chooses among x86_64-pc-windows-gnu, wasm32-wasip1
    ");
}

#[test]
fn the_runner_starts_the_program_and_changing_it_builds_nothing() {
    let project = project(&[("outer/tools/.keep", "")]);
    project.script("outer/tools/runner", r#"printf '%s: ' "$1"; shift; exec "$@""#);
    let run = || command(&project, &format!("run --target {WASI} main.scm -- a"));
    assert_eq!(output(&mut run()), "program a");

    let conditional = r#"target.'cfg(all(target_os = "wasi", not(unix)))'.runner = 'tools/runner cfg'
                         target.'cfg(windows)'.runner = 'absent'"#;
    project.write("outer/.cargo/config.toml", conditional);
    assert_eq!(output(&mut run()), "cfg: program a");
    project.write("home/config.toml", &format!("target.{WASI}.runner = ['absent', 'home']"));
    project.write(CONFIG, &format!("target.{WASI}.runner = ['../tools/runner', 'a triple']"));
    assert_eq!(output(&mut run()), "a triple: program a");
    let variable = "CARGO_TARGET_WASM32_WASIP1_RUNNER";
    assert_eq!(output(run().env(variable, "../tools/runner variable")), "variable: program a");
    assert_eq!(builds(&project), 1);

    assert_snapshot!(project.failure(run().env(variable, "absent")), @"
    error: cannot run `absent`: No such file or directory (os error 2)
     |
     = help: Cargo's configuration names it as the target's `runner`
    ");
}

#[test]
fn the_host_has_a_runner_too_and_a_cached_run_calls_no_tool() {
    let config = "build.rustflags = ['--cfg', 'traced']
                  target.'cfg(traced)'.runner = ['sh', '-c', 'echo $KEPT $FORCED $PLACE']
                  [env]
                  KEPT = 'table'
                  FORCED = { value = 'table', force = true }
                  PLACE = { value = 'data', relative = true }";
    let project = project(&[(CONFIG, config)]);
    let rustc = project.script("rustc", r#"echo >> "$0.log"; exec rustc "$@""#);
    let run = || {
        let mut run = command(&project, "run main.scm");
        output(run.env("RUSTC", &rustc).envs([("KEPT", "own"), ("FORCED", "own")]))
    };
    let printed = run();
    assert!(printed.starts_with("own table /") && printed.ends_with("inner/data"), "{printed}");
    let questions = project.read("rustc.log");
    assert_eq!((run(), builds(&project), project.read("rustc.log")), (printed, 1, questions));

    project.write(CONFIG, &format!("target.{}.runner = 'echo runner'", host()));
    assert!(output(&mut command(&project, "test main.scm")).starts_with("runner /"));
}

#[test]
fn a_wrong_configuration_is_named() {
    let project = project(&[]);
    for (config, complaint) in [
        ("[build", "config.toml`: TOML parse error at line 1"),
        (
            "build.target = 1",
            "`build.target` in `…/outer/inner/.cargo/config.toml` should be a string",
        ),
        ("build.target = 'abacus'", "--target=abacus` failed"),
        ("include = ['config.toml']", "it includes itself"),
        ("include = ['absent.toml']", "absent.toml`: No such file"),
        ("include = 'a.toml'", "`include` should be an array"),
        ("target.'cfg(unix)'.runner = []", "should be a command"),
        ("[target]\n'cfg(unix)'.runner = 'a'\n'cfg(all())'.runner = 'b'", "more than one runner"),
    ] {
        project.write(CONFIG, config);
        let errors = project.failure(&mut command(&project, "run main.scm"));
        assert!(errors.contains(complaint), "{errors}");
        output(&mut command(&project, "run --interpret main.scm"));
    }
}

#[test]
fn the_release_profile_is_the_users_under_release_only() {
    let project = project(&[(CONFIG, "profile.release.codegen-units = 4")]);
    let profile = |line: &str, variables: &[(&str, &str)]| {
        output(command(&project, line).envs(variables.iter().copied()));
        let manifest: toml::Table = project.read("cargo.manifest").parse().unwrap();
        manifest["profile"]["scheme"].clone()
    };
    let variables = [("CARGO_PROFILE_RELEASE_LTO", "fat"), ("CARGO_PROFILE_RELEASE_DEBUG", "1")];
    let release = profile("run --release main.scm", &variables);
    assert_eq!(release["inherits"].as_str(), Some("release"));
    assert!(["lto", "debug", "codegen-units"].iter().all(|key| release.get(key).is_none()));
    assert_eq!(release["package"]["main"], toml::toml!(strip = false).into());

    let usual = profile("run --release main.scm", &[]);
    assert_eq!([&usual["lto"], &usual["strip"]].map(|it| it.as_bool()), [Some(false), Some(true)]);
    let quick = profile("run main.scm", &variables);
    assert_eq!([&quick["lto"], &quick["debug"]].map(|it| it.as_bool()), [Some(false); 2]);
}

#[test]
fn a_vendor_directory_that_lacks_a_crate_is_explained() {
    let config = "source.crates-io.replace-with = 'vendored'\nsource.vendored.directory = 'vendor'";
    let project = project(&[(CONFIG, config), ("outer/inner/vendor/.keep", "")]);
    let errors = project.failure(command(&project, "run main.scm").env("CARGO", env!("CARGO")));
    for words in ["no matching package", "`…/outer/inner/vendor`", "cargo vendor --sync DIR/"] {
        assert!(errors.contains(words), "{errors}");
    }
}
