//! What each stage of the back end makes of the programs in `tests/passes/`.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use crate::project::Project;

#[test]
fn each_stage_gives_what_is_on_file() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/passes");
    let (project, mut tested, mut changed) = (Project::new(&[]), BTreeSet::new(), Vec::new());
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let Some(name) = path.file_name().and_then(|it| it.to_str()?.strip_suffix(".scm")) else {
            continue;
        };
        let stage = name.split('-').next().unwrap();
        project.write("main.scm", &fs::read_to_string(&path).unwrap());
        let (got, file) = (
            project.run(&format!("expand --stage {stage} main.scm")).output(),
            path.with_extension("out"),
        );
        if env::var_os("UPDATE_PASSES").is_some() {
            fs::write(file, got).unwrap();
        } else if fs::read_to_string(file).unwrap().replace('\r', "") != got {
            changed.push(format!("{name} now gives:\n{got}"));
        }
        tested.insert(stage.to_owned());
    }
    assert!(changed.is_empty(), "{}", changed.join("\n"));

    let refusal = project.run("expand --stage none main.scm").errors(2);
    let stages =
        refusal.split_once("possible values: ").and_then(|it| it.1.split_once(']')).unwrap().0;
    assert_eq!(tested, stages.split(", ").filter(|&it| it != "ir").map(str::to_owned).collect());
}

#[test]
fn the_last_stage_is_called_ir() {
    let project = Project::new(&[("main.scm", "(define (f x) (car x)) (write f)")]);
    let after = |stage| project.run(&format!("expand --stage {stage} main.scm")).output();
    assert_eq!(after("ir"), after("apart"));
    assert_ne!(after("ir"), after("lower"));
}

#[test]
fn a_lambda_from_a_macro_is_placed_at_the_use() {
    let text = "(import (scheme base) (scheme write))
        (define-syntax define-doubler (syntax-rules () ((_ name) (define (name x) (* x 2)))))
        (define-doubler double)
        (write double)";
    let project = Project::new(&[("main.scm", text)]);
    project.run("emit main.scm --out-dir out").output();
    assert!(project.read("out/src/main.rs").contains("/// `double`, at main.scm:3:9\n"));
}

#[test]
fn only_what_a_program_uses_of_a_library_is_emitted() {
    let library = "(define-library (tools) (export used unused) (import (scheme base))
        (begin (define (used n) (if (> n 0) (+ 1 (used (- n 1))) 0))
               (define (unused n) (if (> n 0) (+ 2 (unused (- n 1))) 0))))";
    let main = "(import (scheme base) (scheme write) (tools)) (write (used 3))";
    let project = Project::new(&[("main.scm", main), ("tools.sld", library)]);
    project.run("emit main.scm --out-dir out").output();
    let text = project.read("out/modules/tools/src/lib.rs");
    assert_eq!((text.contains("fn used("), text.contains("fn unused(")), (true, false));
}
