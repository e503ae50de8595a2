//! The command itself, where the system limits its memory.

use crate::project::{Outcome, Project};

#[test]
fn the_deepest_code_is_expanded_in_little_address_space() {
    let (open, close) = ("(+ 1 ".repeat(9900), ")".repeat(9900));
    let project = Project::new(&[("main.scm", &format!("(display {open}0{close})"))]);
    for limit in ["-v 900000", "-d 500000"] {
        let binary = env!("CARGO_BIN_EXE_cargo-scheme");
        project.script("limited", &format!("ulimit {limit} && exec '{binary}' \"$@\""));
        let mut run = project.command_of("limited", "run --interpret main.scm");
        assert_eq!(Outcome::of(&mut run).output(), "9900");
    }
}
