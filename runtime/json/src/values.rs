//! The two consumers of the parser's events: one builds a whole value, and one gives each event to
//! Scheme.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Pair, Symbol, Value, Vector};

use crate::parser::{Consumer, Container, Event};
use crate::problem::Problem;
use crate::{numbers, strings};

/// The items of the arrays and objects that are open, as one stack. An object's are its keys and
/// values in turn.
///
/// The collector may run between two pieces of text. So after each piece the items are *spilled* to
/// a list in the heap, from which each comes back only when its container closes.
#[derive(Default)]
pub struct Stack {
    /// The height at which each container begins.
    starts: Vec<usize>,
    spilled: usize,
    /// The items above those.
    top: Vec<Value>,
}

pub struct Builder<'a> {
    pub cx: &'a mut Cx,
    pub stack: &'a mut Stack,
    /// Its car is the list of the spilled items, with the last first.
    pub spill: Pair,
    pub scratch: &'a mut Vec<char>,
}

impl Builder<'_> {
    pub fn spill(&mut self) {
        self.stack.spilled += self.stack.top.len();
        let push = |list, item| self.cx.cons(item, list);
        let list = self.stack.top.drain(..).fold(self.spill.car(), push);
        self.spill.set_car(self.cx, list);
    }

    /// Brings back the items from `height` on.
    #[cold]
    fn unspill(&mut self, height: usize) {
        let (top, mut list) = (&mut self.stack.top, self.spill.car());
        top.reverse();
        while self.stack.spilled > height
            && let Some(pair) = list.as_pair()
        {
            top.push(pair.car());
            (list, self.stack.spilled) = (pair.cdr(), self.stack.spilled - 1);
        }
        top.reverse();
        self.spill.set_car(self.cx, list);
    }

    fn close(&mut self, container: Container) -> Result<Value, Problem> {
        let start = self.stack.starts.pop().unwrap_or_default();
        if start < self.stack.spilled {
            self.unspill(start);
        }
        let (cx, start) = (&mut *self.cx, start - self.stack.spilled);
        let items = &self.stack.top[start..];
        cx.reserve(items.len(), 2 * size_of::<Value>()).ok_or(Problem::NoRoom)?;
        let value = match container {
            Container::Array => Vector::new(cx, items).value(),
            Container::Object => {
                items.as_chunks().0.iter().rfold(Value::NULL, |list, &[key, value]| {
                    let entry = cx.cons(key, value);
                    cx.cons(entry, list)
                })
            }
        };
        self.stack.top.truncate(start);
        Ok(value)
    }
}

impl Consumer for Builder<'_> {
    #[inline(always)]
    fn take(&mut self, event: Event) -> Result<Option<Value>, Problem> {
        let value = match event {
            Event::Open(_) => {
                self.stack.starts.push(self.stack.spilled + self.stack.top.len());
                return Ok(None);
            }
            Event::Close(container) => self.close(container)?,
            Event::Key(quoted) => strings::key(self.cx, quoted, self.scratch)?,
            Event::String(quoted) => strings::string(self.cx, quoted, self.scratch)?,
            Event::Number(text) => numbers::number(self.cx, text)?,
            Event::Literal(literal) => literal.value(self.cx),
        };
        if self.stack.starts.is_empty() {
            return Ok(Some(value));
        }
        self.stack.top.push(value);
        Ok(None)
    }

    fn abandon(&mut self) {
        *self.stack = Stack::default();
        self.spill.set_car(self.cx, Value::NULL);
    }
}

/// Gives the events as `json-generator` does.
pub struct Relay<'a> {
    pub cx: &'a mut Cx,
    pub scratch: &'a mut Vec<char>,
}

impl Consumer for Relay<'_> {
    fn take(&mut self, event: Event) -> Result<Option<Value>, Problem> {
        let mut symbol = |name| Symbol::intern(self.cx, name).value();
        Ok(Some(match event {
            Event::Open(Container::Array) => symbol("array-start"),
            Event::Open(Container::Object) => symbol("object-start"),
            Event::Close(Container::Array) => symbol("array-end"),
            Event::Close(Container::Object) => symbol("object-end"),
            Event::Key(quoted) | Event::String(quoted) => {
                strings::string(self.cx, quoted, self.scratch)?
            }
            Event::Number(text) => numbers::number(self.cx, text)?,
            Event::Literal(literal) => literal.value(self.cx),
        }))
    }
}
