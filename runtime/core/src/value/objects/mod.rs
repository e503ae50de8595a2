//! Typed views of heap objects: every layout is stated here, but a frame's.
//!
//! A view is a [`Value`] whose tag and kind have been checked. The `unsafe` blocks below all rest on
//! that check, and on the crate's rule that no value is kept across a collection. Slices of an
//! object's contents are good for as long as the value is.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::slice;

use super::{Header, Kind, Tag, Value};
use crate::hint::unlikely;
use crate::machine::Cx;

/// Any object with a header.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Object(*mut u64);

impl Object {
    /// Allocates an object. The caller fills it before anything else reads it.
    #[inline(always)]
    pub fn allocate(cx: &mut Cx, kind: Kind, length: usize) -> Object {
        Object(cx.heap.allocate_object(Header::new(kind, length)))
    }

    #[inline(always)]
    pub fn of(value: Value, kind: Kind) -> Option<Object> {
        let object = Object(value.untag(kind.tag()));
        let matches =
            value.has_tag(kind.tag()) && (kind.tag() != Tag::Other || object.header().is(kind));
        matches.then_some(object)
    }

    #[inline(always)]
    pub fn value(self, kind: Kind) -> Value {
        // SAFETY: callers name the kind that the object was made or checked with.
        unsafe { Value::pointer(self.0, kind.tag()) }
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        // SAFETY: an object begins with its header.
        Header(unsafe { *self.0 })
    }

    /// The address of the word `index` places after the header.
    #[inline(always)]
    pub fn word<T>(self, index: usize) -> *mut T {
        self.0.wrapping_add(1 + index).cast()
    }

    /// # Safety
    /// The object's length counts initialised elements of type `T`.
    #[inline(always)]
    unsafe fn elements<'a, T>(self) -> &'a [T] {
        // SAFETY: by the caller's promise.
        unsafe { slice::from_raw_parts(self.word(0), self.header().length()) }
    }

    /// A new object of `head` and then `tail`. `T` is the element type of `kind`.
    #[inline(always)]
    fn with<T: Copy>(cx: &mut Cx, kind: Kind, head: &[T], tail: &[T]) -> Value {
        let object = Object::allocate(cx, kind, head.len() + tail.len());
        let start = object.word::<T>(0);
        // SAFETY: the object is new, and has room for both parts.
        unsafe {
            start.copy_from_nonoverlapping(head.as_ptr(), head.len());
            start.add(head.len()).copy_from_nonoverlapping(tail.as_ptr(), tail.len());
        }
        object.value(kind)
    }

    /// A new object of `length` elements from `element`. `T` is the element type of `kind`.
    #[inline(always)]
    fn build<T>(
        cx: &mut Cx,
        kind: Kind,
        length: usize,
        mut element: impl FnMut(usize) -> T,
    ) -> Value {
        let object = Object::allocate(cx, kind, length);
        for index in 0..length {
            // SAFETY: the object is new, and has room for `length` elements.
            unsafe { object.word::<T>(0).add(index).write(element(index)) };
        }
        object.value(kind)
    }
}

