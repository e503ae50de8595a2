//! Diagnostics as the user types, and their fixes.

use serde_json::json;

use super::editor::Editor;
use super::{MAIN, SHAPES};

const NONE: [&str; 0] = [];

#[test]
fn they_follow_the_unsaved_text() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    editor.open("main.scm");
    assert_eq!(editor.diagnostics("main.scm"), NONE);
    editor.replace("main.scm", "(área t", "(áre t");
    assert_eq!(
        editor.diagnostics("main.scm"),
        ["3[áre] `áre` is not bound: not defined or imported"]
    );
    editor.act("main.scm", "ár|e", "Change to `área`");
    assert_eq!(editor.text("main.scm"), MAIN.1);
    assert_eq!(editor.diagnostics("main.scm"), NONE);

    editor.replace("main.scm", "(área t one)", "(área)");
    let warning = &editor.raw_diagnostics("main.scm")[0];
    assert_eq!((&warning["severity"], &warning["code"]), (&json!(2), &json!("failing_calls")));
    editor.close("main.scm");
    assert_eq!(editor.diagnostics("main.scm"), NONE);
}

#[test]
fn an_edit_of_a_library_reaches_its_importers() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    editor.open("main.scm");
    assert_eq!(editor.diagnostics("main.scm"), NONE);
    editor.replace("geo/shapes.sld", "(rename unit one)", "");
    assert_eq!(
        editor.diagnostics("main.scm"),
        ["3[one] `one` is not bound: not defined or imported"]
    );
    editor.replace("geo/shapes.sld", "(define unit 1)", "(define unit (if))");
    assert_eq!(
        editor.diagnostics("main.scm"),
        ["1[(geo shapes)] in geo/shapes.sld:8: this `if` is malformed"]
    );
    assert_eq!(editor.definition("main.scm", "|área"), ["geo/shapes.sld:7[área]"]);
    editor.close("geo/shapes.sld");
    assert_eq!(editor.diagnostics("main.scm"), NONE);
}

#[test]
fn a_library_that_appears_on_disk_is_found() {
    let mut editor = Editor::new(&[MAIN]);
    editor.open("main.scm");
    assert_eq!(
        editor.diagnostics("main.scm"),
        ["1[(geo shapes)] cannot find the library `(geo shapes)`"]
    );
    assert_eq!(editor.definition("main.scm", "(área |t"), ["main.scm:2[t]"]);
    editor.project.write("src/geo/shapes.sld", SHAPES.1);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.diagnostics("main.scm"), NONE);
}

#[test]
fn an_error_in_a_macros_output_shows_at_the_use() {
    let library = "(define-library (m) (export m) (import (scheme base))
  (begin (define-syntax m (syntax-rules () ((_) (list (if)))))))";
    let mut editor = Editor::new(&[("m.sld", library)]);
    editor.write("new.scm", "(import (scheme base) (m))\n\"𝄞\" (m)");
    let error = &editor.raw_diagnostics("new.scm")[0];
    assert_eq!(editor.marked("new.scm", &error["range"]), "2[(m)]");
    assert_eq!(
        editor.locations(&json!([error["relatedInformation"][0]["location"]])),
        ["m.sld:2[(if)]"]
    );
}

#[test]
fn an_included_file_is_a_part_of_its_library() {
    let library = "(define-library (a b)\n  (export f)\n  (import (scheme base))\n  (include \"impl/b.scm\" \"c.scm\"))";
    let files = [
        ("a/b.sld", library),
        ("a/impl/b.scm", "(define (f) (g (char-upcase #\\é)))"),
        ("a/c.scm", "(define (g x) x)"),
    ];
    let mut editor = Editor::new(&files);
    editor.open("a/impl/b.scm");
    assert_eq!(
        editor.diagnostics("a/impl/b.scm"),
        ["1[char-upcase] `char-upcase` is not bound: not defined or imported"]
    );
    assert_eq!(editor.definition("a/impl/b.scm", "(|g"), ["a/c.scm:1[g]"]);
    editor.act("a/impl/b.scm", "|char-upcase", "Import `char-upcase` from `(scheme char)`");
    assert!(editor.text("a/b.sld").contains("(import (scheme base) (scheme char))"));
    assert_eq!(editor.diagnostics("a/b.sld"), NONE);
}

