//! `Environment`: what scripts can do, what they cannot, and their limits.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::{Callback, Error, ErrorKind, Procedure, Scheme, Symbol};
use scripting::scheme::shop::{formulas, rules};
use scripting::{open, open_in, scheme, shown};

#[test]
fn a_script_shares_the_state_and_macros_of_compiled_libraries() -> Result<(), Error> {
    let (vm, env) = &mut open(&["(shop rules)"]);
    assert_eq!(rules::next_ticket::<i32>(vm)?, 1);
    assert_eq!(env.eval::<i32>(vm, "(next-ticket!)")?, 2);
    assert_eq!(rules::next_ticket::<i32>(vm)?, 3);
    assert_eq!(shown(vm, env, "(list (unless-free 0 'a) (unless-free 1 'b))"), "(free b)");
    Ok(())
}

#[test]
fn a_definition_replaces_the_last_for_those_that_use_it() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    env.eval::<()>(vm, "(define (total n) (* n (rate)))")?;
    let total: Procedure = env.get(vm, "total")?;
    assert!(total.call::<i32>(vm, (2,)).unwrap_err().message().ends_with("not bound: rate"));
    env.define(vm, "rate", Callback::new(|| 3))?;
    assert_eq!(total.call::<i32>(vm, (2,))?, 6);
    env.eval::<()>(vm, "(define count 0) (define (rate) (set! count (+ count 1)) count)")?;
    assert_eq!([total.call::<i32>(vm, (2,))?, total.call(vm, (2,))?], [2, 4]);
    env.define(vm, "car", 1)?;
    assert_eq!(shown(vm, env, "(list car (map cadr '((1 2))))"), "(1 (2))");
    Ok(())
}

#[test]
fn environments_are_apart_and_their_procedures_outlive_them() -> Result<(), Error> {
    let (vm, first) = &mut open(&[]);
    let second = open_in(vm, &[]);
    let next: Procedure = second.eval(vm, "(define n 0) (lambda () (set! n (+ n 1)) n)")?;
    assert!(shown(vm, first, "n").contains("not bound"));
    drop(second);
    vm.collect();
    assert_eq!([next.call::<i32>(vm, ())?, next.call(vm, ())?], [1, 2]);

    let other = &mut open(&[]).0;
    assert_eq!(first.eval::<i32>(other, "1").unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(first.define(other, "x", 1).unwrap_err().kind(), ErrorKind::Conversion);
    Ok(())
}

#[test]
fn errors_say_where_they_are() -> Result<(), Error> {
    let (vm, env) = &mut open(&["(shop rules)"]);
    env.load::<()>(vm, "scripts/today.scm")?;
    assert_eq!(env.eval::<i32>(vm, "(discounted \"tea\")")?, 25);
    let error = env.eval::<()>(vm, "(broken 1)").unwrap_err();
    assert_eq!(error.to_string(), "scripts/today.scm:5:9: car: expected a pair, but got: 1");

    for (text, position) in [("(define x 1)\n (if)", "<script>:2:2"), ("(car", "<script>:1:1")] {
        let error = env.eval::<()>(vm, text).unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, Some(position)));
    }
    assert_eq!(env.get::<i32>(vm, "x")?, 1);

    let error = env.load::<()>(vm, "scripts/missing.scm").unwrap_err();
    assert_eq!(error.downcast_ref().map(io::Error::kind), Some(io::ErrorKind::NotFound));
    let error = Environment::new(vm, &scheme::LIBRARIES, &["(shop nothing)"]).unwrap_err();
    assert!(error.message().starts_with("cannot find the library `(shop nothing)`"), "{error}");
    Ok(())
}

#[test]
fn a_script_reaches_only_what_it_was_given() {
    let (vm, env) = &mut open(&["(only (shop rules) price-of)"]);
    for (text, refusal) in [
        ("(import (scheme file))", "not allowed to import `(scheme file)`"),
        ("(import (shop rules))", "not allowed to import `(shop rules)`"),
        ("(import (cargo-scheme primitives))", "not allowed to import"),
        ("(include \"scripts/parts/rate.scm\")", "not allowed to include a file"),
        ("(let () (include-ci \"scripts/parts/rate.scm\"))", "not allowed to include a file"),
        ("(define-library (mine) (import (scheme file)))", "not allowed to declare a library"),
        ("(library (mine) (export) (import (rnrs)))", "not allowed to declare a library"),
        ("(load \"scripts/today.scm\")", "not bound: load"),
        ("(open-input-file \"Cargo.toml\")", "not bound: open-input-file"),
        ("(#%open-input-file \"Cargo.toml\")", "not bound"),
        ("(next-ticket!)", "not bound: next-ticket!"),
        ("(set! price-of 1)", "price-of"),
    ] {
        let message = shown(vm, env, text);
        assert!(message.contains(refusal), "{text} gave {message}");
    }
    assert_eq!(shown(vm, env, "(cond-expand ((library (scheme file)) 1) (else 2))"), "2");
    assert_eq!(rules::price_of::<i32>(vm, "tea").unwrap(), 30);
}

