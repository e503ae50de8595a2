//! Chez Scheme's annotations: data with positions, which `datum->syntax` and `eval` see through.

use super::{Name, Span};
use cargo_scheme_core::value::Value;

/// That of the record type in `(cargo-scheme chez annotations)`.
const UID: &str = "cargo-scheme-annotation";

pub(super) struct Annotation {
    /// A datum whose parts may be annotations.
    pub expression: Value,
    /// The same without them.
    pub stripped: Value,
    pub span: Option<Span>,
}

impl Annotation {
    pub fn of(value: Value) -> Option<Annotation> {
        let record = value.as_record()?;
        record.record_type().uid().as_symbol().filter(|uid| uid.name() == UID)?;
        let (expression, stripped) = (record.get(0)?, record.get(1)?);
        Some(Annotation { expression, stripped, span: span_of(record.get(2)?) })
    }
}

/// `position` is `(file line column length)` or `#f`.
fn span_of(position: Value) -> Option<Span> {
    let mut parts = position.items();
    let file = Name::new(&String::from(parts.next()?.as_text()?));
    let mut next = |least| u32::try_from(parts.next()?.as_fixnum()?).ok().filter(|&n| n >= least);
    Some(Span { file, line: next(1)?, column: next(1)?, length: next(0)? })
}
