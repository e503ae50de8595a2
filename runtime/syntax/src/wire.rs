//! Syntax, and whatever holds syntax, as bytes: for the cache, and for syntax objects in compiled
//! programs. Names, ribs, wraps and nodes are written once and then by number, so sharing survives.
//! The same data always gives the same bytes.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tree::Node;
use super::wrap::Entry;
use super::{Atom, Bundle, Form, Label, Mark, Name, Rib, Span, Syntax, UnitId, Wrap};
use cargo_scheme_core::data::codec::{Reader, Writer};
use cargo_scheme_core::io::Notation;
use cargo_scheme_core::value::Value;

pub trait Wire: Sized {
    fn write(&self, out: &mut Encoder);
    /// `None` if the bytes are malformed.
    fn read(input: &mut Decoder<'_>) -> Option<Self>;
}

pub fn encode<T: Wire>(value: &T) -> Vec<u8> {
    let mut out = Encoder::default();
    value.write(&mut out);
    out.bytes.0
}

pub fn decode<T: Wire>(bytes: &[u8]) -> Option<T> {
    T::read(&mut Decoder { bytes: Reader(bytes), shared: Vec::new() })
}

#[derive(Default)]
pub struct Encoder {
    bytes: Writer,
    /// The number, from 1, of each shared thing written so far, by its address.
    shared: FxHashMap<(usize, u32), usize>,
}

pub struct Decoder<'a> {
    bytes: Reader<'a>,
    shared: Vec<Shared>,
}

#[derive(Clone)]
enum Shared {
    Name(Name),
    Rib(Rc<Rib>),
    Bundle(Rc<Bundle>),
    Wrap(Wrap),
    Node(Rc<Node>),
}

impl Encoder {
    /// Writes the number of what is at `address`, or the first time 0 and its contents.
    fn share(&mut self, address: usize, contents: impl FnOnce(&mut Encoder)) {
        self.share_as((address, 0), contents);
    }

    fn share_as(&mut self, address: (usize, u32), contents: impl FnOnce(&mut Encoder)) {
        let number = self.shared.get(&address).copied();
        self.bytes.size(number.unwrap_or(0));
        if number.is_none() {
            contents(self);
            self.shared.insert(address, self.shared.len() + 1);
        }
    }
}

impl Decoder<'_> {
    fn share(&mut self, contents: impl FnOnce(&mut Self) -> Option<Shared>) -> Option<Shared> {
        match self.bytes.size()?.checked_sub(1) {
            Some(index) => self.shared.get(index).cloned(),
            None => contents(self).inspect(|shared| self.shared.push(shared.clone())),
        }
    }
}

/// Implements [`Wire`] for a struct, given its fields in braces, or for an enum, given a number and
/// the fields for each variant.
#[doc(hidden)]
#[macro_export]
macro_rules! wire {
    (struct $type:ty { $($field:tt),* }) => {
        impl $crate::wire::Wire for $type {
            fn write(&self, out: &mut $crate::wire::Encoder) {
                $($crate::wire::Wire::write(&self.$field, out);)*
            }

            fn read(input: &mut $crate::wire::Decoder<'_>) -> Option<Self> {
                Some(Self { $($field: $crate::wire::Wire::read(input)?),* })
            }
        }
    };
    (enum $type:ty { $($tag:literal $variant:ident $(($($field:ident),*))?),* }) => {
        impl $crate::wire::Wire for $type {
            fn write(&self, out: &mut $crate::wire::Encoder) {
                match self {$(
                    Self::$variant $(($($field),*))? => {
                        <u32 as $crate::wire::Wire>::write(&$tag, out);
                        $($($crate::wire::Wire::write($field, out);)*)?
                    }
                )*}
            }

            fn read(input: &mut $crate::wire::Decoder<'_>) -> Option<Self> {
                match <u32 as $crate::wire::Wire>::read(input)? {
                    $($tag => {
                        $($(let $field = $crate::wire::Wire::read(input)?;)*)?
                        Some(Self::$variant $(($($field),*))?)
                    })*
                    _ => None,
                }
            }
        }
    };
}

/// Implements [`Wire`] from an expression for each direction.
macro_rules! by_hand {
    ($(<$($generic:ident),*> $type:ty, |$it:pat_param, $out:ident| $write:expr, |$input:ident| $read:expr;)*) => {$(
        impl<$($generic: Wire),*> Wire for $type {
            fn write(&self, $out: &mut Encoder) {
                let $it = self;
                $write;
            }

            fn read($input: &mut Decoder<'_>) -> Option<Self> {
                $read
            }
        }
    )*};
}