#[test]
fn an_import_is_added_as_the_others_are_written_and_an_unused_one_removed() {
    let mut editor = Editor::new(&[SHAPES]);
    editor.write(
        "main.scm",
        "(import (scheme base)\n        (only (scheme write) write))\n\"𝄞\" (display (área 1))",
    );
    editor.act("main.scm", "|display", "Import `display` from `(scheme write)`");
    editor.act("main.scm", "|área", "Import `área` from `(geo shapes)`");
    assert_eq!(editor.diagnostics("main.scm"), ["2[write] unused import: `write`"]);
    editor.act("main.scm", ") |write", "Remove the unused import");
    assert_eq!(
        editor.text("main.scm"),
        "(import (scheme base)\n        (only (scheme write) display)\n        (geo shapes))\n\"𝄞\" (display (área 1))"
    );
}

#[test]
fn text_that_cannot_be_read_has_one_error_and_still_has_bindings() {
    let mut editor = Editor::new(&[SHAPES, MAIN]);
    for (old, new, error) in [
        ("one)))", "one", "3[(] this list is never closed"),
        ("one)))", "one))))", "3[)] this `)` closes nothing"),
        ("one)))", "one]))", "3[]] expected `)`, but found `]`"),
        ("one)))", "one ')))", "3[)] expected a datum before `)`"),
        ("one)))", "one \")))", "3[\"] this string is never closed"),
    ] {
        editor.write("main.scm", &MAIN.1.replace(old, new));
        assert_eq!(editor.diagnostics("main.scm"), [error]);
        assert_eq!(editor.definition("main.scm", "(área |t"), ["main.scm:2[t]"], "{new}");
        assert_eq!(editor.definition("main.scm", "\n(|show"), ["main.scm:2[show]"], "{new}");
    }
}

#[test]
fn a_declaration_for_another_scheme_is_passed_over() {
    let mut editor = Editor::new(&[SHAPES]);
    editor.replace("geo/shapes.sld", "(begin", "(include-shared \"é\") (begin (in-c)");
    let error = "4[(include-shared \"é\")] expected a library declaration, but found `(include-shared \"é\")`";
    assert_eq!(editor.diagnostics("geo/shapes.sld"), [error]);
    assert_eq!(editor.definition("geo/shapes.sld", "* |width"), ["geo/shapes.sld:7[width]"]);
}

#[test]
fn no_number_of_errors_ends_the_analysis() {
    let mut editor = Editor::new(&[]);
    editor.write(
        "main.scm",
        &format!("(import (scheme base))\n{}\n(let ((é 1)) é)", "(if) ".repeat(150)),
    );
    assert_eq!(editor.diagnostics("main.scm").len(), 100);
    assert_eq!(editor.definition("main.scm", ") |é"), ["main.scm:3[é]"]);
}

#[test]
fn a_package_is_understood_without_running_its_build_script() {
    let script = "fn main() { cargo_scheme::Build::new().dir(\"lib\").feature(\"fancy\").compile().unwrap(); }";
    let files = [
        ("app/Cargo.toml", "[package]\nname = \"app\""),
        ("app/build.rs", script),
        ("app/lib/geo/shapes.sld", SHAPES.1),
    ];
    let mut editor = Editor::new(&files);
    editor.write(
        "app/tests/t.scm",
        "(import (scheme base) (geo shapes)) (cond-expand (fancy one) (else oops))",
    );
    assert_eq!(editor.diagnostics("app/tests/t.scm"), NONE);
}
