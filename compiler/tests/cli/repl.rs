//! The REPL's commands, and its compiled libraries. `evaluation.rs` has the loop itself.

use insta::assert_snapshot;

use crate::full::is_wanted;
use crate::project::{Outcome, Project};

const SHAPES: &str = "(define-library (shapes) (export area tile side twice dropped)
  (import (scheme base))
  (begin
    (define-record-type <tile> (tile side) tile? (side side))
    (define dropped 'here)
    (define (version) 1)
    (define-syntax twice (syntax-rules () ((_ form) (list form form (version)))))
    (define (area shape) (* (side shape) (side shape)))))";

/// Each definition and field is in another place.
const NEW_SHAPES: &str = "(define-library (shapes) (export added area tile side twice)
  (import (scheme base))
  (begin
    (define added 'new)
    (define (area shape) (* 2 (side shape) (side shape)))
    (define-syntax twice (syntax-rules () ((_ form) (vector form form (version)))))
    (define-record-type <tile> (make-tile colour side) tile? (colour colour) (side side))
    (define (tile side) (make-tile 'red side))
    (define (version) 2)))";

const PLOT: &str = "(define-library (plot) (export plot) (import (scheme base) (shapes))
  (begin (define plot (area (tile 10)))))";

const FILES: [(&str, &str); 4] = [
    ("lib/shapes.sld", SHAPES),
    ("lib/plot.sld", PLOT),
    ("new", NEW_SHAPES),
    ("broken", "(define-library (shapes) (export nothing))"),
];

fn converse(input: &str) -> Outcome {
    Project::new(&FILES).run_with_input("repl -L lib", input)
}

#[test]
fn help_lists_the_commands_and_a_letter_names_one() {
    let help = converse(",help").output();
    let names = Vec::from_iter(help.lines().filter_map(|line| line.split(' ').next()));
    assert_eq!(names.concat(), ",apropos,backtrace,expand,help,quit,reload,time,use");
    assert_eq!(converse("  ,h\n,q\n'never").output(), help);
}

#[test]
fn a_wrong_command_is_an_error_and_the_loop_goes_on() {
    let outcome =
        converse(",halp\n,time\n,time ;\n,reload now\n,use absent.sld\n,expand (if)\n'on");
    let errors =
        outcome.stderr.lines().filter_map(|line| line.strip_prefix("error: ")?.split(':').next());
    assert_snapshot!(Vec::from_iter(errors).join("\n"), @"
    there is no command `,halp`
    expected `,time FORM`
    expected `,time FORM`
    expected `,reload`
    cannot read `absent.sld`
    this `if` is malformed
    ");
    assert!(outcome.stderr.contains("did you mean `,help`?"));
    assert_eq!(outcome.output(), "on\n");
}

#[test]
fn apropos_finds_what_is_bound_and_what_could_be() {
    assert_snapshot!(converse("(define my-Dropped 1)\n,apropos dropped\n,a xyzzy").output(), @"
    dropped     (shapes)
    my-Dropped
    no name holds `xyzzy`
    ");
}

#[test]
fn expand_shows_a_form_and_defines_nothing() {
    let outcome = converse("(import (shapes))\n,expand (define (f t)\n (twice (when t 1)))\nf");
    assert!(outcome.stderr.contains("not bound: f"), "{}", outcome.stderr);
    assert_eq!(outcome.output(), "(define f (lambda (t) (list (if t 1) (if t 1) (version))))\n");
}

#[test]
fn time_follows_the_values() {
    let printed = converse(",time (begin (collect) 7)").output().replace(char::is_numeric, "0");
    assert!(printed.starts_with("0\n; 0."), "{printed}");
    assert!(printed.ends_with(" s of that in 0 collection\n"), "{printed}");
}

#[test]
fn backtrace_is_that_of_the_last_error() {
    let input =
        ",b\n(import (shapes))\n(define (f) (+ 1 (area 0)))\n(list (f))\n'later\n,backtrace";
    assert_snapshot!(converse(input).output(), @"
    there is no backtrace
    later
    area at lib/shapes.sld:8:29
    f at <input 2>:1:18
    at <input 3>:1:7
    ");
}

/// What was typed before a reload, and the reload.
const RELOAD: &str = r#"(define (probe) (list (area (tile 3)) (side (tile 4)) the-plot))
    (define-syntax both (syntax-rules () ((_ form) (twice form))))
    (probe) (both 0)
    ,reload
    (rename-file "broken" "lib/shapes.sld")
    ,reload
    (probe)
    (rename-file "new" "lib/shapes.sld")
    ,reload
    (list (area (tile 3)) the-plot) (both 0) added
    ,reload
    "#;

const RELOADED: &str = "(9 4 100)
(0 0 1)
no library has changed
(9 4 100)
reloaded (shapes), (plot)
(18 200)
#(0 0 2)
new
no library has changed
";

#[test]
fn reload_replaces_a_library_and_its_importers_or_nothing() {
    let outcome =
        converse(&format!("(import (shapes) (prefix (plot) the-))\n{RELOAD}(probe) dropped"));
    let errors = Vec::from_iter(outcome.stderr.lines().filter(|line| line.starts_with("error")));
    assert!(errors.len() == 2 && errors[0].contains("`nothing`"), "{errors:?}");
    assert_eq!(errors[1], "error: a variable is not bound: dropped");
    assert_eq!(outcome.output(), format!("{RELOADED}(18 4 200)\n"));
}

#[test]
fn reload_keeps_the_loop_s_own_definitions_and_sees_included_files() {
    let library = r#"(define-library (m) (export a b) (import (scheme base)) (include "m.scm"))"#;
    let files = [
        ("m.sld", library),
        ("m.scm", "(define a 1) (define b 1)"),
        ("new", "(define b 2) (define a 2)"),
    ];
    let input = ",use m.sld\n(define a 'own)\n(rename-file \"new\" \"m.scm\")\n,reload\n(list a b)";
    assert_eq!(
        Project::new(&files).run_with_input("repl", input).output(),
        "reloaded (m)\n(own 2)\n"
    );
}

#[test]
fn a_program_s_libraries_are_compiled_in_and_imported_but_it_does_not_run() {
    let project = Project::native(&FILES);
    project.write(
        "main.scm",
        "(import (only (scheme base) error) (shapes) (prefix (plot) the-)) (error \"ran\")",
    );
    let outcome =
        project.run_with_input("repl -q -L lib main.scm", &format!("(area 0)\n{RELOAD}(exit 5)"));
    assert!(outcome.stderr.contains("    area at lib/shapes.sld:8:29\n"), "{}", outcome.stderr);
    assert!(!outcome.stderr.contains("ran"), "{}", outcome.stderr);
    assert_eq!((outcome.status, &*outcome.stdout), (5, RELOADED));
}

/// With Rust of its own, an executable needs another build of the expander.
#[test]
fn rust_can_be_called_and_outlasts_a_reload_that_leaves_its_text() {
    if !is_wanted() {
        return;
    }
    let library = |factor, base| {
        format!(
            "(define-library (native) (export scale base) (import (scheme base) (cargo-scheme rust))
               (begin (define base {base}) (define-rust scale \"|n: i64| {factor} * n\")))"
        )
    };
    let files =
        [("native.sld", &*library(3, 1)), ("second", &library(3, 2)), ("third", &library(4, 2))];
    let step = |file| format!("(rename-file \"{file}\" \"native.sld\")\n,reload\n(scale base)\n");
    let input = format!("(scale base)\n{}{}", step("second"), step("third"));
    let outcome = Project::native(&files).run_with_input("repl -q native.sld", &input);
    assert!(
        outcome.stderr.starts_with("error: scale: it is written in Rust"),
        "{}",
        outcome.stderr
    );
    assert_eq!(outcome.output(), "3\nreloaded (native)\n6\nreloaded (native)\n");
}
