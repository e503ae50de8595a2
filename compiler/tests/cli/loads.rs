//! The files that a script loads, which are compiled in.

use std::fs;
use std::process::Command;

use crate::project::{Outcome, Project};

const MAIN: &str = "(load \"tools.ss\") (write (list (tripled 2) width))";

fn tools(width: u32) -> String {
    format!("(define-syntax tripled (syntax-rules () ((_ n) (* 3 n)))) (define width {width})")
}

#[test]
fn an_executable_needs_no_loaded_file_but_heeds_a_changed_one() {
    let project = Project::native(&[("main.scm", MAIN), ("tools.ss", &tools(80))]);
    project.run("build main.scm -o open").output();
    project.run("build main.scm --no-expander -o sealed").output();
    let run = |name| {
        let mut command = Command::new(project.path(name));
        Outcome::of(command.current_dir(project.path(""))).output()
    };

    project.write("tools.ss", &tools(132));
    assert_eq!([run("open"), run("sealed")], ["(6 132)", "(6 80)"]);
    fs::remove_file(project.path("tools.ss")).unwrap();
    assert_eq!([run("open"), run("sealed")], ["(6 80)", "(6 80)"]);

    let size = |name| fs::metadata(project.path(name)).unwrap().len();
    assert!(size("sealed") < size("open") / 2);
}

#[test]
fn a_file_is_found_in_the_current_directory_first_and_a_change_is_seen() {
    let project = Project::new(&[("app/main.scm", MAIN), ("app/tools.ss", &tools(1))]);
    let run = || project.run("run --interpret --no-expander app/main.scm").output();
    assert_eq!(run(), "(6 1)");
    project.write("app/tools.ss", &tools(2));
    assert_eq!(run(), "(6 2)");
    project.write("tools.ss", &tools(3));
    assert_eq!(run(), "(6 3)");
}

#[test]
fn a_file_that_is_left_to_the_run_is_warned_of_each_time() {
    let project = Project::new(&[("main.scm", "(load \"broken.ss\")"), ("broken.ss", "(if)")]);
    for _ in 0..2 {
        let checked = project.run("check main.scm");
        assert_eq!(checked.status, 0);
        assert!(
            checked
                .stderr
                .contains("`broken.ss` and the files loaded after it are not compiled in")
        );
        assert!(checked.stderr.contains("broken.ss:1:1: this `if` is malformed"));
    }
    assert!(
        project.run("check --no-expander main.scm").errors(1).contains("this `if` is malformed")
    );
}

#[test]
fn a_file_that_loads_itself_is_compiled_once() {
    let again =
        "(set! count (+ count 1)) (when (= count 3) (write count) (exit)) (load \"again.ss\")";
    let main = "(define count 0) (load \"again.ss\")";
    let project = Project::new(&[("main.scm", main), ("again.ss", again)]);
    assert_eq!(project.run("run --interpret main.scm").output(), "3");
}
