//! Files as people save them, and text that would be trouble in Rust.

use std::fs;

use insta::assert_snapshot;

use super::outline;
use crate::project::Project;

/// A program, a library that it imports, and a file that the library includes.
const FILES: [(&str, &str); 3] = [
    ("main.scm", "; λ\n(import (scheme base) (scheme write) (größe))\n(write (text))\n"),
    (
        "größe.sld",
        "; 字\n(define-library (größe) (export text)\n(import (scheme base))\n(include \"a part.scm\"))\n",
    ),
    ("a part.scm", "; é\n(define (text)\n  (list \"a\nb\\\n   c\" #\\λ))\n"),
];
const OUTPUT: &str = r#"("a\nbc" #\λ)"#;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let ways: [fn(&str) -> Vec<u8>; 12] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}; one file\n\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("\n(", "\n\x0c\n(").into(),
        |text| format!("{text}; no final newline").into(),
        |text| format!("{text}\x1a").into(),
        |text| format!("#!/usr/bin/env scheme-script\n{text}").into(),
        |text| format!("\u{feff}#! /bin/sh\r{text}").into(),
        |text| text.replace('(', "[").replace(')', "]").into(),
    ];
    let project = Project::new(&[]);
    for (number, save) in ways.iter().enumerate() {
        FILES.iter().for_each(|(path, text)| fs::write(project.path(path), save(text)).unwrap());
        assert_eq!(project.run("run --interpret main.scm").output(), OUTPUT, "way {number}");
    }
}

#[test]
fn positions_do_not_depend_on_how_a_file_was_saved() {
    let (project, text) = (Project::new(&[]), "\u{feff}; λ\n(list 'λ\n  \"字\" (if))");
    let saved = [text.into(), text.replace('\n', "\r").into(), utf16(text, u16::to_le_bytes)];
    let reports = saved.map(|bytes: Vec<u8>| {
        fs::write(project.path("main.scm"), bytes).unwrap();
        project.run("check main.scm").errors(1)
    });
    assert_eq!(outline(&reports[0]), "main.scm:3:7 error: this `if` is malformed\n");
    assert!(reports.iter().all(|report| *report == reports[0]), "{reports:#?}");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_finds_what_is_beside_its_target() {
    let project = Project::new(&[("app/main.scm", FILES[0].1)]);
    FILES.iter().for_each(|(path, text)| project.write(&format!("real/{path}"), text));
    let link = |target: &str, path: &str| {
        let _ = fs::remove_file(project.path(path));
        std::os::unix::fs::symlink(target, project.path(path)).unwrap();
    };
    link("real/main.scm", "tool");
    link("../real/größe.sld", "app/größe.sld");
    for file in ["tool", "app/main.scm"] {
        assert_eq!(project.run(&format!("run --interpret {file}")).output(), OUTPUT);
    }

    project.write("other/größe.sld", FILES[1].1);
    project.write("other/a part.scm", "(define (text) 'other)");
    link("../other/größe.sld", "app/größe.sld");
    assert_eq!(project.run("run --interpret app/main.scm").output(), "other");

    // A module is one module, by whichever way it is reached.
    project.write("real/once.ss", "(module once mzscheme (display 'once))");
    project.write("both.scm", "(require \"real/once.ss\" \"alias/once.ss\")");
    link("real", "alias");
    assert_eq!(project.run("run --interpret both.scm").output(), "once");
}

#[test]
fn text_that_is_not_utf8_gets_a_position_and_a_cause() {
    let project = Project::new(&FILES);
    let report = |bytes: &[u8]| {
        fs::write(project.path("a part.scm"), bytes).unwrap();
        project.run("check main.scm").errors(1)
    };
    assert_snapshot!(report(b"(define (text)\r\n  \"caf\xe9 noir\")"), @r#"
    error: the file is not valid UTF-8
     --> a part.scm:2:7
      |
    2 |   "caf� noir")
      |       ^ the byte 0xE9 makes no character here
      |
      = help: it is probably in a legacy code page (in Windows-1252 this is `é`); save it as UTF-8
    "#);
    assert_snapshot!(report(&utf16("(define x 1)", u16::to_le_bytes)), @r"
    error: the file is not valid UTF-8
     --> a part.scm:1:1
      |
    1 | (define x 1)
      | ^ zero bytes stand among its first characters
      |
      = help: it looks like UTF-16 without a byte-order mark; save it as UTF-8
    ");
    for (bytes, cause) in [
        (&b"\xff\xfe\0\0(\0\0\0"[..], "UTF-32"),
        (b"\x7fELF\x02\x01\0\0\xff", "binary file"),
        (b"; \xce\xbb\xce", "cut short"),
        (b"\xff\xfe(\0)", "not valid UTF-16"),
    ] {
        assert!(report(bytes).contains(cause), "{}", report(bytes));
    }
}

#[test]
fn no_name_string_or_comment_becomes_rust() {
    let names = [
        "fn",
        "self",
        "Self",
        "crate",
        "_x",
        "main",
        "cx",
        "Some",
        "None",
        "MODULE",
        "inline",
        "drop",
        "r#type",
        "*/",
        "/*",
        "\\\"); panic!(); //",
        "a\\nb",
        "\\x202e;",
        "\\x0;",
        "",
        "1",
        "{}",
        "'a",
    ];
    let define = |name| {
        format!(
            "(define (|{name}| |{name}|) ; */ \u{202e}
               (if (string? |{name}|) \"*/\\\"#\u{202e}\\r{{}}\" (lambda () |{name}|)))\n"
        )
    };
    let listed = names.map(|name| format!("|{name}|")).join(" ");
    let project = Project::native(&[(
        "main.scm",
        &format!(
            "(import (scheme base) (scheme write))\n{}
             (define all (list {listed}))
             (write (map (lambda (f) (list (f \"\") ((f #\\x202e)))) all))",
            names.map(define).concat()
        ),
    )]);
    let (compiled, interpreted) =
        (project.run("run main.scm"), project.run("run --interpret main.scm"));
    assert!(!compiled.stderr.contains("warning"), "{}", compiled.stderr);
    assert_eq!(compiled.output(), interpreted.output());
}
