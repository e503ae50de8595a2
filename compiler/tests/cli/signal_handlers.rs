//! A program that handles a signal goes on, whatever it was doing.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::project::{Outcome, Project};

/// It says `ready` before each thing that a signal is to interrupt.
const PROGRAM: &str = r#"
(import (scheme base) (scheme read) (scheme write) (cargo-scheme process))

(define (say x) (write x) (newline) (flush-output-port))
(define hangups 0)
(set-signal-handler! 'hangup (lambda () (set! hangups (+ hangups 1)) (say 'handled)))

(say 'ready)
(let spin () (when (= hangups 0) (spin)))
(for-each (lambda (wait) (say 'ready) (say (wait)))
          (list read-line (lambda () (read-string 6)) read))

(say (call/cc (lambda (leave)
                (set-signal-handler! 'terminate (lambda () (leave 'left)))
                (say 'ready)
                (let spin () (spin)))))

(set-signal-handler! 'terminate #f)
(say 'ready)
(let spin () (spin))
"#;

#[test]
fn a_handler_runs_in_a_loop_or_a_wait_and_no_input_is_lost() {
    let project = Project::native(&[("main.scm", PROGRAM)]);
    project.run("build -q --release main.scm").output();
    for mut command in [project.command("run --interpret main.scm"), project.command_of("main", "")]
    {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut expect = |line: &str| assert_eq!(lines.next().unwrap().unwrap(), line);
        let (mut input, id) = (child.stdin.take().unwrap(), child.id());
        let signal = |name: &str| {
            Outcome::of(Command::new("sh").args(["-c", &format!("kill -{name} {id}")])).output();
        };

        expect("ready");
        signal("HUP");
        expect("handled");
        let texts: [(&[u8], &[u8], &str); 3] = [
            (b"a li", b"ne\n", "\"a line\""),
            (b"ab\xce", b"\xbbdef", "\"abλdef\""),
            (b"(1 2", b"3)", "(1 23)"),
        ];
        for (before, after, result) in texts {
            expect("ready");
            input.write_all(before).unwrap();
            signal("HUP");
            expect("handled");
            input.write_all(after).unwrap();
            expect(result);
        }
        expect("ready");
        signal("TERM");
        expect("left");
        expect("ready");
        signal("TERM");
        assert_eq!(child.wait().unwrap().signal(), Some(15));
    }
}
