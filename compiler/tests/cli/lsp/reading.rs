//! Hover and symbols.

use serde_json::{Value, json};

use super::editor::{Editor, items};
use super::{MAIN, SHAPES};

#[test]
fn hover_gives_the_parameters_and_the_comment() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    assert_eq!(
        editor.hover("main.scm", "(|área"),
        "```scheme\n(área width . more)\n```\n\nThe área of a rectangle,\nin 𝕞².\n\nFrom `(geo shapes)`."
    );
    for (file, place, code) in [
        ("main.scm", "(|either", "(either a)\n(either a b ...)"),
        ("main.scm", "|one", "one"),
        ("main.scm", "#f |t", "t"),
        ("main.scm", "(|let", "(let "),
        ("geo/shapes.sld", "(|apply", "(apply callee first . more)"),
        ("geo/shapes.sld", "|make-dot", "(make-dot x)"),
        ("geo/shapes.sld", "|dot-x", "(dot-x record)"),
    ] {
        let shown = editor.hover(file, place);
        assert!(shown.starts_with(&format!("```scheme\n{code}")), "{shown}");
    }
    editor.write("lists.scm", "(import (srfi 1)) (take-while)");
    assert!(editor.hover("lists.scm", "|take-while").starts_with("```scheme\n(take-while "));
    assert_eq!(editor.ask("hover", "main.scm", "#|f"), Value::Null);
}

#[test]
fn the_outline_has_what_macros_define_and_what_other_systems_would() {
    let library = "(library (pöint) (export) (import (rnrs) (only (scheme base) cond-expand))
  (define-record-type point (fields x))
  (cond-expand (chibi (define (fast a) a)) (else (define slow \"𝄞\"))))";
    let mut editor = Editor::start(&[("pöint.sls", library)], "lsp", &[]);
    editor.initialize(json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } }));
    let outline = editor.ask("documentSymbol", "pöint.sls", "|");
    assert_eq!(editor.marked("pöint.sls", &outline[0]["selectionRange"]), "1[(pöint)]");
    let mut names: Vec<_> = items(&outline[0]["children"])
        .map(|it| format!("{} {}", it["name"].as_str().unwrap(), it["kind"]))
        .collect();
    names.sort();
    assert_eq!(
        names,
        ["fast 12", "make-point 12", "point 23", "point-x 12", "point? 12", "slow 13"]
    );
}

#[test]
fn the_workspace_is_searched_by_name() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    let found = editor.request("workspace/symbol", json!({ "query": "ÁRE" })).unwrap();
    assert_eq!(
        editor.locations(&items(&found).map(|it| it["location"].clone()).collect()),
        ["geo/shapes.sld:7[área]"]
    );
    assert_eq!(found[0]["containerName"], "(geo shapes)");
}
