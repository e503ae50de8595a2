//! The last words of a program that fails, which are the same interpreted and under `--release`.

use std::process::Command;

use insta::assert_snapshot;

use crate::project::{Outcome, Project};

/// Its argument says how to fail.
const PROGRAM: &str = r#"(import (scheme base) (scheme file) (scheme process-context) (scheme write)
        (only (chezscheme) collect collections) (shapes))

(define (sum tree)
  (cond ((null? tree) 0)
        ((pair? tree) (+ (sum (car tree)) (sum (cdr tree))))
        (else (* 2 tree))))
(define (zigzag depth leaf)
  (if (= depth 0) leaf (list 1 (zigzag (- depth 1) leaf))))
(define (recurse n) (+ 1 (recurse n)))
(define (ring) (let ((items (list 1 2 3))) (set-cdr! (cddr items) items) items))
(define (say text) (display text) (flush-output-port))

(define (fail how)
  (case how
    ((library) (total-area (list (make-square 2) 'circle)))
    ((zigzag) (sum (zigzag 1000 "two")))
    ((huge) (car (make-vector 1000000 'x)))
    ((cyclic) (vector-ref (ring) 0))
    ((bignum) (car (expt 7 100000)))
    ((wordy) (apply error (make-string 100000 #\a) (make-list 100 1)))
    ((wrapped) (guard (problem (#t (error "no total" problem))) (sum 'a)))
    ((recursion) (recurse 0))
    ((growth) (let grow ((all '())) (grow (cons (make-vector 100000) all))))
    ((flood) (let more () (display "y\n") (more)))
    ((unflushed) (display "y\n"))
    ((caught) (guard (problem (#t (exit 3))) (say "y")))
    ((file) (display "y" (open-output-file "/dev/full")))
    ((dropped) (display "y" (open-output-file "/dev/full")) (collect))
    ((stress) (zigzag 1000 0) (say (> (collections) 0)))))

(vector (fail (string->symbol (cadr (command-line)))))
"#;

const SHAPES: &str = "(define-library (shapes)
  (export make-square total-area)
  (import (scheme base))
  (begin
    (define-record-type square (make-square side) square? (side square-side))
    (define (total-area shapes)
      (if (null? shapes)
          0
          (+ (expt (square-side (car shapes)) 2) (total-area (cdr shapes)))))))
";

fn project() -> Project {
    let project = Project::native(&[("main.scm", PROGRAM), ("shapes.sld", SHAPES)]);
    project.run("build -q --release main.scm -o program").output();
    project
}

/// The interpreted and the built program, about to fail in this way.
fn commands(project: &Project, how: &str) -> [Command; 2] {
    let interpreted = project.command("run -q --interpret main.scm --");
    [interpreted, Command::new(project.path("program"))].map(|mut command| {
        command.arg(how).env("CARGO_SCHEME_HEAP", "16M").env_remove("CARGO_SCHEME_STRESS");
        command
    })
}

/// What both of them say, having been prepared alike.
#[track_caller]
fn errors(how: &str, status: i32, prepare: fn(&mut Command) -> &mut Command) -> String {
    let project = project();
    let run = |mut command| Outcome::of(prepare(&mut command)).errors(status);
    let [interpreted, built] = commands(&project, how).map(run);
    assert_eq!(interpreted, built);
    built
}

#[track_caller]
fn report(how: &str) -> String {
    errors(how, 70, |command| command)
}

#[track_caller]
fn first_line(how: &str) -> String {
    report(how).lines().next().unwrap().to_owned()
}

#[test]
fn a_report_has_the_procedure_the_value_the_position_and_the_calls() {
    assert_snapshot!(report("library"), @r"
    error: square-side: expected a record of type square, but got: circle
     --> shapes.sld:9:20
    backtrace:
        total-area at shapes.sld:9:20
        total-area at shapes.sld:9:50
        at main.scm:32:9
    ");
}

#[test]
fn recursion_through_several_calls_is_folded() {
    assert_snapshot!(report("zigzag"), @r#"
    error: *: expected a number, but got: "two"
     --> main.scm:7:15
    backtrace:
        sum at main.scm:7:15
        sum at main.scm:6:26 (1000 times)
        sum at main.scm:6:43 (1000 times)
        at main.scm:32:9
    "#);
}

#[test]
fn a_long_backtrace_keeps_both_ends() {
    let step = |n| format!("(define (f{n}) (+ 1 (f{})))\n", n + 1);
    let steps: String = (1..100).map(step).collect();
    let text = format!("(import (scheme base))\n{steps}(define (f100) (car 0))\n(list (f1))");
    let report = Project::new(&[("main.scm", &text)]).run("run --interpret main.scm").errors(70);
    assert_snapshot!(report.lines().skip(21).collect::<Vec<_>>().join("\n"), @r"
    f82 at main.scm:83:20
    f81 at main.scm:82:20
    ... 73 more lines
    f7 at main.scm:8:19
    f6 at main.scm:7:19
    f5 at main.scm:6:19
    f4 at main.scm:5:19
    f3 at main.scm:4:19
    f2 at main.scm:3:19
    f1 at main.scm:2:19
    at main.scm:102:7
    ");
}

#[test]
fn values_are_cut_short() {
    let vector = format!("#({}...", "x ".repeat(99));
    assert_eq!(first_line("huge"), format!("error: car: expected a pair, but got: {vector}"));
    assert_eq!(
        first_line("wordy"),
        format!("error: {}...: {}...", "a".repeat(4000), "1 ".repeat(20))
    );
    assert_snapshot!(first_line("cyclic"), @"error: vector-ref: expected a vector, but got: #0=(1 2 3 . #0#)");
    assert_snapshot!(first_line("bignum"), @r"error: car: expected a pair, but got: #<number of about 84519 digits>");
}

#[test]
fn a_condition_among_the_irritants_is_described() {
    assert_snapshot!(first_line("wrapped"), @"error: no total: [*: expected a number, but got: a]");
}

#[test]
fn running_out_of_memory_says_where_and_what_to_do() {
    let project = project();
    for mut command in commands(&project, "recursion") {
        let report = Outcome::of(&mut command).errors(70);
        let (before, count) = report.split_once(" (").unwrap();
        let after = count.trim_start_matches(|c: char| c.is_ascii_digit());
        insta::allow_duplicates! {
            assert_snapshot!(format!("{before} (N{after}"), @r"
            error: out of memory: the heap has passed its limit
             --> main.scm:10:26
            backtrace:
                recurse at main.scm:10:26 (N times)
                at main.scm:32:9
            help: the environment sets the limit, as in CARGO_SCHEME_HEAP=8G
            ");
        }
    }
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    for how in ["flood", "unflushed", "caught"] {
        assert_eq!(errors(how, 0, |command| command.stdout(std::io::pipe().unwrap().1)), "");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn any_other_failed_write_is_an_error() {
    let on_full_disk = |how, status| {
        errors(how, status, |command| {
            command.stdout(std::fs::File::options().write(true).open("/dev/full").unwrap())
        })
    };
    assert_snapshot!(on_full_disk("flood", 70), @r"
    error: display: cannot write (no space left on device): #<textual output port stdout>
     --> main.scm:25:27
    backtrace:
        fail at main.scm:25:27
        at main.scm:32:9
    ");
    assert_snapshot!(on_full_disk("unflushed", 70), @"error: cannot write to stdout (no space left on device)");
    assert_eq!(on_full_disk("caught", 3), "");
    for how in ["file", "dropped"] {
        assert_eq!(report(how), "error: cannot write to /dev/full (no space left on device)\n");
    }
}

#[test]
fn the_stress_setting_collects_where_nothing_else_would() {
    let project = project();
    for mut command in commands(&project, "stress") {
        assert_eq!(Outcome::of(&mut command).output(), "#f");
        assert_eq!(Outcome::of(command.env("CARGO_SCHEME_STRESS", "1")).output(), "#t");
    }
}
