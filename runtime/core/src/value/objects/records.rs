//! The layouts of records and their types.

use std::cell::Cell;

use super::Object;
use crate::machine::Cx;
use crate::value::{Kind, Value};

view! {
    /// `parent` is a record type or `#f`; `size` counts the parent's fields too; `field_names` is a
    /// vector of its own fields' names; `traits` is whatever its definition wants to keep; `uid`
    /// is the symbol that stands for it in every heap, or `#f`.
    RecordType, as_record_type
}
fields!(RecordType { 0: name, 1: parent, 2: size, 3: field_names, 4: traits, 5: uid });

impl RecordType {
    #[inline(always)]
    pub(crate) fn parent_type(self) -> Option<RecordType> {
        self.parent().is_true().then_some(RecordType(self.parent()))
    }

    /// For a type that is being decoded, whose parts may refer back to it.
    pub(crate) fn fill(self, cx: &mut Cx, parent: Value, field_names: Value, traits: Value) {
        for (index, value) in [(1, parent), (3, field_names), (4, traits)] {
            // SAFETY: these are three of the words that `new` filled.
            cx.heap.store(unsafe { &*self.object().word(index) }, value);
        }
    }
}

view! {
    /// Its type, then its fields.
    Record, as_record
}

impl Record {
    #[inline(always)]
    pub fn new(cx: &mut Cx, record_type: RecordType, fields: &[Value]) -> Record {
        Record(Object::with(cx, Kind::Record, &[record_type.0], fields))
    }

    #[inline(always)]
    pub fn record_type(self) -> RecordType {
        // SAFETY: `new` put a record type in the first word.
        RecordType(unsafe { *self.object().word(0) })
    }

    /// A write to it goes through the heap's barrier.
    #[inline(always)]
    pub(crate) fn field<'a>(self, index: usize) -> Option<&'a Cell<Value>> {
        // SAFETY: a record's length counts its type and its fields.
        self.object()
            .header()
            .has_more_than(index.saturating_add(1))
            .then(|| unsafe { &*self.object().word(1 + index) })
    }

    /// For an index that the compiler knows the record's type to have.
    #[inline(always)]
    pub(crate) fn field_unchecked<'a>(self, index: usize) -> &'a Cell<Value> {
        debug_assert!(self.field(index).is_some());
        // SAFETY: a record has all the fields of its type.
        unsafe { &*self.object().word(1 + index) }
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<Value> {
        self.field(index).map(Cell::get)
    }

    /// Does nothing, and gives `None`, if `index` is out of range.
    #[inline(always)]
    pub fn set(self, cx: &mut Cx, index: usize, value: Value) -> Option<()> {
        self.field(index).map(|cell| cx.heap.store(cell, value))
    }
}
