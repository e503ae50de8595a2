//! How deep a sample may look, so that a deep recursion is slowed no more than any other program.
//!
//! The program earns frames as it runs, and a walk spends them. After one that has run out, the walks are
//! short until enough is saved for one twice as long. So some samples reach the bottom at any depth.

use std::time::Duration;

/// A frame takes some 20 ns to walk.
const EARNING_TIME: Duration = Duration::from_nanos(700);
const SHORT_WALK: usize = 256;
/// What there is at the start, and the most that is saved without need.
const RESERVE: usize = 250_000;

pub struct Allowance {
    saved: usize,
    /// What the next long walk waits for.
    wanted: usize,
}

impl Allowance {
    pub fn new() -> Allowance {
        Allowance { saved: RESERVE, wanted: 0 }
    }

    /// How many frames may be walked, now that the program has run for `time` more.
    pub fn after(&mut self, time: Duration) -> usize {
        let earned = (time.as_nanos() / EARNING_TIME.as_nanos()) as usize;
        self.saved = (self.saved + earned).min(RESERVE.max(self.wanted));
        if self.saved >= self.wanted { self.saved.max(SHORT_WALK) } else { SHORT_WALK }
    }

    pub fn spend(&mut self, frames: usize, has_run_out: bool) {
        if frames > SHORT_WALK {
            self.wanted = if has_run_out { 2 * frames } else { frames };
        }
        self.saved = self.saved.saturating_sub(frames);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_depth_is_reached_now_and_then_at_a_bounded_cost() {
        let (period, samples) = (Duration::from_millis(4), 5000);
        for depth in [10, 3000, 50_000, 2_000_000] {
            let (mut allowance, mut walked, mut whole) = (Allowance::new(), 0, 0);
            for _ in 0..samples {
                let allowed = allowance.after(period);
                allowance.spend(depth.min(allowed), depth >= allowed);
                (walked, whole) = (walked + depth.min(allowed), whole + u32::from(depth < allowed));
            }
            assert!(if depth <= 3000 { whole == samples } else { whole >= 5 }, "{depth}: {whole}");
            assert!(EARNING_TIME * walked.saturating_sub(RESERVE) as u32 <= period * samples);
        }
    }
}
