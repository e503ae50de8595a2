//! Threads with a large stack, where the system grants one.

use std::{io, panic, thread};

use crate::heap::allowance;

/// No smaller stack is worth a thread.
const SMALLEST: usize = 2 << 20;

/// Calls `work` with the size of its stack, on a new thread, and waits for it. The stack is only address
/// space until it is used, but that may be scarce. It is then smaller than `wanted`, so that most is
/// left for the heap.
pub fn on_large_stack<T: Send>(
    wanted: usize,
    work: impl FnOnce(usize) -> T + Send,
) -> io::Result<T> {
    let limit = allowance::address_space().inspect(|_| allowance::economise());
    let share = limit.map_or(wanted, |bytes| bytes / 8);
    let (mut size, mut work) = (wanted.min(share).max(SMALLEST), Some(work));
    loop {
        let result = thread::scope(|scope| {
            let start = || work.take().map(|work| work(size));
            let thread = thread::Builder::new().stack_size(size).spawn_scoped(scope, start)?;
            Ok(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
        });
        match result {
            Err(_) if size / 2 >= SMALLEST => size /= 2,
            result => return result.map(|it| it.expect("only one thread has started")),
        }
    }
}
