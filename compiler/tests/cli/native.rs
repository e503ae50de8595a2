//! Builds through Cargo. They are slow, so each test checks several things.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::project::{ASK, Outcome, Project, files_under, novelty, oracle, patched};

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

    // The two projects have libraries of one name.
    first.write("first.scm", &format!("{ask} (display '{answer})"));
    assert_eq!(first.run("run first.scm").output(), format!("42{answer}"));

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

    // Cargo would link this one, which keeps its size and time.
    let is_library = |file: &PathBuf| {
        file.to_str().unwrap().contains("liboracle") && file.extension().unwrap() == "rlib"
    };
    let deps = fs::read_dir(store.join("target/scheme/deps")).unwrap();
    let libraries = deps.map(|entry| entry.unwrap().path()).filter(is_library);
    let mut damaged = libraries
        .filter_map(|it| Some((patched(&it, &answer, &answer.replace("new-", "bad-"))?, it)));
    let (content, library) = damaged.next().unwrap();
    let time = library.metadata().unwrap().modified().unwrap();
    fs::write(&library, content).unwrap();
    fs::File::open(&library).unwrap().set_modified(time).unwrap();
    project.write("main.scm", &format!("{ASK} (newline)"));
    let outcome = project.run("run main.scm");
    assert!(
        outcome.stderr.contains("warning: compiled files in the cache were damaged"),
        "{outcome:?}"
    );
    assert_eq!(outcome.output(), answer + "\n");
}

#[test]
#[cfg(unix)]
fn a_command_may_be_killed_at_any_step() {
    let project = Project::native(&[("main.scm", ASK)]);
    // Each kills the command, or Cargo, or both; the half-written library is what rustc would leave.
    let steps = [
        ("CARGO", format!("kill -9 $PPID; exec '{}' \"$@\"", env!("CARGO"))),
        ("CARGO", format!("'{}' \"$@\"; kill -9 $PPID", env!("CARGO"))),
        (
            "RUSTC_WRAPPER",
            r#"case "$*" in *"--crate-name oracle"*) ;; *) exec "$@";; esac
               library=$("$@" 2>&1 | sed -n 's/.*"artifact":"\(.*\)\.rmeta".*/\1.rlib/p')
               echo half > "$library"; kill -9 $PPID"#
                .into(),
        ),
    ];
    for (step, (variable, script)) in steps.iter().enumerate() {
        let answer = format!("{}-{step}", novelty(&project));
        project.write("oracle.sld", &oracle(&answer));
        let mut doomed = project.command("run -q main.scm");
        doomed.env(variable, project.script(&format!("step-{step}"), script));
        assert!(!doomed.stderr(Stdio::null()).status().unwrap().success());
        assert_eq!(project.run("run -q main.scm").output(), answer);
    }
}

#[test]
#[cfg(unix)]
fn no_name_becomes_toml_or_leaves_the_output_directory() {
    let file = "dir é/a\"b\n[c] {d}\\.scm";
    let project = Project::native(&[(
        file,
        r#"(define-library (|..| |../../escaped|) (export a) (import (scheme base)) (begin (define a (list 1))))
           (define-library (|x"\n[workspace]\n#|) (export b) (import (scheme base)) (begin (define b (list 2))))
           (define-library (λ) (export c) (import (scheme base)) (begin (define c (list 3))))
           (import (scheme base) (scheme write) (|..| |../../escaped|) (|x"\n[workspace]\n#|) (λ))
           (display (list a b c))"#,
    )]);
    assert_eq!(Outcome::of(project.command("run -q").arg(file)).output(), "((1) (2) (3))");
    Outcome::of(project.command("emit --out-dir").args(["in/out ü", file])).output();
    let out = project.path("in/out ü");
    let is_expected = |path: &PathBuf| path.starts_with(&out) || *path == project.path(file);
    assert!(files_under(&project.path("")).iter().all(is_expected));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--offline", "--locked", "--depth=1", "--prefix=none"]).current_dir(&out);
    let tree = Outcome::of(&mut cargo).output();
    assert_eq!(tree.lines().filter(|line| line.contains("in/out ü/modules/")).count(), 3, "{tree}");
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
    assert!(!errors.contains("(rust-crate NAME"), "{errors}");

    project.write("src/main.scm", &program("other_oracle::answer"));
    let errors = project.run("run -q src/main.scm").errors(1);
    assert!(errors.contains("name it in that module: `(rust-crate NAME"), "{errors}");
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
