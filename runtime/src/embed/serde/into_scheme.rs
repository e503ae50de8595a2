//! The serializer.

use serde_core::ser::{self, Serialize, Serializer};

use super::Failure;
use crate::embed::{IntoScheme, Local, Scope, Symbol};

type Made<'s> = Result<Local<'s>, Failure>;

pub struct Maker<'a, 's>(pub &'a mut Scope<'s>);

/// A list that is being made. The tag of a variant is its first item.
pub struct List<'a, 's> {
    scope: &'a mut Scope<'s>,
    items: Vec<Local<'s>>,
}

impl<'a, 's> Maker<'a, 's> {
    fn make(self, value: impl IntoScheme) -> Made<'s> {
        Ok(self.0.make(value)?)
    }

    fn list(self, tag: Option<&str>) -> Result<List<'a, 's>, Failure> {
        let tag = tag.map(|tag| self.0.make(Symbol::from(tag))).transpose()?;
        Ok(List { scope: self.0, items: tag.into_iter().collect() })
    }

    fn pair(self, head: Local<'s>, rest: &(impl Serialize + ?Sized)) -> Made<'s> {
        let rest = rest.serialize(Maker(self.0))?;
        let pair = self.0.cx.cons(head.0, rest.0);
        Ok(self.0.local(pair))
    }

    fn tagged(self, tag: &str, rest: &(impl Serialize + ?Sized)) -> Made<'s> {
        let tag = self.0.make(Symbol::from(tag))?;
        self.pair(tag, rest)
    }
}

macro_rules! plain {
    ($($method:ident: $type:ty),*) => {$(
        fn $method(self, value: $type) -> Made<'s> {
            self.make(value)
        }
    )*};
}

/// The methods that start a list, after the parameters that they ignore, and a variant's name.
macro_rules! lists {
    ($($method:ident($($ignored:ty),* $(; $tag:ident, $length:ty)?)),*) => {$(
        fn $method(
            self,
            $(_: $ignored,)*
            $($tag: &'static str, _: $length)?
        ) -> Result<List<'a, 's>, Failure> {
            self.list(None$(.or(Some($tag)))?)
        }
    )*};
}

impl<'a, 's> Serializer for Maker<'a, 's> {
    type Ok = Local<'s>;
    type Error = Failure;
    type SerializeSeq = List<'a, 's>;
    type SerializeTuple = List<'a, 's>;
    type SerializeTupleStruct = List<'a, 's>;
    type SerializeTupleVariant = List<'a, 's>;
    type SerializeMap = List<'a, 's>;
    type SerializeStruct = List<'a, 's>;
    type SerializeStructVariant = List<'a, 's>;

    plain! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64,
        serialize_i128: i128, serialize_u128: u128, serialize_f32: f32, serialize_f64: f64,
        serialize_bool: bool, serialize_char: char, serialize_str: &str, serialize_bytes: &[u8]
    }

    lists! {
        serialize_seq(Option<usize>),
        serialize_map(Option<usize>),
        serialize_tuple(usize),
        serialize_tuple_struct(&'static str, usize),
        serialize_struct(&'static str, usize),
        serialize_tuple_variant(&'static str, u32; tag, usize),
        serialize_struct_variant(&'static str, u32; tag, usize)
    }

    fn serialize_none(self) -> Made<'s> {
        self.make(false)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Made<'s> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Made<'s> {
        self.make(())
    }

    fn serialize_unit_struct(self, _: &str) -> Made<'s> {
        self.make(())
    }

    fn serialize_unit_variant(self, _: &str, _: u32, tag: &str) -> Made<'s> {
        self.make(Symbol::from(tag))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Made<'s> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        tag: &str,
        value: &T,
    ) -> Made<'s> {
        self.tagged(tag, value)
    }
}

impl<'s> List<'_, 's> {
    fn push(&mut self, make: impl FnOnce(Maker<'_, 's>) -> Made<'s>) -> Result<(), Failure> {
        self.items.push(make(Maker(self.scope))?);
        Ok(())
    }
}

/// Implements the traits whose method adds an item, or with a name, an association.
macro_rules! builders {
    ($($trait:ident::$method:ident($($name:ident)?) = |$maker:ident, $value:ident| $item:expr;)*) => {$(
        impl<'s> ser::$trait for List<'_, 's> {
            type Ok = Local<'s>;
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                $value: &T,
            ) -> Result<(), Failure> {
                self.push(|$maker| $item)
            }

            fn end(self) -> Made<'s> {
                Ok(self.scope.list(&self.items))
            }
        }
    )*};
}

builders! {
    SerializeSeq::serialize_element() = |maker, value| value.serialize(maker);
    SerializeTuple::serialize_element() = |maker, value| value.serialize(maker);
    SerializeTupleStruct::serialize_field() = |maker, value| value.serialize(maker);
    SerializeTupleVariant::serialize_field() = |maker, value| value.serialize(maker);
    SerializeStruct::serialize_field(name) = |maker, value| maker.tagged(name, value);
    SerializeStructVariant::serialize_field(name) = |maker, value| maker.tagged(name, value);
}

impl<'s> ser::SerializeMap for List<'_, 's> {
    type Ok = Local<'s>;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Failure> {
        self.push(|maker| key.serialize(maker))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Failure> {
        let key = self.items.pop().ok_or_else(|| <Failure as ser::Error>::custom("no key came"))?;
        self.push(|maker| maker.pair(key, value))
    }

    fn end(self) -> Made<'s> {
        Ok(self.scope.list(&self.items))
    }
}
