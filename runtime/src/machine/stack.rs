//! Measuring the native stack, which grows downwards on every target that Rust supports.
#![allow(unsafe_code)]

use super::Settings;

/// The stack pointer. Taking a local's address would keep LLVM from making tail calls into jumps.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(cargo_scheme_portable)))]
#[inline(always)]
pub(super) fn pointer() -> usize {
    let sp: usize;
    // SAFETY: the instruction only copies a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) sp, options(pure, nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) sp, options(pure, nomem, nostack, preserves_flags));
    }
    sp
}

#[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), cargo_scheme_portable))]
#[inline(never)]
pub(super) fn pointer() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// How far below the driver the stack may grow.
pub(super) struct Budget {
    bytes: usize,
    /// Under stress, how many budgets have been handed out.
    stress_rounds: Option<u32>,
}

impl Budget {
    pub fn new(settings: &Settings) -> Budget {
        Budget { bytes: settings.stack_budget, stress_rounds: settings.stress.then_some(0) }
    }

    /// The budget until the next unwinding.
    #[inline]
    pub fn next(&mut self) -> usize {
        let Some(round) = &mut self.stress_rounds else { return self.bytes };
        *round = round.wrapping_add(1);
        // Mostly tiny, and uneven so that every call site gets its turn; now and then large, so that
        // a procedure with a big frame gets past its poll.
        let tiny = 128 + (round.wrapping_mul(0x9e37_79b9) >> 23) as usize;
        (tiny << round.trailing_zeros().min(16)).min(self.bytes)
    }

    /// Under stress, whether this unwinding should collect although the nursery has room.
    #[inline]
    pub fn collects_early(&self) -> bool {
        self.stress_rounds.is_some_and(|round| round % 7 == 0)
    }
}
