use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::{env, fs};

use cargo_scheme_runtime::io::custom::Channel;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::io::output::{Buffering, Output, Sink};
use cargo_scheme_runtime::io::port::{self, Content, Device, Port};
use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::io::printer::written;
use cargo_scheme_runtime::io::standard::StandardStream;
use cargo_scheme_runtime::machine::{Cx, Settings, Stop};
use cargo_scheme_runtime::primitives;
use cargo_scheme_runtime::reader::read;
use cargo_scheme_runtime::value::Value;

/// Evaluates nested calls of primitives, in which the symbol `port` stands for `port`.
fn evaluate(cx: &mut Cx, form: Value, port: Value) -> Result<Value, String> {
    let Some(call) = form.as_pair() else {
        return Ok(if form.as_symbol().is_some() { port } else { form });
    };
    let name = call.car().as_symbol().unwrap().name();
    let row = primitives::all().find(|row| row.name == name).unwrap();
    let arguments: Result<Vec<_>, _> =
        call.cdr().items().map(|form| evaluate(cx, form, port)).collect();
    cx.run(row.procedure.value(), &arguments?).map_err(|stop| match stop {
        Stop::Uncaught(uncaught) => printer::describe(cx, uncaught.payload),
        other => format!("{other:?}"),
    })
}

fn forms(cx: &mut Cx, text: &str) -> Vec<Value> {
    let mut input = Input::from_bytes(text.into());
    std::iter::from_fn(|| read(cx, &mut input).unwrap()).collect()
}

/// The results of `calls` on `port`, but for the unspecified ones. They are too small to collect.
fn results(cx: &mut Cx, port: Value, calls: &str) -> String {
    let mut results = Vec::new();
    for form in forms(cx, calls) {
        match evaluate(cx, form, port) {
            Ok(Value::UNSPECIFIED) => {}
            Ok(value) => results.push(written(value)),
            Err(report) => results.push(format!("[{report}]")),
        }
    }
    results.join(" ")
}

fn check_in(cx: &mut Cx, opening: &str, calls: &str, expected: &str) {
    let form = forms(cx, opening)[0];
    let port = evaluate(cx, form, Value::FALSE).unwrap();
    assert_eq!(results(cx, port, calls), expected, "{opening} {calls}");
}

fn check(cases: &[(&str, &str, &str)]) {
    let cx = &mut Cx::new(Settings::default());
    for (opening, calls, expected) in cases {
        check_in(cx, opening, calls, expected);
    }
}

