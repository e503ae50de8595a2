//! The expansion of a macro's use.

use std::fs;

use serde_json::json;

use super::editor::Editor;
use super::{MAIN, SHAPES};

#[test]
fn one_step_or_all_with_the_temporaries_told_apart() {
    let mut editor = Editor::new(&[SHAPES]);
    let pair = "(define-syntax pair (syntax-rules () ((_ a) (cons (either a) '(either a)))))";
    editor.write("main.scm", &format!("{}{pair}\n\"𝄞\" (pair \"é\")", MAIN.1));
    let step = editor.act("main.scm", "#f |t", "Expand `either` by one step");
    assert_eq!(step, "(let ((t.1 #f)) (if t.1 (* t.1 unit) (either t)))\n");
    assert_eq!(
        editor.wait_for(|it| it["method"] == "window/showMessage")["params"]["message"],
        step
    );
    assert_eq!(
        editor.act("main.scm", "(|pair \"", "Expand `pair` fully"),
        "(cons \"é\" (quote (either \"é\")))\n"
    );
    assert!(editor.actions("main.scm", "(|show t").is_empty());
}

#[test]
fn an_editor_that_can_is_shown_a_file() {
    let main = "(import (rnrs))
(define-syntax twice (lambda (form) (syntax-case form () ((_ e) #'(begin e e)))))
(twice (twice (display \"𝄞\")))";
    let mut editor = Editor::start(&[("main.sps", main)], "lsp", &[]);
    editor.initialize(json!({ "window": { "showDocument": { "support": true } } }));
    editor.act("main.sps", "\n|(twice", "Expand `twice` fully");
    let request = editor.wait_for(|it| it["method"] == "window/showDocument");
    let shown =
        fs::read_to_string(editor.file_of(request["params"]["uri"].as_str().unwrap())).unwrap();
    assert_eq!(shown, format!("(begin {0} {0})\n", "(begin (display \"𝄞\") (display \"𝄞\"))"));
}
