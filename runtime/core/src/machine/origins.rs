//! Where conditions were raised, for a program that asks.
//!
//! A weak table gives each the frames and extents of its first raise. That costs the same at any depth, and a program
//! that does not ask keeps no continuation alive by keeping a condition.

use super::{Code, Cx, Outcome, Procedure, Singleton, Site};
use crate::data::hashtable::{Equivalence, Table};
use crate::heap::Weakness;
use crate::value::Value;

type Backtrace = Vec<(Site, usize)>;

impl Cx {
    /// Notes each raise from now on.
    pub fn keep_origins(&mut self) -> Option<()> {
        if self.hook(Singleton::Origins).is_none() {
            let table = Table::new(self, Equivalence::Eq, Some(Weakness::Ephemeron), 0)?;
            self.swap_hook(Singleton::Origins, table.value());
        }
        Some(())
    }

    /// The calls that were under way when `payload` was first raised.
    pub fn origin(&self, payload: Value) -> Backtrace {
        let origin = self.origins().and_then(|table| table.get(self, payload));
        let origin = origin.unwrap_or(Value::NULL);
        match origin.as_pair() {
            Some(place) => self.backtrace_of(place.car(), place.cdr()),
            None => origin.as_foreign().cloned().unwrap_or_default(),
        }
    }

    /// For `raise-continuable`, which calls the handler without the driver.
    pub fn note_continuable_raise(&mut self, payload: Value) -> Outcome {
        static NOTE: Procedure = Procedure::new(&Code {
            name: "raise-continuable",
            args1: Some(|cx, _, payload| {
                cx.note_origin(payload, Cx::place);
                Some(Value::UNSPECIFIED)
            }),
            ..Code::NONE
        });
        match self.origins() {
            Some(_) => self.hand_over(NOTE.value(), &[payload]),
            None => Some(Value::UNSPECIFIED),
        }
    }

    pub(super) fn place(&mut self) -> Value {
        self.cons(self.registers.frames, self.registers.winders)
    }

    /// When memory is short, the frames must not be kept.
    pub(super) fn note_origin_briefly(&mut self, payload: Value) {
        self.note_origin(payload, |cx| cx.new_foreign(cx.backtrace()));
    }

    /// Only a record is taken to be a condition: a symbol or a number is raised from many places.
    pub(super) fn note_origin(&mut self, payload: Value, origin: fn(&mut Cx) -> Value) {
        let Some(table) = self.origins().filter(|_| payload.as_record().is_some()) else { return };
        if table.get(self, payload).is_none() {
            let origin = origin(self);
            table.set(self, payload, origin).unwrap_or_else(|| self.dismiss_fault());
        }
    }

    fn origins(&self) -> Option<Table> {
        Table::of(self.hook(Singleton::Origins)?)
    }
}
