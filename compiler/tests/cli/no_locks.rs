//! A cache on a file system that has no locks. A preloaded library makes `flock` fail as it does there.

use std::process::{Command, Stdio};

use crate::project::{Outcome, Project};

const FLOCK: &str = r#"
const ENOLCK: i32 = 37;

extern "C" {
    fn __errno_location() -> *mut i32;
}

#[no_mangle]
pub unsafe extern "C" fn flock(_: i32, _: i32) -> i32 {
    *__errno_location() = ENOLCK;
    -1
}"#;

/// It fails if another is at work.
const CARGO: &str = r#"mkdir busy || exit; sleep 0.3; rmdir busy
printf '#!/bin/sh\necho built' > built; echo '{"executable": "built"}'"#;

#[test]
fn builds_take_turns_and_outlast_a_killed_one() {
    let programs = [("a.scm", "1"), ("b.scm", "2"), ("c.scm", "3")];
    let project = Project::new(&programs);
    project.write("flock.rs", FLOCK);
    let mut rustc = Command::new("rustc");
    Outcome::of(rustc.args(["--crate-type=cdylib", "flock.rs"]).current_dir(project.path("")))
        .output();
    let command = |line: &str, cargo: &str| {
        let mut command = project.command(line);
        command.env("LD_PRELOAD", "./libflock.so").env("CARGO", project.path(cargo));
        command
    };
    project.script("cargo", CARGO);
    project.script("killer", "kill -9 $PPID");
    assert_eq!(command("run a.scm", "killer").status().unwrap().code(), None);

    let start = |(file, _)| {
        command(&format!("run -q {file}"), "cargo").stdout(Stdio::piped()).spawn().unwrap()
    };
    for racer in programs.map(start) {
        assert_eq!(racer.wait_with_output().unwrap().stdout, b"built\n");
    }
    assert!(Outcome::of(&mut command("clean", "cargo")).errors(0).trim().starts_with("Emptied"));
}
