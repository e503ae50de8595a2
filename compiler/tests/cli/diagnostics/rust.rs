//! Errors in the text of `define-rust`.

use insta::assert_snapshot;
use serde_json::{Value, json};

use super::{errors, outline, program};
use crate::project::{Outcome, Project, novelty};

const IMPORTS: &str = "(import (scheme base) (cargo-scheme rust))";

#[test]
fn check_finds_where_a_text_does_not_parse() {
    assert_snapshot!(errors(&format!(r#"{IMPORTS} (define-rust good "|λ: u8| format!(\"{{λ}}\")")
(define-rust escaped "|| \"\x3bb;\"\n+ + 1")
(define-rust continued "|x: u8| \
    x y")
(define-rust unpaired "|| (1")
(define-rust unfinished "|| 1 +")"#)), @r#"
    error: the Rust text of `escaped` does not parse
     --> main.scm:2:40
      |
    2 | (define-rust escaped "|| \"\x3bb;\"\n+ + 1")
      |                                        ^ expected an expression

    error: the Rust text of `continued` does not parse
     --> main.scm:4:7
      |
    4 |     x y")
      |       ^ unexpected token

    error: the Rust text of `unpaired` does not parse
     --> main.scm:5:27
      |
    5 | (define-rust unpaired "|| (1")
      |                           ^ an unpaired delimiter or quote, or something else that is no token

    error: the Rust text of `unfinished` does not parse
     --> main.scm:6:32
      |
    6 | (define-rust unfinished "|| 1 +")
      |                                ^ unexpected end of input, expected an expression

    error: aborting due to 4 previous errors
    "#);
}

#[test]
fn a_text_from_a_macro_is_placed_at_its_use_from_any_cache() {
    let library = r#"(library (a) (export) (import (rnrs) (cargo-scheme rust))
(define-syntax define-empty (lambda (form) #`(define-rust empty #,(string #\space))))
(define-empty))"#;
    let project = Project::new(&[("lib/a.sls", library), ("main.scm", "(import (a))")]);
    for line in ["check lib", "check lib", "check -L lib main.scm", "check -L lib main.scm"] {
        let report = project.run(line).errors(1);
        assert!(report.contains("--> lib/a.sls:") && report.contains("`empty`"), "{report}");
    }
}

#[test]
fn no_nesting_overflows_the_parser() {
    for depth in [4_900, 1_000_000] {
        let nested = format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        for text in [nested, "&".repeat(2 * depth) + "1"] {
            program(&format!("{IMPORTS} (define-rust deep \"{text}\")"))
                .run("check main.scm")
                .output();
        }
    }
}

#[test]
fn what_rustc_says_is_about_the_scheme_file() {
    let part = "\u{feff}; λ\r
(define-rust wrong \"|| { let unused = \\\"λ\\\\n\\\"; let n: u8 = true; n }\")\r
(define-rust printing \"|file: u8|\r
  println!(\\\"{}\\\", flie)\")\r
(define-rust unfit \"|file: std::fs::File| 1\")";
    let library = format!("(define-library (a) {IMPORTS} (include \"parts/rust.ss\"))");
    let project = Project::native(&[
        ("main.scm", "(import (a))"),
        ("lib/a.sld", &library),
        ("lib/parts/rust.ss", part),
    ]);
    let report = project.run("build -q -L lib main.scm").errors(1);
    assert_snapshot!(outline(&report), @"
    lib/parts/rust.ss:4:20 error[E0425]: cannot find value `flie` in this scope
    lib/parts/rust.ss:2:61 error[E0308]: mismatched types
    lib/parts/rust.ss:5:21 error[E0277]: this cannot be a Scheme procedure
    ");
    assert!(!report.contains("src/") && !report.contains("cargo-scheme-store"), "{report}");

    let outcome = project.run("build -q -L lib main.scm --message-format json");
    let mut lines: Vec<Value> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines.pop(), Some(json!({ "reason": "build-finished", "success": false })));
    let covered = |line: &Value| {
        let span = &line["message"]["spans"][0];
        assert_eq!(span["file_name"], "lib/parts/rust.ss");
        let offset = |field: &str| span[field].as_u64().unwrap() as usize;
        &part[offset("byte_start")..offset("byte_end")]
    };
    assert_eq!(
        Vec::from_iter(lines.iter().map(covered)),
        ["flie", "true", "|file: std::fs::File| 1"]
    );
    assert_eq!(lines[1]["message"]["code"]["code"], "E0308");
}

#[test]
fn a_warning_is_placed_too_and_a_variable_that_rustc_reads_is_followed() {
    let project = Project::native(&[]);
    let text = format!(
        r#"{IMPORTS} '{}
(define-rust word "|unused: u8| env!(\"WORD\")") (write-string (word 1))"#,
        novelty(&project)
    );
    project.write("main.scm", &text);
    for word in ["one", "two"] {
        let outcome = Outcome::of(project.command("run main.scm").env("WORD", word));
        assert_eq!(outline(&outcome.stderr), "main.scm:2:21 warning: unused variable: `unused`\n");
        assert_eq!(outcome.output(), word);
    }
}

#[test]
fn the_text_sees_none_of_the_hidden_modules() {
    let text = r#"(define-rust crash "|| { generated::contents(generated::fixnum(1)); }")"#;
    let project = Project::native(&[("main.scm", &format!("{IMPORTS} {text}"))]);
    let report = project.run("build -q main.scm").errors(1);
    assert!(report.contains("E0433") && report.contains("`generated`"), "{report}");
}

#[test]
fn an_emitted_workspace_unwinds_in_every_profile_if_it_has_rust() {
    for (text, strategy) in [(r#"(define-rust one "|| 1")"#, "unwind"), ("", "abort")] {
        let project = program(&format!("{IMPORTS} {text}"));
        project.run("emit main.scm --out-dir out").output();
        let manifest = project.read("out/Cargo.toml");
        assert_eq!(manifest.matches(&format!("panic = \"{strategy}\"")).count(), 2, "{manifest}");
    }
}
