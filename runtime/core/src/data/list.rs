//! Making and walking lists.

use super::spine::Spine;
use crate::machine::Cx;
use crate::value::{MultipleValues, Pair, Value};

impl Cx {
    #[inline(always)]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Value {
        Pair::new(self, car, cdr).value()
    }

    #[inline]
    pub fn list(&mut self, items: &[Value]) -> Value {
        self.list_onto(items, Value::NULL)
    }

    #[inline]
    pub fn list_onto(&mut self, items: &[Value], tail: Value) -> Value {
        items.iter().rev().fold(tail, |rest, &item| self.cons(item, rest))
    }

    /// What a procedure returns to return all of `values`.
    #[inline(always)]
    pub fn values(&mut self, values: &[Value]) -> Value {
        match *values {
            [value] => value,
            _ => MultipleValues::new(self, values).value(),
        }
    }
}

impl Value {
    /// The cars of a chain of pairs. It never ends if the chain is a cycle.
    #[inline]
    pub fn items(self) -> impl Iterator<Item = Value> + Clone {
        std::iter::successors(self.as_pair(), |pair| pair.cdr().as_pair()).map(Pair::car)
    }

    /// The length of a proper list; `None` for anything else, a cycle included.
    #[inline]
    pub fn list_length(self) -> Option<usize> {
        self.chain().filter(|&(_, end)| end == Value::NULL).map(|(length, _)| length)
    }

    pub fn is_circular(self) -> bool {
        self.chain().is_none()
    }

    /// The number of pairs in a chain and what ends it, if anything does.
    #[inline]
    fn chain(self) -> Option<(usize, Value)> {
        let mut spine = Spine::of(self);
        let length = spine.exhaust();
        spine.rest().as_pair().is_none().then_some((length, spine.rest()))
    }
}