/// Declares a view, with `Value::$cast` to get it.
macro_rules! view {
    ($(#[$doc:meta])* $name:ident, $cast:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub struct $name(Value);

        impl $name {
            #[inline(always)]
            pub fn value(self) -> Value {
                self.0
            }

            /// For a value that the compiler knows to be one.
            #[inline(always)]
            #[allow(dead_code, reason = "it knows that of some kinds only")]
            pub fn assume(value: Value) -> $name {
                debug_assert!(value.$cast().is_some());
                $name(value)
            }

            #[inline(always)]
            fn object(self) -> Object {
                Object(self.0.untag(Kind::$name.tag()))
            }
        }

        impl Value {
            #[inline(always)]
            pub fn $cast(self) -> Option<$name> {
                Object::of(self, Kind::$name).map(|_| $name(self))
            }
        }
    };
}

/// Gives a view of a fixed number of values a getter for each.
macro_rules! fields {
    ($name:ident { $($index:literal: $field:ident),* }) => {
        impl $name {
            #[inline(always)]
            pub fn new(cx: &mut Cx, $($field: Value),*) -> $name {
                $name(Object::with(cx, Kind::$name, &[$($field),*], &[]))
            }

            $(#[inline(always)]
            pub fn $field(self) -> Value {
                // SAFETY: `new` filled this word.
                unsafe { *self.object().word($index) }
            })*
        }
    };
}

/// Gives a view of a sequence its constructors and length.
macro_rules! sequence {
    ($name:ident of $element:ty) => {
        impl $name {
            #[inline(always)]
            pub fn new(cx: &mut Cx, elements: &[$element]) -> $name {
                $name(Object::with(cx, Kind::$name, elements, &[]))
            }

            /// If a program chose `length`, ask [`Cx::reserve`] first.
            #[inline(always)]
            pub fn from_fn(
                cx: &mut Cx,
                length: usize,
                element: impl FnMut(usize) -> $element,
            ) -> $name {
                $name(Object::build(cx, Kind::$name, length, element))
            }

            /// A new sequence of all the `parts`, in order.
            pub fn concatenate(cx: &mut Cx, parts: &[&[Cell<$element>]]) -> $name {
                let length = parts.iter().map(|part| part.len()).sum();
                let object = Object::allocate(cx, Kind::$name, length);
                let mut next = object.word::<$element>(0);
                for part in parts {
                    // SAFETY: the object is new, and has room for all the parts.
                    unsafe {
                        next.copy_from_nonoverlapping(part.as_ptr().cast(), part.len());
                        next = next.add(part.len());
                    }
                }
                $name(object.value(Kind::$name))
            }

            #[inline(always)]
            pub fn cells<'a>(self) -> &'a [Cell<$element>] {
                // SAFETY: these are the elements of this kind, and `Cell` allows their aliasing.
                unsafe { self.object().elements() }
            }

            #[inline(always)]
            pub fn len(self) -> usize {
                self.object().header().length()
            }

            pub fn is_empty(self) -> bool {
                self.len() == 0
            }

            #[inline(always)]
            pub fn get(self, index: usize) -> Option<$element> {
                self.cells().get(index).map(Cell::get)
            }

            pub fn iter(
                self,
            ) -> impl DoubleEndedIterator<Item = $element> + ExactSizeIterator + Clone {
                self.cells().iter().map(Cell::get)
            }
        }
    };
}

// After the macros, which they use.
mod closures;
mod immutable;
mod records;

pub use closures::Closure;
pub use records::{Record, RecordType};

/// Copies characters or bytes between slices of one length, which may overlap.
pub fn copy_cells<T: Copy + Into<u32>>(to: &[Cell<T>], from: &[Cell<T>]) {
    assert_eq!(to.len(), from.len());
    // SAFETY: the lengths are equal, and cells may be written through a shared reference.
    unsafe { to.as_ptr().cast_mut().copy_from(from.as_ptr(), from.len()) }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Pair(Value);

impl Value {
    #[inline(always)]
    pub fn as_pair(self) -> Option<Pair> {
        self.has_tag(Tag::Pair).then_some(Pair(self))
    }
}

impl Pair {
    #[inline(always)]
    pub fn new(cx: &mut Cx, car: Value, cdr: Value) -> Pair {
        let address = cx.heap.allocate(size_of::<[Value; 2]>());
        // SAFETY: the two words are new, and are filled before the pointer is made.
        unsafe {
            address.cast::<[Value; 2]>().write([car, cdr]);
            Pair(Value::pointer(address, Tag::Pair))
        }
    }

    /// A few new pairs, of `items` before `tail`, for the price of one allocation.
    #[inline(always)]
    pub(crate) fn chain<const N: usize>(cx: &mut Cx, items: [Value; N], tail: Value) -> Value {
        const { assert!(0 < N && N <= 4) };
        let pairs = cx.heap.allocate(N * size_of::<[Value; 2]>()).cast::<[Value; 2]>();
        // SAFETY: there is a new pair for each item, and all are filled before anything reads them.
        unsafe {
            let pair = |index: usize| Value::pointer(pairs.add(index).cast(), Tag::Pair);
            // Not a loop, which LLVM would have to unroll for each use.
            macro_rules! fill {
                ($($index:literal)*) => {$(
                    if let Some(&item) = items.get($index) {
                        pairs.add($index).write([item, if $index + 1 < N { pair($index + 1) } else { tail }]);
                    }
                )*};
            }
            fill!(0 1 2 3);
            pair(0)
        }
    }

    /// For a value that the compiler knows to be one.
    #[inline(always)]
    pub(crate) fn assume(value: Value) -> Pair {
        debug_assert!(value.as_pair().is_some());
        Pair(value)
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        self.0
    }

    /// A write to one goes through the heap's barrier.
    #[inline(always)]
    pub(crate) fn cells<'a>(self) -> &'a [Cell<Value>; 2] {
        // SAFETY: only `new` makes this tag, for two filled words.
        unsafe { &*self.0.untag(Tag::Pair).cast() }
    }

    #[inline(always)]
    pub fn car(self) -> Value {
        self.cells()[0].get()
    }

    #[inline(always)]
    pub fn cdr(self) -> Value {
        self.cells()[1].get()
    }

    #[inline(always)]
    pub fn set_car(self, cx: &mut Cx, value: Value) {
        cx.heap.store(&self.cells()[0], value);
    }

    #[inline(always)]
    pub fn set_cdr(self, cx: &mut Cx, value: Value) {
        cx.heap.store(&self.cells()[1], value);
    }
}

view! {
    /// Its cells are for reading: a write goes through [`Vector::set`], which tells the collector.
    Vector, as_vector
}
sequence!(Vector of Value);

impl Vector {
    /// Does nothing, and gives `None`, if `index` is out of range.
    #[inline(always)]
    pub fn set(self, cx: &mut Cx, index: usize, value: Value) -> Option<()> {
        self.cells().get(index).map(|cell| cx.heap.store(cell, value))
    }
}

view! {
    /// A Scheme string: four bytes a character, so that indexing takes constant time.
    Text, as_text
}
sequence!(Text of char);

impl Text {
    pub fn from_str(cx: &mut Cx, text: &str) -> Text {
        let mut chars = text.chars();
        Text::from_fn(cx, text.chars().count(), |_| chars.next().unwrap_or_default())
    }
}

view!(Bytevector, as_bytevector);
sequence!(Bytevector of u8);

view! {
    /// What a procedure returns in place of a value when it returns none, or several.
    MultipleValues, as_multiple_values
}
sequence!(MultipleValues of Value);

view!(Symbol, as_symbol);

impl Symbol {
    /// The one symbol with this name.
    pub fn intern(cx: &mut Cx, name: &str) -> Symbol {
        if let Some(symbol) = cx.heap.symbols.get(name) {
            return symbol;
        }
        // Born old, so that minor collections can ignore the symbol table.
        let object = Object(cx.heap.allocate_old(Header::new(Kind::Symbol, name.len())));
        // SAFETY: the object is new, and has room for the name.
        unsafe { object.word::<u8>(0).copy_from_nonoverlapping(name.as_ptr(), name.len()) };
        let symbol = Symbol(object.value(Kind::Symbol));
        cx.heap.symbols.insert(symbol);
        symbol
    }

    /// One that the symbol table does not know.
    pub(crate) fn uninterned(cx: &mut Cx, name: &str) -> Symbol {
        Symbol(Object::with(cx, Kind::Symbol, name.as_bytes(), &[]))
    }

    /// What it is interned under. For people and programs there is [`Symbol::spelling`].
    pub fn name<'a>(self) -> &'a str {
        // SAFETY: these bytes were copied from a `str`, and nothing changes them.
        unsafe { str::from_utf8_unchecked(self.object().elements()) }
    }

    /// Whether it cannot be made again from its name, once it is gone.
    pub(crate) fn is_secret(self) -> bool {
        self.object().header().has(Header::SECRET)
    }

    pub(crate) fn set_secret(self, is_secret: bool) {
        let others = self.object().header().0 & !Header::SECRET;
        // SAFETY: a symbol is on the heap, and this flag has no bearing on its layout.
        unsafe { *self.object().0 = if is_secret { others | Header::SECRET } else { others } };
    }
}

impl Value {
    #[inline(always)]
    pub fn flonum(cx: &mut Cx, x: f64) -> Value {
        #[cold]
        #[inline(never)]
        fn boxed(cx: &mut Cx, x: f64) -> Value {
            Object::with(cx, Kind::Flonum, &[x], &[])
        }
        Value::immediate_flonum(x).unwrap_or_else(|| boxed(cx, x))
    }

    #[inline(always)]
    pub fn as_flonum(self) -> Option<f64> {
        // SAFETY: a boxed flonum holds one float.
        let boxed = || Object::of(self, Kind::Flonum).map(|object| unsafe { *object.word(0) });
        self.as_immediate_flonum().or_else(|| {
            unlikely();
            boxed()
        })
    }

    /// For a value that the compiler knows to be a flonum.
    #[inline(always)]
    pub(crate) fn assume_flonum(self) -> f64 {
        debug_assert!(self.as_flonum().is_some());
        // SAFETY: one that is not in the word is boxed, and its box holds one float.
        self.as_immediate_flonum()
            .unwrap_or_else(|| unsafe { *Object(self.untag(Tag::Other)).word(0) })
    }
}

view! {
    /// An integer outside the fixnum range: a sign word, then the limbs of its magnitude.
    Bignum, as_bignum
}

impl Bignum {
    /// `limbs` has the least significant first, and does not end in zero.
    #[inline(always)]
    pub fn new(cx: &mut Cx, negative: bool, limbs: &[u64]) -> Bignum {
        Bignum(Object::with(cx, Kind::Bignum, &[u64::from(negative)], limbs))
    }

    #[inline(always)]
    fn words<'a>(self) -> &'a [u64] {
        // SAFETY: `new` filled these words, and nothing changes them.
        unsafe { self.object().elements() }
    }

    #[inline(always)]
    pub fn is_negative(self) -> bool {
        self.words()[0] != 0
    }

    #[inline(always)]
    pub fn limbs<'a>(self) -> &'a [u64] {
        &self.words()[1..]
    }
}

view! {
    /// A fraction in lowest terms, whose denominator is above 1.
    Ratio, as_ratio
}
fields!(Ratio { 0: numerator, 1: denominator });

view! {
    /// A number that is not real.
    Complex, as_complex
}
fields!(Complex { 0: real, 1: imaginary });

view! {
    /// Where an assigned variable lives, so that closures and continuations share it.
    Location, as_location
}
fields!(Location { 0: contents });

impl Location {
    #[inline(always)]
    pub(crate) fn cell<'a>(self) -> &'a Cell<Value> {
        // SAFETY: a location holds one value.
        unsafe { &*self.object().word(0) }
    }

    #[inline(always)]
    pub fn set(self, cx: &mut Cx, value: Value) {
        cx.heap.store(self.cell(), value);
    }
}

view! {
    /// A box of Chez Scheme and MzScheme, written `#&datum`.
    ValueBox, as_box
}
fields!(ValueBox { 0: contents });

impl ValueBox {
    #[inline(always)]
    pub fn set(self, cx: &mut Cx, value: Value) {
        // SAFETY: a box holds one value.
        cx.heap.store(unsafe { &*self.object().word(0) }, value);
    }
}
