//! Errors keep their structure, from Scheme to Rust and back.

use std::num::ParseIntError;
use std::rc::Rc;
use std::{fmt, io, thread};

use cargo_scheme_runtime::{Callback, Error, ErrorKind, Handle, Scheme, Symbol};
use scripting::scheme::shop::rules;
use scripting::{open, shown};

#[test]
fn what_was_raised_can_be_read_for_as_long_as_the_error_lives() -> Result<(), Error> {
    let vm = &mut Scheme::builder().stress().build();
    let error = rules::check_quantity::<()>(vm, 100).unwrap_err();
    rules::check_quantity::<()>(vm, "later").unwrap_err();
    vm.collect();
    let error = thread::spawn(move || error).join().unwrap();
    assert_eq!(error.raised::<(Symbol, i64)>(vm)?, ("too-many".into(), 99));

    let refusal = |result: Result<(), Error>| result.unwrap_err().to_string();
    assert_eq!(refusal(error.raised(&mut Scheme::new())), "it was raised in another `Scheme`");
    assert_eq!(refusal(Error::new("no").raised(vm)), "nothing was raised: no");
    Ok(())
}

#[test]
fn a_callbacks_own_error_comes_back() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    env.define(vm, "parse", Callback::new(|text: &str| text.parse::<u8>()))?;
    env.define(
        vm,
        "parse-in-a-pause",
        Callback::new(|_: &mut Scheme, text: &str| text.parse::<u8>()),
    )?;
    for text in
        ["(parse \"\")", "(parse-in-a-pause \"\")", "(guard (e (#t (raise e))) (parse \"\"))"]
    {
        let error = env.eval::<()>(vm, text).unwrap_err();
        assert_eq!(error.downcast_ref::<ParseIntError>(), "".parse::<u8>().err().as_ref());
        assert!(
            error.downcast_ref::<io::Error>().is_none() && error.message().starts_with("parse")
        );
    }
    assert!(env.eval::<()>(vm, "(car 1)").unwrap_err().downcast_ref::<ParseIntError>().is_none());
    Ok(())
}

#[test]
fn an_io_error_is_a_file_error() -> Result<(), Error> {
    let (vm, env) = &mut open(&["(only (rnrs) i/o-file-does-not-exist-error?)"]);
    env.define(vm, "slurp", Callback::new(|path: String| std::fs::read_to_string(path)))?;
    let text = "(guard (e (#t (list (error-object? e) (file-error? e) (i/o-file-does-not-exist-error? e))))
                  (slurp \"missing\"))";
    assert_eq!(shown(vm, env, text), "(#t #t #t)");
    Ok(())
}

#[test]
fn rust_can_raise_any_value() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    let reject = |n: i32| Err::<(), _>(Error::raise((Symbol::from("rejected"), n)));
    env.define(vm, "reject", Callback::new(reject))?;
    let throw = |vm: &mut Scheme, value: Handle| Err::<(), _>(vm.raise(value));
    env.define(vm, "throw", Callback::new(throw))?;
    assert_eq!(shown(vm, env, "(guard (e (#t e)) (reject 3))"), "(rejected 3)");
    assert_eq!(
        shown(vm, env, "(let ((it (list 1))) (guard (e (#t (eq? e it))) (throw it)))"),
        "#t"
    );
    let error = env.eval::<()>(vm, "(reject 4)").unwrap_err();
    assert_eq!((error.kind(), error.raised::<(Symbol, i32)>(vm)?.1), (ErrorKind::Raised, 4));
    Ok(())
}

#[test]
fn an_error_that_is_not_send_is_dropped_on_its_own_thread() {
    #[derive(Debug)]
    struct Bound(#[expect(dead_code, reason = "it is counted")] Rc<()>);

    impl fmt::Display for Bound {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("bound")
        }
    }
    impl std::error::Error for Bound {}

    let witness = Rc::new(());
    let error = Error::wrap(Bound(Rc::clone(&witness)));
    thread::spawn(move || assert_eq!(error.message(), "bound")).join().unwrap();
    assert_eq!(Rc::strong_count(&witness), 2);
    drop(Error::wrap("the next"));
    assert_eq!(Rc::strong_count(&witness), 1);
}
