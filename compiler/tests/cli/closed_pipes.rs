//! The commands when the reader of their output has gone, as `head` does.

use std::fs::File;
use std::io::{self, PipeWriter, Read};

use crate::packages::suite;
use crate::project::{Outcome, Project};

const CHATTER: &str = r#"(do ((i 0 (+ i 1))) ((= i 100000)) (write-string "chatter\n"))"#;

fn closed_pipe() -> PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_suite_runs_to_its_end_and_gets_its_true_status() {
    for (ending, status, tally) in [
        ("(test-assert #t) (test-end)", 0, "1 passed, 0 failed"),
        ("(test-assert #f) (test-end)", 1, "0 passed, 1 failed"),
        ("(raise 'late)", 1, "it ended with status 70"),
    ] {
        let project = Project::new(&[("t.scm", &suite(&format!("{CHATTER} {ending}")))]);
        let test = || project.command("test --interpret t.scm");
        let errors = Outcome::of(test().stdout(closed_pipe())).errors(status);
        assert!(errors.contains(tally), "{errors}");

        let both = closed_pipe();
        Outcome::of(test().stdout(both.try_clone().unwrap()).stderr(both)).errors(status);
    }
}

#[test]
fn the_two_streams_of_a_test_keep_their_order_in_one_pipe() {
    let lines = r#"(do ((i 0 (+ i 1))) ((= i 500))
                     (write-string "o") (flush-output-port)
                     (write-string "e" (current-error-port)) (flush-output-port (current-error-port)))"#;
    let project = Project::new(&[("t.scm", &suite(lines))]);
    let (mut reader, writer) = io::pipe().unwrap();
    let mut test = project.command("test -q --interpret t.scm");
    assert!(test.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().success());
    drop(test);
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    assert_eq!(printed, "oe".repeat(500));
}

#[test]
fn every_other_command_keeps_its_status() {
    let project = Project::new(&[("good.scm", "(display 1)"), ("bad.scm", "(if)")]);
    for (line, status) in [
        ("--help", 0),
        ("absent", 2),
        ("check good.scm --message-format json", 0),
        ("check bad.scm --message-format json", 1),
        ("check bad.scm", 1),
        ("expand good.scm", 0),
        ("emit good.scm --out-dir out", 0),
        ("run --interpret good.scm", 0),
        ("test --interpret bad.scm --message-format json", 1),
        ("new --git file:///scheme package", 0),
        ("clean", 0),
    ] {
        let ended = project.command(line).stdout(closed_pipe()).stderr(closed_pipe()).status();
        assert_eq!(ended.unwrap().code(), Some(status), "{line}");
    }
}

#[test]
fn the_repl_ends_with_its_reader() {
    let project = Project::new(&[("input", "1\n(exit 3)\n")]);
    let input = File::open(project.path("input")).unwrap();
    let errors = Outcome::of(project.command("repl").stdin(input).stdout(closed_pipe())).errors(0);
    assert_eq!(errors, "");
}
