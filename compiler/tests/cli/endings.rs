//! How a program ends when the world outside has a say: signals, closed pipes and exit statuses.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::project::{Outcome, Project};

/// It does what its argument names inside two extents, with output pending on two ports.
const PROGRAM: &str = r#"
(import (chezscheme) (cargo-scheme rust))

(define-rust swallow "|vm: &mut Scheme, f: Procedure| f.call::<()>(vm, ()).is_ok()")

(define diary (open-output-file "diary" 'replace))
(define (ready)
  (display "ready\n")
  (flush-output-port)
  (display "pending ")
  (display "logged" diary))

(define (spin) (let loop () (loop)))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (flood port) (let loop () (put-string port "0123456789") (loop)))
(define (within after thunk) (dynamic-wind void thunk after))

(define (act name)
  (case name
    (spin (ready) (spin))
    (recur (ready) (fib 100))
    (sleep (ready) (sleep (make-time 'time-duration 0 300)))
    (read (ready) (read-char))
    (poll (char-ready?) (ready) (read-char))
    (wait (ready) (system "exec cat >/dev/null"))
    (flood (ready) (flood (current-output-port)))
    (fail (within (lambda () (raise 'on-the-way-out)) (lambda () (act 'spin))))
    (linger (within (lambda () (ready) (spin)) (lambda () (act 'spin))))
    (swallow (swallow (lambda () (act 'spin))) (spin))
    (flood-file (flood (open-output-file "/dev/stdout" 'append)))
    (flood-errors (flood (current-error-port)))
    (else (exit name)))
  (display "went on "))

(guard (problem ((i/o-write-error? problem) (display "raised" diary)))
  (within (lambda () (display "outer") (display " left" diary))
          (lambda ()
            (within (lambda () (display "inner "))
                    (lambda () (act (read (open-input-string (cadr (command-line))))))))))
"#;

#[derive(Clone, Copy, PartialEq, Debug)]
enum Engine {
    Interpreter,
    Release,
}

struct Subject(Project, Engine);

fn subjects() -> [Subject; 2] {
    [Engine::Interpreter, Engine::Release].map(|engine| {
        let project = Project::native(&[("main.scm", PROGRAM)]);
        if engine == Engine::Release {
            project.run("build -q --release main.scm").output();
        }
        Subject(project, engine)
    })
}

impl Subject {
    fn command(&self, action: &str) -> Command {
        match self.1 {
            Engine::Interpreter => self.0.command(&format!("run --interpret main.scm -- {action}")),
            Engine::Release => self.0.command_of("main", action),
        }
    }
}

struct Running {
    child: Child,
    stdout: BufReader<ChildStdout>,
}

impl Running {
    fn start(mut command: Command) -> Running {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut running = Running { stdout: BufReader::new(child.stdout.take().unwrap()), child };
        running.await_ready();
        running
    }

    fn await_ready(&mut self) {
        let mut line = String::new();
        self.stdout.read_line(&mut line).unwrap();
        assert!(line.ends_with("ready\n"), "{line}");
        // Any moment will do for a signal, but one inside the system call tests more.
        thread::sleep(Duration::from_millis(150));
    }

    fn signal(&self, signal: i32) {
        let kill = format!("kill -{signal} {}", self.child.id());
        Outcome::of(Command::new("sh").args(["-c", &kill])).output();
    }

    /// The signal that ended it, and the rest of its output. One that does not end is killed.
    fn end(&mut self) -> (Option<i32>, String) {
        for _ in 0..6000 {
            if self.child.try_wait().unwrap().is_some() {
                break;
            }
            thread::sleep(Duration::from_millis(10));
        }
        self.child.kill().unwrap();
        let (status, mut output) = (self.child.wait().unwrap(), String::new());
        self.stdout.read_to_string(&mut output).unwrap();
        (status.signal(), output)
    }
}

const HANGUP: i32 = 1;
const INTERRUPT: i32 = 2;
const TERMINATE: i32 = 15;

#[test]
fn a_signal_leaves_the_extents_flushes_and_ends_the_process() {
    for subject in subjects() {
        let native_only = (subject.1 == Engine::Release).then_some("swallow");
        let actions = ["spin", "recur", "sleep", "read", "poll", "wait", "fail"];
        let signals = [TERMINATE, INTERRUPT, HANGUP].into_iter().filter(|&it| !is_ignored(it));
        for (action, signal) in actions.into_iter().chain(native_only).zip(signals.cycle()) {
            let mut running = Running::start(subject.command(action));
            running.signal(signal);
            let wanted = (Some(signal), "pending inner outer".into());
            assert_eq!(running.end(), wanted, "{action}, {:?}", subject.1);
            assert_eq!(subject.0.read("diary"), "logged left");

            let errors = std::io::read_to_string(running.child.stderr.take().unwrap()).unwrap();
            assert_eq!(errors.contains("on-the-way-out"), action == "fail", "{errors}");
        }
    }
}

/// Tests that run in the background or under `nohup` pass that on.
fn is_ignored(signal: i32) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status().unwrap().success()
}

#[test]
fn a_second_signal_ends_it_at_once() {
    for subject in subjects() {
        let mut running = Running::start(subject.command("linger"));
        running.signal(TERMINATE);
        running.await_ready();
        running.signal(TERMINATE);
        assert_eq!(running.end(), (Some(TERMINATE), String::new()));
    }
}

#[test]
fn a_reader_that_takes_nothing_does_not_keep_it_from_ending() {
    let [_, subject] = subjects();
    let mut running = Running::start(subject.command("flood"));
    running.signal(TERMINATE);
    assert_eq!(running.end().0, Some(TERMINATE));
    assert_eq!(subject.0.read("diary"), "logged left");
}

#[test]
fn a_signal_that_is_ignored_stays_so() {
    let [_, subject] = subjects();
    subject.0.script("main.sh", "trap '' HUP; exec ./main read");
    let mut running = Running::start(subject.0.command_of("main.sh", ""));
    running.signal(HANGUP);
    drop(running.child.stdin.take());
    assert_eq!(running.end(), (None, "pending went on inner outer".into()));
}

#[test]
fn a_closed_pipe_raises_on_any_port_but_standard_output() {
    let closed = || std::io::pipe().unwrap().1;
    for subject in subjects() {
        Outcome::of(subject.command("flood-errors").stderr(closed())).output();
        assert_eq!(subject.0.read("diary"), " leftraised");

        // A pipe can be opened by name only while it has a reader.
        let mut child = subject.command("flood-file").stdout(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        child.wait().unwrap();
        assert_eq!(subject.0.read("diary"), " leftraised");
    }
}

#[test]
fn no_failing_status_becomes_a_success() {
    for subject in subjects() {
        let status = |code| Outcome::of(&mut subject.command(code)).status;
        assert_eq!(["0", "3", "256", "-512", "-1"].map(status), [0, 3, 1, 1, 255]);
    }
    assert_eq!(Project::new(&[]).run_with_input("repl", "(exit 256)").status, 1);
}
