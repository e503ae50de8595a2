//! Measuring the native stack, which grows downwards on every target that Rust supports.
#![allow(unsafe_code)]

use std::ptr::NonNull;

use self::word::Word;
use super::Settings;

/// The stack pointer. Taking a local's address would keep LLVM from making tail calls into jumps.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(cargo_scheme_portable)))]
#[inline(always)]
pub(super) fn pointer() -> usize {
    let sp: usize;
    // SAFETY: the instruction only copies a register. It is not `pure`: its result is no function of
    // its inputs.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) sp, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) sp, options(nomem, nostack, preserves_flags));
    }
    sp
}

#[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), cargo_scheme_portable))]
#[inline(never)]
pub(super) fn pointer() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// The address that a poll compares the stack pointer with. To raise it to the top is to have the
/// next poll fail, whatever the stack holds.
///
/// A signal handler does that too, at any moment. So the word lies outside the `Cx`, to which running
/// code has the only reference, and each poll reads it anew.
pub struct Limit(NonNull<Word>);

/// The word of the one `Cx` that obeys signals.
static PROGRAM: Word = Word::new();

impl Limit {
    pub fn new() -> Limit {
        Limit(NonNull::from(Box::leak(Box::new(Word::new()))))
    }

    pub(super) fn of_program() -> Limit {
        Limit(NonNull::from(&PROGRAM))
    }

    pub(super) fn is_of_program(&self) -> bool {
        std::ptr::eq(self.word(), &PROGRAM)
    }

    #[inline(always)]
    fn word(&self) -> &Word {
        // SAFETY: it is the static, or a box that only `drop` frees.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn is_passed(&self) -> bool {
        self.word().is_above_stack_pointer()
    }

    #[inline(always)]
    pub fn set(&self, address: usize) {
        self.word().store(address);
    }

    pub fn trip(&self) {
        self.set(usize::MAX);
    }
}

impl Drop for Limit {
    fn drop(&mut self) {
        if !self.is_of_program() {
            // SAFETY: `new` made it from a box, and gave it to this limit alone.
            drop(unsafe { Box::from_raw(self.0.as_ptr()) });
        }
    }
}

/// LLVM moves no load across an atomic one, so with an atomic each turn of a loop would read its
/// module's variables again. A word that only `asm!` touches gets in the way of nothing.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(cargo_scheme_portable)))]
mod word {
    use std::arch::asm;
    use std::cell::UnsafeCell;

    pub struct Word(UnsafeCell<usize>);

    // SAFETY: the processor reads and writes an aligned word in one step, and Rust code does neither.
    unsafe impl Sync for Word {}

    impl Word {
        pub const fn new() -> Word {
            Word(UnsafeCell::new(0))
        }

        #[inline(always)]
        pub fn store(&self, value: usize) {
            // SAFETY: the word is valid for writes.
            unsafe {
                asm!("mov [{}], {}", in(reg) self.0.get(), in(reg) value, options(nostack, preserves_flags));
            }
        }

        #[inline(always)]
        #[allow(clippy::pointers_in_nomem_asm_block, reason = "`nomem` is about Rust's memory")]
        pub fn is_above_stack_pointer(&self) -> bool {
            // SAFETY: the word is valid for reads, and is no memory that Rust code accesses.
            unsafe {
                asm!("cmp rsp, [{}]", "jb {}", in(reg) self.0.get(), label { return true }, options(nomem, nostack));
            }
            false
        }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(cargo_scheme_portable))))]
mod word {
    use std::sync::atomic::{AtomicUsize, Ordering, compiler_fence};

    pub struct Word(AtomicUsize);

    impl Word {
        pub const fn new() -> Word {
            Word(AtomicUsize::new(0))
        }

        #[inline(always)]
        pub fn store(&self, value: usize) {
            self.0.store(value, Ordering::Relaxed);
            // The driver asks for a signal after this, in case it has overwritten the handler's store.
            compiler_fence(Ordering::SeqCst);
        }

        #[inline(always)]
        pub fn is_above_stack_pointer(&self) -> bool {
            super::pointer() < self.0.load(Ordering::Relaxed)
        }
    }
}

/// How far below the driver the stack may grow.
pub(super) struct Budget {
    bytes: usize,
    most: usize,
    /// Under stress, how many budgets have been handed out.
    stress_rounds: Option<u32>,
}

impl Budget {
    /// A loop of tail calls that are no jumps does best on a stack that fits the cache.
    const LEAST: usize = 512 << 10;

    pub fn new(settings: &Settings) -> Budget {
        let most = settings.stack_budget;
        Budget { bytes: most.min(Budget::LEAST), most, stress_rounds: settings.stress.then_some(0) }
    }

    /// Takes note that a full stack has become so many frames. A deep recursion does best if the
    /// stack holds all of it.
    pub fn adapt(&mut self, frames: usize) {
        let wanted =
            if frames >= self.bytes / 512 { self.bytes.saturating_mul(4) } else { self.bytes / 2 };
        self.bytes = wanted.max(Budget::LEAST).min(self.most);
    }

    /// The budget until the next unwinding.
    #[inline]
    pub fn next(&mut self) -> usize {
        let Some(round) = &mut self.stress_rounds else { return self.bytes };
        *round = round.wrapping_add(1);
        // Mostly tiny, and uneven so that every call site gets its turn; now and then large, so that
        // a procedure with a big frame gets past its poll.
        let tiny = 128 + (round.wrapping_mul(0x9e37_79b9) >> 23) as usize;
        (tiny << round.trailing_zeros().min(16)).min(self.most)
    }

    /// Under stress, whether this unwinding should collect although the nursery has room.
    #[inline]
    pub fn collects_early(&self) -> bool {
        self.stress_rounds.is_some_and(|round| round % 7 == 0)
    }
}
