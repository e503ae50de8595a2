//! Errors, limits, output and callbacks.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::thread;

use cargo_scheme_runtime::{Callback, Error, ErrorKind, Handle, Procedure, Scheme, Symbol};
use embedding::calls::{broken, control, data};

#[test]
fn an_error_has_a_message_and_a_position_and_harms_nothing() {
    let scheme = &mut Scheme::new();
    let error = control::first_of::<()>(scheme, 5).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Raised);
    assert_eq!(error.to_string(), "calls/control.sld:11:13: car: expected a pair, but got: 5");
    assert_eq!(error.backtrace(), ["first-of at calls/control.sld:11:13"]);
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();

    assert_eq!(control::quit::<()>(scheme, 3).unwrap_err().kind(), ErrorKind::Exit(3));
    let failing = Callback::new(|| Err::<(), _>("no"));
    assert_eq!(control::at_place::<()>(scheme, 1, failing).unwrap_err().message(), "no");
    assert_eq!(control::place::<Symbol>(scheme).unwrap().0, "outside");
    assert_eq!(control::depth::<u32>(scheme, 1_000_000).unwrap(), 1_000_000);
}

#[test]
fn a_library_that_failed_to_start_stays_unusable() {
    let scheme = &mut Scheme::new();
    assert_eq!(broken::late::<Handle>(scheme).unwrap_err().message(), "this library cannot start");
    assert_eq!(broken::late::<Handle>(scheme).unwrap_err().kind(), ErrorKind::Host);
    assert_eq!(data::add::<i32>(scheme, 1, 2).unwrap(), 3);
}

#[test]
fn steps_and_the_heap_can_be_limited() {
    let scheme = &mut Scheme::builder().heap_limit(32 << 20).build();
    assert!(control::hoard::<()>(scheme).unwrap_err().message().contains("out of memory"));

    scheme.set_step_limit(Some(100_000));
    assert_eq!(control::guarded_spin::<()>(scheme).unwrap_err().kind(), ErrorKind::OutOfSteps);
    let spinning = Callback::new(|scheme: &mut Scheme| control::spin::<()>(scheme));
    assert_eq!(control::catch::<()>(scheme, spinning).unwrap_err().kind(), ErrorKind::OutOfSteps);
    for _ in 0..3 {
        assert_eq!(control::count_to::<u32>(scheme, 60_000).unwrap(), 60_000);
    }
    scheme.set_step_limit(None);
    assert_eq!(control::count_to::<u32>(scheme, 500_000).unwrap(), 500_000);
}

#[test]
fn another_thread_can_interrupt() {
    let scheme = &mut Scheme::new();
    let interrupter = scheme.interrupter();
    let start_and_spin = Callback::new(move |scheme: &mut Scheme| {
        let interrupter = interrupter.clone();
        thread::spawn(move || interrupter.interrupt());
        control::guarded_spin::<()>(scheme)
    });
    let error = control::catch::<()>(scheme, start_and_spin).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    assert_eq!(control::count_to::<u32>(scheme, 100_000).unwrap(), 100_000);
}

#[derive(Clone, Default)]
struct Page(Rc<RefCell<Vec<u8>>>);

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn output_can_be_redirected() {
    let (scheme, output, errors) = (&mut Scheme::new(), Page::default(), Page::default());
    scheme.set_output(output.clone());
    scheme.set_error_output(errors.clone());
    control::say::<()>(scheme, "λ").unwrap();
    assert_eq!((output.0.take(), errors.0.take()), ("λ".into(), "aside".into()));
}

#[test]
fn procedures_go_both_ways() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let multiply = Callback::new(|a: i64, b: i64| a * b);
    assert_eq!(control::call::<i64>(scheme, (multiply.clone(), 6, 7))?, 42);
    let error = control::call::<i64>(scheme, (multiply.clone(), 6, "7")).unwrap_err();
    assert!(error.message().starts_with("expected an exact integer"), "{error}");
    let error = control::call::<i64>(scheme, (multiply.clone(), 6)).unwrap_err();
    assert!(error.message().starts_with("wrong number of arguments"), "{error}");

    let procedure: Procedure = data::echo(scheme, multiply)?;
    assert_eq!(procedure.call::<i64>(scheme, (2, 3))?, 6);
    Ok(())
}

#[test]
fn a_callback_may_borrow_its_arguments_and_keep_state() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    assert_eq!(control::call::<String>(scheme, (Callback::new(str::trim), " a "))?, "a");
    let nth = Callback::new(|_: &mut Scheme, items: &[f64], index: &usize| items[*index]);
    assert_eq!(control::call::<f64>(scheme, (nth, [0.5, 1.5], 1))?, 1.5);

    let mut calls = 0;
    let count = Callback::new(move |_: i32, _: i32| {
        calls += 1;
        calls
    });
    assert_eq!(control::sum_calls::<i32>(scheme, count, 3)?, 3);
    Ok(())
}

#[test]
fn a_callback_may_handle_an_error_or_pass_the_very_object_on() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let handling = Callback::new(|scheme: &mut Scheme| control::fail::<()>(scheme, 1).is_err());
    assert!(control::catch::<bool>(scheme, handling)?);
    let passing = Callback::new(|scheme: &mut Scheme| control::fail::<()>(scheme, [1, 2]));
    assert_eq!(control::catch::<Vec<i32>>(scheme, passing)?, [1, 2]);

    let placed = Callback::new(|scheme: &mut Scheme| control::place::<i32>(scheme));
    assert_eq!(control::at_place::<i32>(scheme, 7, placed)?, 7);
    Ok(())
}

#[test]
fn a_continuation_may_leave_through_a_callback_but_not_return_into_one() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let leaving = Callback::new(|scheme: &mut Scheme, k: Procedure| {
        assert_eq!(k.call::<()>(scheme, ("left",)).unwrap_err().kind(), ErrorKind::Escaped);
    });
    assert_eq!(control::escape_through::<String>(scheme, leaving)?, "left");

    let capturing = Callback::new(|scheme: &mut Scheme| control::capture::<Symbol>(scheme));
    assert_eq!(control::call::<Symbol>(scheme, (capturing,))?.0, "first");
    assert!(control::resume::<Symbol>(scheme).unwrap_err().message().contains("already returned"));
    Ok(())
}
