//! The deserializer.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::vec;

use serde_core::de::{self, DeserializeSeed, Deserializer, Error as _, Visitor};

use super::{Failure, Mapping, NULL, is_symbol, wrapped_by_some};
use crate::data::{equivalence, hash};
use crate::embed::{Bytes, FromScheme, Local, Scope};
use crate::io::printer;
use crate::number::{Integer, Real};
use crate::value::{Pair, Value};

/// Serde recurses on the native stack, and Scheme's data may be a cycle.
const MAX_DEPTH: usize = 256;

type Read<T> = Result<T, Failure>;

pub struct Reader<'a, 's> {
    value: Local<'s>,
    scope: &'a mut Scope<'s>,
    mapping: Mapping,
    depth: usize,
    /// It reads a key or a variant's name, where no symbol is special.
    is_key: bool,
}

impl<'a, 's> Reader<'a, 's> {
    pub(super) fn new(value: Local<'s>, scope: &'a mut Scope<'s>, mapping: Mapping) -> Self {
        Reader { value, scope, mapping, depth: 0, is_key: false }
    }

    fn part(&mut self, value: Value) -> Read<Reader<'_, 's>> {
        if self.depth == MAX_DEPTH {
            return Err(Failure::custom(format!("the data nests more than {MAX_DEPTH} deep")));
        }
        let part = Reader::new(self.scope.local(value), self.scope, self.mapping);
        Ok(Reader { depth: self.depth + 1, ..part })
    }

    fn key(&mut self, value: Value) -> Read<Reader<'_, 's>> {
        Ok(Reader { is_key: true, ..self.part(value)? })
    }

    fn is_null(&self) -> bool {
        self.mapping == Mapping::Data && !self.is_key && is_symbol(self.value.0, NULL)
    }

    fn wrapped(&self) -> Option<Value> {
        wrapped_by_some(self.value.0).filter(|_| self.mapping == Mapping::Data)
    }

    /// Where the Rust type does not say, this tells a map or a struct from a sequence.
    fn is_map<T>(&self) -> Read<bool> {
        let list = self.value.0;
        let entries = || list.items().filter_map(Value::as_pair);
        if list.list_length().is_none() || list.items().any(|item| item.as_pair().is_none()) {
            return Ok(false);
        } else if self.mapping == Mapping::Data {
            return Ok(true);
        }
        let has_names = list != Value::NULL && entries().all(|it| it.car().as_symbol().is_some());
        if has_names || list.items().any(|entry| entry.list_length().is_none()) {
            Ok(true)
        } else if entries().all(|it| it.car().as_text().is_some()) && !is_buffer::<T>() {
            let shown = printer::brief(list);
            Err(Failure::custom(format!(
                "`Serde` cannot tell if {shown} is a map or a sequence: use `Data`"
            )))
        } else {
            Ok(false)
        }
    }

    /// The pair of a variant's name and its contents, if it has those.
    fn tagged(&self) -> Option<Pair> {
        let pair = self.value.0.as_pair()?;
        match self.mapping {
            Mapping::Data => pair.car().as_pair().filter(|_| pair.cdr() == Value::NULL),
            Mapping::Serde => Some(pair),
        }
    }

    fn read<T: FromScheme>(self) -> Read<T> {
        Ok(self.scope.read(self.value)?)
    }

    fn mismatch<T>(&self, expected: &str) -> Read<T> {
        Err(self.value.mismatch(expected).into())
    }
}

fn name_of(value: Value) -> Option<String> {
    value.as_symbol().map(|symbol| symbol.spelling().text.into())
}

/// Whether `T` is what serde keeps data in until it knows their type, as for a tagged enum. An empty
/// `Vec` in one of those must stay readable, and a map there that is taken for a sequence is an error.
fn is_buffer<T>() -> bool {
    let name = std::any::type_name::<T>();
    name.starts_with("serde") && name.contains("::content::")
}

macro_rules! plain {
    ($($method:ident: $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            visitor.$visit(self.read()?)
        }
    )*};
}

