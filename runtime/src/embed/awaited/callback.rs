//! Async functions as Scheme procedures.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::Arc;
use std::task::Poll;

use super::race::Finish;
use crate::embed::callback::{Borrowing, Function, guarded};
use crate::embed::signature::with_parameter_lists;
use crate::embed::{Callback, Error, FromScheme, IntoScheme, Scope};
use crate::machine::Cx;
use crate::value::Value;

/// The result of a future, which has yet to be converted.
pub(super) trait Output {
    fn convert(self: Box<Self>, cx: &mut Cx) -> Result<Value, Error>;

    /// As the end of a race. Any other output counts as that of the first future, and the rest as dropped.
    fn into_finish(self: Box<Self>) -> Finish;
}

impl<T: IntoScheme + 'static> Output for T {
    fn into_finish(self: Box<T>) -> Finish {
        Finish { winner: Some((0, self)), others: Vec::new() }
    }

    fn convert(self: Box<T>, cx: &mut Cx) -> Result<Value, Error> {
        Ok(Scope::new(cx).make(*self)?.0)
    }
}

pub(super) type Portable = Pin<Box<dyn Future<Output = Box<dyn Output + Send>> + Send>>;

/// The future of one call to a callback.
pub struct Awaited(pub(super) Waiting);

pub(super) enum Waiting {
    Portable(Portable),
    Local(Pin<Box<dyn Future<Output = Box<dyn Output>>>>),
}

impl Awaited {
    pub(super) async fn output(self) -> Box<dyn Output> {
        match self.0 {
            Waiting::Portable(future) => future.await,
            Waiting::Local(future) => future.await,
        }
    }
}

/// The output of `future`, or an error if it panics.
async fn without_panic<T>(future: impl Future<Output = T>) -> Result<T, Error> {
    let mut future = pin!(future);
    poll_fn(|context| match guarded(|| Ok(future.as_mut().poll(context))) {
        Ok(poll) => poll.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}

impl Callback {
    /// Wraps an async function of up to eight parameters, each of which is [`FromScheme`].
    ///
    /// Scheme calls it like any procedure, within [a call that is awaited](crate::Scheme::call_async).
    /// It runs in the task that awaits that call, and so can use that task's executor.
    ///
    /// ```
    /// async fn stock(sku: String) -> std::io::Result<usize> {
    ///     Ok(sku.len())
    /// }
    /// cargo_scheme_runtime::Callback::new_async(stock);
    /// ```
    ///
    /// A [`Pool`](crate::Pool) takes it to another thread, so nothing in it may be bound to one:
    ///
    /// ```compile_fail
    /// use cargo_scheme_runtime::{Callback, Handle};
    /// Callback::new_async(|value: Handle| async { value });
    /// ```
    pub fn new_async<Signature>(function: impl AsyncFunction<Signature>) -> Callback {
        function.into_callback()
    }

    /// The same for a function that is not `Send`. In a [`Pool`](crate::Pool) it raises an error.
    pub fn new_async_local<Signature>(function: impl LocalAsyncFunction<Signature>) -> Callback {
        function.into_callback()
    }
}

/// What [`Callback::new_async`] takes. `Signature` is inferred.
#[diagnostic::on_unimplemented(
    message = "this cannot be an async Scheme procedure",
    note = "its parameters must be `FromScheme`, the result of its future `IntoScheme`, and all of it `Send`"
)]
pub trait AsyncFunction<Signature> {
    #[doc(hidden)]
    fn into_callback(self) -> Callback;
}

/// What [`Callback::new_async_local`] takes. `Signature` is inferred.
#[diagnostic::on_unimplemented(
    message = "this cannot be an async Scheme procedure",
    note = "its parameters must be `FromScheme`, and the result of its future `IntoScheme`"
)]
pub trait LocalAsyncFunction<Signature> {
    #[doc(hidden)]
    fn into_callback(self) -> Callback;
}

/// What may go to any thread, and what need not.
pub trait Anywhere: Send + 'static {}
pub trait Here: 'static {}

impl<T: Send + 'static> Anywhere for T {}
impl<T: 'static> Here for T {}

macro_rules! async_functions {
    ($($count:literal $parameters:tt)*) => {$(
        async_functions!(@one AsyncFunction Arc Portable Anywhere $count $parameters);
        async_functions!(@one LocalAsyncFunction Rc Local Here $count $parameters);
    )*};
    (@one $trait:ident $shared:ident $variant:ident $moves:ident
     $count:literal ($($index:literal $argument:ident $type:ident $_passing:ident)*)) => {
        impl<Func, Fut, $($type),*> $trait<fn($($type),*) -> Fut> for Func
        where
            Func: Fn($($type),*) -> Fut + 'static,
            $shared<Func>: $moves,
            Fut: Future<Output: IntoScheme + $moves> + $moves,
            $($type: FromScheme + $moves,)*
        {
            fn into_callback(self) -> Callback {
                let function = $shared::new(self);
                let start = move |_cx: &mut Cx, _values: &[Value]| {
                    $(let $argument = Scope::convert(_cx, _values[$index])?;)*
                    let function = $shared::clone(&function);
                    // Even the call is left to the executor's thread, where its timers and sockets are.
                    let call = async move {
                        let future = function($($argument),*);
                        future.await
                    };
                    let boxed = async { Box::new(without_panic(call).await) as _ };
                    Ok(Awaited(Waiting::$variant(Box::pin(boxed))))
                };
                let function = Function::Waiting(Rc::new(start));
                Callback(Borrowing { required: $count, has_rest: false, function })
            }
        }
    };
}

with_parameter_lists!(async_functions);
