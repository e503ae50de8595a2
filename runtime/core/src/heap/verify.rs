//! The heap check of the stress setting. It stops at a fault of the runtime or the compiler while
//! the cause is still near.

use std::ptr::with_exposed_provenance_mut;

use super::collect::shape;
use super::{Heap, Roots};
use crate::value::{Header, Kind, Tag, Value};

impl Heap {
    /// Checks that every pointer leads to the start of an object that fits its tag. A store that
    /// missed the write barrier, or a value kept across a collection, leaves one that does not.
    pub(super) fn verify(&self, roots: &mut impl Roots) {
        let mut objects: Vec<*mut u64> = self.large.addresses().collect();
        for mut range in self.small_objects() {
            while !range.is_empty() {
                let address = with_exposed_provenance_mut(range.start);
                objects.push(address);
                // SAFETY: these ranges hold filled objects, end to end.
                range.start += unsafe { shape(address) }.0;
            }
        }
        objects.sort_unstable();

        let check = |value: Value| assert!(is_sound(value, &objects), "corrupt heap: {value:?}");
        roots.for_each(|root| check(*root));
        for &object in &objects {
            // SAFETY: it is the start of an object, and these of its words hold values.
            unsafe { shape(object).1.for_each(|word| check(*object.add(word).cast::<Value>())) };
        }
    }

    /// Overwrites the part of eden that was in use, so that a stale pointer cannot seem to work.
    pub(super) fn poison_nursery(&mut self) {
        let start = self.nursery.eden().start;
        // SAFETY: a collection has just moved everything out of it.
        unsafe { with_exposed_provenance_mut::<u8>(start).write_bytes(0xde, self.top - start) };
    }
}

fn is_sound(value: Value, objects: &[*mut u64]) -> bool {
    if !value.is_pointer() {
        return Value::from_immediate_bits(value.bits()).is_some();
    }
    let on_heap = objects.binary_search(&value.address()).is_ok();
    if !on_heap && !value.has_tag(Tag::Closure) {
        return false;
    }
    // SAFETY: it is an object's start, or by its tag a static procedure.
    match Header::in_word(unsafe { *value.address() }) {
        None => value.has_tag(Tag::Pair),
        Some(header) if header.is(Kind::Closure) => {
            value.has_tag(Tag::Closure) && on_heap != header.has(Header::STATIC)
        }
        Some(header) if header.is(Kind::Vector) => value.has_tag(Tag::Vector),
        Some(_) => value.has_tag(Tag::Other),
    }
}
