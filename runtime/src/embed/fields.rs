//! Values whose parts have names: records, conditions, hashtables and association lists.

use super::{Error, ErrorKind, FromScheme, Handle, Local, Scheme, Scope};
use crate::data::condition;
use crate::data::hashtable::Table;
use crate::value::{Record, RecordType, Value};

/// Converts a struct to a Scheme record and back, by the names of its fields.
///
/// ```
/// struct Line {
///     sku: String,
///     unit_price: u32,
///     is_gift: bool,
/// }
///
/// cargo_scheme_runtime::scheme_record!(Line as "line" { sku, unit_price, is_gift as "gift?" });
/// ```
///
/// An underscore is a hyphen in Scheme. The struct is made as [`Scope::record`] says, and read as
/// [`Scope::field`] does. Each field must be listed:
///
/// ```compile_fail,E0063
/// struct Point { x: i32, y: i32 }
/// cargo_scheme_runtime::scheme_record!(Point as "point" { x });
/// ```
#[macro_export]
macro_rules! scheme_record {
    (@name $field:ident) => { ::std::stringify!($field) };
    (@name $field:ident $name:literal) => { $name };
    ($type:ty as $name:literal { $($field:ident $(as $own:literal)?),* $(,)? }) => {
        impl $crate::IntoScheme for $type {
            fn into_scheme<'s>(
                self,
                scope: &mut $crate::Scope<'s>,
            ) -> ::std::result::Result<$crate::Local<'s>, $crate::Error> {
                let fields =
                    [$(($crate::scheme_record!(@name $field $($own)?), scope.make(self.$field)?)),*];
                scope.record($name, &fields)
            }
        }

        impl $crate::FromScheme for $type {
            fn from_scheme<'s>(
                value: $crate::Local<'s>,
                scope: &mut $crate::Scope<'s>,
            ) -> ::std::result::Result<Self, $crate::Error> {
                ::std::result::Result::Ok(Self {
                    $($field: scope.field(value, $crate::scheme_record!(@name $field $($own)?))?),*
                })
            }
        }
    };
}

impl<'s> Scope<'s> {
    /// Reads the part of `value` that has this name. That is a field of a record or of a condition, or the
    /// value under such a symbol or string in a hashtable or an association list.
    pub fn field<T: FromScheme>(&mut self, value: Local<'s>, name: &str) -> Result<T, Error> {
        let is_wanted = |(key, _): &(Value, Value)| is_named(*key, name);
        let found = match value.0.as_record().and_then(|it| fields_of(it).find(is_wanted)) {
            Some(field) if !is_opaque(value.0) => Some(field),
            _ => self.entries(value)?.into_iter().find(is_wanted),
        };
        let Some((_, part)) = found else {
            return Err(value.mismatch(&format!("a value with the field `{}`", hyphenated(name))));
        };
        self.read(self.local(part)).map_err(|error| error.within(&hyphenated(name)))
    }

    /// Makes a record of the type that Scheme last defined under this name, with or without angle
    /// brackets. `fields` must have each field of that type. Its constructor is not called.
    pub fn record(&mut self, name: &str, fields: &[(&str, Local<'s>)]) -> Result<Local<'s>, Error> {
        let refusal = |message| Error::of(ErrorKind::Conversion, message);
        let record_type = RecordType::named(self.cx, name)
            .ok_or_else(|| refusal(format!("Scheme has defined no record type `{name}`")))?;
        let mut values = vec![Value::FALSE; record_type.field_count()];
        for (index, key) in record_type.fields() {
            // Most structs have their fields in the record's order.
            let mut candidates = fields.get(index).into_iter().chain(fields);
            let Some((_, value)) = candidates.find(|(name, _)| is_named(key, name)) else {
                let field = crate::io::printer::brief(key);
                return Err(refusal(format!("Rust's `{name}` lacks the record's field `{field}`")));
            };
            values[index] = value.0;
        }
        let record = Record::new(self.cx, record_type, &values).value();
        Ok(self.local(record))
    }

    /// The keys and values of whatever has them. If a key comes twice, the first counts.
    pub(super) fn entries(&mut self, value: Local<'s>) -> Result<Vec<(Value, Value)>, Error> {
        if let Some(entries) = self.entries_unless_a_list(value.0) {
            return Ok(entries);
        }
        let entry = |item: Local| match item.0.as_pair() {
            Some(pair) => Ok((pair.car(), pair.cdr())),
            None => Err(item.mismatch("a pair of a key and a value")),
        };
        self.items(value)?.into_iter().map(entry).collect()
    }

    fn entries_unless_a_list(&mut self, value: Value) -> Option<Vec<(Value, Value)>> {
        let record = value.as_record()?;
        if let Some(parts) = condition::components(self.cx, value) {
            Some(parts.filter_map(Value::as_record).flat_map(fields_of).collect())
        } else if is_opaque(value) {
            Table::entries_of_hashtable(self.cx, record)
        } else {
            Some(fields_of(record).collect())
        }
    }
}

impl Scheme {
    /// Has structs of this record's name become records of its very type, as if that had just been
    /// defined. It is for when several types have one name. `example` may also be the type itself.
    pub fn use_record_type(&mut self, example: &Handle) -> Result<(), Error> {
        let value = example.value(&mut self.cx)?;
        let found = value.as_record().map(Record::record_type).or(value.as_record_type());
        let open = found.filter(|it| !it.is_opaque());
        open.ok_or_else(|| Error::mismatch("a record that is not opaque", value))?
            .publish(&mut self.cx);
        Ok(())
    }
}

fn is_opaque(value: Value) -> bool {
    value.as_record().is_some_and(|record| record.record_type().is_opaque())
}

fn fields_of(record: Record) -> impl Iterator<Item = (Value, Value)> {
    record.record_type().fields().filter_map(move |(index, name)| Some((name, record.get(index)?)))
}

/// Whether `key` is a symbol or a string that spells `name`, as it is or with hyphens for its underscores.
fn is_named(key: Value, name: &str) -> bool {
    let name = name.strip_prefix("r#").unwrap_or(name);
    let fold = |c| if c == '_' { '-' } else { c };
    let spells = |key: &str| {
        key == name || (key.len() == name.len() && key.chars().map(fold).eq(name.chars().map(fold)))
    };
    match key.as_symbol() {
        Some(symbol) => spells(symbol.spelling().text),
        None => key.as_text().is_some_and(|text| text.iter().map(fold).eq(name.chars().map(fold))),
    }
}

fn hyphenated(name: &str) -> String {
    name.trim_start_matches("r#").replace('_', "-")
}
