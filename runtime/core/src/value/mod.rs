//! Scheme values as one tagged word, and typed views of the objects they point to.

mod convert;
mod header;
mod objects;
mod types;
mod word;

pub use convert::{Argument, IntoValue};
pub(crate) use header::{Header, Kind};
pub(crate) use objects::Object;
pub use objects::{
    Bignum, Bytevector, Closure, Complex, Location, MultipleValues, Pair, Ratio, Record,
    RecordType, Symbol, Text, ValueBox, Vector, copy_cells,
};
pub use types::Type;
pub use word::Value;
pub use word::{FORWARDED, Tag, WORD};
