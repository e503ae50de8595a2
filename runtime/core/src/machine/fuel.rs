//! Counting steps: for a Rust program that limits a call, and for Chez Scheme's timer.
//!
//! Code that counts takes one from a single word at each poll. That word holds the steps until the
//! nearer of the two runs out, and the rest of each is kept aside.

use super::{Cx, Singleton, Stop};
use crate::value::Value;

#[derive(Default)]
pub struct Fuel {
    /// Below zero, the running code pauses.
    pub(super) left: i32,
    /// The steps that have been granted beyond those.
    reserve: i64,
    /// The same for the timer, if it is running.
    timer: Option<i64>,
    /// Whether more steps must be asked for. If not, they are there for the taking.
    pub is_metered: bool,
}

impl Fuel {
    pub fn grant(&mut self, steps: i32) {
        self.divide(steps.into(), self.ticks());
    }

    /// The steps that have been granted and not taken.
    pub fn granted(&self) -> i64 {
        self.reserve + self.unspent()
    }

    /// Takes `steps` from those, and gives how many it was short of.
    pub fn spend(&mut self, steps: i64) -> i64 {
        let granted = self.granted();
        self.divide((granted - steps).max(0), self.ticks());
        (steps - granted).max(0)
    }

    /// Starts the timer, or stops it, and gives the ticks that it had left.
    pub fn set_timer(&mut self, ticks: Option<i64>) -> Option<i64> {
        let old = self.ticks();
        self.divide(self.granted(), ticks);
        old
    }

    fn unspent(&self) -> i64 {
        self.left.max(0).into()
    }

    fn ticks(&self) -> Option<i64> {
        Some(self.timer? + self.unspent())
    }

    fn divide(&mut self, steps: i64, ticks: Option<i64>) {
        let nearer = ticks.map_or(steps, |ticks| ticks.min(steps));
        (self.left, self.reserve) = (nearer as i32, steps - nearer);
        self.timer = ticks.map(|ticks| ticks - nearer);
    }
}

impl Cx {
    /// For the driver, when the count has run out. It gives a value for the continuation.
    #[cold]
    pub(super) fn refuel(&mut self) -> Result<Value, Stop> {
        if self.fuel.ticks() == Some(0) {
            self.fuel.set_timer(None);
            return Ok(self.interrupt(Singleton::TimerHandler, Value::UNSPECIFIED));
        } else if self.fuel.is_metered {
            return Err(Stop::Asked(Value::FALSE));
        }
        self.fuel.grant(i32::MAX);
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
}
