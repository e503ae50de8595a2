//! Several awaited calls at once, in one Scheme and on its thread.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use cargo_scheme_concurrency::awaited::Manner;

use super::Deferred;
use super::task::{Step, Suspended, Unfinished, wait};
use crate::embed::{Error, FromScheme, Scheme};

/// A [`Scheme`] that the tasks of one thread share. A clone is the same one.
///
/// While one call waits, others can run. None is interrupted anywhere else, so the code between two
/// waits needs no locks. Each call has its own parameters, handlers and count of steps.
///
/// ```compile_fail,E0277
/// fn send(value: impl Send) {}
/// send(cargo_scheme_runtime::Shared::new(Default::default()));
/// ```
#[derive(Clone)]
pub struct Shared(Rc<State>);

struct State {
    scheme: RefCell<Scheme>,
    /// The calls that were dropped while it was in use.
    dropped: RefCell<Vec<Suspended>>,
}

impl Shared {
    /// Shares `scheme`.
    pub fn new(scheme: Scheme) -> Shared {
        Shared(Rc::new(State { scheme: scheme.into(), dropped: RefCell::default() }))
    }

    /// Lends the `Scheme` to `work`. That fails within a callback, which can take `&mut Scheme` instead.
    pub fn with<T>(&self, work: impl FnOnce(&mut Scheme) -> Result<T, Error>) -> Result<T, Error> {
        let borrowed = self.0.scheme.try_borrow_mut();
        let scheme = &mut *borrowed.map_err(|_| Error::new("the `Scheme` is in use"))?;
        let result = work(scheme);
        while let Some(call) = self.next_dropped() {
            scheme.cancel(call);
        }
        result
    }

    fn next_dropped(&self) -> Option<Suspended> {
        self.0.dropped.borrow_mut().pop()
    }

    /// As [`Scheme::call_async`].
    pub async fn call_async<R: FromScheme>(
        &self,
        call: impl FnOnce(&mut Scheme) -> Result<Deferred<R>, Error>,
    ) -> Result<R, Error> {
        let mut step =
            self.with(|scheme| call(scheme).and_then(|call| scheme.start(call, Manner::Shared)))?;
        loop {
            step = match step {
                Step::Done(result) => return Ok(result),
                Step::Waiting(call, awaited) => {
                    let (call, output) = wait(call, awaited, |call| self.cancel(call)).await;
                    let call = Unfinished::new(call, |call| self.cancel(call));
                    self.with(|scheme| scheme.resume(call.finish(), output))?
                }
            }
        }
    }

    fn cancel(&self, call: Suspended) {
        self.0.dropped.borrow_mut().push(call);
        // If it is in use, its user will see to the call.
        let _ = self.with(|_| Ok(()));
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shared").finish_non_exhaustive()
    }
}