by_hand! {
    <> u64, |n, out| out.bytes.number(*n), |input| input.bytes.number();
    <> i64, |n, out| out.bytes.number(*n as u64), |input| Some(input.bytes.number()? as i64);
    <> u32, |n, out| out.bytes.number((*n).into()), |input| input.bytes.number()?.try_into().ok();
    <> usize, |n, out| out.bytes.size(*n), |input| input.bytes.size();
    <> bool, |truth, out| out.bytes.number((*truth).into()), |input| Some(input.bytes.number()? != 0);
    <> String, |text, out| out.bytes.bytes(text.as_bytes()), |input| Some(input.bytes.text()?.into());
    <> Rc<[u8]>, |bytes, out| out.bytes.bytes(bytes), |input| Some(input.bytes.bytes()?.into());
    <> [u8; 32], |bytes, out| out.bytes.bytes(bytes), |input| input.bytes.bytes()?.try_into().ok();
    <> Value, |immediate, out| out.bytes.number(immediate.bits()),
        |input| Value::from_immediate_bits(input.bytes.number()?);
    <T> Box<T>, |boxed, out| (**boxed).write(out), |input| T::read(input).map(Box::new);
    <A, B> (A, B), |(a, b), out| (a.write(out), b.write(out)),
        |input| Some((A::read(input)?, B::read(input)?));
    <T> Option<T>, |option, out| (option.is_some().write(out), option.iter().for_each(|it| it.write(out))),
        |input| if bool::read(input)? { T::read(input).map(Some) } else { Some(None) };
    <T> Vec<T>, |items, out| (items.len().write(out), items.iter().for_each(|item| item.write(out))),
        |input| (0..input.bytes.count()?).map(|_| T::read(input)).collect();
}

wire!(enum Notation { 0 R7rs, 1 R6rs, 2 Chez, 3 MzScheme });
wire!(struct UnitId { 0 });
wire!(struct Label { unit, index, is_top_level });
wire!(struct Mark { 0 });
wire!(struct Bundle { mark, contents });
wire!(struct Span { file, line, column, length });
wire!(struct Node { form, has_holes, shared_tail, properties });

wire!(struct Syntax { node, wrap, span });
wire!(enum Atom { 0 Immediate(value), 1 Encoded(bytes) });
wire!(enum Entry { 0 Mark(mark), 1 Rib(rib), 2 Shift(phases) });
wire!(enum Form {
    0 Atom(atom), 1 Identifier(name), 2 List(items, tail), 3 Vector(items), 4 Hole(hole),
    5 Repeat(item, holes), 6 Namesake(literal), 7 Object(bundle, index)
});

impl Wire for Name {
    fn write(&self, out: &mut Encoder) {
        out.share_as(self.identity(), |out| out.bytes.bytes(self.whole().as_bytes()));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Name> {
        let shared = input.share(|input| Some(Shared::Name(Name::new(input.bytes.text()?))))?;
        if let Shared::Name(name) = shared { Some(name) } else { None }
    }
}

impl Wire for Rc<Node> {
    fn write(&self, out: &mut Encoder) {
        out.share(Rc::as_ptr(self).addr(), |out| Node::write(self, out));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Rc<Node>> {
        let shared = input.share(|input| Some(Shared::Node(Rc::new(Node::read(input)?))))?;
        if let Shared::Node(node) = shared { Some(node) } else { None }
    }
}

impl<T: Wire> Wire for RefCell<T> {
    fn write(&self, out: &mut Encoder) {
        self.borrow().write(out);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        T::read(input).map(RefCell::new)
    }
}

impl<K: Wire + Copy + Ord + Hash, V: Wire + Copy> Wire for FxHashMap<K, V> {
    fn write(&self, out: &mut Encoder) {
        let mut entries: Vec<_> = self.iter().map(|(&key, &value)| (key, value)).collect();
        entries.sort_by_key(|entry| entry.0);
        entries.write(out);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        Vec::read(input).map(FxHashMap::from_iter)
    }
}

impl Wire for Rc<Rib> {
    fn write(&self, out: &mut Encoder) {
        out.share(Rc::as_ptr(self).addr(), |out| {
            self.labels.write(out);
            self.others.write(out);
            self.phases.write(out);
            self.lowest_phase.write(out);
            self.definer.write(out);
        });
    }

    fn read(input: &mut Decoder<'_>) -> Option<Rc<Rib>> {
        let shared = input.share(|input| {
            // A rib must be no newer than its parts.
            let serial = Default::default();
            let ((labels, others), (phases, lowest_phase)) = Wire::read(input)?;
            let definer = Wire::read(input)?;
            let rib = Rib { labels, others, phases, lowest_phase, definer, serial };
            Some(Shared::Rib(Rc::new(rib.announced())))
        })?;
        if let Shared::Rib(rib) = shared { Some(rib) } else { None }
    }
}

impl Wire for Rc<Bundle> {
    fn write(&self, out: &mut Encoder) {
        out.share(Rc::as_ptr(self).addr(), |out| Bundle::write(self, out));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Rc<Bundle>> {
        let shared = input.share(|input| Some(Shared::Bundle(Rc::new(Bundle::read(input)?))))?;
        if let Shared::Bundle(bundle) = shared { Some(bundle) } else { None }
    }
}

impl Wire for Wrap {
    fn write(&self, out: &mut Encoder) {
        out.share(self.0.as_ref().map_or(0, |layer| Rc::as_ptr(layer).addr()), |out| {
            self.0.as_ref().map(|layer| (layer.inner.clone(), layer.entry.clone())).write(out);
        });
    }

    fn read(input: &mut Decoder<'_>) -> Option<Wrap> {
        let shared = input.share(|input| {
            let layer = Option::<(Wrap, Entry)>::read(input)?;
            Some(Shared::Wrap(layer.map_or_else(Wrap::default, |(inner, entry)| inner.with(entry))))
        })?;
        if let Shared::Wrap(wrap) = shared { Some(wrap) } else { None }
    }
}
