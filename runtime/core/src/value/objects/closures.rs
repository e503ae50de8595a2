//! The layout of procedures.

use std::cell::Cell;
use std::slice;

use super::Object;
use crate::machine::{Code, Cx};
use crate::value::{Kind, Value};

view! {
    /// Any procedure: a pointer to its [`Code`], then the values that it captured.
    Closure, as_closure
}

impl Closure {
    #[inline(always)]
    pub fn new(cx: &mut Cx, code: &'static Code, captured: &[Value]) -> Closure {
        let object = Object::allocate(cx, Kind::Closure, 1 + captured.len());
        // SAFETY: the object is new, and has room for the code and the values.
        unsafe {
            object.word::<&Code>(0).write(code);
            object.word::<Value>(1).copy_from_nonoverlapping(captured.as_ptr(), captured.len());
        }
        Closure(object.value(Kind::Closure))
    }

    #[inline(always)]
    pub fn from_fn(
        cx: &mut Cx,
        code: &'static Code,
        count: usize,
        mut captured: impl FnMut(usize) -> Value,
    ) -> Closure {
        let object = Object::allocate(cx, Kind::Closure, 1 + count);
        // SAFETY: the object is new, and has room for the code and the values.
        unsafe { object.word::<&Code>(0).write(code) };
        for index in 0..count {
            // SAFETY: as above.
            unsafe { object.word::<Value>(1 + index).write(captured(index)) };
        }
        Closure(object.value(Kind::Closure))
    }

    /// How many values it has captured.
    pub(crate) fn count(self) -> usize {
        self.cells().len()
    }

    #[inline(always)]
    pub fn code(self) -> &'static Code {
        // SAFETY: the first word of a closure, on the heap or static, is its code.
        unsafe { *self.object().word(0) }
    }

    #[inline(always)]
    fn cells<'a>(self) -> &'a [Cell<Value>] {
        // SAFETY: a closure's length counts its code and its values.
        unsafe { slice::from_raw_parts(self.object().word(1), self.object().header().length() - 1) }
    }

    #[inline(always)]
    pub fn captured(self, index: usize) -> Value {
        self.cells()[index].get()
    }

    pub(crate) fn first_captured(self) -> Option<Value> {
        self.cells().first().map(Cell::get)
    }

    /// As [`Closure::captured`], for an index that the compiler gave out.
    #[inline(always)]
    pub(crate) fn captured_unchecked(self, index: usize) -> Value {
        debug_assert!(index < self.cells().len());
        // SAFETY: the compiler makes each closure with all the values that its code reads.
        unsafe { *self.object().word(1 + index) }
    }

    #[inline(always)]
    pub fn set_captured(self, cx: &mut Cx, index: usize, value: Value) {
        cx.heap.store(&self.cells()[index], value);
    }
}
