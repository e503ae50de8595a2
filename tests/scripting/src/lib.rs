//! The libraries that the tests call, and what the tests share.

use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::Scheme;

pub mod scheme {
    cargo_scheme_runtime::include_modules!();
}

/// A Scheme that collects all the time, and an environment with `(scheme base)` and `more`.
pub fn open(more: &[&str]) -> (Scheme, Environment) {
    let mut vm = Scheme::builder().stress().build();
    let environment = open_in(&mut vm, more);
    (vm, environment)
}

pub fn open_in(vm: &mut Scheme, more: &[&str]) -> Environment {
    Environment::new(vm, &scheme::LIBRARIES, &[&["(scheme base)"], more].concat()).unwrap()
}

/// What `write` shows for the value of `text`, or else the error.
pub fn shown(vm: &mut Scheme, environment: &Environment, text: &str) -> String {
    let value = environment.eval::<cargo_scheme_runtime::Handle>(vm, text);
    value.and_then(|it| it.written(vm)).unwrap_or_else(|error| error.to_string())
}

/// The simplest executor: it is for the test to poll again.
pub fn poll<F: Future + ?Sized>(future: &mut Pin<Box<F>>) -> Poll<F::Output> {
    future.as_mut().poll(&mut Context::from_waker(Waker::noop()))
}

pub fn finish<F: Future>(future: F) -> F::Output {
    let mut future = Box::pin(future);
    loop {
        match poll(&mut future) {
            Poll::Ready(output) => return output,
            Poll::Pending => std::thread::yield_now(),
        }
    }
}

/// Is pending once.
pub async fn pause() {
    let mut has_waited = false;
    std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await
}
