//! Renaming, and what is refused.

use serde_json::json;

use super::editor::Editor;
use super::{MAIN, SHAPES};

const IMPORTER: (&str, &str) = (
    "other.scm",
    "(import (scheme base) (prefix (only (geo shapes) área) g:) (rename (geo shapes) (área size)))
\"𝄞\" (g:área (size 1) 'área)",
);

#[test]
fn a_prefix_is_kept_and_another_name_left_alone() {
    let mut editor = Editor::new(&[SHAPES, MAIN, IMPORTER]);
    let prepared = editor.ask("prepareRename", "other.scm", "(|g:área");
    assert_eq!(
        (editor.marked("other.scm", &prepared["range"]), &prepared["placeholder"]),
        ("2[área]".into(), &json!("área"))
    );
    editor.rename("other.scm", "(|g:área", "𝔸").unwrap();
    assert_eq!(editor.text("main.scm"), MAIN.1.replace("área", "𝔸"));
    assert_eq!(
        editor.text("geo/shapes.sld"),
        SHAPES.1.replace("área", "𝔸").replace("The 𝔸", "The área")
    );
    assert_eq!(editor.text("other.scm"), IMPORTER.1.replace("área", "𝔸").replace("'𝔸", "'área"));
}

#[test]
fn each_side_of_a_renaming_is_renamed_by_itself() {
    let mut editor = Editor::new(&[SHAPES, MAIN, IMPORTER, ("twin.scm", IMPORTER.1)]);
    editor.rename("other.scm", "(|size 1", "extent").unwrap();
    assert_eq!(editor.text("other.scm"), IMPORTER.1.replace("size", "extent"));
    assert_eq!(editor.text("twin.scm"), IMPORTER.1);
    editor.rename("geo/shapes.sld", "(define |unit", "base").unwrap();
    editor.rename("main.scm", "|one", "uno").unwrap();
    assert_eq!(editor.text("main.scm"), MAIN.1.replace("one", "uno"));
    assert_eq!(
        editor.text("geo/shapes.sld"),
        SHAPES.1.replace("unit", "base").replace(" one)", " uno)")
    );
}

#[test]
fn hygiene_decides_what_is_a_capture() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    // The macro's `unit` and `if` are out of reach of the user's names.
    editor.rename("main.scm", "#f |t", "unit").unwrap();
    editor.rename("main.scm", "#f |unit", "if").unwrap();
    assert_eq!(
        editor.text("main.scm"),
        MAIN.1.replace("((t 2)) (either #f t)", "((if 2)) (either #f if)")
    );
    assert_eq!(
        editor.rename("main.scm", "(show |t", "one").unwrap_err(),
        "the new name would capture: the identifier at main.scm:3:33 would refer to another binding"
    );
    assert_eq!(
        editor.rename("geo/shapes.sld", "(define |unit", "t").unwrap_err(),
        "the new name would capture: the identifier at geo/shapes.sld:13:46 would refer to another binding"
    );
    editor.rename("geo/shapes.sld", "(t |a)", "first").unwrap();
    assert!(
        editor
            .text("geo/shapes.sld")
            .contains("((_ a) a)\n        ((_ first b ...) (let ((t first))")
    );
}

#[test]
fn a_template_that_nothing_fills_is_renamed_with_care() {
    let mut editor = Editor::new(&[SHAPES]);
    let refusal = editor.rename("geo/shapes.sld", "(define |unit", "t").unwrap_err();
    assert_eq!(
        refusal,
        "the template at geo/shapes.sld:13:46 has `t` already, which could capture it"
    );
    editor.rename("geo/shapes.sld", "(define |unit", "base").unwrap();
    assert_eq!(editor.text("geo/shapes.sld"), SHAPES.1.replace("unit", "base"));
}

#[test]
fn a_file_whose_errors_may_hide_a_use_is_named() {
    let mut editor =
        Editor::new(&[SHAPES, MAIN, ("lost.scm", "(import (scheme base) (lost)) (área 1)")]);
    editor.rename("main.scm", "|área", "size").unwrap();
    let warning = editor.wait_for(|it| it["method"] == "window/showMessage");
    assert_eq!(warning["params"]["message"], "errors may have hidden uses of `área` in lost.scm");
}

#[test]
fn what_would_break_is_refused() {
    let records =
        "(import (rnrs))\n(define-record-type point (fields x))\n(point-x (make-point 1))";
    let mut editor = Editor::new(&[SHAPES, MAIN, ("records.sps", records)]);
    for (file, place, new, reason) in [
        ("geo/shapes.sld", "(define (|área", "show", "the new name would"),
        (
            "geo/shapes.sld",
            "(define (|área",
            "write",
            "`write` is imported from `(scheme write)` and from `(geo shapes)`",
        ),
        ("main.scm", "(|write", "say", "`write` is built in, so it cannot be renamed"),
        ("main.scm", "(|show", "a b", "`a b` is not an identifier"),
        ("main.scm", "(|show", "12", "`12` is not an identifier"),
        ("main.scm", "(|show", "", "`` is not an identifier"),
        ("main.scm", "#|f", "x", "there is no binding here to rename"),
        ("records.sps", "(|point-x", "px", "a macro makes up the name `point-x`"),
        ("records.sps", "type |point", "dot", "`point-x` is not bound"),
    ] {
        let refusal = editor.rename(file, place, new).unwrap_err();
        assert!(refusal.contains(reason), "{place}: {refusal}");
    }
}
