//! Rust values that Scheme holds, such as ports and syntax objects. Each is dropped when its
//! object is collected. The collector does not look inside them, so they must hold no `Value`.

use std::any::Any;
use std::rc::Rc;

use crate::machine::Cx;
use crate::value::{Kind, Object, Value};

/// So many new ones ask for a collection: their objects are tiny, but they need not be.
const YOUNG_LIMIT: usize = 4096;

#[derive(Default)]
pub(crate) struct Foreigners {
    /// The heap object and the Rust value; the object holds its own index here.
    entries: Vec<Option<(Value, Rc<dyn Any>)>>,
    free: Vec<usize>,
    young: Vec<usize>,
}

impl Foreigners {
    pub(super) fn sweep(&mut self, major: bool, survivor: impl Fn(Value) -> Option<Value>) {
        if major {
            self.young = (0..self.entries.len()).collect();
        }
        for index in self.young.drain(..) {
            let Some((object, _)) = &mut self.entries[index] else { continue };
            if let Some(moved) = survivor(*object) {
                *object = moved;
            } else {
                self.entries[index] = None;
                self.free.push(index);
            }
        }
    }
}

impl Cx {
    /// Makes a Scheme value of a Rust one.
    pub fn new_foreign(&mut self, payload: Rc<dyn Any>) -> Value {
        let object = Object::allocate(self, Kind::Foreign, 1);
        let table = &mut self.heap.foreigners;
        let index = table.free.pop().unwrap_or_else(|| {
            table.entries.push(None);
            table.entries.len() - 1
        });
        // SAFETY: the object is new, and one word long.
        unsafe { object.word::<usize>(0).write(index) };
        let value = object.value(Kind::Foreign);
        table.entries[index] = Some((value, payload));
        table.young.push(index);
        if table.young.len() > YOUNG_LIMIT {
            self.heap.request_collection();
        }
        value
    }

    /// The Rust value behind `value`, if it has one of type `T`.
    #[inline]
    pub fn foreign<T: Any>(&self, value: Value) -> Option<Rc<T>> {
        // SAFETY: `new_foreign` wrote the index.
        let index = unsafe { *Object::of(value, Kind::Foreign)?.word::<usize>(0) };
        let (_, payload) = self.heap.foreigners.entries[index].as_ref()?;
        Rc::clone(payload).downcast().ok()
    }

    /// Every Rust value of type `T` that has not been dropped yet.
    pub fn all_foreign<T: Any>(&self) -> impl Iterator<Item = Rc<T>> {
        let entries = self.heap.foreigners.entries.iter().flatten();
        entries.filter_map(|(_, payload)| Rc::clone(payload).downcast().ok())
    }
}
