//! The primitive behind `string->date`.

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{IntoValue, Text, Value};

use crate::scanner::{Date, scan};

/// A list of the arguments of `make-date`, with `#f` for no offset, or else a string that says what
/// is wrong.
fn scan_date(cx: &mut Cx, text: Text, template: Text, this_year: i64) -> Outcome {
    let [text, template] = [text, template].map(|it| Vec::from_iter(it.iter()));
    Some(match scan(&text, &template, this_year) {
        Ok(Date { nanosecond, second, minute, hour, day, month, year, offset }) => {
            let fields = [nanosecond, second, minute, hour, day, month, year].map(Value::fixnum);
            let offset = cx.list(&[offset.map_or(Value::FALSE, Value::fixnum)]);
            cx.list_onto(&fields, offset)
        }
        Err(fault) => fault.into_value(cx),
    })
}

cargo_scheme_core::primitives! {
    checked {
        "%scan-date" => scan_date(text template this_year): Allocates;
    }
}
