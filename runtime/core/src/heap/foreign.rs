//! Rust values that Scheme holds, such as ports and syntax objects. Each is dropped when its
//! object is collected. The collector does not look inside them, so they must hold no `Value`.
//! The object itself may hold one, its companion.

use std::any::{Any, TypeId};
use std::rc::Rc;

use crate::machine::Cx;
use crate::value::{Kind, Object, Value, WORD};

/// So many new ones ask for a collection: their objects are tiny, but they need not be.
const YOUNG_LIMIT: usize = 4096;

/// Each heap object, with the Rust value that it stands for.
#[derive(Default)]
pub struct Foreigners {
    old: Vec<(Value, Rc<dyn Any>)>,
    young: Vec<(Value, Rc<dyn Any>)>,
}

impl Foreigners {
    pub(super) fn sweep_young(
        &mut self,
        survivor: impl Fn(Value) -> Option<Value>,
        is_young: impl Fn(Value) -> bool,
    ) {
        self.young.retain_mut(|(object, _)| survivor(*object).map(|it| *object = it).is_some());
        self.old.extend(self.young.extract_if(.., |(object, _)| !is_young(*object)));
    }

    pub(super) fn sweep_old(&mut self, survivor: impl Fn(Value) -> Option<Value>) {
        self.old.retain_mut(|(object, _)| survivor(*object).map(|it| *object = it).is_some());
    }
}

/// What a foreign object holds, so that it can be opened without the table.
#[derive(Clone, Copy)]
struct Handle {
    type_id: TypeId,
    payload: *const (),
}

/// The words that an object has for its handle, as `Header::value_words` counts them.
const HANDLE: usize = 3;
const _: () = assert!(size_of::<Handle>() <= HANDLE * WORD);

impl Value {
    /// The value that was made part of this foreign one.
    #[inline]
    pub fn companion(self) -> Option<Value> {
        let object = Object::of(self, Kind::Foreign)?;
        // SAFETY: `share_foreign` filled the word after the handle, if there is one.
        (object.header().length() > HANDLE).then(|| unsafe { *object.word(HANDLE) })
    }

    /// The type of the Rust value behind this one, if it has one.
    pub fn foreign_type(self) -> Option<TypeId> {
        // SAFETY: `share_foreign` wrote the handle.
        Some(unsafe { Object::of(self, Kind::Foreign)?.word::<Handle>(0).read_unaligned() }.type_id)
    }

    /// The Rust value behind this one, if it has one of type `T`. It is good as long as this is.
    #[inline]
    pub fn as_foreign<'a, T: Any>(self) -> Option<&'a T> {
        // SAFETY: `share_foreign` wrote the handle.
        let handle = unsafe { Object::of(self, Kind::Foreign)?.word::<Handle>(0).read_unaligned() };
        // SAFETY: the payload is a `T`, which the table keeps for as long as the object lives.
        (handle.type_id == TypeId::of::<T>()).then(|| unsafe { &*handle.payload.cast() })
    }
}

impl Cx {
    /// Makes a Scheme value of a Rust one.
    pub fn new_foreign<T: Any>(&mut self, payload: T) -> Value {
        self.share_foreign(Rc::new(payload), None)
    }

    /// The same for a Rust value with other owners. The collector keeps `companion` with it.
    pub fn share_foreign<T: Any>(&mut self, payload: Rc<T>, companion: Option<Value>) -> Value {
        let handle = Handle { type_id: TypeId::of::<T>(), payload: Rc::as_ptr(&payload).cast() };
        let object = Object::allocate(self, Kind::Foreign, HANDLE + companion.iter().len());
        // SAFETY: the object is new, and has room for these.
        unsafe {
            object.word::<Handle>(0).write_unaligned(handle);
            companion.inspect(|&value| object.word::<Value>(HANDLE).write(value));
        }
        let value = object.value(Kind::Foreign);
        self.heap.foreigners.young.push((value, payload));
        if self.heap.foreigners.young.len() > YOUNG_LIMIT {
            self.heap.request_collection();
        }
        value
    }

    /// Every Rust value of type `T` that has not been dropped yet.
    pub fn all_foreign<T: Any>(&self) -> impl Iterator<Item = Rc<T>> {
        let entries = self.heap.foreigners.old.iter().chain(&self.heap.foreigners.young);
        entries.filter_map(|(_, payload)| Rc::clone(payload).downcast().ok())
    }
}
