//! Each module system, with the features that depend on its forms.

use super::editor::Editor;

const BODY: &str = "\n;; Doubles 𝕩.\n(define (dóble n) (* 2 n))\n(define-syntax quad (syntax-rules () ((_ e) (dóble (dóble e)))))";
const USES: &str = "\n(define (go arg) \"𝄞\" (quad (p:dóble arg)))";
const EXTRA: (&str, &str) = (
    "extra.sld",
    "(define-library (extra) (export bonus) (import (scheme base)) (begin (define bonus 1)))",
);

/// `library` exports `dóble` and `quad`. `main` imports the first with the prefix `p:`, and the second plainly.
fn check((file, library): (&str, &str), main: &str) {
    let (library, main) = (library.replace("BODY", BODY), main.replace("USES", USES));
    let mut editor = Editor::new(&[(file, &library), ("main.ss", &main), EXTRA]);
    editor.open("main.ss");
    assert_eq!(editor.diagnostics("main.ss"), [""; 0]);
    let line = |name| 1 + library[..library.find(name).unwrap()].matches('\n').count();
    assert_eq!(
        editor.definition("main.ss", "(|p:dóble"),
        [format!("{file}:{}[dóble]", line("(define (d"))]
    );
    assert_eq!(
        editor.definition("main.ss", "(|quad ("),
        [format!("{file}:{}[quad]", line("(define-syntax"))]
    );
    assert!(
        editor
            .hover("main.ss", "(|p:dóble")
            .starts_with("```scheme\n(p:dóble n)\n```\n\nDoubles 𝕩.")
    );
    assert_eq!(editor.completions("main.ss", "dóble ar|g")[0], "arg");
    assert_eq!(
        editor.act("main.ss", "(|quad (", "Expand `quad` by one step"),
        "(dóble (dóble (p:dóble arg)))\n"
    );

    editor.rename("main.ss", "(|p:dóble", "twice").unwrap();
    editor.rename(file, "syntax |quad", "fourfold").unwrap();
    let renamed = |text: &str| text.replace("dóble", "twice").replace("quad", "fourfold");
    assert_eq!([editor.text(file), editor.text("main.ss")], [renamed(&library), renamed(&main)]);

    editor.replace("main.ss", "\"𝄞\"", "bonus");
    editor.act("main.ss", "|bonus", "Import `bonus` from `(extra)`");
    assert_eq!(editor.diagnostics("main.ss"), [""; 0], "{}", editor.text("main.ss"));
}

#[test]
fn r7rs() {
    check(
        ("m.sld", "(define-library (m) (export dóble quad) (import (scheme base)) (begin BODY))"),
        "(import (scheme base) (prefix (except (m) quad) p:) (only (m) quad)) USES",
    );
}

#[test]
fn r6rs() {
    check(
        ("m.sls", "(library (m) (export dóble quad) (import (rnrs)) BODY)"),
        "(library (main) (export go) (import (rnrs) (prefix (m) p:) (only (m) quad)) USES)",
    );
}

#[test]
fn srfi_83() {
    check(
        (
            "m.sls",
            "(library \"m\" \"scheme://r6rs\" (export dóble quad) (indirect-export (quad dóble)) BODY)",
        ),
        "(library \"main\" \"scheme://r6rs\" (import (add-prefix \"m\" p:) (only \"m\" quad)) USES)",
    );
}

#[test]
fn mzscheme() {
    check(
        ("m.ss", "(module m mzscheme (provide dóble quad) BODY)"),
        "(module main mzscheme (require (prefix p: \"m.ss\") (only \"m.ss\" quad)) USES)",
    );
}

#[test]
fn chez() {
    check(
        ("m.ss", "(module m (dóble (quad dóble)) BODY)"),
        "(import (add-prefix m p:) (only m quad)) USES",
    );
}

#[test]
fn tower() {
    check(
        ("m.ss", "#!tower\n(module m (dóble quad) BODY)"),
        "#!tower\n(import m)\n(import m (lambda (it) (string->symbol (string-append \"p:\" (symbol->string it))))) USES",
    );
}

#[test]
fn ganz() {
    check(
        ("m.ss", "#!ganz\n(module m (import) (export dóble (quad (indirect-export dóble))) BODY)"),
        "#!ganz\n(include-module (prefix m p:))\n(include-module (only m quad)) USES",
    );
}
