//! `run --profile`, and `build --symbols`. No share is checked, but that one which is nearly all comes first.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::project::{Outcome, Project, patched};

const WORK: &str = "(define-library (work) (export churn) (import (scheme base))
  (begin
    (define (churn n)
      (do ((i 0 (+ i 1))
           (x 1 (modulo (+ (* x 3) i) 1000003)))
          ((= i n) x)))))";

/// Its argument says what to spend its time on.
const MAIN: &str = "(import (scheme base) (scheme process-context) (work))
(define (descend depth)
  (if (= depth 0)
      (hand-over 30000000)
      (+ 1 (descend (- depth 1)))))
(define (hand-over n)
  (if (< n 0) (descend (- n)) (churn n)))
(define (hoard n)
  (let loop ((n n) (all '()))
    (if (= n 0) (length all) (loop (- n 1) (cons (vector n) all)))))
(define (main task)
  (case task
    ((deep) (write-string (number->string (descend 200000))))
    ((hoard) (hoard 3000000) (car task))
    ((spin) (churn 30000000) (newline) (flush-output-port) (churn -1)))
  (exit 3))
(list (main (string->symbol (cadr (command-line)))))";

fn project() -> Project {
    Project::native(&[("src/main.scm", MAIN), ("src/work.sld", WORK)])
}

/// What follows the two shares in each row of the table.
fn rows(report: &str) -> Vec<String> {
    let table = report.lines().skip_while(|line| !line.starts_with("    own   total  procedure"));
    let row = |line: &str| {
        let words = Vec::from_iter(line.split_whitespace());
        let is_share =
            |word: &&str| word.strip_suffix('%').is_some_and(|it| it.parse::<f64>().is_ok());
        words[..2].iter().all(is_share).then(|| words[2..].join(" "))
    };
    table.skip(1).map_while(row).collect()
}

#[test]
fn a_stack_has_the_procedures_that_wait_however_deep_it_is() {
    let project = project();
    for mode in ["", "--release"] {
        let outcome = project.run(&format!("run -q {mode} --folded stacks src/main.scm -- deep"));
        assert_eq!((outcome.status, &*outcome.stdout), (3, "1115721"), "{}", outcome.stderr);
        assert!(outcome.stderr.starts_with("profile: "), "{}", outcome.stderr);
        assert_eq!(rows(&outcome.stderr)[0], "churn src/work.sld:3");

        let folded = project.read("stacks");
        let stacks = folded.lines().map(|line| line.rsplit_once(' ').unwrap());
        let (heaviest, _) = stacks.max_by_key(|(_, time)| time.parse::<u64>().unwrap()).unwrap();
        assert_eq!(
            Vec::from_iter(heaviest.split(';')),
            [
                "(top level) at src/main.scm",
                "main at src/main.scm:11",
                "descend at src/main.scm:2",
                "churn at src/work.sld:3"
            ],
            "{mode}"
        );
    }
}

#[test]
fn the_collector_has_a_row_and_an_error_does_not_lose_the_profile() {
    let errors = project().run("run -q --release --profile src/main.scm -- hoard").errors(70);
    assert!(errors.starts_with("error: car: expected a pair"), "{errors}");
    assert!(rows(&errors).iter().any(|row| row == "(collector)"), "{errors}");
}

#[test]
fn a_signal_ends_the_program_and_the_profile_follows() {
    let project = project();
    let mut command = project.command("run -q --profile src/main.scm -- spin");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    Outcome::of(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())])).output();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(128 + 15));
    assert_eq!(rows(&String::from_utf8(output.stderr).unwrap())[0], "churn src/work.sld:3");
}

#[test]
fn what_cannot_be_profiled_is_refused_before_it_runs() {
    let project = project();
    let refusal =
        |options: &str, status| project.run(&format!("run {options} src/main.scm")).errors(status);
    assert!(refusal("--profile --interpret", 2).contains("cannot be used with"));
    assert!(refusal("--folded src/work.sld", 2).contains("which is a source file"));
    assert!(refusal("--folded absent/stacks", 1).contains("cannot write `absent/stacks`"));
    assert!(refusal("--profile --target wasm32-wasip1", 1).contains("only on Linux"));
}

#[test]
fn a_build_has_symbols_if_asked_and_never_the_sampler() {
    let project = project();
    let holds = |text| patched(&project.path("main"), text, text).is_some();
    project.run("build -q src/main.scm").output();
    assert!(!holds("4work5churn") && !holds("CARGO_SCHEME_SAMPLES"));
    project.run("build -q --symbols src/main.scm").output();
    assert!(holds("4work5churn") && holds(".debug_line") && !holds("CARGO_SCHEME_SAMPLES"));
}