/// The methods that are another, but for the parameters that they ignore.
macro_rules! aliases {
    ($($method:ident($($ignored:ty),*) = $other:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Read<V::Value> {
            self.$other(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_, '_> {
    type Error = Failure;

    plain! {
        deserialize_i8: visit_i8, deserialize_i16: visit_i16, deserialize_i32: visit_i32,
        deserialize_i64: visit_i64, deserialize_i128: visit_i128,
        deserialize_u8: visit_u8, deserialize_u16: visit_u16, deserialize_u32: visit_u32,
        deserialize_u64: visit_u64, deserialize_u128: visit_u128,
        deserialize_f32: visit_f32, deserialize_f64: visit_f64,
        deserialize_bool: visit_bool, deserialize_char: visit_char
    }

    aliases! {
        deserialize_str() = deserialize_string,
        deserialize_identifier() = deserialize_string,
        deserialize_bytes() = deserialize_byte_buf,
        deserialize_ignored_any() = deserialize_unit,
        deserialize_unit_struct(&'static str) = deserialize_unit,
        deserialize_tuple(usize) = deserialize_seq,
        deserialize_tuple_struct(&'static str, usize) = deserialize_seq,
        deserialize_struct(&'static str, &'static [&'static str]) = deserialize_map
    }

    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Read<V::Value> {
        let value = self.value.0;
        if let Some(n) = Integer::of(value) {
            match (n.is_negative(), n.to_wide()) {
                (false, Some((_, ..=0xffff_ffff_ffff_ffff))) => self.deserialize_u64(visitor),
                (true, Some((_, ..=0x8000_0000_0000_0000))) => self.deserialize_i64(visitor),
                (false, _) => self.deserialize_u128(visitor),
                (true, _) => self.deserialize_i128(visitor),
            }
        } else if Real::of(value).is_some() {
            self.deserialize_f64(visitor)
        } else if let Some(truth) = value.as_boolean() {
            visitor.visit_bool(truth)
        } else if let Some(c) = value.as_char() {
            visitor.visit_char(c)
        } else if self.is_null() || value == Value::UNSPECIFIED {
            visitor.visit_unit()
        } else if value.as_text().is_some() || value.as_symbol().is_some() {
            self.deserialize_string(visitor)
        } else if value.as_bytevector().is_some() {
            self.deserialize_byte_buf(visitor)
        } else if let Some(inner) = self.wrapped() {
            visitor.visit_some(self.part(inner)?)
        } else if value.as_record().is_some() || self.is_map::<V::Value>()? {
            self.deserialize_map(visitor)
        } else if value.list_length().is_some() || value.as_vector().is_some() {
            self.deserialize_seq(visitor)
        } else if let Some(variant) = value.as_pair() {
            // Serde takes a map of one entry for a variant.
            visitor.visit_map(Entries::new(self.part(value)?, vec![(variant.car(), variant.cdr())]))
        } else {
            self.mismatch("plain data")
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_string(name_of(self.value.0).map_or_else(|| self.read(), Ok)?)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_byte_buf(self.read::<Bytes>()?.0)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Read<V::Value> {
        if self.is_null() || (self.mapping == Mapping::Serde && self.value.0 == Value::FALSE) {
            return visitor.visit_none();
        }
        visitor.visit_some(self.part(self.wrapped().unwrap_or(self.value.0))?)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        visitor: V,
    ) -> Read<V::Value> {
        visitor.visit_newtype_struct(Reader { is_key: self.is_key, ..self.part(self.value.0)? })
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let items = self.scope.items(self.value)?;
        let length = items.len();
        let mut items = Items { rest: items.into_iter(), whole: self };
        let read = visitor.visit_seq(&mut items)?;
        match items.rest.len() {
            0 => Ok(read),
            extra => items.whole.mismatch(&format!("a list of length {}", length - extra)),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let (mut entries, mut seen) = (self.scope.entries(self.value)?, HashSet::new());
        // The first entry for a key counts, as for `assoc`.
        entries.retain(|&(key, _)| seen.insert(Key(key)));
        visitor.visit_map(Entries::new(self, entries))
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum(self)
    }
}

struct Items<'a, 's> {
    whole: Reader<'a, 's>,
    rest: vec::IntoIter<Local<'s>>,
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_> {
    type Error = Failure;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        self.rest.next().map(|item| seed.deserialize(self.whole.part(item.0)?)).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

/// A value that is compared by `equal?`.
struct Key(Value);

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        equivalence::equal(self.0, other.0)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(hash::of_structure(self.0));
    }
}

struct Entries<'a, 's> {
    whole: Reader<'a, 's>,
    rest: vec::IntoIter<(Value, Value)>,
    /// The one whose key has been read.
    current: Option<(Value, Value)>,
}

impl<'a, 's> Entries<'a, 's> {
    fn new(whole: Reader<'a, 's>, entries: Vec<(Value, Value)>) -> Entries<'a, 's> {
        Entries { whole, rest: entries.into_iter(), current: None }
    }
}

impl<'de> de::MapAccess<'de> for Entries<'_, '_> {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Read<Option<K::Value>> {
        self.current = self.rest.next();
        self.current.map(|(key, _)| seed.deserialize(self.whole.key(key)?)).transpose()
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<T::Value> {
        let (key, value) = self.current.ok_or_else(|| Failure::custom("no key has been read"))?;
        seed.deserialize(self.whole.part(value)?).map_err(|Failure { error, field }| Failure {
            error,
            field: field.or_else(|| name_of(key)),
        })
    }
}

impl<'de> de::EnumAccess<'de> for Reader<'_, '_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'de>>(mut self, seed: T) -> Read<(T::Value, Self)> {
        let tag = self.tagged().map_or(self.value.0, Pair::car);
        match self.mapping {
            _ if tag.as_symbol().is_some() => {}
            Mapping::Data if tag.as_text().is_some() => {}
            Mapping::Data => {
                return self.mismatch("a symbol, or an association list with one entry");
            }
            Mapping::Serde => return self.mismatch("a symbol, or a pair that starts with one"),
        }
        Ok((seed.deserialize(self.key(tag)?)?, self))
    }
}

impl<'s> Reader<'_, 's> {
    /// What follows the tag of a variant.
    fn contents(&mut self) -> Read<Reader<'_, 's>> {
        match self.tagged() {
            Some(variant) => self.part(variant.cdr()),
            None => self.mismatch("a pair of the variant's name and its contents"),
        }
    }
}

impl<'de> de::VariantAccess<'de> for Reader<'_, '_> {
    type Error = Failure;

    fn unit_variant(self) -> Read<()> {
        self.value.0.as_pair().map_or(Ok(()), |_| self.mismatch("the variant's name alone"))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(mut self, seed: T) -> Read<T::Value> {
        seed.deserialize(self.contents()?)
    }

    fn tuple_variant<V: Visitor<'de>>(mut self, _: usize, visitor: V) -> Read<V::Value> {
        self.contents()?.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(mut self, _: &[&str], visitor: V) -> Read<V::Value> {
        self.contents()?.deserialize_map(visitor)
    }
}
