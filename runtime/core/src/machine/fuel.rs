//! Counting steps: for a Rust program that limits a call, for Chez Scheme's timer, and for the time slices
//! of threads.
//!
//! Code that counts takes one from a single word at each poll. That word holds the steps until the
//! nearest of the three runs out, and the rest of each is kept aside.
//!
//! A slice does not end in a standard library, whose code goes on by *grace* until the program's own next
//! polls. That is why no thread sees a hashtable or a mutex half changed.

use super::{Cx, Outcome, Singleton, Stop};
use crate::value::Value;

/// The most steps of grace, since a standard procedure may be given an endless job.
const MOST_GRACE: i64 = 1 << 25;

#[derive(Default)]
pub struct Fuel {
    /// Below zero, the running code pauses.
    pub(super) left: i32,
    /// The steps that standard code may take after those.
    grace: i32,
    /// What each count has beyond both.
    aside: Counts,
    /// Whether more steps must be asked for. If not, they are there for the taking.
    pub is_metered: bool,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    /// The steps that have been granted.
    steps: i64,
    /// Those of the timer, if it is running.
    ticks: Option<i64>,
    /// Those of the slice with its grace, if there are threads.
    slice: Option<i64>,
}

impl Counts {
    #[inline]
    fn plus(self, more: i64) -> Counts {
        let add = |count| count + more;
        Counts { steps: add(self.steps), ticks: self.ticks.map(add), slice: self.slice.map(add) }
    }
}

impl Fuel {
    pub fn grant(&mut self, steps: i32) {
        self.divide(Counts { steps: steps.into(), ..self.counts() });
    }

    /// The steps that have been granted and not taken.
    pub fn granted(&self) -> i64 {
        self.counts().steps
    }

    /// Takes `steps` from those, and gives how many it was short of.
    pub fn spend(&mut self, steps: i64) -> i64 {
        let old = self.counts();
        self.divide(Counts { steps: (old.steps - steps).max(0), ..old });
        (steps - old.steps).max(0)
    }

    /// Starts the timer, or stops it, and gives the ticks that it had left.
    pub fn set_timer(&mut self, ticks: Option<i64>) -> Option<i64> {
        let old = self.counts();
        self.divide(Counts { ticks, ..old });
        old.ticks
    }

    /// Has the scheduler called after so many steps.
    #[inline]
    pub fn set_slice(&mut self, steps: u32) {
        self.divide(Counts { slice: Some(i64::from(steps) + MOST_GRACE), ..self.counts() });
    }

    #[inline]
    fn counts(&self) -> Counts {
        self.aside.plus(i64::from(self.left.max(0)) + i64::from(self.grace))
    }

    #[inline]
    fn divide(&mut self, counts: Counts) {
        let Counts { steps, ticks, slice } = counts;
        let nearest = steps.min(ticks.unwrap_or(steps)).min(slice.unwrap_or(steps));
        let left = slice.map_or(nearest, |slice| (slice - MOST_GRACE).clamp(0, nearest));
        (self.left, self.grace) = (left as i32, (nearest - left) as i32);
        self.aside = counts.plus(-nearest);
    }
}

impl Cx {
    /// As [`Cx::poll`], for code whose steps are counted.
    #[inline(always)]
    pub fn step(&mut self) -> bool {
        self.fuel.left -= 1;
        self.fuel.left < 0 || self.poll()
    }

    /// The same for the code of a standard library.
    #[inline(always)]
    pub fn standard_step(&mut self) -> bool {
        self.step() && !self.goes_on_by_grace()
    }

    /// Whether standard code may go on, although its step has failed.
    #[inline(always)]
    pub fn goes_on_by_grace(&mut self) -> bool {
        crate::hint::unlikely();
        if self.fuel.left >= 0 || self.fuel.grace == 0 {
            return false;
        }
        (self.fuel.left, self.fuel.grace) = (0, self.fuel.grace - 1);
        !self.poll()
    }

    /// Stops the timer until the continuation goes on, since each thread has its own. The native stack is empty.
    #[inline]
    pub fn suspend_timer(&mut self) {
        fn restart(cx: &mut Cx, value: Value, &[ticks, handler]: &[Value; 2]) -> Outcome {
            cx.swap_hook(Singleton::TimerHandler, handler);
            cx.fuel.set_timer(ticks.as_fixnum());
            Some(value)
        }
        if self.fuel.aside.ticks.is_some()
            && let Some(ticks) = self.fuel.set_timer(None)
        {
            let handler = self.swap_hook(Singleton::TimerHandler, Value::FALSE);
            self.push(restart, &[Value::fixnum(ticks), handler]);
        }
    }

    /// For the driver, when the count has run out. It gives a value for the continuation.
    #[cold]
    pub(super) fn refuel(&mut self) -> Result<Value, Stop> {
        let Counts { steps, ticks, .. } = self.fuel.counts();
        if ticks == Some(0) {
            self.fuel.set_timer(None);
            return Ok(self.interrupt(Singleton::TimerHandler, Value::UNSPECIFIED));
        } else if let Some(scheduler) = self.scheduler.filter(|_| steps > 0) {
            scheduler.end_slice(self);
        } else if self.fuel.is_metered {
            return Err(Stop::Asked(Value::FALSE));
        } else {
            self.fuel.grant(i32::MAX);
        }
        Ok(Value::UNSPECIFIED)
    }
}

#[cfg(test)]
mod tests {
    use super::Fuel;

    #[test]
    fn the_timer_and_the_limit_count_the_same_steps() {
        let mut fuel = Fuel::default();
        fuel.grant(100);
        assert_eq!((fuel.set_timer(Some(250)), fuel.left), (None, 100));
        fuel.left = -1;
        fuel.grant(1000);
        assert_eq!(fuel.left, 150);
        fuel.left -= 50;
        assert_eq!((fuel.set_timer(None), fuel.left), (Some(100), 950));
    }

    #[test]
    fn the_grace_after_a_slice_is_within_the_limit() {
        let mut fuel = Fuel::default();
        fuel.grant(100);
        fuel.set_slice(30);
        assert_eq!((fuel.left, fuel.grace), (30, 70));
        (fuel.left, fuel.grace) = (-1, 60);
        fuel.set_slice(500);
        assert_eq!((fuel.left, fuel.grace, fuel.granted()), (60, 0, 60));
    }
}
