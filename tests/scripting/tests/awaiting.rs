//! Async callbacks, and the calls that wait for them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::Poll;
use std::{future, io, thread};

use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::{Callback, Error, ErrorKind, Handle, Pool, Scheme, Shared, Symbol};
use scripting::scheme::shop::rules;
use scripting::{finish, open, pause, poll, shown};

async fn look_up(sku: String) -> io::Result<usize> {
    pause().await;
    assert_ne!(sku, "poison");
    if sku.is_empty() { Err(io::ErrorKind::NotFound.into()) } else { Ok(sku.len()) }
}

fn prepare() -> (Scheme, Environment) {
    let (mut vm, env) = open(&["(shop rules)"]);
    env.define(&mut vm, "look-up", Callback::new_async(look_up)).unwrap();
    env.define(&mut vm, "forever", Callback::new_async(future::pending::<()>)).unwrap();
    env.eval::<()>(&mut vm, "(define log '()) (define (note! x) (set! log (cons x log)))").unwrap();
    (vm, env)
}

const WAITING: &str = "(dynamic-wind (lambda () (note! 'in))
                                     (lambda () (parameterize ((current-customer 'ann)) (forever)))
                                     (lambda () (note! (current-customer))))";

#[test]
fn compiled_code_and_scripts_can_be_awaited() -> Result<(), Error> {
    let (vm, env) = &mut prepare();
    let call =
        vm.call_async(|vm| rules::total_price(vm, 1, Callback::new_async(look_up), ["a", "bc"]));
    let priced: (i32, i32) = finish(call)?;
    assert_eq!(priced, (1, 3));
    let text = "(define n (look-up \"tea\")) (* n (look-up \"ab\"))";
    let product: i32 = finish(vm.call_async(|vm| env.eval(vm, text)))?;
    assert_eq!(product, 6);

    let echo = Callback::new_async_local(async |value: Handle| value);
    env.define(vm, "echo", echo)?;
    let is_same: bool = finish(vm.call_async(|vm| env.eval(vm, "(eq? (echo car) car)")))?;
    assert!(is_same);
    Ok(())
}

#[test]
fn a_failure_of_the_future_is_raised_where_it_was_called() {
    let (vm, env) = &mut prepare();
    let mut run = |text| finish(vm.call_async::<bool>(|vm| env.eval(vm, text)));
    assert!(run("(guard (e (#t (file-error? e))) (look-up \"\"))").unwrap());
    assert!(run("(look-up \"\")").unwrap_err().downcast_ref::<io::Error>().is_some());
    assert!(run("(look-up 1)").unwrap_err().message().starts_with("look-up: expected a string"));
    assert!(run("(look-up \"poison\")").unwrap_err().message().contains("Rust code panicked"));
}

#[test]
fn only_the_outermost_call_can_wait_and_only_if_it_is_awaited() -> Result<(), Error> {
    let (vm, env) = &mut prepare();
    assert!(shown(vm, env, "(look-up \"a\")").ends_with("this call from Rust is not awaited"));
    let inner = env.clone();
    let nested = move |vm: &mut Scheme| finish(vm.call_async::<i32>(|vm| inner.eval(vm, "1")));
    env.define(vm, "nested", Callback::new(nested))?;
    assert!(shown(vm, env, "(nested)").ends_with("cannot be awaited from within a callback"));
    Ok(())
}

#[test]
fn dropping_a_call_leaves_its_extents() {
    let (vm, env) = &mut prepare();
    let mut call = Box::pin(vm.call_async::<()>(|vm| env.eval(vm, WAITING)));
    assert!(poll(&mut call).is_pending());
    drop(call);
    assert_eq!(shown(vm, env, "(cons (current-customer) log)"), "(nobody nobody in)");
}

#[test]
fn calls_that_share_a_scheme_have_their_own_parameters() -> Result<(), Error> {
    let (vm, env) = prepare();
    let shared = Shared::new(vm);
    let start =
        |customer: usize| {
            let (look_up, skus) = (Callback::new_async(look_up), vec!["ab"; customer]);
            Box::pin(shared.call_async::<(i32, i32)>(move |vm| {
                rules::total_price(vm, customer, look_up, skus)
            }))
        };
    let (mut calls, mut results) = (Vec::from_iter((1..=3).rev().map(start)), Vec::new());
    while !calls.is_empty() {
        calls.retain_mut(|call| poll(call).map(|it| results.push(it.unwrap())).is_pending());
        assert_eq!(shared.with(|vm| env.eval::<Symbol>(vm, "(current-customer)"))?.0, "nobody");
    }

    assert_eq!(results, [(1, 2), (2, 4), (3, 6)]);

    let mut call = Box::pin(shared.call_async::<()>(|vm| env.eval(vm, WAITING)));
    assert!(poll(&mut call).is_pending());
    shared.with(|_| {
        drop(call);
        assert_eq!(shared.with(|_| Ok(())).unwrap_err().message(), "the `Scheme` is in use");
        Ok(())
    })?;
    assert_eq!(shared.with(|vm| Ok(shown(vm, &env, "log")))?, "(nobody in)");
    Ok(())
}

#[test]
fn each_call_has_its_own_count_of_steps() {
    let (mut vm, env) = prepare();
    vm.set_step_limit(Some(5000));
    let (shared, env) = (Shared::new(vm), &env);
    let start = |turns: u32| {
        let text = format!("(do ((i 0 (+ i 1))) ((= i {turns})) (look-up \"a\") (dawdle))");
        Box::pin(shared.call_async::<()>(move |vm| env.eval(vm, &text)))
    };
    let slowly = "(define (dawdle) (do ((i 0 (+ i 1))) ((= i 100))))";
    shared.with(|vm| env.eval::<()>(vm, slowly)).unwrap();
    let (mut calls, mut kinds) = (vec![start(30), start(30), start(1000)], Vec::new());
    while !calls.is_empty() {
        calls.retain_mut(|call| {
            poll(call).map(|it| kinds.push(it.map_err(|e| e.kind()))).is_pending()
        });
    }
    assert_eq!(kinds, [Ok(()), Ok(()), Err(ErrorKind::OutOfSteps)]);
}

#[test]
fn a_pool_holds_no_thread_for_a_call_that_waits() -> Result<(), Error> {
    const CALLS: usize = 200;
    let arrived = Arc::new(AtomicUsize::new(0));
    let pool = Pool::new(2, move || {
        let ((mut vm, env), arrived) = (prepare(), Arc::clone(&arrived));
        // No call goes on until all are here.
        let meet = move || {
            let (arrived, caller) =
                (Arc::clone(&arrived), thread::current().name().map(String::from));
            arrived.fetch_add(1, Ordering::Relaxed);
            future::poll_fn(move |_| match arrived.load(Ordering::Relaxed) {
                CALLS => Poll::Ready(caller.clone()),
                _ => Poll::Pending,
            })
        };
        env.define(&mut vm, "meet", Callback::new_async(meet))?;
        Ok((vm, env))
    })?;
    let start = |n| {
        Box::pin(pool.call_async::<(usize, Option<String>)>(move |vm, env| {
            env.eval(vm, &format!("(list {n} (meet))"))
        }))
    };
    let (mut calls, mut results) = (Vec::from_iter((0..CALLS).map(start)), Vec::new());
    while !calls.is_empty() {
        calls.retain_mut(|call| poll(call).map(|it| results.push(it.unwrap())).is_pending());
    }
    results.sort();
    let here = thread::current().name().map(String::from);
    assert_eq!(results, Vec::from_iter((0..CALLS).map(|n| (n, here.clone()))));
    Ok(())
}

#[test]
fn a_pool_reaches_each_thread_and_outlives_failures() -> Result<(), Error> {
    let pool = Pool::new(2, || Ok(prepare()))?;
    pool.run_on_each(|vm, env| env.eval::<()>(vm, "(define (rule n) (check-quantity n))"))
        .wait()?;
    for _ in 0..4 {
        let error = pool.call_async::<()>(|vm, env| env.eval(vm, "(rule 100)")).wait().unwrap_err();
        assert_eq!(pool.raised::<(Symbol, i32)>(&error).wait()?.1, 99);
    }
    let error = pool.run::<()>(|_, _| panic!("in a job")).wait().unwrap_err();
    assert_eq!(error.message(), "Rust code panicked: in a job");
    let local = pool.call_async::<()>(|vm, _| {
        rules::total_price(vm, 1, Callback::new_async_local(look_up), ["a"])
    });
    assert!(local.wait().unwrap_err().message().contains("a pool cannot await it"));

    drop(pool.call_async::<()>(|vm, env| env.eval(vm, WAITING)));
    let mut logs = pool.run_on_each(|vm, env| Ok(shown(vm, env, "log"))).wait()?;
    logs.sort();
    assert_eq!(logs, ["()", "(nobody in)"]);

    let failing = Pool::<()>::new(2, || Err(Error::new("no")));
    assert_eq!(failing.unwrap_err().message(), "no");
    Ok(())
}
