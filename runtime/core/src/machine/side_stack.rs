//! A large stack for a thread whose own may be small, and whose work cannot move to another thread.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr;

/// A multiple of any page size. Rust probes each page of a large frame, so none can skip it.
const GUARD: usize = 64 << 10;

thread_local! {
    static SPARE: Cell<Option<Stack>> = const { Cell::new(None) };
}

/// Calls `work` on a stack of `wanted` bytes, or of fewer if address space is scarce.
pub fn on_side_stack<T>(wanted: usize, work: impl FnOnce() -> T) -> T {
    let mut sizes = (0..8).map(|halvings| (wanted >> halvings).next_multiple_of(GUARD));
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    let Some(stack) = spare.or_else(|| sizes.find_map(Stack::new)) else { return work() };
    let (mut work, mut result) = (Some(work), None);
    let mut call: &mut dyn FnMut() =
        &mut || result = work.take().map(|work| catch_unwind(AssertUnwindSafe(work)));
    // SAFETY: the stack is mapped and aligned, and nothing else uses it. `call` does not unwind.
    unsafe { switch(&mut call, enter, stack.start.add(stack.len)) };
    let _ = SPARE.try_with(|spare| spare.set(Some(stack)));
    result.expect("it has been called").unwrap_or_else(|panic| resume_unwind(panic))
}

type Call<'a> = &'a mut dyn FnMut();

extern "C" fn enter(call: &mut Call) {
    call();
}

/// Calls `function(call)` with the stack pointer at `top`. The directives let a backtrace go on below.
#[unsafe(naked)]
unsafe extern "C" fn switch(call: &mut Call, function: extern "C" fn(&mut Call), top: *mut u8) {
    #[cfg(target_arch = "x86_64")]
    std::arch::naked_asm!(
        ".cfi_startproc",
        "push rbp",
        "mov rbp, rsp",
        ".cfi_def_cfa rbp, 16",
        ".cfi_offset rbp, -16",
        "mov rsp, rdx",
        "call rsi",
        "leave",
        ".cfi_def_cfa rsp, 8",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    std::arch::naked_asm!(
        ".cfi_startproc",
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        ".cfi_def_cfa x29, 16",
        ".cfi_offset x30, -8",
        ".cfi_offset x29, -16",
        "mov sp, x2",
        "blr x1",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        ".cfi_def_cfa sp, 0",
        "ret",
        ".cfi_endproc",
    );
}

struct Stack {
    start: *mut u8,
    len: usize,
}

impl Stack {
    fn new(size: usize) -> Option<Stack> {
        let (len, flags) = (GUARD + size, libc::MAP_PRIVATE | libc::MAP_ANON);
        // SAFETY: it asks for new memory, at no particular address.
        let start = unsafe { libc::mmap(ptr::null_mut(), len, libc::PROT_NONE, flags, -1, 0) };
        let stack = (start != libc::MAP_FAILED).then(|| Stack { start: start.cast(), len })?;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: the range is the new mapping, but for its guard.
        (unsafe { libc::mprotect(start.byte_add(GUARD), size, access) } == 0).then_some(stack)
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: `new` has mapped it, and no frame is on it.
        unsafe { libc::munmap(self.start.cast(), self.len) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn depth(frames: usize) -> usize {
        let frame = std::hint::black_box([1u8; 1024]);
        if frames == 0 {
            0
        } else {
            depth(frames - 1) + usize::from(std::hint::black_box(frame)[0])
        }
    }

    #[test]
    fn it_holds_deep_calls_and_passes_a_panic_on() {
        let run = |work: fn() -> usize| on_side_stack(256 << 20, work);
        assert_eq!(run(|| depth(20_000) + on_side_stack(1 << 20, || 1)), 20_001);
        let traced = || panic!("{}", std::backtrace::Backtrace::force_capture());
        assert!(catch_unwind(|| run(traced)).is_err());
    }
}
