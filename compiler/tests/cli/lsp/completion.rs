//! Completion of what is in scope.

use super::editor::{Editor, items};
use super::{MAIN, SHAPES};

#[test]
fn local_names_come_first_and_only_where_they_are_in_scope() {
    let mut editor = Editor::new(&[SHAPES]);
    let main = "(import (only (scheme base) define let) (prefix (only (geo shapes) either) g:))
(define (f é) (let ((inner \"𝄞\")) (g:either 1 (f ))))
(define (g other) (f ))";
    editor.write("main.scm", main);
    assert_eq!(
        editor.completions("main.scm", "1 (f |"),
        ["inner", "é", "f", "g", "g:either", "define", "let"]
    );
    assert_eq!(
        editor.completions("main.scm", "other) (f |"),
        ["other", "f", "g", "g:either", "define", "let"]
    );
    assert!(editor.completions("main.scm", "\"𝄞|").is_empty());
}

#[test]
fn it_works_in_a_form_that_is_not_closed_and_replaces_the_whole_word() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    editor.replace("main.scm", "(write (área t one)))", "(let ((make-do-it 1)) (if (make-do");
    let found = editor.ask("completion", "main.scm", "(if (make-do|");
    let item = items(&found).find(|it| it["label"] == "make-dot").unwrap();
    assert_eq!(editor.marked("main.scm", &item["textEdit"]["range"]), "3[make-do]");
    assert_eq!(item["detail"], "(geo shapes)");
    // `if` has too few operands to be expanded, so this is the scope of the form.
    assert_eq!(editor.completions("main.scm", "(if (make-do|")[..2], ["make-do-it", "make-dot"]);
}

#[test]
fn an_export_list_is_completed_from_the_top_level() {
    let mut editor = Editor::new(&[SHAPES]);
    editor.replace("geo/shapes.sld", "(export ", "(export dot? dot ");
    assert_eq!(
        editor.completions("geo/shapes.sld", "dot? dot|")[..4],
        ["dot", "dot-x", "dot?", "make-dot"]
    );
}
