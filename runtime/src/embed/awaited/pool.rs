//! Schemes on threads of their own, for callers on any other.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::{fmt, thread};

use cargo_scheme_concurrency::awaited::Manner;
use rustc_hash::FxHashMap;

use super::callback::{Output, Portable, Waiting};
use super::reply::{Reply, channel};
use super::task::{Step, Suspended, Unfinished};
use super::{Awaited, Deferred};
use crate::embed::callback::guarded;
use crate::embed::{Error, FromScheme, Scheme};

/// Address space for each thread's stack, so that [`Builder::stack_size`](crate::Builder::stack_size)
/// can be generous.
const STACK: usize = 64 << 20;

/// A [`Scheme`] on each of several threads, each with a state `S` that stays there too.
///
/// It is `Send` and `Sync`, and a clone is the same pool. Work goes to the thread that has the least.
/// A call that waits for a callback holds no thread. The threads end when the last clone is dropped.
///
/// ```
/// use cargo_scheme_runtime::{Callback, Error, Pool, Procedure, Scheme};
///
/// let pool = Pool::new(2, || {
///     let mut vm = Scheme::new();
///     let double = Callback::new_async(async |n: i32| 2 * n);
///     let double: Procedure = vm.make(double)?.get(&mut vm)?;
///     Ok((vm, double))
/// })?;
/// let result: i32 = pool.call_async(|vm, double| double.call(vm, (21,))).wait()?;
/// assert_eq!(result, 42);
/// # Ok::<(), Error>(())
/// ```
///
/// No value of a heap can leave its thread:
///
/// ```compile_fail,E0277
/// fn misuse(pool: cargo_scheme_runtime::Pool<()>) {
///     pool.run(|vm, ()| vm.make(1));
/// }
/// ```
pub struct Pool<S>(Arc<Threads<S>>);

struct Threads<S> {
    all: Vec<Mailbox<S>>,
    /// Numbers the awaited calls, and the turns of threads that have equally much to do.
    count: AtomicUsize,
}

/// The way to one thread.
struct Mailbox<S> {
    jobs: mpsc::Sender<Job<S>>,
    unfinished: Arc<AtomicUsize>,
    /// The identity of its heap.
    heap: usize,
}

type Job<S> = Box<dyn FnOnce(&mut Worker<S>) + Send>;

/// What one thread has.
struct Worker<S> {
    scheme: Scheme,
    state: S,
    waiting: FxHashMap<usize, Suspended>,
}

/// A [`Step`], without the part that stays on the thread.
enum Report<R> {
    Done(R),
    Waiting(Portable),
}

