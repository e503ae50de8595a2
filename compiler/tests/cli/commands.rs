//! Exit statuses, streams, diagnostics and options. Nothing here compiles Rust.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::project::{ASK, Outcome, Project, files_under, oracle};

const MISSPELT: &str = "(import (scheme base) (scheme write))
(display \"never\")
(define (λ-count items) (lenght items))
";

fn program(text: &str) -> Project {
    Project::new(&[("main.scm", text)])
}

#[test]
fn the_program_owns_its_streams_arguments_and_status() {
    let project = program(
        "(import (scheme base) (scheme write) (scheme process-context))
         (write (cons (read-line) (command-line)))
         (display 'aside (current-error-port))
         (exit 3)",
    );
    for prefix in ["", "scheme"] {
        let line = format!("{prefix} run --interpret main.scm -- -q b");
        let outcome = project.run_with_input(&line, "typed\n");
        assert_eq!(outcome.stdout, r#"("typed" "main.scm" "-q" "b")"#);
        assert_eq!((outcome.status, outcome.stderr.as_str()), (3, "aside"));
    }
}

#[test]
fn a_wrong_command_line_gives_status_2() {
    let project = program("(import (scheme base))");
    for line in [
        "",
        "scheme",
        "fly main.scm",
        "new",
        "run --fast main.scm",
        "emit main.scm",
        "build --interpret main.scm",
        "check --dialect cobol main.scm",
        "check -q -v main.scm",
    ] {
        assert_ne!(project.run(line).errors(2), "", "{line}");
    }
    let mut command = project.command("run --interpret main.scm");
    let errors = Outcome::of(command.env("CARGO_SCHEME_HEAP", "lots")).errors(2);
    assert_snapshot!(errors, @"error: CARGO_SCHEME_HEAP is `lots`, but should be a size such as 512M or 2G");
}

#[test]
fn the_habits_of_other_schemes_get_a_tip() {
    let project = program("(import (scheme base))");
    assert!(project.run("run main.scm 1 2").errors(2).contains("as in '-- 1'"));
    assert!(!project.run("check main.scm 1").errors(2).contains("tip"));
}

#[test]
fn an_error_in_the_source_gives_status_1_and_nothing_runs() {
    let project = program(MISSPELT);
    let errors = project.run("check main.scm").errors(1);
    assert_snapshot!(errors, @"
    error: `lenght` is not bound
     --> main.scm:3:26
      |
    3 | (define (λ-count items) (lenght items))
      |                          ^^^^^^ not defined or imported
      |
      = help: did you mean `length`?
    ");
    for command in ["run", "run --interpret", "build -q", "expand", "emit --out-dir out"] {
        assert_eq!(project.run(&format!("{command} main.scm")).errors(1), errors);
    }
    assert!(project.run("check --color always main.scm").errors(1).contains("\x1b["));
    assert!(project.run("check absent.scm").errors(1).contains("cannot read `absent.scm`"));
}

#[test]
fn a_library_given_as_file_finds_the_others_of_its_tree() {
    let project = Project::new(&[
        (
            "lib/geo/origin.sld",
            "(define-library (geo origin) (export x) (import (scheme base)) (begin (define x 7)))",
        ),
        (
            "lib/geo/path.sld",
            "(define-library (geo path) (import (scheme write) (geo origin)) (begin (write x)))",
        ),
    ]);
    for (dir, file) in [
        ("", "lib/geo/path.sld"),
        ("lib", "geo/path.sld"),
        ("lib/geo", "path.sld"),
        ("lib/geo", "./path.sld"),
    ] {
        assert_eq!(project.run_in(dir, &format!("run --interpret {file}")).output(), "7");
    }
}

#[test]
fn an_error_in_a_library_shows_its_file() {
    let library = "(define-library (oracle)\r\n  (import (scheme base))\r\n  (begin (if\r\n)))";
    let project = Project::new(&[("main.scm", ASK), ("lib/oracle.sld", library)]);
    assert_snapshot!(project.run("check -L lib main.scm").errors(1), @"
    error: this `if` is malformed
     --> lib/oracle.sld:3:10
      |
    3 |     (begin (if
      |  __________^
    4 | | )))
      | |_^
      |
      = help: expected `(if test consequent [alternative])`
    ");
    assert_snapshot!(project.run("check -L elsewhere main.scm").errors(1), @"
    error: cannot find the library `(oracle)`
     --> main.scm:1:38
      |
    1 | (import (scheme base) (scheme write) (oracle)) (display answer)
      |                                      ^^^^^^^^
      |
      = help: looked for `oracle.sld` (or .sls, .ss, .scm) in `.`, `elsewhere`
      = help: `-L DIR` adds a library directory
    ");
}

#[test]
fn an_uncaught_error_gives_status_70() {
    let project = program(
        "(import (scheme base))\n(define (pay sum) (+ 1 (error \"no funds\" sum)))\n(list (pay 5))",
    );
    assert_snapshot!(project.run("run --interpret main.scm").errors(70), @"
    error: no funds: 5
     --> main.scm:2:24
    backtrace:
        pay at main.scm:2:24
        at main.scm:3:7
    ");
}

#[test]
fn json_messages_have_cargos_schema() {
    let outcome = program(MISSPELT).run("check --message-format json main.scm");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (1, ""));
    let lines: Vec<Value> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines[0]["reason"], "compiler-message");
    assert_eq!(lines[1], json!({ "reason": "build-finished", "success": false }));

    let message = &lines[0]["message"];
    assert_eq!(message["level"], "error");
    assert_eq!(message["children"][0]["message"], "did you mean `length`?");
    let number = |field: &str| message["spans"][0][field].as_u64().unwrap() as usize;
    assert_eq!(["line_start", "column_start", "column_end"].map(number), [3, 26, 32]);
    assert_eq!(&MISSPELT[number("byte_start")..number("byte_end")], "lenght");
}

#[test]
fn check_runs_macros_but_not_the_program() {
    let project = program(
        "(import (rnrs))
         (define-syntax noisy (lambda (form) (display \"expanding\n\") #'1))
         (display (noisy))",
    );
    assert_eq!(project.run("check -q main.scm").errors(0), "expanding\n");
    assert_eq!(project.run("check main.scm").errors(0), "     Checked main.scm\n");
}

#[test]
fn libraries_are_sought_beside_the_file_then_by_option_then_by_variable() {
    let project = Project::new(&[("app/main.scm", ASK)]);
    let search_path = std::env::join_paths(["fourth", "", "fifth"]).unwrap();
    for dir in ["fifth", "fourth", "third", "second", "app"] {
        project.write(&format!("{dir}/oracle.sld"), &oracle(dir));
        let mut command = project.command("run --interpret -L second -L third app/main.scm");
        assert_eq!(Outcome::of(command.env("CARGO_SCHEME_PATH", &search_path)).output(), dir);
    }
}

#[test]
fn the_dialect_sets_a_scripts_top_level() {
    let project = program("(display (fold-left + 0 '(1 2)))");
    assert_eq!(project.run("run --interpret --dialect r6rs main.scm").output(), "3");
    assert!(project.run("check --dialect r7rs main.scm").errors(1).contains("`fold-left`"));
}

#[test]
fn features_are_those_of_the_target() {
    let project = program(
        "(import (scheme base))
         (cond-expand ((and windows i386 ilp32 (not posix)) 'there) (else 'here))",
    );
    let expansion = project.run("expand --target i686-pc-windows-gnu main.scm").output();
    assert_eq!(expansion, "(quote there)\n");
    assert!(project.run("check --target abacus main.scm").errors(1).contains("abacus"));
}

#[test]
fn expand_renames_only_what_would_be_captured() {
    let project = program(
        "(import (scheme base) (scheme case-lambda))
         (define-syntax either (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))
         (define (captures t) (either (read-char) t))
         (define (shadows t) (either t 'none))
         (define (hides if . rest) (when if rest))
         (define count
           (case-lambda
             ((items) (count items 0))
             ((items total)
              (let next ((items items) (total total))
                (cond ((null? items) (write-string \"done\") (newline) total)
                      (else (set! total (+ total 1)) (next (cdr items) total)))))))",
    );
    assert_snapshot!(project.run("expand main.scm").output(), @r#"
    (define captures (lambda (t) (let* ((t.1 (read-char))) (if t.1 t.1 t))))
    (define shadows (lambda (t) (let* ((t t)) (if t t (quote none)))))
    (define hides (lambda (if.1 . rest) (if if.1 rest)))

    (define count
      (case-lambda
        ((items) (count items 0))
        ((items total)
         (letrec* ((next (lambda (items total)
                           (if (null? items)
                               (begin (write-string "done") (newline) total)
                               (begin (set! total (+ total 1)) (next (cdr items) total))))))
           (next items total)))))
    "#);
}

#[test]
fn build_does_not_replace_a_source() {
    let project = Project::new(&[("ask", ASK), ("oracle.sld", &oracle("42"))]);
    assert_snapshot!(project.run("build ask").errors(2), @"
    error: the executable cannot be `ask`, which is a source file
     |
     = help: `-o PATH` gives it another name
    ");
    assert!(project.run("build ask -o ./oracle.sld").errors(2).contains("a source file"));
    assert!(project.run("build ask -o .").errors(2).contains("a directory"));
    assert_eq!(project.read("ask"), ASK);
}

#[test]
fn emitted_code_names_what_its_slots_hold() {
    let project = program(
        "(import (scheme base) (scheme write))
         (define |two\\nlines| (list 1))
         (set! |two\\nlines| '(a \"b\"))
         (write (list |two\\nlines| \"\\x202e;\"))",
    );
    project.run("emit main.scm --out-dir out").output();
    let text = project.read("out/src/main.rs");
    let key = text.lines().skip_while(|line| !line.contains("The slots of"));
    let key: Vec<_> = key.take_while(|line| !line.is_empty()).collect();
    assert_snapshot!(key.join("\n"), @r#"
    // The slots of `MODULE.get` and `MODULE.set`:
    //    0  two\nlines
    //    1  '(a "b")
    //    2  "\x202e;"
    "#);
}

#[test]
fn emit_touches_only_its_own_files_and_only_those_that_change() {
    let project = Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("42"))]);
    project.write("out/notes.txt", "mine");
    let emit = || {
        project.run("emit main.scm --out-dir out").output();
        let files = files_under(&project.path("out")).into_iter();
        files.map(|file| (file.metadata().unwrap().modified().unwrap(), file)).collect::<Vec<_>>()
    };
    assert_eq!(emit(), emit());
    assert!(project.path("out/modules/oracle/src/lib.rs").exists());

    project.write("main.scm", "(import (scheme base))");
    emit();
    assert!(!project.path("out/modules/oracle").exists());
    assert_eq!(project.read("out/notes.txt"), "mine");

    project.write("rust/Cargo.toml", "mine");
    assert_snapshot!(project.run("emit main.scm --out-dir rust").errors(1), @"
    error: `rust/Cargo.toml` is in the way
     |
     = help: `emit` replaces only files that it wrote; choose another `--out-dir`
    ");
    assert_eq!(files_under(&project.path("rust")), [project.path("rust/Cargo.toml")]);
    let errors = project.run("emit main.scm --out-dir main.scm/out").errors(1);
    assert!(errors.starts_with("error: cannot write to `main.scm/out`"), "{errors}");
}

#[test]
fn a_file_that_starts_as_a_program_may_be_taken_for_a_script() {
    let text = "(import (rnrs))\n(define (mod a b) (list 'mine a b))\n(display (mod 1 (iota 2)))";
    let project = program(text);
    // The second round finds both readings of the file in the cache.
    for _ in 0..2 {
        assert_eq!(project.run("run --interpret --script main.scm").output(), "(mine 1 (0 1))");
        assert!(project.run("check main.scm").errors(1).contains("give `--script`"));
    }
}
