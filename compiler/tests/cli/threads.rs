//! Threads and workers as the world outside sees them: input, output, signals, and the example server.

use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::project::{Outcome, Project};

struct Running {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
}

impl Running {
    fn start(command: &mut Command) -> Running {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Running { lines: BufReader::new(child.stdout.take().unwrap()).lines(), child }
    }

    #[track_caller]
    fn expect(&mut self, line: &str) {
        assert_eq!(self.lines.next().unwrap().unwrap(), line);
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        Outcome::of(Command::new("sh").args(["-c", &kill])).output();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and(self.child.wait());
    }
}

const WAITING: &str = r#"
(import (scheme base) (scheme write) (srfi 18) (cargo-scheme parallel) (cargo-scheme process))

(define (say x) (write x) (newline) (flush-output-port))
(define (spin) (spin))
(define reader (thread-start! (make-thread read-line)))
(say (thread-join! reader 0.05 'reading))
(say (thread-join! reader))

; Only the handler can end this wait, and it runs in the main thread.
(define main (current-thread))
(define notices (make-channel))
(set-signal-handler! 'hangup (lambda () (channel-put! notices (eq? (current-thread) main))))
(say 'ready)
(say (channel-get notices))

(spawn-worker spin)
(dynamic-wind values
              (lambda () (thread-join! (thread-start! (make-thread (lambda () (say 'ready) (spin))))))
              (lambda () (say 'left)))
"#;

#[test]
fn input_parks_one_thread_and_signals_go_to_the_main_one() {
    let project = Project::native(&[("main.scm", WAITING)]);
    project.run("build -q main.scm").output();
    for mut command in [project.command("run --interpret main.scm"), project.command_of("main", "")]
    {
        let mut program = Running::start(&mut command);
        program.expect("reading");
        program.child.stdin.as_mut().unwrap().write_all(b"a line\n").unwrap();
        program.expect("\"a line\"");
        program.expect("ready");
        program.signal("HUP");
        program.expect("#t");
        program.expect("ready");
        program.signal("TERM");
        program.expect("left");
        assert_eq!(program.child.wait().unwrap().signal(), Some(15));
    }
}

#[test]
fn the_lines_of_workers_come_out_whole() {
    let program = "(import (scheme base) (cargo-scheme parallel))
        (define (writer c)
          (lambda ()
            (do ((i 0 (+ i 1))) ((= i 2000)) (string-for-each write-char (make-string 30 c)) (newline))))
        (define workers (map spawn-worker (map writer '(#\\a #\\b))))
        ((writer #\\c))
        (for-each worker-join workers)";
    let output = Project::new(&[("main.scm", program)]).run("run --interpret main.scm").output();
    let count = |letter: &str| output.lines().filter(|line| *line == letter.repeat(30)).count();
    assert_eq!(["a", "b", "c"].map(count), [2000; 3]);
}

#[test]
fn a_failure_is_reported_unless_it_is_joined() {
    let program = "(import (scheme base) (srfi 18) (cargo-scheme parallel))
        (define started (make-channel))
        (guard (e (#t #f)) (thread-join! (thread-start! (make-thread (lambda () (raise 'joined))))))
        (guard (e (#t #f)) (worker-join (spawn-worker (lambda () (raise 'joined)))))
        (spawn-worker (lambda () (dynamic-wind values (lambda () (raise 'lost)) (lambda () (channel-close! started)))))
        (channel-get started)";
    let outcome = Project::new(&[("main.scm", program)]).run("run --interpret main.scm");
    assert!(outcome.stderr.starts_with("error in worker 2: "), "{outcome:?}");
    assert!(outcome.stderr.contains("lost") && !outcome.stderr.contains("joined"), "{outcome:?}");
    assert_eq!(outcome.status, 0);
}

#[test]
fn the_repl_has_threads_and_workers() {
    let input = "(import (srfi 18) (cargo-scheme parallel))
        (define thread (thread-start! (make-thread (lambda () (thread-sleep! 0.01) 'done))))
        (define (twice x) (* 2 x))
        (list (parallel-map twice '(1 2)) (thread-join! thread))
        (channel-get (make-channel))
        (thread-join! (thread-start! (make-thread (lambda () (twice 4)))))";
    let outcome = Project::new(&[]).run_with_input("repl", input);
    assert_eq!(outcome.stdout, "((2 4) done)\n8\n", "{outcome:?}");
    assert!(outcome.stderr.contains("deadlock"), "{outcome:?}");
}

#[test]
fn the_example_server_finishes_its_requests_when_it_is_told_to_end() {
    let project = Project::native(&[]);
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/server/main.scm");
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let mut command = project.command("run --interpret");
    let mut server = Running::start(command.args([source, "--", &address.to_string()]));
    server.expect(&format!("listening on {address}"));
    let send = |text: &str| {
        let mut stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(text.as_bytes()).map(|()| stream).unwrap()
    };
    let rest = |mut stream: TcpStream| {
        let mut text = String::new();
        stream.read_to_string(&mut text).map(|_| text).unwrap()
    };

    let idle = Vec::from_iter((0..50).map(|_| send("")));
    let mut under_way = send("POST /echo HTTP/1.1\r\nContent-Length: 9\r\n\r\nhalf");
    assert!(rest(send("nonsense\r\n")).starts_with("HTTP/1.1 400 "));
    assert!(rest(send("GET /wait/20 HTTP/1.0\r\n\r\n")).ends_with("Thank you for waiting\n"));

    server.signal("TERM");
    idle.into_iter().for_each(|stream| assert_eq!(rest(stream), ""));
    under_way.write_all(b" more").unwrap();
    assert!(rest(under_way).ends_with("Connection: close\r\n\r\nhalf more"));
    server.expect("stopped");
    assert!(server.child.wait().unwrap().success());
}
