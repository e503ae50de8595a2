//! A package has the extensions of the runtime that its manifest lists, and no others.

use cargo_scheme_runtime::{Error, Scheme};
use scripting::scheme::shop::orders;
use scripting::{open, shown};

#[test]
fn compiled_and_evaluated_code_use_one_that_is_listed() -> Result<(), Error> {
    assert_eq!(orders::quantity_in::<i32>(&mut Scheme::new(), r#"{"quantity": 3}"#)?, 3);
    let (vm, env) = &mut open(&["(srfi 180)"]);
    assert_eq!(shown(vm, env, r#"(json-read (open-input-string "[1, null]"))"#), "#(1 null)");
    Ok(())
}

#[test]
fn a_script_is_told_of_one_that_is_not() {
    let (vm, env) = &mut open(&["(cargo-scheme process)"]);
    let refusal = shown(vm, env, r#"(run-process '("true"))"#);
    assert!(
        refusal.contains("needs `cargo-scheme-system` among the `[dependencies]`"),
        "{refusal}"
    );
}

#[test]
fn a_script_cannot_take_the_signals_of_its_host() {
    let (vm, env) = &mut open(&["(cargo-scheme process)"]);
    let refusal = shown(vm, env, "(set-signal-handler! 'interrupt (lambda () #f))");
    assert!(refusal.contains("only a program or the REPL can handle signals"), "{refusal}");
}
