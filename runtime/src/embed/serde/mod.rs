//! Conversions of the types that implement serde's traits.

mod from_scheme;
mod into_scheme;

use std::fmt;

use serde_core::{Serialize, de, ser};

use super::{Error, ErrorKind, FromScheme, IntoScheme, Local, Scope};

/// Converts a value through its `Serialize` or `Deserialize`. It needs the feature `serde`.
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
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Serde<T>(pub T);

impl<T: Serialize> IntoScheme for Serde<T> {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        Ok(self.0.serialize(into_scheme::Maker(scope))?)
    }
}

impl<T: de::DeserializeOwned> FromScheme for Serde<T> {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Self, Error> {
        Ok(Serde(T::deserialize(from_scheme::Reader::new(value, scope))?))
    }
}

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
