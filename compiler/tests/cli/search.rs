//! Which file an import leads to.

use crate::project::Project;

fn library(name: &str, value: &str) -> String {
    format!("(library {name} (export answer) (import (rnrs)) (define answer {value}))")
}

fn program(import: &str) -> String {
    format!("(import (rnrs) {import}) (write answer)")
}

fn answer(project: &Project) -> String {
    project.run("run --interpret main.scm").output()
}

#[test]
fn every_spelling_of_a_srfi_is_one_library_wherever_it_lies() {
    let main = program("(srfi 900) (srfi :900) (srfi :900 title) (srfi srfi-900)");
    for (file, name) in [
        ("srfi/900.sld", "(srfi :900)"),
        ("srfi/%3a900.sls", "(srfi :900 title)"),
        ("srfi/srfi-900.scm", "(srfi 900)"),
    ] {
        let project = Project::new(&[("main.scm", &main), (file, &library(name, "(list 1)"))]);
        assert_eq!(answer(&project), "(1)", "{file}");
    }
}

#[test]
fn a_file_for_one_spelling_may_import_another() {
    let shim = "(library (srfi :1) (export (rename (iota answer))) (import (srfi 1)))";
    let main = "(import (rnrs) (srfi :1)) (write (answer 2))";
    assert_eq!(answer(&Project::new(&[("main.scm", main), ("srfi/%3a1.sls", shim)])), "(0 1)");
}

#[test]
fn a_new_file_takes_the_place_of_a_synonym_in_a_cached_program() {
    let main = program("(rename (only (scheme list) first) (first answer))");
    let project = Project::new(&[("main.scm", &main)]);
    assert!(answer(&project).starts_with("#<procedure"));
    let own = "(define-library (scheme list) (export first) (import (scheme base)) (begin (define first 1)))";
    project.write("scheme/list.sld", own);
    assert_eq!(answer(&project), "1");
}

#[test]
fn a_srfi_that_fails_says_what_it_hides() {
    let broken = "(define-library (srfi 8) (export receive) (include-shared \"8\"))";
    let main = "(import (rnrs) (srfi 8)) (receive (a) (values 1) (write a))";
    let project = Project::new(&[("main.scm", main), ("srfi/8.sld", broken)]);
    let errors = project.run("run --interpret main.scm").stderr;
    assert!(errors.contains("hides the built-in `(srfi 8)`: `--built-in-srfis`"), "{errors}");
    assert_eq!(project.run("run --interpret --built-in-srfis main.scm").output(), "1");
}

#[test]
fn a_slip_in_a_library_is_reported_but_another_schemes_code_is_passed_over() {
    let (main, good) = (program("(tools)"), library("(tools)", "2"));
    let project =
        Project::new(&[("main.scm", &main), ("tools.sc", &good), ("tools.scm", "(define #:a)")]);
    assert_eq!(answer(&project), "2");
    project.write("tools.scm", "(library (tools)");
    assert!(project.run("run --interpret main.scm").stderr.contains("never closed"));
}

#[test]
fn the_version_for_chez_scheme_stands_in_for_one_that_fails() {
    let (main, chez) = (program("(tools)"), library("(tools)", "'chez"));
    let project = Project::new(&[("main.scm", &main), ("tools.chezscheme.sls", &chez)]);
    project.write("tools.sls", &library("(tools)", "'portable"));
    assert_eq!(answer(&project), "portable");
    project.write("tools.sls", &library("(tools)", "unknown"));
    assert_eq!(answer(&project), "chez");
}

#[test]
fn a_script_can_add_library_directories() {
    let main = "(library-directories \"one::objects\") (import (a)) (write answer)
        (let () (library-directories (list \"two\")) (write (eval 'answer (environment (list 'b)))))";
    let (a, b) = (library("(a)", "1"), library("(b)", "2"));
    let project = Project::new(&[("main.scm", main), ("one/a.sls", &a), ("two/b.sls", &b)]);
    assert_eq!([answer(&project), answer(&project)], ["12", "12"]);
}

#[test]
fn akkus_tree_is_found_from_below() {
    let (main, tools) = (program("(tools)"), library("(tools)", "3"));
    let project = Project::new(&[("tests/a/main.scm", &main), (".akku/lib/tools.sls", &tools)]);
    assert_eq!(project.run("run --interpret tests/a/main.scm").output(), "3");
}
