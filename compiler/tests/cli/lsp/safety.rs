//! Opening a file is safe, whatever its macros try. Each tries only things of the test's own.

use std::io::ErrorKind;
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::editor::Editor;

/// A script whose one macro runs `code`.
fn running(code: &str) -> String {
    format!("(define-syntax m (lambda (form) {code} 1))\n(define (f é) \"𝄞\" é)\n(m)")
}

#[test]
fn macros_may_read_but_change_nothing() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();
    let connect = format!(
        "(import (only (srfi 106) make-client-socket)) (make-client-socket \"127.0.0.1\" \"{port}\")"
    );
    let mut editor = Editor::new(&[("kept", "(1)")]);
    for (code, deed) in [
        ("(open-output-file \"src/made\")", "write a file"),
        ("(open-file-output-port \"src/kept\" (file-options no-fail))", "write a file"),
        ("(open-file-input/output-port \"src/kept\" (file-options no-fail))", "write a file"),
        ("(eval '(open-output-file \"src/made\"))", "write a file"),
        ("(delete-file \"src/kept\" #t)", "delete a file"),
        ("(rename-file \"src/kept\" \"src/made\")", "rename a file"),
        ("(chmod \"src/kept\" 0)", "change a file"),
        ("(mkdir \"src/made\")", "make a directory"),
        ("(delete-directory \"src\")", "delete a directory"),
        ("(open-input-file \"src\")", "open anything but an ordinary file"),
        ("(open-fd-output-port 1)", "use a file descriptor"),
        ("(system \"echo > src/made\")", "start a program"),
        (
            "(import (cargo-scheme process)) (run-process '(\"touch\" \"src/made\"))",
            "call the system",
        ),
        (
            "(import (only (srfi 170) create-directory)) (create-directory \"src/made\")",
            "call the system",
        ),
        (&connect, "call the system"),
        ("(load-shared-object \"src/kept\")", "call C"),
        ("(foreign-procedure 8 () int)", "call C"),
        ("(foreign-alloc 8)", "use foreign memory"),
    ] {
        editor.write("main.ss", &running(code));
        let errors = editor.diagnostics("main.ss");
        assert!(
            errors.concat().contains(&format!("in an editor, expand-time code may not {deed}")),
            "{code}: {errors:?}"
        );
    }
    assert_eq!(editor.project.read("src/kept"), "(1)");
    assert!(!editor.project.path("src/made").exists());
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);

    // What it prints is no part of the protocol, and it has no input.
    editor.write(
        "main.ss",
        &running("(display \"\") (read) (car (call-with-input-file \"src/kept\" read))"),
    );
    assert_eq!(editor.diagnostics("main.ss"), [""; 0]);
}

fn editor_with_limit(seconds: &str) -> Editor {
    let mut editor =
        Editor::start(&[("main.ss", "")], "lsp", &[("CARGO_SCHEME_MACRO_SECONDS", seconds)]);
    editor.initialize(json!({}));
    editor
}

const LOOP: &str = "(let loop () (loop))";
/// No interrupt reaches into a primitive.
const SLEEP: &str = "(sleep (make-time 'time-duration 0 100000))";

#[test]
fn a_macro_that_never_ends_is_an_error() {
    let mut editor = editor_with_limit("1");
    editor.write("main.ss", &running(LOOP));
    assert_eq!(
        editor.diagnostics("main.ss"),
        ["3[(m)] the code for `m` has not returned after 1 s"]
    );
    editor.write("main.ss", &running(SLEEP));
    assert!(
        editor.diagnostics("main.ss")[0].starts_with("1[] the expansion has not ended after 3 s")
    );
    editor.write("main.ss", &running(""));
    assert_eq!(editor.diagnostics("main.ss"), [""; 0]);
}

#[test]
fn the_editor_need_not_wait_for_that() {
    let mut editor = editor_with_limit("100000");
    // The pauses let the macro start. If it has not, there is only less to cancel.
    let pause = || thread::sleep(Duration::from_millis(200));
    editor.write("other.ss", &running(""));
    for code in [LOOP, SLEEP] {
        editor.write("main.ss", &running(code));
        pause();
        editor.write("main.ss", &running(""));
        assert_eq!(editor.diagnostics("main.ss"), [""; 0]);
    }
    editor.write("main.ss", &running(LOOP));
    pause();
    assert_eq!(editor.definition("other.ss", "\" |é"), ["other.ss:2[é]"]);
    editor.write("main.ss", &running(""));

    editor.project.write("src/saved.ss", &running(LOOP).replace('\n', "\r\n"));
    let id = editor.begin("textDocument/hover", editor.place("saved.ss", "(f |é"));
    pause();
    editor.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(editor.answer(id).unwrap_err(), "-32800: the request was cancelled");
    assert_eq!(editor.definition("main.ss", "\" |é"), ["main.ss:2[é]"]);
}