#[test]
fn imports_and_includes_can_be_granted() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    env.allow_import(vm, "(srfi 1)")?;
    env.allow_import(vm, "(shop rules)")?;
    assert_eq!(shown(vm, env, "(import (only (srfi :1) iota)) (iota 3)"), "(0 1 2)");
    assert_eq!(shown(vm, env, "(import (shop rules)) (next-ticket!)"), "1");
    assert_eq!(rules::next_ticket::<i32>(vm)?, 2);

    env.allow_include("scripts/parts")?;
    assert_eq!(shown(vm, env, "(include \"rate.scm\") rate"), "7");
    let outside = std::fs::canonicalize("scripts/today.scm").unwrap();
    for path in ["../today.scm", outside.to_str().unwrap()] {
        assert!(shown(vm, env, &format!("(include {path:?})")).contains("cannot find"));
    }
    Ok(())
}

const ENDLESS: [&str; 3] = [
    "(let spin () (guard (problem (#t (spin))) (let loop () (loop))))",
    "(define-syntax again (syntax-rules () ((_) (again)))) (again)",
    "(define-syntax stuck (lambda (form) (let loop () (loop)))) (stuck)",
];

#[test]
fn the_step_limit_covers_a_whole_script_and_its_expansion() {
    let vm = &mut Scheme::new();
    let env = open_in(vm, &[]);
    vm.set_step_limit(Some(20_000));
    let counting = "(do ((i 0 (+ i 1))) ((= i 12000)))";
    for text in ENDLESS.into_iter().chain([&*counting.repeat(2)]) {
        assert_eq!(env.eval::<()>(vm, text).unwrap_err().kind(), ErrorKind::OutOfSteps, "{text}");
        env.eval::<()>(vm, counting).unwrap();
    }
}

#[test]
fn an_interrupt_stops_a_transformer() {
    let vm = &mut Scheme::new();
    let (env, interrupter) = (open_in(vm, &[]), vm.interrupter());
    env.define(vm, "interrupt", Callback::new(move || interrupter.interrupt())).unwrap();
    let text = "(define-syntax stuck (lambda (form) (interrupt) (let loop () (loop)))) (stuck)";
    assert_eq!(env.eval::<()>(vm, text).unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(shown(vm, &env, "(+ 1 2)"), "3");
}

#[test]
fn the_heap_limit_covers_expansion() {
    let vm = &mut Scheme::builder().heap_limit(16 << 20).build();
    let env = open_in(vm, &[]);
    for text in [
        "(let hoard ((all '())) (hoard (cons (make-vector 100) all)))",
        "(define-syntax grow (syntax-rules () ((_ x ...) (grow x ... x ...)))) (grow 1)",
        &"1 ".repeat(1 << 20),
    ] {
        assert!(shown(vm, &env, text).contains("out of memory"), "{text:.80}");
    }
    assert_eq!(shown(vm, &env, "(+ 1 2)"), "3");
}

#[test]
#[cfg(any(target_arch = "x86_64", all(unix, target_arch = "aarch64")))]
fn deep_code_needs_no_large_stack() {
    let work = || {
        let vm = &mut Scheme::new();
        let env = open_in(vm, &[]);
        let nested = |depth| format!("{}0{}", "(+ 1 ".repeat(depth), ")".repeat(depth));
        assert_eq!(shown(vm, &env, &nested(9000)), "9000");
        assert!(shown(vm, &env, &nested(100_000)).contains("nests more than"));
        vm.collect();
    };
    thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_callback_may_evaluate_but_not_for_a_macro() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    let inner = env.clone();
    env.define(
        vm,
        "run",
        Callback::new(move |vm: &mut Scheme, text: &str| inner.eval::<i32>(vm, text)),
    )?;
    assert_eq!(shown(vm, env, "(+ 1 (run \"(define x 2) (* x 3)\") x)"), "9");
    let message = shown(vm, env, "(define-syntax early (lambda (form) (run \"1\"))) (early)");
    assert!(message.contains("while a macro is being expanded"), "{message}");
    Ok(())
}

#[test]
fn a_continuation_goes_on_with_the_later_forms() {
    let (vm, env) = &mut open(&[]);
    let text = "(define n 0) (define again (call/cc values)) (set! n (+ n 1))
                (if (< n 3) (again again)) n";
    assert_eq!(shown(vm, env, text), "3");
}

#[test]
fn compiled_code_can_evaluate() -> Result<(), Error> {
    let vm = &mut Scheme::builder().stress().build();
    assert_eq!(formulas::compute::<i32>(vm, [Symbol::from("next-ticket!")])?, 1);
    assert_eq!(rules::next_ticket::<i32>(vm)?, 2);
    assert_eq!(formulas::compute::<Symbol>(vm, [Symbol::from("if")])?.0, "refused");
    Ok(())
}

#[test]
fn a_program_can_evaluate() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scripting"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"(unless-free 1 (next-ticket!))").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"2");
}
