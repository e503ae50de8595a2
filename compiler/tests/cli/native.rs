//! Builds through Cargo. They are slow, so each test checks several things.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::project::{ASK, Outcome, Project, files_under, novelty, oracle};

/// The packages that Cargo says it compiled.
fn compiled(outcome: &Outcome) -> Vec<&str> {
    let lines = outcome.stderr.lines().filter_map(|line| line.trim().strip_prefix("Compiling "));
    lines.filter_map(|line| line.split(' ').next()).collect()
}

#[test]
fn only_what_is_new_is_compiled() {
    // Unlike `display`, these are in the crates of the standard libraries.
    let ask = format!("{ASK} (guard (e (#t (vector-map list e))) (raise (vector)))");
    let first = Project::native(&[("first.scm", &ask), ("oracle.sld", &oracle("42"))]);
    assert_eq!(first.run("run first.scm").output(), "42");

    let second = Project::native(&[("second.scm", &ask)]);
    let answer = novelty(&second);
    second.write("oracle.sld", &oracle(&answer));
    for line in ["run second.scm", "run --release --offline second.scm"] {
        let outcome = second.run(line);
        assert_eq!(compiled(&outcome), ["oracle", "second"]);
        assert_eq!(outcome.output(), answer);

        let again = Outcome::of(second.command(line).env("CARGO", "no-cargo"));
        assert_eq!(again.stderr, "");
        assert_eq!(again.output(), answer);
    }

    second.write("second.scm", &format!("{ask} (newline)"));
    let outcome = second.run("run second.scm");
    assert_eq!(compiled(&outcome), ["second"]);
    assert_eq!(outcome.output(), answer + "\n");
}

#[test]
fn racing_commands_agree_and_damage_is_repaired() {
    let project = Project::native(&[("main.scm", ASK)]);
    let answer = novelty(&project);
    project.write("oracle.sld", &oracle(&answer));
    let start = |_| project.command("run -q main.scm").stdout(Stdio::piped()).spawn().unwrap();
    for racer in [(); 3].map(start) {
        assert_eq!(racer.wait_with_output().unwrap().stdout, answer.as_bytes());
    }

    let store = project.cache.join("cargo-scheme-store");
    let progress = project.run("run -v main.scm").stderr;
    let executable = progress.lines().find_map(|line| line.trim().strip_prefix("Running "));
    assert!(Path::new(executable.unwrap()).starts_with(&store));
    fs::write(executable.unwrap(), "damaged").unwrap();
    let packages = fs::read_dir(store.join("packages")).unwrap();
    let source = packages
        .map(|package| package.unwrap().path().join("src/lib.rs"))
        .find(|file| fs::read_to_string(file).is_ok_and(|text| text.contains(&answer)));
    fs::write(source.unwrap(), "damaged").unwrap();
    assert_eq!(project.run("run main.scm").output(), answer);
}

#[test]
fn a_built_executable_needs_no_sources_and_no_cache() {
    let echo = "(import (scheme base) (scheme write) (scheme process-context))
                (write (cdr (command-line)))
                (exit (string-length (car (command-line))))";
    let project = Project::native(&[("src/echo.scm", echo)]);
    let outcome = project.run("run -q src/echo.scm -- a");
    assert_eq!(outcome.stdout, r#"("a")"#);
    if cfg!(unix) {
        assert_eq!(outcome.status as usize, "src/echo.scm".len());
    }
    assert_eq!(project.run("build -q src/echo.scm").errors(0), "");
    let errors = project.run("build src/echo.scm -o src/echo.scm/x").errors(1);
    assert!(errors.starts_with("error: cannot write `src/echo.scm/x`"), "{errors}");
    assert_eq!(files_under(&project.path("src")), [project.path("src/echo.scm")]);

    fs::remove_dir_all(project.path("src")).unwrap();
    let mut executable = Command::new(project.path("echo"));
    executable.env_clear().env("CARGO_SCHEME_CACHE", project.path("absent"));
    assert_eq!(Outcome::of(executable.arg("b")).stdout, r#"("b")"#);
}

#[test]
fn an_emitted_workspace_runs_wherever_it_is_moved() {
    let library = "(define-library (std) (export answer) (import (oracle)))";
    let project = Project::new(&[
        ("test.scm", &ASK.replace("(oracle)", "(std)")),
        ("std.sld", library),
        ("oracle.sld", &oracle("42")),
    ]);
    project.run("emit test.scm --out-dir out").output();
    let elsewhere = Project::new(&[("Cargo.toml", "[workspace]")]);
    let moved = elsewhere.path("moved");
    fs::rename(project.path("out"), &moved).unwrap();
    drop(project);

    let lock_file = elsewhere.read("moved/Cargo.lock");
    let mut cargo = Command::new(env!("CARGO"));
    // The runtime's dependencies, at least, need not be built anew each time.
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("emitted"));
    let outcome = Outcome::of(cargo.arg("run").current_dir(&moved));
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    assert_eq!(outcome.output(), "42");
    assert_eq!(elsewhere.read("moved/Cargo.lock"), lock_file);
}

#[test]
fn rust_procedures_follow_a_local_crate_and_their_errors_are_placed() {
    let program = |expression: &str| {
        format!(
            "(import (scheme base) (scheme write) (cargo-scheme rust))
(rust-crate my-oracle (path \"../oracle\") (features \"loud\"))
(define-rust answer \"{expression}\")
(display (answer))"
        )
    };
    let manifest = "[package]\nname = 'my-oracle'\nedition = '2024'\n[features]\nloud = []";
    let source = program("my_oracle::answer");
    let project = Project::native(&[("src/main.scm", &source), ("oracle/Cargo.toml", manifest)]);
    for answer in ["1", "22"] {
        let function = format!("#[cfg(feature = \"loud\")] pub fn answer() -> u8 {{ {answer} }}");
        project.write("oracle/src/lib.rs", &function);
        assert_eq!(project.run("run -q src/main.scm").output(), answer);
    }
    let errors = project.run("run --interpret src/main.scm").errors(70);
    assert!(errors.starts_with("error: answer: it is written in Rust"), "{errors}");

    project.write("src/main.scm", &program("|| my_oracle::anwser()"));
    let errors = project.run("run -q src/main.scm").errors(1);
    assert!(errors.contains("`anwser`") && errors.contains("main.scm:3:36"), "{errors}");
}

#[test]
#[cfg(unix)]
fn the_target_and_the_wrapper_reach_cargo() {
    let project = Project::native(&[("main.scm", ASK)]);
    let answer = novelty(&project);
    project.write("oracle.sld", &oracle(&answer));
    let wrapper = project.script("wrapper", r#"echo "$@" >> "$0.log"; exec "$@""#);
    let mut run = project.command("run -q main.scm");
    assert_eq!(Outcome::of(run.env("RUSTC_WRAPPER", wrapper)).output(), answer);
    assert!(project.read("wrapper.log").contains("--crate-name oracle"));

    // Any machine's rustc knows this target, though it may lack its standard library.
    let cargo = project.script("cargo", r#"echo "$@" > built; echo '{"executable": "built"}'"#);
    let mut build = project.command("build -q --target x86_64-pc-windows-gnu main.scm");
    Outcome::of(build.env("CARGO", cargo)).output();
    assert!(project.read("main.exe").contains(" --target=x86_64-pc-windows-gnu "));
}
