//! Definitions and references.

use super::editor::Editor;
use super::{MAIN, SHAPES};

#[test]
fn definitions_are_found_through_imports_renaming_and_macros() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    assert_eq!(editor.definition("main.scm", "(ár|ea"), ["geo/shapes.sld:7[área]"]);
    assert_eq!(editor.definition("main.scm", "one|)"), ["geo/shapes.sld:8[unit]"]);
    assert_eq!(editor.definition("main.scm", "(|either"), ["geo/shapes.sld:10[either]"]);
    assert_eq!(editor.definition("main.scm", "#f |t"), ["main.scm:4[t]"]);
    assert_eq!(editor.definition("main.scm", "(geo sh|apes)"), ["geo/shapes.sld:1[]"]);
    assert_eq!(editor.definition("geo/shapes.sld", "t |unit"), ["geo/shapes.sld:8[unit]"]);
    assert_eq!(editor.definition("geo/shapes.sld", "(t |a)"), ["geo/shapes.sld:13[a]"]);
    assert_eq!(editor.definition("geo/shapes.sld", "unit |one"), ["geo/shapes.sld:8[unit]"]);
    assert!(editor.definition("main.scm", "\"𝄞|𝄞").is_empty());
}

#[test]
fn built_in_definitions_are_in_copies_of_their_sources() {
    let main = "(import (scheme base) (srfi 1) (srfi 133))\n\"𝄞\" (if (fold car vector-index (guard (e) 1)) 2)";
    let mut editor = Editor::new(&[("main.scm", main)]);
    for (name, file) in [
        ("fold", "compiler/stdlib/"),
        ("vector-index", "compiler/stdlib/"),
        ("guard", "compiler/stdlib/"),
        ("car", "pairs.rs"),
        ("if", "forms/mod.rs"),
    ] {
        let found = editor.definition("main.scm", &format!("|{name} "));
        assert!(
            matches!(&found[..], [it] if it.contains(file) && it.ends_with(&format!("[{name}]"))),
            "{name}: {found:?}"
        );
    }
}

#[test]
fn references_are_found_in_files_that_are_not_open() {
    let other =
        "(import (scheme base) (prefix (only (geo shapes) one) g:))\n(define unit \"𝄞\") g:one";
    let mut editor = Editor::new(&[SHAPES, MAIN, ("other.scm", other)]);
    assert_eq!(
        editor.references("geo/shapes.sld", "(define |unit"),
        [
            "geo/shapes.sld:2[unit]",
            "geo/shapes.sld:2[one]",
            "geo/shapes.sld:8[unit]",
            "geo/shapes.sld:13[unit]",
            "main.scm:3[one]",
            "other.scm:1[one]",
            "other.scm:2[g:one]",
        ]
    );
    assert_eq!(editor.references("main.scm", "((|t 2"), ["main.scm:4[t]"; 2]);

    let mut params = editor.place("main.scm", "(define (|show");
    params["context"]["includeDeclaration"] = false.into();
    let uses = editor.request("textDocument/references", params).unwrap();
    assert_eq!(editor.locations(&uses), ["main.scm:4[show]"]);
}

#[test]
fn the_operands_of_an_unknown_name_have_bindings() {
    let mut editor =
        Editor::new(&[("main.scm", "(import (scheme base))\n(define (f é)\n  (mystery (g é)))")]);
    assert_eq!(editor.references("main.scm", "(g |é"), ["main.scm:2[é]", "main.scm:3[é]"]);
}
