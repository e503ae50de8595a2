//! Pre-emption.
//!
//! A *turn* is measured by the clock, which code that computes cannot read at each poll. So it counts steps,
//! and comes to the scheduler at the end of each *slice* of them. A step may take a nanosecond or a
//! millisecond, and a thread's slices grow and shrink to suit.

use std::time::Duration;

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::platform;

use super::Threads;
use super::context::{Context, Field};

const TURN: Duration = Duration::from_millis(2);
/// A turn has no more, so that it ends on a target with no clock too.
const MOST_SLICES: u32 = 128;

const LEAST_STRIDE: u32 = 8;
/// A thread may go over from quick steps to slow ones, and keep the others waiting for so many.
const MOST_STRIDE: u32 = 1 << 14;
const MOST_STRIDE_ALONE: u32 = 1 << 17;

/// That of the running thread.
#[derive(Default)]
pub struct Turn {
    slices: u32,
    /// When the first and the last of those ended.
    first: Duration,
    last: Duration,
}

pub fn first_stride(cx: &Cx) -> u32 {
    if cx.settings.stress { LEAST_STRIDE } else { 64 }
}

impl Threads {
    pub(super) fn end_slice(&mut self, cx: &mut Cx) -> Outcome {
        let (now, context) = (self.look_around(cx), Context::of(cx, cx.thread));
        self.take_news(cx);
        let is_over = self.count_slice(cx, now);
        // A callback or a transformer is in the middle of the work of Rust code, which no other may meddle in.
        let is_nested = cx.paused_threads().next_back() == Some(cx.thread);
        if !is_over || is_nested || context.get(Field::Interrupts).is_true() {
            cx.fuel.set_slice(self.all[cx.thread].stride);
            Some(self.go_on(cx, context))
        } else if self.awaiting > 0 && self.may_suspend_call(cx) {
            // The Rust program has futures to poll.
            self.put_aside(cx);
            self.enqueue(cx.thread);
            self.suspend_call(cx, Duration::ZERO)
        } else {
            self.give_way(cx)
        }
    }

    /// The running thread has just got company.
    pub(super) fn shorten_slices(&mut self, cx: &mut Cx) {
        self.all[cx.thread].stride = first_stride(cx);
        cx.fuel.set_slice(first_stride(cx));
    }

    /// Sets the length of the next, and tells whether the turn is over.
    fn count_slice(&mut self, cx: &Cx, now: Duration) -> bool {
        let most = if self.count() == 1 { MOST_STRIDE_ALONE } else { MOST_STRIDE };
        let (turn, stride) = (&mut self.turn, &mut self.all[cx.thread].stride);
        if cx.settings.stress {
            // Uneven, so that every poll gets its turn.
            *stride = LEAST_STRIDE + (self.serial.wrapping_mul(0x9e37_79b9) >> 7) as u32 % 61;
            return true;
        }
        match now - turn.last {
            _ if turn.slices == 0 => turn.first = now,
            time if time < TURN / 8 => *stride = (*stride * 2).min(most),
            time if time > TURN => *stride = (*stride / 8).max(LEAST_STRIDE),
            _ => {}
        }
        (turn.last, turn.slices) = (now, turn.slices + 1);
        now - turn.first >= TURN || turn.slices >= MOST_SLICES
    }

    /// Wakes the threads whose time or whose device has come, and gives the time.
    pub(super) fn look_around(&mut self, cx: &mut Cx) -> Duration {
        let now = platform::uptime();
        self.switches = 0;
        self.expire_timers(now);
        if self.watching > 0 && (now - self.last_look >= TURN / 4 || cx.settings.stress) {
            self.await_devices(Duration::ZERO);
        }
        now
    }
}
