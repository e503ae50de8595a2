//! Callbacks that borrow from their caller's frame.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::{Rc, Weak};
use std::{fmt, mem};

use super::callback::{Borrowing, Function, Taking};
use super::types::Guest;
use super::{BorrowingFunction, Callback, Error};

/// Makes callbacks that borrow for `'env`. [`Callback::scope`] gives one.
pub struct Lender<'env> {
    /// The only lasting owners of the functions.
    lent: RefCell<Vec<Guest<Function<'static>>>>,
    /// Keeps `'env` from being made shorter.
    env: PhantomData<*mut &'env ()>,
}

impl Callback {
    /// Lets `work` make callbacks that borrow. If Scheme keeps one and calls it later, it raises an error.
    ///
    /// ```
    /// use cargo_scheme_runtime::{Callback, Error, Procedure, Scheme};
    ///
    /// let (vm, mut seen) = (&mut Scheme::new(), Vec::new());
    /// let kept = Callback::scope(|lender| {
    ///     let note: Procedure = vm.make(lender.callback(|n: i32| seen.push(n)))?.get(vm)?;
    ///     note.call(vm, (1,)).map(|()| note)
    /// })?;
    /// assert!(kept.call::<()>(vm, (2,)).is_err());
    /// assert_eq!(seen, [1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// What they borrow must outlive the scope:
    ///
    /// ```compile_fail,E0373
    /// cargo_scheme_runtime::Callback::scope(|lender| {
    ///     let brief = String::new();
    ///     lender.callback(|| brief.len())
    /// });
    /// ```
    pub fn scope<'env, T>(work: impl FnOnce(&Lender<'env>) -> T) -> T {
        work(&Lender { lent: RefCell::default(), env: PhantomData })
    }
}

impl<'env> Lender<'env> {
    /// As [`Callback::new`].
    pub fn callback<Signature>(
        &self,
        function: impl BorrowingFunction<'env, Signature>,
    ) -> Callback {
        let Borrowing { required, has_rest, function } = function.into_borrowing();
        // SAFETY: `scope` drops this lender within `'env`, and with it the function. All else has a
        // weak reference, which is strong only during a call. That call is on this thread and began
        // after `scope` did, so it ends before.
        let own = unsafe { mem::transmute::<Function<'env>, Function<'static>>(function) };
        let function = match &own {
            Function::Converting(it) => Function::Converting(while_alive(Rc::downgrade(it))),
            Function::Reentering(it) => Function::Reentering(while_alive(Rc::downgrade(it))),
            Function::Waiting(it) => Function::Waiting(while_alive(Rc::downgrade(it))),
        };
        self.lent.borrow_mut().push(Guest::new(own));
        Callback(Borrowing { required, has_rest, function })
    }
}

fn while_alive<Access: 'static, T: 'static>(
    function: Weak<Taking<'static, Access, T>>,
) -> Rc<Taking<'static, Access, T>> {
    Rc::new(move |access, arguments| match function.upgrade() {
        Some(function) => function(access, arguments),
        None => Err(Error::new("the callback was lent, and its scope has ended")),
    })
}

impl fmt::Debug for Lender<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lender").finish_non_exhaustive()
    }
}
