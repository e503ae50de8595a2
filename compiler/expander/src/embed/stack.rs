//! A stack that holds the deepest code, on a thread whose own may be small.

#[cfg(any(target_arch = "x86_64", all(unix, target_arch = "aarch64")))]
pub(super) fn on_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    use std::cell::Cell;

    use corosensei::stack::DefaultStack;

    thread_local! {
        static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
    }

    // Address space may be scarce.
    let mut sizes = (0..8).map(|halvings| crate::DEEP_STACK >> halvings);
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    let Some(mut stack) = spare.or_else(|| sizes.find_map(|size| DefaultStack::new(size).ok()))
    else {
        return work();
    };
    let result = corosensei::on_stack(&mut stack, work);
    let _ = SPARE.try_with(|spare| spare.set(Some(stack)));
    result
}

/// Here there is no way to change stacks.
#[cfg(not(any(target_arch = "x86_64", all(unix, target_arch = "aarch64"))))]
pub(super) fn on_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    work()
}
