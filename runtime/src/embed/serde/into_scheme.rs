//! The serializer.

use serde_core::ser::{self, Error as _, Serialize, Serializer};

use super::{Failure, Mapping, NULL, SOME, is_symbol, wrapped_by_some};
use crate::embed::{IntoScheme, Local, Scope};
use crate::value::{Symbol, Value, Vector};

type Made<'s> = Result<Local<'s>, Failure>;

pub struct Maker<'a, 's> {
    scope: &'a mut Scope<'s>,
    mapping: Mapping,
    /// It makes the key of an entry.
    is_key: bool,
}

/// A sequence or a map that is being made.
pub struct Parts<'a, 's> {
    maker: Maker<'a, 's>,
    /// The name of the variant, if it is one.
    tag: Option<&'static str>,
    items: Vec<Value>,
}

impl<'a, 's> Maker<'a, 's> {
    pub(super) fn new(scope: &'a mut Scope<'s>, mapping: Mapping) -> Maker<'a, 's> {
        Maker { scope, mapping, is_key: false }
    }

    fn part(&mut self) -> Maker<'_, 's> {
        Maker::new(self.scope, self.mapping)
    }

    fn make(self, value: impl IntoScheme) -> Made<'s> {
        Ok(self.scope.make(value)?)
    }

    fn symbol(&mut self, name: &str) -> Local<'s> {
        let symbol = Symbol::spelled(self.scope.cx, name).value();
        self.scope.local(symbol)
    }

    /// What `None` or `()` is.
    fn nothing(mut self, in_serde: impl IntoScheme) -> Made<'s> {
        match self.mapping {
            Mapping::Data if self.is_key => Err(Failure::custom("a key cannot be `None` or `()`")),
            Mapping::Data => Ok(self.symbol(NULL)),
            Mapping::Serde => self.make(in_serde),
        }
    }

    fn entry(&mut self, key: Value, value: &(impl Serialize + ?Sized)) -> Result<Value, Failure> {
        let value = value.serialize(self.part())?;
        Ok(self.scope.cx.cons(key, value.0))
    }

    fn variant(mut self, tag: &str, contents: Value) -> Local<'s> {
        let tag = self.symbol(tag).0;
        let entry = self.scope.cx.cons(tag, contents);
        let entry = self.scope.local(entry);
        if self.mapping == Mapping::Data { self.scope.list(&[entry]) } else { entry }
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
        ) -> Result<Parts<'a, 's>, Failure> {
            Ok(Parts { maker: self, tag: None$(.or(Some($tag)))?, items: Vec::new() })
        }
    )*};
}

impl<'a, 's> Serializer for Maker<'a, 's> {
    type Ok = Local<'s>;
    type Error = Failure;
    type SerializeSeq = Parts<'a, 's>;
    type SerializeTuple = Parts<'a, 's>;
    type SerializeTupleStruct = Parts<'a, 's>;
    type SerializeTupleVariant = Parts<'a, 's>;
    type SerializeMap = Parts<'a, 's>;
    type SerializeStruct = Parts<'a, 's>;
    type SerializeStructVariant = Parts<'a, 's>;

    plain! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64,
        serialize_i128: i128, serialize_u128: u128, serialize_f32: f32, serialize_f64: f64,
        serialize_bool: bool, serialize_char: char, serialize_bytes: &[u8]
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

    fn serialize_str(mut self, text: &str) -> Made<'s> {
        if self.is_key && self.mapping == Mapping::Data {
            Ok(self.symbol(text))
        } else {
            self.make(text)
        }
    }

    fn serialize_none(self) -> Made<'s> {
        self.nothing(false)
    }

    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Made<'s> {
        let made = value.serialize(self.part())?;
        match self.mapping {
            Mapping::Data if is_symbol(made.0, NULL) || wrapped_by_some(made.0).is_some() => {
                let tag = self.symbol(SOME);
                Ok(self.scope.list(&[tag, made]))
            }
            Mapping::Serde if made.0 == Value::FALSE => Err(Failure::custom(
                "`Serde` would make this `Some` #f, as it does `None`: use `Data`",
            )),
            _ => Ok(made),
        }
    }

    fn serialize_unit(self) -> Made<'s> {
        self.nothing(())
    }

    fn serialize_unit_struct(self, _: &str) -> Made<'s> {
        self.nothing(())
    }

    fn serialize_unit_variant(mut self, _: &str, _: u32, tag: &str) -> Made<'s> {
        let is_reserved = tag == NULL && self.mapping == Mapping::Data;
        if is_reserved { self.make(tag) } else { Ok(self.symbol(tag)) }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Made<'s> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        mut self,
        _: &str,
        _: u32,
        tag: &str,
        value: &T,
    ) -> Made<'s> {
        let contents = value.serialize(self.part())?;
        Ok(self.variant(tag, contents.0))
    }
}

impl<'s> Parts<'_, 's> {
    fn item(&mut self, value: &(impl Serialize + ?Sized)) -> Result<(), Failure> {
        self.items.push(value.serialize(self.maker.part())?.0);
        Ok(())
    }

    fn field(&mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Result<(), Failure> {
        let name = self.maker.symbol(name).0;
        self.items.push(self.maker.entry(name, value)?);
        Ok(())
    }

    fn finish(self, is_sequence: bool) -> Made<'s> {
        let Parts { maker, tag, items } = self;
        let whole = match maker.mapping {
            Mapping::Data if is_sequence => Vector::new(maker.scope.cx, &items).value(),
            _ => maker.scope.cx.list(&items),
        };
        Ok(match tag {
            Some(tag) => maker.variant(tag, whole),
            None => maker.scope.local(whole),
        })
    }
}

/// Implements the traits whose method adds an item, or with a name, a field.
macro_rules! builders {
    ($($trait:ident::$method:ident($($name:ident)?) = $add:ident, $is_sequence:literal;)*) => {$(
        impl<'s> ser::$trait for Parts<'_, 's> {
            type Ok = Local<'s>;
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                value: &T,
            ) -> Result<(), Failure> {
                self.$add($($name,)? value)
            }

            fn end(self) -> Made<'s> {
                self.finish($is_sequence)
            }
        }
    )*};
}

builders! {
    SerializeSeq::serialize_element() = item, true;
    SerializeTuple::serialize_element() = item, true;
    SerializeTupleStruct::serialize_field() = item, true;
    SerializeTupleVariant::serialize_field() = item, true;
    SerializeStruct::serialize_field(name) = field, false;
    SerializeStructVariant::serialize_field(name) = field, false;
}

impl<'s> ser::SerializeMap for Parts<'_, 's> {
    type Ok = Local<'s>;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Failure> {
        self.items.push(key.serialize(Maker { is_key: true, ..self.maker.part() })?.0);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Failure> {
        let key = self.items.pop().ok_or_else(|| Failure::custom("no key came"))?;
        self.items.push(self.maker.entry(key, value)?);
        Ok(())
    }

    fn end(self) -> Made<'s> {
        self.finish(false)
    }
}
