//! Scheme's threads and workers in a Rust program.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{future, thread};

use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::{Callback, Error, ErrorKind, Pool, Scheme, Shared, Symbol};
use scripting::scheme::shop::staff;
use scripting::{finish, open, pause, poll, shown};

fn prepare() -> (Scheme, Environment) {
    open(&["(shop staff)", "(srfi 18)", "(cargo-scheme parallel)"])
}

/// No call of it returns before `count` have started.
fn meeting(count: usize) -> Callback {
    let arrived = Arc::new(AtomicUsize::new(0));
    Callback::new_async(move |number: i32| {
        let arrived = Arc::clone(&arrived);
        async move {
            arrived.fetch_add(1, Ordering::SeqCst);
            while arrived.load(Ordering::SeqCst) < count {
                pause().await;
            }
            -number
        }
    })
}

#[test]
fn compiled_code_is_preempted_and_has_workers() -> Result<(), Error> {
    let vm = &mut Scheme::new();
    assert!(staff::wait_for_flag::<bool>(vm)?);
    assert_eq!(staff::squares::<Vec<i32>>(vm, [1, 2, 3])?, [1, 4, 9]);
    Ok(())
}

#[test]
fn a_thread_outlives_the_call_that_started_it() -> Result<(), Error> {
    let (vm, env) = &mut prepare();
    env.eval::<()>(
        vm,
        "(define jobs (make-channel)) (define clerk (spawn (lambda () (channel-get jobs))))",
    )?;
    assert!(shown(vm, env, "(join clerk)").contains("deadlock"));
    assert_eq!(shown(vm, env, "(channel-put! jobs 7) (join clerk)"), "7");
    Ok(())
}

#[test]
fn a_worker_has_no_rust_closure() -> Result<(), Error> {
    let (vm, env) = &mut prepare();
    env.define(vm, "own", Callback::new(|n: i32| n))?;
    assert_eq!(shown(vm, env, "(parallel-map - '(1 2))"), "(-1 -2)");
    assert!(shown(vm, env, "(parallel-map own '(1 2))").contains("no copy of the Rust closure"));
    Ok(())
}

#[test]
fn limits_stop_a_call_whichever_thread_is_running() {
    let (vm, env) = &mut prepare();
    let text = "(define spinner (spawn (lambda () (let spin () (spin)))))
                (define left #f)
                (dynamic-wind values (lambda () (join spinner)) (lambda () (set! left #t)))";
    vm.set_step_limit(Some(200_000));
    assert_eq!(env.eval::<()>(vm, text).unwrap_err().kind(), ErrorKind::OutOfSteps);
    let ended = "(list left (guard (e (#t (terminated-thread-exception? e))) (join spinner)))";
    assert_eq!(shown(vm, env, ended), "(#t #t)");

    vm.set_step_limit(None);
    let interrupter = vm.interrupter();
    thread::spawn(move || {
        thread::sleep(Duration::from_millis(100));
        interrupter.interrupt();
    });
    let stopped = env.eval::<()>(vm, "(thread-sleep! 1000)").unwrap_err();
    assert_eq!(stopped.kind(), ErrorKind::Interrupted);
}

#[test]
fn each_thread_awaits_its_own_future() -> Result<(), Error> {
    let vm = &mut Scheme::builder().stress().build();
    let results: Vec<i32> = finish(vm.call_async(|vm| staff::at_once(vm, meeting(3), [1, 2, 3])))?;
    assert_eq!(results, [-1, -2, -3]);

    let pool = Pool::new(1, || Ok((Scheme::new(), ())))?;
    let results: Vec<i32> =
        pool.call_async(|vm, ()| staff::at_once(vm, meeting(2), [4, 5])).wait()?;
    assert_eq!(results, [-4, -5]);
    Ok(())
}

#[test]
fn a_future_is_polled_while_another_thread_computes_and_ends_with_its_call() -> Result<(), Error> {
    let (vm, env) = &mut prepare();
    env.define(vm, "meet", meeting(1))?;
    env.define(vm, "forever", Callback::new_async(future::pending::<()>))?;
    let text =
        "(define stuck (spawn (lambda () (guard (e (#t (error-object-message e))) (forever)))))
                (define answer #f)
                (spawn (lambda () (set! answer (meet 1))))
                (let spin () (or answer (spin)))";
    assert_eq!(finish(vm.call_async::<i32>(|vm| env.eval(vm, text)))?, -1);
    assert!(shown(vm, env, "(join stuck)").contains("has ended"));
    Ok(())
}

#[test]
fn an_awaited_call_that_waits_leaves_its_executor_free() -> Result<(), Error> {
    let (mut vm, env) = prepare();
    env.eval::<()>(&mut vm, "(define jobs (make-channel)) (define left #f) (join (spawn list))")?;
    let shared = Shared::new(vm);
    let mut getter = Box::pin(shared.call_async::<Symbol>(|vm| env.eval(vm, "(channel-get jobs)")));
    let text = "(dynamic-wind values (lambda () (thread-sleep! 1000)) (lambda () (set! left #t)))";
    let mut sleeper = Box::pin(shared.call_async::<()>(|vm| env.eval(vm, text)));
    assert!(poll(&mut getter).is_pending() && poll(&mut sleeper).is_pending());

    shared.with(|vm| env.eval::<()>(vm, "(channel-put! jobs 'tea)"))?;
    assert_eq!(finish(getter)?.0, "tea");
    drop(sleeper);
    assert!(shared.with(|vm| env.eval::<bool>(vm, "left"))?);
    Ok(())
}
