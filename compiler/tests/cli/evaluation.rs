//! The read-eval-print loop, and executables that evaluate code.

use std::fs;
use std::process::Command;

use insta::assert_snapshot;

use crate::project::{ASK, Outcome, Project, oracle};

fn converse(project: &Project, options: &str, input: &str) -> Outcome {
    project.run_with_input(&format!("repl {options}"), input)
}

#[test]
fn the_loop_prints_values_and_keeps_definitions_after_errors() {
    let input = r#"(define (double n)
          (* n 2)) (double 4)
        (values 'a "b")
        (with-output-to-string (lambda () (car 0)))
        (let ((x)) x)
        (display "shown") (double 5)
        (get-line (current-input-port))
a line of data
        (import (oracle))
        answer
        (exit 3)
        (display "never")"#;
    let outcome = converse(&Project::new(&[("lib/oracle.sld", &oracle("42"))]), "-L lib", input);
    assert_eq!(outcome.stdout, "8\na\n\"b\"\nshown\n10\n\"a line of data\"\n42\n");
    assert_eq!(outcome.status, 3);
    assert_snapshot!(outcome.stderr, @r"
    error: car: expected a pair, but got: 0
     --> <input 3>:1:43
    backtrace:
        at <input 3>:1:43
        at <input 3>:1:9
    error: this `let` is malformed
     --> <input 4>:1:15
      |
    1 |         (let ((x)) x)
      |               ^^^
      |
      = help: expected `(let [name] ((variable expression) …) body …)`
    ");
}

#[test]
fn the_loop_speaks_every_dialect() {
    let project = Project::new(&[]);
    for (dialect, input) in [
        (
            "r7rs",
            "(define-library (m) (export n) (import (scheme base)) (begin (define n 7))) (import (m)) n",
        ),
        ("r6rs", "(library (m) (export n) (import (rnrs)) (define n 7)) (import (m)) n"),
        ("srfi-83", r#"(library "m" "scheme://r6rs" (export n) (define n 7)) (import (m)) n"#),
        ("chez", "(module m (k) (define k 7)) (import (rename m (k n))) n"),
        ("chez7", "(module m (k) (define k 7)) (import (rename m (n k))) n"),
        (
            "tower",
            "(module m (n) (define n 7)) (begin-for-syntax (import m)) (define-syntax k (lambda (f) n)) (k)",
        ),
        ("ganz", "(module m (import k) (export n) (define n k)) (define k 7) (include-module m) n"),
        (
            "mzscheme",
            "(module m mzscheme (provide n) (define n 1)) (require m) (module m mzscheme (provide n) (define n 7)) n",
        ),
    ] {
        let by_option = converse(&project, &format!("--dialect {dialect}"), input);
        assert_eq!(
            (by_option.stderr.as_str(), by_option.stdout.as_str()),
            ("", "7\n"),
            "{dialect}"
        );
    }
    let switched = converse(&project, "", "(bytevector 1)\n#!r7rs\n(bytevector 1)");
    assert_eq!(switched.output(), "#vu8(1)\n#u8(1)\n");
}

#[test]
fn input_that_ends_inside_a_form_is_an_error() {
    let errors = converse(&Project::new(&[]), "", "(list 1\n 2").errors(1);
    assert!(errors.starts_with("error: this list is never closed"), "{errors}");
}

const EVALUATE: &str =
    "(import (scheme base) (scheme eval) (scheme write) (scheme process-context))
    (write (eval 'answer (environment '(oracle))))
    (write (guard (e (#t 'absent))
             (eval 'answer (environment (map string->symbol (cdr (command-line)))))))";

#[test]
fn only_a_program_that_evaluates_depends_on_the_expander() {
    let files = [("ask.scm", ASK), ("evaluate.scm", EVALUATE), ("oracle.sld", &oracle("42"))];
    let project = Project::new(&files);
    project.run("emit evaluate.scm --out-dir out").output();
    assert!(project.path("out/modules/oracle/src/lib.rs").exists());
    let mut cargo = Command::new(env!("CARGO"));
    let tree =
        Outcome::of(cargo.args(["tree", "--locked"]).current_dir(project.path("out"))).output();
    assert!(tree.contains("cargo-scheme-expander"), "{tree}");

    // The language of a script has `eval`, but this one does not use it.
    project.write("script.scm", "(import (oracle)) (display answer)");
    for file in ["ask.scm", "script.scm"] {
        project.run(&format!("emit {file} --out-dir out")).output();
        assert!(!project.read("out/Cargo.lock").contains("expander"));
        assert!(!project.path("out/expander").exists());
    }
}

#[test]
fn a_literal_module_is_compiled_in_and_another_is_searched_for() {
    let late = oracle("late").replace("(oracle)", "(late)");
    let files =
        [("src/main.scm", EVALUATE), ("src/oracle.sld", &oracle("42")), ("lib/late.sld", &late)];
    let project = Project::native(&files);
    assert_eq!(project.run("run -q -L lib src/main.scm -- late").output(), "42late");
    project.run("build -q -L lib src/main.scm").output();

    fs::remove_dir_all(project.path("src")).unwrap();
    let mut executable = Command::new(project.path("main"));
    executable.env_clear().arg("late");
    assert_eq!(Outcome::of(&mut executable).output(), "42absent");
    executable.env("CARGO_SCHEME_PATH", project.path("lib"));
    assert_eq!(Outcome::of(&mut executable).output(), "42late");
}

#[test]
fn a_faulty_literal_module_warns_and_raises_when_asked_for() {
    let project = Project::new(&[("main.scm", EVALUATE), ("oracle.sld", &oracle("42) (oops"))]);
    let errors = project.run("run --interpret main.scm").errors(70);
    assert!(errors.starts_with("warning: asking for `(oracle)` at run time"), "{errors}");
    assert!(errors.contains("error: oracle.sld:2:"), "{errors}");
}