#[test]
fn ports_in_memory_read_in_pieces() {
    check(&[
        (
            r#"(open-input-string "λx")"#,
            "(peek-char port) (read-char port) (char-ready? port) (get-char port) (peek-char port)",
            r"#\λ #\λ #t #\x #<eof>",
        ),
        (
            r#"(open-input-string "a\r\nλ\r\rc")"#,
            "(read-line port) (read-line port) (read-line port) (read-line port) (read-line port)",
            r#""a" "λ" "" "c" #<eof>"#,
        ),
        (r#"(open-input-string "a\r\n")"#, "(get-line port) (get-line port)", r#""a\r" #<eof>"#),
        (
            r#"(open-input-string "abc")"#,
            "(read-string 2 port) (read-string 0 port) (get-string-all port) (read-string 1 port)",
            r#""ab" "" "c" #<eof>"#,
        ),
        (
            r##"(open-input-string "#!fold-case A (B) c")"##,
            "(read port) (get-datum port) (read-line port) (read port)",
            r#"a (b) " c" #<eof>"#,
        ),
        (
            "(open-input-bytevector #u8(1 2 3 4 5))",
            "(peek-u8 port) (read-u8 port) (read-bytevector! #u8(0 0 0) port 1)
             (read-bytevector 9 port) (read-bytevector 0 port) (read-bytevector 1 port)",
            "1 1 2 #u8(4 5) #u8() #<eof>",
        ),
    ]);
}

#[test]
fn ports_in_memory_gather_what_is_written() {
    check(&[
        (
            "(open-output-string)",
            r#"(write-string "aλcd" port 1 3) (put-string port "wxyz" 1 2) (newline port)
               (%take-output-string port) (display #("a" #\b) port) (write #\b port)
               (close-port port) (get-output-string port)"#,
            r##""λcxy\n" "#(a b)#\\b""##,
        ),
        (
            "(open-output-bytevector)",
            "(write-u8 1 port) (write-bytevector #u8(2 3 4) port 1) (flush-output-port port)
             (get-output-bytevector port) (binary-port? port) (input-port? port)",
            "#u8(1 3 4) #t #f",
        ),
    ]);
}

#[test]
fn a_port_knows_the_start_of_a_line_after_a_flush() {
    let cx = &mut Cx::new(Settings::default());
    let channel = Rc::new(Channel::new("sink".into(), Content::Text, false, false));
    let output = Output::to_sink(Box::new(channel), Buffering::None);
    let port = Port::writing(output, Content::Text, Device::File("log".into(), Default::default()))
        .into_value(cx);
    let calls = "(%port-at-line-start? port) (write 1 port) (%port-at-line-start? port)
                 (newline port) (%port-at-line-start? port)";
    assert_eq!(results(cx, port, calls), "#t #f #t");
    check_in(cx, "(open-output-string)", calls, "#t #f #t");
}

#[test]
fn misuse_is_reported() {
    let (input, output) = (r#"(open-input-string "(")"#, "(open-output-string)");
    check(&[
        (
            input,
            "(read-u8 port)",
            "[read-u8: expected a binary input port, but got: #<textual input port string>]",
        ),
        (input, "(read port)", "[read: this list is never closed: #<textual input port string>]"),
        (
            input,
            "(close-port port) (close-port port) (input-port-open? port) (read-char port)",
            "#f [read-char: the port is closed: #<closed textual input port string>]",
        ),
        (
            output,
            r#"(write-string "ab" port 1 3)"#,
            r#"[write-string: 1 to 3 is not a range of indices for: "ab"]"#,
        ),
    ]);
}

#[test]
fn files_are_written_read_and_deleted() {
    let path = env::temp_dir()
        .join(format!("cargo-scheme-ports-{}", cargo_scheme_runtime::platform::process_id()));
    let name = format!("{path:?}");
    let cx = &mut Cx::new(Settings { expanding: true, ..Settings::default() });
    let opening = format!("(open-binary-output-file {name})");
    check_in(cx, &opening, "(write-bytevector #u8(97 255 10 206) port)", "");
    port::flush_all(cx).unwrap();
    assert_eq!(fs::read(&path).unwrap(), [97, 255, 10, 206]);

    let calls = "(read-line port) (char-ready? port) (read-char port) (close-port port)";
    check_in(cx, &format!("(open-input-file {name})"), calls, "\"a\u{fffd}\" #t #\\\u{fffd}");
    check_in(cx, &format!("(delete-file {name})"), &format!("(file-exists? {name})"), "#f");
    assert_eq!(cx.files_consulted, [path.clone(), path]);

    let report = results(cx, Value::FALSE, &format!("(open-input-file {name})"));
    assert!(report.starts_with("[open-input-file: cannot open the file ("), "{report}");
    assert_eq!(results(cx, Value::FALSE, "(read-char)"), "#<eof>");
}

#[test]
fn a_failure_raises_unless_it_is_the_closed_pipe_of_standard_output() {
    struct Failing(ErrorKind);

    impl Sink for Failing {
        fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
            if bytes.is_empty() { Ok(()) } else { Err(self.0.into()) }
        }
    }

    let raised = |why| format!("[newline: cannot write ({why}): #<textual output port log>]");
    let log = || Device::File("log".into(), Default::default());
    for (kind, device, expected) in [
        (ErrorKind::BrokenPipe, Device::Standard(StandardStream::Output), "[Exit(0)]".into()),
        (ErrorKind::BrokenPipe, log(), raised("broken pipe")),
        (ErrorKind::TimedOut, log(), raised("timed out")),
    ] {
        let is_standard = matches!(device, Device::Standard(_));
        let cx = &mut Cx::new(Settings::default());
        let output = Output::to_sink(Box::new(Failing(kind)), Buffering::Line);
        let port = Port::writing(output, Content::Text, device).into_value(cx);
        assert_eq!(results(cx, port, "(write 1 port) (newline port) (write 2 port)"), expected);
        assert_eq!(port::flush_all(cx).is_ok(), is_standard);
    }
}
