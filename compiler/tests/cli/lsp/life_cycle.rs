//! Starting, ending, and messages that are wrong.

use serde_json::{Value, json};

use super::editor::Editor;
use super::{MAIN, SHAPES};
use crate::project::Project;

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut editor =
        Editor::start(&[MAIN, ("lib/geo/shapes.sld", SHAPES.1)], "lsp --stdio -L src/lib", &[]);
    let place = editor.place("main.scm", "|one");
    assert_eq!(
        editor.request("textDocument/hover", place.clone()).unwrap_err(),
        "-32002: `initialize` must come first"
    );
    let result = editor.initialize(
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    assert_eq!(result["capabilities"]["hoverProvider"], true);
    editor.wait_for(|it| it["method"] == "client/registerCapability");
    assert_eq!(editor.definition("main.scm", "|one"), ["lib/geo/shapes.sld:8[unit]"]);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(
        editor.request("textDocument/hover", place).unwrap_err(),
        "-32600: the server has shut down"
    );
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn a_wrong_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    editor.send_body("{oops");
    assert!(editor.answer(Value::Null).unwrap_err().starts_with("-32700: a message is not JSON"));
    editor.send_body("[]");
    assert_eq!(editor.answer(Value::Null).unwrap_err(), "-32600: a message must be an object");
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    let document = json!({ "uri": editor.uri("main.scm") });
    for (method, params, error) in [
        (
            "textDocument/frobnicate",
            json!({}),
            "-32601: the server has no method `textDocument/frobnicate`",
        ),
        ("textDocument/hover", json!(7), "-32602: `uri` must be a string"),
        (
            "textDocument/hover",
            json!({ "textDocument": { "uri": "file:///%é" } }),
            "-32602: cannot read `file:///%é`",
        ),
        (
            "textDocument/hover",
            json!({ "textDocument": document }),
            "-32602: a position needs a `line` and a `character`",
        ),
    ] {
        assert_eq!(editor.request(method, params).unwrap_err(), error);
    }
    // Past the end of the file, and between the two units of a character.
    for (line, character) in [(u64::MAX, u64::MAX), (2, 11)] {
        let params = json!({ "textDocument": document, "position": { "line": line, "character": character } });
        assert_eq!(editor.request("textDocument/hover", params), Ok(Value::Null));
    }
    editor.write("main.scm", "\u{feff}(define é 1) é");
    assert_eq!(editor.definition("main.scm", ") |é"), ["main.scm:1[é]"]);
}

#[test]
fn a_stream_that_is_not_the_protocol_ends_it() {
    for (input, reason) in [
        ("hello\n", "expected a header, but found \"hello\""),
        ("Content-Length: x\r\n\r\n", "a message has no valid `Content-Length`"),
        ("Content-Length: 99999999999999\r\n\r\n{}", "the input ends in the middle of a message"),
    ] {
        let errors = Project::new(&[]).run_with_input("lsp", input).errors(1);
        assert_eq!(errors, format!("error: cannot read the editor's messages: {reason}\n"));
    }
}
