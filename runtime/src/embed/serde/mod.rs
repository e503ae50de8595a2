//! Conversions of the types that implement serde's traits.

mod from_scheme;
mod into_scheme;

use std::fmt;

use serde_core::{Serialize, de, ser};

use super::{Error, ErrorKind, FromScheme, IntoScheme, Local, Scope};
use crate::value::Value;

/// Converts a value through its `Serialize` or `Deserialize`, so that it comes back as it was. It needs
/// the feature `serde`.
///
/// | Rust | Scheme |
/// |---|---|
/// | `Point { x: 1, y: 2 }`, a map with strings for keys | `((x . 1) (y . 2))` |
/// | a sequence, a tuple | `#(1 2)` |
/// | `None`, `()` | `null` |
/// | `Some(1)`; `Some(None)` | `1`; `(some null)` |
/// | `Shape::Empty` | `Empty` |
/// | `Shape::Circle(1)`; `Shape::Box(1, 2)` | `((Circle . 1))`; `((Box . #(1 2)))` |
///
/// So JSON has the shapes of SRFI 180. A variant called `null` is a string, and a key cannot be `None`
/// or `()`. Where the type is known, a list serves for a vector; and a record or a hashtable always
/// serves for an association list.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Data<T>(pub T);

/// As [`Data`], with shapes that are shorter but not all distinct.
///
/// | Rust | Scheme |
/// |---|---|
/// | `Point { x: 1, y: 2 }` | `((x . 1) (y . 2))` |
/// | `Shape::Empty` | `Empty` |
/// | `Shape::Circle(1)` | `(Circle . 1)` |
/// | `Shape::Box(1, 2)` | `(Box 1 2)` |
/// | `Shape::Ring { inner: 1 }` | `(Ring (inner . 1))` |
///
/// A newtype is what it wraps, and the rest is as for [`IntoScheme`]. Names are serde's, so
/// `#[serde(rename_all = "kebab-case")]` gives those of Scheme.
///
/// It refuses what it could not tell apart. `Some(false)` cannot be given. A type that asks the data what
/// it is, such as `serde_json::Value`, cannot be read from `()` or from `(("a" 1))`, which may each be a
/// sequence or a map. Within untagged, internally tagged and flattened types they are sequences.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Serde<T>(pub T);

/// Which of the two it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mapping {
    Data,
    Serde,
}

// The symbols that `Data` gives a meaning.
const NULL: &str = "null";
const SOME: &str = "some";

fn is_symbol(value: Value, name: &str) -> bool {
    value.as_symbol().is_some_and(|symbol| symbol.name() == name)
}

/// The `x` of `(some x)`.
fn wrapped_by_some(value: Value) -> Option<Value> {
    let rest = value.as_pair().filter(|it| is_symbol(it.car(), SOME))?.cdr().as_pair()?;
    (rest.cdr() == Value::NULL).then(|| rest.car())
}

macro_rules! conversions {
    ($($wrapper:ident)*) => {$(
        impl<T: Serialize> IntoScheme for $wrapper<T> {
            fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
                Ok(self.0.serialize(into_scheme::Maker::new(scope, Mapping::$wrapper))?)
            }
        }

        impl<T: de::DeserializeOwned> FromScheme for $wrapper<T> {
            fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
                Ok($wrapper(T::deserialize(from_scheme::Reader::new(value, scope, Mapping::$wrapper))?))
            }
        }
    )*};
}

conversions!(Data Serde);

/// An error, and the innermost field that it is in.
#[derive(Debug)]
pub struct Failure {
    error: Error,
    field: Option<String>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure { error, field: None }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        Error::of(ErrorKind::Conversion, failure.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.field.iter().try_for_each(|field| write!(f, "in `{field}`: "))?;
        f.write_str(self.error.message())
    }
}

impl std::error::Error for Failure {}

impl ser::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Error::new(message).into()
    }
}

impl de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Error::new(message).into()
    }
}
