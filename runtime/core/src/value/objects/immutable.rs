//! The flag of a vector, string, bytevector or box that cannot be changed.

use super::{Bytevector, Object, Text, ValueBox, Vector};
use crate::machine::Cx;
use crate::value::{Header, Value};

macro_rules! freezable {
    ($($name:ident $expected:literal,)*) => {$(
        impl $name {
            #[inline(always)]
            pub fn is_mutable(self) -> bool {
                !self.object().header().has(Header::IMMUTABLE)
            }

            /// Every primitive that changes one asks this first.
            #[inline(always)]
            pub fn check_mutable(self, cx: &mut Cx) -> Option<()> {
                if self.is_mutable() { Some(()) } else { cx.wrong_type($expected, self.0) }
            }
        }
    )*};
}

freezable! {
    Vector "a mutable vector",
    Text "a mutable string",
    Bytevector "a mutable bytevector",
    ValueBox "a mutable box",
}

impl Value {
    fn freezable(self) -> Option<Object> {
        let sequence = self.as_vector().map(Vector::object).or(self.as_text().map(Text::object));
        sequence
            .or(self.as_bytevector().map(Bytevector::object))
            .or(self.as_box().map(ValueBox::object))
    }

    #[inline]
    pub fn is_immutable(self) -> bool {
        self.freezable().is_some_and(|object| object.header().has(Header::IMMUTABLE))
    }

    pub fn freeze(self) {
        if let Some(object) = self.freezable() {
            // SAFETY: these kinds are on the heap, and the flag has no bearing on their layout.
            unsafe { *object.0 |= Header::IMMUTABLE };
        }
    }
}
