//! A file in the place of a command, and `eval`.

use crate::project::{Outcome, Project, oracle};

const ECHO: &str = "(import (scheme base) (scheme write) (scheme process-context))
    (write (cdr (command-line)))
    (exit 3)";

#[test]
fn all_after_the_file_is_the_program_s() {
    let project = Project::native(&[("echo", &format!("#!/usr/bin/env cargo-scheme\n{ECHO}"))]);
    for line in ["echo", "scheme ./echo", "--interpret -L echo --dialect=r7rs echo"] {
        let outcome = project.run(&format!("{line} run --help -- -q"));
        assert_eq!((outcome.status, &*outcome.stderr), (3, ""), "{line}");
        assert_eq!(outcome.stdout, r#"("run" "--help" "--" "-q")"#);
    }
}

#[cfg(unix)]
#[test]
fn the_system_starts_a_script() {
    let dir = std::path::Path::new(env!("CARGO_BIN_EXE_cargo-scheme")).parent().unwrap();
    let project = Project::native(&[("text", &format!("#!/usr/bin/env cargo-scheme\n{ECHO}"))]);
    let script = r#"cp text tool && chmod +x tool && PATH="$0:$PATH" ./tool 'a b' ''"#;
    let outcome = Outcome::of(project.command_of("/bin/sh", "-c").arg(script).arg(dir));
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (3, r#"("a b" "")"#, ""));
}

#[test]
fn a_command_wins_over_a_file_and_a_word_is_no_path() {
    let project = Project::new(&[("check", ECHO)]);
    assert!(project.run("check check").errors(0).contains("Checked check"));
    assert!(project.run("chek check").errors(2).contains("similar subcommand"));
    assert!(project.run("absent.scm").errors(1).contains("cannot read `absent.scm`"));
}

fn eval(options: &str, texts: &[&str]) -> Outcome {
    let project = Project::new(&[("lib/oracle.sld", &oracle("42")), ("input", "(typed in)")]);
    let input = std::fs::File::open(project.path("input")).unwrap();
    Outcome::of(project.command(&format!("eval {options}")).args(texts).stdin(input))
}

#[test]
fn eval_writes_the_last_result() {
    assert_eq!(
        eval("", &["(define n 2) 1", "2", "3 (values (* n 3) \"a\")"]).output(),
        "6\n\"a\"\n"
    );
    assert_eq!(eval("", &["1", "(display 2)"]).output(), "2");
    assert_eq!(eval("", &["-1"]).output(), "-1\n");
    assert_eq!(eval("", &["(read)"]).output(), "(typed in)\n");
    assert_eq!(eval("-L lib", &["(import (oracle))", "answer"]).output(), "42\n");
    assert_eq!(eval("--dialect r7rs", &["(bytevector 1)"]).output(), "#u8(1)\n");
}

#[test]
fn eval_ends_as_a_program_would() {
    let never = "(display 'never)";
    assert!(eval("", &["(car 1)", never]).errors(70).starts_with("error: car: expected a pair"));
    assert!(eval("", &["(list 1", never]).errors(1).contains("this list is never closed"));
    assert!(eval("", &[",help"]).errors(1).contains("`unquote` is misplaced"));
    assert_eq!(eval("", &["(exit 4)", never]).errors(4), "");
    assert!(eval("", &[]).errors(2).contains("<EXPR>"));
}