impl<S: 'static> Pool<S> {
    /// Starts so many threads, and at least one. Each calls `make`, and this waits until all have.
    pub fn new(
        threads: usize,
        make: impl Fn() -> Result<(Scheme, S), Error> + Send + Sync + 'static,
    ) -> Result<Pool<S>, Error> {
        let make = Arc::new(make);
        let start = |_| {
            let (make, unfinished) = (Arc::clone(&make), Arc::<AtomicUsize>::default());
            let ((jobs, queue), (ready, heap)) = (mpsc::channel::<Job<S>>(), channel());
            let count = Arc::clone(&unfinished);
            let work = move || {
                let mut worker = match guarded(&*make) {
                    Ok((scheme, state)) => Worker { scheme, state, waiting: FxHashMap::default() },
                    Err(error) => return ready.send(Err(error)),
                };
                ready.send(Ok(worker.scheme.cx.identity()));
                for job in queue {
                    job(&mut worker);
                    count.fetch_sub(1, Ordering::Relaxed);
                }
            };
            let builder = thread::Builder::new().name("scheme".into()).stack_size(STACK);
            builder.spawn(work).map(|_| (jobs, unfinished, heap)).map_err(Error::wrap)
        };
        let started = (0..threads.max(1)).map(start).collect::<Result<Vec<_>, _>>()?;
        let ready = |(jobs, unfinished, heap): (_, _, Reply<_>)| {
            heap.wait().map(|heap| Mailbox { jobs, unfinished, heap })
        };
        let all = started.into_iter().map(ready).collect::<Result<_, _>>()?;
        Ok(Pool(Arc::new(Threads { all, count: AtomicUsize::new(0) })))
    }

    /// Has one thread do `work`, which starts at once. A panic in that is an error.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Scheme, &mut S) -> Result<T, Error> + Send + 'static,
    ) -> Reply<T> {
        self.send(self.choose().0, |it| work(&mut it.scheme, &mut it.state))
    }

    /// Has every thread do `work`, as to load a script that has changed. Work that is given later comes
    /// after it. If any fails, the result is the first error.
    pub fn run_on_each<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Scheme, &mut S) -> Result<T, Error> + Clone + Send + 'static,
    ) -> Reply<Vec<T>> {
        let send = |thread| {
            let work = work.clone();
            self.send(thread, |it| work(&mut it.scheme, &mut it.state))
        };
        let replies = Vec::from_iter((0..self.0.all.len()).map(send));
        Reply::new(async move {
            let mut results = Vec::new();
            for reply in replies {
                results.push(reply.await);
            }
            results.into_iter().collect()
        })
    }

    /// As [`Scheme::call_async`], on one of the threads.
    pub fn call_async<R: FromScheme + Send + 'static>(
        &self,
        call: impl FnOnce(&mut Scheme, &mut S) -> Result<Deferred<R>, Error> + Send + 'static,
    ) -> Reply<R> {
        let ((thread, number), pool) = (self.choose(), self.clone());
        let mut reply = self.send(thread, move |it| {
            let call = call(&mut it.scheme, &mut it.state)?;
            let step = it.scheme.start(call, Manner::Shared)?;
            it.report(number, step)
        });
        let guard = Unfinished::new(self.clone(), move |pool| {
            drop(pool.send(thread, move |it| it.cancel(number)));
        });
        Reply::new(async move {
            let result = loop {
                let output = match reply.await {
                    Ok(Report::Waiting(future)) => future.await,
                    Ok(Report::Done(result)) => break Ok(result),
                    Err(error) => break Err(error),
                };
                reply = pool.send(thread, move |it| it.resume(number, output));
            };
            guard.finish();
            result
        })
    }

    /// As [`Error::raised`], on the thread where `error` was raised.
    pub fn raised<T: FromScheme + Send + 'static>(&self, error: &Error) -> Reply<T> {
        let thread = self.0.all.iter().position(|it| Some(it.heap) == error.heap());
        let error = error.clone();
        self.send(thread.unwrap_or(0), move |it| error.raised(&mut it.scheme))
    }

    /// The thread that has the least to do, and a number that no other call has.
    fn choose(&self) -> (usize, usize) {
        let Threads { all, count } = &*self.0;
        let number = count.fetch_add(1, Ordering::Relaxed);
        let in_turn = (0..all.len()).map(|offset| (number % all.len() + offset) % all.len());
        let idlest = in_turn.min_by_key(|&thread| all[thread].unfinished.load(Ordering::Relaxed));
        (idlest.unwrap_or(0), number)
    }

    fn send<T: Send + 'static>(
        &self,
        thread: usize,
        work: impl FnOnce(&mut Worker<S>) -> Result<T, Error> + Send + 'static,
    ) -> Reply<T> {
        let (Mailbox { jobs, unfinished, .. }, (sender, reply)) = (&self.0.all[thread], channel());
        unfinished.fetch_add(1, Ordering::Relaxed);
        // If the thread has ended, the sender is dropped, and the reply says so.
        let _ = jobs.send(Box::new(move |worker| sender.send(guarded(|| work(worker)))));
        reply
    }
}

impl<S> Worker<S> {
    fn report<R: FromScheme>(
        &mut self,
        number: usize,
        mut step: Step<R>,
    ) -> Result<Report<R>, Error> {
        loop {
            step = match step {
                Step::Done(result) => return Ok(Report::Done(result)),
                Step::Waiting(call, Awaited(Waiting::Portable(future))) => {
                    self.waiting.insert(number, call);
                    return Ok(Report::Waiting(future));
                }
                Step::Waiting(call, Awaited(Waiting::Local(_))) => {
                    let refusal = Error::new("the callback is local, and a pool cannot await it");
                    self.scheme.resume(call, Box::new(Err::<(), _>(refusal)))?
                }
            }
        }
    }

    fn resume<R: FromScheme>(
        &mut self,
        number: usize,
        output: Box<dyn Output + Send>,
    ) -> Result<Report<R>, Error> {
        let call = self.waiting.remove(&number).expect("only a call that waits is resumed");
        let step = self.scheme.resume(call, output)?;
        self.report(number, step)
    }

    fn cancel(&mut self, number: usize) -> Result<(), Error> {
        self.waiting.remove(&number).into_iter().for_each(|call| self.scheme.cancel(call));
        Ok(())
    }
}

impl<S> Clone for Pool<S> {
    fn clone(&self) -> Pool<S> {
        Pool(Arc::clone(&self.0))
    }
}

impl<S> fmt::Debug for Pool<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pool").field("threads", &self.0.all.len()).finish()
    }
}
